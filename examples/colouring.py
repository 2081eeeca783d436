#!/usr/bin/env python3
"""Prints the IR for colouring the Petersen graph. Usage: colouring.py [COLOURS] | minion-solve"""
import json
import sys


def emit(**record):
    print(json.dumps(record))


colours = int(sys.argv[1]) if len(sys.argv) > 1 else 3

emit(type="model", ir=1)
emit(type="var", name="colour", shape=[10], domain=[[1, colours]])
for i in range(5):
    for a, b in (i, (i + 1) % 5), (i, i + 5), (i + 5, (i + 2) % 5 + 5):
        emit(type="constraint", name="diseq", args=[f"colour[{a}]", f"colour[{b}]"])
emit(type="end")
