import { UsageError } from "../core/errors.js";
import { didYouMean } from "../core/suggest.js";
import type { Nested } from "../ir/model.js";
import type { SolutionRecord } from "../ir/solutions.js";

export type Row = readonly number[];

/** A name, or a slice such as `m[1,_,_]`. */
export interface Selection {
  readonly name: string;
  readonly indices?: readonly (number | "_")[];
}

/** A scalar, a matrix, or a slice of one. */
export interface Matrix extends Selection {
  readonly value: Nested<number>;
}

/** What is to be shown of one solution. */
export interface View {
  readonly index: number;
  readonly objective?: number | readonly number[];
  /** The model's print rows, unless a matrix was asked for. */
  readonly print?: readonly Row[];
  readonly matrices: readonly Matrix[];
}

export interface Panel {
  readonly title?: string;
  readonly rows: readonly Row[];
}

export function parseSelection(text: string): Selection {
  const [, name, indices] = /^([^[\]]+?)\s*(?:\[(\s*(?:\d+|_)\s*(?:,\s*(?:\d+|_)\s*)*)\])?$/.exec(text) ?? [];
  if (name === undefined) throw new UsageError(`--matrix takes a name or a slice such as "m[0,_,_]", not "${text}"`);
  return { name, indices: indices?.split(",").map((index) => (index.includes("_") ? "_" : Number(index))) };
}

/** `position` is the solution's place in the stream, which stands in for an index that a filter has dropped. */
export function viewOf(solution: SolutionRecord, position: number, selection?: Selection): View {
  const { index = position, objective, print = [], values = {} } = solution;
  if (!selection) {
    return { index, objective, print, matrices: Object.entries(values).map(([name, value]) => ({ name, value })) };
  }
  const { name } = selection;
  if (!Object.hasOwn(values, name)) {
    const hint = didYouMean(name, Object.keys(values)) || `: ask for it with minion-solve --show ${name}`;
    throw new UsageError(`solution ${index} has no values for "${name}"${hint}`);
  }
  return { index, objective, matrices: [{ ...selection, value: slice(values[name], selection, 0) }] };
}

function slice(value: Nested<number>, selection: Selection, axis: number): Nested<number> {
  const { name, indices } = selection;
  if (!indices) return value;
  if ((typeof value === "number") !== (axis === indices.length)) {
    throw new UsageError(`"${name}" takes ${axis === indices.length ? "more" : "fewer"} indices than --matrix gives`);
  }
  if (typeof value === "number") return value;
  const index = indices[axis];
  if (index === "_") return value.map((entry) => slice(entry, selection, axis + 1));
  if (index >= value.length)
    throw new UsageError(`index ${index} is out of range: "${name}" has ${value.length} entries there`);
  return slice(value[index], selection, axis + 1);
}

/** The name of a part of a matrix, given the indices along its free axes. */
export function referenceTo({ name, indices }: Matrix, free: readonly (number | "_")[]): string {
  let next = 0;
  const all = indices?.map((index) => (index === "_" ? free[next++] : index)) ?? free;
  return all.length === 0 ? name : `${name}[${all.join(",")}]`;
}

/** The print rows if there are any, or else the matrices. Those of three or more dimensions come plane by plane. */
export function panelsOf({ print, matrices }: View): Panel[] {
  if (print && print.length > 0) return [{ rows: print }];
  return matrices.flatMap((matrix) => {
    const planes = (value: Nested<number>, outer: readonly number[]): Panel[] => {
      const rank = rankOf(value);
      if (rank > 2) return (value as Nested<number>[]).flatMap((entry, i) => planes(entry, [...outer, i]));
      // A lone matrix that was asked for by name needs no title.
      const title = outer.length > 0 ? referenceTo(matrix, [...outer, "_", "_"]) : print && matrix.name;
      const rows = rank === 2 ? (value as Nested<number>[]) : [value];
      return [{ title, rows: rows.map((row) => (typeof row === "number" ? [row] : (row as Row))) }];
    };
    return planes(matrix.value, []);
  });
}

function rankOf(value: Nested<number>): number {
  return typeof value === "number" ? 0 : 1 + value.reduce<number>((rank, entry) => Math.max(rank, rankOf(entry)), 0);
}
