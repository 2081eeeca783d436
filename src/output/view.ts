import { UsageError } from "../core/errors.js";
import { didYouMean } from "../core/suggest.js";
import type { Nested } from "../ir/model.js";
import type { SolutionRecord } from "../ir/solutions.js";
import { gather } from "./gather.js";
import { type Matrix, referenceTo, type Selection, slice } from "./matrix.js";

export type Row = readonly number[];

/** What is to be shown of one solution. */
export interface View {
  readonly index: number;
  readonly objective?: number | readonly number[];
  /** The model's print rows, unless a matrix was asked for. */
  readonly print?: readonly Row[];
  /** The solution's values as it names them, or the matrix that was asked for. */
  readonly matrices: readonly Matrix[];
  /** The same with their cells gathered, where that shows more than the print rows do. */
  readonly gathered?: readonly Matrix[];
}

export interface Panel {
  readonly title?: string;
  readonly rows: readonly Row[];
}

/** `position` is the solution's place in the stream, which stands in for an index that a filter has dropped. */
export function viewOf(solution: SolutionRecord, position: number, selection?: Selection): View {
  const { index = position, objective, print = [], values = {} } = solution;
  if (!selection) {
    const matrices = Object.entries(values).map(([name, value]) => ({ name, value }));
    const gathered = print.every((row) => row.length === 1) ? gather(values) : [];
    return { index, objective, print, matrices, ...(gathered.some(({ labels }) => labels) && { gathered }) };
  }
  const { name, indices } = selection;
  const known = Object.hasOwn(values, name) ? [{ name, value: values[name] }] : gather(values);
  const whole = known.find((matrix) => matrix.name === name);
  if (!whole) {
    const names = known.map((matrix) => matrix.name);
    const hint = didYouMean(name, names) || `: ask for it with minion-solve --show ${name}`;
    throw new UsageError(`solution ${index} has no values for "${name}"${hint}`);
  }
  return { index, objective, matrices: [slice(whole, indices)] };
}

/** The print rows if they serve, or else the matrices. Those of three or more dimensions come plane by plane. */
export function panelsOf({ print, matrices, gathered }: View): Panel[] {
  if (print && print.length > 0 && !gathered) return [{ rows: print }];
  return (gathered ?? matrices).flatMap((matrix) => {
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
