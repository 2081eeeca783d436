import { expect, test } from "vitest";
import { evaluate } from "../../src/core/term.js";
import { IR_HEURISTICS, IR_VALUE_ORDERS } from "../../src/ir/records.js";
import { Random } from "../../src/search/random.js";
import { minion3Lines } from "../../src/syntax/write.js";
import { enumerate, essenceOf } from "../support/enumerate.js";
import { randomModel } from "../support/random-model.js";
import { solveAll } from "../support/solve.js";
import { modelOf } from "../syntax/samples.js";

/** The variable `name`, stored as itself, or as a view of another that is shifted or mirrored. */
function declare(name, values, sign) {
  const own = `var {${values}}: ${name} :: output_var;`;
  if (sign === 0) return own;
  const stored = `var {${values.map((value) => sign * (value - 7))}}: stored_${name};`;
  return `${stored} ${own} constraint int_lin_eq([1,${-sign}],[${name},stored_${name}],7);`;
}

async function solutionsOf(domains, sign, choices, more = "") {
  const names = Object.keys(domains);
  const declarations = names.map((name) => declare(name, domains[name], sign)).join("\n");
  const model = await modelOf(`${declarations} ${more} solve :: int_search([${names}],${choices}) satisfy;`);
  return solveAll(model, { learn: "off" }).map((values) =>
    names.map((name) => evaluate(model.names.get(name), values)),
  );
}

test.each([
  ["indomain_split", [1, 2, 3, 8, 9]],
  ["indomain_interval", [1, 2, 3, 8, 9]],
  ["indomain_reverse_split", [9, 8, 3, 2, 1]],
  ["indomain_median", [3, 1, 2, 8, 9]],
  ["indomain_median", [4, 2, 1, 3, 6, 5, 7, 8]],
  ["indomain_middle", [4, 2, 1, 3, 9]],
  ["indomain_middle", [70, 2, 1, 3, 90]],
  ["indomain_median", [3, 1, 2, 70, 900]],
])("%s gives %j", async (choice, order) => {
  for (const sign of [0, 1, -1])
    expect((await solutionsOf({ x: order }, sign, `input_order,${choice}`)).flat()).toEqual(order);
});

// Each picks y first, so the second solution differs from the first in x.
test.each([
  ["first_fail", [1, 2, 3], [1, 2]],
  ["anti_first_fail", [1, 2], [1, 2, 3]],
  ["smallest", [2, 3], [1, 5]],
  ["largest", [2, 4], [1, 5]],
  ["max_regret", [1, 2, 9], [1, 3, 4]],
  ["occurrence", [1, 2], [1, 2, 3]],
  ["most_constrained", [1, 2], [1, 2]],
])("%s picks its variable", async (choice, x, y) => {
  const more = "var 1..9: a; var 1..9: b; constraint int_le(y,a); constraint int_le(y,b);";
  for (const sign of [0, 1, -1]) {
    const [, second] = await solutionsOf({ x, y }, sign, `${choice},indomain_min`, more);
    expect(second).toEqual([x[1], y[0]]);
  }
});

test("every order finds each solution of a random model once", () => {
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random(seed);
    const pick = (choices) => choices[random.below(choices.length)];
    const plain = randomModel(seed, { maxAssignments: 100 });
    const reorder = (block) => ({
      ...block,
      heuristic: pick(IR_HEURISTICS),
      valueOrders: block.terms.map(() => pick(IR_VALUE_ORDERS)),
    });
    const model = { ...plain, blocks: plain.blocks.map(reorder) };
    const expected = essenceOf(plain, enumerate(plain));
    for (const learn of ["on", "off"])
      expect(essenceOf(model, solveAll(model, { learn })), `seed ${seed}`).toEqual(expected);
  }
});

test("a dump has only Minion's orders, and says where that matters", async () => {
  const model = await modelOf("var 1..3: x; solve :: int_search([x],smallest,indomain_reverse_split) satisfy;");
  expect([...minion3Lines(model)].join("\n")).toContain(
    "# Minion has no order like smallest\nVARORDER STATIC [x]\nVALORDER [d]",
  );
});

test("warm starts become hints, wherever they stand, and one of sets is ignored", async () => {
  const model = await modelOf(`array [1..2] of int: plan = [3,5]; var 1..3: x; var 1..3: y; var bool: b;
    array [1..2] of var int: pair = [x,5];
    solve :: seq_search([warm_start_array([warm_start(pair,plan), warm_start([b],[true])])])
      :: warm_start([y],[2]) :: warm_start([y],[1..2]) satisfy;`);
  const hint = (name, value) => ({ term: model.names.get(name), value });
  expect(model.hints).toEqual([hint("x", 3), hint("b", 1), hint("y", 2)]);
});
