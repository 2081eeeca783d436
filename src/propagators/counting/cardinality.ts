import { bitsBelow, lowestBit, shiftBits, withoutLowest } from "../../engine/bits.js";
import { NONE, type Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import type { Reason } from "../../engine/learning/reason.js";
import { COSTLY, ON_ANY, ON_BOUNDS, Propagator, type Subscriber } from "../../engine/propagator.js";
import type { Readable } from "../common/overlap.js";
import { Components } from "./components.js";
import { Placement } from "./placement.js";

export interface Cardinalities {
  readonly vars: readonly Variable[];
  /** The least value that any of the variables has. */
  readonly base: number;
  /** For each value from `base` on, the variable that counts it, or NONE. */
  readonly counters: readonly Variable[];
  /** How to narrow the counters. With `none`, somebody else must. */
  readonly counterBounds: "none" | "counting" | "flow";
}

// A hint is four times the index of a variable or a value, plus the rule.
const VIOLATED = 0;
const VALUES_REMOVED = 1;
const COUNTER_RAISED = 2;
const COUNTER_LOWERED = 3;

/**
 * Domain consistency on the variables of a global cardinality constraint, given the bounds of its counters, by a flow.
 */
export class Cardinality extends Propagator {
  private readonly vars: readonly Variable[];
  private readonly base: number;
  private readonly counters: readonly Variable[];
  private readonly counterBounds: Cardinalities["counterBounds"];
  private readonly flow: Placement;
  /** A second flow, over the domains as they were, made when a reason is first needed. */
  private pastFlow: Placement | undefined;
  /** Trailed: how many variables have not yet been seen fixed. */
  private readonly inPlay: number;
  private readonly components: Components;
  private readonly rows: Int32Array;
  private readonly unvisited: Int32Array;

  constructor(engine: Engine, { vars, base, counters, counterBounds }: Cardinalities) {
    super(engine);
    this.vars = vars;
    this.base = base;
    this.counters = counters;
    this.counterBounds = counters.every((x) => x === NONE || engine.store.isFixed(x)) ? "none" : counterBounds;
    this.flow = new Placement(vars.length, counters.length);
    this.inPlay = engine.trailed.allocate(1, vars.length);
    this.rows = Int32Array.from({ length: counters.length + 1 }, (_, node) => node);
    this.components = new Components(this.flow.words, this.rows.length);
    this.unvisited = new Int32Array(this.flow.words);
  }

  override get priority(): number {
    return COSTLY;
  }

  override get idempotent(): boolean {
    const { vars, counters, store } = this;
    return new Set(vars).size === vars.length && counters.every((x) => x === NONE || store.isFixed(x));
  }

  subscribe(on: Subscriber): void {
    for (const x of this.vars) on.wake(x, ON_ANY);
    for (const x of this.counters) if (x !== NONE) on.wake(x, ON_BOUNDS);
  }

  propagate(): boolean {
    const { store, flow } = this;
    this.readLimits(store, flow);
    this.readDomains();
    const isConsistent =
      (flow.repair() || store.fail(VIOLATED)) &&
      this.pruneVariables() &&
      (this.counterBounds === "none" || this.boundByCounting()) &&
      (this.counterBounds !== "flow" || this.boundByFlow());
    this.charge(flow);
    return isConsistent;
  }

  private charge(flow: Placement): void {
    this.engine.fuel -= flow.work + flow.movable * flow.words + flow.values;
    flow.work = 0;
  }

  private readLimits(domains: Readable, { fewest, most }: Placement): void {
    const { counters } = this;
    for (let value = 0; value < counters.length; value++) {
      if (counters[value] === NONE) continue;
      fewest[value] = domains.min(counters[value]);
      most[value] = domains.max(counters[value]);
    }
  }

  /** Also sets aside the fixed variables, which stay where they are. */
  private readDomains(): void {
    const { store, vars, flow } = this;
    const { words, domains, order } = flow;
    const { trailed } = this.engine;
    let count = trailed.values[this.inPlay];
    for (let k = count - 1; k >= 0; k--) {
      const i = order[k];
      for (let word = 0; word < words; word++) domains[i * words + word] = store.window(vars[i], this.base + 32 * word);
      flow.settle(i);
      if (!store.isFixed(vars[i])) continue;
      order[k] = order[--count];
      order[count] = i;
    }
    if (count !== trailed.values[this.inPlay]) trailed.set(this.inPlay, count);
    flow.movable = count;
  }

  /** A variable can move to a value exactly if a cycle of edges leads back from there. */
  private pruneVariables(): boolean {
    const { store, vars, flow, components, unvisited } = this;
    const { words, domains, order, placeOf } = flow;
    for (let word = 0; word < words; word++) unvisited[word] = bitsBelow(this.rows.length - 32 * word);
    components.find(unvisited, flow.edgesWithSink(), this.rows);
    for (let k = flow.movable - 1; components.count > 1 && k >= 0; k--) {
      const i = order[k];
      const component = components.componentOf[placeOf[i]] * words;
      for (let word = 0; word < words; word++) {
        const doomed = domains[i * words + word] & ~components.members[component + word];
        if (doomed !== 0 && !store.removeWindow(vars[i], this.base + 32 * word, doomed, 4 * i + VALUES_REMOVED))
          return false;
      }
    }
    return true;
  }

  private boundByCounting(): boolean {
    const { counters, flow } = this;
    flow.count();
    for (let value = 0; value < counters.length; value++) {
      if (counters[value] !== NONE && !this.narrowCounter(value, flow.certain[value], flow.possible[value]))
        return false;
    }
    return true;
  }

  /** Only an upper limit can hold a variable at another value, and only a lower one can keep it away from that. */
  private boundByFlow(): boolean {
    const { store, counters, flow } = this;
    let hasUpperLimit = false;
    let hasLowerLimit = false;
    for (let value = 0; value < counters.length; value++) {
      hasUpperLimit ||= flow.most[value] < flow.possible[value];
      hasLowerLimit ||= flow.fewest[value] > flow.certain[value];
    }
    for (let value = 0; value < counters.length; value++) {
      const x = counters[value];
      if (x === NONE) continue;
      if (hasUpperLimit) flow.drain(value, store.min(x));
      if (hasUpperLimit && !store.setMin(x, flow.load[value], 4 * value + COUNTER_RAISED)) return false;
      if (hasLowerLimit) flow.fill(value, store.max(x));
      if (hasLowerLimit && !store.setMax(x, flow.load[value], 4 * value + COUNTER_LOWERED)) return false;
    }
    return true;
  }

  private narrowCounter(value: number, fewest: number, most: number): boolean {
    const x = this.counters[value];
    return (
      this.store.setMin(x, fewest, 4 * value + COUNTER_RAISED) &&
      this.store.setMax(x, most, 4 * value + COUNTER_LOWERED)
    );
  }

  /** Looks for a flow in which the values in question are taken. There is none, and its bottleneck is the reason. */
  override explain(reason: Reason, hint: number): void {
    const { vars, base } = this;
    const rule = hint & 3;
    const subject = rule === VALUES_REMOVED ? hint >> 2 : NONE;
    const counted = rule >= COUNTER_RAISED ? hint >> 2 : NONE;
    const flow = this.pastFlow ?? this.makePastFlow();
    const { words, domains, fewest, most } = flow;
    this.readLimits(reason, flow);
    if (counted !== NONE) {
      fewest[counted] = rule === COUNTER_LOWERED ? reason.low : 0;
      most[counted] = rule === COUNTER_RAISED ? reason.high : Math.max(reason.low, vars.length);
    }
    for (let i = 0; i < vars.length; i++) {
      for (let word = 0, from = base; word < words; word++, from += 32) {
        domains[i * words + word] =
          i === subject ? shiftBits(reason.bits, reason.low - from) : reason.window(vars[i], from);
      }
      flow.settle(i);
    }
    if (flow.repair()) throw new Error("a flow exists where one was ruled out");
    this.explainBottleneck(reason, flow, subject, counted);
    this.charge(flow);
  }

  /** @script */
  private makePastFlow(): Placement {
    this.pastFlow = new Placement(this.vars.length, this.counters.length);
    return this.pastFlow;
  }

  private explainBottleneck(reason: Reason, flow: Placement, subject: number, counted: number): void {
    const { vars, counters, base } = this;
    const isOverfull = flow.load[flow.stuck] > flow.most[flow.stuck];
    const bottleneck = flow.bottleneck();
    for (let word = 0; word < flow.words; word++) {
      for (let rest = bottleneck[word]; rest !== 0; rest = withoutLowest(rest)) {
        const value = 32 * word + lowestBit(rest);
        if (counters[value] === NONE || value === counted) continue;
        if (isOverfull) reason.atMost(counters[value], flow.most[value]);
        else reason.atLeast(counters[value], flow.fewest[value]);
      }
    }
    for (let i = 0; i < vars.length; i++) {
      const isInside = ((bottleneck[flow.placeOf[i] >> 5] >>> flow.placeOf[i]) & 1) !== 0;
      for (let word = 0; i !== subject && isInside === isOverfull && word < flow.words; word++) {
        reason.lacks(vars[i], base + 32 * word, isOverfull ? ~bottleneck[word] : bottleneck[word]);
      }
    }
  }
}
