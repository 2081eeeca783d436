import { NONE } from "../engine/cells.js";
import type { Domains } from "../engine/domains.js";
import type { Engine } from "../engine/engine.js";
import type { Reason } from "../engine/learning/reason.js";
import type { Auditor } from "./auditor.js";
import type { Columns } from "./columns.js";
import { Combination, MAX_EXACT } from "./combination.js";
import type { Bounds, Multiple, Row } from "./row.js";

/** The bounds that an inequality was propagated from, as far as they are tighter than the root's. */
interface Premises {
  readonly columns: number[];
  readonly weights: number[];
  readonly bounds: number[];
}

const NO_PREMISES: Premises = { columns: [], weights: [], bounds: [] };

interface Deduction {
  readonly premises: Premises;
  /** The column that was tightened, or NONE for a conflict. */
  readonly column: number;
  /** By how much the least sum of the premises could fall, and the deduction still hold. */
  readonly spare: number;
}

/**
 * Turns multipliers that the simplex suggests into deductions. They are rounded to whole numbers, and the rows are added
 * up exactly. The sum is then propagated like any other, which gives the bound, conflicts and fixings by reduced cost.
 */
export class Deductions {
  private readonly sum: Combination;
  /** By hint. The trailed count at `made` says how many still stand. */
  private readonly deductions: Deduction[] = [];
  private readonly made: number;
  /** What the sum was made of, while the auditor has yet to hear of it. */
  private unreported: Multiple[] | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly domains: Domains,
    private readonly columns: Columns,
    private readonly root: Bounds,
    private readonly now: Bounds,
    private readonly auditor: Auditor | undefined,
  ) {
    this.sum = new Combination(columns.count);
    this.made = engine.trailed.allocate(1);
    auditor?.begin(columns, () => engine.trailed.values[this.made]);
  }

  get work(): number {
    return this.sum.work;
  }

  /** Adds up the rows, and `goal` once. Tells whether there is an exact sum. */
  combine(rows: readonly Row[], multipliers: Float64Array, goal?: Row): boolean {
    const { sum } = this;
    let magnitude = goal?.magnitude ?? 0;
    for (let i = 0; i < rows.length; i++)
      if (multipliers[i] !== 0) magnitude += Math.abs(multipliers[i]) * rows[i].magnitude;
    // Rounding a multiplier at most doubles it.
    const scale = Math.floor(MAX_EXACT / 2 / magnitude);
    sum.clear();
    this.unreported = this.auditor && [];
    if (goal) this.add(goal, scale);
    for (let i = 0; i < rows.length; i++) {
      if (multipliers[i] === 0) continue;
      const multiplier = Math.floor(multipliers[i] * scale + 0.5);
      if (Number.isFinite(multiplier > 0 ? rows[i].high : rows[i].low)) this.add(rows[i], multiplier);
    }
    sum.work += 2 * rows.length;
    return sum.isExact;
  }

  private add(row: Row, multiplier: number): void {
    this.sum.addRow(row, multiplier);
    if (multiplier !== 0) this.unreported?.push([row, multiplier]);
  }

  /** Gives its hint. */
  private note(deduction: Deduction): number {
    if (this.unreported) this.auditor?.noteSum(this.unreported, this.deductions.length);
    this.unreported = undefined;
    return this.deductions.push(deduction) - 1;
  }

  /** How far the sum's least value is below its limit. */
  get slack(): number {
    const { columns, weights, limit } = this.sum;
    const { low, high } = this.now;
    let slack = limit;
    for (const column of columns) slack -= weights[column] * (weights[column] > 0 ? low[column] : high[column]);
    this.sum.work += 3 * columns.length;
    return slack;
  }

  /** Propagates the sum, except to one column. Nothing that is done at the root is explained later. */
  propagate(isAtRoot: boolean, spared: number): boolean {
    const { columns, sum, now, slack, deductions } = this;
    const { store, trailed } = this.engine;
    deductions.length = isAtRoot ? 0 : Math.min(deductions.length, trailed.values[this.made]);
    if (slack < 0) return store.fail(this.note({ premises: this.premises(), column: NONE, spare: -slack - 1 }));
    let premises = isAtRoot ? NO_PREMISES : undefined;
    for (const column of sum.columns) {
      const [isLower, weight] = [sum.weights[column] < 0, Math.abs(sum.weights[column])];
      if (weight * (now.high[column] - now.low[column]) <= slack) continue;
      if (column === spared || columns.variables[column] === NONE) continue;
      const room = (slack - (slack % weight)) / weight;
      premises ??= this.premises();
      const hint = this.note({ premises, column, spare: weight * (room + 1) - slack - 1 });
      sum.work += 60;
      const bound = (isLower ? now.high[column] - room : now.low[column] + room) | 0;
      if (!columns.tighten(store, column, isLower, bound, hint)) return false;
    }
    if (premises) trailed.set(this.made, isAtRoot ? 0 : deductions.length);
    return true;
  }

  /** Those that matter least come first, since they are the ones to do without. */
  private premises(): Premises {
    const { sum, now, root } = this;
    const boundOf = (column: number, bounds: Bounds): number =>
      (sum.weights[column] > 0 ? bounds.low : bounds.high)[column];
    const gainOf = (column: number): number => sum.weights[column] * (boundOf(column, now) - boundOf(column, root));
    const columns = sum.columns.filter((column) => gainOf(column) > 0).sort((a, b) => gainOf(a) - gainOf(b));
    sum.work += 4 * sum.columns.length + 100 * columns.length;
    return {
      columns,
      weights: columns.map((column) => sum.weights[column]),
      bounds: columns.map((column) => boundOf(column, now)),
    };
  }

  explain(reason: Reason, hint: number): void {
    const { root } = this;
    this.domains.cells = this.engine.store.cells;
    const deduction = this.deductions[hint];
    const { columns, weights, bounds } = deduction.premises;
    const literals: number[] = [];
    let { spare } = deduction;
    for (let k = 0; k < columns.length; k++) {
      if (columns[k] === deduction.column) continue;
      const [isLower, weight] = [weights[k] > 0, Math.abs(weights[k])];
      const moved = Math.max(0, isLower ? bounds[k] - root.low[columns[k]] : root.high[columns[k]] - bounds[k]);
      const given = spare < weight ? 0 : Math.min(moved, (spare - (spare % weight)) / weight);
      spare -= given * weight;
      if (given < moved)
        this.columns.cite(this.domains, columns[k], isLower, (bounds[k] + (isLower ? -given : given)) | 0, literals);
    }
    reason.literals.append(literals);
    this.engine.fuel -= 200 + 6 * columns.length;
  }
}
