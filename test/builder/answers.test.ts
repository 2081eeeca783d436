import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import {
  allDifferent,
  CpModel,
  constraint,
  count,
  explain,
  findBest,
  parse,
  solve,
  sum,
  task,
} from "../../src/index.js";
import { Random } from "../../src/search/random.js";
import { fromLines, run } from "../cli/run.js";
import { gather } from "../ir/streams.js";
import { cases } from "../support/length.js";
import { PIGEONS } from "../support/sized-models.js";

/** The first solution comes at once, and the proof that two must share a hole much later. */
function crowdedHoles() {
  const model = new CpModel();
  const holes = model.intVar("hole", 1, 14, [15]);
  model.minimize(sum(holes.flatMap((a, i) => holes.slice(0, i).map((b) => a.eq(b)))));
  return model;
}

describe("findBest", () => {
  function knapsack() {
    const model = new CpModel();
    const take = model.boolVar("take", [5]);
    const [weight, worth] = [sum(take, [3, 4, 5, 2, 6]), sum(take, [4, 5, 7, 2, 7])];
    model.add(weight.le(9));
    model.maximize(worth);
    return { model, take, weight, worth };
  }

  test("gives the best solution in the shape asked for, and reports each on the way", async () => {
    const { model, take, weight, worth } = knapsack();
    const seen = [];
    const onProgress = ({ solution, objective }) => solution && seen.push([solution.value(worth), objective]);
    const { solution, ...rest } = await findBest(model, { free: false, onProgress });
    expect(rest).toMatchObject({ status: "optimal", objective: 12, bound: 12, solutions: solution.index });
    expect(solution.value({ take, more: [weight, "kg", task(weight, 2, take[0])] })).toEqual({
      take: [false, true, true, false, false],
      more: [9, "kg", { start: 9, duration: 2, end: 11, present: false }],
    });
    expect(seen.at(-1)).toEqual([12, 12]);
    expect(seen.filter(([value, objective], i) => value !== objective || value < seen[i - 1]?.[0])).toEqual([]);
    expect(structuredClone(solution).values).toEqual({ take: [0, 1, 1, 0, 0] });
  });

  test("takes the model as it is at each call, with its last objective", async () => {
    const { model, take, weight, worth } = knapsack();
    const earlier = solve(model);
    model.add(worth.ge(9));
    model.minimize([sum(take), weight]);
    expect((await findBest(model)).objective).toEqual([2, 7]);
    expect((await gather(earlier)).at(-1).objective).toBe(12);
    model.add(weight.lt(7));
    expect(await findBest(model)).toMatchObject({ status: "unsatisfiable", solution: undefined });
  });

  test("does not throw at a limit or an abort", async () => {
    const pigeons = await parse(PIGEONS);
    for (const limit of [{ timeLimit: 0.01 }, { nodeLimit: 5 }, { signal: AbortSignal.abort() }])
      expect(await findBest(pigeons, { learn: "off", ...limit })).toMatchObject({
        status: "stopped",
        solution: undefined,
      });
    const stop = new AbortController();
    const onProgress = ({ solution }) => solution && stop.abort();
    const { status, solution, objective } = await findBest(crowdedHoles(), { signal: stop.signal, onProgress });
    expect([status, solution.objective]).toEqual(["stopped", objective]);
  });

  test("passes on what its callback throws", () =>
    expect(findBest(crowdedHoles(), { onProgress: () => Promise.reject("enough") })).rejects.toBe("enough"));
});

test("an order fixes the sequence of solutions, and neither it nor a hint changes the count", async () => {
  const model = new CpModel();
  const [x, y, z] = model.intVar("v", 1, 3, [3]);
  model.add(allDifferent([x, y, z]));
  model.hint([x, y, z], [3, null, 7]);
  expect([...model.records()]).toContainEqual({ type: "hint", vars: ["v[0]", "v[2]"], values: [3, 7] });
  expect(await count(model)).toBe(6);
  model.searchOrder(z, { valOrder: "descend" });
  const solutions = await gather(solve(model, { all: true }));
  expect(solutions.map((it) => it.value([x, y, z]).join(""))).toEqual(["123", "213", "132", "312", "231", "321"]);
});

describe("explain", () => {
  test("gives labels that conflict, none of which can be spared", async () => {
    let conflicts = 0;
    for (let seed = 0; seed < cases(240); seed++) {
      const random = new Random(seed);
      const model = new CpModel();
      const bits = model.boolVar("bit", [3]);
      const clauses = Array.from({ length: 12 }, () => ({
        label: [undefined, ..."abcde"][random.below(6)],
        facts: [0, 1].map(() => [random.below(3), random.below(2)]),
      }));
      for (const { label, facts } of clauses) model.add(sum(facts.map(([i, value]) => bits[i].eq(value))).ge(1), label);
      const canHold = (labels) =>
        [...Array(8).keys()].some((word) =>
          clauses.every(
            ({ label, facts }) =>
              (label && !labels.includes(label)) || facts.some(([i, value]) => ((word >> i) & 1) === value),
          ),
        );
      const { status, labels } = await explain(model);
      expect(status, `seed ${seed}`).toBe(canHold([..."abcde"]) ? "satisfiable" : "unsatisfiable");
      if (status === "satisfiable") continue;
      conflicts++;
      expect(canHold(labels), `seed ${seed}`).toBe(false);
      expect(
        labels.filter((label) => !canHold(labels.filter((other) => other !== label))),
        `seed ${seed}`,
      ).toEqual([]);
    }
    expect(conflicts).toBeGreaterThan(cases(240) / 4);
  });

  test("gives the lines of a parsed model, and says when it was stopped", async () => {
    const model = await parse("MINION 3 **VARIABLES** BOOL b **CONSTRAINTS**\neq(b,0)\neq(b,b)\neq(b,1) **EOF**");
    expect((await explain(model)).constraints.map(({ line }) => line)).toEqual([2, 4]);
    expect(await explain(model, { signal: AbortSignal.abort() })).toEqual({
      status: "stopped",
      labels: [],
      constraints: [],
    });
  });
});

test("names and labels stay text, in valid IR and through minion-explain", async () => {
  const model = new CpModel();
  const [proto, digits] = [model.intVar("__proto__", 1, 2), model.boolVar("12")];
  model.add(
    constraint(
      "shortstr2",
      [proto, digits],
      [
        [
          [0, 2],
          [1, 1],
        ],
      ],
    ),
  );
  model.hint(digits, true);
  expect((await findBest(model)).solution.value([proto, digits])).toEqual([2, true]);
  const label = '"}\n{"type":"end"}\u001b[2J <b>é';
  model.add(proto.times(digits).eq(0), label);
  const text = [...model.ir()].join("");
  const validate = new Ajv().compile(JSON.parse(readFileSync("schema/ir.schema.json", "utf8")));
  expect(fromLines(text).filter((record) => !validate(record))).toEqual([]);
  const { stdout, stderr } = await run("minion-explain", [], text);
  expect(fromLines(stdout).flatMap((record) => record.label ?? [])).toEqual([label]);
  expect(stderr).toBe('minion-explain: in conflict: "}\ufffd{"type":"end"}\ufffd[2J <b>é\n');
});
