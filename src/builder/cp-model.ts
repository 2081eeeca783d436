import { MAX_RANK, MAX_ROWS, MAX_VARIABLES } from "../core/limits.js";
import { quoted } from "../core/printable.js";
import type { Nested } from "../ir/model.js";
import { variableCount } from "../ir/names.js";
import { asUsage } from "../ir/record-error.js";
import {
  type Direction,
  type Heuristic,
  IR_HEURISTICS,
  IR_VALUE_ORDERS,
  IR_VERSION,
  type IrRecord,
  type ValueOrder,
} from "../ir/records.js";
import { oneOf, optionsChecker } from "../ir/shapes.js";
import { checkLimit, checkNewName } from "../ir/values.js";
import type { BoolExpr, BoolVar, IntLike, IntVar, Matrix } from "./expressions.js";
import { ADDED_NAME, Flattener, varRecord } from "./flattener.js";
import { Variable } from "./forms.js";
import { commonOwner, conditionOf, declaredVariable, Handle, integerOf } from "./handle.js";
import { checkSameShape, itemsOf, leavesOf, mistake, refusal, wholeNumber } from "./mistakes.js";
import { RecordStore } from "./record-store.js";
import { operandFor, provisoOfAll } from "./sums.js";

/** Any numbers. Put this way, TypeScript infers `[2, 3]` for `[2, 3]`, even before version 5 and its `const`. */
type Lengths = readonly (0 | (number & {}))[] | [];

/** As in the IR's `search` record. */
interface OrderOptions {
  readonly varOrder?: Heuristic;
  readonly valOrder?: ValueOrder;
}

const checkOrder = optionsChecker<OrderOptions>({ varOrder: oneOf(IR_HEURISTICS), valOrder: oneOf(IR_VALUE_ORDERS) });

const CHUNK_LENGTH = 2 ** 16;

const ordered = new WeakSet<object>();

/** Whether a model leaves the order of search to the solver. */
export const isFree = (model: CpModel): boolean => !ordered.has(model);

/** A model that a program writes. It is a list of IR records, and can be added to after it has been solved. */
export class CpModel {
  readonly #flattener = new Flattener();
  readonly #names = new Set<string>();
  #variables = 0;
  #objective = new RecordStore();

  /** A variable from `min` to `max`, both included, or with a shape a matrix of them. */
  intVar(name: string, min: number, max: number): IntVar;
  intVar<Shape extends Lengths>(name: string, min: number, max: number, shape: Shape): Matrix<IntVar, Shape>;
  intVar(name: string, min: number, max: number, shape: Lengths = []): unknown {
    if (wholeNumber(min) > wholeNumber(max)) throw refusal(`the range ${min}..${max} is empty`);
    return this.#declare(name, { low: min, high: max, isBoolean: false }, shape);
  }

  /** A variable that is true or false, or with a shape a matrix of them. */
  boolVar(name: string): BoolVar;
  boolVar<Shape extends Lengths>(name: string, shape: Shape): Matrix<BoolVar, Shape>;
  boolVar(name: string, shape: Lengths = []): unknown {
    return this.#declare(name, { low: 0, high: 1, isBoolean: true }, shape);
  }

  /** Requires a condition, or each of a list, to hold. `explain` answers with labels, which many calls may share. */
  add(conditions: Nested<BoolExpr>, label?: string): void {
    if (label !== undefined && typeof label !== "string")
      throw refusal("a label must be a string; to add several conditions, put them in one list");
    commonOwner(this, conditions);
    if (!Array.isArray(conditions)) this.#flattener.require(conditionOf(conditions), label);
    else for (const condition of leavesOf(conditions).map(conditionOf)) this.#flattener.require(condition, label);
  }

  /** Sets the objective, in place of any other. Of a list, each entry matters more than all those after it. */
  minimize(objective: IntLike | readonly IntLike[]): void {
    this.#optimise("minimise", objective);
  }

  /** Sets the objective, in place of any other. Of a list, each entry matters more than all those after it. */
  maximize(objective: IntLike | readonly IntLike[]): void {
    this.#optimise("maximise", objective);
  }

  /** Values for free search to try first, in the shape of the variables. `null` leaves one out. */
  hint(variables: Nested<IntVar>, values: Nested<number | boolean | null>): void {
    checkSameShape(variables, values, "the variables and the values");
    const given = leavesOf([values]).map((value) => (typeof value === "boolean" ? Number(value) : value));
    const vars = this.#references(variables).filter((_, i) => given[i] !== null);
    this.#flattener.records.push({ type: "hint", vars, values: given.filter((it) => it !== null).map(wholeNumber) });
  }

  /** Has search take these variables next, instead of picking its own order. The rest follow in order of declaration. */
  searchOrder(variables: Nested<IntVar>, options: OrderOptions = {}): void {
    checkOrder(options);
    const { varOrder = "static", valOrder = "ascend" } = options;
    this.#flattener.records.push({ type: "search", vars: this.#references(variables), varOrder, valOrder: [valOrder] });
    ordered.add(this);
  }

  /** The whole model, as `fromRecords` takes it. */
  *records(): Iterable<IrRecord> {
    yield { type: "model", ir: IR_VERSION };
    yield* this.#flattener.records;
    yield* this.#objective;
    // That leaves the added variables auxiliary, and out of sight.
    const names = [...this.#names];
    yield { type: "search", vars: names };
    yield { type: "print", rows: names };
    yield { type: "end" };
  }

  /** The same as the text that the commands read, in pieces: `await pipeline(model.ir(), process.stdout)`. */
  *ir(): Iterable<string> {
    let text = "";
    for (const record of this.records()) {
      text += `${JSON.stringify(record)}\n`;
      if (text.length < CHUNK_LENGTH && record.type !== "end") continue;
      yield text;
      text = "";
    }
  }

  #declare(name: string, kind: Pick<Variable, "low" | "high" | "isBoolean">, given: unknown): Nested<Handle> {
    if (typeof name !== "string") throw mistake("a name", name);
    if (ADDED_NAME.test(name)) throw refusal(`names like ${quoted(name)} are kept for added variables`);
    const shape = itemsOf(given).map(wholeNumber);
    if (shape.some((length) => length < 0)) throw refusal(`the shape [${shape}] has a negative length`);
    const count = variableCount(shape);
    asUsage(undefined, () => {
      checkNewName(name, this.#names);
      checkLimit(shape.length, MAX_RANK, "dimensions");
      checkLimit(this.#variables + count, MAX_VARIABLES, "variables");
      for (const axis of shape.keys()) checkLimit(variableCount(shape.slice(0, axis)), MAX_ROWS, "matrix rows");
    });
    this.#variables += count;
    this.#names.add(name);
    this.#flattener.records.push(shape.length === 0 ? varRecord(name, kind) : { ...varRecord(name, kind), shape });
    const create = (indices: readonly number[]): Nested<Handle> => {
      if (indices.length < shape.length)
        return Array.from({ length: shape[indices.length] }, (_, i) => create([...indices, i]));
      const variable = new Variable(kind.low, kind.high, kind.isBoolean);
      variable.reference = shape.length === 0 ? name : `${name}[${indices.join(",")}]`;
      return new Handle(variable, this);
    };
    return create([]);
  }

  #optimise(direction: Direction, objective: unknown): void {
    const integers = (Array.isArray(objective) ? itemsOf(objective) : [objective]).map(integerOf);
    if (integers.length === 0) throw refusal("an objective cannot be an empty list");
    commonOwner(this, objective);
    const value = integers.map(operandFor).map(this.#flattener.refer);
    this.#objective = new RecordStore();
    this.#objective.push({ type: "objective", direction, value });
    // Only an assignment in which the objective has a value is a solution.
    this.#flattener.require(provisoOfAll(integers), undefined, this.#objective);
  }

  #references(variables: unknown): string[] {
    commonOwner(this, variables);
    return leavesOf([variables]).map((handle) => {
      if (!(handle instanceof Handle)) throw mistake("a variable", handle);
      if (!declaredVariable(handle)) throw refusal("expected a variable, found an expression");
      return handle.name;
    });
  }
}
