import { HEURISTICS, type Heuristic, type PrintRecord, type SearchRecord } from "../ir/records.js";
import { withoutRepeatedEnd } from "../ir/search-order.js";
import { isLetter, OPEN_BRACKET } from "./characters.js";
import type { Emit } from "./emit.js";
import { readLooseList } from "./lists.js";
import { readReferenceOrList, readVector } from "./minion3-references.js";
import type { Origin } from "./origin.js";
import type { Scanner } from "./scanner.js";
import { readValueOrders } from "./value-orders.js";

const KEYWORDS = [
  "VARORDER",
  "VALORDER",
  "MINIMISING",
  "MINIMIZING",
  "MAXIMISING",
  "MAXIMIZING",
  "PRINT",
  "SYMORDER",
  "PERMUTATION",
] as const;
const HEURISTIC_WORDS = [...HEURISTICS.map((heuristic) => heuristic.toUpperCase()), "ORIGINAL"];

/** Reads the statements of `**SEARCH**` sections. It holds back the records that a later statement may still change. */
export class SearchReader {
  /** The latest VARORDER, until it has its VALORDER. */
  private block?: { readonly record: SearchRecord; readonly origin: Origin };
  private readonly prints: { readonly record: PrintRecord; readonly origin: Origin }[] = [];
  /** PRINT lists accumulate, but if the last statement is PRINT ALL it overrides them. */
  private printsAll = false;

  constructor(
    private readonly scanner: Scanner,
    private readonly emit: Emit,
  ) {}

  readStatement(): void {
    const { scanner } = this;
    const start = scanner.here();
    const keyword = scanner.keyword(KEYWORDS);
    if (keyword === "VARORDER") this.readVariableOrder(start);
    else if (keyword === "VALORDER") this.readValueOrder(start);
    else if (keyword === "PRINT") this.readPrint(start);
    // These two have no effect on solving.
    else if (keyword === "SYMORDER" || keyword === "PERMUTATION") readVector(scanner);
    else {
      const { line } = scanner;
      const origin = scanner.origin(start, { value: scanner.here() });
      const direction = keyword.startsWith("MIN") ? "minimise" : "maximise";
      this.emit({ type: "objective", direction, value: readReferenceOrList(scanner), line }, origin);
    }
  }

  finish(): void {
    this.closeBlock();
    if (!this.printsAll) for (const { record, origin } of this.prints) this.emit(record, origin);
  }

  private readVariableOrder(start: number): void {
    const { scanner } = this;
    const { line } = scanner;
    let word = isLetter(scanner.peek()) ? scanner.keyword(["AUX", ...HEURISTIC_WORDS]) : undefined;
    const aux = word === "AUX";
    if (aux) word = isLetter(scanner.peek()) ? scanner.keyword(HEURISTIC_WORDS) : undefined;
    const varOrder = word === "ORIGINAL" ? "static" : (word?.toLowerCase() as Heuristic | undefined);
    const origin = scanner.origin(start, { vars: scanner.here() });
    const vars = readVector(scanner);
    this.closeBlock();
    this.block = { record: { type: "search", vars, ...(varOrder && { varOrder }), ...(aux && { aux }), line }, origin };
  }

  private readValueOrder(start: number): void {
    const { scanner, block } = this;
    if (!block) this.scanner.fail("each VALORDER needs a VARORDER of its own before it", start);
    const orders = readValueOrders(scanner);
    // A block of no variables needs no letters.
    if (orders.length === 0 && block.record.vars.length > 0) scanner.fail("VALORDER needs at least one letter", start);
    if (orders.length > 0) this.block = { ...block, record: { ...block.record, valOrder: withoutRepeatedEnd(orders) } };
    this.closeBlock();
  }

  private closeBlock(): void {
    if (this.block) this.emit(this.block.record, this.block.origin);
    this.block = undefined;
  }

  private readPrint(start: number): void {
    const { scanner } = this;
    const { line } = scanner;
    const origin = scanner.origin(start, { rows: scanner.here() });
    const word = scanner.peek() === OPEN_BRACKET ? undefined : scanner.keyword(["ALL", "NONE"], ', or rows in "[...]"');
    const rows = word === undefined ? readLooseList(scanner, readReferenceOrList) : [];
    this.printsAll = word === "ALL";
    this.prints.push({ record: { type: "print", rows, line }, origin });
  }
}
