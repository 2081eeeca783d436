import { FAR } from "../core/integer.js";
import { countBits, lowestBit, withoutLowest } from "../engine/bits.js";
import type { Variable } from "../engine/cells.js";
import type { Engine } from "../engine/engine.js";
import type { Reason } from "../engine/learning/reason.js";
import { not } from "../engine/literal.js";
import { ON_MAX, ON_MIN, Propagator, type Subscriber } from "../engine/propagator.js";
import { BITS_PER_WORD, type BitRow } from "./bit-row.js";
import type { Margins } from "./weight-total.js";

// Each rule limits how many positions are of one sort. For the first four, bit 1 is the left value and bit 0 the right.
const NEITHER = 0;
const RIGHT_ONLY = 1;
const LEFT_ONLY = 2;
const BOTH = 3;
const NOT_BOTH = 4;
// A hint is eight times the position that was settled, plus the rule. The position past the last is the total.
const RULES = 8;

/**
 * The number of positions at which two rows of conditions both hold, counted a word at a time, keeps within margins
 * of a total.
 *
 * With each row's own count, that number fixes how many positions are of the other three sorts, so those are limited
 * too. A sum of products knows only the first limit, and finds out about the others by search.
 */
export class DotProduct extends Propagator {
  /** Rule r allows `limits[r] + total` positions if it grows with the total, and else `limits[r] - total`. */
  private readonly limits: readonly number[];
  private readonly total: Variable;
  private readonly events: number;
  /** In memory, how many more conditions can be decided before some rule may have something to do. */
  private readonly slack: number;

  constructor(
    engine: Engine,
    private readonly left: BitRow,
    private readonly right: BitRow,
    { total, low, high }: Margins,
  ) {
    super(engine);
    const { length } = left.conditions;
    this.limits = [length - left.fewest - right.fewest + high, right.most - low, left.most - low, high, length - low];
    this.total = total;
    this.slack = engine.memory.allocate(1);
    this.events = (high === FAR ? 0 : ON_MAX) | (low === -FAR ? 0 : ON_MIN);
  }

  subscribe(on: Subscriber): void {
    for (const row of [this.left, this.right]) {
      for (const i of row.open)
        for (const it of [row.conditions[i], not(row.conditions[i])]) on.count(it, this.slack, 1);
    }
    on.wake(this.total, this.events);
  }

  propagate(): boolean {
    const { values } = this.engine.memory;
    const { words, address: left } = this.left;
    const right = this.right.address;
    let both = 0;
    let leftOnly = 0;
    let rightOnly = 0;
    let neither = 0;
    let notBoth = 0;
    let open = 0;
    for (let at = 0; at < 2 * words; at += 2) {
      const [leftMayFail, leftMayHold] = [values[left + at], values[left + at + 1]];
      const [rightMayFail, rightMayHold] = [values[right + at], values[right + at + 1]];
      const [leftTrue, leftFalse] = [leftMayHold & ~leftMayFail, leftMayFail & ~leftMayHold];
      const [rightTrue, rightFalse] = [rightMayHold & ~rightMayFail, rightMayFail & ~rightMayHold];
      both += countBits(leftTrue & rightTrue);
      leftOnly += countBits(leftTrue & rightFalse);
      rightOnly += countBits(leftFalse & rightTrue);
      neither += countBits(leftFalse & rightFalse);
      notBoth += countBits(leftFalse | rightFalse);
      open |= (leftMayFail & leftMayHold) | (rightMayFail & rightMayHold);
    }
    this.engine.fuel -= 2 + 2 * words;
    const { store, total, limits } = this;
    // A rule has something to do only if it moves a bound of the total, or meets the other.
    const floor = Math.min(store.min(total) + 1, store.max(total));
    const ceiling = Math.max(store.max(total) - 1, store.min(total));
    const least = Math.max(both - limits[BOTH], neither - limits[NEITHER]);
    const most = Math.min(limits[NOT_BOTH] - notBoth, limits[LEFT_ONLY] - leftOnly, limits[RIGHT_ONLY] - rightOnly);
    const slack = Math.min(floor - least, most - ceiling, BITS_PER_WORD * words) - 1;
    this.engine.memory.set(this.slack, Math.max(slack, 0));
    return (
      slack >= 0 ||
      ((both - limits[BOTH] < floor || this.apply(BOTH, both)) &&
        (limits[NOT_BOTH] - notBoth > ceiling || this.apply(NOT_BOTH, notBoth)) &&
        (limits[LEFT_ONLY] - leftOnly > ceiling || this.apply(LEFT_ONLY, leftOnly)) &&
        (limits[RIGHT_ONLY] - rightOnly > ceiling || this.apply(RIGHT_ONLY, rightOnly)) &&
        (neither - limits[NEITHER] < floor || this.apply(NEITHER, neither)) &&
        (open !== 0 || this.retire()))
    );
  }

  private apply(rule: number, count: number): boolean {
    const { store, total } = this;
    const hint = RULES * this.left.conditions.length + rule;
    const excess = count - this.limits[rule];
    if (growsWithTotal(rule)) {
      if (excess > store.min(total) && !store.setMin(total, excess, hint)) return false;
      if (excess === store.max(total)) this.allowNoMore(rule);
    } else {
      if (0 - excess < store.max(total) && !store.setMax(total, 0 - excess, hint)) return false;
      if (0 - excess === store.min(total)) this.allowNoMore(rule);
    }
    return true;
  }

  /** Keeps every position that one more change would make of the rule's sort from it. */
  private allowNoMore(rule: number): void {
    const { left, right } = this;
    const { values } = this.engine.memory;
    const leftValue = rule === NOT_BOTH ? 0 : rule >> 1;
    const rightValue = rule & 1;
    for (let word = 0; word < left.words; word++) {
      const l = left.address + 2 * word;
      const r = right.address + 2 * word;
      const leftAllows = rule === NOT_BOTH ? values[l + 1] : ~values[l + 1 - leftValue];
      const rightAllows = rule === NOT_BOTH ? values[r + 1] : ~values[r + 1 - rightValue];
      const [onLeft, onRight] = [values[l] & values[l + 1] & rightAllows, values[r] & values[r + 1] & leftAllows];
      if (onLeft !== 0) this.avoid(left, word, onLeft, leftValue, rule);
      if (onRight !== 0) this.avoid(right, word, onRight, rightValue, rule);
    }
  }

  private avoid(row: BitRow, word: number, positions: number, value: number, rule: number): void {
    for (let rest = positions; rest !== 0; rest = withoutLowest(rest)) {
      const position = BITS_PER_WORD * word + lowestBit(rest);
      const { cell, operand } = row.conditions[position];
      const wanted = value === 1 ? ~operand : operand;
      // One that this run has already sent the other way will be counted in the next.
      if ((this.store.cells[cell] & wanted) !== 0) this.store.keep(cell, wanted, RULES * position + rule);
    }
  }

  override explain(reason: Reason, hint: number): void {
    const { left, right, total } = this;
    const rule = hint % RULES;
    const settled = Math.floor(hint / RULES);
    const grows = growsWithTotal(rule);
    const { length } = left.conditions;
    let needed = this.limits[rule] + (grows ? reason.high : -reason.low) + 1;
    if (settled < length) {
      needed = this.limits[rule] + (grows ? reason.max(total) : -reason.min(total));
      if (grows) reason.atMost(total, reason.max(total));
      else reason.atLeast(total, reason.min(total));
      if (rule !== NOT_BOTH && !cite(reason, left, settled, rule >> 1)) cite(reason, right, settled, rule & 1);
    }
    for (let i = 0; needed > 0 && i < length; i++) {
      if (i === settled) continue;
      if (rule === NOT_BOTH) {
        if (cite(reason, left, i, 0) || cite(reason, right, i, 0)) needed--;
      } else if (had(reason, left, i, rule >> 1) && cite(reason, right, i, rule & 1)) {
        cite(reason, left, i, rule >> 1);
        needed--;
      }
    }
    this.engine.fuel -= length;
  }
}

function growsWithTotal(rule: number): boolean {
  return rule === BOTH || rule === NEITHER;
}

function had(reason: Reason, row: BitRow, position: number, value: number): boolean {
  const { cell, operand } = row.conditions[position];
  return reason.wasFalse(cell, value === 1 ? ~operand : operand);
}

/** Gives a condition's value as a fact, if it had that value. */
function cite(reason: Reason, row: BitRow, position: number, value: number): boolean {
  if (!had(reason, row, position, value)) return false;
  const { cell, operand } = row.conditions[position];
  reason.falsified(cell, value === 1 ? ~operand : operand);
  return true;
}
