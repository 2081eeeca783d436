// Usage: node record-bytecode.js BUNDLE ARGS...
// Runs a command, and then saves its bytecode for bin/launch.js, with that of earlier runs.
import v8 from "node:v8";
import { load } from "../bin/launch.js";
import { replaceFile } from "./replace-file.js";

const [filename] = process.argv.splice(2, 1);
const { key, script, run } = load(filename);
// V8 rejects bytecode that was saved under other flags, and a slow run would have changed them.
v8.setFlagsFromString = () => {};
process.on("exit", () => {
  const copy = [script.createCachedData(), Buffer.from(key)];
  replaceFile(`${filename}.cache`, Buffer.concat([...copy, ...copy]));
});
run();
