#!/bin/sh
# Prints a model of the Latin squares of order N. Usage: latin-square.sh [N] | minion-parse | minion-solve
set -eu
n=${1:-4}

echo "MINION 3"
echo "**VARIABLES**"
echo "DISCRETE square[$n,$n] {1..$n}"
echo "**CONSTRAINTS**"
for i in $(seq 0 $((n - 1))); do
  echo "gacalldiff(square[$i,_]) gacalldiff(square[_,$i])"
done
echo "**EOF**"
