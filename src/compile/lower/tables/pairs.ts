// Tables on two variables.
import { type Domain, highest, lowest, sizeOf } from "../../../core/domain.js";
import type { Term } from "../../../core/term.js";
import { lowestBit, shiftBits, withoutLowest, wordsFor } from "../../../engine/bits.js";
import { type Condition, TRUE } from "../../../engine/literal.js";
import type { Store } from "../../../engine/store.js";
import { BinaryTable, PairColumn, Partners } from "../../../propagators/tables/binary-table.js";
import { MaskTable, type SetTable } from "../../../propagators/tables/mask-table.js";
import { addGuarded, type Context } from "../context.js";
import { setsIn } from "./set-tables.js";

/** A table on two variables that span less than this keeps a row of bits for each value. */
const MAX_SPAN = 1024;
/** Up to this many binary clauses are cheaper than a propagator. */
const MAX_CLAUSES = 8;

/** Posts a table if it is on two variables of moderate span, and tells whether it is. */
export function postPairs(
  context: Context,
  terms: readonly Term[],
  tableOf: () => SetTable,
  guard: Condition,
): boolean {
  const { engine, aliases, space, shortcuts } = context;
  const domains = terms.length === 2 && shortcuts.binaryTable ? terms.map((term) => aliases.domainOf(term)) : [];
  const isFit = (domain: Domain, i: number): boolean =>
    highest(domain) - lowest(domain) < MAX_SPAN && sizeOf(domain) > 1 && space.keepsHoles(terms[i]);
  if (domains.filter(isFit).length < 2 || aliases.view(terms[0]).root === aliases.view(terms[1]).root) return false;
  const partners = partnersOf(context, tableOf(), domains);
  const [first, second] = terms.map((term, i) => {
    const { x, offset } = space.shifted(term);
    return new PairColumn(engine, x, offset, partners[i]);
  });
  const areSmall = [first, second].every(({ x, domain }) => engine.store.isSmall(x) && domain.length === 1);
  const clauses =
    areSmall && guard === TRUE && shortcuts.supportClauses ? supportClauses(engine.store, first, second) : undefined;
  if (clauses && clauses.length <= MAX_CLAUSES) for (const clause of clauses) engine.addClause(clause);
  else addGuarded(engine, new BinaryTable(engine, first, second), guard);
  return true;
}

function partnersOf(context: Context, table: SetTable, domains: readonly Domain[]): Partners[] {
  const columns = domains.map((domain, column) => {
    // Where the table's own values will do, all that have this table can share its bits.
    const [low, high] = context.shared(`hull ${context.idOf(table)} ${column}`, () => hullOf(table, column));
    const isShared = low <= lowest(domain) && high >= highest(domain) && high - low < MAX_SPAN;
    const [first, last] = isShared ? [low, high] : [lowest(domain), highest(domain)];
    return { base: first, words: wordsFor(last - first + 1) };
  });
  return context.shared(`p ${context.idOf(table)} ${columns.map(({ base, words }) => `${base}+${words}`)}`, () => {
    const masks = new MaskTable(table, columns);
    return [0, 1].map((column) => new Partners(masks, column));
  });
}

function hullOf(table: SetTable, column: number): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const set of setsIn(table, column))
    [low, high] = [Math.min(low, lowest(table.sets[set])), Math.max(high, highest(table.sets[set]))];
  return [low, high];
}

/** For each set of partners, "either none of the values that have it, or one of them". Together they are domain consistent. */
function supportClauses(store: Store, first: PairColumn, second: PairColumn): Condition[][] {
  const literal = ({ x, base }: PairColumn, bits: number): Condition => ({
    cell: x,
    operand: shiftBits(bits, base - store.base(x)),
  });
  const clauses = new Map<string, Condition[]>();
  for (const [side, other] of [
    [first, second],
    [second, first],
  ]) {
    const [values, others] = [store.window(side.x, side.base), store.window(other.x, other.base)];
    const holders = new Map<number, number>();
    for (let rest = values; rest !== 0; rest = withoutLowest(rest)) {
      const partners = side.partners.rows[lowestBit(rest)] & others;
      if (partners !== others) holders.set(partners, (holders.get(partners) ?? 0) | (1 << lowestBit(rest)));
    }
    for (const [partners, bits] of holders) {
      const clause = [literal(side, values & ~bits), literal(other, partners)].sort((a, b) => a.cell - b.cell);
      clauses.set(clause.map(({ operand }) => operand).join(), clause);
    }
  }
  return [...clauses.values()];
}
