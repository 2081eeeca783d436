import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";

/** What each part of src/ may import. A part names only those above it, so no cycle is possible. */
const MAY_IMPORT = {
  core: [],
  constraints: ["core"],
  ir: ["core", "constraints"],
  syntax: ["core", "constraints", "ir"],
  output: ["core", "ir"],
  engine: ["core"],
  propagators: ["core", "engine"],
  compile: ["core", "constraints", "ir", "engine", "propagators"],
  search: ["core", "constraints", "ir", "engine", "propagators", "compile"],
  run: ["core", "constraints", "ir", "compile", "search"],
  classic: ["core", "constraints", "ir", "syntax", "output", "engine", "compile", "search", "run"],
  library: ["core", "ir", "syntax", "search", "run"],
  "index.ts": ["core", "ir", "library"],
  cli: ["core", "ir", "syntax", "output", "search", "run", "classic"],
};

const files = readdirSync("src", { recursive: true }).filter((file) => file.endsWith(".ts"));
const partOf = (file) => file.split(sep)[0];
const read = (file) => readFileSync(join("src", file), "utf8");

test("the table of parts is complete and has no cycle", () => {
  const parts = Object.keys(MAY_IMPORT);
  expect(parts).toEqual(expect.arrayContaining(files.map(partOf)));
  for (const [i, part] of parts.entries()) expect(parts.slice(0, i)).toEqual(expect.arrayContaining(MAY_IMPORT[part]));
});

test("imports point one way", () => {
  const imports = files.flatMap((file) =>
    [...read(file).matchAll(/(?:from |import\(|import )"(\.[^"]*\.js)"/g)].map(([, path]) => [
      file,
      join(dirname(file), path),
    ]),
  );
  const crossing = imports.filter(([from, to]) => partOf(from) !== partOf(to));
  expect(crossing).not.toEqual([]);
  expect(crossing.filter(([from, to]) => !MAY_IMPORT[partOf(from)]?.includes(partOf(to)))).toEqual([]);
});

test("only src/cli touches process or console", () => {
  // The compiler tells a global from the same word in a comment or a string.
  const define = { process: "TOUCHED", console: "TOUCHED", "globalThis.process": "TOUCHED" };
  const touches = (file) => /TOUCHED|"(node:)?process"/.test(transformSync(read(file), { loader: "ts", define }).code);
  expect(files.filter((file) => partOf(file) !== "cli" && touches(file))).toEqual([]);
  expect(files.some(touches)).toBe(true);
});
