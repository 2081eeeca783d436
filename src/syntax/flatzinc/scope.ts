import { type Domain, highest, lowest, rangesOf } from "../../core/domain.js";
import type { Call, IrRecord, NestedReferences, Reference, VarRecord } from "../../ir/records.js";
import type { Emit } from "../emit.js";
import type { Scanner } from "../scanner.js";
import { type Value, Variable } from "./values.js";

/** FlatZinc has no kinds of variable. A range this long is mostly a loose bound, and not worth a bit for each value. */
const isWide = (domain: Domain): boolean => domain.length === 2 && highest(domain) - lowest(domain) >= 1024;

/** The names declared so far, and the way from the item just read to its records. */
export class Scope {
  /** With the entries of matrices and the added variables, under references that no FlatZinc name can be. */
  readonly symbols = new Map<string, Value>([
    ["false", false],
    ["true", true],
  ]);
  private readonly aliased = new Set<string>();
  private readonly tupleLists = new Map<string, string>();
  private addedNames = 0;
  private start = 0;
  private line = 1;

  constructor(
    readonly scanner: Scanner,
    private readonly emitRecord: Emit,
  ) {}

  /** Notes that an item starts at the next token. */
  beginItem(): void {
    this.start = this.scanner.here();
    this.line = this.scanner.line;
  }

  /** A record's arguments do not mirror those in the text, so any fault in it is put down to the whole item. */
  emit(record: IrRecord): void {
    const { start } = this;
    this.emitRecord(Object.assign(record, { line: this.line }), this.scanner.origin(start, { args: start }));
  }

  require({ name, args }: Call): void {
    this.emit({ type: "constraint", name, args });
  }

  declare(name: string, domain: Domain, isBoolean: boolean, shape?: readonly number[]): void {
    const record: VarRecord = isBoolean
      ? { type: "var", name, kind: "bool" }
      : {
          type: "var",
          name,
          ...(isWide(domain) && { kind: "bound" }),
          domain: rangesOf(domain).map((ends) => (ends[0] === ends[1] ? ends[0] : ends)),
        };
    this.emit(shape ? { ...record, shape } : record);
  }

  /** Gives the IR a name that so far only the reader knows. */
  alias(name: string, value: () => NestedReferences): void {
    if (!this.aliased.has(name)) this.emit({ type: "alias", name, value: value() });
    this.aliased.add(name);
  }

  /** Notes that the IR has this array as a matrix of its own. */
  markDeclared(name: string): void {
    this.aliased.add(name);
  }

  /** The name of a tuple list, which with a key is written only the first time. */
  tupleList(key: string | undefined, arity: number, make: () => number[][]): string {
    const known = key && this.tupleLists.get(key);
    if (known) return known;
    const name = this.freshName();
    this.emit({ type: "tuples", name, arity, tuples: make() });
    if (key) this.tupleLists.set(key, name);
    return name;
  }

  /** No FlatZinc name starts with a digit. */
  private freshName(): string {
    return `${++this.addedNames}_added`;
  }

  /** Adds a variable. Its definition must give it exactly one value, whatever the model's own variables are. */
  define(domain: Domain, definition: (added: string) => Call): string {
    return this.defineAll([domain], ([added]) => definition(added))[0];
  }

  /** The same for several variables that one constraint defines. */
  defineAll(domains: readonly Domain[], definition: (added: string[]) => Call): string[] {
    const names = domains.map((domain) => {
      const name = this.freshName();
      const isBoolean = lowest(domain) === 0 && highest(domain) === 1;
      this.declare(name, domain, isBoolean);
      this.symbols.set(name, new Variable(name, domain, isBoolean));
      return name;
    });
    this.require(definition(names));
    return names;
  }

  domainOf(reference: Reference): Domain {
    return typeof reference === "number" ? [reference, reference] : (this.symbols.get(reference) as Variable).domain;
  }
}
