import type { TupleList } from "../../constraints/signatures.js";
import { type Domain, fromRanges, rangeReaching, rangesOf, sizeOf } from "../../core/domain.js";
import type { Term } from "../../core/term.js";
import { wordsFor } from "../../engine/bits.js";
import type { Variable } from "../../engine/cells.js";
import { type Condition, not } from "../../engine/literal.js";
import { CompactTable, Supports } from "../../propagators/compact-table.js";
import { type Column, MaskTable, type SetTable } from "../../propagators/mask-table.js";
import { RowTable } from "../../propagators/row-table.js";
import { Segments } from "../../propagators/segments.js";
import { and, is, member, negation, or, type ShortTuples, type Tuples } from "../relation.js";
import { addGuarded, type Context } from "./context.js";
import { fromForbidden, fromShortTuples, fromTuples, mergedAlong } from "./set-tables.js";

/** Up to this many rows, going over them beats keeping bit sets of them. */
const FEW_ROWS = 12;
/** The most words that the supports of one table may take: 256 MB. */
const MAX_SUPPORT_WORDS = 2 ** 26;
/** The complement of a table grows with the square of its arity. Past this, each forbidden tuple is a clause. */
const MAX_COMPLEMENTED_ARITY = 64;

export function postTuples(context: Context, { terms, list: given, allowed }: Tuples, guard: Condition): void {
  const { arity, count, values } = given;
  if (count === 0 || arity === 0) {
    if ((count === 0) === allowed) context.engine.addClause([not(guard)]);
  } else if (!allowed && (count === 1 || arity > MAX_COMPLEMENTED_ARITY)) {
    const differs = (row: number) => or(terms.map((term, column) => negation(is(term, values[row * arity + column]))));
    context.post(and(Array.from({ length: count }, (_, row) => differs(row))), guard);
  } else {
    const list = firstOfItsKind(context, given);
    const sizes = terms.map((term) => sizeOf(context.aliases.domainOf(term)));
    const largest = sizes.reduce((best, size, column) => (size > sizes[best] ? column : best), 0);
    const table = context.shared(`t ${context.idOf(list)} ${allowed && largest}`, () =>
      allowed ? (mergedAlong(list, largest, FEW_ROWS) ?? plainTable(context, list)) : fromForbidden(list),
    );
    postTable(context, terms, table, guard);
  }
}

function plainTable(context: Context, list: TupleList): SetTable {
  return context.shared(`t ${context.idOf(list)}`, () => fromTuples(list));
}

/** The first list seen with the same contents, so that tables written out again share their supports. */
function firstOfItsKind(context: Context, list: TupleList): TupleList {
  return context.shared(`l ${context.idOf(list)}`, () => {
    const { arity, values } = list;
    const hash = values.reduce((mixed, value) => (Math.imul(mixed, 1000003) + value) | 0, 0);
    const first = context.shared(`h ${arity} ${values.length} ${hash}`, () => list);
    return first === list || first.values.every((value, i) => value === values[i]) ? first : list;
  });
}

export function postShortTuples(context: Context, { terms, list }: ShortTuples, guard: Condition): void {
  if (list.length === 0) context.engine.addClause([not(guard)]);
  else if (terms.length > 0) {
    const table = context.shared(`s ${context.idOf(list)} ${terms.length}`, () => fromShortTuples(list, terms.length));
    postTable(context, terms, table, guard);
  }
}

function postTable(context: Context, terms: readonly Term[], given: SetTable, guard: Condition): void {
  const { engine, space } = context;
  const { store } = engine;
  if (terms.length === 1) {
    const sets = [...new Set(given.entries)].map((set) => given.sets[set]);
    context.post(member(terms[0], fromRanges(sets.flatMap(rangesOf))), guard);
    return;
  }
  const vars = space.variablesOf(terms);
  const table = vars.reduce(
    (narrowed, x, column) => (store.isWide(x) ? standIn(context, narrowed, vars, column) : narrowed),
    given,
  );
  const columns = vars.map((x) => columnOf(context, x));
  const key = `${context.idOf(table)} ${columns.map(({ base, words }) => `${base}+${words}`)}`;
  const masks = context.shared(`m ${key}`, () => new MaskTable(table, columns));
  const valueCount = vars.reduce((total, x) => total + store.size(x), 0);
  if (masks.rowCount === 0) engine.addClause([not(guard)]);
  else if (masks.rowCount <= FEW_ROWS || valueCount * wordsFor(masks.rowCount) > MAX_SUPPORT_WORDS) {
    addGuarded(engine, new RowTable(engine, vars, masks), guard);
  } else {
    const supports = context.shared(`c ${key}`, () => new Supports(masks));
    addGuarded(engine, new CompactTable(engine, vars, masks, supports), guard);
  }
}

function columnOf({ engine: { store } }: Context, x: Variable): Column {
  const base = store.base(x);
  return { base, words: wordsFor(store.max(x) - base + 1) };
}

/**
 * Replaces a wide variable in `vars` by one that numbers the stretches between the values that its column mentions,
 * and returns the table in those numbers.
 */
function standIn({ engine }: Context, table: SetTable, vars: Variable[], column: number): SetTable {
  const x = vars[column];
  const min = engine.store.min(x);
  const max = engine.store.max(x);
  const used = new Set<number>();
  for (let at = column; at < table.entries.length; at += table.arity) used.add(table.entries[at]);
  const cuts = new Set([min]);
  for (const set of used) {
    for (const cut of table.sets[set].map((end, i) => end + (i & 1))) if (cut > min && cut <= max) cuts.add(cut);
  }
  const starts = Int32Array.from(cuts).sort();
  const ranges = [...starts].flatMap((start, i) => [start, i + 1 < starts.length ? starts[i + 1] - 1 : max]);
  vars[column] = engine.store.addVariable([0, starts.length - 1], true);
  engine.add(new Segments(engine, x, ranges, vars[column]));
  const segmentOf = (value: number): number => rangeReaching(ranges, value) >> 1;
  const inSegments = (set: Domain): Domain =>
    fromRanges(
      rangesOf(set).flatMap(([low, high]) =>
        high < min || low > max ? [] : [[segmentOf(low), segmentOf(Math.min(high, max))] as const],
      ),
    );
  const sets = table.sets.slice();
  const renumbered = new Map([...used].map((set) => [set, sets.push(inSegments(table.sets[set])) - 1]));
  const entries = table.entries.map((set, at) => (at % table.arity === column ? (renumbered.get(set) as number) : set));
  return { ...table, entries, sets };
}
