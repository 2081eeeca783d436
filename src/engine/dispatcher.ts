import type { Int } from "../core/integer.js";
import { lowestBit, withoutLowest } from "./bits.js";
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
  UPPER,
  type Variable,
  WORD,
} from "./cells.js";
import type { Clauses } from "./clauses.js";
import { ON_ANY, ON_BOUNDS, ON_FIX, ON_MAX, ON_MIN } from "./events.js";
import { listOf } from "./literal.js";
import type { EngineState, Propagator } from "./propagator.js";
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
export interface Recipients extends EngineState {
  readonly propagators: readonly Propagator[];
  readonly implications: Rows;
  readonly clauses: Clauses;
  readonly creep: { readonly id: number; movesLeft: number };
}

/**
 * Reads the trail as a queue of changes, and passes each to whatever it concerns. Clauses, counters and listeners
 * hear of every change at once. Propagators are woken only when that has settled, once for each variable.
 * @single @pinned
 */
export class Dispatcher {
  /** Trail entries before this one have been passed on. */
  head: Int = 0;
  /** Which of the uses of a list are in force. */
  private wanted: Int = ~MAY_HAVE_LEARNT;
  readonly engine: Recipients;
  readonly store: Store;
  readonly clauses: Clauses;
  readonly subscriptions: Subscriptions;
  readonly uses: Uint8Array;
  /** The slots with sleepers to wake, and by slot, the events so far and their one cause, if they have only one. */
  readonly changed: Int32Array;
  private changedCount: Int = 0;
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

  useLearnt(isOn: boolean): void {
    this.wanted = isOn ? ~0 : ~MAY_HAVE_LEARNT;
  }

  /** Forgets the changes from `head` on, which are being undone. */
  rewind(head: Int): void {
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
    const { store } = this;
    const { trailed } = this.engine;
    const [start, trailedStart] = [this.head, trailed.top];
    // What is added from here on is no part of a run of `propagate`, so it excuses no propagator from another.
    const endOfRun = store.top;
    let entry: Int = start;
    for (; entry < store.top; entry += ENTRY) {
      const cell = store.trail[entry + CELL];
      const isFromRun = entry < endOfRun;
      if (
        !((cell & KIND) === BITS ? this.passOnSmall(entry, cell, isFromRun) : this.passOnLarge(entry, cell, isFromRun))
      )
        break;
    }
    // Counters are charged for by what they write.
    this.engine.fuel -= ((entry - start) >> 1) + ((trailed.top - trailedStart) >> 2);
    if (entry < store.top) return false;
    this.head = entry;
    if (this.changedCount > 0) this.wakeSleepers();
    return true;
  }

  /** @inline */
  private passOnSmall(entry: Int, x: Variable, isFromRun: boolean): boolean {
    const { trail } = this.store;
    const [before, after] = [trail[entry + BEFORE], trail[entry + AFTER]];
    // Literals that include bit 0 can have become false only if it is gone. Of a Boolean, the others only if it is not.
    if (!this.passToList(x + (after & 1), x, before, after)) return false;
    if (before !== BOTH_BOOLEAN_VALUES && (after & 1) === 0 && !this.passToList(x + 1, x, before, after)) return false;
    const interests = this.subscriptions.interests[x >> 2];
    return interests === 0 || this.notify(entry, x >> 2, interests, eventsOfSmall(before, after), isFromRun);
  }

  /** @inline */
  private passToList(list: Int, x: Variable, before: Int, after: Int): boolean {
    const uses = this.uses[list] & this.wanted;
    if (uses === 0) return true;
    if ((uses & HAS_IMPLICATIONS) !== 0 && !this.imply(list, before, after)) return false;
    if ((uses & HAS_COUNTERS) !== 0 && !this.count(list, before, after)) return false;
    return uses < HAS_CLAUSES || this.visitClauses(uses, list, x, before, after);
  }

  /** @inline */
  private passOnLarge(entry: Int, cell: Int, isFromRun: boolean): boolean {
    const { store, engine } = this;
    const { cells } = store;
    const uses = this.uses[cell] & this.wanted;
    if (uses !== 0) {
      const { trail } = store;
      const [before, after] = [trail[entry + BEFORE], trail[entry + AFTER]];
      if ((uses & HAS_IMPLICATIONS) !== 0 && !this.implyOnLarge(cell, before, after)) return false;
      if (!this.visitClauses(uses, cell, cell, before, after)) return false;
    }
    const kind = cell & KIND;
    // The change of bound that cleared a word has its own entry.
    if (kind === WORD && store.trail[entry + CAUSE] === IN_STEP) return true;
    const x = ownerOf(cells, cell);
    const interests = this.subscriptions.interests[x >> 2];
    if (interests === 0) return true;
    let events = ON_ANY;
    if (kind !== WORD) {
      events |= (kind === LOWER ? ON_MIN : ON_MAX) | (cells[x + LOWER] === ~cells[x + UPPER] ? ON_FIX : 0);
      if (--engine.creep.movesLeft === 0) engine.queue.schedule(engine.creep.id);
    }
    return this.notify(entry, x >> 2, interests, events, isFromRun);
  }

  /** @inline */
  private visitClauses(uses: Int, list: Int, cell: Int, before: Int, after: Int): boolean {
    const { clauses } = this;
    if ((uses & HAS_CLAUSES) !== 0 && !clauses.propagate(list, MODEL, cell, before, after)) return false;
    return (uses & MAY_HAVE_LEARNT) === 0 || clauses.propagate(list, LEARNT, cell, before, after);
  }

  /** Notes the events for the sleepers, and tells the listeners. @inline */
  private notify(entry: Int, slot: Int, interests: Int, events: Int, isFromRun: boolean): boolean {
    if ((events & interests) !== 0) {
      const cause = isFromRun ? this.store.trail[entry + CAUSE] : DECISION;
      const earlier = this.events[slot];
      this.events[slot] = earlier | events;
      if (earlier === 0) {
        this.changed[this.changedCount++] = slot;
        this.causes[slot] = cause;
      } else if (this.causes[slot] !== cause) this.causes[slot] = DECISION;
    }
    return ((interests >> TELL_SHIFT) & events) === 0 || this.tell(slot, events, entry);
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

  private tell(slot: Int, events: Int, change: Int): boolean {
    const { engine, store } = this;
    const { starts, items } = this.subscriptions.listeners;
    for (let row: Int = starts[slot], end = starts[slot + 1]; row < end; row += ROW) {
      if ((items[row + 1] & events) === 0) continue;
      const [id, index, horizon] = [items[row], items[row + 2], items[row + 3]];
      if (horizon !== NONE) {
        if (index <= engine.trailed.values[horizon]) engine.queue.schedule(id);
        continue;
      }
      if (engine.queue.states[id] === RETIRED) continue;
      engine.fuel -= 2;
      store.cause = id;
      if (!engine.propagators[id].onChange(index, change)) return false;
    }
    return true;
  }

  /** @inline */
  private imply(list: Int, before: Int, after: Int): boolean {
    const { store, engine } = this;
    const { starts, items } = engine.implications;
    const [start, end] = [starts[list], starts[list + 1]];
    engine.fuel -= 1 + ((end - start) >> 4);
    store.cause = IMPLICATION;
    for (let row: Int = start; row < end; row += ROW) {
      const operand = items[row];
      if ((after & operand) === 0 && (before & operand) !== 0 && !store.enforce(items[row + 1], items[row + 2], row))
        return false;
    }
    return true;
  }

  private implyOnLarge(cell: Int, before: Int, after: Int): boolean {
    return isBound(cell) ? this.implyByBound(cell, before, after) : this.imply(cell, before, after);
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

  /** @inline */
  private count(list: Int, before: Int, after: Int): boolean {
    const { engine } = this;
    const { trailed, queue } = engine;
    const { starts, items } = this.subscriptions.counters;
    const [start, end] = [starts[list], starts[list + 1]];
    engine.fuel -= 1 + ((end - start) >> 4);
    for (let row: Int = start; row < end; row += ROW) {
      const operand = items[row];
      if ((after & operand) !== 0 || (before & operand) === 0) continue;
      const left = trailed.subtract(items[row + 1], items[row + 2]);
      if (left >= 0) continue;
      const id = items[row + 3];
      if (id >= 0) queue.schedule(id);
      else if (left >= trailed.values[items[row + 1] + 1]) queue.schedule(~id);
      else if (!this.runAtOnce(~id)) return false;
    }
    return true;
  }

  private runAtOnce(id: Int): boolean {
    this.engine.fuel -= 2;
    this.store.cause = id;
    return this.engine.propagators[id].propagate();
  }
}

function eventsOfSmall(before: Int, after: Int): Int {
  const lost = before ^ after;
  const lostMin = Number(lowestBit(lost) < lowestBit(after));
  const lostMax = Number(Math.clz32(lost) < Math.clz32(after));
  return ON_ANY | (lostMin * ON_MIN) | (lostMax * ON_MAX) | (Number(withoutLowest(after) === 0) * ON_FIX);
}
