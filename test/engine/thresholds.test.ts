import { expect, test } from "vitest";
import { AFTER, BEFORE, CELL, DECISION, ENTRY, LOWER, NONE } from "../../src/engine/cells.js";
import { CONFLICT, Engine } from "../../src/engine/engine.js";
import { History } from "../../src/engine/learning/history.js";
import { largeAtLeast, largeAtMost } from "../../src/engine/literal.js";
import { Random } from "../../src/search/random.js";

const TOP = 2 ** 31 - 1;

test.each([50, 5000, TOP])("clauses on the bounds of a variable within ±%i fire exactly when due", (width) => {
  const random = new Random(width);
  const anyValue = () => random.below(2 * width - 1) - width + 1;
  const engine = new Engine();
  const { store } = engine;
  const x = store.addVariable([-width, width], false);
  const off = store.addVariable([0, 1], false);
  // Each flag must be raised once x has passed its threshold, unless `off` is.
  const rules = Array.from({ length: 2000 }, (_, i) => ({
    flag: store.addVariable([0, 1], false),
    at: anyValue(),
    rises: i % 2 === 0,
  }));
  for (const { flag, at, rises } of rules)
    engine.addClause([
      rises ? largeAtMost(x, at) : largeAtLeast(x, at),
      { cell: flag, operand: 2 },
      { cell: off, operand: 2 },
    ]);
  engine.seal();
  const step = (change: () => boolean) => {
    engine.pushLevel();
    engine.refuel(1e9);
    store.cause = DECISION;
    const start = engine.work;
    expect(change() && engine.propagate() !== CONFLICT).toBe(true);
    return engine.work - start;
  };
  step(() => store.assign(off, 0, 0));
  for (let round = 0; round < 60; round++) {
    if (round % 6 === 0) engine.backtrack(1);
    const jump = random.below(1 + random.below(store.max(x) - store.min(x) + 1));
    step(() =>
      random.below(2) === 0 ? store.setMin(x, store.min(x) + jump, 0) : store.setMax(x, store.max(x) - jump, 0),
    );
    const wrong = rules.filter(
      ({ flag, at, rises }) => store.isFixed(flag) !== (rises ? store.min(x) > at : store.max(x) < at),
    );
    expect(wrong).toEqual([]);
  }
  engine.backtrack(1);
  expect(step(() => store.setMin(x, 1 - width, 0))).toBeLessThan(width === 50 ? 200 : 30);
});

test("history finds any moment in a bound's long past", () => {
  const random = new Random(1);
  const engine = new Engine();
  const { store } = engine;
  const vars = [0, 1].map(() => store.addVariable([0, 1e9], false));
  engine.seal();
  const history = new History(engine);
  const cell = vars[0] + LOWER;
  for (let round = 0; round < 40; round++) {
    engine.backtrack(random.below(engine.level + 3));
    engine.pushLevel();
    for (let steps = random.below(300); steps > 0; steps--) {
      const x = vars[random.below(2)];
      store.setMin(x, store.min(x) + 1 + random.below(3), 0);
    }
    history.update();
    const entries = Array.from({ length: store.top / ENTRY }, (_, i) => i * ENTRY).filter(
      (at) => store.trail[at + CELL] === cell,
    );
    for (let i = 0; i < 20; i++) {
      const time = ENTRY * random.below(store.top / ENTRY + 1);
      const next = entries.find((at) => at >= time);
      expect(history.contentAt(cell, time)).toBe(next === undefined ? store.cells[cell] : store.trail[next + BEFORE]);
      expect(history.lastChangeBefore(cell, time)).toBe(entries.findLast((at) => at < time) ?? NONE);
      const value = random.below(store.cells[cell] + 1);
      expect(history.reaching(cell, value)).toBe(
        value === 0 ? NONE : entries.find((at) => store.trail[at + AFTER] >= value),
      );
    }
  }
});
