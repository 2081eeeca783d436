import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { shell } from "../cli/run.js";
import { PIGEONS } from "../support/sized-models.js";
import { bundled } from "./bundled.js";

/** Counts the solutions of its input, and then searches in vain until a second thread has spoken. */
const WITH_THREADS = `(async () => {
  const stop = new AbortController();
  process.on("worker", (worker) => worker.on("message", () => stop.abort("a thread is at work")));
  const pigeons = await parse("${PIGEONS}");
  console.log(await count(await parse(process.stdin)));
  await count(pigeons, { threads: 2, learn: "off", signal: stop.signal }).catch(console.log);
})();`;
const IMPORT = 'import { count, parse } from "minion-toolkit";';
const REQUIRE = 'const { count, parse } = require("minion-toolkit");';
const MODEL = "MINION 3 **VARIABLES** BOOL b[3] **EOF**";

test.each([
  ["cjs", REQUIRE],
  ["esm", IMPORT],
])("bundled for Node as %s, the library has gzip and threads", async (format, opening) => {
  const { stdout, stderr } = await shell(`node ${await bundled(opening + WITH_THREADS, format)}`, gzipSync(MODEL));
  expect([stdout, stderr]).toEqual(["8\na thread is at work\n", ""]);
});

test.each([IMPORT, REQUIRE])("bundled for a browser after %s it needs nothing of Node's", async (opening) => {
  const program = `${opening} parse("${MODEL}").then((model) => count(model, { threads: 2 })).then(console.log);`;
  const web = "{ console, TextEncoder, TextDecoder, MessageChannel, AbortSignal, performance }";
  const script = `vm.runInNewContext(fs.readFileSync(0, "utf8"), ${web})`;
  const { stdout, stderr } = await shell(`node -e '${script}' < ${await bundled(program, "iife", "browser")}`);
  expect([stdout, stderr]).toEqual(["8\n", ""]);
});
