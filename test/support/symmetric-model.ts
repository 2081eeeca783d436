// Small models whose values are interchangeable, and the same with one flaw that may spoil that.
import type { IrRecord } from "../../src/ir/records.js";
import { call } from "./long-models.js";
import { Generator } from "./random-model.js";

class SymmetricModel extends Generator {
  readonly colours = this.list(this.pick([3, 3, 4]), (i) => i + 1);
  /** The flaw comes at one of the first few places where it could, or never. */
  private untilFlaw = this.chance(35) ? -1 : this.between(0, 24);
  readonly labels = this.list(4, () =>
    this.variable(
      this.flawed(
        this.colours,
        this.pick([
          [1, 3],
          [2, 3],
          [1, 2, 3, 5],
        ]),
      ),
    ),
  );
  /** Variables that an objective might be made of. */
  readonly outcomes: string[] = [];

  flawed<T>(sound: T, flaw: T): T {
    return this.untilFlaw-- === 0 ? flaw : sound;
  }

  some = (count: number) => this.random.shuffled(this.labels).slice(0, count);
  /** All the labels, unless one is left out or replaced by a constant. */
  all = () => this.flawed(this.labels, [...this.some(3), ...(this.chance(50) ? [this.pick(this.colours)] : [])]);
  upTo = (high: number, low = 0) => this.variable(this.list(high - low + 1, (i) => low + i));

  post(name: string, ...args) {
    this.add(call(name, ...args));
  }

  truthOf(constraint) {
    const truth = this.variable();
    this.post("reify", constraint, truth);
    return truth;
  }

  total(terms) {
    const total = this.upTo(terms.length + 1);
    this.post(
      "weightedsumeq",
      terms.map(() => this.flawed(1, 2)),
      terms,
      total,
    );
    this.outcomes.push(total);
  }

  /** How much each value holds, with a limit on it. */
  amounts = (high: number) => this.colours.map(() => this.upTo(this.flawed(high, high - 1)));
}

const RULES: ((g: SymmetricModel) => void)[] = [
  (g) => g.post("diseq", ...g.some(2)),
  (g) => g.post("alldiff", g.some(3)),
  (g) => g.post("reify", call("weightedsumeq", [1, g.flawed(-1, 1)], g.some(2), g.flawed(0, 1)), 0),
  (g) => g.post("watched-or", [call("eq", ...g.some(2)), call(g.flawed("diseq", "watchless"), ...g.some(2))]),
  (g) => g.post("nvaluegeq", g.some(3), 2),
  (g) => g.post("eq", g.pick(g.labels), g.flawed(1, 2)),
  (g) => g.total(g.list(2, () => g.truthOf(call(g.flawed("eq", "minuseq"), ...g.some(2))))),
  (g) => {
    const labels = g.some(3);
    for (const value of g.colours) g.post("occurrenceleq", g.flawed(labels, g.some(3)), value, g.flawed(1, 2));
  },
];

/** Each gives every value variables of its own. */
const LAYERS: ((g: SymmetricModel) => void)[] = [
  (g) => {
    const loads = g.amounts(2);
    g.post("binpacking_one", g.labels, [g.between(0, 2), 1, 1, 1], loads);
    g.total(loads.map((load) => g.truthOf(call("ineq", g.flawed(1, 2), load, 0))));
  },
  (g) => {
    const counts = g.amounts(2);
    g.post("gcc", g.all(), g.flawed(g.colours, [0, ...g.colours.slice(1)]), counts);
    g.outcomes.push(g.upTo(2));
    g.post(g.flawed("max", "min"), g.flawed(counts, counts.slice(1)), g.outcomes.at(-1));
    if (g.flawed(false, true)) g.post("lexleq", counts.slice(0, 1), counts.slice(1, 2));
    if (g.flawed(false, true)) g.outcomes.push(g.pick(counts));
  },
  (g) => {
    const used = g.colours.map(() => g.variable());
    for (const label of g.all()) g.post(g.flawed("element_one", "element"), used, label, 1);
    g.total(used);
  },
  (g) => {
    const labels = g.some(2);
    const used = g.colours.map((value) => {
      const facts = labels.map((label) => g.truthOf(call(g.flawed("w-literal", "w-notliteral"), label, value)));
      return g.truthOf(call("or", facts));
    });
    g.total(used);
  },
];

const CEILINGS: ((g: SymmetricModel, top: string) => void)[] = [
  (g, top) => g.post(g.flawed("max", "min"), g.all(), top),
  (g, top) => {
    for (const label of g.all()) g.post("ineq", label, top, g.flawed(0, -1));
  },
];

export function symmetricRecords(seed: number): IrRecord[] {
  const g = new SymmetricModel(seed);
  if (g.chance(60)) {
    const top = g.variable(g.flawed(g.colours, g.pick([g.colours.slice(1), [1, 3, 4]])));
    g.pick(CEILINGS)(g, top);
    g.outcomes.push(top);
    if (g.chance(25)) {
      const rival = g.chance(80) ? g.upTo(3, 2) : g.pick(g.labels);
      g.post(g.pick(["diseq", "watchless"]), rival, top);
      g.outcomes.push(rival);
    }
  }
  if (g.chance(60)) g.pick(LAYERS)(g);
  for (let count = g.between(1, 3); count > 0; count--) g.pick(RULES)(g);
  if (g.flawed(false, true)) g.outcomes.push(g.pick(g.labels));
  const value = g.random.shuffled(g.outcomes);
  if (value.length > 0 && g.chance(85))
    g.records.push({ type: "objective", direction: g.chance(80) ? "minimise" : "maximise", value });
  return g.records;
}
