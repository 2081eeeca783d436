import type { ShortTupleList, TupleList } from "../constraints/signatures.js";
import { MAX_TUPLE_VALUES } from "../core/limits.js";
import { counted, quoted } from "../core/printable.js";
import { didYouMean } from "../core/suggest.js";
import { mapItems, RecordError, under, within } from "./record-error.js";
import type { ShortTuplesRecord, TuplesRecord } from "./records.js";
import { checkLimit, checkNewName, readInteger, readList } from "./values.js";

export function readTuples(value: unknown, declaredArity?: number): TupleList {
  const tuples = readList(value, "tuples or the name of a tuple list");
  const arity = declaredArity ?? (Array.isArray(tuples[0]) ? tuples[0].length : 0);
  checkLimit(tuples.length * Math.max(arity, 1), MAX_TUPLE_VALUES, "values in a tuple list");
  const values = new Int32Array(tuples.length * arity);
  tuples.forEach((item, row) => {
    let column: number | undefined;
    try {
      const tuple = readList(item, "a tuple");
      if (tuple.length !== arity)
        throw new RecordError(`this tuple has ${counted(tuple.length, "value")}, not ${arity}`);
      for (column = 0; column < arity; column++) values[row * arity + column] = readInteger(tuple[column]);
    } catch (error) {
      throw within(column === undefined ? error : within(error, column), row);
    }
  });
  return { arity, count: tuples.length, values };
}

function readPair(value: unknown): [number, number] {
  const pair = mapItems(readList(value, "a [position, value] pair"), readInteger);
  if (pair.length !== 2)
    throw new RecordError(`expected a [position, value] pair, found ${counted(pair.length, "number")}`);
  if (pair[0] < 0) throw new RecordError("positions start at 0", [0]);
  return pair as [number, number];
}

export const readShortTuples = (value: unknown): ShortTupleList =>
  mapItems(readList(value, "short tuples or the name of a short tuple list"), (tuple) =>
    mapItems(readList(tuple, "a short tuple"), readPair),
  );

/** The tuple lists and short tuple lists of a model so far. The two kinds are named apart. */
export class TupleLists {
  /** The name of each list that has one. */
  readonly names = new Map<TupleList | ShortTupleList, string>();
  private readonly full = new Map<string, TupleList>();
  private readonly short = new Map<string, ShortTupleList>();

  declare(record: TuplesRecord | ShortTuplesRecord): void {
    if (record.type === "tuples") this.name(this.full, record.name, () => readTuples(record.tuples, record.arity));
    else this.name(this.short, record.name, () => readShortTuples(record.tuples));
  }

  tuples(argument: unknown): TupleList {
    return typeof argument === "string" ? this.find(this.full, argument, "tuple list") : readTuples(argument);
  }

  shortTuples(argument: unknown): ShortTupleList {
    return typeof argument === "string"
      ? this.find(this.short, argument, "short tuple list")
      : readShortTuples(argument);
  }

  private name<List extends TupleList | ShortTupleList>(
    lists: Map<string, List>,
    name: string,
    read: () => List,
  ): void {
    checkNewName(name, lists);
    const list = under("tuples", read);
    lists.set(name, list);
    this.names.set(list, name);
  }

  private find<List>(lists: ReadonlyMap<string, List>, name: string, kind: string): List {
    const list = lists.get(name);
    if (list !== undefined) return list;
    if (this.full.has(name) || this.short.has(name)) {
      throw new RecordError(
        `expected a ${kind}, but ${quoted(name)} is a ${this.full.has(name) ? "full" : "short"} tuple list`,
      );
    }
    throw new RecordError(`unknown ${kind} ${quoted(name)}${didYouMean(name, lists.keys())}`);
  }
}
