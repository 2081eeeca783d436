import { counted, quoted } from "../core/printable.js";
import type { Term } from "../core/term.js";
import type { Nested } from "./model.js";
import { RecordError } from "./record-error.js";

/** The index `_`. */
const EVERY = -1;

const REFERENCE = /^\s*!?\s*(\w+)\s*(?:\[([\d\s,_-]*)\]\s*)?$/;

export interface ParsedReference {
  readonly negated: boolean;
  readonly name: string;
  readonly indices: readonly number[];
}

export function parseReference(reference: string): ParsedReference {
  const match = REFERENCE.exec(reference);
  const indices = match?.[2]?.split(",").map((index) => index.trim()) ?? [];
  if (!match || !indices.every((index) => /^(_|-?\d+)$/.test(index))) {
    throw new RecordError(`${quoted(reference)} is not a reference such as "x", "!b", "m[1,2]" or "m[_,2]"`);
  }
  if (indices.some((index) => Number(index) < 0)) {
    throw new RecordError(`${quoted(reference)} is out of range: indices start at 0`);
  }
  return {
    negated: reference.includes("!"),
    name: match[1],
    indices: indices.map((index) => (index === "_" ? EVERY : Number(index))),
  };
}

const COMMA = 44;
const CLOSING_BRACKET = 93;
const ZERO = 48;

/** The fast path for `m[1,2]`, given `m` and where the indices start. Gives nothing for any other form, or a fault. */
export function entryAt(matrix: Nested<Term> | undefined, reference: string, start: number): Term | undefined {
  let part = matrix;
  let index = -1;
  for (let at = start; at < reference.length && typeof part === "object"; at++) {
    const code = reference.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      index = 10 * Math.max(index, 0) + code - ZERO;
      continue;
    }
    if (index < 0) return undefined;
    part = part[index];
    index = -1;
    if (code === CLOSING_BRACKET) return at === reference.length - 1 && typeof part === "number" ? part : undefined;
    if (code !== COMMA) return undefined;
  }
  return undefined;
}

export function rankOf(value: Nested<unknown>): number {
  if (!Array.isArray(value)) return 0;
  // An empty row hides how deep its neighbours go.
  return 1 + rankOf(value.find((part) => !Array.isArray(part) || part.length > 0) ?? value[0]);
}

/** The part of a matrix that the indices pick: one level of nesting is left for each `_`. */
export function select(whole: Nested<Term>, { name, indices }: ParsedReference): Nested<Term> {
  const wrongRank = (): RecordError => {
    const rank = rankOf(whole);
    const needs = rank === 0 ? "is not a matrix" : `takes ${counted(rank, "index", "indices")}, not ${indices.length}`;
    return new RecordError(`${quoted(name)} ${needs}`);
  };
  const descend = (part: Nested<Term>, depth: number): Nested<Term> => {
    if ((typeof part === "number") !== (depth === indices.length)) throw wrongRank();
    if (typeof part === "number") return part;
    const index = indices[depth];
    if (index === EVERY) return part.map((inner) => descend(inner, depth + 1));
    if (index < part.length) return descend(part[index], depth + 1);
    const range = part.length === 0 ? "is empty" : `runs from 0 to ${part.length - 1}`;
    throw new RecordError(`index ${index} is out of range: dimension ${depth + 1} of ${quoted(name)} ${range}`);
  };
  return indices.length === 0 ? whole : descend(whole, 0);
}

/** The rows along the last index. A scalar is a row of its own. */
export function rowsOf<Leaf extends number>(value: Nested<Leaf>, rows: (readonly Leaf[])[] = []): (readonly Leaf[])[] {
  if (typeof value === "number") rows.push([value]);
  else if (typeof value[0] === "object") for (const part of value) rowsOf(part, rows);
  else rows.push(value as readonly Leaf[]);
  return rows;
}

/** Every entry, last index fastest. A vector is returned as it is. */
export function entriesOf<Leaf extends number>(value: Nested<Leaf>): readonly Leaf[] {
  const rows = rowsOf(value);
  if (rows.length === 1) return rows[0];
  const entries: Leaf[] = [];
  for (const row of rows) for (const entry of row) entries.push(entry);
  return entries;
}
