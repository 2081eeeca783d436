import { countOf, type Entry, type Family, sameLength } from "../entry.js";

const distinct = (values: readonly number[]): number => new Set(values).size;
const occurrences = (values: readonly number[], wanted: number): number => countOf(values, (value) => value === wanted);

function oncePerRowAndColumn(square: readonly number[], wanted: number): boolean {
  const side = Math.sqrt(square.length);
  const places = square.flatMap((value, place) => (value === wanted ? [place] : []));
  const rows = places.map((place) => Math.floor(place / side));
  const columns = places.map((place) => place % side);
  return places.length === side && distinct(rows) === side && distinct(columns) === side;
}

const alldiff: Entry<"alldiff"> = {
  parameters: "V",
  meaning: "no two entries of V are equal",
  strength: "partial",
  holds: ([values]) => distinct(values) === values.length,
};

const gcc: Entry<"gcc"> = {
  parameters: "V, K, C",
  meaning: "for each j, exactly C[j] entries of V equal K[j]; K may not repeat a value",
  strength: "partial",
  check: ([, values, counts]) =>
    distinct(values) < values.length ? { argument: 1, reason: "lists a value twice" } : sameLength(values, counts, 2),
  holds: ([values, wanted, counts]) => {
    const tally = new Map<number, number>();
    for (const value of values) tally.set(value, (tally.get(value) ?? 0) + 1);
    return wanted.every((value, j) => (tally.get(value) ?? 0) === counts[j]);
  },
};

export const COUNTING = {
  alldiff,
  gacalldiff: { ...alldiff, strength: "domain", aliases: ["alldiffgacslow"] },
  alldiffmatrix: {
    parameters: "V, k",
    meaning: "V, read as a square row by row, has the value k once in each row and once in each column",
    strength: "partial",
    check: ([{ length }]) =>
      Number.isInteger(Math.sqrt(length))
        ? undefined
        : { argument: 0, reason: `needs a square number of entries, not ${length}` },
    holds: ([square, k]) => oncePerRowAndColumn(square, k),
  },
  occurrence: {
    parameters: "V, k, x",
    meaning: "exactly x entries of V equal k",
    strength: "partial",
    aliases: ["occurence"],
    holds: ([values, k, x]) => occurrences(values, k) === x,
  },
  occurrenceleq: {
    parameters: "V, k, n",
    meaning: "at most n entries of V equal k",
    strength: "partial",
    holds: ([values, k, n]) => occurrences(values, k) <= n,
  },
  occurrencegeq: {
    parameters: "V, k, n",
    meaning: "at least n entries of V equal k",
    strength: "partial",
    holds: ([values, k, n]) => occurrences(values, k) >= n,
  },
  gcc,
  gccweak: gcc,
  nvalueleq: {
    parameters: "V, x",
    meaning: "V has at most x different values",
    strength: "partial",
    holds: ([values, x]) => distinct(values) <= x,
  },
  nvaluegeq: {
    parameters: "V, x",
    meaning: "V has at least x different values",
    strength: "partial",
    holds: ([values, x]) => distinct(values) >= x,
  },
} satisfies Family;
