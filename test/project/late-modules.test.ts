import { expect, test } from "vitest";
import { splitBundle } from "../../scripts/late-modules.js";

/** Starts a command that esbuild might have bundled so. It gives its own functions, and the late code read so far. */
async function started() {
  const [early, late] = await splitBundle(`
    var helper = 0;
    // src/core/base.ts
    var Base = class {};
    // src/core/twice.ts
    function twice(x) { return 2 * x; }
    // src/propagators/rare.ts
    var Rare2 = class extends Base { value = twice(21); };
    // src/prover/prover.ts
    var prover_exports = { prove: () => "proved" };
    // src/search/kernel-classes.ts
    var KERNEL_CLASSES = { Base, Rare: Rare2 };
    // src/cli/command.ts
    return {
      register: KERNEL_CLASSES,
      make: () => new Rare2(),
      isRare: (it) => it instanceof Rare2,
      wrap: () => ({ Rare2 }),
      prove: () => prover_exports.prove(),
    };`);
  const evaluate = (code) => new Function(`return ${code}`)();
  const read = [];
  const command = evaluate(early)(undefined, "", "", (from, to) => {
    read.push(late.slice(from, to));
    return evaluate(read.at(-1));
  });
  return { early, read, ...command };
}

test("a late module is read once, at its first use, and so are those that only it needs", async () => {
  const { read, make, wrap, register } = await started();
  expect(read).toEqual([]);
  expect(make()).toBeInstanceOf(register.Base);
  expect(make()).toBeInstanceOf(wrap().Rare2);
  expect(make().value).toBe(42);
  expect(read).toHaveLength(3);
});

test("a class is recognised without being read", async () => {
  const { read, make, isRare, register } = await started();
  expect([isRare({}), register.Rare, read]).toEqual([false, undefined, []]);
  const rare = make();
  expect([isRare(rare), register.Rare]).toEqual([true, rare.constructor]);
});

test("a module that `import()` names is late", async () => {
  const { early, prove } = await started();
  expect(early).not.toContain("proved");
  expect(prove()).toBe("proved");
});
