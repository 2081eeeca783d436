import type { TupleList } from "../../../constraints/signatures.js";
import { fromRanges, highest, lowest, rangesOf, sizeOf } from "../../../core/domain.js";
import type { Term } from "../../../core/term.js";
import { wordsFor } from "../../../engine/bits.js";
import type { Variable } from "../../../engine/cells.js";
import { type Condition, not } from "../../../engine/literal.js";
import { CompactTable, Supports } from "../../../propagators/tables/compact-table.js";
import { type Column, MaskTable, type SetTable } from "../../../propagators/tables/mask-table.js";
import { RowTable } from "../../../propagators/tables/row-table.js";
import { setsByPosition } from "../../negate.js";
import { and, is, member, negation, or, type ShortTuples, type Tuples } from "../../relation.js";
import { addGuarded, type Context } from "../context.js";
import { segmentsOf, standInsFor, startsAround } from "../membership/stand-ins.js";
import { postPairs } from "./pairs.js";
import { fromForbidden, fromShortTuples, fromTuples, mergedAlong, setsIn } from "./set-tables.js";

/** Up to this many rows, going over them beats keeping bit sets of them. */
const FEW_ROWS = 12;
/** The most words that the supports of one table may take: 256 MB. */
const MAX_SUPPORT_WORDS = 2 ** 26;
/** The complement of a table grows with the square of its arity. Past both of these, each forbidden tuple is a clause. */
const MAX_COMPLEMENTED_ARITY = 64;
const MAX_COMPLEMENT_ENTRIES = 2 ** 23;
/** Short tuples are padded to full rows, unless that would add more than this many entries, and so many for each pair. */
const MAX_PADDED_ENTRIES = 2 ** 24;
const MAX_PADDING_A_PAIR = 16;
/** A column takes a stand-in if its variable spans more than this, and more than so many values for each segment. */
const SHORT_SPAN = 256;
const MAX_VALUES_A_SEGMENT = 4;

export function postTuples(context: Context, { terms, list: given, allowed }: Tuples, guard: Condition): void {
  const { arity, count, values } = given;
  const isTooLong = arity > MAX_COMPLEMENTED_ARITY && count * arity ** 2 > MAX_COMPLEMENT_ENTRIES;
  if (count === 0 || arity === 0) {
    if ((count === 0) === allowed) context.engine.addClause([not(guard)]);
  } else if (!allowed && (count === 1 || isTooLong)) {
    const differs = (row: number) => or(terms.map((term, column) => negation(is(term, values[row * arity + column]))));
    context.post(and(Array.from({ length: count }, (_, row) => differs(row))), guard);
  } else {
    const list = firstOfItsKind(context, given);
    if (allowed && postPairs(context, terms, () => plainTable(context, list), guard)) return;
    const sizes = terms.map((term) => sizeOf(context.aliases.domainOf(term)));
    const largest = sizes.reduce((best, size, column) => (size > sizes[best] ? column : best), 0);
    const fewRows = context.shortcuts.mergedRows ? FEW_ROWS : 0;
    const table = context.shared(`t ${context.idOf(list)} ${allowed && largest}`, () =>
      allowed ? (mergedAlong(list, largest, fewRows) ?? plainTable(context, list)) : fromForbidden(list),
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
    context.aliases.work += values.length;
    const hash = values.reduce((mixed, value) => (Math.imul(mixed, 1000003) + value) | 0, 0);
    const first = context.shared(`h ${arity} ${values.length} ${hash}`, () => list);
    return first === list || first.values.every((value, i) => value === values[i]) ? first : list;
  });
}

export function postShortTuples(context: Context, { terms, list }: ShortTuples, guard: Condition): void {
  const entries = list.length * terms.length;
  const isTooSparse =
    entries > MAX_PADDED_ENTRIES && entries > MAX_PADDING_A_PAIR * list.reduce((pairs, it) => pairs + it.length, 0);
  if (list.length === 0) context.engine.addClause([not(guard)]);
  // A certificate could not speak of a condition for each row.
  else if (isTooSparse && !context.engine.journal.isOn) {
    const rows = setsByPosition(list).map((row) => and([...row].map(([at, set]) => member(terms[at], set))));
    context.post(or(rows), guard);
  } else if (terms.length > 0) {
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
  if (postPairs(context, terms, () => given, guard)) return;
  const cuts = terms.map((term, column) => cutsFor(context, given, column, term));
  const vars = space.variablesOf(terms.map((term, i) => (cuts[i] ? standInsFor(context, cuts[i])(term) : term)));
  const table = cuts.some(Boolean)
    ? context.shared(`r ${context.idOf(given)} ${cuts.map(Boolean)}`, () => renumbered(given, cuts))
    : given;
  const columns = vars.map((x) => columnOf(context, x));
  const key = `${context.idOf(table)} ${columns.map(({ base, words }) => `${base}+${words}`)}`;
  const masks = context.shared(`m ${key}`, () => new MaskTable(table, columns));
  const valueCount = vars.reduce((total, x) => total + store.size(x), 0);
  const isShort = masks.rowCount <= FEW_ROWS && context.shortcuts.rowTable;
  if (masks.rowCount === 0) engine.addClause([not(guard)]);
  else if (isShort || valueCount * wordsFor(masks.rowCount) > MAX_SUPPORT_WORDS) {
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

/** If a term is better replaced by a stand-in, the starts of the segments that its column tells apart. */
function cutsFor(context: Context, table: SetTable, column: number, term: Term): number[] | undefined {
  const domain = context.aliases.domains[context.aliases.view(term).root];
  const span = highest(domain) - lowest(domain) + 1;
  const keepsHoles = context.space.keepsHoles(term);
  if (keepsHoles && span <= SHORT_SPAN) return undefined;
  const starts = context.shared(`cuts ${context.idOf(table)} ${column}`, () =>
    startsAround(setsIn(table, column).map((set) => table.sets[set])),
  );
  return keepsHoles && span <= MAX_VALUES_A_SEGMENT * starts.length ? undefined : starts;
}

/** The table with the numbers of segments in place of values, in the columns that have cuts. */
function renumbered(table: SetTable, cuts: readonly (number[] | undefined)[]): SetTable {
  const sets = table.sets.slice();
  const replacements = cuts.map(
    (starts, column) =>
      starts && new Map(setsIn(table, column).map((set) => [set, sets.push(segmentsOf(sets[set], starts)) - 1])),
  );
  const entries = table.entries.map((set, at) => replacements[at % table.arity]?.get(set) ?? set);
  return { ...table, entries, sets };
}
