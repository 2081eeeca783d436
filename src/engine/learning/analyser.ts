import { AFTER, BEFORE, CAUSE, CELL, DECISION, ENTRY, GIVEN, isBound, NONE } from "../cells.js";
import type { Engine } from "../engine.js";
import { grown, IntList } from "../int-list.js";
import { either } from "../literal.js";
import { Explainer } from "./explainer.js";

// What analysis notes beside each trail entry, at the same offsets.
const FLAGS = 0;
/** The operand of the literal that this entry is needed to falsify. */
const NEEDED = 1;

const MARKED = 1;
/** The entry's whole change follows from marked entries, or is known not to. */
const IMPLIED = 2;
const NOT_IMPLIED = 4;

/** How far minimisation follows reasons, and how far those of propagators, which are costly. */
const MAX_DEPTH = 12;
const MAX_PROPAGATOR_DEPTH = 6;

/** Turns a conflict into a clause, by resolving back to the first unique implication point. @single */
export class Analyser {
  readonly explainer: Explainer;
  /** The learnt cell and operand pairs: first the literal to assert, then one from the deepest other level. */
  readonly clause = new IntList();
  /** Every trail entry that took part. @single */
  readonly involved = new IntList();
  /** The shallowest level at which the conflict exists. */
  conflictLevel = 0;
  /** The shallowest level at which the clause asserts its first literal. */
  assertionLevel = 0;
  glue = 0;
  /** Whether minimisation asks propagators for reasons. That pays in free search, but not under a fixed order. */
  asksPropagators = false;

  private notes: Int32Array = new Int32Array(0);
  /** @single */
  private readonly noted = new IntList();
  private levelStart = 0;
  /** How many marked entries of the conflict level are still unresolved. */
  private open = 0;
  private levelStamps: Int32Array = new Int32Array(0);
  /** For each cell, where its literal is in the clause; stale values are told by looking. */
  private readonly places: Int32Array;

  constructor(private readonly engine: Engine) {
    this.explainer = new Explainer(engine);
    this.places = new Int32Array(engine.store.cellCount);
  }

  /**
   * Analyses the current conflict, taking levels up to `rootLevel` for granted. Returns false if it gives no clause.
   */
  analyse(rootLevel: number): boolean {
    const { engine, involved } = this;
    const { trail } = engine.store;
    this.conflictLevel = engine.level;
    this.begin(rootLevel);
    let entry = this.markConflict();
    this.conflictLevel = entry === NONE ? rootLevel : this.explainer.history.level(entry);
    if (entry === NONE) return false;
    this.levelStart = engine.endOfLevel(this.conflictLevel - 1);
    this.open = 0;
    for (let i = 0; i < involved.length; i++) if (involved.items[i] >= this.levelStart) this.open++;
    for (; ; entry -= ENTRY) {
      if (this.notes[entry + FLAGS] !== MARKED) continue;
      if (this.open === 1) break;
      if (trail[entry + CAUSE] === DECISION) return false;
      this.resolve(entry);
      this.open--;
    }
    this.buildClause(entry);
    return true;
  }

  /**
   * The cells of the decisions that the current conflict rests on. A change whose cause was forgotten counts as one.
   */
  decisionsInConflict(rootLevel: number): number[] {
    this.begin(rootLevel);
    const { trail } = this.engine.store;
    const cells: number[] = [];
    for (let entry = this.markConflict(); entry >= 0; entry -= ENTRY) {
      if (this.notes[entry + FLAGS] !== MARKED) continue;
      if (trail[entry + CAUSE] === DECISION) cells.push(trail[entry + CELL]);
      else this.resolve(entry);
    }
    return cells;
  }

  private begin(rootLevel: number): void {
    const { engine, explainer, involved, noted } = this;
    while (noted.length > 0) this.notes[noted.pop() + FLAGS] = 0;
    if (this.notes.length < engine.store.top) this.notes = grown(this.notes, engine.store.top);
    involved.length = 0;
    explainer.beginConflict();
    explainer.reason.rootTime = engine.endOfLevel(rootLevel);
  }

  /** Marks the entries behind the conflict, and returns the latest of them. */
  private markConflict(): number {
    const { involved } = this;
    this.explainer.explainConflict();
    this.markFacts();
    let latest = NONE;
    for (let i = 0; i < involved.length; i++) latest = Math.max(latest, involved.items[i]);
    return latest;
  }

  private resolve(entry: number): void {
    this.explainer.explainEntry(entry, this.notes[entry + NEEDED]);
    this.markFacts();
  }

  /** Marks the entries that made the collected facts true. A fact about bits may rest on several. */
  private markFacts(): void {
    const { history, reason } = this.explainer;
    const { trail } = this.engine.store;
    const { items, length } = reason.literals;
    for (let at = 0; at < length; at += 2) {
      const cell = items[at];
      const operand = items[at + 1];
      for (let entry = this.lastSource(cell, operand); entry >= reason.rootTime; entry = history.previous(entry)) {
        if (contributes(trail, entry, operand)) this.mark(entry, contribution(trail, entry, operand));
        if (isBound(cell)) break;
      }
    }
    this.engine.fuel -= 8 + 2 * length;
    reason.literals.length = 0;
  }

  /** Where to start looking back for what falsified a literal. For a bound, that one entry is all. */
  private lastSource(cell: number, operand: number): number {
    const { history } = this.explainer;
    return isBound(cell) ? history.reaching(cell, operand) : history.latest(cell);
  }

  private mark(entry: number, operand: number): void {
    const { notes } = this;
    if (notes[entry + FLAGS] === MARKED) {
      notes[entry + NEEDED] = either(this.engine.store.trail[entry + CELL], notes[entry + NEEDED], operand);
      return;
    }
    notes[entry + FLAGS] = MARKED;
    notes[entry + NEEDED] = operand;
    this.noted.push(entry);
    this.involved.push(entry);
    if (entry >= this.levelStart) this.open++;
  }

  /** The operand of the literal that an involved entry falsified. */
  neededOf(entry: number): number {
    return this.notes[entry + NEEDED];
  }

  private buildClause(implicationPoint: number): void {
    const { clause, involved, notes, engine, places } = this;
    const { history, stamp } = this.explainer;
    const { trail } = engine.store;
    if (this.levelStamps.length <= engine.level) this.levelStamps = grown(this.levelStamps, engine.level + 1);
    const { levelStamps } = this;
    for (let i = 0; i < involved.length; i++) levelStamps[history.level(involved.items[i])] = stamp;
    engine.fuel -= 50 + 4 * involved.length;
    clause.length = 0;
    this.addLiteral(implicationPoint);
    let deepest = NONE;
    const kept = this.explainer.reason.literals;
    for (let i = 0; i < involved.length; i++) {
      const entry = involved.items[i];
      if (entry >= this.levelStart || this.followsFromMarked(entry, notes[entry + NEEDED], 0)) continue;
      if (this.addLiteral(entry) === 0) continue;
      kept.push(history.level(entry));
      deepest = Math.max(deepest, entry);
    }
    this.glue = 1;
    while (kept.length > 0) {
      const level = kept.pop();
      if (levelStamps[level] === stamp) this.glue++;
      levelStamps[level] = 0;
    }
    this.assertionLevel = deepest === NONE ? 0 : history.level(deepest);
    if (deepest === NONE) return;
    const { items } = clause;
    const place = places[trail[deepest + CELL]];
    for (let field = 0; field < 2; field++) {
      const displaced = items[2 + field];
      items[2 + field] = items[place + field];
      items[place + field] = displaced;
    }
  }

  /** Adds an entry's literal to the clause, merged with any other on its cell, and returns its place. */
  private addLiteral(entry: number): number {
    const { clause, places } = this;
    const cell = this.engine.store.trail[entry + CELL];
    const operand = this.notes[entry + NEEDED];
    const place = places[cell];
    if (place < clause.length && clause.items[place] === cell) {
      clause.items[place + 1] = either(cell, clause.items[place + 1], operand);
      return place;
    }
    places[cell] = clause.length;
    clause.push(cell);
    clause.push(operand);
    return places[cell];
  }

  /** Minimisation: whether every fact in an entry's reason follows from the marked entries. */
  private followsFromMarked(entry: number, operand: number, depth: number): boolean {
    const { explainer, engine } = this;
    const { history, reason } = explainer;
    const { trail } = engine.store;
    const cause = trail[entry + CAUSE];
    if (cause >= 0 && (depth > MAX_PROPAGATOR_DEPTH || !this.asksPropagators)) return false;
    if (cause === DECISION || depth > MAX_DEPTH) return false;
    const { literals } = reason;
    const start = literals.length;
    explainer.explainEntry(entry, operand);
    const end = literals.length;
    engine.fuel -= 6 + end - start;
    let follows = true;
    for (let at = start; follows && at < end; at += 2) {
      const fact = literals.items[at + 1];
      let source = this.lastSource(literals.items[at], fact);
      for (; follows && source >= reason.rootTime; source = history.previous(source)) {
        if (contributes(trail, source, fact))
          follows = this.isCovered(source, contribution(trail, source, fact), depth);
        if (isBound(literals.items[at])) break;
      }
    }
    literals.length = start;
    return follows;
  }

  private isCovered(entry: number, operand: number, depth: number): boolean {
    const { notes, explainer } = this;
    const { trail } = this.engine.store;
    const cell = trail[entry + CELL];
    const flags = notes[entry + FLAGS];
    const needed = notes[entry + NEEDED];
    if ((flags & MARKED) !== 0 && either(cell, needed, operand) === needed) return true;
    if ((flags & (IMPLIED | NOT_IMPLIED)) !== 0) return (flags & IMPLIED) !== 0;
    // An entry from a level with nothing in the clause rests on that level's decision.
    if (this.levelStamps[explainer.history.level(entry)] !== explainer.stamp) return false;
    const whole = isBound(cell) ? trail[entry + AFTER] : trail[entry + BEFORE] ^ trail[entry + AFTER];
    const implied = this.followsFromMarked(entry, whole, depth + 1);
    notes[entry + FLAGS] |= implied ? IMPLIED : NOT_IMPLIED;
    this.noted.push(entry);
    return implied;
  }
}

/** Whether an entry helped to falsify the literal with this operand, and needs a reason. */
function contributes(trail: Int32Array, entry: number, operand: number): boolean {
  const before = trail[entry + BEFORE];
  const after = trail[entry + AFTER];
  const helped = isBound(trail[entry + CELL])
    ? before < operand && operand <= after
    : ((before ^ after) & operand) !== 0;
  return helped && trail[entry + CAUSE] !== GIVEN;
}

/** The part of the operand that the entry accounts for. */
function contribution(trail: Int32Array, entry: number, operand: number): number {
  return isBound(trail[entry + CELL]) ? operand : (trail[entry + BEFORE] ^ trail[entry + AFTER]) & operand;
}
