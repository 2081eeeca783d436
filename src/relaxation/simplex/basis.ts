import { NONE } from "../../engine/cells.js";
import type { Row } from "../row.js";
import { Factors } from "./factors.js";
import { Matrix } from "./matrix.js";
import { DUAL_TOLERANCE } from "./ratio-test.js";
import { SparseVector } from "./sparse-vector.js";

/**
 * A basic solution of some rows, in which every variable outside the basis is at the bound that its reduced cost prefers.
 * Columns have finite bounds, so that can always be kept true, and the dual simplex needs no first phase.
 */
export class Basis {
  readonly matrix: Matrix;
  /** By variable. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly values: Float64Array;
  readonly reducedCosts: Float64Array;
  readonly isBasic: Uint8Array;
  /** Of a basic variable, about the squared length of its row of the inverse. */
  readonly edgeWeights: Float64Array;
  /** Of a basic variable. */
  readonly places: Int32Array;
  /** By place, a bit for each basic variable that may be out of its bounds. */
  readonly suspects: Int32Array;
  objective = 0;
  /** What the moves of other variables have yet to do to the basic ones. */
  private readonly shifts: SparseVector;
  private hasShifts = false;

  /** It goes on from an earlier basis, whose rows may have been dropped only if they were slack. New rows start slack. */
  constructor(
    readonly rows: readonly Row[],
    private readonly costs: Float64Array,
    readonly factors: Factors = new Factors(),
    earlier?: Basis,
  ) {
    const count = costs.length + rows.length;
    this.matrix = new Matrix(rows, costs.length);
    [this.low, this.high, this.values, this.reducedCosts] = [0, 0, 0, 0].map(() => new Float64Array(count));
    this.isBasic = new Uint8Array(count).fill(1, costs.length);
    this.edgeWeights = new Float64Array(count).fill(1);
    this.places = new Int32Array(count);
    this.shifts = new SparseVector(rows.length);
    this.suspects = new Int32Array(this.shifts.marks.length);
    rows.forEach((row, i) => {
      this.low[costs.length + i] = -row.high * this.matrix.scales[i];
      this.high[costs.length + i] = -row.low * this.matrix.scales[i];
    });
    if (earlier) this.inherit(earlier);
    factors.work += 6 * this.matrix.byRow.size + 4 * count + 40 * rows.length + 3000;
    this.refresh();
  }

  private inherit(earlier: Basis): void {
    const columns = this.costs.length;
    for (const key of ["low", "high", "values", "isBasic", "edgeWeights"] as const)
      this[key].set(earlier[key].subarray(0, columns));
    const places = new Map(earlier.rows.map((row, i) => [row, columns + i]));
    this.rows.forEach((row, i) => {
      const place = places.get(row) ?? NONE;
      if (place === NONE) return;
      this.values[columns + i] = earlier.values[place];
      this.isBasic[columns + i] = earlier.isBasic[place];
      this.edgeWeights[columns + i] = earlier.edgeWeights[place];
    });
  }

  /** Factorises, and works everything out afresh, which ends the drift of rounding errors. */
  refresh(): void {
    const { values, isBasic, costs, shifts, matrix, factors } = this;
    if (!factors.factorise(matrix, isBasic)) {
      this.startAgain();
      return;
    }
    shifts.list();
    this.price(shifts.clear());
    shifts.clear();
    for (let variable = 0; variable < values.length; variable++) {
      values[variable] = isBasic[variable] ? 0 : this.preferredBound(variable);
      if (values[variable] !== 0) this.addColumn(variable, values[variable], shifts);
    }
    this.hasShifts = true;
    this.settle();
    for (let place = 0; place < factors.heads.length; place++) {
      this.places[factors.heads[place]] = place;
      this.suspects[place >> 5] |= 1 << place;
    }
    this.objective = 0;
    for (let column = 0; column < costs.length; column++) this.objective += costs[column] * values[column];
    factors.work += 6 * values.length + matrix.byRow.size;
  }

  /** Adds a multiple of a variable's column to a vector that goes by place. */
  addColumn(variable: number, factor: number, vector: SparseVector): void {
    const { starts, places: rows, values } = this.matrix.byVariable;
    const { places } = this.factors;
    for (let at = starts[variable]; at < starts[variable + 1]; at++) vector.add(places[rows[at]], factor * values[at]);
    this.factors.work += 8 + 3 * (starts[variable + 1] - starts[variable]);
  }

  /** Goes back to the basis of all the logical variables, which is never singular. */
  startAgain(): void {
    this.isBasic.fill(0).fill(1, this.costs.length);
    this.edgeWeights.fill(1);
    this.refresh();
  }

  private price(prices: SparseVector): void {
    const { costs, reducedCosts, factors } = this;
    const { heads, rows } = factors;
    const { starts, places, values } = this.matrix.byRow;
    for (let place = 0; place < heads.length; place++)
      if (heads[place] < costs.length) prices.add(place, costs[heads[place]]);
    factors.solveTransposed(prices);
    reducedCosts.fill(0).set(costs);
    for (let k = 0; k < prices.size; k++) {
      const [row, price] = [rows[prices.places[k]], prices.values[prices.places[k]]];
      for (let at = starts[row]; at < starts[row + 1]; at++) reducedCosts[places[at]] -= price * values[at];
    }
    for (let place = 0; place < heads.length; place++) reducedCosts[heads[place]] = 0;
  }

  /** Where it makes no difference, the one that is nearer. */
  private preferredBound(variable: number): number {
    const [low, high, cost] = [this.low[variable], this.high[variable], this.reducedCosts[variable]];
    if (low === -Infinity || high === Infinity) return low === -Infinity ? high : low;
    if (Math.abs(cost) > 10 * DUAL_TOLERANCE) return cost > 0 ? low : high;
    return 2 * this.values[variable] > low + high ? high : low;
  }

  setBounds(column: number, low: number, high: number): void {
    this.low[column] = low;
    this.high[column] = high;
    if (!this.isBasic[column]) this.move(column, this.preferredBound(column));
    else this.suspects[this.places[column] >> 5] |= 1 << this.places[column];
  }

  /** Moves a variable that is not basic. The basic ones follow at `settle`. */
  move(variable: number, value: number): void {
    const step = value - this.values[variable];
    if (step === 0) return;
    this.values[variable] = value;
    this.objective += step * this.reducedCosts[variable];
    this.addColumn(variable, step, this.shifts);
    this.hasShifts = true;
  }

  settle(): void {
    if (!this.hasShifts) return;
    this.factors.solve(this.shifts);
    this.subtract(this.shifts, 1);
    this.shifts.clear();
    this.hasShifts = false;
  }

  /** Takes a multiple of some coordinates from the basic variables. */
  subtract({ values: amounts, places, size, marks }: SparseVector, factor: number): void {
    const { values, suspects } = this;
    const { heads } = this.factors;
    for (let k = 0; k < size; k++) values[heads[places[k]]] -= factor * amounts[places[k]];
    for (let word = 0; word < marks.length; word++) suspects[word] |= marks[word];
    this.factors.work += 3 * size + marks.length;
  }
}
