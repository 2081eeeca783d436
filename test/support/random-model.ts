import { type ConstraintName, SIGNATURES } from "../../src/constraints/signatures.js";
import type { Model } from "../../src/ir/model.js";
import { ModelBuilder } from "../../src/ir/model-builder.js";
import type { Argument, Call, IrRecord, VarRecord } from "../../src/ir/records.js";
import { Random } from "../../src/search/random.js";

export const NAMES = Object.keys(SIGNATURES) as ConstraintName[];
const NESTING = NAMES.filter((name) => SIGNATURES[name].some((kind) => kind.startsWith("constraint")));
export const PLAIN_NAMES = NAMES.filter((name) => !NESTING.includes(name));

/** How far apart values lie, which decides how the engine stores a variable. */
export type Spread = "small" | "dense" | "wide" | "extreme";
const FAR_VALUES = {
  small: [],
  dense: [-33, 7, 31, 32, 40, 70],
  wide: [-20000, 9000, 9001, 100000],
  extreme: [-(2 ** 31 - 1), -(2 ** 30), 46341, 2 ** 30, 2 ** 31 - 2, 2 ** 31 - 1],
};

export interface GeneratorOptions {
  spread?: Spread;
  /** Every operand is a new variable or a constant. */
  noRepeats?: boolean;
  /** Domains have no holes. */
  intervals?: boolean;
  /** The first variable that is not Boolean has more values than one word holds. */
  long?: boolean;
  /** No more variables are made once there are this many assignments. */
  maxAssignments?: number;
}

/** Makes random IR, with negative values, constants, negations and repeated variables. */
export class Generator {
  readonly random: Random;
  readonly records: IrRecord[] = [];
  readonly variables: VarRecord[] = [];
  private readonly far: number[];
  private assignments = 1;

  constructor(
    seed: number,
    private readonly options: GeneratorOptions = {},
  ) {
    this.random = new Random(seed * 7919 + 1);
    this.far = FAR_VALUES[options.spread ?? this.pick(["small", "small", "small", "dense", "wide", "extreme"])];
  }

  between = (low: number, high: number) => low + this.random.below(high - low + 1);
  chance = (percent: number) => this.random.below(100) < percent;
  pick = <T>(items: readonly T[]): T => items[this.random.below(items.length)];
  list = <T>(length: number, make: (i: number) => T): T[] => Array.from({ length }, (_, i) => make(i));
  value = () =>
    this.far.length > 0 && this.chance(25)
      ? this.pick(this.far)
      : this.chance(70)
        ? this.between(0, 3)
        : this.between(-3, 5);
  values = (length: number) => this.list(length, this.value);
  distinctValues = (length: number) => [...new Set(this.values(length))].sort((a, b) => a - b);

  private declare(isBoolean: boolean): VarRecord {
    const low = this.between(-2, 2);
    const hasHoles = !this.options.intervals && this.chance(this.far.length > 0 ? 70 : 25);
    const isLong = this.options.long && this.variables.every(({ kind }) => kind === "bool");
    const domain = isLong
      ? this.longDomain(hasHoles)
      : hasHoles
        ? this.distinctValues(this.between(2, 5))
        : this.list(this.between(2, 4), (i) => low + i);
    const name = `${isBoolean ? "b" : "x"}${this.variables.length}`;
    const kind = this.pick(hasHoles ? ["sparsebound", "discrete"] : ["bound", "discrete"]);
    const record = (isBoolean ? { type: "var", name, kind: "bool" } : { type: "var", name, kind, domain }) as VarRecord;
    this.assignments *= isBoolean ? 2 : domain.length;
    this.variables.push(record);
    this.records.push(record);
    return record;
  }

  private longDomain(hasHoles: boolean): number[] {
    const low = this.pick([-34, -30, -2, 0]);
    return this.list(this.between(33, 44), (i) => low + i).filter(() => !hasHoles || this.chance(70));
  }

  /** Declares a variable with these values, or else a Boolean, and returns its name. */
  variable(domain?: readonly number[]): string {
    if (!domain) return this.declare(true).name;
    const record = { type: "var", name: `x${this.variables.length}`, kind: "discrete", domain } as VarRecord;
    this.variables.push(record);
    this.records.push(record);
    return record.name;
  }

  term = (isBoolean = this.chance(20)): string | number => {
    const { noRepeats, maxAssignments = 600 } = this.options;
    const known = noRepeats ? [] : this.variables.filter(({ kind }) => !isBoolean || kind === "bool");
    const isFull = this.assignments > maxAssignments;
    if (this.chance(10) || (isFull && known.length === 0)) return isBoolean ? this.between(0, 1) : this.value();
    const { name, kind } = known.length > 0 && (isFull || this.chance(30)) ? this.pick(known) : this.declare(isBoolean);
    return kind === "bool" && this.chance(30) ? `!${name}` : name;
  };

  terms = (length: number, isBoolean?: boolean) => this.list(length, () => this.term(isBoolean));

  /** A constraint with others nested in it up to `depth` levels. */
  constraint(depth: number, name = this.pick(depth > 0 && this.chance(60) ? NESTING : PLAIN_NAMES)): Call {
    const length = this.chance(5) ? this.between(0, 1) : this.between(2, 4);
    const special = this.specialArguments(name, length);
    const byKind = {
      term: () => this.term(name.startsWith("reify") ? true : undefined),
      terms: () =>
        this.terms(length, name === "or" || name.startsWith("watchsum") || this.chance(15) ? true : undefined),
      integer: () => (this.chance(70) ? this.between(0, 2) : this.value()),
      integers: () => this.values(length),
      tuples: () => this.tuples(length),
      shortTuples: () => this.shortTuples(length, name === "shortctuplestr2"),
      constraint: () => this.constraint(depth - 1),
      constraints: () => this.list(this.chance(5) ? 0 : this.between(1, 3), () => this.constraint(depth - 1)),
    };
    return { name, args: special ?? SIGNATURES[name].map((kind) => byKind[kind]()) };
  }

  private specialArguments(name: ConstraintName, length: number): Argument[] | undefined {
    if (name === "w-inrange" || name === "w-notinrange") return [this.term(), this.values(2)];
    if (name === "w-inintervalset")
      return [
        this.term(),
        this.pick([
          [0, 0, 2, 3],
          [-1, 1],
          [3, 9000, -40, 0],
          [1, 1, 32, 70],
        ]),
      ];
    if (name === "alldiffmatrix")
      return [this.terms(this.pick([0, 1, 4, 4, 9]), this.chance(70) || undefined), this.between(0, 1)];
    if (name === "frameupdate") {
      const size = this.between(1, 2);
      const frame = () => this.terms(2 * size, true);
      return [frame(), frame(), this.terms(this.between(0, 2)), this.terms(this.between(0, 1)), size];
    }
    if (name === "regular") {
      const state = () => this.between(0, 2);
      const transitions = this.list(this.pick([0, 4, 12, 30]), () => [state(), this.value(), state()]);
      return [this.terms(length), transitions, state(), this.list(this.between(0, 3), state)];
    }
    if (name.startsWith("binpacking")) {
      const sizes = this.list(length, () => (this.chance(90) ? this.between(0, 2) : Math.abs(this.value())));
      return [this.terms(length), sizes, this.terms(this.pick([0, 1, 2, 2, 3, 3]))];
    }
    if (!name.startsWith("gcc")) return undefined;
    const values = this.random.shuffled(this.distinctValues(this.between(0, 4)));
    return [this.terms(length), values, values.map(() => (this.chance(40) ? this.between(0, 2) : this.term()))];
  }

  private tuples(arity: number): string {
    const name = `t${this.records.length}`;
    const tuples = this.list(this.pick([0, 1, 3, 8, 30, 90]), () => this.values(arity));
    this.records.push({ type: "tuples", name, arity, tuples });
    return name;
  }

  private shortTuples(arity: number, hasAlternatives: boolean): string {
    const name = `s${this.records.length}`;
    const positions = () => this.list(arity, (i) => i).filter(() => this.chance(65));
    const pairs = () =>
      positions()
        .concat(hasAlternatives ? positions() : [])
        .map((at) => [at, this.value()] as const);
    this.records.push({ type: "shorttuples", name, tuples: this.list(this.pick([0, 1, 3, 6, 40]), pairs) });
    return name;
  }

  add(constraint: Call): void {
    this.records.push({ type: "constraint", ...constraint });
  }

  /** Search blocks that may leave variables out, and sometimes an objective. */
  addSearch(): void {
    const reference = ({ name, kind }: VarRecord) => (kind === "bool" && this.chance(30) ? `!${name}` : name);
    const block = (aux: boolean): IrRecord => {
      const vars = this.random
        .shuffled(this.variables)
        .filter(() => this.chance(aux ? 30 : 80))
        .map(reference);
      const valOrder = vars.length > 0 ? vars.map(() => this.pick(["ascend", "descend"] as const)) : undefined;
      return { type: "search", vars, aux, ...(valOrder && { valOrder }) };
    };
    const blocks = this.pick([0, 1, 1, 2]);
    for (let i = 0; i < blocks; i++) this.records.push(block(false));
    if (blocks > 0 && this.chance(20)) this.records.push(block(true));
    if (this.variables.length === 0 || !this.chance(25)) return;
    const value = this.list(this.pick([1, 1, 2, 3]), () => reference(this.pick(this.variables)));
    this.records.push({
      type: "objective",
      direction: this.pick(["minimise", "maximise"]),
      value: value.length > 1 ? value : value[0],
    });
  }

  model(): Model {
    return modelOf(this.records);
  }
}

export function modelOf(records: readonly IrRecord[]): Model {
  const builder = new ModelBuilder("test");
  for (const record of records) builder.add(record);
  return builder.finish();
}

/** The IR of a small model that mixes constraints of every kind. */
export function randomRecords(seed: number, options?: GeneratorOptions): IrRecord[] {
  const generator = new Generator(seed, options);
  for (let count = generator.between(1, 4); count > 0; count--) {
    const constraint = generator.constraint(generator.between(0, 3));
    // A disjunction keeps most models from having no solution at all.
    generator.add(
      generator.chance(35) ? { name: "watched-or", args: [[constraint, generator.constraint(1)]] } : constraint,
    );
  }
  generator.addSearch();
  return generator.records;
}

export const randomModel = (seed: number, options?: GeneratorOptions): Model => modelOf(randomRecords(seed, options));
