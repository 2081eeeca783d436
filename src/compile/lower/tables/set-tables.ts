import type { ShortTupleList, TupleList } from "../../../constraints/signatures.js";
import { complement, type Domain, fromValues } from "../../../core/domain.js";
import type { SetTable } from "../../../propagators/tables/mask-table.js";
import { setsByPosition } from "../../negate.js";

const ANYTHING = complement([]);

/** Collects rows, storing each distinct set once. */
class SetTableBuilder {
  private readonly entries: number[] = [];
  private readonly sets: Domain[] = [];
  private readonly known = new Map<number | string, number>();
  private count = 0;

  constructor(private readonly arity: number) {}

  value(value: number): number {
    return this.known.get(value) ?? this.remember(value, [value, value]);
  }

  set(set: Domain): number {
    const key = set.join();
    return this.known.get(key) ?? this.remember(key, set);
  }

  add(entryAt: (column: number) => number): void {
    for (let column = 0; column < this.arity; column++) this.entries.push(entryAt(column));
    this.count++;
  }

  finish(): SetTable {
    return { arity: this.arity, rowCount: this.count, entries: Int32Array.from(this.entries), sets: this.sets };
  }

  private remember(key: number | string, set: Domain): number {
    this.known.set(key, this.sets.length);
    return this.sets.push(set) - 1;
  }
}

export function fromTuples({ arity, count, values }: TupleList): SetTable {
  const rows = new SetTableBuilder(arity);
  const entries = values.map((value) => rows.value(value));
  return { ...rows.finish(), rowCount: count, entries };
}

/**
 * Merges tuples that differ only in one column, which turns many a long table into a few rows.
 * Returns undefined as soon as there would be more than `maxRows`.
 */
export function mergedAlong(list: TupleList, merged: number, maxRows: number): SetTable | undefined {
  const { arity, count, values } = list;
  const groups: { start: number; values: number[] }[] = [];
  for (let start = 0; start < count * arity; start += arity) {
    const agrees = (other: { start: number }): boolean => {
      for (let column = 0; column < arity; column++) {
        if (column !== merged && values[start + column] !== values[other.start + column]) return false;
      }
      return true;
    };
    const group = groups.findLast(agrees);
    if (group) group.values.push(values[start + merged]);
    else if (groups.push({ start, values: [values[start + merged]] }) > maxRows) return undefined;
  }
  const rows = new SetTableBuilder(arity);
  for (const group of groups) {
    rows.add((column) =>
      column === merged ? rows.set(fromValues(group.values)) : rows.value(values[group.start + column]),
    );
  }
  return rows.finish();
}

export function fromShortTuples(list: ShortTupleList, arity: number): SetTable {
  const rows = new SetTableBuilder(arity);
  const anything = rows.set(ANYTHING);
  for (const sets of setsByPosition(list)) {
    rows.add((column) => (sets.has(column) ? rows.set(sets.get(column) as Domain) : anything));
  }
  return rows.finish();
}

/** Everything but the tuples: for each prefix of one, the tuples that follow it that far and then leave them all. */
export function fromForbidden({ arity, count, values }: TupleList): SetTable {
  const rows = new SetTableBuilder(arity);
  const anything = rows.set(ANYTHING);
  const branch = (starts: number[], depth: number): void => {
    if (depth === arity) return;
    const groups = new Map<number, number[]>();
    for (const start of starts) {
      if (!groups.get(values[start + depth])?.push(start)) groups.set(values[start + depth], [start]);
    }
    const leaving = rows.set(complement(fromValues(groups.keys())));
    rows.add((column) =>
      column < depth ? rows.value(values[starts[0] + column]) : column === depth ? leaving : anything,
    );
    for (const group of groups.values()) branch(group, depth + 1);
  };
  branch(
    Array.from({ length: count }, (_, row) => row * arity),
    0,
  );
  return rows.finish();
}

/** The indices of the sets that a column uses. */
export function setsIn({ entries, arity }: SetTable, column: number): number[] {
  const used = new Set<number>();
  for (let at = column; at < entries.length; at += arity) used.add(entries[at]);
  return [...used];
}
