import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "@babel/parser";
import { traverseFast } from "@babel/types";
import { expect, test } from "vitest";

/** The built-in methods that take any number of arguments. Some 120,000 overflow the stack. */
const NAMES = "push|unshift|splice|toSpliced|concat|max|min|hypot|of|assign|fromCharCode|fromCodePoint";
const VARIADIC = new RegExp(`^(${NAMES})$`);
/** Only a file that has this is worth parsing. */
const SUSPECT = new RegExp(`\\.(${NAMES})\\([^;]*\\.\\.\\.`);

/** The starts of the lists that are spread into those, each with what keeps it short whatever the model. */
const SHORT = {
  "bytes.subarray(at, at + MAX_SPREAD)": "MAX_SPREAD",
  corners: "four",
  "deserializer.readValue()": "a batch",
  "domains.map(": "MAX_WATCHED",
  "donations.map(": "MAX_DONATIONS",
  "ends(term)": "two",
  "groupFolders(": "the depth of a control group",
  "rangesToWords(set, this.base": "MAX_SET_SPAN",
  spans: "three",
};

function spreadsIn(source: string): string[] {
  const lists = [];
  traverseFast(parse(source, { sourceType: "module", plugins: ["typescript"] }), (node) => {
    if (node.type !== "CallExpression" || !VARIADIC.test(node.callee.property?.name)) return;
    for (const { type, argument } of node.arguments)
      if (type === "SpreadElement") lists.push(source.slice(argument.start, argument.end));
  });
  return lists;
}

test("no list whose length the model sets is spread into a call", () => {
  expect(spreadsIn("a.push(1, ...b.c); Math.max(...d, [...e]);")).toEqual(["b.c", "d"]);
  const spreads = readdirSync("src", { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => [file, readFileSync(join("src", file), "utf8")])
    .flatMap(([file, source]) => (SUSPECT.test(source) ? spreadsIn(source) : []).map((list) => [file, list]));
  expect(spreads).not.toEqual([]);
  expect(spreads.filter(([, list]) => !Object.keys(SHORT).some((start) => list.startsWith(start)))).toEqual([]);
});
