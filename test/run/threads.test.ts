import { afterEach, expect, test, vi } from "vitest";
import { Run } from "../../src/run/run.js";
import { sharingFor } from "../../src/run/sharing.js";
import { TaskList } from "../../src/run/task-list.js";
import { packModel, unpackModel } from "../../src/run/threads/model-transfer.js";
import { threadCount } from "../../src/run/threads/thread-count.js";
import { IS_LONG } from "../support/length.js";
import { modelOf } from "../support/random-model.js";
import { essenceOf, everyTerm, rowsOf, runAll } from "../support/runs.js";
import { bits, golomb, pigeons, QUEENS_COUNTS, queens } from "../support/sized-models.js";
import { finish } from "../support/solve.js";

afterEach(() => vi.restoreAllMocks());

/** Tells whether the list has ever had more than one task being searched. Until then, this thread dawdles. */
function watchSharing() {
  let shared = false;
  const { record } = TaskList.prototype;
  vi.spyOn(TaskList.prototype, "record").mockImplementation(function (this: TaskList, task, report) {
    shared ||= this.tasks.filter(({ worker }) => worker).length > 1;
    if (!shared && this.tasks.length === 1) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
    record.call(this, task, report);
  });
  return () => shared;
}

test.each(
  [
    ["optimising", golomb(9), { learn: "off" }],
    ["listing up to a limit", queens(11), { limit: 1500 }],
    ["listing", queens(11), { learn: "off" }],
    ["listing while learning", queens(11), { learn: "on" }],
    ["optimising while learning", golomb(9), { learn: "on" }],
    ["looking for a first solution", pigeons(9), { learn: "off", limit: 1 }],
  ].slice(0, IS_LONG ? undefined : 1),
)("threads give the sequence of one when %s", async (_, records, options) => {
  const model = modelOf(records);
  const one = await runAll(model, options);
  const wasShared = watchSharing();
  const three = await runAll(model, { ...options, threads: 3 });
  expect(three.found).toEqual(one.found);
  expect([three.run.status, wasShared()]).toEqual([one.run.status, true]);
});

test("threads count under a dynamic order", async () => {
  const wasShared = watchSharing();
  const { run } = await runAll(modelOf(queens(11)), { terms: [], varOrder: "domoverwdeg", threads: 2 });
  expect([run.solutions, run.status, wasShared()]).toEqual([QUEENS_COUNTS[11], "complete", true]);
});

test.runIf(IS_LONG).each([
  ["every solution once", queens(10)],
  ["the optimum", golomb(9)],
])("free threads find %s", async (_, records) => {
  const model = modelOf(records);
  const one = await runAll(model);
  const wasShared = watchSharing();
  const { found, run } = await runAll(model, { free: true, threads: 3 });
  expect(essenceOf(model, found)).toEqual(essenceOf(model, one.found));
  expect([run.status, wasShared()]).toEqual([one.run.status, true]);
});

test.runIf(IS_LONG)("each checkpoint taken among threads leads to the rest of the solutions", async () => {
  const model = modelOf(queens(11));
  watchSharing();
  const standings = [];
  const checkpoints = { interval: 30, save: async (standing) => void standings.push(standing) };
  const { found } = await runAll(model, { threads: 3, learn: "off", checkpoints, resumable: true });
  expect(found.length).toBe(QUEENS_COUNTS[11]);
  const shared = standings.filter(({ paths }) => paths.length > 1);
  expect(shared.length).toBeGreaterThan(0);
  for (const from of [shared[shared.length >> 1], shared.at(-1)])
    expect((await runAll(model, { from })).found).toEqual(found.slice(from.solutions));
});

test("while nobody asks for a batch, threads run only a bounded way ahead", async () => {
  const model = modelOf(bits(60));
  const wasShared = watchSharing();
  const run = new Run(model, { terms: everyTerm(model), limit: Infinity, threads: 2 });
  let next = 0;
  for await (const batch of run.batches()) {
    const numbers = rowsOf(batch, 60).map((row) => row.reduce((sum, bit) => 2 * sum + bit));
    expect(numbers.every((number) => number === next++)).toBe(true);
    if (wasShared() && next > 300_000) break;
  }
  // Each solution takes two nodes, and the buffer holds some 70,000 of them.
  expect(run.nodes).toBeLessThan(2 * (next + 100_000));
});

test("a run stays on one thread where more could change its output", () => {
  const model = modelOf(queens(6));
  const sharing = (options) => sharingFor(model, { terms: [0], limit: Infinity, ...options });
  const variable = [{ varOrder: "sdf" }, { valOrder: "random" }, { nodeLimit: 9 }];
  for (const options of [...variable, { limit: 2, resumable: true }]) expect(sharing(options)).toBe("alone");
  expect(sharing({})).toBe("ordered");
});

test("a packed model keeps its constraints, and what they share", () => {
  const table = { type: "constraint", name: "table", args: ["b", "t"] } as const;
  const model = modelOf([...bits(2), { type: "tuples", name: "t", tuples: [[0, 1]] }, ...Array(5000).fill(table)]);
  const { constraints } = unpackModel(finish(packModel(model)));
  expect(constraints).toEqual(model.constraints);
  expect(constraints[4999].args[1]).toBe(constraints[0].args[1]);
});

test.each([
  [undefined, {}, 8],
  [undefined, { memory: 2 ** 30 }, 3],
  [undefined, { memory: -1 }, 1],
  [undefined, { addresses: 2 ** 29 }, 1],
  [undefined, { addresses: 2 ** 31 }, 3],
  [16, { memory: 0 }, 16],
  [16, { addresses: 2 ** 31 }, 5],
])("%s threads with the room %j are %i", (wanted, room, count) => {
  expect(threadCount(wanted, { cores: 8, memory: 2 ** 40, addresses: Infinity, model: 2 ** 27, ...room })).toBe(count);
});
