/** Sparse vectors, end to end. They are made one after another, entry by entry. */
export class Vectors {
  count = 0;
  size = 0;
  starts: Int32Array;
  places: Int32Array;
  values: Float64Array;

  constructor(count = 8, size = 8) {
    this.starts = new Int32Array(count + 1);
    this.places = new Int32Array(size);
    this.values = new Float64Array(size);
  }

  clear(): void {
    this.count = this.size = 0;
  }

  push(place: number, value: number): void {
    if (this.size === this.places.length) [this.places, this.values] = [doubled(this.places), doubled(this.values)];
    this.places[this.size] = place;
    this.values[this.size++] = value;
  }

  /** Ends a vector. */
  close(): void {
    if (this.count + 1 === this.starts.length) this.starts = doubled(this.starts);
    this.starts[++this.count] = this.size;
  }

  /** Makes these the rows of a matrix whose columns are given. */
  transpose(given: Vectors, count: number): this {
    const { size } = given;
    if (this.starts.length < count + 2) this.starts = new Int32Array(count + 2);
    if (this.places.length < size) [this.places, this.values] = [new Int32Array(size), new Float64Array(size)];
    const { starts, places, values } = this;
    // While it is filled, the start of each vector is kept one place on.
    starts.fill(0);
    for (let at = 0; at < size; at++) starts[given.places[at] + 2]++;
    for (let i = 2; i <= count; i++) starts[i] += starts[i - 1];
    for (let i = 0, at = 0; at < size; i++) {
      for (; at < given.starts[i + 1]; at++) {
        const to = starts[given.places[at] + 1]++;
        places[to] = i;
        values[to] = given.values[at];
      }
    }
    [this.count, this.size] = [count, size];
    return this;
  }
}

function doubled<Items extends Int32Array | Float64Array>(items: Items): Items {
  const length = 2 * items.length + 1;
  const larger = items instanceof Int32Array ? new Int32Array(length) : new Float64Array(length);
  larger.set(items);
  return larger as Items;
}
