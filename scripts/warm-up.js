// V8 compiles a function at its first call, so the bytecode worth saving is what is there after typical runs.
// Saving that of every function is slower: loading it costs more than it spares.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { load } from "../bin/launch.js";

const MODELS = ["examples/block-design.minion", "examples/queens.minion"];

const bundleOf = (command) => resolve(`dist/${command}.cjs`);
const hasBytecode = (command) => load(bundleOf(command)).script.cachedDataRejected === false;

/** The commands work without bytecode, so a run that fails only earns a warning. */
function record(command, args, input) {
  const words = ["scripts/record-bytecode.js", bundleOf(command), ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { input, timeout: 60_000 });
  if (status !== 0) console.warn(`warning: ${command} failed while warming up: ${stderr}`);
  return stdout;
}

/** Saves bytecode for the commands that scripts call many times over, unless it is up to date. */
export function warmUp(commands) {
  if (!["minion-parse", "minion-solve", "minion-print"].every(hasBytecode)) {
    for (const model of MODELS) record("minion-print", [], record("minion-solve", [], record("minion-parse", [model])));
  }
  if (commands.includes("minion") && !hasBytecode("minion")) for (const model of MODELS) record("minion", [model]);
  if (!hasBytecode("fzn-minion")) record("fzn-minion", ["-f", "examples/knapsack.fzn"]);
}
