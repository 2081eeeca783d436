import { FAR } from "../../core/integer.js";
import { countBits, lowestBit, withoutLowest } from "../../engine/bits.js";
import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { NO_EVENTS, ON_MAX, ON_MIN, Propagator, type Subscriber } from "../../engine/propagator.js";
import { BITS_PER_WORD, type BitRow, POSITIONS } from "./bit-row.js";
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
  /** Trailed: no rule has anything to do until the rows have fewer open conditions than this. */
  private readonly deadline: number;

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
    this.deadline = engine.trailed.allocate(1, 2 * length + 1);
    left.addReader(this, right, this.deadline);
    right.addReader(this, left, this.deadline);
    this.events = (high === FAR ? 0 : ON_MAX) | (low === -FAR ? 0 : ON_MIN);
  }

  subscribe(on: Subscriber): void {
    for (const { open, conditions } of [this.left, this.right])
      for (const i of open) on.wake(conditions[i].cell, NO_EVENTS);
    on.wake(this.total, this.events);
  }

  propagate(): boolean {
    const { values } = this.engine.trailed;
    const { words, address: left } = this.left;
    const right = this.right.address;
    let both = 0;
    let leftOnly = 0;
    let rightOnly = 0;
    let neither = 0;
    let notBoth = 0;
    let openCount = 0;
    // Whether any position can still come to be of each sort. One that can be both can also be not both.
    let [moreBoth, moreLeftOnly, moreRightOnly, moreNeither] = [0, 0, 0, 0];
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
      const [leftOpen, rightOpen] = [leftMayFail & leftMayHold & POSITIONS, rightMayFail & rightMayHold & POSITIONS];
      const open = leftOpen | rightOpen;
      openCount += countBits(leftOpen) + countBits(rightOpen);
      moreBoth |= open & leftMayHold & rightMayHold;
      moreLeftOnly |= open & leftMayHold & rightMayFail;
      moreRightOnly |= open & leftMayFail & rightMayHold;
      moreNeither |= open & leftMayFail & rightMayFail;
    }
    this.engine.fuel -= 2 + 2 * words;
    const { store, total, limits } = this;
    const [min, max] = [store.min(total), store.max(total)];
    const ofBoth = roomOf(both - limits[BOTH], min, max, moreBoth);
    const ofNeither = roomOf(neither - limits[NEITHER], min, max, moreNeither);
    const ofNotBoth = roomOf(notBoth - limits[NOT_BOTH], 0 - max, 0 - min, moreBoth);
    const ofLeftOnly = roomOf(leftOnly - limits[LEFT_ONLY], 0 - max, 0 - min, moreLeftOnly);
    const ofRightOnly = roomOf(rightOnly - limits[RIGHT_ONLY], 0 - max, 0 - min, moreRightOnly);
    const room = Math.min(ofBoth, ofNeither, ofNotBoth, ofLeftOnly, ofRightOnly, BITS_PER_WORD * 2 * words + 1);
    this.engine.trailed.set(this.deadline, openCount - Math.max(room - 1, 0));
    return (
      room > 0 ||
      ((ofBoth > 0 || this.apply(BOTH, both)) &&
        (ofNotBoth > 0 || this.apply(NOT_BOTH, notBoth)) &&
        (ofLeftOnly > 0 || this.apply(LEFT_ONLY, leftOnly)) &&
        (ofRightOnly > 0 || this.apply(RIGHT_ONLY, rightOnly)) &&
        (ofNeither > 0 || this.apply(NEITHER, neither)))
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
    const { values } = this.engine.trailed;
    const leftValue = rule === NOT_BOTH ? 0 : rule >> 1;
    const rightValue = rule & 1;
    for (let word = 0; word < left.words; word++) {
      const l = left.address + 2 * word;
      const r = right.address + 2 * word;
      const leftAllows = rule === NOT_BOTH ? values[l + 1] : ~values[l + 1 - leftValue];
      const rightAllows = rule === NOT_BOTH ? values[r + 1] : ~values[r + 1 - rightValue];
      const [onLeft, onRight] = [
        values[l] & values[l + 1] & rightAllows & POSITIONS,
        values[r] & values[r + 1] & leftAllows & POSITIONS,
      ];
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

/** How much a rule's excess can grow before it moves the total's `min` or meets its `max`, unless it cannot grow. */
function roomOf(excess: number, min: number, max: number, canGrow: number): number {
  const isSettled = (Number(canGrow === 0) & Number(excess <= min)) !== 0;
  const room = Math.min(min + 1, max) - excess;
  return isSettled ? FAR : room;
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
