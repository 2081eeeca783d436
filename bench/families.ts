import { pairs, randomIntegers, range, type Sections, sumEquals, tupleList } from "./text.js";

export interface Family {
  /** Count all the solutions, or find the first or, with an objective, the best. */
  readonly counts: boolean;
  /** Takes Minion 2 about 1 to 5 seconds. */
  readonly size: number;
  readonly smallSize: number;
  model(size: number): Sections;
}

/** Seven points in blocks of three, with each pair of points in `lambda` blocks. */
function blockDesign(lambda: number): Sections {
  const [points, blocks] = [7, 7 * lambda];
  const meetings = pairs(points);
  return {
    variables: [`BOOL m[${points},${blocks}]`, `BOOL both[${meetings.length},${blocks}]`],
    search: ["VARORDER [m]", "PRINT [m]"],
    constraints: [
      ...range(points).map((i) => sumEquals(`m[${i},_]`, 3 * lambda)),
      ...range(blocks).map((j) => sumEquals(`m[_,${j}]`, 3)),
      ...meetings.flatMap(([a, b], p) => [
        ...range(blocks).map((j) => `product(m[${a},${j}],m[${b},${j}],both[${p},${j}])`),
        sumEquals(`both[${p},_]`, lambda),
      ]),
      ...range(points - 1).map((i) => `lexleq(m[${i},_],m[${i + 1},_])`),
      ...range(blocks - 1).map((j) => `lexleq(m[_,${j}],m[_,${j + 1}])`),
    ],
  };
}

function queens(n: number): Sections {
  return {
    variables: [
      `DISCRETE q[${n}] {0..${n - 1}}`,
      `DISCRETE up[${n}] {0..${2 * n}}`,
      `DISCRETE down[${n}] {${-n}..${n}}`,
    ],
    search: ["VARORDER [q]", "PRINT [q]"],
    constraints: [
      "alldiff(q) alldiff(up) alldiff(down)",
      ...range(n).flatMap((i) => [sumEquals(`[q[${i}],${i}]`, `up[${i}]`), sumEquals(`[q[${i}],${-i}]`, `down[${i}]`)]),
    ],
  };
}

/** The shortest ruler whose marks are all at different distances. */
function golomb(marks: number): Sections {
  const gaps = pairs(marks);
  return {
    variables: [`DISCRETE mark[${marks}] {0..${marks ** 2}}`, `DISCRETE gap[${gaps.length}] {1..${marks ** 2}}`],
    search: ["VARORDER [mark]", `MINIMISING mark[${marks - 1}]`, "PRINT [mark]"],
    constraints: [
      "eq(mark[0],0) alldiff(gap)",
      ...gaps.map(([a, b], p) => sumEquals(`[mark[${a}],gap[${p}]]`, `mark[${b}]`)),
      `ineq(gap[0],gap[${gaps.length - 1}],-1)`,
    ],
  };
}

/** Idempotent quasigroups in which ((b * a) * b) * b = a. */
function quasigroup(n: number): Sections {
  return {
    variables: [`DISCRETE m[${n},${n}] {0..${n - 1}}`, `DISCRETE bab[${n},${n}] {0..${n - 1}}`],
    search: ["VARORDER [m]", "PRINT [m]"],
    constraints: range(n).flatMap((a) => [
      `eq(m[${a},${a}],${a}) alldiff(m[${a},_]) alldiff(m[_,${a}])`,
      ...range(n).flatMap((b) => [
        `watchelement(m[_,${b}],m[${b},${a}],bab[${a},${b}])`,
        `watchelement(m[_,${b}],bab[${a},${b}],${a})`,
      ]),
    ]),
  };
}

/** Labels for a wheel's nodes whose differences along the edges are 1, 2, 3 and so on. */
function gracefulWheel(spokes: number): Sections {
  const edges = range(spokes, 1).flatMap((node) => [
    [0, node],
    [node, (node % spokes) + 1],
  ]);
  const labels = range(edges.length + 1);
  const differences = labels.flatMap((a) => labels.filter((b) => b !== a).map((b) => [a, b, Math.abs(a - b)]));
  return {
    variables: [
      `DISCRETE node[${spokes + 1}] {0..${edges.length}}`,
      `DISCRETE edge[${edges.length}] {1..${edges.length}}`,
    ],
    tuples: [tupleList("differences", differences)],
    search: ["VARORDER [node]", "PRINT [node]"],
    constraints: [
      "alldiff(node) alldiff(edge)",
      ...edges.map(([a, b], e) => `table([node[${a}],node[${b}],edge[${e}]],differences)`),
    ],
  };
}

/** Two of each number up to `n` in a row, with k others between the two ks. */
function langford(n: number): Sections {
  return {
    variables: [`DISCRETE place[${n},2] {1..${2 * n}}`],
    constraints: ["gacalldiff(place)", ...range(n).map((k) => sumEquals(`[place[${k},0],${k + 2}]`, `place[${k},1]`))],
  };
}

function pigeonhole(holes: number): Sections {
  return {
    variables: [`BOOL sits[${holes + 1},${holes}]`],
    constraints: [
      ...range(holes + 1).map((pigeon) => `watchsumgeq(sits[${pigeon},_],1)`),
      ...range(holes).map((hole) => `sumleq(sits[_,${hole}],1)`),
    ],
  };
}

/** Random clauses of three literals, at the density where about half of such formulas can be satisfied. */
function randomSat(n: number): Sections {
  const random = randomIntegers();
  const clause = (): string => {
    const variables = new Set<number>();
    while (variables.size < 3) variables.add(random(n));
    return `watchsumgeq([${[...variables].map((i) => `${random(2) ? "!" : ""}x[${i}]`)}],1)`;
  };
  return { variables: [`BOOL x[${n}]`], constraints: range(Math.round(4.26 * n)).map(clause) };
}

/** The most valuable load, where each item's value is close to its weight. */
function knapsack(items: number): Sections {
  const random = randomIntegers();
  const weights = range(items).map(() => 20 + random(80));
  const values = weights.map((weight) => weight + random(20));
  return {
    variables: [`BOOL take[${items}]`, `BOUND value {0..${120 * items}}`],
    search: ["VARORDER [take]", "MAXIMISING value", "PRINT [take]"],
    constraints: [
      `weightedsumleq([${weights}],take,${30 * items})`,
      `weightedsumleq([${values}],take,value) weightedsumgeq([${values}],take,value)`,
    ],
  };
}

export const FAMILIES: Readonly<Record<string, Family>> = {
  "block-design": { counts: true, size: 6, smallSize: 2, model: blockDesign },
  queens: { counts: true, size: 13, smallSize: 6, model: queens },
  golomb: { counts: false, size: 10, smallSize: 5, model: golomb },
  quasigroup: { counts: true, size: 9, smallSize: 5, model: quasigroup },
  graceful: { counts: true, size: 7, smallSize: 4, model: gracefulWheel },
  langford: { counts: true, size: 11, smallSize: 4, model: langford },
  pigeonhole: { counts: true, size: 9, smallSize: 4, model: pigeonhole },
  "random-sat": { counts: true, size: 130, smallSize: 20, model: randomSat },
  knapsack: { counts: false, size: 28, smallSize: 8, model: knapsack },
};
