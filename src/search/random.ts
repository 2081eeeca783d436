import { tidy } from "../core/integer.js";

/** A small seeded generator (a Weyl sequence through an integer hash), so that a seed always gives the same run. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = (seed ^ Math.floor(seed / 2 ** 32)) | 0;
  }

  /** An integer from 0 up to, but not including, `limit`. */
  below(limit: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return tidy(Math.floor((((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32) * limit));
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const result = items.slice();
    for (let i = result.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      [result[i], result[j]] = [result[j], result[i]];
    }
    return result;
  }
}
