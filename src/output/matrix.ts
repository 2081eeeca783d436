import { UsageError } from "../core/errors.js";
import type { Nested } from "../ir/model.js";

/** Stands for a cell that the solution does not have. */
export const ABSENT = Number.NaN;

export const isAbsent = (value: number): boolean => Number.isNaN(value);
export const cellText = (value: number): string => (isAbsent(value) ? "." : String(value));

/** A name, or a slice such as `m[1,_,_]`. */
export interface Selection {
  readonly name: string;
  readonly indices?: readonly (number | "_")[];
}

/** A scalar, a matrix, or a slice of one. */
export interface Matrix extends Selection {
  readonly value: Nested<number>;
  /** The indices along each axis of the whole matrix, if they do not just count from 0. */
  readonly labels?: readonly (readonly number[])[];
}

export function parseSelection(text: string): Selection {
  const [, name, indices] = /^([^[\]]+?)\s*(?:\[(\s*(?:-?\d+|_)\s*(?:,\s*(?:-?\d+|_)\s*)*)\])?$/.exec(text) ?? [];
  if (name === undefined) throw new UsageError(`--matrix takes a name or a slice such as "m[0,_,_]", not "${text}"`);
  return { name, indices: indices?.split(",").map((index) => (index.includes("_") ? "_" : Number(index))) };
}

export function slice(whole: Matrix, indices: Selection["indices"]): Matrix {
  if (!indices) return whole;
  const { name, labels } = whole;
  const descend = (value: Nested<number>, axis: number): Nested<number> => {
    if ((typeof value === "number") !== (axis === indices.length)) {
      throw new UsageError(`"${name}" takes ${axis === indices.length ? "more" : "fewer"} indices than --matrix gives`);
    }
    if (typeof value === "number") return value;
    const index = indices[axis];
    if (index === "_") return value.map((entry) => descend(entry, axis + 1));
    const entry = value[labels ? labels[axis].indexOf(index) : index];
    if (entry !== undefined) return descend(entry, axis + 1);
    const extent = labels ? `indices from ${labels[axis][0]} to ${labels[axis].at(-1)}` : `${value.length} entries`;
    throw new UsageError(`index ${index} is out of range: "${name}" has ${extent} there`);
  };
  return { ...whole, indices, value: descend(whole.value, 0) };
}

/** The name of a part of a matrix, given the positions along its free axes. */
export function referenceTo({ name, indices, labels }: Matrix, free: readonly (number | "_")[]): string {
  let next = 0;
  const all = (indices ?? free.map(() => "_")).map((index, axis) => {
    if (index !== "_") return index;
    const position = free[next++];
    return labels && position !== "_" ? labels[axis][position] : position;
  });
  return all.length === 0 ? name : `${name}[${all.join(",")}]`;
}
