/** A model in MINION 3, by section. It keeps to what Minion 2 reads. */
export interface Sections {
  readonly variables: readonly string[];
  readonly tuples?: readonly string[];
  readonly search?: readonly string[];
  readonly constraints: readonly string[];
}

export const range = (count: number, first = 0): number[] => Array.from({ length: count }, (_, i) => first + i);

/** Each pair of indices below `count`, smaller first. */
export const pairs = (count: number): [number, number][] =>
  range(count).flatMap((a) => range(count - a - 1, a + 1).map((b): [number, number] => [a, b]));

export const sumEquals = (vector: string, total: string | number): string =>
  `sumleq(${vector},${total})\nsumgeq(${vector},${total})`;

export const tupleList = (name: string, tuples: readonly (readonly number[])[]): string =>
  `${name} ${tuples.length} ${tuples[0].length}\n${tuples.map((tuple) => tuple.join(" ")).join("\n")}`;

/** Pseudo-random integers below a bound, the same on every run. */
export function randomIntegers(): (bound: number) => number {
  let state = 1;
  return (bound) => {
    state = (state * 48271) % 2147483647;
    return state % bound;
  };
}

export const toText = ({ variables, tuples = [], search = [], constraints }: Sections): string =>
  ["MINION 3", "**VARIABLES**", variables, "**TUPLELIST**", tuples, "**SEARCH**", search]
    .concat(["**CONSTRAINTS**", constraints, "**EOF**\n"])
    .flat()
    .join("\n");
