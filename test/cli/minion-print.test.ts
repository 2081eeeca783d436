import { once } from "node:events";
import { join } from "node:path";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { needPosix, ROOT, run, toLines } from "./run.js";

const cube = JSON.parse("[[[1,2],[3,4]],[[5,6],[7,-8]]]");
const first = {
  type: "solution",
  index: 1,
  values: { q: [1, 10], cube },
  print: [[1, 10], [-2, 3], [7]],
  objective: 7,
};
const second = { ...first, index: 2, values: { q: [0, 1], cube }, print: [[0, 1]], objective: 5 };
const summary = { type: "summary", status: "optimal", solutions: 2, nodes: 9, seconds: 0.5 };
const STREAM = toLines([first, second, summary]);
const printed = async (args, input = STREAM) => (await run("minion-print", args, input)).stdout;

test("aligns grids, and has no colour in a pipe", async () => {
  expect(await printed([])).toBe(
    " 1 10\n-2  3\n7\nobjective: 7\n\n0 1\nobjective: 5\n\noptimal: 2 solutions, 9 nodes, 0.5 s\n",
  );
});

test("gives equal values one colour, and others another", async () => {
  const text = await printed(["--color", "always"], toLines([{ type: "solution", print: [[1, 2, 1]] }]));
  const [one, two, again] = text.match(/48;5;\d+/g);
  expect(one).toBe(again);
  expect(one).not.toBe(two);
  expect(text.endsWith("\x1b[0m\n")).toBe(true);
});

test("classic has Minion's layout", async () => {
  expect(await printed(["--format", "classic", "--last"])).toBe(
    "Sol: 0 1 \n\nSolution Number: 2\n\nSolution found with Value: 5\nTotal Time: 0.5\nTotal Nodes: 9\nSolutions Found: 2\n",
  );
});

test("csv has a line for each solution", async () => {
  expect(await printed(["--format", "csv", "--matrix", "q"])).toBe("solution,q[0],q[1],objective\n1,1,10,7\n2,0,1,5\n");
  expect(await printed(["--format", "csv", "--matrix", "cube[1,_,1]", "--last"])).toBe(
    'solution,"cube[1,0,1]","cube[1,1,1]",objective\n2,6,-8,5\n',
  );
});

test("svg is one picture with every value in it", async () => {
  const text = await printed(["--format", "svg"]);
  expect(text.match(/<\/?svg/g)).toEqual(["<svg", "</svg"]);
  expect([...text.matchAll(/"middle">(-?\d+)/g)].map((match) => Number(match[1]))).toEqual([1, 10, -2, 3, 7, 0, 1]);
});

test("shows a 3D matrix plane by plane, or one slice of it", async () => {
  const input = toLines([{ type: "solution", values: { cube } }]);
  expect(await printed(["--matrix", "cube"], input)).toBe("cube[0,_,_]:\n1 2\n3 4\ncube[1,_,_]:\n 5  6\n 7 -8\n");
  expect(await printed(["--matrix", "cube[_,_,0]"], input)).toBe("1 3\n5 7\n");
});

test("names stay text in every format", async () => {
  const input = toLines([{ type: "solution", values: { '=<a>&"\x1b[2J': 1 } }]);
  expect(await printed([], input)).toBe('=<a>&"\ufffd[2J:\n1\n');
  expect(await printed(["--format", "csv"], input)).toBe('solution,"\'=<a>&""\ufffd[2J"\n1,1\n');
  expect(await printed(["--format", "svg"], input)).toContain('>=&#60;a&#62;&#38;"\ufffd[2J<');
});

test.each([
  [["--matrix", "cueb"], /did you mean "cube"/],
  [["--matrix", "constructor"], /--show constructor/],
  [["--matrix", "cube[2,_,_]"], /out of range/],
  [["--matrix", "cube[0]"], /more indices/],
  [["--matrix", "q[0,0]"], /fewer indices/],
  [["--matrix", "q[x]"], /a name or a slice/],
  [["--format", "png"], /one of grid/],
])("refuses %j", async (args, message) => {
  expect(await run("minion-print", args, STREAM)).toMatchObject({
    exitCode: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test("csv refuses a solution of another shape", async () => {
  const input = toLines([first, { ...second, values: { q: [1] } }]);
  expect(await run("minion-print", ["--format", "csv"], input)).toMatchObject({ exitCode: 2 });
});

test("--last keeps the last good solution of a cut-off stream", async () => {
  const result = await run("minion-print", ["--last"], `${toLines([first, second])}{"type":"sol`);
  expect(result).toMatchObject({ exitCode: 2, stdout: "0 1\nobjective: 5\n" });
});

test("prints a solution as it arrives, and after Ctrl-C still takes the solver's last", async () => {
  needPosix("signals");
  const child = execa(join(ROOT, "bin", "minion-print"), { reject: false });
  child.stdin.write(toLines([first]));
  await once(child.stdout, "data");
  child.kill("SIGINT");
  child.stdin.end(toLines([second]));
  expect((await child).stdout).toContain("objective: 5");
});

test("csv has no heading twice", async () => {
  const heading = async (record) =>
    (await printed(["--format", "csv"], toLines([{ type: "solution", ...record }]))).split("\n")[0];
  expect(await heading({ values: { solution: 1, objective: 2 }, objective: 2 })).toBe(
    "solution,values.solution,values.objective,objective",
  );
  expect(await heading({ values: { objective: [1] }, objective: [1, 2] })).toBe(
    "solution,values.objective[0],objective[0],objective[1]",
  );
  expect(await heading({ values: { solution: [1], objective: 2 } })).toBe("solution,solution[0],objective");
});

test("svg holds only characters that XML allows", async () => {
  const text = await printed(["--format", "svg"], '{"type":"solution","values":{"a\\uffff\\ufffe\\ud800\\u0000":1}}');
  expect(text).toContain(">a\ufffd\ufffd\ufffd\ufffd<");
});

describe("a matrix that Savile Row wrote cell by cell", () => {
  const column = (values) =>
    toLines([{ type: "solution", values, print: Object.values(values).map((value) => [value]) }]);
  const input = column({ f_00001_00001: 1, f_00001_00003: 12, f_00003_00002: 3, cost: 9, v_1_n00001: 4, v_1_00000: 5 });

  test("is a grid or picture with a mark for each absent cell", async () => {
    expect(await printed([], input)).toBe("f:\n 1  . 12\n .  .  .\n .  3  .\ncost:\n9\nv_1:\n4 5\n");
    const cells = [...(await printed(["--format", "svg"], input)).matchAll(/"middle">([^<]+)/g)];
    expect(cells.map((match) => match[1]).join(" ")).toBe("1 . 12 . . . . 3 . 9 4 5");
    expect(await printed(["--color", "always"], input)).toContain("\x1b[0m  . ");
  });

  test.each([
    ["--matrix f[1,_]", " 1  . 12\n"],
    ["--matrix v_1[-1]", "4\n"],
    ["--matrix f_00003_00002", "3\n"],
    ["--matrix f[_,2] --format csv", 'solution,"f[1,2]","f[2,2]","f[3,2]"\n1,,,3\n'],
    ["--format classic", "Sol: 1 \nSol: 12 \nSol: 3 \nSol: 9 \nSol: 4 \nSol: 5 \n\nSolution Number: 1\n\n"],
  ])("under %s", async (flags, text) => expect(await printed(flags.split(" "), input)).toBe(text));

  test.each([
    ["planes under their own indices", { c_00002_00001_00001: 7 }, "c[2,_,_]:\n7\n"],
    ["no gap between indices far apart", { x_00001: 1, x_2000000000: 2 }, "x:\n1 2\n"],
    ["no matrix where a name would clash", { x: 1, x_00001: 2, y_00001: 3, y_00001_00001: 4 }, "1\n2\n3\n4\n"],
  ])("has %s", async (_, values, text) => expect(await printed([], column(values))).toBe(text));
});
