#!/bin/sh
# Usage: test-quickly.sh MAJOR
# Runs the tests that lean most on Node itself, after checking that the `node` on the PATH is of that version.
set -e
node --version | grep "^v$1\." || { echo "this is not Node $1" >&2; exit 1; }
exec node node_modules/vitest/vitest.mjs run test/core test/library test/cli/minion-solve test/cli/checkpoints test/cli/memory
