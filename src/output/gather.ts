// Savile Row declares a matrix as one variable for each cell, `field_00001_00002`, and leaves out the cells that it has
// worked out or unified. This puts such matrices together again.
import { MAX_RANK } from "../core/limits.js";
import type { Nested } from "../ir/model.js";
import { ABSENT, type Matrix } from "./matrix.js";

/** Five digits or more for each index, and `n` for a minus sign. */
const INDEX = /^(?:n(?!00000))?(?:\d{5}|[1-9]\d{5,14})$/;
/** Beyond a small size, a matrix may have this many places for each cell that is there. */
const MAX_SPREAD = 64;
const SMALL = 10_000;

interface Cell {
  readonly name: string;
  readonly indices: readonly number[];
}

/** Where the cells of a matrix are: the name at each place, last index fastest. */
interface Layout {
  readonly name: string;
  readonly labels?: readonly (readonly number[])[];
  readonly places: readonly (string | undefined)[];
}

function split(name: string): [stem: string, indices: number[]] {
  const words = name.split("_");
  const stemLength = Math.max(1, words.findLastIndex((word) => !INDEX.test(word)) + 1);
  return [words.slice(0, stemLength).join("_"), words.slice(stemLength).map((word) => Number(word.replace("n", "-")))];
}

function layOut(name: string, cells: readonly Cell[]): Layout | undefined {
  const rank = cells[0].indices.length;
  if (rank === 0 || rank > MAX_RANK || cells.some(({ indices }) => indices.length !== rank)) return undefined;
  const fits = (lengths: number[]): boolean =>
    lengths.reduce((size, length) => size * length) <= Math.max(SMALL, MAX_SPREAD * cells.length);
  let labels = cells[0].indices.map((_, axis) =>
    [...new Set(cells.map((cell) => cell.indices[axis]))].sort((a, b) => a - b),
  );
  // Rows and columns without any cell are shown too, unless the indices lie far apart.
  const spans = labels.map((used) => used[used.length - 1] - used[0] + 1);
  if (fits(spans)) labels = labels.map(([first], axis) => Array.from({ length: spans[axis] }, (_, i) => first + i));
  else if (!fits(labels.map(({ length }) => length))) return undefined;

  const positions = labels.map((axis) => new Map(axis.map((label, i) => [label, i])));
  const places: string[] = [];
  for (const cell of cells) {
    const place = positions.reduce((at, axis, i) => at * axis.size + (axis.get(cell.indices[i]) as number), 0);
    places[place] = cell.name;
  }
  return { name, labels, places };
}

/** In order of first mention. Names that make no matrix, or would clash with another name, stay as they are. */
function layoutsOf(names: readonly string[]): Layout[] {
  const groups = new Map<string, Cell[]>();
  for (const name of names) {
    const [stem, indices] = split(name);
    if (!groups.has(stem)) groups.set(stem, []);
    groups.get(stem)?.push({ name, indices });
  }
  return [...groups].flatMap<Layout>(
    ([stem, cells]) => layOut(stem, cells) ?? cells.map(({ name }) => ({ name, places: [name] })),
  );
}

/** The solutions of a stream nearly always have the same names, so their layouts are kept. */
let latest = { key: "", layouts: [] as Layout[] };

/** A solution's values, with the cells of each matrix gathered. Those matrices have `labels`. */
export function gather(values: Readonly<Record<string, Nested<number>>>): Matrix[] {
  const names = Object.keys(values);
  const key = JSON.stringify(names);
  if (key !== latest.key) latest = { key, layouts: layoutsOf(names) };
  return latest.layouts.flatMap(({ name, labels, places }): Matrix | Matrix[] => {
    if (!labels || places.some((cell) => cell !== undefined && typeof values[cell] !== "number"))
      return places.flatMap((cell) => (cell === undefined ? [] : { name: cell, value: values[cell] }));
    let next = 0;
    const fill = (axis: number): Nested<number> => {
      if (axis < labels.length) return labels[axis].map(() => fill(axis + 1));
      const cell = places[next++];
      return cell === undefined ? ABSENT : values[cell];
    };
    return { name, labels, value: fill(0) };
  });
}
