import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join, resolve } from "node:path";
import { shell, temporaryFile } from "../cli/run.js";

const SOLVER = "share/minizinc/solvers/minion.msc";
const FLAGS = ["-c", "--solver", SOLVER, "--no-output-ozn"];

async function compileWithCommand(model) {
  const { stdout, stderr, failed } = await shell(
    `minizinc ${FLAGS.join(" ")} --output-fzn-to-stdout ${temporaryFile("m.mzn", model)}`,
  );
  if (failed) throw new Error(stderr);
  return stdout;
}

/** npm's `minizinc` has the compiler as WebAssembly, for a browser's worker. This plays the browser. */
function compilerIn(folder) {
  const dist = resolve(folder, "dist");
  const files = { "bin/fzn-minion": "", [SOLVER]: readFileSync(SOLVER, "utf8") };
  for (const name of readdirSync("share/minizinc/minion"))
    files[`share/minizinc/minion/${name}`] = readFileSync(join("share/minizinc/minion", name), "utf8");
  const listeners = [];
  const replies = [];
  const browser = {
    require: createRequire(import.meta.url),
    __dirname: dist,
    __filename: join(dist, "minizinc-worker.js"),
    location: { pathname: "/" },
    addEventListener: (_, listener) => listeners.push(listener),
    postMessage: (message) => replies.push(message),
  };
  new Function(...Object.keys(browser), readFileSync(browser.__filename, "utf8"))(...Object.values(browser));
  const [listener] = listeners;
  const ready = listener({ data: { wasmURL: join(dist, "minizinc.wasm"), dataURL: join(dist, "minizinc.data") } });
  return async (model) => {
    await ready;
    const args = [...FLAGS, "m.mzn", "--fzn", "m.fzn"];
    await listener({ data: { args, files: { ...files, "m.mzn": model }, outputFiles: ["m.fzn"] } });
    const reply = replies.findLast(({ type }) => type === "exit");
    if (reply.code !== 0) throw new Error(reply.stderr ?? reply.message);
    return reply.outputFiles["m.fzn"];
  };
}

export const hasMiniZinc = !(await shell("command -v minizinc")).failed;

/** Ways from a model to FlatZinc: the folders of npm's package that MINIZINC_JS lists, or else the installed command. */
export const COMPILERS = process.env.MINIZINC_JS
  ? process.env.MINIZINC_JS.split(delimiter).map((folder) => [folder, compilerIn(folder)])
  : hasMiniZinc
    ? [["minizinc", compileWithCommand]]
    : [];
