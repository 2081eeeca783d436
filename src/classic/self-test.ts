import { UsageError } from "../core/errors.js";
import { quoted } from "../core/printable.js";
import type { Model } from "../ir/model.js";
import type { Columns } from "../ir/template.js";
import type { Result } from "./report.js";

/** Looks at the values of one solution. */
type Inspector = (values: Int32Array) => void;

/** If a file has several kinds of `#TEST` line, the first in this list decides. */
const KINDS = ["SOLCOUNT", "NOSOLS", "CHECKONESOL", "NODECOUNT"] as const;

export interface Comment {
  readonly text: string;
  readonly line: number;
}

/** For `-test`: the answer that a file's `#TEST` line states, and whether a run gave it. */
export class SelfTest {
  private readonly kind: (typeof KINDS)[number];
  private readonly place: string;
  private readonly expected: readonly number[];
  /** The values printed so far, until there are too many to match, and those of the very first row. */
  private readonly printed: number[] = [];
  private firstRow: readonly number[] | undefined;

  constructor(comments: readonly Comment[], source: string) {
    const lines = comments.map(({ text, line }) => ({ words: text.trim().split(/\s+/), line }));
    const [found] = KINDS.flatMap((kind) =>
      lines.filter(({ words }) => words[0] === "#TEST" && words[1] === kind).map((line) => ({ ...line, kind })),
    );
    if (!found) throw new UsageError(`-test: ${source} has no #TEST line of the kinds ${KINDS.join(", ")}`);
    this.kind = found.kind;
    this.place = `${source}:${found.line}: #TEST ${found.kind}`;
    const numbers = found.kind === "NOSOLS" ? ["0"] : found.words.slice(2);
    const wrong = numbers.find((word) => !/^-?\d+$/.test(word));
    if (wrong !== undefined) throw new UsageError(`${this.place}: ${quoted(wrong)} is not an integer`);
    if (found.kind !== "CHECKONESOL" && numbers.length !== 1) throw new UsageError(`${this.place} takes one number`);
    this.expected = numbers.map(Number);
  }

  get findsAll(): boolean {
    return this.kind === "SOLCOUNT";
  }

  inspector(model: Model, columns: Columns): Inspector | undefined {
    if (this.kind !== "CHECKONESOL") return undefined;
    const rows = model.print.map((row) => row.map((term) => columns.of(term)));
    return (values) => {
      this.firstRow ??= (rows[0] ?? []).map((column) => values[column]);
      if (this.printed.length > this.expected.length) return;
      for (const row of rows) for (const column of row) this.printed.push(values[column]);
    };
  }

  /** Throws a UsageError unless the run gave the stated answer. */
  judge({ solutions, nodes, stoppedBy }: Result): void {
    const fail = (reason: string): never => {
      throw new UsageError(`${this.place} failed: ${reason}`);
    };
    if (stoppedBy) fail("search stopped before the answer was complete");
    const expected = this.expected.join(" ");
    if (this.kind !== "CHECKONESOL") {
      const [actual, what] = this.kind === "NODECOUNT" ? [nodes, "nodes"] : [solutions, "solutions"];
      if (actual !== this.expected[0]) fail(`the number of ${what} is ${actual}, not ${expected}`);
    } else if (!this.firstRow) fail("there is no solution");
    // Files for Minion 0.4 state the first row, and later ones everything that is printed.
    else if (this.firstRow.join(" ") !== expected && this.printed.join(" ") !== expected)
      fail(`the values are ${quoted(this.printed.join(" "))}, not ${quoted(expected)}`);
  }
}
