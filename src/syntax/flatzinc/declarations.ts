import { BOOLEAN, type Domain, highest, intersect, lowest, sizeOf } from "../../core/domain.js";
import { grouped, MAX_RANK, MAX_ROWS } from "../../core/limits.js";
import { counted, quoted } from "../../core/printable.js";
import { indicesOf, variableCount } from "../../ir/names.js";
import type { NestedReferences, Reference } from "../../ir/records.js";
import { CLOSE_BRACKET, COLON, EQUALS, OPEN_BRACKET, SEMICOLON } from "../characters.js";
import type { Scanner } from "../scanner.js";
import { type Annotation, readAnnotations } from "./annotations.js";
import { truth, within } from "./calls.js";
import { bool, constant, int, list, Mismatch, set, statedSet } from "./parameters.js";
import type { Scope } from "./scope.js";
import {
  IntegerSet,
  List,
  readIdentifier,
  readLiteral,
  readValue,
  refuseFloat,
  startsLiteral,
  type Value,
  Variable,
} from "./values.js";
import type { WideVariables } from "./wide-variables.js";

/** Something that a solution shows. */
export interface OutputItem {
  readonly name: string;
  readonly isBoolean: boolean;
  /** The index set of each dimension of an array. */
  readonly indexSets?: readonly Domain[];
  /** The values, if they are sets. MiniZinc leaves such variables in when it has fixed them; the IR never sees them. */
  readonly sets?: readonly Domain[];
}

interface Type {
  readonly isVariable: boolean;
  readonly base: "bool" | "int" | "set";
  readonly values: IntegerSet;
  /** Only an array has one. */
  readonly length?: number;
}

export function refuseSets(scanner: Scanner, start: number): never {
  const advice = "minizinc --solver minion turns them into Booleans";
  return scanner.fail(`set variables are not supported in FlatZinc: ${advice}`, start);
}

const BOOLEANS = new IntegerSet(BOOLEAN);
const INTEGERS = new IntegerSet([-Infinity, Infinity]);

function readRange(scanner: Scanner): IntegerSet {
  const start = scanner.here();
  const literal = readLiteral(scanner);
  return literal instanceof IntegerSet ? literal : scanner.fail('expected a range such as "1..3"', start);
}

function readScalarType(scanner: Scanner, isVariable = false): Type {
  if (startsLiteral(scanner.peek())) return { isVariable, base: "int", values: readRange(scanner) };
  const start = scanner.offset;
  const word = scanner.keyword(isVariable ? ["int", "bool", "set", "float"] : ["var", "int", "bool", "set", "float"]);
  if (word === "var") return readScalarType(scanner, true);
  if (word === "float") return refuseFloat(scanner, start);
  if (word !== "set") return { isVariable, base: word, values: word === "bool" ? BOOLEANS : INTEGERS };
  scanner.keyword(["of"]);
  if (startsLiteral(scanner.peek())) return { isVariable, base: word, values: readRange(scanner) };
  if (scanner.keyword(["int", "float"]) === "float") refuseFloat(scanner, start);
  return { isVariable, base: word, values: INTEGERS };
}

function readArrayType(scanner: Scanner): Type {
  scanner.expect(OPEN_BRACKET);
  const start = scanner.here();
  const indices = readRange(scanner).stated;
  if (indices.length > 2 || (indices[0] ?? 1) !== 1) scanner.fail("the indices of an array must run from 1", start);
  scanner.expect(CLOSE_BRACKET);
  scanner.keyword(["of"]);
  return { ...readScalarType(scanner), length: sizeOf(indices) };
}

function nest(references: readonly Reference[], shape: readonly number[]): NestedReferences {
  if (shape.length === 1) return references;
  const step = references.length / shape[0];
  return Array.from({ length: shape[0] }, (_, i) => nest(references.slice(i * step, (i + 1) * step), shape.slice(1)));
}

/** Reads parameters and variables, and keeps what the solve item needs to know of them. */
export class DeclarationReader {
  readonly outputs: OutputItem[] = [];
  /** The variables that the output shows. */
  readonly shown = new Set<Variable>();
  /** The variables that MiniZinc neither made up nor defined in terms of others. */
  readonly decisions: Variable[] = [];
  /** The variables that were declared without bounds. */
  readonly unbounded: string[] = [];

  constructor(
    private readonly scope: Scope,
    private readonly wide: WideVariables,
  ) {}

  /** Reads from the type on, or for an array from after the word `array`. */
  read(isArray: boolean): void {
    const { scanner, symbols } = this.scope;
    const typeStart = scanner.here();
    const type = isArray ? readArrayType(scanner) : readScalarType(scanner);
    scanner.expect(COLON);
    const start = scanner.here();
    const name = readIdentifier(scanner, "a name");
    if (symbols.has(name)) scanner.fail(`${quoted(name)} is already declared`, start);
    const annotations = readAnnotations(scanner, symbols);
    if (!type.isVariable && scanner.peek() !== EQUALS) scanner.expected('"=" and the value of the parameter');
    const valueStart = scanner.accept(EQUALS) ? scanner.here() : undefined;
    const given = valueStart === undefined ? undefined : readValue(scanner, symbols);
    scanner.expect(SEMICOLON);
    if (type.base === "set" && given === undefined) refuseSets(scanner, typeStart);

    const output = this.outputOf(name, type, annotations);
    const shape = output?.indexSets?.map(sizeOf) ?? (type.length === undefined ? undefined : [type.length]);
    let value: Value;
    try {
      value = given === undefined ? this.create(name, type, shape) : this.assign(name, type, given);
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      value = scanner.fail(error.message, valueStart);
    }
    symbols.set(name, value);
    const items = value instanceof List ? value.items : [value];
    const { stated, domain } = type.values;
    if (given === undefined && (lowest(stated) !== lowest(domain) || highest(stated) !== highest(domain))) {
      if (lowest(stated) === -Infinity || highest(stated) === Infinity) this.unbounded.push(name);
      for (const item of items) this.wide.declare((item as Variable).reference, stated, typeStart);
    }
    if (given === undefined && !annotations.some(({ name }) => /^(var_is_introduced|is_defined_var)$/.test(name))) {
      for (const item of items) this.decisions.push(item as Variable);
    }
    if (output) this.outputs.push(type.base === "set" ? { ...output, sets: items.map(statedSet) } : output);
    if (!output || type.base === "set") return;
    for (const item of items) if (item instanceof Variable) this.shown.add(item);
    if (given !== undefined) this.scope.alias(name, () => (shape ? nest(items.map(int), shape) : int(value)));
  }

  private outputOf(name: string, type: Type, annotations: readonly Annotation[]): OutputItem | undefined {
    const wanted = type.length === undefined ? "output_var" : "output_array";
    const annotation = annotations.find(({ name }) => name === wanted);
    if (!annotation) return undefined;
    const { scanner } = this.scope;
    const isBoolean = type.base === "bool";
    if (type.length === undefined) return { name, isBoolean };
    const [sets] = annotation.args;
    const isRange = (item: unknown): boolean => item instanceof IntegerSet && item.domain.length <= 2;
    if (!Array.isArray(sets) || sets.length === 0 || sets.length > MAX_RANK || !sets.every(isRange)) {
      return scanner.fail(`output_array needs a list of 1 to ${MAX_RANK} ranges`, annotation.start);
    }
    const indexSets = sets.map(set);
    const shape = indexSets.map(sizeOf);
    if (variableCount(shape) !== type.length) {
      scanner.fail(`these ranges do not fit an array of ${counted(type.length, "entry", "entries")}`, annotation.start);
    }
    if (shape.some((_, axis) => variableCount(shape.slice(0, axis)) > MAX_ROWS)) {
      scanner.fail(`too many matrix rows: the limit is ${grouped(MAX_ROWS)}`, annotation.start);
    }
    return { name, isBoolean, indexSets };
  }

  /** Declares a new variable, or a matrix of them. */
  private create(name: string, type: Type, shape: readonly number[] | undefined): Value {
    const { scope } = this;
    const isBoolean = type.base === "bool";
    // The IR has no empty domain.
    const isEmpty = type.values.domain.length === 0;
    const domain = isEmpty ? [0, 0] : type.values.domain;
    scope.declare(name, domain, isBoolean, shape);
    if (isEmpty && type.length !== 0) scope.require(truth(false));
    if (!shape) return new Variable(name, domain, isBoolean);
    scope.markDeclared(name);
    const entry = (_: unknown, i: number): Variable =>
      new Variable(`${name}[${indicesOf(i, shape)}]`, domain, isBoolean);
    const entries = Array.from({ length: variableCount(shape) }, entry);
    for (const variable of entries) scope.symbols.set(variable.reference, variable);
    return new List(entries, name);
  }

  /** A name with a value is only another name for it. */
  private assign(name: string, type: Type, value: Value): Value {
    if (type.length === undefined) {
      this.confine(value, type);
      return value;
    }
    const { items } = list(value);
    if (items.length !== type.length) {
      throw new Mismatch(`expected ${counted(type.length, "entry", "entries")}, but found ${items.length}`);
    }
    for (const item of items) this.confine(item, type);
    return new List(items, name);
  }

  private confine(value: Value, { isVariable, base, values }: Type): void {
    if (!isVariable && base !== "set") constant(value);
    const { domain } = values;
    const isWithin = (own: Domain): boolean => values === INTEGERS || sizeOf(intersect(own, domain)) === sizeOf(own);
    if (base === "bool") bool(value);
    else if (base === "set") {
      if (!isWithin(set(value))) this.scope.require(truth(false));
    } else if (!isWithin(this.scope.domainOf(int(value)))) {
      this.scope.require(within(int(value), domain));
      this.wide.note("set_in", [value, values]);
    }
  }
}
