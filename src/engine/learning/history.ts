import { BEFORE, CELL, ENTRY, NONE } from "../cells.js";
import type { Engine } from "../engine.js";
import { grown } from "../int-list.js";

// What is noted beside each trail entry, at the same offsets.
const NOTED_CELL = 0;
const PREVIOUS = 1;
const LEVEL = 2;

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
    let levelEnd = engine.endOfLevel(level);
    for (let entry = intact; entry < store.top; entry += ENTRY) {
      while (entry >= levelEnd) levelEnd = engine.endOfLevel(++level);
      const cell = store.trail[entry + CELL];
      notes[entry + NOTED_CELL] = cell;
      notes[entry + PREVIOUS] = latestEntries[cell];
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
    const { cells, trail } = this.engine.store;
    let content = cells[cell];
    for (let entry = this.latestEntries[cell]; entry >= time; entry = this.notes[entry + PREVIOUS]) {
      content = trail[entry + BEFORE];
    }
    return content;
  }
}
