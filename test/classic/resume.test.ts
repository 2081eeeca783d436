import { readdirSync } from "node:fs";
import { dirname } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { remainderOf } from "../../src/classic/remainder.js";
import { holds } from "../../src/constraints/holds.js";
import { parseModel } from "../../src/syntax/parse.js";
import { run, temporaryFile } from "../cli/run.js";
import { queens, small } from "./models.js";

async function solve(file, ...switches) {
  const { stdout, stderr } = await run("minion", [file, "-findallsols", "-printsolsonly", ...switches]);
  expect(stderr).toBe("");
  const lines = stdout.split("\n").slice(2, -1);
  const files = lines.flatMap((line) => line.match(/^Output resume file to "(.*)"$/)?.[1] ?? []);
  return { lines: lines.filter((line) => !line.startsWith("Output")), files };
}

test.each([
  ["-makeresume -nodelimit 25", queens(6), 1],
  ["-makeresume -sollimit 2", queens(6), 1],
  ["-makeresume -nodelimit 1", small(), 1],
  ["-makeresume -nodelimit 6", small(), 1],
  ["-makeresume -sollimit 1", queens(6, "MAXIMISING [q[0],q[4]]"), 1],
  ["-makeresume -sollimit 9 -parallel -cores 2", queens(7), 1],
  ["-split -nodelimit 25", queens(7), 2],
])("%s loses and repeats nothing (%#)", async (switches, model, count) => {
  const file = temporaryFile("m.minion", model);
  const { lines, files } = await solve(file, ...switches.split(" "));
  expect(files).toHaveLength(count);
  for (const rest of files) lines.push(...(await solve(rest)).lines);
  expect(lines).toEqual((await solve(file)).lines);
});

test("nothing is written after a whole search, or under -noresume", async () => {
  const file = temporaryFile("m.minion", small());
  await solve(file, "-makeresume");
  await solve(file, "-makeresume", "-noresume", "-nodelimit", "2");
  expect(readdirSync(dirname(file))).toEqual(["m.minion"]);
});

test("the constraints admit just what is in the paths and better than the best", async () => {
  async function* text() {
    yield "MINION 3 **VARIABLES** DISCRETE x[3] {-1..2} **SEARCH** MAXIMISING [x[2],x[0]] **EOF**";
  }
  const model = await parseModel(text(), "m");
  const value = fc.integer({ min: -1, max: 2 });
  const step = fc.record({ variable: fc.nat(2), relation: fc.constantFrom("<=", ">="), value, open: fc.boolean() });
  const paths = fc.array(fc.array(step, { maxLength: 6 }), { maxLength: 2 });
  const property = fc.property(paths, fc.tuple(value, value), fc.tuple(value, value, value), (paths, best, x) => {
    const breaks = ({ variable, relation, value }) => (relation === "<=" ? x[variable] > value : x[variable] < value);
    const isLeft = paths.some((path) => path.find(breaks)?.open ?? true);
    const isBetter = x[2] > best[0] || (x[2] === best[0] && x[0] > best[1]);
    const { constraints } = remainderOf(model, paths, [-best[0], -best[1]]);
    expect(constraints.every((constraint) => holds(constraint, x))).toBe(isLeft && isBetter);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
