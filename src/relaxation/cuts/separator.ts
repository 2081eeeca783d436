import type { Shortcuts } from "../../tuning/shortcuts.js";
import type { Program } from "../build/program.js";
import type { Row } from "../row.js";
import type { Simplex } from "../simplex/simplex.js";
import { aggregatedCuts } from "./aggregation.js";
import { Cliques } from "./cliques.js";
import { coverCut } from "./covers.js";
import { gomoryCuts } from "./gomory.js";
import { type Knapsack, knapsacksOf, Literals } from "./knapsack.js";
import { Rounding } from "./rounding.js";
import { Subtours } from "./subtours.js";

/** What the rows say of the columns that have two values. */
interface BinaryRows {
  readonly literals: Literals;
  /** Those whose weights differ. */
  readonly knapsacks: readonly Knapsack[];
  readonly cliques: Cliques;
}

/** Looks for cuts: rows that every whole solution meets, and the solution of the simplex does not. */
export class Separator {
  private readonly rounding: Rounding;
  private readonly subtours: readonly Subtours[];
  private binary: BinaryRows | undefined;

  /** `values` will hold the solution. */
  constructor(
    private readonly program: Program,
    private readonly simplex: Simplex,
    private readonly values: Float64Array,
    private readonly shortcuts: Shortcuts,
  ) {
    this.rounding = new Rounding(program.root, values, program.auditor);
    const circuits = shortcuts.subtourCuts ? program.circuits : [];
    this.subtours = circuits.map((circuit) => new Subtours(circuit, program.root, this.rounding.sum, program.auditor));
  }

  get work(): number {
    return this.rounding.sum.work + (this.binary?.cliques.work ?? 0);
  }

  /** These are worth seeking at every node. */
  subtourCuts(): Row[] {
    return this.subtours.flatMap((subtours) => subtours.cuts(this.values));
  }

  /** And these at the root. `rows` are those of the simplex that are no cuts. */
  generalCuts(rows: readonly Row[]): Row[] {
    const { shortcuts, simplex, rounding } = this;
    this.binary ??= this.findKnapsacks();
    const { literals, knapsacks, cliques } = this.binary;
    for (const { items } of knapsacks) rounding.sum.work += 50 + 20 * items.length;
    return [
      shortcuts.gomoryCuts ? gomoryCuts(simplex, rounding) : [],
      shortcuts.roundingCuts ? aggregatedCuts(rows, rounding) : [],
      shortcuts.coverCuts ? knapsacks.flatMap((knapsack) => coverCut(knapsack, literals)) : [],
      shortcuts.cliqueCuts ? cliques.cuts() : [],
    ].flat();
  }

  private findKnapsacks(): BinaryRows {
    const { rows, root } = this.program;
    const literals = new Literals(root, this.values);
    const all = rows.flatMap((row) => knapsacksOf(row, root));
    const knapsacks = all.filter(({ items }) => items.some(({ weight }) => weight !== items[0].weight));
    return { literals, knapsacks, cliques: new Cliques(all, literals) };
  }
}
