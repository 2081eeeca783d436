import { NONE } from "../../engine/cells.js";
import { type Condition, not, TRUE } from "../../engine/literal.js";
import { AllDifferent } from "../../propagators/all-different.js";
import { Cardinality } from "../../propagators/cardinality.js";
import { DistinctCount } from "../../propagators/distinct-count.js";
import { Matching } from "../../propagators/matching.js";
import { SmallMatching } from "../../propagators/small-matching.js";
import { MAX_DENSE_SPAN } from "../holes.js";
import { countsOf, distinctTest, equalPairs, linesOf, MAX_PAIRED } from "../negate.js";
import {
  and,
  type Distinct,
  type DistinctValues,
  is,
  negation,
  type Occurrences,
  type Permutation,
} from "../relation.js";
import type { Operand } from "../space.js";
import { addGuarded, type Context } from "./context.js";

const MAX_ADDED_BOOLEANS = 2000;
/** A flow costs the square of the values that it spans, so it may span only so many that nobody counts. */
const MAX_FLOW_SPAN = 512;

/** The values that some operands can take between them, if a bit for each is affordable. */
function commonSpan(
  { engine: { store } }: Context,
  operands: readonly Operand[],
): { base: number; span: number } | undefined {
  let low = Infinity;
  let high = -Infinity;
  for (const { x, offset } of operands) {
    if (store.isWide(x)) return undefined;
    low = Math.min(low, store.min(x) + offset);
    high = Math.max(high, store.max(x) + offset);
  }
  return low <= high && high - low < 2 * MAX_DENSE_SPAN ? { base: low, span: high - low + 1 } : undefined;
}

function matchingOf(context: Context, operands: readonly Operand[]): Matching | undefined {
  const values = commonSpan(context, operands);
  if (!values) return undefined;
  const vars = operands.map(({ x }) => x);
  const offsets = operands.map(({ offset }) => offset - values.base);
  return new (values.span <= 32 ? SmallMatching : Matching)(context.engine, vars, offsets, values.span);
}

export function postDistinct(context: Context, relation: Distinct, guard: Condition): void {
  const { engine, space } = context;
  const operands = relation.terms.map((term) => space.shifted(term));
  if (new Set(operands.map(({ x, offset }) => `${x} ${offset}`)).size < operands.length) {
    engine.addClause([not(guard)]);
  } else if (operands.length <= 2) context.post(and(equalPairs(relation).map(negation)), guard);
  else if (guard !== TRUE) {
    const matching = matchingOf(context, operands);
    if (matching) addGuarded(engine, matching, guard);
    else if (operands.length > MAX_PAIRED) context.post(distinctTest(relation, true), guard);
    else context.post(and(equalPairs(relation).map(negation)), guard);
  } else {
    const narrow = operands.filter(({ x }) => !engine.store.isWide(x));
    const matching = relation.byMatching ? matchingOf(context, narrow) : undefined;
    if (matching) engine.add(matching);
    // Over several words, a matching removes the taken values faster by itself, unless it has to run again for repeats.
    if (matching?.idempotent && !(matching instanceof SmallMatching) && narrow.length === operands.length) return;
    const offsets = operands.map(({ offset }) => offset);
    engine.add(
      new AllDifferent(
        engine,
        operands.map(({ x }) => x),
        offsets,
      ),
    );
  }
}

/**
 * A sum for each value does the everyday pruning, with tight reasons, and the flow finds what only all of them together
 * show. On variables that are not small each term of those sums needs a Boolean, so past a size the flow works alone.
 */
export function postOccurrences(context: Context, relation: Occurrences, guard: Condition): void {
  const { engine, space } = context;
  const vars = space.variablesOf(relation.terms);
  const covered =
    relation.values.length < 2
      ? undefined
      : commonSpan(
          context,
          vars.map((x) => ({ x, sign: 1, offset: 0 })),
        );
  const values = covered && covered.span <= MAX_FLOW_SPAN + 4 * relation.values.length ? covered : undefined;
  const addedBooleans = vars.filter((x) => !engine.store.isSmall(x)).length * relation.values.length;
  const hasSums = !values || addedBooleans <= MAX_ADDED_BOOLEANS;
  if (hasSums) context.post(and(countsOf(relation)), guard);
  if (!values) return;
  const { base, span } = values;
  const counters = new Array<number>(span).fill(NONE);
  relation.values.forEach((value, i) => {
    if (value >= base && value < base + span) counters[value - base] = space.variable(relation.counts[i]);
    else context.post(is(relation.counts[i], 0), guard);
  });
  const counterBounds = relation.boundsCounts ? "flow" : hasSums ? "none" : "counting";
  addGuarded(engine, new Cardinality(engine, { vars, base, counters, counterBounds }), guard);
}

export function postDistinctValues({ engine, space }: Context, relation: DistinctValues, guard: Condition): void {
  const { terms, atMost, count, offset } = relation;
  addGuarded(engine, new DistinctCount(engine, space.variablesOf(terms), atMost, space.variable(count), offset), guard);
}

/** Each row gets a variable for the one column that holds its value, or `side` for none, and those are matched. */
export function postPermutation(context: Context, relation: Permutation, guard: Condition): void {
  const { engine, space } = context;
  context.post(and(linesOf(relation)), guard);
  const side = Math.round(Math.sqrt(relation.terms.length));
  if (side < 2) return;
  const columns = Array.from({ length: side }, () => space.newTerm([0, side]));
  relation.terms.forEach((term, i) => {
    const column = columns[Math.floor(i / side)];
    const isChosen = context.reify(is(column, i % side));
    const hasValue = context.reify(is(term, relation.value));
    engine.addClause([not(isChosen), hasValue]);
    engine.addClause([not(hasValue), isChosen, context.reify(is(column, side))]);
  });
  context.post({ kind: "distinct", terms: columns.concat(space.constantTerm(side)), byMatching: true }, guard);
}
