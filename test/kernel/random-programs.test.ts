import { deepStrictEqual } from "node:assert";
import { expect, test } from "vitest";
import { Untranslatable } from "../../translator/sources.js";
import { IS_LONG } from "../support/length.js";
import { instancesOf } from "./program.js";
import { ProgramWriter } from "./random-program.js";

const ENTRIES = 4;
const CALLS = 12 * ENTRIES;
const ARRAYS = ["cells", "bytes", "wide", "reals"];

/** The result and all the state that a call leaves, but for the sign of zero, which the kernel does not keep. */
function outcomeOf(program, entry, a, b) {
  Object.assign(program, { small: 5, large: -7, real: 1.5, flag: false });
  for (const name of ARRAYS) program[name].set([1, -2, 3, 0, 100, -6, 7, 1000]);
  program.log.length = 0;
  const result = program[entry](a, b);
  const { small, large, real, flag, log } = program;
  const items = [...ARRAYS.map((name) => program[name]), log.items.subarray(0, log.length)].flatMap((it) => [...it]);
  return [result, small, large, real, Number(flag), ...items].map((it) => it + 0);
}

/** Constants that fold to more than 2^62 are of the type Real, which few operators take. */
function unlessRefused(source) {
  try {
    return instancesOf(source);
  } catch (error) {
    if (!(error instanceof Untranslatable)) throw error;
  }
}

test("unless the checked build traps, a random program does the same in both builds as in JavaScript", () => {
  let [finished, trapped] = [0, 0];
  for (let seed = 0; seed < (IS_LONG ? 400 : 10); seed++) {
    const writer = new ProgramWriter(seed);
    const source = writer.program(ENTRIES);
    const instances = unlessRefused(source);
    if (!instances) {
      trapped += CALLS;
      continue;
    }
    const { plain, checked, shipped } = instances;
    for (let call = 0; call < CALLS; call++) {
      const args = [`run${call % ENTRIES}`, writer.argument(), writer.argument()];
      let outcome = [];
      try {
        outcome = outcomeOf(checked, ...args);
      } catch (error) {
        if (!(error instanceof WebAssembly.RuntimeError || /cannot keep/.test(error.message))) throw error;
        trapped++;
        continue;
      }
      finished++;
      const expected = outcomeOf(plain, ...args);
      const message = `seed ${seed}, ${args}:\n${source}`;
      deepStrictEqual([outcome, outcomeOf(shipped, ...args)], [expected, expected], message);
    }
  }
  expect(finished).toBeGreaterThan(2 * trapped);
  expect(trapped).toBeGreaterThan(0);
});
