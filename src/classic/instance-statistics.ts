// The figures of -instancestats, under Minion's keys and in its order. minion(1) defines them.
import { holds } from "../constraints/holds.js";
import { termsOf } from "../constraints/scope.js";
import type { Constraint } from "../constraints/signatures.js";
import { type Domain, fromRanges, rangesOf, sizeOf } from "../core/domain.js";
import { variableOf } from "../core/term.js";
import type { Model } from "../ir/model.js";
import { VARIABLE_KINDS } from "../ir/records.js";
import { Random } from "../search/random.js";
import { listVariables } from "./names.js";

type Figure = readonly [key: string, text: string];
type Scope = readonly number[];

const SAMPLES = 1000;
const CLASSES: Readonly<Record<string, RegExp>> = {
  alldiff: /^(gac)?alldiff$/,
  sums: /^(weighted)?sum/,
  or_atleastk: /^(or|watched-or|watchsum.*|litsum.*|watchvec.*|(not-)?hamming)$/,
  ternary: /^(product|difference|div.*|modulo.*|pow)$/,
  binary: /^((gac|dis|minus)?eq|ineq|abs|watchneq|watchless)$/,
  reify: /^reify/,
  table: /table$|mddc|str2|gacschema|haggisgac/,
  lex: /^lex/,
  unary: /^w-/,
  nullary: /^(true|false)$/,
  element: /element/,
  minmax: /^(min|max)$/,
  occurrence: /^(occurrence|gcc)/,
};

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const ratio = (part: number, whole: number): number => (whole === 0 ? 0 : part / whole);
const pairsAmong = (count: number): number => (count * (count - 1)) / 2;
const whole = (key: string, value: number): Figure => [key, String(value)];
const real = (key: string, value: number): Figure => [key, value.toFixed(6)];

function spread(key: string, values: readonly number[], figure = whole): Figure[] {
  const sorted = Float64Array.from(values).sort();
  const at = (percent: number): number =>
    sorted[Math.min(sorted.length - 1, Math.floor((sorted.length * percent) / 100))] ?? 0;
  return [0, 25, 50, 75, 100].map((percent) => figure(`${key}_${percent}`, at(percent)));
}

function variableFigures(model: Model): Figure[] {
  const sizesOf = (kind: (typeof VARIABLE_KINDS)[number]): number[] =>
    listVariables(model, [kind]).map(({ variable }) => sizeOf(model.domains[variable]));
  const [bool, bound, sparse, discrete] = (["bool", "bound", "sparsebound", "discrete"] as const).map(sizesOf);
  const sizes = [bool, bound, sparse, discrete].flat();
  const pairs = sizes.filter((size) => size === 2).length;
  const [branching, auxiliary] = [false, true].map((isAuxiliary) =>
    sum(model.blocks.map(({ terms, auxiliary }) => (auxiliary === isAuxiliary ? terms.length : 0))),
  );
  return [
    whole("varcount", sizes.length),
    whole("var_bool", bool.length),
    whole("varDiscrete", discrete.length),
    whole("varBound", bound.length),
    whole("var_sparsebound", sparse.length),
    ["VarMemory", ` ${bool.length + sum(discrete) + 64 * (bound.length + sparse.length)}`],
    ["DomainProductLog", ` ${(1 + sum(sizes.map(Math.log))).toFixed(6)}`],
    ...spread("dom", sizes),
    real("dom_mean", ratio(sum(sizes), sizes.length)),
    real("dom_not2_2_ratio", ratio(sizes.length - pairs, pairs)),
    real("discrete_bool_ratio", ratio(discrete.length, bool.length)),
    whole("branchingvars", branching),
    whole("auxvars", auxiliary),
    real("auxvar_branching_ratio", ratio(auxiliary, branching)),
  ];
}

function arityFigures(scopes: readonly Scope[], variables: number): Figure[] {
  const arities = scopes.map(({ length }) => length);
  const total = sum(arities);
  return [
    whole("conscount", scopes.length),
    ...spread("arity", arities),
    ["TotalArity", ` ${total}`],
    real("arity_mean", ratio(total, scopes.length)),
    real("arity_mean_normalised", ratio(total, scopes.length * variables)),
    real("cts_per_var_mean", ratio(total, variables)),
    real("cts_per_var_mean_normalised", ratio(total, scopes.length * variables)),
  ];
}

/** A reified constraint counts under its own class too. */
function classFigures({ constraints, domains }: Model): Figure[] {
  const unwrapped = (constraint: Constraint): Constraint[] =>
    CLASSES.reify.test(constraint.name) ? [constraint, ...unwrapped(constraint.args[0] as Constraint)] : [constraint];
  const all = constraints.flatMap(unwrapped);
  const slack = all
    .filter(({ name }) => CLASSES.alldiff.test(name))
    .map(termsOf)
    .map((terms) =>
      ratio(sizeOf(fromRanges(terms.flatMap((term) => rangesOf(domains[variableOf(term)])))), terms.length),
    );
  return [
    ...spread("alldiffdomovervars", slack, real),
    real("alldiffdomovervars_mean", ratio(sum(slack), slack.length)),
    ...Object.entries(CLASSES).flatMap(([key, pattern]) => {
      const count = all.filter(({ name }) => pattern.test(name)).length;
      return [whole(`${key}Count`, count), real(`${key}_proportion`, ratio(count, constraints.length))];
    }),
  ];
}

/** How many pairs of sets have at least `least` members in common. `holders` lists the sets that have each member. */
function overlaps(sets: readonly Scope[], holders: readonly Scope[], least: number): number {
  const shared = new Int32Array(sets.length);
  const comparedWith = new Int32Array(sets.length).fill(-1);
  let count = 0;
  sets.forEach((members, set) => {
    for (const member of members) {
      for (const other of holders[member]) {
        if (other >= set) continue;
        shared[other] = comparedWith[other] === set ? shared[other] + 1 : 1;
        comparedWith[other] = set;
        if (shared[other] === least) count++;
      }
    }
  });
  return count;
}

function randomValue(domain: Domain, random: Random): number {
  let rest = random.below(sizeOf(domain));
  let at = 0;
  for (; rest > domain[at + 1] - domain[at]; at += 2) rest -= domain[at + 1] - domain[at] + 1;
  return domain[at] + rest;
}

/** For each constraint, how many of some random assignments break it. */
function tightnessOf({ constraints, domains }: Model, random: Random): number[] {
  const broken = constraints.map(() => 0);
  for (let sample = 0; sample < SAMPLES; sample++) {
    const assignment = domains.map((domain) => randomValue(domain, random));
    for (const [i, constraint] of constraints.entries()) if (!holds(constraint, assignment)) broken[i]++;
  }
  return broken;
}

/** The quick figures come first. */
export function* instanceFigures(model: Model, seed = 0): Generator<Figure> {
  const declared = new Set(listVariables(model, VARIABLE_KINDS).map(({ variable }) => variable));
  const scopes = model.constraints.map((it) =>
    [...new Set(termsOf(it).map(variableOf))].filter((x) => declared.has(x)),
  );
  yield* variableFigures(model);
  yield* arityFigures(scopes, declared.size);
  yield* classFigures(model);
  const constraintsOn = model.domains.map((): number[] => []);
  for (const [i, scope] of scopes.entries()) for (const variable of scope) constraintsOn[variable].push(i);
  yield real("multi_sharedVars", ratio(overlaps(scopes, constraintsOn, 2), pairsAmong(scopes.length)));
  yield real("edge_density", ratio(overlaps(constraintsOn, scopes, 1), pairsAmong(declared.size)));
  const tightness = tightnessOf(model, new Random(seed));
  yield* spread("tightness", tightness);
  yield real("tightness_mean", ratio(sum(tightness), tightness.length));
}
