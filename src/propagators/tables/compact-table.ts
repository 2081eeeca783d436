import { countBits, lowestBit, withoutLowest, wordsFor } from "../../engine/bits.js";
import { NONE, type Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import { FIRST_WORD, MASK_WORDS, type MaskTable, WORD_COUNT } from "./mask-table.js";
import { MAX_EXPLAINED_ROWS, Table } from "./table.js";

/** For each value of each column, the rows that allow it, as bits. Values are numbered like the table's words' bits. */
export class Supports {
  readonly rowWords: number;
  /** Where each value's rows begin in `rows`. The values that no row allows share the empty set at 0. */
  readonly offsets: Int32Array;
  readonly rows: Int32Array;
  /** For each word, the values that some row allows. */
  readonly allowed: Int32Array;
  /** Whether each column has only single values, so that losing a value loses its rows. */
  readonly isPlain: boolean[];

  constructor(table: MaskTable) {
    const { arity, masks, pool } = table;
    this.rowWords = wordsFor(table.rowCount);
    const unused = new Int32Array(table.bases.length).fill(-1);
    for (let at = 0; at < table.rowCount * arity; at++) table.removeFrom(masks[at], unused);
    this.allowed = unused.map((bits) => ~bits);
    this.offsets = new Int32Array(32 * unused.length);
    let size = this.rowWords;
    for (let value = 0; value < this.offsets.length; value++) {
      if (((unused[value >> 5] >>> value) & 1) !== 0) continue;
      this.offsets[value] = size;
      size += this.rowWords;
    }
    this.rows = new Int32Array(size);
    this.isPlain = Array.from({ length: arity }, () => true);
    for (let row = 0; row < table.rowCount; row++) {
      for (let column = 0; column < arity; column++) {
        const mask = masks[row * arity + column];
        // In a short or negative table most entries allow every value, so a run of rows with one mask is taken at once.
        if (row % 32 !== 0 && masks[(row - 1) * arity + column] === mask) continue;
        let run = 1 << row;
        for (let next = row + 1; next % 32 !== 0 && next < table.rowCount; next++) {
          if (masks[next * arity + column] !== mask) break;
          run |= 1 << next;
        }
        let values = 0;
        for (let k = 0; k < pool[mask + WORD_COUNT]; k++) {
          for (let rest = pool[mask + MASK_WORDS + k]; rest !== 0; rest = withoutLowest(rest), values++) {
            const value = 32 * (pool[mask + FIRST_WORD] + k) + lowestBit(rest);
            this.rows[this.offsets[value] + (row >> 5)] |= run;
          }
        }
        if (values > 1) this.isPlain[column] = false;
      }
    }
  }
}

/** Domain consistency for a table by Compact-Table (Demeulenaere et al. 2016): the live rows are one sparse bit set. */
export class CompactTable extends Table {
  /** Trailed: the live rows; how many of their words are not 0; and the domains as the last run left them. */
  private readonly live: number;
  private readonly liveWordCount: number;
  private readonly seen: number;
  /** Trailed: 1 once every value has been checked for a support. */
  private readonly hasRun: number;
  /** The indices of the words of live rows, those that are not 0 first. */
  private readonly liveWords: Int32Array;
  private readonly gathered: Int32Array;
  /** For each value, the word in which it last found a support. */
  private readonly residues: Int32Array;

  constructor(
    engine: Engine,
    vars: readonly Variable[],
    table: MaskTable,
    private readonly supports: Supports,
  ) {
    super(engine, vars, table);
    const { trailed } = engine;
    const { rowWords } = supports;
    this.live = trailed.allocate(rowWords, -1);
    trailed.values[this.live + rowWords - 1] = -1 >>> (32 * rowWords - table.rowCount);
    this.liveWordCount = trailed.allocate(1, rowWords);
    this.seen = trailed.allocate(supports.allowed.length);
    trailed.values.set(supports.allowed, this.seen);
    this.hasRun = trailed.allocate(1);
    this.liveWords = new Int32Array(rowWords).map((_, word) => word);
    this.gathered = new Int32Array(rowWords);
    this.residues = new Int32Array(supports.offsets.length);
  }

  propagate(): boolean {
    const { trailed } = this.engine;
    const { arity } = this.table;
    this.readDomains();
    let changes = 0;
    let changed = NONE;
    for (let column = 0; column < arity; column++) {
      if (!this.dropRows(column)) continue;
      if (trailed.values[this.liveWordCount] === 0) return this.store.fail(0);
      changes++;
      changed = column;
    }
    if (trailed.values[this.hasRun] === 0) {
      trailed.set(this.hasRun, 1);
      changed = NONE;
    } else if (changes === 0) return true;
    for (let column = 0; column < arity; column++) {
      // A column cannot take away its own supports.
      if ((changes > 1 || column !== changed) && !this.dropValues(column)) return false;
    }
    return true;
  }

  /** Drops the rows that a column's domain no longer meets. Returns false if it has not changed. */
  private dropRows(column: number): boolean {
    const { domains, liveWords, gathered, seen, live } = this;
    const { trailed } = this.engine;
    const { offsets, rows, isPlain } = this.supports;
    const start = this.table.starts[column];
    const end = this.table.starts[column + 1];
    let lost = 0;
    let left = 0;
    for (let word = start; word < end; word++) {
      lost += countBits(trailed.values[seen + word] & ~domains[word]);
      left += countBits(domains[word]);
    }
    if (lost === 0) return false;
    const byLost = isPlain[column] && lost < left;
    let count = trailed.values[this.liveWordCount];
    for (let k = 0; k < count; k++) gathered[k] = 0;
    for (let word = start; word < end; word++) {
      const before = trailed.values[seen + word];
      for (let rest = before & (byLost ? ~domains[word] : domains[word]); rest !== 0; rest = withoutLowest(rest)) {
        const offset = offsets[32 * word + lowestBit(rest)];
        for (let k = 0; k < count; k++) gathered[k] |= rows[offset + liveWords[k]];
      }
      if ((before & ~domains[word]) !== 0) trailed.set(seen + word, before & domains[word]);
    }
    this.engine.fuel -= 4 + ((count * (2 + Math.min(lost, left))) >> 2);
    for (let k = count - 1; k >= 0; k--) {
      const word = liveWords[k];
      const kept = trailed.values[live + word] & (byLost ? ~gathered[k] : gathered[k]);
      if (kept === trailed.values[live + word]) continue;
      trailed.set(live + word, kept);
      if (kept !== 0) continue;
      liveWords[k] = liveWords[--count];
      liveWords[count] = word;
    }
    if (count !== trailed.values[this.liveWordCount]) trailed.set(this.liveWordCount, count);
    return true;
  }

  private dropValues(column: number): boolean {
    const { domains, liveWords, residues, live, table } = this;
    const { trailed } = this.engine;
    const { values } = trailed;
    const { offsets, rows } = this.supports;
    const count = values[this.liveWordCount];
    for (let word = table.starts[column]; word < table.starts[column + 1]; word++) {
      let doomed = 0;
      let work = 0;
      for (let rest = domains[word]; rest !== 0; rest = withoutLowest(rest), work++) {
        const value = 32 * word + lowestBit(rest);
        const offset = offsets[value];
        if ((rows[offset + residues[value]] & values[live + residues[value]]) !== 0) continue;
        let k = 0;
        while (k < count && (rows[offset + liveWords[k]] & values[live + liveWords[k]]) === 0) k++;
        work += k;
        if (k < count) residues[value] = liveWords[k];
        else doomed |= 1 << value;
      }
      this.engine.fuel -= work >> 1;
      if (doomed === 0) continue;
      trailed.set(this.seen + word, values[this.seen + word] & ~doomed);
      if (!this.store.removeWindow(this.vars[column], table.bases[word], doomed, column)) return false;
    }
    return true;
  }

  /** The supports tell which rows those are, so the size of the table hardly matters. */
  protected override ruleOutRows(column: number): boolean {
    if (column === NONE) return super.ruleOutRows(column);
    const { domains, gathered, table } = this;
    const { offsets, rows, rowWords } = this.supports;
    gathered.fill(0);
    for (let word = table.starts[column]; word < table.starts[column + 1]; word++) {
      for (let rest = domains[word]; rest !== 0; rest = withoutLowest(rest)) {
        const offset = offsets[32 * word + lowestBit(rest)];
        for (let k = 0; k < rowWords; k++) gathered[k] |= rows[offset + k];
        this.engine.fuel -= 1 + (rowWords >> 2);
      }
    }
    let count = 0;
    for (let k = 0; k < rowWords; k++) count += countBits(gathered[k]);
    if (count > MAX_EXPLAINED_ROWS) return false;
    for (let k = 0; k < rowWords; k++) {
      for (let rest = gathered[k]; rest !== 0; rest = withoutLowest(rest)) this.ruleOut(32 * k + lowestBit(rest));
    }
    return true;
  }
}
