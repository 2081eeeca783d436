import type { Vectors } from "./vectors.js";

/** Smaller numbers are noise, and would only make vectors dense. */
export const TINY = 1e-13;

/** A vector with a bit for each entry that may not be 0, so that the work on it goes by those and not by its length. */
export class SparseVector {
  readonly values: Float64Array;
  readonly marks: Int32Array;
  /** After `list`, where its entries are. */
  readonly places: Int32Array;
  size = 0;

  constructor(length: number) {
    this.values = new Float64Array(length);
    this.marks = new Int32Array((length + 31) >> 5);
    this.places = new Int32Array(length);
  }

  add(place: number, value: number): void {
    this.values[place] += value;
    this.marks[place >> 5] |= 1 << place;
  }

  /** Adds a multiple of one of some vectors, and returns the work. */
  addVector({ starts, places, values: given }: Vectors, index: number, factor: number): number {
    const { values, marks } = this;
    const end = starts[index + 1];
    for (let at = starts[index]; at < end; at++) {
      const place = places[at];
      values[place] += factor * given[at];
      marks[place >> 5] |= 1 << place;
    }
    return 4 + 2 * (end - starts[index]);
  }

  /** Fills in `places`, and drops the noise. Returns the work. */
  list(): number {
    const { values, marks, places } = this;
    let size = 0;
    for (let word = 0; word < marks.length; word++) {
      for (let bits = marks[word]; bits !== 0; ) {
        const bit = 31 - Math.clz32(bits);
        bits ^= 1 << bit;
        if (Math.abs(values[32 * word + bit]) > TINY) places[size++] = 32 * word + bit;
        else values[32 * word + bit] = 0;
      }
    }
    this.size = size;
    return marks.length + 4 * size;
  }

  /** Nothing may have been added since `list`. */
  clear(): this {
    const { values, places } = this;
    for (let k = 0; k < this.size; k++) values[places[k]] = 0;
    this.marks.fill(0);
    this.size = 0;
    return this;
  }

  /** Solves a triangular system whose columns reach only to later places. By default its diagonal is 1. Returns the work. */
  solveForwards(columns: Vectors, divisors?: Float64Array): number {
    const { marks } = this;
    let work = marks.length;
    for (let word = 0; word < marks.length; word++) {
      for (let open = marks[word]; open !== 0; ) {
        const bit = 31 - Math.clz32(open & -open);
        work += this.eliminate(32 * word + bit, columns, divisors);
        open = marks[word] & (-2 << bit);
      }
    }
    return work;
  }

  /** The same for columns that reach only to earlier places. */
  solveBackwards(columns: Vectors, divisors?: Float64Array): number {
    const { marks } = this;
    let work = marks.length;
    for (let word = marks.length - 1; word >= 0; word--) {
      for (let open = marks[word]; open !== 0; ) {
        const bit = 31 - Math.clz32(open);
        work += this.eliminate(32 * word + bit, columns, divisors);
        open = marks[word] & ~(-1 << bit);
      }
    }
    return work;
  }

  private eliminate(place: number, columns: Vectors, divisors: Float64Array | undefined): number {
    const { values } = this;
    if (!(Math.abs(values[place]) > TINY)) return 4;
    if (divisors !== undefined) values[place] /= divisors[place];
    return 4 + this.addVector(columns, place, -values[place]);
  }
}
