import { transitionsByState } from "../../../constraints/families/paths.js";
import type { TupleList } from "../../../constraints/signatures.js";
import { includes } from "../../../core/domain.js";
import { tidy } from "../../../core/integer.js";
import type { Term } from "../../../core/term.js";
import { type Condition, not, TRUE } from "../../../engine/literal.js";
import { Circuit } from "../../../propagators/paths/circuit.js";
import { Inverse, type Pointers } from "../../../propagators/paths/inverse.js";
import { and, type Cycle, equal, type Inversion, type Word } from "../../relation.js";
import { addGuarded, type Context } from "../context.js";
import { countAtRoot } from "../counting/counting.js";

/** A matching reads every arc at each step, which in a larger graph costs more than all else together. */
const MAX_MATCHED_NODES = 128;

function pointersOf({ space }: Context, terms: readonly Term[], first: number): Pointers {
  const operands = terms.map((term) => space.shifted(term));
  return { vars: operands.map(({ x }) => x), bases: operands.map(({ offset }) => tidy(first - offset)) };
}

export function postCycle(context: Context, { terms, first }: Cycle, guard: Condition): void {
  context.post({ kind: "distinct", terms, byMatching: terms.length <= MAX_MATCHED_NODES }, guard);
  addGuarded(context.engine, new Circuit(context.engine, pointersOf(context, terms, first)), guard);
}

/** `Inverse` cannot be run on trial, so under a guard it works on copies, which equal the terms if the guard holds. */
export function postInversion(context: Context, { terms, first, source }: Inversion, guard: Condition): void {
  const { engine, space } = context;
  const positions = [first, first + terms.length / 2 - 1];
  const copies = guard === TRUE ? terms : terms.map(() => space.newTerm(positions));
  const { vars, bases } = pointersOf(context, copies, first);
  engine.add(new Inverse(engine, { vars, bases }));
  const left = vars.slice(0, vars.length / 2);
  countAtRoot(context, { vars: left, offsets: left.map((_, i) => 0 - bases[i]), spare: 0, losesTakenValues: true });
  if (guard === TRUE) return;
  context.post(and(terms.map((term, i) => equal(term, copies[i]))), guard);
  // The copies stay open while the guard is, so they cannot refute it.
  context.post({ kind: "test", source, holds: true }, guard);
}

/**
 * A variable for the state between each two symbols, and a table for each step. The tables form a chain, so together
 * they are as strong as the whole.
 */
export function postWord(context: Context, relation: Word, guard: Condition): void {
  const { engine, space } = context;
  const { terms, start, accepting, source } = relation;
  const steps = stepsOf(context, relation);
  if (terms.length === 0 ? !accepting.includes(start) : steps[0].count === 0) {
    engine.addClause([not(guard)]);
    return;
  }
  let state = space.constantTerm(0);
  steps.forEach((list, i) => {
    const next = space.newTerm([0, list.states - 1]);
    context.post({ kind: "tuples", terms: [state, terms[i], next], list, allowed: true }, guard);
    state = next;
  });
  // The states stay open while the guard is, so they cannot refute it.
  if (guard !== TRUE) context.post({ kind: "test", source, holds: true }, guard);
}

/** The transitions at one position. The states that they lead to are numbered from 0 up to `states`. */
type Layer = TupleList & { readonly states: number };

/** For each position, the transitions that lie on some accepted path. */
function stepsOf({ aliases }: Context, { terms, transitions, start, accepting }: Word): Layer[] {
  const { values } = transitions;
  const leaving = transitionsByState(transitions);
  let reached = new Set([start]);
  const layers = terms.map((term) => {
    const symbols = aliases.domainOf(term);
    const layer: number[] = [];
    for (const state of reached)
      for (const at of leaving.get(state) ?? []) if (includes(symbols, values[at + 1])) layer.push(at);
    layer.sort((a, b) => a - b);
    reached = new Set(layer.map((at) => values[at + 2]));
    return layer;
  });
  // Which state accepts is of no interest, so all have one number.
  let later = new Map(accepting.map((state) => [state, 0]));
  const steps: Layer[] = [];
  for (let i = terms.length - 1; i >= 0; i--) {
    const earlier = new Map<number, number>();
    const rows: number[] = [];
    for (const at of layers[i]) {
      const next = later.get(values[at + 2]);
      if (next === undefined) continue;
      if (!earlier.has(values[at])) earlier.set(values[at], earlier.size);
      rows.push(earlier.get(values[at]) as number, values[at + 1], next);
    }
    const states = i === terms.length - 1 ? 1 : later.size;
    steps.push({ arity: 3, count: rows.length / 3, values: Int32Array.from(rows), states });
    later = earlier;
  }
  return steps.reverse();
}
