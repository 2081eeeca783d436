// What FlatZinc's arithmetic says about the bounds of its arguments, in integers of any size.
import { highest, lowest } from "../../core/domain.js";
import type { Reference } from "../../ir/records.js";
import { constants, int, ints, list, statedSet } from "./parameters.js";
import type { Value } from "./values.js";

export interface Interval {
  readonly low: bigint;
  readonly high: bigint;
}

/** Bounds that every solution keeps. */
export interface Intervals {
  of(x: Reference): Interval;
  narrow(x: Reference, limits: Partial<Interval>): void;
}

/** The arguments must suit the predicate. */
export type Rule = (args: readonly Value[], known: Intervals) => void;

/** A higher power passes 64 bits, and says nothing. */
const MAX_EXPONENT = 64n;
/** Many lookups may name one array, so a long one is not read for each. */
const MAX_ENTRIES = 1000;

const lesser = (a: bigint, b: bigint): bigint => (a < b ? a : b);
const greater = (a: bigint, b: bigint): bigint => (a > b ? a : b);
const hull = (values: readonly bigint[]): Interval => ({ low: values.reduce(lesser), high: values.reduce(greater) });
const upTo = (size: bigint): Interval => ({ low: -size, high: size });
const largest = ({ low, high }: Interval): bigint => greater(-low, high);
const smallest = ({ low, high }: Interval): bigint => greater(0n, greater(low, -high));

/** The ends of a range as it was read. Past 2^53 reading has rounded them, so they are moved outwards. */
export function intervalOf(low: number, high: number): Interval {
  const error = (end: number): bigint => BigInt(Math.floor(Math.abs(end) / 2 ** 53));
  return { low: BigInt(low) - error(low), high: BigInt(high) + error(high) };
}

/** `Σ weights * terms <= 0`. No term can rise from its least by more than the slack. */
function atMostZero(weights: readonly number[], terms: readonly Reference[], known: Intervals): void {
  const parts = terms.map((term, i) => ({ term, weight: BigInt(weights[i]), ...known.of(term) }));
  const slack = parts.reduce((left, { weight, low, high }) => left - weight * (weight > 0n ? low : high), 0n);
  for (const { term, weight, low, high } of parts) {
    if (weight !== 0n)
      known.narrow(term, weight > 0n ? { high: low + slack / weight } : { low: high + slack / weight });
  }
}

type Sum = (args: readonly Value[]) => [weights: readonly number[], terms: readonly Reference[]];

const fixed =
  (...weights: number[]): Sum =>
  (args) => [weights, args.map(int)];
const listed: Sum = ([weights, terms, total]) => [constants(weights).concat(-1), ints(terms).concat(int(total))];

/** The sum, times each of the signs, is at most 0. */
function linear(sum: Sum, ...signs: number[]): Rule {
  return (args, known) => {
    const [weights, terms] = sum(args);
    for (const sign of signs) {
      const signed = weights.map((weight) => sign * weight);
      atMostZero(signed, terms, known);
    }
  };
}

function ternary(rule: (x: Reference, y: Reference, z: Reference, known: Intervals) => void): Rule {
  return ([x, y, z], known) => rule(int(x), int(y), int(z), known);
}

function boundFactor(factor: Reference, other: Reference, product: Reference, known: Intervals): void {
  const least = smallest(known.of(other));
  if (least > 0n) known.narrow(factor, upTo(largest(known.of(product)) / least));
}

function oneOf(result: Reference, terms: readonly Reference[], known: Intervals): void {
  if (terms.length > 0) known.narrow(result, hull(terms.flatMap((term) => Object.values(known.of(term)))));
}

/** The result is the highest of the terms, or the lowest. */
function extremum(end: keyof Interval, result: Reference, terms: readonly Reference[], known: Intervals): void {
  oneOf(result, terms, known);
  for (const term of terms) atMostZero(end === "high" ? [1, -1] : [-1, 1], [term, result], known);
}

const element: Rule = ([, entries, result], known) => {
  if (list(entries).items.length <= MAX_ENTRIES) oneOf(int(result), ints(entries), known);
};

const power = ternary((x, y, z, known) => {
  const exponent = greater(0n, known.of(y).high);
  if (exponent <= MAX_EXPONENT) known.narrow(z, upTo(greater(1n, largest(known.of(x))) ** exponent));
});

/** A predicate that has no rule narrows nothing, which is always safe. */
export const RULES: ReadonlyMap<string, Rule> = new Map(
  Object.entries({
    int_eq: linear(fixed(1, -1), 1, -1),
    int_le: linear(fixed(1, -1), 1),
    int_lt: ([x, y], known) => atMostZero([1, -1, 1], [int(x), int(y), 1], known),
    int_plus: linear(fixed(1, 1, -1), 1, -1),
    int_lin_eq: linear(listed, 1, -1),
    int_lin_le: linear(listed, 1),
    int_times: ternary((x, y, z, known) => {
      const [a, b] = [known.of(x), known.of(y)];
      known.narrow(z, hull([a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high]));
      boundFactor(x, y, z, known);
      boundFactor(y, x, z, known);
    }),
    int_div: ternary((x, y, z, known) => {
      known.narrow(z, upTo(largest(known.of(x)) / greater(1n, smallest(known.of(y)))));
      known.narrow(x, upTo((largest(known.of(z)) + 1n) * largest(known.of(y))));
    }),
    int_mod: ternary((x, y, z, known) => known.narrow(z, upTo(lesser(largest(known.of(x)), largest(known.of(y)))))),
    int_pow: power,
    int_pow_fixed: power,
    int_abs: ([x, size], known) => {
      known.narrow(int(size), { low: 0n, high: largest(known.of(int(x))) });
      known.narrow(int(x), upTo(known.of(int(size)).high));
    },
    int_min: ternary((x, y, z, known) => extremum("low", z, [x, y], known)),
    int_max: ternary((x, y, z, known) => extremum("high", z, [x, y], known)),
    array_int_minimum: ([result, terms], known) => extremum("low", int(result), ints(terms), known),
    array_int_maximum: ([result, terms], known) => extremum("high", int(result), ints(terms), known),
    array_int_element: element,
    array_var_int_element: element,
    set_in: ([x, values], known) => {
      const [low, high] = [lowest, highest].map((end) => end(statedSet(values)));
      if (Number.isSafeInteger(low)) known.narrow(int(x), { low: BigInt(low) });
      if (Number.isSafeInteger(high)) known.narrow(int(x), { high: BigInt(high) });
    },
  } satisfies Record<string, Rule>),
);
