import type { Real } from "../../core/integer.js";
import { lowestBit, onlyLowest, withoutLowest } from "../../engine/bits.js";
import { NONE, SLOT, type Variable } from "../../engine/cells.js";
import { visitCountingRows } from "../../engine/counting-rows.js";
import type { Engine } from "../../engine/engine.js";
import { IntList } from "../../engine/int-list.js";
import { ROW, type Rows, RowsBuilder } from "../../engine/rows.js";
import type { Random } from "../random.js";

/** How many of a violated row's variables a step looks at. */
const CANDIDATES = 24;
/** A variable that has just moved rests for this many steps. */
const TABU_STEPS = 2;

/**
 * Local search over the constraints that count conditions, clauses among them, to suggest values to complete search.
 * It ignores all others and proves nothing. Each step changes one variable to lower the penalty for violated rows; when
 * none can, the violated row's penalty rises (Morris's breakout method).
 */
export class Walker {
  /** By slot, the bit of each small variable's current value. */
  private readonly values: Int32Array;
  /** By row, its conditions: cell, operand, weight. By slot, its occurrences: row, operand, weight. */
  private readonly conditions: Rows;
  private readonly occurrences: Rows;
  private readonly domains: Int32Array;
  /** By row, its allowance less the weight of the conditions that fail. */
  private readonly room: Int32Array;
  private readonly penalties: Float64Array;
  private readonly violated = new IntList();
  private readonly placeInViolated: Int32Array;
  private readonly movedAt: Float64Array;
  private readonly costs = new Float64Array(32);
  private steps = 0;

  /** The engine must be at the root of the search. */
  constructor(
    private readonly engine: Engine,
    private readonly random: Random,
  ) {
    const { store } = engine;
    const slots = store.cellCount / SLOT;
    this.domains = new Int32Array(slots).map((_, slot) => store.cells[SLOT * slot]);
    this.values = this.domains.map(onlyLowest);
    const [conditions, occurrences] = [new RowsBuilder(), new RowsBuilder()];
    const room: number[] = [];
    visitCountingRows(engine, ({ cells, operands, weights, allowance }) => {
      let left = allowance;
      cells.forEach((cell, i) => {
        conditions.add(room.length, cell, operands[i], weights[i], 0);
        occurrences.add(cell / SLOT, room.length, operands[i], weights[i], 0);
        if ((this.values[cell / SLOT] & operands[i]) === 0) left -= weights[i];
      });
      room.push(left);
    });
    this.conditions = conditions.build(room.length);
    this.occurrences = occurrences.build(slots);
    this.room = Int32Array.from(room);
    this.penalties = new Float64Array(room.length).fill(1);
    this.placeInViolated = new Int32Array(room.length).fill(NONE);
    this.movedAt = new Float64Array(slots).fill(-Infinity);
    for (let row = 0; row < room.length; row++) this.refile(row);
  }

  /** Walks for about this much work. Returns true if no row is violated. @entry */
  walk(work: Real): boolean {
    const { violated, engine, random } = this;
    const end = engine.work + work;
    while (violated.length > 0 && engine.work < end) this.step(violated.items[random.below(violated.length)]);
    return violated.length === 0;
  }

  /** The value that the walk has for a variable, if any row mentions it. */
  suggestionFor(x: Variable): number | undefined {
    const { starts } = this.occurrences;
    const slot = x / SLOT;
    return starts[slot] === starts[slot + 1] ? undefined : this.engine.store.base(x) + lowestBit(this.values[slot]);
  }

  private step(row: number): void {
    const { random, values, costs } = this;
    const { starts, items } = this.conditions;
    const count = Math.floor((starts[row + 1] - starts[row]) / ROW);
    let [bestSlot, bestBit, bestCost, ties] = [NONE, 0, Infinity, 0];
    this.steps++;
    this.engine.fuel -= 10 + count;
    for (let k = 0, i = random.below(count), tried = 0; k < count && tried < CANDIDATES; k++, i = (i + 1) % count) {
      const slot = items[starts[row] + ROW * i] >> 2;
      const operand = items[starts[row] + ROW * i + 1];
      const mending = operand & this.domains[slot];
      if ((values[slot] & operand) !== 0 || mending === 0 || this.steps - this.movedAt[slot] <= TABU_STEPS) continue;
      tried++;
      this.priceValues(slot, mending);
      for (let rest = mending; rest !== 0; rest = withoutLowest(rest)) {
        const cost = costs[lowestBit(rest)];
        if (cost > bestCost) continue;
        ties = cost < bestCost ? 1 : ties + 1;
        if (ties > 1 && random.below(ties) > 0) continue;
        bestSlot = slot;
        bestBit = 1 << lowestBit(rest);
        bestCost = cost;
      }
    }
    if (bestCost >= 0) this.penalties[row]++;
    if (bestCost <= 0) this.move(bestSlot, bestBit);
  }

  /** Works out by how much the total penalty would change if a variable took each of these values. */
  private priceValues(slot: number, bits: number): void {
    const { costs, room, penalties } = this;
    const { starts, items } = this.occurrences;
    for (let rest = bits; rest !== 0; rest = withoutLowest(rest)) costs[lowestBit(rest)] = 0;
    for (let at = starts[slot]; at < starts[slot + 1]; at += ROW) {
      const row = items[at];
      const holds = (this.values[slot] & items[at + 1]) !== 0;
      const change = Math.min(room[row], 0) - Math.min(room[row] + (holds ? -items[at + 2] : items[at + 2]), 0);
      if (change === 0) continue;
      for (let rest = bits & (holds ? ~items[at + 1] : items[at + 1]); rest !== 0; rest = withoutLowest(rest)) {
        costs[lowestBit(rest)] += change * penalties[row];
      }
    }
    this.engine.fuel -= (starts[slot + 1] - starts[slot]) >> 2;
  }

  private move(slot: number, bit: number): void {
    const { starts, items } = this.occurrences;
    for (let at = starts[slot]; at < starts[slot + 1]; at += ROW) {
      const held = (this.values[slot] & items[at + 1]) !== 0;
      if (held === ((bit & items[at + 1]) !== 0)) continue;
      this.room[items[at]] += held ? -items[at + 2] : items[at + 2];
      this.refile(items[at]);
    }
    this.values[slot] = bit;
    this.movedAt[slot] = this.steps;
  }

  private refile(row: number): void {
    const { violated, placeInViolated } = this;
    const place = placeInViolated[row];
    if (this.room[row] < 0 === (place !== NONE)) return;
    if (place === NONE) {
      placeInViolated[row] = violated.length;
      violated.push(row);
      return;
    }
    const last = violated.pop();
    violated.items[place] = last;
    placeInViolated[last] = place;
    placeInViolated[row] = NONE;
  }
}
