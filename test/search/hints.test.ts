import { expect, test } from "vitest";
import { termOf } from "../../src/core/term.js";
import { Random } from "../../src/search/random.js";
import { costlyModel } from "../support/costly-model.js";
import { allAssignments, enumerate, essenceOf } from "../support/enumerate.js";
import { seeds } from "../support/harness.js";
import { cases } from "../support/length.js";
import { solveAll } from "../support/solve.js";
import { tangledModel } from "../support/tangled-model.js";

const hinting = (model, values) => ({
  ...model,
  hints: values.map((value, variable) => ({ term: termOf(variable), value })),
});

test("a hint that is a solution is the first that free search gives", () => {
  let tried = 0;
  for (const seed of seeds(cases(240))) {
    const model = seed % 4 === 0 ? costlyModel(seed) : tangledModel(seed);
    const [wanted] = new Random(seed).shuffled(allAssignments(model));
    if (!wanted) continue;
    expect([seed, solveAll(hinting(model, wanted), { free: true, enumerates: false })[0]]).toEqual([seed, wanted]);
    tried++;
  }
  expect(tried).toBeGreaterThan(10);
});

test("one that is not changes no answer", () => {
  for (const seed of seeds(cases(240))) {
    const model = tangledModel(seed);
    const random = new Random(seed);
    const hinted = hinting(
      model,
      model.domains.map((domain) => domain[random.below(domain.length)]),
    );
    expect(essenceOf(model, solveAll(hinted, { free: true }))).toEqual(essenceOf(model, enumerate(model)));
    expect(solveAll(hinted)).toEqual(enumerate(model));
  }
});
