// Random programs in the part of TypeScript that can be translated. Now and then one takes a risk that may make it trap.
import { Random } from "../../src/search/random.js";

const LARGE = [2 ** 31 - 1, 2 ** 31, -(2 ** 31), 2 ** 32 + 5, 2 ** 40 + 1, -(2 ** 45), 2 ** 52 + 1, 2 ** 53 - 1];

const HEAD = `
import { type Int, type Integers, type Real, tidy } from "src/core/integer.js";
import { countBits, lowestBit } from "src/engine/bits.js";
import { IntList } from "src/engine/int-list.js";`;

const STATE = `
  small: Int = 0;
  large = 0;
  real: Real = 0;
  flag = false;
  readonly cells = new Int32Array(8);
  readonly bytes = new Uint8Array(8);
  readonly wide: Integers = new Float64Array(8);
  readonly reals = new Float64Array(8);
  readonly list: readonly number[] = [3, -1, 4, 2 ** 33, -5, 9, 2, 6];
  readonly log = new IntList();
  /** @script */
  outside(a: Int): number { this.small ^= a; this.log.push(a); return this.large++ % 7; }`;

export class ProgramWriter {
  /** The integers in scope, the ones that can be assigned, and the helpers written so far. */
  names = [];
  variables = [];
  helpers = [];
  count = 0;

  constructor(seed) {
    this.random = new Random(seed);
  }

  pick(items) {
    return items[this.random.below(items.length)];
  }

  oneOf(...makers) {
    return this.pick(makers)();
  }

  isRisky() {
    return this.random.below(30) === 0;
  }

  argument() {
    return this.random.below(8) === 0 ? this.pick(LARGE) : this.random.below(41) - 20;
  }

  index(depth) {
    const index = this.integer(depth);
    if (this.isRisky()) return `${index} % 9 + 1`;
    return this.pick([`${index} & 7`, `(${index} & 3) + 4`, `(${index} & 3) + 2 - 1`, `${this.random.below(8)}`]);
  }

  place(depth) {
    const item = () => `this.${this.pick(["cells", "bytes", "wide"])}[${this.index(depth)}]`;
    return this.oneOf(item, () => this.pick(["this.small", "this.large", ...this.variables, ...this.variables]));
  }

  int(depth) {
    return this.isRisky() ? this.integer(depth) : `(${this.integer(depth)} | 0)`;
  }

  divisor(depth) {
    if (this.isRisky()) return this.integer(depth);
    return this.oneOf(
      () => `(${this.integer(depth)} | 1)`,
      () => this.pick([1, 2, 3, 8, "(-4)", 2 ** 50 + 1]),
    );
  }

  integer(depth) {
    if (depth <= 0) return this.random.below(3) > 0 ? this.pick(this.names) : `(${this.argument()})`;
    const next = () => this.integer(depth - 1 - this.random.below(2));
    const helper = () => this.pick(["outside", ...this.helpers]);
    return this.oneOf(
      () => `(${next()} ${this.pick(["+", "-"])} ${next()})`,
      () => `(${next()} * ${this.isRisky() ? next() : `(${next()} % 9)`})`,
      () => `(${next()} ${this.pick(["&", "|", "^", "<<", ">>", ">>>"])} ${next()})`,
      () => `(${this.pick(["-", "~"])}${next()})`,
      () => `(${next()} % ${this.divisor(depth - 1)})`,
      () => `Math.${this.pick(["floor", "ceil"])}(${next()} / ${this.divisor(depth - 1)})`,
      () => `Math.${this.pick(["min", "max", "imul"])}(${next()}, ${next()})`,
      () => `Math.${this.pick(["abs", "clz32"])}(${next()})`,
      () => `${this.pick(["countBits", "lowestBit"])}(${this.int(depth - 1)}${this.isRisky() ? "" : " | 64"})`,
      () => `tidy(${this.isRisky() ? "" : "Math.floor"}(${this.fraction(depth - 1)}))`,
      () => `Number(${this.truth(depth - 1)})`,
      () => `(${this.truth(depth - 1)} ? ${next()} : ${next()})`,
      () => `this.list[${this.index(depth - 1)}]`,
      () => this.place(depth - 1),
      () => `(${this.change(depth - 1)})`,
      (name = helper()) => `this.${name}(${this.int(depth - 1)}${name === "outside" ? "" : `, ${next()}`})`,
    );
  }

  fraction(depth) {
    if (depth <= 0) return this.pick(["this.real", "0.5", "(-2.25)", "this.reals[3]"]);
    return this.oneOf(
      () => `(${this.integer(depth - 1)} / ${this.divisor(depth - 1)})`,
      () => `(${this.fraction(depth - 1)} ${this.pick(["+", "-", "*"])} ${this.integer(depth - 1)})`,
      () => `Math.${this.pick(["min", "max"])}(${this.integer(depth - 1)}, ${this.fraction(depth - 1)})`,
      () => `${this.pick(["Math.abs", "Math.ceil", "-"])}(${this.fraction(depth - 1)})`.replace(/^-.*/, "($&)"),
    );
  }

  truth(depth) {
    const comparison = this.pick(["<", "<=", ">", ">=", "===", "!=="]);
    if (depth <= 0) return this.pick(["this.flag", `(${this.integer(0)} ${comparison} ${this.integer(0)})`]);
    return this.oneOf(
      () => `(${this.integer(depth)} ${comparison} ${this.integer(depth - 1)})`,
      () => `(${this.fraction(depth)} ${comparison} ${this.integer(depth - 1)})`,
      () => `(${this.truth(depth - 1)} ${this.pick(["&&", "||", "==="])} ${this.truth(depth - 1)})`,
      () => `(this.flag ${this.pick(["=", "||=", "&&="])} !${this.truth(depth - 1)})`,
    );
  }

  change(depth) {
    const place = this.place(depth);
    const value = /small|narrow/.test(place) ? this.int(depth) : this.integer(depth);
    const operator = this.pick(["=", "=", "+=", "-=", "^=", ">>="]);
    return this.pick([`${place} ${operator} ${value}`, `${place} ${operator} ${value}`, `${place}++`, `--${place}`]);
  }

  declaration() {
    const [keyword, stem] = this.pick(["const fixed", "let loose", "let narrow"]).split(" ");
    const name = `${stem}${this.count++}`;
    const text = `${keyword} ${name}${stem === "narrow" ? `: Int = ${this.int(2)}` : ` = ${this.integer(2)}`};`;
    this.names = [...this.names, name];
    if (keyword === "let") this.variables = [...this.variables, name];
    return text;
  }

  statement(depth, isInLoop) {
    const array = `this.${this.pick(["cells", "bytes", "wide"])}`;
    const bound = (least) => (this.isRisky() ? `${this.integer(1)} % 10` : `${least} + (${this.integer(1)} & 3)`);
    const counter = `i${this.count++}`;
    const simple = [
      () => this.declaration(),
      () => `${this.change(2)};`,
      () => `${this.pick(["this.real", `this.reals[${this.index(1)}]`])} = ${this.fraction(2)};`,
      () => `this.log.push(${this.int(2)});`,
      () => `${array}.${this.pick([`fill(${this.integer(1)}`, "copyWithin(1"])}, ${bound(0)}, ${bound(4)});`,
      () => `if (${this.truth(1)}) ${isInLoop ? this.pick(["break", "continue"]) : `return ${this.int(1)}`};`,
    ];
    const nested = [
      () => `if (${this.truth(2)}) ${this.block(depth - 1, isInLoop)} else ${this.block(depth - 1, isInLoop)}`,
      () => `for (let ${counter} = 0; ${counter} < 3; ${counter}++) ${this.block(depth - 1, true, counter)}`,
      () => `for (const ${counter} of ${array}) ${this.block(depth - 1, true, counter)}`,
    ];
    return this.oneOf(...simple, ...(depth > 0 ? nested : []));
  }

  block(depth, isInLoop, ...more) {
    const { names, variables } = this;
    this.names = [...names, ...more];
    const statements = Array.from({ length: 1 + this.random.below(2) }, () => this.statement(depth, isInLoop));
    Object.assign(this, { names, variables });
    return `{ ${statements.join("\n")} }`;
  }

  method(name, first, depth) {
    Object.assign(this, { names: ["a", "b"], variables: [] });
    const isNarrow = this.random.below(2) === 0;
    const body = [this.declaration(), this.declaration(), this.block(depth, false)].join("\n");
    const result = isNarrow ? this.int(2) : this.integer(3);
    return `${name}(a: ${first}, b: number): ${isNarrow ? "Int" : "number"} { ${body}\nreturn ${result}; }`;
  }

  /** A class `Program` with entry methods `run0`, `run1` and so on, each of two integers. */
  program(entryCount) {
    const methods = [0, 1, 2].map((i) => {
      const text = `${this.pick(["", "/** @inline */"])} ${this.method(`helper${i}`, "Int", 0)}`;
      this.helpers = [`helper${i}`];
      return text;
    });
    this.helpers = ["helper0", "helper1", "helper2"];
    for (let i = 0; i < entryCount; i++) methods.push(`/** @entry */ ${this.method(`run${i}`, "number", 2)}`);
    const tags = this.pick(["", "@single", "@single @pinned"]);
    return `${HEAD}\n/** ${tags} */\nclass Program {${STATE}\n${methods.join("\n")}\n}\nconst KERNEL_CLASSES = { Program };`;
  }
}
