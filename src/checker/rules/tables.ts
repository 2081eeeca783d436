import type { ShortTupleList, TupleList } from "../../constraints/signatures.js";
import { type Domain, fromRanges, fromValues, rangesOf, sizeOf } from "../../core/domain.js";
import { type Domains, overlaps } from "../domains.js";
import type { Filter } from "./rule.js";

/** For each value in a column, the offsets of the different tuples that have it. */
type Column = Map<number, number[]>;

const columnsByList = new WeakMap<TupleList, Column[]>();

function columnsOf(list: TupleList): Column[] {
  const known = columnsByList.get(list);
  if (known) return known;
  const { arity, values } = list;
  const columns = Array.from({ length: arity }, (): Column => new Map());
  const compare = (a: number, b: number): number => {
    for (let i = 0; i < arity; i++) if (values[a + i] !== values[b + i]) return values[a + i] - values[b + i];
    return 0;
  };
  const offsets = Array.from({ length: list.count }, (_, tuple) => tuple * arity).sort(compare);
  for (const at of offsets.filter((offset, i) => i === 0 || compare(offset, offsets[i - 1]) !== 0))
    for (const [i, column] of columns.entries())
      if (!column.get(values[at + i])?.push(at)) column.set(values[at + i], [at]);
  columnsByList.set(list, columns);
  return columns;
}

function isLive(domains: Domains, variables: readonly number[], { values }: TupleList, at: number): boolean {
  for (let i = 0; i < variables.length; i++) if (!domains.has(variables[i], values[at + i])) return false;
  return true;
}

/** Each value needs a tuple that is still possible. */
export function allowed(variables: readonly number[], list: TupleList): Filter {
  const columns = columnsOf(list);
  const listed = columns.map((column) => fromValues(column.keys()));
  return (domains) => {
    if (list.count === 0) domains.fail();
    for (const [i, x] of variables.entries()) {
      domains.keep(x, listed[i]);
      if (domains.hasFailed) return;
      for (const value of domains.valuesOf(x)) {
        const tuples = columns[i].get(value) as number[];
        const found = tuples.findIndex((at) => isLive(domains, variables, list, at));
        if (found < 0) domains.remove(x, value);
        // It will probably do next time too.
        else if (found > 0) [tuples[0], tuples[found]] = [tuples[found], tuples[0]];
      }
    }
  };
}

/** A value goes if every way to complete it is a tuple. */
export function forbidden(variables: readonly number[], list: TupleList): Filter {
  const columns = columnsOf(list);
  return (domains) => {
    if (list.count > 0 && variables.length === 0) domains.fail();
    for (const [i, x] of variables.entries()) {
      // If this is rounded, it is far more than there are tuples.
      const ways = variables.reduce((count, y, j) => (i === j ? count : count * sizeOf(domains.sets[y])), 1);
      for (const [value, tuples] of ways <= list.count ? columns[i] : []) {
        if (tuples.length < ways || !domains.has(x, value)) continue;
        if (tuples.filter((at) => isLive(domains, variables, list, at)).length === ways) domains.remove(x, value);
      }
    }
  };
}

/** For each position that a short tuple names, the values that it allows there. */
export function setsOf(pairs: ShortTupleList[number]): Map<number, Domain> {
  const values = new Map<number, number[]>();
  for (const [position, value] of pairs) if (!values.get(position)?.push(value)) values.set(position, [value]);
  return new Map([...values].map(([position, alternatives]) => [position, fromValues(alternatives)]));
}

/** A position that every possible short tuple names keeps only their values. */
export function short(variables: readonly number[], list: ShortTupleList): Filter {
  const rows = list.map(setsOf).map((sets) => ({ sets, pairs: [...sets] }));
  return (domains) => {
    const live = rows.filter(({ pairs }) => pairs.every(([at, set]) => overlaps(domains.sets[variables[at]], set)));
    if (live.length === 0) return domains.fail();
    for (const [at] of live[0].pairs) {
      if (!live.every(({ sets }) => sets.has(at))) continue;
      domains.keep(variables[at], fromRanges(live.flatMap(({ sets }) => rangesOf(sets.get(at) as Domain))));
    }
  };
}
