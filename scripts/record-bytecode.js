// Usage: node record-bytecode.js BUNDLE ARGS...
// Runs a command, and then saves its bytecode for bin/launch.js, with that of earlier runs.
import { load } from "../bin/launch.js";
import { replaceFile } from "./replace-file.js";

const [filename] = process.argv.splice(2, 1);
const { key, script, run } = load(filename);
process.on("exit", () => {
  const copy = [Buffer.from(key), script.createCachedData()];
  replaceFile(`${filename}.cache`, Buffer.concat([...copy, ...copy]));
});
run();
