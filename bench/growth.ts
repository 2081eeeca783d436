// Models that need next to no search, each large in one way, to show how reading and setting up grow.
import { pairs, randomIntegers, range, type Sections, tupleList } from "./text.js";

/** A constraint for each pair of variables. The first descent satisfies them, with x[i] = i mod 5. */
function manyConstraints(size: number): Sections {
  const count = Math.ceil(Math.sqrt(2 * size)) + 1;
  return {
    variables: [`DISCRETE x[${count}] {0..19}`],
    constraints: pairs(count)
      .slice(0, size)
      .map(([a, b]) => ((b - a) % 5 === 0 ? `ineq(x[${a}],x[${b}],1)` : `diseq(x[${a}],x[${b}])`)),
  };
}

function manyVariables(size: number): Sections {
  return {
    variables: range(size).map((i) => `DISCRETE x${i} {0..9}`),
    search: ["PRINT [[x0,x1]]"],
    constraints: ["diseq(x0,x1)"],
  };
}

function manyTuples(size: number): Sections {
  const random = randomIntegers();
  const tuples = range(size).map(() => range(5).map(() => random(50)));
  return { variables: ["DISCRETE x[5] {0..49}"], tuples: [tupleList("t", tuples)], constraints: ["table(x,t)"] };
}

function longLine(size: number): Sections {
  const model = manyConstraints(size);
  return { ...model, constraints: [model.constraints.join(" ")] };
}

function longVector(size: number): Sections {
  return {
    variables: [`BOOL x[${size}]`],
    search: [`PRINT [[x[0],x[${size - 1}]]]`],
    constraints: [`sumgeq([${range(size).map((i) => `x[${i}]`)}],${Math.floor(size / 2)})`],
  };
}

export interface Growth {
  /** Minion's memory grows with the variables times the depth of the search, which here would exhaust the machine. */
  readonly tooDeepForMinion?: true;
  model(size: number): Sections;
}

export const GROWTH: Readonly<Record<string, Growth>> = {
  constraints: { model: manyConstraints },
  variables: { model: manyVariables, tooDeepForMinion: true },
  tuples: { model: manyTuples },
  line: { model: longLine },
  vector: { model: longVector, tooDeepForMinion: true },
};
