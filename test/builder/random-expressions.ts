// Random expression trees, each built twice: with the builder, and as plain JavaScript on one assignment.
// There NaN stands for no value. It spreads through arithmetic, and makes the nearest condition false.
import { MAX_VALUE } from "../../src/core/domain.js";
import * as cp from "../../src/index.js";
import { Random } from "../../src/search/random.js";

const ARITHMETIC = {
  plus: (a, b) => a + b,
  minus: (a, b) => a - b,
  times: (a, b) => a * b,
  div: (a, b) => (b === 0 ? Number.NaN : Math.trunc(a / b)),
  mod: (a, b) => a % b,
  neg: (a) => -a,
  abs: (a) => Math.abs(a),
};
const COMPARISONS = {
  eq: (a, b) => a === b,
  ne: (a, b) => a < b || a > b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
};
const LOGIC = { and: (a, b) => a && b, or: (a, b) => a || b, implies: (a, b) => !a || b, not: (a) => !a };

const upTo = (length) => Array.from({ length }, (_, i) => i);
const handlesOf = (trees) => trees.map(({ handle }) => handle);
const total = (values) => values.reduce((a, b) => a + b, 0);

/** A tree on some integers, whose plain meaning is needed only where they all have a value. */
const strict = (handle, parts, meaning, otherwise = Number.NaN) => ({
  handle,
  plain: (assignment) => {
    const values = parts.map(({ plain }) => Number(plain(assignment)));
    if (values.some((value) => Math.abs(value) > 2 ** 50)) throw new cp.UsageError("too large for plain JavaScript");
    return values.some(Number.isNaN) ? otherwise : meaning(values);
  },
});

export class RandomExpressions {
  model = new cp.CpModel();
  variables = [];
  assignments = [[]];
  /** Trees to use again: the very same handle, or an equal one that is made afresh from its seed. */
  made = [];

  constructor(seed, { isHuge = false } = {}) {
    this.random = new Random(seed);
    this.isHuge = isHuge;
    for (const name of ["x", "y", "z"]) {
      const size = this.between(1, 4);
      const centre = isHuge ? this.pick([0, 0, 46_340, MAX_VALUE, -MAX_VALUE]) : 0;
      const low = Math.max(-MAX_VALUE, Math.min(MAX_VALUE - size, centre + this.between(-3, 1)));
      this.declare(
        this.model.intVar(name, low, low + size - 1),
        upTo(size).map((i) => low + i),
      );
    }
    this.declare(this.model.boolVar("b"), [false, true]);
  }

  declare(handle, values) {
    const at = this.variables.length;
    this.variables.push({ handle, plain: (assignment) => assignment[at] });
    this.assignments = this.assignments.flatMap((start) => values.map((value) => [...start, value]));
  }

  between = (low, high) => low + this.random.below(high - low + 1);
  pick = (choices) => choices[this.random.below(choices.length)];
  some = (least, make) => upTo(this.between(least, 3)).map(make);

  number() {
    const value =
      this.isHuge && this.between(0, 3) === 0 ? this.pick([MAX_VALUE, -MAX_VALUE, 2 ** 32]) : this.between(-3, 4);
    return { handle: value, plain: () => value };
  }

  integer(depth) {
    const kind = this.between(0, 9);
    if (kind === 0) return this.number();
    return kind === 1 && this.made.length > 0 ? this.pick(this.made)() : this.expression(depth);
  }

  expression(depth) {
    if (depth <= 0) return this.pick(this.variables);
    const seed = this.random.below(2 ** 30);
    const earlier = [...this.made];
    const make = () => {
      const { random, made } = this;
      Object.assign(this, { random: new Random(seed), made: [...earlier] });
      const tree = this.compound(depth - 1);
      Object.assign(this, { random, made });
      return tree;
    };
    const tree = make();
    this.made.push(make, () => tree);
    return tree;
  }

  compound(depth) {
    const integers = (least) => this.some(least, () => this.integer(depth));
    const method = () => {
      const [name, meaning] = this.pick(Object.entries(ARITHMETIC));
      const [a, b] = [this.expression(depth), this.integer(depth)];
      // A plain 0 is refused as a divisor.
      const handle = a.handle[name](b.handle === 0 ? cp.sum([]) : b.handle);
      return strict(handle, meaning.length === 1 ? [a] : [a, b], (values) => meaning(...values));
    };
    const sum = () => {
      const parts = integers(0);
      const weights = parts.map(() => this.between(-2, 3));
      return strict(cp.sum(handlesOf(parts), weights), parts, (values) =>
        total(values.map((it, i) => it * weights[i])),
      );
    };
    const extremum = () => {
      const [make, parts] = [this.pick([cp.min, cp.max]), integers(1)];
      return strict(make(handlesOf(parts)), parts, (values) => Math[make.name](...values));
    };
    const lookup = () => {
      const [index, entries] = [this.expression(depth), integers(1)];
      const handle = cp.element(handlesOf(entries), index.handle);
      // Among conditions, a lookup is itself one.
      const otherwise = entries.every(({ plain }) => typeof plain(this.assignments[0]) === "boolean")
        ? false
        : Number.NaN;
      const typed = (value) => (otherwise === false ? value === 1 : (value ?? otherwise));
      return strict(handle, [index, ...entries], ([i, ...values]) => typed(values[i]), otherwise);
    };
    const matrixLookup = () => {
      const matrix = upTo(2).map(() => upTo(3).map(() => this.between(-2, 5)));
      const [i, j] = [this.expression(depth), this.expression(depth)];
      return strict(cp.element(matrix, i.handle, j.handle), [i, j], ([a, b]) => matrix[a]?.[b] ?? Number.NaN);
    };
    return this.pick([
      method,
      method,
      method,
      method,
      sum,
      extremum,
      lookup,
      matrixLookup,
      () => this.condition(depth),
    ])();
  }

  condition(depth) {
    const comparison = () => {
      const [name, meaning] = this.pick(Object.entries(COMPARISONS));
      const [a, b] = [this.expression(this.between(0, depth)), this.integer(depth)];
      return strict(a.handle[name](b.handle), [a, b], (values) => meaning(...values), false);
    };
    const method = () => {
      const [name, meaning] = this.pick(Object.entries(LOGIC));
      const [a, b] = [this.condition(depth - 1), this.condition(depth - 1)];
      return { handle: a.handle[name](b.handle), plain: (it) => meaning(a.plain(it), b.plain(it)) };
    };
    const list = () => {
      const [make, quantifier] = this.pick([
        [cp.allOf, "every"],
        [cp.anyOf, "some"],
      ]);
      const parts = this.some(0, () => this.condition(depth - 1));
      return { handle: make(handlesOf(parts)), plain: (it) => parts[quantifier](({ plain }) => plain(it)) };
    };
    if (depth <= 0) return this.pick([comparison, comparison, () => this.variables[3]])();
    return this.pick([comparison, comparison, comparison, method, method, list, () => this.global(depth - 1)])();
  }

  global(depth) {
    const parts = this.some(1, () => this.expression(this.between(0, depth)));
    const handles = handlesOf(parts);
    const tuples = upTo(this.between(0, 6)).map(() => parts.map(() => this.between(-1, 1)));
    const set = tuples.map(([first]) => first);
    const isListed = (values) => tuples.some((tuple) => tuple.every((value, i) => value === values[i]));
    const isTour = (next) =>
      next.length > 1 &&
      upTo(next.length).every((_, i, all) => {
        const place = all.slice(0, i + 1).reduce((at) => next[at], 0);
        return place !== undefined && (place === 0) === (i === next.length - 1);
      });
    const condition = (handle, meaning, used = parts) => strict(handle, used, meaning, false);
    return this.pick([
      () => condition(cp.allDifferent(handles), (values) => new Set(values).size === values.length),
      () => condition(cp.table(handles, tuples), isListed),
      () => condition(cp.circuit(handles), isTour),
      () => condition(handles[0].in(set), ([value]) => set.includes(value), [parts[0]]),
      () =>
        condition(cp.constraint("occurrenceleq", handles, 0, 1), (it) => it.filter((value) => value === 0).length <= 1),
      () => this.resource(parts, false),
      () => this.resource(parts, true),
    ])();
  }

  resource(starts, isCumulative) {
    const amounts = () => starts.map(() => this.pick([...this.variables, { handle: 2, plain: () => 2 }]));
    const [durations, demands] = [amounts(), isCumulative ? amounts() : starts.map(() => ({ plain: () => 1 }))];
    const presences = starts.map(() => this.pick([this.condition(0), { plain: () => true }]));
    const tasks = starts.map(({ handle }, i) => cp.task(handle, durations[i].handle, presences[i].handle));
    const fits = (values) => {
      const present = starts
        .map((_, i) => upTo(4).map((part) => values[part * starts.length + i]))
        .filter(([, , , isPresent]) => isPresent);
      const loadAt = (time) =>
        total(present.map(([start, length, use]) => (start <= time && time < start + length ? use : 0)));
      return present.every(
        ([start, length, use]) => length >= 0 && use >= 0 && loadAt(start) <= (isCumulative ? 2 : 1),
      );
    };
    const handle = isCumulative ? cp.cumulative(tasks, handlesOf(demands), 2) : cp.noOverlap(tasks);
    return strict(handle, [...starts, ...durations, ...demands, ...presences], fits, false);
  }
}
