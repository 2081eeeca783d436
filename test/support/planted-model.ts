import { holds } from "../../src/constraints/holds.js";
import { termsOf } from "../../src/constraints/scope.js";
import type { Constraint } from "../../src/constraints/signatures.js";
import { sizeOf, valuesOf } from "../../src/core/domain.js";
import { variableOf } from "../../src/core/term.js";
import type { Model } from "../../src/ir/model.js";
import { Generator } from "./random-model.js";

const SAMPLES = 24;
/** The constraints are not independent, so it takes this many times as many as chance would need to leave one solution. */
const EXCESS = 1.4;

/**
 * A model with about `2 ** bits` assignments and a solution hidden among them. It is made of disjunctions of
 * constraints of every kind, just enough of them to leave few solutions, which is where search fails most.
 */
export function plantedModel(seed: number, bits: number): Model {
  const spread = (["small", "dense", "small", "wide", "extreme"] as const)[seed % 5];
  const g = new Generator(seed, { maxAssignments: 0, spread });
  const booleanShare = g.pick([10, 30, 70]);
  for (let left = bits; left > 0; ) {
    const domain = left === bits || g.chance(booleanShare) ? undefined : g.distinctValues(g.between(3, 7));
    g.variable(domain);
    left -= Math.log2(domain?.length ?? 2);
  }
  for (let i = 0; i < 25 * bits; i++) g.add(g.constraint(g.chance(20) ? 1 : 0));
  addSearch(g, seed % 3 === 2);
  const model = g.model();
  const [planted, ...samples] = g.list(1 + SAMPLES, () => model.domains.map((domain) => g.pick([...valuesOf(domain)])));
  const isOpen = (variable) => sizeOf(model.domains[variable]) > 1;
  const parts = model.constraints
    .filter((constraint) => new Set(termsOf(constraint).map(variableOf).filter(isOpen)).size > 1)
    .map((constraint) => ({ constraint, failing: samples.filter((it) => !holds(constraint, it)).length / SAMPLES }))
    .filter(({ failing }) => failing > 0.2 && failing < 0.9);
  const constraints: Constraint[] = [];
  for (let left = EXCESS * bits; left > 0; ) {
    const chosen = [];
    let failing = 1;
    for (; failing > 0.25; failing *= chosen.at(-1).failing) chosen.push(g.pick(parts));
    const either: Constraint = { name: "watched-or", args: [chosen.map(({ constraint }) => constraint)] };
    if (!holds(either, planted)) continue;
    constraints.push(either);
    left += Math.log2(1 - failing);
  }
  return { ...model, constraints };
}

function addSearch(g: Generator, optimises: boolean): void {
  const vars = g.random.shuffled(g.variables).map(({ name }) => name);
  const value = vars.slice(0, 8).reverse();
  const auxiliary = vars.splice(0, g.pick([0, 0, 4]));
  g.records.push({ type: "search", vars, aux: false, valOrder: vars.map(() => g.pick(["ascend", "descend"])) });
  if (auxiliary.length > 0) g.records.push({ type: "search", vars: auxiliary, aux: true });
  if (optimises) g.records.push({ type: "objective", direction: g.pick(["minimise", "maximise"]), value });
}
