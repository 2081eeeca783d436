// The way back from the engine's values to the model's.
import { type Domain, fromRanges, highest, intersect, lowest, transform } from "../core/domain.js";
import { type Term, termOf } from "../core/term.js";
import { ZERO } from "../engine/cells.js";
import type { Condition } from "../engine/literal.js";
import type { Problem } from "./problem.js";
import type { Space } from "./space.js";
import { evaluate, rootsIn } from "./tabulation/formula.js";

type Reader = (values: Int32Array, start?: number) => void;

/** The conditions that a root stands for, if it has no variable to read. */
function conditionsOf(space: Space, root: number): Condition[] | undefined {
  return space.factsOf(root)?.map((fact) => space.condition(fact));
}

/** Returns a function that writes the terms' values in the current solution to an array. */
export function readerOf({ space, eliminated }: Problem, terms: ArrayLike<Term>): Reader {
  const views = eliminated.size === 0 ? [] : Array.from(terms, (term) => space.aliases.view(term));
  if (!views.some(({ root }) => eliminated.has(root))) return storedReader(space, terms);
  const used = new Set(views.map(({ root }) => root));
  for (const formula of eliminated.values()) rootsIn(formula, used);
  const stored = [...used].filter((root) => !eliminated.has(root));
  const read = storedReader(
    space,
    stored.map((root) => termOf(root)),
  );
  const storedValues = new Int32Array(stored.length);
  const byRoot = new Int32Array(space.aliases.domains.length);
  return (values, start = 0) => {
    read(storedValues);
    for (let i = 0; i < stored.length; i++) byRoot[stored[i]] = storedValues[i];
    for (const [root, formula] of eliminated) byRoot[root] = evaluate(formula, byRoot);
    views.forEach(({ root, sign, offset }, i) => {
      values[start + i] = sign * byRoot[root] + offset;
    });
  };
}

function storedReader(space: Space, terms: ArrayLike<Term>): Reader {
  const { store } = space.engine;
  const xs = new Int32Array(terms.length);
  const signs = new Int32Array(terms.length);
  const offsets = new Int32Array(terms.length);
  // For each condition of a term that names facts: its place, and the condition's cell and operand.
  const named: number[] = [];
  for (let i = 0; i < terms.length; i++) {
    const { root, sign, offset } = space.aliases.view(terms[i]);
    const conditions = conditionsOf(space, root);
    const isStored = !conditions && !space.aliases.isFixed(root);
    if (conditions) for (const { cell, operand } of conditions) named.push(i, cell, operand);
    xs[i] = isStored ? space.rootVariable(root) : ZERO;
    signs[i] = sign;
    // This may wrap around, and so does the sum below, whose true value always fits.
    offsets[i] = isStored ? offset : offset + sign * (lowest(space.aliases.domains[root]) + (conditions ? 1 : 0));
  }
  return (values, start = 0) => {
    for (let i = 0; i < xs.length; i++) values[start + i] = Math.imul(signs[i], store.min(xs[i])) + offsets[i];
    // Such a term starts from the higher of its root's values, and has the lower unless all its conditions hold.
    for (let at = 0; at < named.length; at += 3) {
      const i = named[at];
      if ((store.cells[named[at + 1]] & ~named[at + 2]) !== 0) values[start + i] = offsets[i] - signs[i];
    }
  };
}

/** The values that a variable of the model has left. One that was eliminated shows all that it began with. */
export function domainLeft({ space, eliminated }: Problem, variable: number): Domain {
  const { store } = space.engine;
  const { root, sign, offset } = space.aliases.view(termOf(variable));
  let domain = space.aliases.domains[root];
  const conditions = conditionsOf(space, root);
  if (conditions) {
    const low = conditions.every((condition) => store.holds(condition)) ? highest(domain) : lowest(domain);
    domain = [low, conditions.some((condition) => store.fails(condition)) ? lowest(domain) : highest(domain)];
  } else if (!space.aliases.isFixed(root) && !eliminated.has(root)) {
    const x = space.rootVariable(root);
    const ranges: [number, number][] = [];
    if (store.isWide(x)) ranges.push([store.min(x), store.max(x)]);
    else {
      for (let value = store.min(x); value <= store.max(x); value = store.skipGap(x, value + 1))
        if (store.has(x, value)) ranges.push([value, value]);
    }
    domain = intersect(domain, fromRanges(ranges));
  }
  return transform(domain, sign, offset);
}
