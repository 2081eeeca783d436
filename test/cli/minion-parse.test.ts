import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { MINION_1, MINION_3, recordsIn } from "../syntax/samples.js";
import { fromLines, run, shell, temporaryFile } from "./run.js";

test.each([MINION_1, MINION_3])("writes one record a line, and names the file", async (text) => {
  // Windows allows no quotation mark in a name.
  const file = temporaryFile(process.platform === "win32" ? "odd,{.minion" : 'odd,{"type":.minion', text);
  const { stdout, exitCode } = await run("minion-parse", [file]);
  expect(exitCode).toBe(0);
  expect(fromLines(stdout)).toEqual([{ type: "model", ir: 1, source: file }, ...(await recordsIn(text)).slice(1)]);
});

test.each([
  ["gzip", gzipSync(MINION_3)],
  ["UTF-16 with CRLF", Buffer.from(`\ufeff${MINION_3.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["CR and no-break spaces", Buffer.from(MINION_3.replaceAll("\n", "\r").replaceAll(" ", "\xa0"), "latin1")],
])("reads %s", async (_, bytes) => {
  const { stdout } = await run("minion-parse", [], bytes);
  expect(fromLines(stdout).slice(1)).toEqual((await recordsIn(MINION_3)).slice(1));
});

test("shows a fault with its line and a caret, and writes no end", async () => {
  const text = "MINION 3\n**VARIABLES** BOOL flag\n**CONSTRAINTS**\n\teq(1,flga) # \x1b[2J\n**EOF**";
  const { stdout, stderr, exitCode } = await run("minion-parse", [], text);
  expect(exitCode).toBe(2);
  expect(stderr.split("\n")).toEqual([
    '<stdin>:4:7: unknown variable "flga"; did you mean "flag"?',
    "   eq(1,flga) # \ufffd[2J",
    "        ^",
    "",
  ]);
  expect(stdout).not.toContain('"end"');
});

test("recognises its own output", async () => {
  const { stderr, exitCode } = await shell("minion-parse | minion-parse", MINION_1);
  expect(exitCode).toBe(2);
  expect(stderr).toContain("this is IR");
});

test("streams an endless model, and stops quietly with its reader", async () => {
  const endless = "(echo 'MINION 3 **CONSTRAINTS**'; yes 'true()' || true)";
  const { stdout, stderr, exitCode } = await shell(`${endless} | minion-parse | head -2`);
  expect(fromLines(stdout)[1]).toEqual({ type: "constraint", name: "true", args: [], line: 2 });
  expect([stderr, exitCode]).toEqual(["", 0]);
});
