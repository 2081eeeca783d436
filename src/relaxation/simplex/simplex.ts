import { NONE } from "../../engine/cells.js";
import type { Bounds, Row } from "../row.js";
import { Basis } from "./basis.js";
import { scaleOf } from "./matrix.js";
import { RatioTest } from "./ratio-test.js";
import { SparseVector } from "./sparse-vector.js";

/** `cut-off`: the objective has passed its limit. */
export type Status = "optimal" | "infeasible" | "cut-off" | "unfinished";

const PRIMAL_TOLERANCE = 1e-7;
const MIN_PIVOT = 1e-9;
/** A pivot is worked out twice, along its row and down its column. The two may differ by this share. */
const PIVOT_ERROR = 1e-6;
/** Each cost is changed by about this share of a usual one, since ties make the simplex go round in circles. */
const PERTURBATION = 5e-7;

/**
 * Minimises a linear objective over rows and the bounds of columns, by the dual simplex method with steepest edges
 * (Forrest and Goldfarb). After a change of bounds or rows it goes on from its last basis. Nothing it says is trusted.
 */
export class Simplex {
  pivots = 0;
  private basis: Basis;
  private readonly costs: Float64Array;
  private readonly costScale: number;
  private ratioTest!: RatioTest;
  /** By place: the leaving variable's row of the inverse, that in the basis, and the entering variable in the basis. */
  private inverseRow!: SparseVector;
  private edge!: SparseVector;
  private entering!: SparseVector;
  /** By variable, the leaving one's row of the tableau. */
  private tableauRow = new SparseVector(0);
  private multipliers!: Float64Array;
  /** The leaving variable is above its upper bound (1), or below its lower one (-1). */
  private side = 1;

  constructor(costs: Float64Array, bounds: Bounds) {
    this.costScale = scaleOf(costs);
    this.costs = costs.map((cost, column) => {
      // A wide column gets less, so that none changes the objective by much.
      const most = PERTURBATION / Math.sqrt(1 + bounds.high[column] - bounds.low[column]);
      return cost * this.costScale + most * (0.5 + ((column * 0.6180339887) % 1));
    });
    this.basis = new Basis([], this.costs);
    this.makeRoom();
    this.setAllBounds(bounds);
  }

  get rows(): readonly Row[] {
    return this.basis.rows;
  }

  /** By column, and then some more. */
  get values(): Float64Array {
    return this.basis.values;
  }

  /** No solution is cheaper. It only rises while the simplex runs. */
  get objective(): number {
    return this.basis.objective / this.costScale;
  }

  /** All that it has done, in steps of an inner loop. */
  get work(): number {
    return this.basis.factors.work;
  }

  /** Only rows that are slack may be left out. */
  setRows(rows: readonly Row[]): void {
    this.basis = new Basis(rows, this.costs, this.basis.factors, this.basis);
    this.makeRoom();
  }

  private makeRoom(): void {
    const { rows, values } = this.basis;
    [this.inverseRow, this.edge, this.entering] = [0, 0, 0].map(() => new SparseVector(rows.length));
    this.multipliers = new Float64Array(rows.length);
    if (this.tableauRow.values.length >= values.length) return;
    this.tableauRow = new SparseVector(values.length + rows.length);
    this.ratioTest = new RatioTest(values.length + rows.length);
  }

  isSlack(row: number): boolean {
    return this.basis.isBasic[this.costs.length + row] === 1;
  }

  setBounds(column: number, low: number, high: number): void {
    const { basis } = this;
    if (basis.low[column] !== low || basis.high[column] !== high) basis.setBounds(column, low, high);
  }

  setAllBounds({ low, high }: Bounds): void {
    for (let column = 0; column < this.costs.length; column++) this.setBounds(column, low[column], high[column]);
  }

  solve(maxWork: number, cutOff = Infinity, maxPivots = Infinity): Status {
    const { basis } = this;
    const [lastWork, lastPivot] = [this.work + maxWork, this.pivots + maxPivots];
    basis.settle();
    for (;;) {
      if (this.objective > cutOff) return "cut-off";
      const place = this.chooseLeaving();
      if (place === NONE) return "optimal";
      if (this.work > lastWork || this.pivots >= lastPivot) return "unfinished";
      const variable = this.chooseEntering(place);
      if (variable === NONE) return "infeasible";
      this.pivot(place, variable);
      if (basis.factors.isWorn) basis.refresh();
    }
  }

  /** The place whose basic variable is furthest out of its bounds, for the length of its edge. */
  private chooseLeaving(): number {
    const { suspects, values, low, high, edgeWeights, factors } = this.basis;
    const { heads } = factors;
    let best = NONE;
    let bestScore = 0;
    let work = suspects.length;
    for (let word = 0; word < suspects.length; word++) {
      for (let bits = suspects[word]; bits !== 0; work += 6) {
        const bit = 31 - Math.clz32(bits);
        const variable = heads[32 * word + bit];
        const excess = Math.max(low[variable] - values[variable], values[variable] - high[variable]);
        bits ^= 1 << bit;
        if (excess <= PRIMAL_TOLERANCE) suspects[word] ^= 1 << bit;
        else if (excess * excess > bestScore * edgeWeights[variable]) {
          best = 32 * word + bit;
          bestScore = (excess * excess) / edgeWeights[variable];
        }
      }
    }
    factors.work += work;
    return best;
  }

  private chooseEntering(place: number): number {
    const { values, low, high, isBasic, reducedCosts, factors, matrix } = this.basis;
    const { tableauRow, inverseRow, ratioTest } = this;
    const leaving = factors.heads[place];
    const side = values[leaving] > high[leaving] ? 1 : -1;
    this.side = side;
    this.findInverseRow(place);
    let work = 0;
    tableauRow.clear();
    for (let k = 0; k < inverseRow.size; k++)
      work += tableauRow.addVector(
        matrix.byRow,
        factors.rows[inverseRow.places[k]],
        inverseRow.values[inverseRow.places[k]],
      );
    factors.work += work + 3 * tableauRow.list();
    for (let k = 0; k < tableauRow.size; k++) {
      const variable = tableauRow.places[k];
      if (isBasic[variable] === 1 || low[variable] === high[variable]) continue;
      const direction = values[variable] === low[variable] ? 1 : -1;
      const pivot = side * direction * tableauRow.values[variable];
      if (pivot > MIN_PIVOT) ratioTest.offer(variable, Math.max(0, direction * reducedCosts[variable]) / pivot);
    }
    const excess = side > 0 ? values[leaving] - high[leaving] : low[leaving] - values[leaving];
    return ratioTest.choose(excess - PRIMAL_TOLERANCE / 2, tableauRow.values, low, high);
  }

  private findInverseRow(place: number): void {
    this.inverseRow.clear().add(place, 1);
    this.basis.factors.solveTransposed(this.inverseRow);
  }

  private pivot(place: number, variable: number): void {
    const { basis, entering } = this;
    const { factors, values, low, high, reducedCosts, isBasic } = basis;
    basis.addColumn(variable, 1, entering.clear());
    factors.solve(entering);
    this.pivots++;
    const pivot = entering.values[place];
    if (!(Math.abs(pivot - this.tableauRow.values[variable]) <= PIVOT_ERROR * Math.abs(pivot))) {
      if (factors.isFresh) basis.startAgain();
      else basis.refresh();
      return;
    }
    for (const flipped of this.ratioTest.flips)
      basis.move(flipped, values[flipped] === low[flipped] ? high[flipped] : low[flipped]);
    basis.settle();
    const leaving = factors.heads[place];
    const bound = this.side > 0 ? high[leaving] : low[leaving];
    const step = (values[leaving] - bound) / pivot;
    basis.objective += step * reducedCosts[variable];
    basis.subtract(entering, step);
    values[variable] += step;
    values[leaving] = bound;
    this.updateEdgeWeights(variable, pivot);
    isBasic[leaving] = 0;
    this.updateReducedCosts(this.side * Math.max(0, (this.side * reducedCosts[variable]) / pivot));
    reducedCosts[variable] = 0;
    isBasic[variable] = 1;
    basis.places[variable] = place;
    factors.update(place, variable, entering);
    factors.work += 8 * entering.size + 300;
  }

  private updateReducedCosts(dualStep: number): void {
    const { isBasic, reducedCosts } = this.basis;
    const { places, values, size } = this.tableauRow;
    for (let k = 0; k < size; k++)
      if (isBasic[places[k]] === 0) reducedCosts[places[k]] -= dualStep * values[places[k]];
  }

  private updateEdgeWeights(variable: number, pivot: number): void {
    const { entering, inverseRow, edge } = this;
    const { edgeWeights, factors } = this.basis;
    let weight = 0;
    edge.clear();
    for (let k = 0; k < inverseRow.size; k++) {
      const value = inverseRow.values[inverseRow.places[k]];
      weight += value * value;
      edge.add(inverseRow.places[k], value);
    }
    factors.solve(edge);
    for (let k = 0; k < entering.size; k++) {
      const place = entering.places[k];
      const ratio = entering.values[place] / pivot;
      const head = factors.heads[place];
      edgeWeights[head] = Math.max(1e-4, edgeWeights[head] + ratio * (ratio * weight - 2 * edge.values[place]));
    }
    edgeWeights[variable] = weight / (pivot * pivot);
  }

  // Each of these gives multipliers by row. A positive one is for the row's upper limit, and a negative one for its lower.

  /** Added to the objective, the rows give its bound. */
  duals(): Float64Array {
    const { reducedCosts, matrix } = this.basis;
    const { multipliers } = this;
    for (let i = 0; i < multipliers.length; i++)
      multipliers[i] = (reducedCosts[this.costs.length + i] * matrix.scales[i]) / this.costScale;
    return multipliers;
  }

  /** After `infeasible`, the rows add up to one that the bounds cannot meet. */
  ray(): Float64Array {
    return this.unscaled(-this.side);
  }

  /** The rows add up to one in which a basic column has the weight 1, and the other basic ones have none. */
  isolating(column: number): Float64Array | undefined {
    if (!this.basis.isBasic[column]) return undefined;
    this.findInverseRow(this.basis.places[column]);
    return this.unscaled(1);
  }

  private unscaled(sign: number): Float64Array {
    const { factors, matrix } = this.basis;
    const { places, values, size } = this.inverseRow;
    const multipliers = this.multipliers.fill(0);
    for (let k = 0; k < size; k++) {
      const row = factors.rows[places[k]];
      multipliers[row] = sign * values[places[k]] * matrix.scales[row];
    }
    return multipliers;
  }
}
