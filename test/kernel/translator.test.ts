import fc from "fast-check";
import { expect, test } from "vitest";
import { imageOf } from "../../src/kernel/image.js";
import { Kernel } from "../../src/kernel/kernel.js";
import { translateKernel } from "../../translator/translate.js";
import { KERNEL_CLASSES, Sample } from "./sample.js";

function adoptedSample(hasChecks) {
  const sample = new Sample();
  const image = imageOf(translateKernel({ register: "test/kernel/sample.ts", hasChecks }));
  new Kernel(image, KERNEL_CLASSES, sample).adopt(sample);
  expect(Object.hasOwn(sample, "calculate")).toBe(true);
  return sample;
}

const stateOf = ({ total, mood, log, wide, bytes }) => ({
  total: total + 0,
  mood,
  log: [...log.items.subarray(0, log.length)],
  wide: [...wide],
  bytes: [...bytes],
});

test.each([false, true])("translated code does what JavaScript does, with checks: %s", (hasChecks) => {
  const [plain, translated] = [new Sample(), adoptedSample(hasChecks)];
  const numbers = fc.oneof(
    fc.integer({ min: -40, max: 40 }),
    fc.integer(),
    fc.integer({ min: -(2 ** 33), max: 2 ** 33 }),
  );
  const agree = (a, b) => {
    for (const sample of [plain, translated]) {
      sample.log.length = a % 16 === 0 ? sample.log.length : 0;
      sample.calculate(a, b);
    }
    expect(translated.branch(a, b)).toBe(plain.branch(a, b));
    expect(stateOf(translated)).toEqual(stateOf(plain));
  };
  fc.assert(fc.property(numbers, numbers, agree), { seed: 1, numRuns: 1000 });
  expect(translated.log.items.length, "the list has grown").toBeGreaterThan(64);
});

test("what goes wrong in translated code is thrown", () => {
  const sample = adoptedSample(true);
  expect(() => sample.at(99)).toThrow("no such place");
  for (const index of [-1, 4]) expect(() => sample.at(index)).toThrow(WebAssembly.RuntimeError);
  expect(() => sample.at(0.5)).toThrow("cannot keep 0.5");
  expect(() => Object.assign(sample, { total: Infinity })).toThrow("cannot keep Infinity");
});
