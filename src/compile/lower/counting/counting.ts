import { type Domain, fromRanges, highest, lowest, rangesOf, sizeOf, valuesOf } from "../../../core/domain.js";
import type { Term } from "../../../core/term.js";
import { NONE } from "../../../engine/cells.js";
import { type Condition, not, TRUE } from "../../../engine/literal.js";
import { AllDifferent } from "../../../propagators/counting/all-different.js";
import { Cardinality } from "../../../propagators/counting/cardinality.js";
import { DistinctBounds } from "../../../propagators/counting/distinct-bounds.js";
import { EnoughValues, type Group } from "../../../propagators/counting/enough-values.js";
import { FewValues } from "../../../propagators/counting/few-values.js";
import { ManyValues } from "../../../propagators/counting/many-values.js";
import { Matching } from "../../../propagators/counting/matching.js";
import { OnProbation } from "../../../propagators/counting/on-probation.js";
import { SmallMatching } from "../../../propagators/counting/small-matching.js";
import { segmentAt } from "../../../propagators/membership/segments.js";
import { countsOf, equalPairs, isWorthCounting, linesOf, MAX_PAIRED } from "../../negate.js";
import {
  and,
  type Distinct,
  type DistinctValues,
  is,
  negation,
  type Occurrences,
  or,
  type Permutation,
} from "../../relation.js";
import { addGuarded, type Context } from "../context.js";
import { standInsFor, startsAround } from "../membership/stand-ins.js";
import { Separations } from "./separations.js";

const MAX_ADDED_BOOLEANS = 2000;
/** A matching or a flow has a node for each value that it spans. Up to this many may be of no use to it. */
const MAX_IDLE_VALUES = 96;
/**
 * A matching reads its values a word at a time, so it takes stand-ins only if they are sparser than one in this many.
 */
const MAX_MATCHED_SPACING = 8;
/** A plain alldiff of large variables tries a matching too, if its values lie this close together. */
const MAX_PROBATION_SPAN = 512;
/** A permutation of up to this many values gets a clause for each. */
const MAX_PERMUTED = 64;

function unionOf({ aliases }: Context, terms: readonly Term[]): Domain {
  return fromRanges([...new Set(terms.map((term) => aliases.domainOf(term)))].flatMap(rangesOf));
}

const spanOf = (domain: Domain): number => highest(domain) - lowest(domain) + 1;

/** The terms must keep their holes. */
function matchingOf(context: Context, terms: readonly Term[]): Matching {
  const union = unionOf(context, terms);
  const span = spanOf(union);
  if (span > MAX_IDLE_VALUES + MAX_MATCHED_SPACING * sizeOf(union)) {
    return matchingOf(context, terms.map(standInsFor(context, [...valuesOf(union)])));
  }
  const operands = terms.map((term) => context.space.shifted(term));
  const vars = operands.map(({ x }) => x);
  const offsets = operands.map(({ offset }) => offset - lowest(union));
  const Kind = span <= 32 && context.shortcuts.smallMatching ? SmallMatching : Matching;
  return new Kind(context.engine, vars, offsets, span);
}

/** Has the root check that the values go round. All groups share one propagator. */
export function countAtRoot(context: Context, group: Group): void {
  if (!context.shortcuts.countAtRoot) return;
  const check = context.shared("enough values", () => new EnoughValues(context.engine));
  if (check.groups.push(group) === 1) context.engine.add(check);
}

export function postDistinct(context: Context, relation: Distinct, guard: Condition): void {
  const { engine, aliases, space, shortcuts } = context;
  const { terms } = relation;
  const operands = terms.map((term) => space.shifted(term));
  if (new Set(operands.map(({ x, offset }) => `${x} ${offset}`)).size < terms.length) {
    engine.addClause([not(guard)]);
    return;
  }
  if (terms.length <= 2) {
    context.post(and(equalPairs(relation).map(negation)), guard);
    return;
  }
  Separations.of(context).noteDistinct(terms, guard);
  const vars = operands.map(({ x }) => x);
  const offsets = operands.map(({ offset }) => offset);
  const narrow = terms.filter((term) => space.keepsHoles(term));
  const wide = terms.filter((term) => !space.keepsHoles(term));
  const matches = guard === TRUE ? relation.byMatching && narrow.length > 1 : wide.length === 0;
  const matching = matches ? matchingOf(context, narrow) : undefined;
  if (matching) addGuarded(engine, matching, guard);
  // Where values are scarce, every run would sweep in full, which a plain alldiff does not ask for.
  const isRoomy = (term: Term): boolean => shortcuts.hallIntervals && spanOf(aliases.domainOf(term)) > 2 * terms.length;
  const worksAlone = guard !== TRUE && wide.length > 0 && terms.length > MAX_PAIRED;
  if (worksAlone || wide.some((term) => relation.byMatching || isRoomy(term))) {
    addGuarded(engine, new DistinctBounds(engine, vars, offsets, worksAlone), guard);
  }
  if (guard === TRUE) {
    // Over several words, a matching removes the taken values faster by itself, unless it has to run again for repeats.
    const suffices = wide.length === 0 && matching?.idempotent && !(matching instanceof SmallMatching);
    if (!suffices) engine.add(new AllDifferent(engine, vars, offsets));
    const mayCrowd = !matching && wide.length === 0 && spanOf(unionOf(context, terms)) <= MAX_PROBATION_SPAN;
    if (mayCrowd && vars.some((x) => !engine.store.isSmall(x)) && shortcuts.trialMatching)
      engine.add(new OnProbation(engine, matchingOf(context, terms)));
    if (!matching && shortcuts.valueClauses) postValueClauses(context, terms);
    if (!matching || wide.length > 0)
      countAtRoot(context, { vars, offsets, spare: 0, losesTakenValues: wide.length === 0 });
  } else if (!matching && !worksAlone) context.post(and(equalPairs(relation).map(negation)), guard);
}

/** With no value to spare, each one is taken. Clauses that say so are cheaper than a matching, and good to learn from. */
function postValueClauses(context: Context, terms: readonly Term[]): void {
  const values = terms.length <= MAX_PERMUTED ? unionOf(context, terms) : [];
  if (sizeOf(values) !== terms.length) return;
  for (const value of valuesOf(values)) context.post(or(terms.map((term) => is(term, value))), TRUE);
}

export function postOccurrences(context: Context, relation: Occurrences, guard: Condition): void {
  const { terms, values } = relation;
  if (values.length < 2 || terms.length === 0) {
    context.post(and(countsOf(relation)), guard);
    return;
  }
  const isCompact = spanOf(unionOf(context, terms)) <= MAX_IDLE_VALUES + 2 * values.length;
  if (isCompact && terms.every((term) => context.space.keepsHoles(term))) postFlow(context, relation, guard);
  else {
    const starts = startsAround(values.map((value) => [value, value]));
    const numbers = values.map((value) => segmentAt(starts, value));
    postFlow(context, { ...relation, terms: terms.map(standInsFor(context, starts)), values: numbers }, guard);
  }
}

/**
 * A sum for each value does the everyday pruning, with cheap reasons, and the flow finds what only all of them together
 * show. On variables that are not small each term of those sums needs a Boolean, so past a size the flow works alone.
 */
function postFlow(context: Context, relation: Occurrences, guard: Condition): void {
  const { engine, space } = context;
  const vars = space.variablesOf(relation.terms);
  const booleans = vars.filter((x) => !engine.store.isSmall(x)).length * relation.values.length;
  const hasSums = booleans <= MAX_ADDED_BOOLEANS && isWorthCounting(relation) && context.shortcuts.flowSums;
  if (hasSums) context.post(and(countsOf(relation)), guard);
  const union = unionOf(context, relation.terms);
  const base = lowest(union);
  const counters = new Array<number>(spanOf(union)).fill(NONE);
  relation.values.forEach((value, i) => {
    if (value >= base && value <= highest(union)) counters[value - base] = space.variable(relation.counts[i]);
    else context.post(is(relation.counts[i], 0), guard);
  });
  const counterBounds = relation.boundsCounts ? "flow" : hasSums ? "none" : "counting";
  addGuarded(engine, new Cardinality(engine, { vars, base, counters, counterBounds }), guard);
}

export function postDistinctValues(context: Context, relation: DistinctValues, guard: Condition): void {
  const { engine, space } = context;
  Separations.of(context).noteCount(relation, guard);
  const { terms, atMost, count, offset } = relation;
  const vars = [...new Set(space.variablesOf(terms))];
  addGuarded(engine, new (atMost ? FewValues : ManyValues)(engine, vars, space.variable(count), offset), guard);
  const fewest = lowest(context.aliases.domainOf(count)) + offset;
  if (guard === TRUE && !atMost && fewest > 2)
    countAtRoot(context, { vars, offsets: vars.map(() => 0), spare: vars.length - fewest, losesTakenValues: false });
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
