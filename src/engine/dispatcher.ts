import { nonZero, onlyLowest, withoutLowest } from "./bits.js";
import {
  AFTER,
  BEFORE,
  BITS,
  CAUSE,
  CELL,
  DECISION,
  ENTRY,
  IMPLICATION,
  IN_STEP,
  isBound,
  KIND,
  LOWER,
  NONE,
  ownerOf,
  SLOT,
  WORD,
} from "./cells.js";
import type { Clauses } from "./clauses.js";
import { ON_ANY, ON_BOUNDS, ON_FIX, ON_MAX, ON_MIN } from "./events.js";
import { listOf } from "./literal.js";
import type { Host, Propagator } from "./propagator.js";
import { RETIRED } from "./queue.js";
import { ROW, type Rows } from "./rows.js";
import type { Store } from "./store.js";
import { type Subscriptions, TELL_SHIFT } from "./subscriptions.js";
import { LEARNT, MODEL } from "./watch-lists.js";

// What waits under a literal list.
const HAS_IMPLICATIONS = 1;
const HAS_COUNTERS = 2;
const HAS_CLAUSES = 4;
const MAY_HAVE_LEARNT = 8;

const BOTH_BOOLEAN_VALUES = 3;

/** The parts of the engine that a change may concern. */
export interface Recipients extends Host {
  readonly propagators: readonly Propagator[];
  readonly implications: Rows;
  readonly clauses: Clauses;
  readonly creep: { readonly id: number; movesLeft: number };
  readonly usesLearnt: boolean;
}

/**
 * Reads the trail as a queue of changes, and passes each to whatever it concerns. Clauses, counters and listeners
 * hear of every change at once. Propagators are woken only when that has settled, once for each variable.
 * @single
 */
export class Dispatcher {
  /** Trail entries before this one have been passed on. */
  head = 0;
  readonly engine: Recipients;
  readonly store: Store;
  readonly clauses: Clauses;
  readonly subscriptions: Subscriptions;
  readonly uses: Uint8Array;
  /** The slots with sleepers to wake, and by slot, the events so far and their one cause, if they have only one. */
  readonly changed: Int32Array;
  private changedCount = 0;
  readonly events: Uint8Array;
  readonly causes: Int32Array;

  /** The engine must have all its variables, clauses and propagators. */
  constructor(engine: Recipients, subscriptions: Subscriptions) {
    this.engine = engine;
    this.subscriptions = subscriptions;
    const { store, implications, clauses } = engine;
    this.store = store;
    this.clauses = clauses;
    this.changed = new Int32Array(store.cellCount / SLOT + 1);
    this.events = new Uint8Array(store.cellCount / SLOT);
    this.causes = new Int32Array(store.cellCount / SLOT);
    const uses = new Uint8Array(store.cellCount).fill(MAY_HAVE_LEARNT);
    implications.markKeys(uses, HAS_IMPLICATIONS);
    this.subscriptions.counters.markKeys(uses, HAS_COUNTERS);
    clauses.visitLiterals((cell, operand) => {
      uses[listOf(cell, operand)] |= HAS_CLAUSES;
    });
    this.uses = uses;
  }

  /** Forgets the changes from `head` on, which are being undone. */
  rewind(head: number): void {
    this.head = head;
    while (this.changedCount > 0) this.events[this.changed[--this.changedCount]] = 0;
  }

  /** Tells every listener of every index. */
  tellAll(): boolean {
    const { starts } = this.subscriptions.listeners;
    for (let slot = 0; slot < this.events.length; slot++) {
      if (starts[slot] !== starts[slot + 1] && !this.tell(slot, ON_BOUNDS | ON_FIX | ON_ANY, NONE)) return false;
    }
    return true;
  }

  /** Passes on every new change, and those that follow at once. Returns false on a conflict. */
  drain(): boolean {
    const { store, uses } = this;
    const { interests } = this.subscriptions;
    const wanted = this.engine.usesLearnt ? ~0 : ~MAY_HAVE_LEARNT;
    const start = this.head;
    // What is added from here on is no part of a run of `propagate`, so it excuses no propagator from another.
    const endOfRun = store.top;
    let entry = start;
    for (; entry < store.top; entry += ENTRY) {
      const { trail } = store;
      const cell = trail[entry + CELL];
      const before = trail[entry + BEFORE];
      const after = trail[entry + AFTER];
      const cause = trail[entry + CAUSE];
      const kind = cell & KIND;
      const isBoolean = kind === BITS && before === BOTH_BOOLEAN_VALUES;
      const list = isBoolean ? cell + (after & 1) : cell;
      if ((uses[list] & wanted) !== 0 && !this.falsify(list, cell, before, after)) break;
      if (
        kind === BITS &&
        !isBoolean &&
        (uses[cell + 1] & wanted) !== 0 &&
        !this.falsify(cell + 1, cell, before, after)
      )
        break;
      // The change of bound that cleared a word has its own entry.
      if (kind === WORD && cause === IN_STEP) continue;
      const slot = ownerOf(store.cells, cell) >> 2;
      if (interests[slot] === 0) continue;
      let events = ON_ANY;
      if (kind === BITS) events = eventsOfSmall(before, after);
      else if (kind !== WORD) {
        events |= (kind === LOWER ? ON_MIN : ON_MAX) | (store.isFixed(SLOT * slot) ? ON_FIX : 0);
        if (--this.engine.creep.movesLeft === 0) this.engine.queue.schedule(this.engine.creep.id);
      }
      this.noteChange(slot, events & interests[slot], entry < endOfRun ? cause : DECISION);
      if (((interests[slot] >> TELL_SHIFT) & events) !== 0 && !this.tell(slot, events, entry)) break;
    }
    this.engine.fuel -= (entry - start) >> 1;
    if (entry < store.top) return false;
    this.head = entry;
    if (this.changedCount > 0) this.wakeSleepers();
    return true;
  }

  private noteChange(slot: number, events: number, cause: number): void {
    if (events === 0) return;
    const earlier = this.events[slot];
    this.events[slot] = earlier | events;
    if (earlier === 0) {
      this.changed[this.changedCount++] = slot;
      this.causes[slot] = cause;
    } else if (this.causes[slot] !== cause) this.causes[slot] = DECISION;
  }

  private wakeSleepers(): void {
    const { changed, events, causes, engine } = this;
    let rows = 0;
    for (let i = 0; i < this.changedCount; i++) {
      const slot = changed[i];
      rows += engine.queue.wake(slot, events[slot], causes[slot]);
      events[slot] = 0;
    }
    engine.fuel -= this.changedCount + (rows >> 3);
    this.changedCount = 0;
  }

  private tell(slot: number, events: number, change: number): boolean {
    const { engine, store } = this;
    const { starts, items } = this.subscriptions.listeners;
    for (let row = starts[slot], end = starts[slot + 1]; row < end; row += ROW) {
      const id = items[row];
      if ((items[row + 1] & events) === 0 || engine.queue.states[id] === RETIRED) continue;
      engine.fuel -= 2;
      store.cause = id;
      if (!engine.propagators[id].onChange(items[row + 2], change)) return false;
    }
    return true;
  }

  /** Acts on the literals of one list that the change of a cell has made false. */
  private falsify(list: number, cell: number, before: number, after: number): boolean {
    const { engine } = this;
    const uses = this.uses[list];
    if ((uses & HAS_IMPLICATIONS) !== 0) {
      if (!(isBound(cell) ? this.implyByBound(list, before, after) : this.imply(list, before, after))) return false;
    }
    if ((uses & HAS_COUNTERS) !== 0) this.count(list, before, after);
    if ((uses & HAS_CLAUSES) !== 0 && !this.clauses.propagate(list, MODEL, cell, before, after)) return false;
    return !engine.usesLearnt || this.clauses.propagate(list, LEARNT, cell, before, after);
  }

  private imply(list: number, before: number, after: number): boolean {
    const { store, engine } = this;
    const { starts, items } = engine.implications;
    const end = starts[list + 1];
    engine.fuel -= 1 + ((end - starts[list]) >> 3);
    store.cause = IMPLICATION;
    for (let row = starts[list]; row < end; row += ROW) {
      const isFalsified = (after & items[row]) === 0 && (before & items[row]) !== 0;
      if (isFalsified && !store.enforce(items[row + 1], items[row + 2], row)) return false;
    }
    return true;
  }

  /** The implications of a bound are in order of their thresholds, so only those that it has passed are read. */
  private implyByBound(list: number, before: number, after: number): boolean {
    const { store, engine } = this;
    const { starts, items } = engine.implications;
    const end = starts[list + 1];
    engine.fuel -= 2;
    store.cause = IMPLICATION;
    for (let row = engine.implications.firstAbove(list, before); row < end && items[row] <= after; row += ROW) {
      engine.fuel--;
      if (!store.enforce(items[row + 1], items[row + 2], row)) return false;
    }
    return true;
  }

  private count(list: number, before: number, after: number): void {
    const { engine } = this;
    const { memory, queue } = engine;
    const { starts, items } = this.subscriptions.counters;
    const end = starts[list + 1];
    engine.fuel -= 1 + ((end - starts[list]) >> 2);
    for (let row = starts[list]; row < end; row += ROW) {
      if ((after & items[row]) !== 0 || (before & items[row]) === 0) continue;
      const left = memory.values[items[row + 1]] - items[row + 2];
      memory.set(items[row + 1], left);
      if (left < 0) queue.schedule(items[row + 3]);
    }
  }
}

function eventsOfSmall(before: number, after: number): number {
  const lostMin = nonZero(onlyLowest(before) & ~after);
  const lostMax = nonZero(Math.clz32(before) ^ Math.clz32(after));
  return ON_ANY | (lostMin * ON_MIN) | (lostMax * ON_MAX) | ((1 ^ nonZero(withoutLowest(after))) * ON_FIX);
}
