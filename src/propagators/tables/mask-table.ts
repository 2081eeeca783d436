import type { Domain } from "../../core/domain.js";
import { rangesToWords, wordsFor } from "../../engine/bits.js";

/** Rows whose entries are sets: a row allows every tuple that takes one value from each. A plain tuple is one too. */
export interface SetTable {
  readonly arity: number;
  readonly rowCount: number;
  /** Row by row, indices into `sets`. */
  readonly entries: Int32Array;
  readonly sets: readonly Domain[];
}

/** The values of a column that matter: `32 * words` of them, from `base` on. */
export interface Column {
  readonly base: number;
  readonly words: number;
}

// A mask is an offset into the pool, where it has a header and then the words from its first to its last non-zero one.
export const FIRST_WORD = 0;
export const WORD_COUNT = 1;
export const MASK_WORDS = 2;

/**
 * A table with its sets as bits, ready to share between propagators. The columns' words are numbered end to end, so
 * that one array can hold a domain for each. Rows with an entry outside its column are left out.
 */
export class MaskTable {
  readonly arity: number;
  readonly rowCount: number;
  /** Row by row, each entry's mask. */
  readonly masks: Int32Array;
  readonly pool: Int32Array;
  /** The number of each column's first word, and at the end the total. */
  readonly starts: number[] = [0];
  /** For each word, the value of its bit 0. */
  readonly bases: number[] = [];

  constructor(table: SetTable, columns: readonly Column[]) {
    const { arity } = table;
    for (const { base, words } of columns) {
      for (let word = 0; word < words; word++) this.bases.push(base + 32 * word);
      this.starts.push(this.bases.length);
    }
    const pool: number[] = [];
    const known = columns.map(() => new Map<number, number>());
    const masks = new Int32Array(table.entries.length);
    let rowCount = 0;
    for (let row = 0; row < table.rowCount; row++) {
      let column = 0;
      for (; column < arity; column++) {
        const set = table.entries[row * arity + column];
        let mask = known[column].get(set);
        if (mask === undefined) {
          mask = addMask(pool, table.sets[set], columns[column], this.starts[column]);
          known[column].set(set, mask);
        }
        if (pool[mask + WORD_COUNT] === 0) break;
        masks[rowCount * arity + column] = mask;
      }
      if (column === arity) rowCount++;
    }
    this.arity = arity;
    this.rowCount = rowCount;
    this.masks = masks;
    this.pool = Int32Array.from(pool);
  }

  /** Whether a mask shares a bit with an array of words. */
  meets(mask: number, words: Int32Array): boolean {
    const { pool } = this;
    const first = pool[mask + FIRST_WORD];
    for (let k = pool[mask + WORD_COUNT] - 1; k >= 0; k--) {
      if ((pool[mask + MASK_WORDS + k] & words[first + k]) !== 0) return true;
    }
    return false;
  }

  removeFrom(mask: number, words: Int32Array): void {
    const { pool } = this;
    const first = pool[mask + FIRST_WORD];
    for (let k = pool[mask + WORD_COUNT] - 1; k >= 0; k--) words[first + k] &= ~pool[mask + MASK_WORDS + k];
  }
}

function addMask(pool: number[], set: Domain, { base, words }: Column, start: number): number {
  const mask = pool.length;
  const first = Math.max(0, Math.floor((set[0] - base) / 32));
  const end = Math.min(words, wordsFor(set[set.length - 1] - base + 1));
  const bits = first < end ? rangesToWords(set, base + 32 * first, end - first) : [];
  const isEmpty = bits.every((word) => word === 0);
  pool.push(isEmpty ? 0 : start + first, isEmpty ? 0 : bits.length);
  if (!isEmpty) for (const word of bits) pool.push(word);
  return mask;
}
