import { grouped, MAX_VARIABLES } from "../core/limits.js";
import type { NestedReferences, VariableKind, VarRecord } from "../ir/records.js";
import { withoutRepeatedEnd } from "../ir/search-order.js";
import { END, isLetter } from "./characters.js";
import { ConstraintReader } from "./constraint.js";
import { readDomain, readRangeEnd } from "./domains.js";
import type { Emit } from "./emit.js";
import { readList, readLooseList } from "./lists.js";
import { MINION_1, readAtom, readNumberedName } from "./minion1-references.js";
import type { Origin } from "./origin.js";
import { BATCH, type Reading, type Scanner } from "./scanner.js";
import { readTupleList } from "./tuples.js";
import { readValueOrders } from "./value-orders.js";

/** The groups that follow the 0/1 variables, in file order. */
const KINDS = [
  { kind: "bound", sparse: false, things: "bound variables" },
  { kind: "sparsebound", sparse: true, things: "sparse bound variables" },
  { kind: "discrete", sparse: false, things: "discrete variables" },
  { kind: "discrete", sparse: true, things: "sparse discrete variables" },
] as const;

const ARRAYS = [
  { prefix: "v", rank: 1, things: "vectors" },
  { prefix: "m", rank: 2, things: "matrices" },
  { prefix: "t", rank: 3, things: "3D matrices" },
] as const;

interface Group {
  readonly count: number;
  readonly domain?: VarRecord["domain"];
  readonly line: number;
  readonly origin: Origin;
}

/** Reads MINION 1 or 2 after the header. The parts come in a fixed order, and everything is named by number. */
export class Minion1Reader {
  private variableCount = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly emit: Emit,
  ) {}

  *read(): Reading {
    const { scanner, emit } = this;
    yield* this.readVariables();
    yield* scanner.one(() => this.readOrders());
    for (const { prefix, rank, things } of ARRAYS) yield* this.readArrays(prefix, rank, things);
    if ((yield* scanner.one(() => scanner.keyword(["tuplelists", "objective"]))) === "tuplelists") {
      const count = yield* scanner.one(() => scanner.count("tuple lists"));
      for (let i = 0; i < count; i++) yield* readTupleList(scanner, emit, `t${i}`);
      yield* scanner.one(() => scanner.keyword(["objective"]));
    }
    yield* scanner.one(() => this.readObjective());
    yield* scanner.one(() => this.readPrint());
    const constraints = new ConstraintReader(scanner, MINION_1, emit);
    yield* scanner.each(() => {
      if (scanner.peek() === END) return false;
      constraints.readConstraint();
      return true;
    });
  }

  private *readVariables(): Reading {
    const { scanner } = this;
    yield* this.declare("bool", yield* scanner.one(() => this.readGroup("0/1 variables", () => undefined)));
    for (const { kind, sparse, things } of KINDS) {
      const total = this.variableCount + (yield* scanner.one(() => scanner.count(things, MAX_VARIABLES)));
      // As in Minion, the last group may overshoot the total, and its extra variables exist.
      while (this.variableCount < total) {
        yield* this.declare(kind, yield* scanner.one(() => this.readGroup(things, sparse ? readDomain : readBounds)));
      }
    }
  }

  private readGroup(things: string, readValues: (scanner: Scanner) => Group["domain"]): Group {
    const { scanner } = this;
    const start = scanner.here();
    const { line } = scanner;
    const domain = readValues(scanner);
    const count = scanner.count(things);
    if (this.variableCount + count > MAX_VARIABLES)
      scanner.fail(`too many variables: the limit is ${grouped(MAX_VARIABLES)}`, start);
    return { count, domain, line, origin: scanner.origin(start) };
  }

  private *declare(kind: VariableKind, { count, domain, line, origin }: Group): Reading {
    for (let i = 1; i <= count; i++) {
      const name = `x${this.variableCount++}`;
      this.emit(domain ? { type: "var", name, kind, domain, line } : { type: "var", name, kind, line }, origin);
      if (i % BATCH === 0) yield "paused";
    }
  }

  private allVariables(): string[] {
    return Array.from({ length: this.variableCount }, (_, i) => `x${i}`);
  }

  private readOrders(): void {
    const { scanner } = this;
    const start = scanner.here();
    const { line } = scanner;
    const listed = readList(scanner, readAtom);
    const lettersStart = scanner.here();
    const orders = readValueOrders(scanner);
    if (listed.length === 0 && orders.length === 0) return;
    const vars = listed.length > 0 ? listed : this.allVariables();
    if (orders.length > 0 && orders.length !== vars.length) {
      const counts = `${orders.length} for ${vars.length}`;
      scanner.fail(`the value order needs one letter for each variable of the order, but has ${counts}`, lettersStart);
    }
    const valOrder = orders.length > 0 && { valOrder: withoutRepeatedEnd(orders) };
    this.emit({ type: "search", vars, ...valOrder, line }, scanner.origin(start, { vars: start }));
  }

  private *readArrays(prefix: string, rank: number, things: string): Reading {
    const { scanner } = this;
    const count = yield* scanner.one(() => scanner.count(things));
    let index = 0;
    yield* scanner.each(() => {
      if (index === count) return false;
      const start = scanner.here();
      const { line } = scanner;
      const value = readArray(scanner, rank);
      this.emit({ type: "alias", name: `${prefix}${index++}`, value, line }, scanner.origin(start, { value: start }));
      return true;
    });
  }

  private readObjective(): void {
    const { scanner } = this;
    const word = scanner.keyword(["none", "minimising", "minimizing", "maximising", "maximizing"]);
    if (word === "none") return;
    const { line } = scanner;
    const start = scanner.here();
    const direction = word.startsWith("min") ? "minimise" : "maximise";
    this.emit({ type: "objective", direction, value: readAtom(scanner), line }, scanner.origin(start));
  }

  private readPrint(): void {
    const { scanner } = this;
    scanner.keyword(["print"]);
    const { line } = scanner;
    const start = scanner.here();
    let rows: (string | string[])[];
    if (isLetter(scanner.codeAt(start + 1)))
      rows = scanner.keyword(["none", "all"]) === "all" ? [this.allVariables()] : [];
    else rows = [readNumberedName(scanner, ["v", "m", "t"], "none, all, or a vector or matrix such as m0")];
    this.emit({ type: "print", rows, line }, scanner.origin(start));
  }
}

function readBounds(scanner: Scanner): [number, number][] {
  const start = scanner.here();
  const low = scanner.integer("a lower bound");
  return [[low, readRangeEnd(scanner, low, start)]];
}

function readArray(scanner: Scanner, rank: number): NestedReferences[] {
  return rank === 1 ? readList(scanner, readAtom) : readLooseList(scanner, () => readArray(scanner, rank - 1));
}
