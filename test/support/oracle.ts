import { ok, strictEqual } from "node:assert";
import type { Choice, Problem } from "../../src/compile/problem.js";
import { holds } from "../../src/constraints/holds.js";
import { valuesOf } from "../../src/core/domain.js";
import { DECISION, DETAIL, SLOT, type Variable } from "../../src/engine/cells.js";
import { CONFLICT, type Engine, FIXPOINT, OUT_OF_FUEL } from "../../src/engine/engine.js";
import type { Random } from "../../src/search/random.js";

/** Something said of one of the engine's variables. */
export interface Fact {
  readonly x: Variable;
  allows(value: number): boolean;
}

/** Whether some solution agrees with all the facts, and passes a test of its values. Only brute force can apply one. */
export type Oracle = (facts: readonly Fact[], test?: (valueFor: (x: Variable) => number) => boolean) => boolean;

/** Bounds that creep across a wide domain would take minutes, so a state that needs more work than this is skipped. */
const FUEL = 200_000;
/** How many ways to fix the added variables are tried for each solution. */
const COMPLETIONS = 3;

export function settle(engine: Engine): number {
  engine.refuel(FUEL);
  return engine.propagate();
}

export function variablesOf({ store }: Engine): Variable[] {
  const vars = [];
  for (let x = 0; x < store.cellCount; x += SLOT * (store.isSmall(x) ? 1 : 1 + store.cells[x + DETAIL])) vars.push(x);
  return vars;
}

export const inEngine = ({ sign, offset }: Choice, value: number) => sign * (value - offset) + 0;

export function* product(domains: readonly (readonly number[])[], prefix: number[] = []): Generator<number[]> {
  if (prefix.length === domains.length) yield prefix;
  else for (const value of domains[prefix.length]) yield* product(domains, [...prefix, value]);
}

/**
 * Lists the solutions by `holds`, and checks on the way that the engine accepts exactly those. Reasons may speak of
 * variables that lowering added, so each solution is extended to them in ways that the engine accepts.
 */
export function bruteForce(problem: Problem, random: Random): Oracle {
  const { engine, model } = problem;
  const { store } = engine;
  engine.refuted ||= settle(engine) === CONFLICT;
  const vars = variablesOf(engine);
  const choices = model.domains.map((_, variable) => problem.choiceOf(variable));
  const worlds: number[][] = [];
  const complete = (): number => {
    for (const x of vars) {
      if (store.isFixed(x)) continue;
      store.cause = DECISION;
      store.assign(x, random.below(2) === 0 ? store.min(x) : store.max(x), 0);
      const outcome = settle(engine);
      if (outcome !== FIXPOINT) return outcome;
    }
    const world = [];
    for (const x of vars) world[x / SLOT] = store.min(x);
    worlds.push(world);
    return FIXPOINT;
  };
  for (const assignment of product(model.domains.map((domain) => [...valuesOf(domain)]))) {
    engine.pushLevel();
    store.cause = DECISION;
    const fits = !engine.refuted && choices.every((it, i) => store.assign(it.x, inEngine(it, assignment[i]), 0));
    const outcome = fits ? settle(engine) : CONFLICT;
    const isSolution = model.constraints.every((constraint) => holds(constraint, assignment));
    if (outcome === OUT_OF_FUEL) ok(false, `propagation creeps although all is fixed: ${assignment}`);
    if (isSolution !== (outcome === FIXPOINT)) strictEqual(!isSolution, isSolution, `wrong verdict on ${assignment}`);
    const tries = !isSolution ? 0 : vars.every((x) => store.isFixed(x)) ? 1 : COMPLETIONS;
    for (let i = 0; i < tries; i++) {
      engine.pushLevel();
      complete();
      engine.backtrack(1);
    }
    engine.backtrack(0);
  }
  return (facts, test = () => true) =>
    worlds.some((world) => facts.every(({ x, allows }) => allows(world[x / SLOT])) && test((x) => world[x / SLOT]));
}

/** For a model too large to enumerate, to which lowering adds nothing. `isFeasible` gets the values of each variable. */
export function byAlgorithm(problem: Problem, isFeasible: (domains: number[][]) => boolean): Oracle {
  const initial = problem.model.domains.map((domain) => [...valuesOf(domain)]);
  const choices = initial.map((_, variable) => problem.choiceOf(variable));
  const { store } = problem.engine;
  const constants = variablesOf(problem.engine).filter((x) => !choices.some((choice) => choice.x === x));
  if (!problem.engine.refuted)
    ok(
      constants.every((x) => store.isFixed(x)),
      "lowering added a variable",
    );
  return (facts) => {
    if (facts.some(({ x, allows }) => constants.includes(x) && !allows(store.min(x)))) return false;
    const domains = initial.map((values, i) =>
      facts
        .filter(({ x }) => x === choices[i].x)
        .reduce((left, { allows }) => left.filter((value) => allows(inEngine(choices[i], value))), values),
    );
    return domains.every((values) => values.length > 0) && isFeasible(domains);
  };
}
