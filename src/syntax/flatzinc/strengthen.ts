import { type Domain, fromRanges, includes, rangesOf, sizeOf, valuesOf } from "../../core/domain.js";
import type { Call, Reference } from "../../ir/records.js";
import type { Annotation } from "./annotations.js";
import { allOf, call, magnitudeOf } from "./calls.js";
import type { Scope } from "./scope.js";

/** An equation gets a table if at most this many combinations have to be tried for it. */
const MAX_TABULATED = 4096;
const MAX_TERMS = 7;
/** A permutation of up to this many values gets a clause for each. */
const MAX_PERMUTED = 64;

const asksFor = (annotations: readonly Annotation[], consistency: "domain" | "bounds"): boolean =>
  annotations.some(({ name }) => name === consistency || name === `${consistency}_propagation`);

/** The same constraint in a form that prunes more, and at least as much as its annotations ask for. */
export function strengthened(constraint: Call, annotations: readonly Annotation[], scope: Scope): Call {
  if (constraint.name === "alldiff") {
    const findsHallSets = asksFor(annotations, "domain") || asksFor(annotations, "bounds");
    return findsHallSets ? { ...constraint, name: "gacalldiff" } : withEachValue(constraint, scope);
  }
  return constraint.name === "weightedsumeq" && asksFor(annotations, "domain")
    ? withTable(constraint, scope)
    : constraint;
}

/**
 * With no value to spare, each one is taken. Clauses that say so are cheaper than a matching, and good to learn from.
 */
function withEachValue(constraint: Call, scope: Scope): Call {
  const [terms] = constraint.args as [Reference[]];
  if (terms.length <= 2 || terms.length > MAX_PERMUTED) return constraint;
  const values = fromRanges(terms.flatMap((term) => rangesOf(scope.domainOf(term))));
  if (sizeOf(values) !== terms.length) return constraint;
  const takers = (value: number): Reference[] => terms.filter((term) => includes(scope.domainOf(term), value));
  const open = [...valuesOf(values)].filter((value) => !terms.includes(value));
  return allOf([constraint, ...open.map((value) => call("occurrencegeq", takers(value), value, 1))]);
}

/** MiniZinc asks this for the index into a matrix, whose holes a sum would not pass on to the row and the column. */
function withTable(constraint: Call, scope: Scope): Call {
  const [weights, terms, total] = constraint.args as [number[], Reference[], Reference];
  if (typeof total !== "number" || weights.includes(0) || terms.length < 3) return constraint;
  const domains = terms.map((term) => scope.domainOf(term));
  const order = [...terms.keys()].sort((a, b) => sizeOf(domains[a]) - sizeOf(domains[b]));
  const sorted = <Item>(items: readonly Item[]): Item[] => order.map((i) => items[i]);
  const cases = sorted(domains)
    .slice(0, -1)
    .reduce((count, domain) => count * sizeOf(domain), 1);
  const magnitude = weights.reduce(
    (sum, weight, i) => sum + Math.abs(weight) * magnitudeOf(domains[i]),
    Math.abs(total),
  );
  if (cases > MAX_TABULATED || terms.length > MAX_TERMS || !Number.isSafeInteger(magnitude)) return constraint;
  const key = `${sorted(weights)} ${sorted(domains).join(" ")} ${total}`;
  const tuples = scope.tupleList(key, terms.length, () => solutionsOf(sorted(weights), sorted(domains), total));
  return allOf([constraint, call("table", sorted(terms), tuples)]);
}

/** The last variable follows from the others. */
function solutionsOf(weights: readonly number[], domains: readonly Domain[], total: number): number[][] {
  const last = weights.length - 1;
  let partial = [{ values: [] as number[], rest: total }];
  for (let i = 0; i < last; i++) {
    partial = partial.flatMap(({ values, rest }) =>
      [...valuesOf(domains[i])].map((value) => ({ values: [...values, value], rest: rest - weights[i] * value })),
    );
  }
  return partial
    .filter(({ rest }) => rest % weights[last] === 0 && includes(domains[last], rest / weights[last]))
    .map(({ values, rest }) => [...values, rest / weights[last]]);
}
