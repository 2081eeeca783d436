// Usage: node test-quickly.js MAJOR
// Runs the tests that lean most on Node itself, after checking that this Node is of that version.
import { spawnSync } from "node:child_process";

const TESTS = ["test/core", "test/library", "test/cli/minion-solve", "test/cli/checkpoints", "test/cli/memory"];
const [major] = process.argv.slice(2);

if (!process.version.startsWith(`v${major}.`)) throw new Error(`this is Node ${process.version}, not ${major}`);
const words = ["node_modules/vitest/vitest.mjs", "run", ...TESTS];
process.exitCode = spawnSync(process.execPath, words, { stdio: "inherit" }).status ?? 1;
