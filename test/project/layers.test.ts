import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";

/** What each part of src/ may import. A part names only those above it, so no cycle is possible. */
const MAY_IMPORT = {
  core: [],
  tuning: [],
  constraints: ["core"],
  ir: ["core", "constraints"],
  syntax: ["core", "constraints", "ir"],
  builder: ["core", "constraints", "ir"],
  output: ["core", "ir"],
  checker: ["core", "constraints", "ir"],
  kernel: ["core"],
  engine: ["core"],
  propagators: ["core", "engine"],
  compile: ["core", "tuning", "constraints", "ir", "engine", "propagators"],
  relaxation: ["core", "tuning", "engine", "compile"],
  search: ["core", "tuning", "constraints", "ir", "kernel", "engine", "propagators", "compile", "relaxation"],
  run: ["core", "tuning", "constraints", "ir", "compile", "search"],
  prover: [
    "core",
    "tuning",
    "constraints",
    "ir",
    "checker",
    "engine",
    "propagators",
    "compile",
    "relaxation",
    "search",
    "run",
  ],
  classic: ["core", "constraints", "ir", "syntax", "output", "engine", "compile", "search", "run"],
  library: ["core", "ir", "syntax", "builder", "search", "run"],
  "index.ts": ["core", "ir", "builder", "library"],
  cli: ["core", "tuning", "ir", "syntax", "output", "checker", "search", "run", "prover", "classic"],
};

const files = readdirSync("src", { recursive: true }).filter((file) => file.endsWith(".ts"));
const translatorFiles = readdirSync("translator").map((file) => join("..", "translator", file));
const partOf = (file) => file.split(sep)[0];
const read = (file) => readFileSync(join("src", file), "utf8");

test("the table of parts is complete and has no cycle", () => {
  const parts = Object.keys(MAY_IMPORT);
  expect(parts).toEqual(expect.arrayContaining(files.map(partOf)));
  for (const [i, part] of parts.entries()) expect(parts.slice(0, i)).toEqual(expect.arrayContaining(MAY_IMPORT[part]));
});

/** Imports of types count too. */
const importsOf = (file) =>
  [...read(file).matchAll(/(?:from |import\(|import )"(\.[^"]*)\.js"/g)].map(([, path]) =>
    join(dirname(file), `${path}.ts`),
  );

/** The first circle of imports that leads on from the end of a path. `clear` holds the files known to reach none. */
function circleFrom(path, next, clear = new Set()) {
  const file = path.at(-1);
  if (path.indexOf(file) < path.length - 1) return path.slice(path.indexOf(file));
  for (const imported of clear.has(file) ? [] : next(file)) {
    const circle = circleFrom([...path, imported], next, clear);
    if (circle) return circle;
  }
  clear.add(file);
}

test("no file imports itself through others", () => {
  expect(circleFrom(["a"], (file) => ({ a: ["d", "b"], b: ["c"], c: ["d", "b"], d: [] })[file])).toEqual([..."bcb"]);
  const clear = new Set();
  const circles = [...files, ...translatorFiles].map((file) => circleFrom([file], importsOf, clear)?.join(" > "));
  expect([...new Set(circles)].filter(Boolean)).toEqual([]);
});

test("imports point one way", () => {
  const imports = files.flatMap((file) => importsOf(file).map((imported) => [file, imported]));
  const crossing = imports.filter(([from, to]) => partOf(from) !== partOf(to));
  expect(crossing).not.toEqual([]);
  expect(crossing.filter(([from, to]) => !MAY_IMPORT[partOf(from)]?.includes(partOf(to)))).toEqual([]);
});

test("the translator takes nothing from src but the manifest's format", () => {
  const imports = new Set(translatorFiles.flatMap(importsOf));
  expect([...imports].filter((file) => !translatorFiles.includes(file))).toEqual([
    join("..", "src", "kernel", "manifest.ts"),
  ]);
});

test("only src/cli touches process or console", () => {
  // The compiler tells a global from the same word in a comment or a string.
  const define = { process: "TOUCHED", console: "TOUCHED", "globalThis.process": "TOUCHED" };
  const touches = (file) => /TOUCHED|"(node:)?process"/.test(transformSync(read(file), { loader: "ts", define }).code);
  expect(files.filter((file) => partOf(file) !== "cli" && touches(file))).toEqual([]);
  expect(files.some(touches)).toBe(true);
});
