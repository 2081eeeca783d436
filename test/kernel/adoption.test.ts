import { expect, test, vi } from "vitest";
import { imageOf } from "../../src/kernel/image.js";
import { Kernel } from "../../src/kernel/kernel.js";
import { translateKernel } from "../../translator/translate.js";
import { KERNEL_CLASSES, Link, Tank } from "./sample.js";

const image = imageOf(translateKernel({ register: "test/kernel/sample.ts" }));

function kernelWith(root) {
  const kernel = new Kernel(image, KERNEL_CLASSES, root);
  kernel.adopt(root);
  return kernel;
}

const tankOf = (marks) => Object.assign(new Tank(), { marks: new Int32Array(marks).fill(1) });

test.each([3, 2 ** 21])("memory is asked for as it is needed, with %i pinned integers", (marks) => {
  const tank = tankOf(marks);
  kernelWith(tank);
  const bytesAsked = () => tank.list.items.buffer.byteLength;
  expect(bytesAsked()).toBeLessThanOrEqual(2 ** 22 + 8 * marks);
  tank.fill(2 ** 23);
  expect(bytesAsked()).toBeGreaterThan(2 ** 25);
  expect(bytesAsked(), "the last block grows where it lies").toBeLessThanOrEqual(2 ** 25 + 2 ** 23 + 8 * marks);
  expect(tank.list.items.every((item, i) => item === i + 1)).toBe(true);
});

test("kernels whose pinned arrays differ in size share one image", () => {
  const tanks = [2 ** 21, 3, 2 ** 18, 3].map(tankOf);
  for (const tank of tanks) kernelWith(tank);
  for (const tank of tanks) tank.fill(5);
  for (const { list } of tanks) expect([...list.items.subarray(0, 5)]).toEqual([1, 2, 3, 4, 5]);
});

test("a pinned array cannot be replaced", () => {
  const tank = tankOf(3);
  kernelWith(tank);
  expect(() => Object.assign(tank, { marks: new Int32Array(9) })).toThrow("marks was replaced");
});

test("a chain of references of any length is adopted", () => {
  let link = new Link(undefined);
  for (let i = 0; i < 30_000; i++) link = new Link(link);
  kernelWith(link);
  expect([Object.hasOwn(link, "measure"), link.measure()]).toEqual([true, 30_000]);
});

test("released objects keep their state, and take no more of the kernel's memory", () => {
  const tank = tankOf(3);
  const kernel = kernelWith(tank);
  tank.fill(100);
  kernel.release();
  const { size } = kernel;
  tank.fill(10_000);
  expect([kernel.size, tank.list.length, tank.list.items[99], tank.list.items[10_099]]).toEqual([
    size,
    10_100,
    100,
    10_000,
  ]);
});

test("an adoption that runs out of memory changes nothing", () => {
  const tank = tankOf(3);
  tank.list.items = new Int32Array(2 ** 22);
  const { marks } = tank;
  const { grow } = WebAssembly.Memory.prototype;
  const refusal = vi.spyOn(WebAssembly.Memory.prototype, "grow").mockImplementation(function (pages) {
    if (pages === 1) return grow.call(this, pages);
    throw new RangeError("Unable to grow instance memory");
  });
  expect(() => kernelWith(tank)).toThrow(expect.objectContaining({ code: "ENOMEM" }));
  refusal.mockRestore();
  expect([tank.marks === marks, Object.hasOwn(tank, "fill")]).toEqual([true, false]);
});
