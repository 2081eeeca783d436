import { AFTER, BEFORE, CELL, ENTRY, NONE } from "../cells.js";
import type { Engine } from "../engine.js";
import { grown } from "../int-list.js";
import type { Past } from "./reason.js";

// What is noted beside each trail entry, at the same offsets.
const NOTED_CELL = 0;
const PREVIOUS = 1;
const LEVEL = 2;
/** An entry for the same cell that is `SPAN` changes back, or NONE. Spans are 1, 3, 7, 15, ... */
const SKIP = 3;
const SPAN = 4;

/**
 * An index of the trail by cell, which tells what a cell held at any earlier time. A time is an offset into the trail.
 * It is brought up to date only when a conflict is analysed, so search without learning pays nothing for it.
 *
 * A bound can move thousands of times, so each cell's entries form a skew-binary list (Myers 1983): adding one takes
 * constant time, and finding one logarithmic time.
 * @single
 */
export class History implements Past {
  private readonly latestEntries: Int32Array;
  private notes: Int32Array = new Int32Array(0);
  private top = 0;

  constructor(private readonly engine: Engine) {
    this.latestEntries = new Int32Array(engine.store.cellCount).fill(NONE);
  }

  update(): void {
    const { engine, latestEntries } = this;
    const { store } = engine;
    if (this.notes.length < store.top) this.notes = grown(this.notes, store.top);
    const { notes } = this;
    const intact = Math.min(this.top, store.lowWater);
    for (let entry = this.top - ENTRY; entry >= intact; entry -= ENTRY) {
      latestEntries[notes[entry + NOTED_CELL]] = notes[entry + PREVIOUS];
    }
    let level = intact === 0 ? 0 : notes[intact - ENTRY + LEVEL];
    let levelEnd = engine.endOfLevel(level);
    for (let entry = intact; entry < store.top; entry += ENTRY) {
      while (entry >= levelEnd) levelEnd = engine.endOfLevel(++level);
      const cell = store.trail[entry + CELL];
      notes[entry + NOTED_CELL] = cell;
      const previous = latestEntries[cell];
      const skipped = previous === NONE ? NONE : notes[previous + SKIP];
      const merges = skipped !== NONE && notes[skipped + SPAN] === notes[previous + SPAN];
      notes[entry + PREVIOUS] = previous;
      notes[entry + SKIP] = merges ? notes[skipped + SKIP] : previous;
      notes[entry + SPAN] = merges ? 2 * notes[previous + SPAN] + 1 : 1;
      notes[entry + LEVEL] = level;
      latestEntries[cell] = entry;
    }
    engine.fuel -= (store.top - intact) >> 3;
    this.top = store.lowWater = store.top;
  }

  /** The last entry for a cell, or NONE. */
  latest(cell: number): number {
    return this.latestEntries[cell];
  }

  /** The entry before this one for the same cell, or NONE. */
  previous(entry: number): number {
    return this.notes[entry + PREVIOUS];
  }

  level(entry: number): number {
    return this.notes[entry + LEVEL];
  }

  contentAt(cell: number, time: number): number {
    const { notes } = this;
    const { cells, trail } = this.engine.store;
    let content = cells[cell];
    for (let entry = this.latestEntries[cell]; entry >= time; ) {
      content = trail[entry + BEFORE];
      entry = notes[entry + SKIP] >= time ? notes[entry + SKIP] : notes[entry + PREVIOUS];
    }
    return content;
  }

  lastChangeBefore(cell: number, time: number): number {
    const { notes } = this;
    let entry = this.latestEntries[cell];
    while (entry >= time) entry = notes[entry + SKIP] >= time ? notes[entry + SKIP] : notes[entry + PREVIOUS];
    return entry;
  }

  /** The entry that first took a bound's cell to `content` or beyond, where it is now. NONE if it began there. */
  reaching(cell: number, content: number): number {
    const { notes } = this;
    const { trail } = this.engine.store;
    let entry = this.latestEntries[cell];
    while (entry !== NONE && trail[entry + BEFORE] >= content) {
      const skip = notes[entry + SKIP];
      entry = skip !== NONE && trail[skip + AFTER] >= content ? skip : notes[entry + PREVIOUS];
    }
    return entry;
  }
}
