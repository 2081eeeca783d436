import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/core/errors.js";
import { FLATZINC } from "../flatzinc/sample.js";
import { MINION_1, MINION_3, recordsIn } from "./samples.js";

const PIECES = [
  ...'[](){}<>,.!-_*#%:;"=\n 019xmt\0é',
  "",
  "..",
  "99999999999",
  "**EOF**",
  "__proto__",
  "reify(",
  "row(",
];

/** Replaces a few characters with a stray piece, or with text from elsewhere in the file. */
const mutation = fc.record({
  at: fc.nat(),
  length: fc.nat(6),
  insert: fc.oneof(fc.constantFrom(...PIECES), fc.nat()),
});

function mutate(text, { at, length, insert }) {
  const start = at % text.length;
  const piece = typeof insert === "string" ? insert : text.slice(insert % text.length).slice(0, 8);
  return text.slice(0, start) + piece + text.slice(start + length);
}

async function outcome(text, size?) {
  try {
    const records = await recordsIn(text, size);
    expect(records.at(-1)).toEqual({ type: "end" });
    return records;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { line, column } = error.position;
    expect(column).toBeGreaterThan(0);
    expect(column).toBeLessThanOrEqual(text.split("\n")[line - 1].length + 1);
    return error.reason;
  }
}

test.each([
  ["MINION 1", MINION_1],
  ["MINION 3", MINION_3],
  ["FlatZinc", FLATZINC],
])("mutated %s gives a model or an error with a position, however it is cut into chunks", (_, sample) =>
  fc.assert(
    fc.asyncProperty(
      fc.array(mutation, { minLength: 1, maxLength: 3 }),
      fc.integer({ min: 5, max: 90 }),
      async (mutations, size) => {
        const text = mutations.reduce(mutate, sample);
        expect(await outcome(text, size)).toEqual(await outcome(text));
      },
    ),
    { seed: 1, numRuns: 1500 },
  ),
);
