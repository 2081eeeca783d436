import { NONE, type Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { COSTLY, Propagator } from "../../engine/propagator.js";

/** All but `spare` of the `vars[i] + offsets[i]` need a value of their own. */
export interface Group {
  readonly vars: readonly Variable[];
  readonly offsets: readonly number[];
  readonly spare: number;
  /** Another propagator takes each fixed value from the others, so only the open variables need counting. */
  readonly losesTakenValues: boolean;
}

/** After a run, search does this many times its work before the next. */
const REST = 100;
/** The fuel for looking at one value. A group is given up on after this many looks, and this many for each variable. */
const LOOK = 16;
const MAX_LOOKS = 2 ** 20;
const MAX_LOOKS_EACH = 32;

/** A set of integers that finds the next one outside it at once, however long a run is inside. */
class Runs {
  private readonly jumps = new Map<number, number>();

  add(value: number): void {
    this.jumps.set(value, value + 1);
  }

  firstOutside(from: number): number {
    const { jumps } = this;
    let end = from;
    while (jumps.has(end)) end = jumps.get(end) as number;
    for (let at = from; at !== end; ) {
      const next = jumps.get(at) as number;
      jumps.set(at, end);
      at = next;
    }
    return end;
  }
}

/**
 * Fails if some variables that must differ have too few values between them, which search would take factorial time to
 * find out. It looks for a matching, and prunes nothing. No change wakes it: it runs at the start, and when search is
 * back at the root. So it costs a node nothing, and may allocate.
 */
export class EnoughValues extends Propagator {
  readonly groups: Group[] = [];
  private dueAt = 0;

  constructor(protected override readonly engine: Engine) {
    super(engine);
  }

  override get priority(): number {
    return COSTLY;
  }

  subscribe(): void {}

  /** The root may have narrowed since the last run. */
  scheduleIfDue(): void {
    if (this.engine.work >= this.dueAt) this.engine.queue.schedule(this.id);
  }

  propagate(): boolean {
    const start = this.engine.work;
    const crowded = this.groups.findIndex((group) => !this.hasRoom(group));
    this.dueAt = start + REST * (this.engine.work - start);
    return crowded === NONE || this.store.fail(crowded);
  }

  private hasRoom(group: Group): boolean {
    const { store, engine } = this;
    const { vars, offsets, losesTakenValues } = group;
    const counted = [...vars.keys()].filter((i) => !(losesTakenValues && store.isFixed(vars[i])));
    // Whoever has a value for everybody can choose last.
    const needy = counted.filter((i) => store.size(vars[i]) < counted.length);
    engine.fuel -= 4 * vars.length;
    // In this order, the lowest free value is the right choice, unless domains have holes.
    needy.sort((i, j) => store.max(vars[i]) + offsets[i] - store.max(vars[j]) - offsets[j]);
    const owners = new Map<number, number>();
    const taken = new Runs();
    const limit = engine.work + LOOK * (MAX_LOOKS + MAX_LOOKS_EACH * needy.length);
    let spare = group.spare;
    for (const i of needy) {
      if (engine.work > limit) break;
      if (!this.match(group, i, owners, taken) && --spare < 0) return false;
    }
    return true;
  }

  /** Gives a variable a value, by a shortest chain of others that move aside. */
  private match(group: Group, start: number, owners: Map<number, number>, taken: Runs): boolean {
    const seen = new Runs();
    // Each variable that is reached, with the value that it would give up and who would take that.
    const reached = [{ i: start, held: 0, taker: NONE }];
    for (let head = 0; head < reached.length; head++) {
      const { i } = reached[head];
      let value = this.nextValue(group, i, -Infinity, taken);
      if (value !== Infinity) {
        taken.add(value);
        for (let at = head; at !== NONE; value = reached[at].held, at = reached[at].taker) {
          owners.set(value, reached[at].i);
        }
        return true;
      }
      value = this.nextValue(group, i, -Infinity, seen);
      for (; value !== Infinity; value = this.nextValue(group, i, value, seen)) {
        seen.add(value);
        reached.push({ i: owners.get(value) as number, held: value, taker: head });
      }
    }
    return false;
  }

  /** A variable's least value from `from` on that is not excluded, or Infinity. */
  private nextValue({ vars, offsets }: Group, i: number, from: number, excluded: Runs): number {
    const { store } = this;
    const [x, offset] = [vars[i], offsets[i]];
    for (let value = Math.max(from, store.min(x) + offset); ; value = store.skipGap(x, value + 1 - offset) + offset) {
      this.engine.fuel -= LOOK;
      value = excluded.firstOutside(value);
      if (store.has(x, value - offset)) return value;
      if (value - offset >= store.max(x)) return Infinity;
    }
  }

  override explain(reason: Reason, crowded: number): void {
    for (const x of this.groups[crowded].vars) reason.domain(x);
  }
}
