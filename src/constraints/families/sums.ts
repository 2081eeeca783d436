import { countOf, type Entry, type Family, isZeroOne, type Strength, sameLength } from "../entry.js";

type Comparison = (total: bigint, bound: bigint) => boolean;

const COMPARISONS = {
  "at most": (total, bound) => total <= bound,
  "at least": (total, bound) => total >= bound,
  exactly: (total, bound) => total === bound,
} satisfies Record<string, Comparison>;
type Relation = keyof typeof COMPARISONS;

const strengthOf = (relation: Relation): Strength => (relation === "exactly" ? "partial" : "domain");
const total = (values: readonly number[], weights?: readonly number[]): bigint =>
  values.reduce((sum, value, i) => sum + BigInt(value) * BigInt(weights?.[i] ?? 1), 0n);
const matches = (values: readonly number[], wanted: readonly number[]): number =>
  countOf(values, (value, i) => value === wanted[i]);

const sum = (relation: Relation, bound = "x"): Entry<"sumleq"> => ({
  parameters: `V, ${bound}`,
  meaning: `the sum of V is ${relation} ${bound}`,
  strength: strengthOf(relation),
  holds: ([values, x]) => COMPARISONS[relation](total(values), BigInt(x)),
});

const weightedSum = (relation: Relation): Entry<"weightedsumleq"> => ({
  parameters: "K, V, x",
  meaning: `the sum of K[i] * V[i] is ${relation} x`,
  strength: strengthOf(relation),
  check: ([weights, terms]) => sameLength(weights, terms, 1),
  holds: ([weights, values, x]) => COMPARISONS[relation](total(values, weights), BigInt(x)),
});

export const SUMS = {
  sumleq: sum("at most"),
  sumgeq: sum("at least"),
  sumeq: { ...sum("exactly"), aliases: ["sum"] },
  weightedsumleq: weightedSum("at most"),
  weightedsumgeq: weightedSum("at least"),
  weightedsumeq: weightedSum("exactly"),
  watchsumleq: sum("at most", "k"),
  watchsumgeq: sum("at least", "k"),
  litsumgeq: {
    parameters: "V, K, n",
    meaning: "V[i] = K[i] at n or more positions",
    strength: "domain",
    check: ([terms, wanted]) => sameLength(terms, wanted, 1),
    holds: ([values, wanted, n]) => matches(values, wanted) >= n,
  },
  litsumeq: {
    parameters: "V, K, x",
    meaning: "V[i] = K[i] at exactly x positions",
    strength: "partial",
    aliases: ["litsumequal"],
    check: ([terms, wanted]) => sameLength(terms, wanted, 1),
    holds: ([values, wanted, x]) => matches(values, wanted) === x,
  },
  or: {
    parameters: "V",
    meaning: "some entry of V is 1; all must lie within 0..1",
    strength: "domain",
    check: ([terms], domainOf) =>
      terms.every((term) => isZeroOne(domainOf(term)))
        ? undefined
        : { argument: 0, reason: "needs entries within 0..1" },
    holds: ([values]) => values.includes(1),
  },
} satisfies Family;
