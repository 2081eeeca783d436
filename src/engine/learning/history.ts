import { BEFORE, CELL, ENTRY, NONE } from "../cells.js";
import type { Engine } from "../engine.js";
import { grown } from "../int-list.js";

// What is noted beside each trail entry, at the same offsets.
const NOTED_CELL = 0;
const PREVIOUS = 1;
const LEVEL = 2;
/** How many entries for the cell there are on this level so far. */
const REPEATS = 3;
/** The latest entry so far with too many of those, or NONE. */
const LAST_CREEP = 4;

const MAX_REPEATS = 256;

/**
 * An index of the trail by cell, which tells what a cell held at any earlier time. A time is an offset into the trail.
 * It is brought up to date only when a conflict is analysed, so search without learning pays nothing for it.
 */
export class History {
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
    let lastCreep = intact === 0 ? NONE : notes[intact - ENTRY + LAST_CREEP];
    let levelEnd = engine.endOfLevel(level);
    for (let entry = intact; entry < store.top; entry += ENTRY) {
      while (entry >= levelEnd) levelEnd = engine.endOfLevel(++level);
      const cell = store.trail[entry + CELL];
      notes[entry + NOTED_CELL] = cell;
      const previous = latestEntries[cell];
      const repeats = previous !== NONE && notes[previous + LEVEL] === level ? notes[previous + REPEATS] + 1 : 1;
      if (repeats > MAX_REPEATS) lastCreep = entry;
      notes[entry + PREVIOUS] = previous;
      notes[entry + REPEATS] = repeats;
      notes[entry + LAST_CREEP] = lastCreep;
      notes[entry + LEVEL] = level;
      latestEntries[cell] = entry;
    }
    engine.fuel -= (store.top - intact) >> 3;
    this.top = store.lowWater = store.top;
  }

  /** Whether some bound has crept along in very many steps since then. Analysis would be quadratic in them. */
  hasCreptSince(time: number): boolean {
    return this.top > 0 && this.notes[this.top - ENTRY + LAST_CREEP] >= time;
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
    const { cells, trail } = this.engine.store;
    let content = cells[cell];
    for (let entry = this.latestEntries[cell]; entry >= time; entry = this.notes[entry + PREVIOUS]) {
      content = trail[entry + BEFORE];
    }
    return content;
  }
}
