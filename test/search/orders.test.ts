import { expect, test } from "vitest";
import { Neighbourhoods } from "../../src/search/free/neighbourhoods/neighbourhoods.js";
import { ordersOf } from "../../src/search/free/neighbourhoods/orders.js";
import { Random } from "../../src/search/random.js";
import { SHORTCUTS } from "../../src/tuning/shortcuts.js";
import { countCalls } from "../support/count-calls.js";
import { seeds } from "../support/harness.js";
import { cases } from "../support/length.js";
import { call } from "../support/long-models.js";
import { Generator } from "../support/random-model.js";
import { tinyThresholds } from "../support/seeded-host.js";
import { preparedSolver, solveAll } from "../support/solve.js";

const TASKS = 6;
/** With more, search would end before it had tried many neighbourhoods. */
const NEARBY = {
  ...SHORTCUTS,
  relaxation: false,
  leaps: false,
  probing: false,
  focused: false,
  forgetful: false,
  growingSteps: false,
};

/** Tasks on one machine, with a Boolean for each order. Each has a release, and a tail after it has left the machine. */
function oneMachine(seed: number) {
  const g = new Generator(seed);
  const time = () => g.variable([...Array(200).keys()]);
  const end = time();
  const tasks = g.list(TASKS, () => ({
    start: time(),
    release: g.between(0, 40),
    length: g.between(1, 15),
    tail: g.between(0, 40),
  }));
  const isBefore = (a, b) => {
    const flag = g.variable();
    g.add(call(g.pick(["reify", "reifyimply"]), call("ineq", a.start, b.start, -a.length), flag));
    return flag;
  };
  for (const [i, task] of tasks.entries()) {
    g.add(call("ineq", task.release, task.start, 0));
    g.add(call("ineq", task.start, end, -task.length - task.tail));
    for (const other of tasks.slice(0, i)) g.add(call("or", [isBefore(task, other), isBefore(other, task)]));
  }
  g.records.push({ type: "objective", direction: "minimise", value: end });
  return { tasks, model: g.model() };
}

function earliestEnd(tasks, now = 0): number {
  const ends = tasks.map((first) => {
    const left = Math.max(now, first.release) + first.length;
    return Math.max(
      left + first.tail,
      earliestEnd(
        tasks.filter((it) => it !== first),
        left,
      ),
    );
  });
  return ends.length > 0 ? Math.min(...ends) : 0;
}

test("each Boolean that orders two tasks is found", () =>
  expect(ordersOf(preparedSolver(oneMachine(0).model).problem)).toHaveLength(TASKS * (TASKS - 1)));

test("neighbourhoods that keep the order of tasks lose no optimum", () => {
  const used = countCalls(Neighbourhoods, "kept", Infinity, ({ keeps }) => keeps === "orders");
  for (const seed of seeds(cases(160))) {
    const { tasks, model } = oneMachine(seed);
    const found = solveAll(model, {
      free: true,
      plan: "free",
      shortcuts: NEARBY,
      thresholds: tinyThresholds(new Random(seed)),
    });
    expect(found.at(-1)[0], `seed ${seed}`).toBe(earliestEnd(tasks));
  }
  expect(used.count).toBeGreaterThan(3);
});
