import { Elimination } from "./elimination.js";
import type { Matrix } from "./matrix.js";
import { type SparseVector, TINY } from "./sparse-vector.js";
import { Vectors } from "./vectors.js";

const MAX_UPDATES = 200;

/**
 * The inverse of a basis, as sparse LU factors and the changes since, in product form. Rows and basic variables both go
 * by their **place** in the order of elimination.
 */
export class Factors {
  work = 0;
  /** By place, its basic variable and its row, and by row, its place. */
  heads: Int32Array = new Int32Array(0);
  rows: Int32Array = new Int32Array(0);
  places: Int32Array = new Int32Array(0);
  private diagonal: Float64Array = new Float64Array(0);
  private readonly lower = new Vectors();
  private readonly upper = new Vectors();
  private readonly lowerRows = new Vectors();
  private readonly upperRows = new Vectors();
  /** For each change, the entering variable's coordinates, with the place that it took and the one there apart. */
  private readonly updates = new Vectors();
  private readonly updatedPlaces = new Int32Array(MAX_UPDATES);
  private readonly updatePivots = new Float64Array(MAX_UPDATES);
  /** What factorising cost, and what the updates have cost since. */
  private price = 0;
  private overhead = 0;

  get isFresh(): boolean {
    return this.updates.count === 0;
  }

  /** Whether it is time to factorise again. */
  get isWorn(): boolean {
    return this.updates.count >= MAX_UPDATES || this.overhead > this.price;
  }

  /** Returns false if the basis is singular. */
  factorise(matrix: Matrix, isBasic: Uint8Array): boolean {
    const { lower, upper } = this;
    for (const vectors of [lower, upper, this.updates]) vectors.clear();
    const elimination = new Elimination(matrix, isBasic, lower, upper);
    const isRegular = elimination.complete();
    const work = 3000 + elimination.work + 4 * matrix.byRow.size + 8 * (lower.size + upper.size);
    this.work += work;
    // The simplex works out its values afresh each time, which costs about as much again.
    this.price = 2 * work;
    this.overhead = 0;
    if (!isRegular) return false;
    ({ heads: this.heads, rows: this.rows, steps: this.places, pivots: this.diagonal } = elimination);
    this.lowerRows.transpose(lower, lower.count);
    this.upperRows.transpose(upper, upper.count);
    return true;
  }

  /** Replaces a vector by its coordinates in the basis, and lists them. */
  solve(vector: SparseVector): void {
    const { updates, updatedPlaces, updatePivots } = this;
    const { values } = vector;
    this.work += vector.solveForwards(this.lower) + vector.solveBackwards(this.upper, this.diagonal);
    let work = updates.count;
    for (let update = 0; update < updates.count; update++) {
      const place = updatedPlaces[update];
      if (!(Math.abs(values[place]) > TINY)) continue;
      values[place] /= updatePivots[update];
      work += vector.addVector(updates, update, -values[place]);
    }
    this.overhead += work;
    this.work += work + vector.list();
  }

  /** Replaces a vector by the multipliers of the rows that add up to it on the basic variables, and lists them. */
  solveTransposed(vector: SparseVector): void {
    const { starts, places, values: factors, count, size } = this.updates;
    const { values } = vector;
    for (let update = count - 1; update >= 0; update--) {
      const place = this.updatedPlaces[update];
      let value = values[place];
      for (let at = starts[update], end = starts[update + 1]; at < end; at++) value -= factors[at] * values[places[at]];
      values[place] = 0;
      if (value !== 0) vector.add(place, value / this.updatePivots[update]);
    }
    this.overhead += 4 * count + size;
    this.work += 4 * count + size + vector.solveForwards(this.upperRows, this.diagonal);
    this.work += vector.solveBackwards(this.lowerRows) + vector.list();
  }

  /** The variable with these coordinates becomes the basic one of a place. */
  update(place: number, variable: number, { values, places, size }: SparseVector): void {
    const { updates } = this;
    for (let k = 0; k < size; k++) if (places[k] !== place) updates.push(places[k], values[places[k]]);
    this.updatedPlaces[updates.count] = place;
    this.updatePivots[updates.count] = values[place];
    updates.close();
    this.heads[place] = variable;
  }
}
