import { type Term, variableOf } from "../core/term.js";
import type { Model } from "../ir/model.js";
import { type Columns, type Part, Template } from "../ir/template.js";
import { objectiveLine, solutionBlock, valueLine } from "../output/classic.js";
import type { Batch } from "../run/run.js";
import type { ClassicIo } from "./io.js";
import { classicName } from "./names.js";
import { secondsText } from "./report.js";
import type { Settings } from "./settings.js";
import type { Sink } from "./sink.js";

/** Where a run stood at the end of a batch. */
export interface WeightLimit {
  readonly solutions: number;
  readonly nodes: number;
  readonly seconds: number;
}

const commaSeparated = (items: readonly Part[][]): Part[] => items.flatMap((item) => [", ", ...item]).slice(1);

/** Writes solutions to standard output and to the solution files, each in its own layout. */
export class SolutionPrinter {
  private readonly outputs: (readonly [Sink, Template])[] = [];
  /** Under `-printonlyoptimal`: the layout of the last solution, and its text so far. */
  private readonly lastLayout: Template | undefined;
  private last = "";
  // What the figures of the batch being written come from.
  private firstIndex = 0;
  private time = "";
  private nodesAt: (solution: number) => number = () => 0;

  /** Adds the terms that it needs to `columns`. */
  constructor(
    private readonly model: Model,
    private readonly settings: Settings,
    private readonly io: ClassicIo,
    private readonly columns: Columns,
  ) {
    const add = (sink: Sink | undefined, layout: () => Part[]): void => {
      if (sink) this.outputs.push([sink, new Template(layout(), columns)]);
    };
    const { objective, print } = model;
    const block = this.block();
    const value = objective ? objectiveLine(this.gaps(objective.terms)) : [];
    if (settings.onlyLast) this.lastLayout = new Template(block, columns);
    // The tree has its say between a solution's block and its value.
    const pieces = settings.onlyLast ? [[]] : settings.dumpTree ? [block, value] : [block.concat(value)];
    for (const piece of pieces) add(io.stdout, () => piece);
    add(io.files.solsout, () => valueLine(this.gaps(print.flat())));
    add(io.files.jsonsolsout, () => ["[", ...commaSeparated(print.map((row) => this.jsonRow(row))), "]\n"]);
  }

  private gaps(terms: readonly Term[]): Part[] {
    return terms.map((term) => this.columns.of(term));
  }

  private block(): Part[] {
    if (this.settings.hideSolutions) return [];
    const rows = this.model.print.map((row) => this.gaps(row));
    if (this.settings.bare) return rows.flatMap((row) => valueLine(row));
    // A run notes the nodes only of solutions from which some value is wanted.
    if (this.columns.terms.length === 0) this.gaps(this.model.blocks.flatMap(({ terms }) => terms).slice(0, 1));
    const details: Part[] = ["Time:", () => this.time, "\nNodes: ", (solution) => this.nodesAt(solution), "\n"];
    return solutionBlock<Part>(rows, (solution) => this.firstIndex + solution, details);
  }

  private jsonRow(row: readonly Term[]): Part[] {
    const key = (term: Term): string => JSON.stringify(classicName(this.model, variableOf(term)));
    return ["[", ...commaSeparated(row.map((term) => [`{${key(term)}:`, this.columns.of(term), "}"])), "]"];
  }

  /** Resolves when the readers are ready for more. */
  async print({ count, values, nodes }: Batch, tally: WeightLimit, afterBlock: () => void): Promise<void> {
    this.firstIndex = tally.solutions - count + 1;
    this.time = secondsText(tally.seconds);
    this.nodesAt = (solution) => nodes?.[solution] ?? tally.nodes;
    for (const [i, [sink, layout]] of this.outputs.entries()) {
      if (!sink.write(layout.fill(values, count))) await sink.flush();
      if (i === 0 && count > 0) afterBlock();
    }
    if (!this.lastLayout || count === 0) return;
    this.firstIndex = tally.solutions;
    this.nodesAt = () => nodes?.[count - 1] ?? tally.nodes;
    this.last = this.lastLayout.fill(values.subarray((count - 1) * this.columns.terms.length), 1);
  }

  finish(): void {
    this.io.stdout.write(this.last);
  }
}
