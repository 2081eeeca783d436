import { onTestFinished } from "vitest";

/** Counts the calls of a method for the rest of the test, and throws past the limit. A spy would keep every call. */
export function countCalls(
  { prototype },
  method: string,
  limit = Infinity,
  counts = (..._) => true,
): { count: number } {
  const original = prototype[method];
  const calls = { count: 0 };
  prototype[method] = function (...args) {
    if (counts(...args) && ++calls.count > limit) throw new Error(`${method} was called more than ${limit} times`);
    return original.apply(this, args);
  };
  onTestFinished(() => {
    prototype[method] = original;
  });
  return calls;
}
