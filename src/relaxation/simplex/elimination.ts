import { NONE } from "../../engine/cells.js";
import type { Matrix } from "./matrix.js";
import { SparseVector } from "./sparse-vector.js";
import type { Vectors } from "./vectors.js";

/** A pivot must be at least this, and this share of the largest that its column offers. */
const MIN_PIVOT = 1e-9;
const PIVOT_SHARE = 0.1;

/** Gaussian elimination of a basis, a column at each step. Most of a basis is triangular, and needs no arithmetic. */
export class Elimination {
  work = 0;
  /** By step, its variable, its row and its pivot. */
  readonly heads: Int32Array;
  readonly rows: Int32Array;
  readonly pivots: Float64Array;
  /** By row, its step, or NONE. */
  readonly steps: Int32Array;
  /** Of what has no pivot yet: by variable and by row, the number of entries. For the rest, 0. */
  private readonly heights: Int32Array;
  private readonly widths: Int32Array;
  private readonly open: number[] = [];

  constructor(
    private readonly matrix: Matrix,
    isBasic: Uint8Array,
    private readonly lower: Vectors,
    private readonly upper: Vectors,
  ) {
    const { starts, places } = matrix.byVariable;
    [this.heads, this.rows, this.steps] = [0, 0, 0].map(() => new Int32Array(matrix.scales.length).fill(NONE));
    this.pivots = new Float64Array(this.heads.length);
    this.heights = new Int32Array(isBasic.length);
    this.widths = new Int32Array(this.heads.length);
    for (let variable = 0; variable < isBasic.length; variable++) {
      if (isBasic[variable] === 0) continue;
      this.open.push(variable);
      this.heights[variable] = starts[variable + 1] - starts[variable];
      for (let at = starts[variable]; at < starts[variable + 1]; at++) this.widths[places[at]]++;
    }
  }

  /** Fills in the factors, whose places are steps. Returns false if the basis is singular. */
  complete(): boolean {
    const { heights, steps, lower, upper } = this;
    this.takeColumnSingletons();
    this.takeRowSingletons();
    const core = this.open.filter((variable) => heights[variable] > 0).sort((a, b) => heights[a] - heights[b]);
    const vector = new SparseVector(steps.length);
    const firstStep = lower.count;
    if (!core.every((variable) => this.eliminate(variable, vector, firstStep)) || lower.count < steps.length)
      return false;
    for (const { places, size } of [lower, upper]) for (let at = 0; at < size; at++) places[at] = steps[places[at]];
    return true;
  }

  private takeColumnSingletons(): void {
    const { heights, steps } = this;
    const { byRow, byVariable } = this.matrix;
    const waiting = this.open.filter((variable) => heights[variable] === 1);
    for (let variable = waiting.pop(); variable !== undefined; variable = waiting.pop()) {
      if (heights[variable] !== 1) continue;
      let entry = byVariable.starts[variable];
      while (steps[byVariable.places[entry]] !== NONE) entry++;
      const row = byVariable.places[entry];
      this.takeAsItIs(variable, row);
      for (let at = byRow.starts[row]; at < byRow.starts[row + 1]; at++) {
        const other = byRow.places[at];
        if (heights[other] > 0 && --heights[other] === 1) waiting.push(other);
      }
    }
  }

  private takeRowSingletons(): void {
    const { heights, widths } = this;
    const { byRow, byVariable } = this.matrix;
    const waiting: number[] = [];
    for (let row = 0; row < widths.length; row++) if (widths[row] === 1) waiting.push(row);
    for (let row = waiting.pop(); row !== undefined; row = waiting.pop()) {
      if (widths[row] !== 1) continue;
      let entry = byRow.starts[row];
      while (heights[byRow.places[entry]] === 0) entry++;
      const variable = byRow.places[entry];
      this.takeAsItIs(variable, row);
      for (let at = byVariable.starts[variable]; at < byVariable.starts[variable + 1]; at++) {
        const other = byVariable.places[at];
        if (widths[other] > 0 && --widths[other] === 1) waiting.push(other);
      }
    }
  }

  /** Pivots on a column that no earlier step changes. */
  private takeAsItIs(variable: number, row: number): void {
    const { starts, places, values } = this.matrix.byVariable;
    let entry = starts[variable];
    while (places[entry] !== row) entry++;
    for (let at = starts[variable]; at < starts[variable + 1]; at++)
      if (at !== entry) this.file(places[at], values[at], values[entry]);
    this.closeStep(variable, row, values[entry]);
  }

  /** Pivots on the sparsest row among those that are safe. */
  private eliminate(variable: number, vector: SparseVector, firstStep: number): boolean {
    const { steps, rows, widths, lower } = this;
    const { values, places } = vector.clear();
    vector.addVector(this.matrix.byVariable, variable, 1);
    for (let step = firstStep; step < lower.count; step++)
      if (values[rows[step]] !== 0) this.work += vector.addVector(lower, step, -values[rows[step]]);
    this.work += lower.count - firstStep + 3 * vector.list();
    let [largest, best] = [0, NONE];
    for (let k = 0; k < vector.size; k++)
      if (steps[places[k]] === NONE) largest = Math.max(largest, Math.abs(values[places[k]]));
    if (!(largest >= MIN_PIVOT)) return false;
    for (let k = 0; k < vector.size; k++) {
      const row = places[k];
      const isSafe = steps[row] === NONE && Math.abs(values[row]) >= PIVOT_SHARE * largest;
      if (isSafe && (best === NONE || widths[row] < widths[best])) best = row;
    }
    for (let k = 0; k < vector.size; k++) if (places[k] !== best) this.file(places[k], values[places[k]], values[best]);
    this.closeStep(variable, best, values[best]);
    return true;
  }

  private file(row: number, value: number, pivot: number): void {
    if (this.steps[row] === NONE) this.lower.push(row, value / pivot);
    else this.upper.push(row, value);
  }

  private closeStep(variable: number, row: number, pivot: number): void {
    const step = this.lower.count;
    this.lower.close();
    this.upper.close();
    this.heads[step] = variable;
    this.rows[step] = row;
    this.pivots[step] = pivot;
    this.steps[row] = step;
    this.heights[variable] = this.widths[row] = 0;
    this.work += 20;
  }
}
