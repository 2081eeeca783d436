import { expect, test } from "vitest";
import { Engine } from "../../src/engine/engine.js";

test("a pause compacts the trailed state by its own length, and it is still undone", () => {
  const engine = Object.assign(new Engine(), { trailExcess: 100 });
  const { trailed } = engine;
  const address = trailed.allocate(2, 7);
  engine.seal();
  engine.pushLevel();
  for (let i = 0; i < 5000; i++) trailed.set(address + (i & 1), i);
  engine.propagate();
  const values = () => [...trailed.values.subarray(address, address + 2)];
  expect([trailed.top, values()]).toEqual([4, [4998, 4999]]);
  engine.backtrack(0);
  expect(values()).toEqual([7, 7]);
});
