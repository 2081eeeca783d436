import type { Model } from "../../src/ir/model.js";
import { Generator } from "./random-model.js";

const range = (low: number, high: number) => Array.from({ length: high - low + 1 }, (_, i) => low + i);

/** Each adds constraints, and returns the terms that cost something. */
const KINDS = {
  knapsacks(g: Generator) {
    const items = g.list(g.between(7, 9), () => (g.chance(85) ? g.variable() : g.variable(range(-1, 2))));
    for (let count = g.between(1, 3); count > 0; count--) {
      const weights = items.map(() => g.between(-4, 25));
      const name = g.pick(["weightedsumleq", "weightedsumgeq", "weightedsumgeq"] as const);
      g.add({ name, args: [weights, items, weights.reduce((a, b) => a + b) >> 1] });
    }
    return items;
  },
  graph(g: Generator) {
    const nodes = g.list(g.between(7, 9), () => g.variable());
    const literal = (x: string) => (g.chance(15) ? `!${x}` : x);
    for (let count = g.between(10, 20); count > 0; count--)
      g.add({
        name: "or",
        args: [
          g.random
            .shuffled(nodes)
            .slice(0, g.pick([2, 2, 2, 3]))
            .map(literal),
        ],
      });
    return nodes;
  },
  fixedCharges(g: Generator) {
    const flows = g.list(3, () => g.variable(g.chance(20) ? [0, 1, 2, 40, 41, 9000] : range(0, g.between(3, 5))));
    const opens = flows.map((flow) => {
      const isOpen = g.variable();
      g.add(
        g.pick([
          { name: "weightedsumleq", args: [[1, -g.between(3, 50)], [flow, isOpen], 0] },
          { name: "reify", args: [{ name: "ineq", args: [g.between(1, 3), flow, 0] }, isOpen] },
        ] as const),
      );
      return isOpen;
    });
    g.add({ name: "weightedsumgeq", args: [flows.map(() => g.between(1, 3)), flows, g.between(5, 14)] });
    return flows.concat(opens);
  },
  tour(g: Generator) {
    const size = g.pick([4, 4, 5]);
    const successors = g.list(size, () => g.variable(range(0, size - 1)));
    // Two clusters tempt the relaxation into two cycles.
    const lengths = successors.map((next, from) => {
      const row = g.list(size, (to) => (to === from ? 9 : to < 2 === from < 2 ? 0 : 5) + g.between(0, 1));
      const length = g.variable([...new Set(row)].sort((a, b) => a - b));
      g.add({ name: "element", args: [row, next, length] });
      g.records.push({ type: "search", vars: [next, length] });
      return length;
    });
    g.add({ name: g.pick(["circuit", "circuit", "subcircuit", "alldiff"] as const), args: [successors] });
    return lengths;
  },
  wishes(g: Generator) {
    const slots = g.list(4, () => g.variable(range(0, 2)));
    g.records.push({ type: "search", vars: slots });
    return g.list(g.between(5, 10), () => {
      const [x, y] = g.random.shuffled(slots);
      const isBroken = g.variable();
      const wish = g.pick([
        { name: "w-notliteral", args: [x, g.between(0, 2)] },
        { name: "eq", args: [x, y] },
        { name: "ineq", args: [x, y, 0] },
      ] as const);
      g.add({ name: "reify", args: [wish, isBroken] });
      return isBroken;
    });
  },
  anything(g: Generator) {
    for (let count = g.between(1, 3); count > 0; count--) {
      const constraint = g.constraint(g.between(0, 2));
      g.add(g.chance(25) ? { name: "reify", args: [constraint, g.term(true)] } : constraint);
    }
    return g.variables.map(({ name }) => name);
  },
};

/** Minimises or maximises a sum of the terms. The cost comes last in the order, so enumeration can afford its range. */
export function addCost(g: Generator, terms: readonly string[]): void {
  const weights = terms.map(() => (g.chance(85) ? g.between(1, 4) : g.between(-3, 0)));
  const endOf = (side: number) =>
    terms.reduce((sum, name, i) => {
      const { domain = [0, 1] } = g.variables.find((it) => it.name === name);
      return sum + weights[i] * domain.at(side * weights[i] > 0 ? -1 : 0);
    }, 0);
  const low = Math.max(-20, Math.min(endOf(-1), 200));
  const cost = g.variable(range(low, Math.max(low + 1, Math.min(endOf(1), low + g.pick([25, 40, 40, 120])))));
  const isMinimised = g.chance(80);
  const relation = g.chance(80) ? "weightedsumeq" : isMinimised ? "weightedsumleq" : "weightedsumgeq";
  g.add({ name: relation, args: [weights, terms, cost] });
  const value = terms.length > 0 && g.chance(15) ? g.random.shuffled([cost, terms[0]]) : cost;
  g.records.push({ type: "search", vars: g.variables.map(({ name }) => name) });
  g.records.push({ type: "objective", direction: isMinimised ? "minimise" : "maximise", value });
}

/** A model small enough to enumerate, with a sum for its objective and a relaxation that has fractions. */
export function costlyModel(seed: number, kind?: keyof typeof KINDS): Model {
  const g = new Generator(seed, { maxAssignments: 100 });
  addCost(g, (kind ? KINDS[kind] : g.pick(Object.values(KINDS)))(g));
  return g.model();
}
