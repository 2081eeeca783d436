import type { Engine } from "../../engine/engine.js";
import { IntList } from "../../engine/int-list.js";
import { type Decision, isOpen, keep } from "./decision.js";
import type { Amount } from "./penalties.js";

/** Makes some penalties as low as they can still be, one after another. */
export class Savings {
  /** The variable, mask and sign of each. */
  private readonly amounts = new IntList();
  /** Trailed: where the first one is that may not be fixed. */
  private readonly next: number;

  constructor(private readonly engine: Engine) {
    this.next = engine.trailed.allocate(1);
  }

  /** Search must have undone all its decisions. */
  follow(amounts: readonly Amount[]): void {
    this.amounts.assign(amounts.flatMap(({ x, mask, sign }) => [x, mask, sign]));
    this.engine.trailed.values[this.next] = 0;
  }

  choose(decision: Decision): boolean {
    const { store, trailed } = this.engine;
    const { items, length } = this.amounts;
    let at = trailed.values[this.next];
    if (at === length) return false;
    while (at < length && (items[at + 1] !== 0 ? !isOpen(store, items[at], items[at + 1]) : store.isFixed(items[at])))
      at += 3;
    trailed.set(this.next, at);
    if (at === length) return false;
    const x = items[at];
    decision.cell = x;
    decision.operand = items[at + 1];
    if (items[at + 1] === 0)
      keep(decision, store, x, items[at + 2] > 0 ? store.min(x) : store.max(x) - 1, items[at + 2] < 0);
    return true;
  }
}
