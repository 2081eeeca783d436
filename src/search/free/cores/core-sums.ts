import { CELL, ENTRY, NONE, ownerOf, SLOT, type Variable } from "../../../engine/cells.js";
import type { Engine } from "../../../engine/engine.js";
import { IntList } from "../../../engine/int-list.js";
import type { Reason } from "../../../engine/learning/reason.js";
import { COSTLY, Propagator } from "../../../engine/propagator.js";
import type { Amount } from "../penalties.js";

export const MAX_TOTAL = 2 ** 30;

// The fields of a member. Those on one variable are linked.
const X = 0;
const MASK = 1;
const SIGN = 2;
const SUM = 3;
const NEXT = 4;
const MEMBER = 5;

/**
 * The sums that core-guided search makes up as it goes, each at most a variable that was kept in reserve for it. The
 * engine takes no new subscribers, so search wakes this at a fixed point, and it reads the trail itself.
 */
export class CoreSums extends Propagator {
  /** The cells from here on mean something else on each thread. */
  readonly firstCell: number;
  private readonly members = new IntList();
  /** By sum, where its members start, and the most that they may add up to, less its total. */
  private readonly starts = new IntList();
  private readonly limits = new IntList();
  private readonly isWaiting: Uint8Array;
  private readonly waiting = new IntList();
  /** By slot. */
  private readonly firstMembers: Int32Array;
  /** Trailed: how much of the trail it has read. */
  private readonly read: number;

  /** Call it last before the engine is sealed. */
  constructor(
    protected override readonly engine: Engine,
    private readonly reserve: number,
  ) {
    super(engine);
    this.firstCell = engine.store.cellCount;
    for (let i = 0; i < reserve; i++) engine.store.addVariable([0, MAX_TOTAL], false);
    this.isWaiting = new Uint8Array(reserve);
    this.firstMembers = new Int32Array(engine.store.cellCount / SLOT).fill(NONE);
    this.read = engine.trailed.allocate(1);
    this.starts.push(0);
  }

  override get priority(): number {
    return COSTLY;
  }

  subscribe(): void {}

  get isFull(): boolean {
    return this.limits.length === this.reserve;
  }

  /** Call when the root is undone. */
  forget(): void {
    if (this.limits.length === 0) return;
    this.members.length = this.limits.length = this.waiting.length = 0;
    this.starts.length = 1;
    this.isWaiting.fill(0);
    this.firstMembers.fill(NONE);
  }

  /** Returns a variable that stands for the amounts' sum, less the offset. */
  define(amounts: readonly Amount[], offset: number): Variable {
    const sum = this.limits.length;
    const total = this.firstCell + SLOT * sum;
    for (const { x, mask, sign } of amounts) this.addMember(x, mask, sign);
    this.addMember(total, 0, -1);
    this.close(offset);
    return total;
  }

  /** @entry */
  private addMember(x: Variable, mask: number, sign: number): void {
    const { members, firstMembers } = this;
    const member = members.length;
    members.push(x);
    members.push(mask);
    members.push(sign);
    members.push(this.limits.length);
    members.push(firstMembers[x >> 2]);
    firstMembers[x >> 2] = member;
  }

  /** @entry */
  private close(offset: number): void {
    this.starts.push(this.members.length);
    this.enqueue(this.limits.length);
    this.limits.push(offset);
  }

  private enqueue(sum: number): void {
    if (this.isWaiting[sum] === 0) this.waiting.push(sum);
    this.isWaiting[sum] = 1;
  }

  /** Schedules it, and says so, if there is anything that it has not seen. */
  wake(): boolean {
    const { engine } = this;
    if (engine.trailed.values[this.read] >= engine.store.top && this.waiting.length === 0) return false;
    engine.queue.schedule(this.id);
    return true;
  }

  propagate(): boolean {
    const { engine, waiting } = this;
    const { trail, cells, top } = engine.store;
    const from = engine.trailed.values[this.read];
    for (let entry = from; entry < top; entry += ENTRY) {
      const { items } = this.members;
      const first = this.firstMembers[ownerOf(cells, trail[entry + CELL]) >> 2];
      for (let member = first; member !== NONE; member = items[member + NEXT]) this.enqueue(items[member + SUM]);
    }
    engine.fuel -= Math.max(0, top - from) >> 2;
    engine.trailed.set(this.read, top);
    while (waiting.length > 0) {
      const sum = waiting.pop();
      this.isWaiting[sum] = 0;
      if (!this.propagateSum(sum)) return false;
    }
    return true;
  }

  /** The least value of a member, or with a side of -1 minus the greatest. */
  private leastOf(member: number, side: number): number {
    const { store } = this;
    const { items } = this.members;
    const [x, mask] = [items[member + X], items[member + MASK]];
    if (mask !== 0) return side > 0 ? Number((store.cells[x] & ~mask) === 0) : -Number((store.cells[x] & mask) !== 0);
    return side * items[member + SIGN] > 0 ? store.min(x) : -store.max(x);
  }

  private propagateSum(sum: number): boolean {
    const { store } = this;
    const { items } = this.members;
    const [start, end] = [this.starts.items[sum], this.starts.items[sum + 1]];
    let slack: number = this.limits.items[sum];
    for (let member = start; member < end; member += MEMBER) slack -= this.leastOf(member, 1);
    this.engine.fuel -= 4 + ((end - start) >> 1);
    if (slack < 0) return store.fail(start);
    for (let member = start; member < end; member += MEMBER) {
      const cap = this.leastOf(member, 1) + slack;
      if (-this.leastOf(member, -1) <= cap) continue;
      const [x, mask] = [items[member + X], items[member + MASK]];
      const holds =
        mask !== 0
          ? store.enforce(x, ~mask, member)
          : items[member + SIGN] > 0
            ? store.setMax(x, cap, member)
            : store.setMin(x, -cap, member);
      if (!holds) return false;
    }
    return true;
  }

  private leastAt(reason: Reason, member: number, time: number): number {
    const { items } = this.members;
    const [x, mask] = [items[member + X], items[member + MASK]];
    if (mask !== 0) return Number((reason.window(x, this.store.base(x), time) & ~mask) === 0);
    return items[member + SIGN] > 0 ? reason.min(x, time) : -reason.max(x, time);
  }

  /** Gives the other members' least values, weakened for as long as the limit would still be broken. */
  override explain(reason: Reason, hint: number): void {
    const { items } = this.members;
    const sum = items[hint + SUM];
    const [start, end] = [this.starts.items[sum], this.starts.items[sum + 1]];
    const capped = reason.subject === NONE ? NONE : hint;
    let spare = -this.limits.items[sum] - 1;
    if (capped !== NONE) spare += items[hint + MASK] !== 0 ? 1 : items[hint + SIGN] > 0 ? reason.low : -reason.high;
    for (let member = start; member < end; member += MEMBER)
      if (member !== capped) spare += this.leastAt(reason, member, reason.time);
    for (let member = start; member < end; member += MEMBER) {
      const least = this.leastAt(reason, member, reason.time);
      const moved = member === capped ? 0 : least - this.leastAt(reason, member, reason.rootTime);
      const given = Math.max(0, Math.min(moved, spare));
      spare -= given;
      if (given >= moved) continue;
      const x = items[member + X];
      if (items[member + MASK] !== 0) reason.falsified(x, ~items[member + MASK]);
      else if (items[member + SIGN] > 0) reason.atLeast(x, (least - given) | 0);
      else reason.atMost(x, (given - least) | 0);
    }
    this.engine.fuel -= end - start;
  }
}
