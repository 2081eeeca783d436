// What the kernel could get wrong must be right, or stop the build, or trap in the checked build.
import { expect, test } from "vitest";
import { instancesOf, translated } from "./program.js";

const INTEGER = 'import { type Int, type Integers, type Real, roughProduct, tidy } from "src/core/integer.js";';
const BITS = 'import { lowestBit } from "src/engine/bits.js";';
const GROWN = 'import { grown } from "src/engine/int-list.js";';
const STEPS = `
  abstract class Step { abstract next(): number; size(): number { return 1; } }
  class One extends Step { next(): Int { return 1; } }
  class Two extends Step { next(): number { return 2 ** 40; } }`;

const sourceOf = (body, { members = "", before = "", head = INTEGER, tags = "", classes = "" } = {}) => `${head}
  ${before}
  /** ${tags} */
  class Program {
    small: Int = 0;
    cells = new Int32Array([7, 8, 9]);
    readonly list: number[] = [1];
    ${members}
    /** @entry */
    run(a: number): number { ${body} }
  }
  const KERNEL_CLASSES = { Program, ${classes} };`;

/** Too long to be inlined. */
const PADDING = `let pad = 0; ${"pad ^= pad + 1; ".repeat(40)}`;
const GROWS = { before: GROWN, members: "grow(): Int { this.cells = grown(this.cells, 0); return 4; }" };

// biome-ignore format: a table
test.each([
  ["an argument beyond Int", "return next(a * 4);", 2 ** 29 - 1, 2 ** 29, { before: "function next(x: Int): number { return x + 1; }" }],
  ["the same in a real call", "return next(a);", -(2 ** 31), -(2 ** 31) - 1, { before: `function next(x: Int): number { ${PADDING} return x; }` }],
  ["a constant beyond Int", "return a > 0 ? same(2 ** 31) : 0;", 0, 1, { before: "function same(x: Int): number { return x; }" }],
  ["a result beyond Int", "return same(a);", 5, 2 ** 32, { before: "function same(x: number): Int { return x; }" }],
  ["a field beyond Int", "this.small = a; return ++this.small;", 5, 2 ** 31 - 1],
  ["a local beyond Int", "let x: Int = 1; x += a; return x;", 5, 2 ** 31 - 1],
  ["a product past 2^53", "return (a * a) % 1000;", 94906265, 94906267],
  ["a product that wraps round to 0", "return a * a;", 3, 2 ** 32],
  ["the low bits of a product past 2^53", "return ((a | 0) * (a | 0)) & 7;", 3, 2 ** 31 - 1],
  ["a rough product past 2^63", "return Math.min(roughProduct(a, a), 9);", 2 ** 31 - 1, 2 ** 32],
  ["a sum past 2^53", "return (a + 2) % 10;", 2 ** 53 - 3, 2 ** 53 - 1],
  ["a difference past -2^53", "return (a - 2) & 7;", 3 - 2 ** 53, 1 - 2 ** 53],
  ["an index that passes 2^53 on the way", "return this.cells[a + 2 ** 53 - 2 ** 53 + 1];", -1, 1],
  ["a negative part of a pinned array's index", "return this.cells[a + 1];", 0, -1, { tags: "@single @pinned" }],
  ["a division by -0", "return 1 / -a > 0 ? 1 : 0;", -1, 0],
  ["a division by the constant -0", "return a > 0 && 1 / -0 > 0 ? 1 : 0;", 0, 1],
  ["a remainder by 0", "return 7 % a;", -4, 0],
  ["a fraction given to tidy", "return tidy(a / 2);", 4, 5],
  ["a fraction among Integers", "return this.wide[a];", 0, 1, { members: "readonly wide: Integers = Float64Array.of(1, 0.5);" }],
  ["the lowest bit of 0", "return lowestBit(a);", 8, 0, { before: BITS }],
  ["a fill up to a negative place", "this.cells.fill(0, 1, a); return this.cells[1];", 2, -1],
  ["a copy from a negative place", "this.cells.copyWithin(0, a, 1 + a); return this.cells[0];", 1, -2],
  ["a copy to a negative place", "this.cells.copyWithin(a, 0, 1); return this.cells[2];", 2, -1],
  ["an item of an array that has grown", "const { cells } = this; if (a > 0) this.grow(); this.cells[0] = 1; return cells[0];", 0, 1, GROWS],
  ["the length of one", "const { cells } = this; if (a > 0) this.grow(); return cells.length;", 0, 1, GROWS],
  ["a store whose value grows the array", "this.cells[0] = a > 0 ? this.grow() : 0; return this.cells[0];", 0, 1, GROWS],
  ["the same with +=", "this.cells[0] += a > 0 ? this.grow() : 0; return this.cells[0];", 0, 1, GROWS],
  ["the length of undefined", "return (a > 0 ? this.none as Int32Array : this.cells).length;", 0, 1, { members: "none: Int32Array | undefined;" }],
])("%s traps", (_, body, harmless, harmful, options = {}) => {
  const { plain, checked, shipped } = instancesOf(sourceOf(body, options));
  expect([checked.run(harmless), shipped.run(harmless)]).toEqual(Array(2).fill(plain.run(harmless)));
  expect(() => checked.run(harmful)).toThrow(WebAssembly.RuntimeError);
});

// biome-ignore format: a table
test.each([
  ["a function named like a builtin", "return lowestBit(a);", 8, { before: "function lowestBit(x: number): number { return x & 1; }" }],
  ["a builtin under another name", "return whole(a / 2);", 8, { head: 'import { type Int, tidy as whole } from "src/core/integer.js";' }],
  ["a parameter named Math", "return this.pick(this);", 0, { members: "pick(Math: Program): number { return Math.abs(-1); } abs(x: number): number { return x; }" }],
  ["a constant named Infinity", "return a < Infinity ? 1 : 0;", 9, { before: "const Infinity = 5;" }],
  ["an alias named like a builtin", "let x: Int = a; return x;", 2 ** 40, { head: "type Int = number;" }],
  ["a negative part of an index", "return this.cells[a + 1];", -1, { tags: "@single" }],
  ["an item that wraps round", "this.cells[0] = a; return this.cells[0];", 2 ** 32 + 1],
  ["a division by a tidy 0", "return 1 / tidy(-a) > 0 ? 1 : 0;", 0],
  ["a constant that is declared Real", "const x: Real = a; return x * a > 5 ? 1 : 0;", 2 ** 40],
  ["a quotient of constants", "return Math.ceil(-11 / 3) % a;", 2],
  ["a quotient by nearly a power of two", "return Math.floor(a / (2 ** 50 + 1));", 2 ** 50],
  ["an overflow on the side that is not chosen", "return a < 9 ? a * a : 0;", 2 ** 40],
  ["the bits of an infinity on that side", "const x = a * 1e308 * 1e308; return x < 9 ? x | 0 : 0;", 1],
  ["an argument that changes an earlier one", "return this.add(this, this.small++);", 0, { members: "add({ small }: Program, x: number): number { return small + x; }" }],
  ["one list of two types", "return this.list[0] + tidy(this.same[0]);", 0, { members: "readonly same: Real[] = this.list;" }],
  ["one routine for two kinds of Float64Array", "return first(this.wide) + first(this.reals);", 0, { before: `function first(x: Float64Array): number { ${PADDING} return tidy(2 * x[0]); }`, members: "readonly wide: Integers = Float64Array.of(1); readonly reals: Float64Array = Float64Array.of(0.5);" }],
  ["an override with a narrower result", "return this.step.next();", 0, { before: STEPS, classes: "One, Two", members: "readonly step: Step = new One();" }],
  ["a fallback of a narrower class", "return (this.step ?? this.one).next();", 0, { before: STEPS, classes: "One, Two", members: "step: Step | undefined = new Two(); readonly one = new One();" }],
])("%s is right", (_, body, a, options = {}) => {
  const { plain, checked, shipped } = instancesOf(sourceOf(body, options));
  expect([checked.run(a), shipped.run(a)]).toEqual(Array(2).fill(plain.run(a)));
});

const MAYBE = { members: "other: Program | undefined; isOn(): boolean { return true; }" };

// biome-ignore format: a table
test.each([
  ["return a / 2;", "10:30: a Real is used as an integer"],
  ["return [a].length;", "10:37: ArrayExpression cannot be translated"],
  ["return a ? 1 : 0;", "a number must be compared"],
  ['return "" ? 1 : 0;', "an empty text would count as true"],
  ["this.list[0] = a; return a;", "only typed arrays and mutable fields can be written"],
  ["this.list.copyWithin(0, 0, 1); return a;", "only between typed arrays of one kind"],
  ["this.cells.set(this.list); return a;", "only between typed arrays of one kind"],
  ["return count;", "count is neither a local nor a constant", { before: "let count = 0;" }],
  ["var x = 1; return x;", "var cannot be translated"],
  ["const [x] = [1, this.small++]; return x;", "ArrayExpression cannot be translated"],
  ["return Number(a);", "numbers mix with something else"],
  ["return a === undefined ? 1 : 0;", "these cannot be compared"],
  ['return "b" < "a" ? 1 : 0;', "< needs numbers"],
  ["return (a > 0 ?? true) ? 1 : 0;", "these cannot be compared"],
  ["return this.other?.isOn() === false ? 1 : 0;", "these cannot be compared", MAYBE],
  ["this.other ||= this; return a;", "this needs Booleans", MAYBE],
  ["return this.isOn ? 1 : 0;", "a method must be called", MAYBE],
  ["return this.flag === false ? 1 : 0;", "the type of flag cannot be translated", { members: "flag?: boolean;" }],
  ["return pick(a);", "this type cannot be translated", { before: "const x = 1; function pick(x: number, y = x): number { return y; }" }],
  ["return this.next().pick();", "this is neither a local nor a constant", { members: "next(): Program { this.small++; return this; } pick(x = this.small): number { return x; }" }],
  ["return pick(undefined);", "can replace a default", { before: "function pick(isOn = true): number { return isOn ? 1 : 0; }" }],
  ["return one(this.small++);", "an argument has no parameter", { before: "function one(): number { return 1; }" }],
  ["return this.narrow()[0];", "kept in another way", { members: "narrow(): Int[] { return this.list; }" }],
  ["return (a > 0 ? this.one : this.two).next();", "this type cannot be translated", { before: STEPS, members: "one = new One(); two = new Two();" }],
  ["this.base.bump(); return this.base.count;", "count is declared again", { before: "class Base { count = 0; bump(): void { this.raise(this); } raise(it: Base | undefined): void { if (it) it.count++; } } class Heir extends Base { count = 1; }", members: "base = new Heir();" }],
])("%s is refused", (body, message, options = {}) => {
  expect(() => translated(sourceOf(body, options), false)).toThrow(message);
});

test("with checks, a plain array cannot change after adoption", () => {
  const { checked } = instancesOf(sourceOf("return this.list[a];"));
  expect(() => checked.list.push(2)).toThrow(TypeError);
  expect(() => checked.list.fill(2)).toThrow(TypeError);
});

test("neither a number beyond 64 bits nor an empty text is let in", () => {
  const { shipped } = instancesOf(
    sourceOf("return this.word ? this.large : 0;", { members: 'large = 0; word: "a" | "" = "a";' }),
  );
  expect(() => Object.assign(shipped, { large: 2 ** 64 })).toThrow("cannot keep");
  expect(() => Object.assign(shipped, { word: "" })).toThrow("cannot keep");
});

// biome-ignore format: a table
test.each([
  ["Three overrides Step.size", "class Three extends Step { size(): number { return 3; } }", "it: Step = new Three();", ""],
  ["Three would be taken for One", "class Three extends One { size(): number { return 3; } }", "it: One = new Three();", ""],
  ["Box keeps width in another place than Wide", "interface Wide { width: Int } class Box { width = 2 ** 40; }", "it: Step = new One(); wide: Wide = new Box();", "Box"],
])("with checks, adoption finds that %s", (message, declarations, members, classes) => {
  const body = `return this.it.size()${classes && " + this.wide.width"};`;
  const options = { before: STEPS + declarations, members, classes: `One, Two, ${classes}` };
  expect(() => instancesOf(sourceOf(body, options))).toThrow(message);
});
