// Ways to choose the variables that a neighbourhood sets free.
import type { Problem } from "../../../compile/problem.js";
import { termsIn } from "../../../compile/scope.js";
import { NONE, type Variable } from "../../../engine/cells.js";
import type { Random } from "../../random.js";
import type { Phases } from "../phases.js";

/** Returns about `size` of the variables. */
export type Shape = (vars: readonly Variable[], size: number, solution: Phases) => Iterable<Variable>;

/** A relation on more variables than this says little about which belong together. */
const MAX_SCOPE = 200;

/** Runs of neighbours in the model's order. */
export function inRuns(random: Random, mostRuns: number): Shape {
  return (vars, size) => {
    const runs = Math.min(size, mostRuns);
    const chosen: Variable[] = [];
    for (let run = 0; run < runs; run++) {
      const start = random.below(vars.length);
      for (let i = 0; i < size / runs; i++) chosen.push(vars[(start + i) % vars.length]);
    }
    return chosen;
  };
}

/** Runs of those whose values lie close together: a stretch of time, or what is in a few bins. */
export function byValue(random: Random, mostRuns: number): Shape {
  const runs = inRuns(random, mostRuns);
  return (vars, size, solution) =>
    runs(
      vars.toSorted((a, b) => solution.valueFor(a) - solution.valueFor(b)),
      size,
      solution,
    );
}

/** Those that a random walk through the relations reaches from one. */
export function connected(random: Random, { relations, space, engine }: Problem): Shape {
  const scopesOf = new Map<number, number[][]>();
  const rootsOf = new Map<Variable, number>();
  const link = (scope: number[]): void => {
    for (const root of scope) if (!scopesOf.get(root)?.push(scope)) scopesOf.set(root, [scope]);
  };
  for (const relation of relations) {
    const terms = termsIn(relation);
    const roots = terms.length > MAX_SCOPE ? [] : terms.map((term) => space.aliases.view(term).root);
    // A root that only names facts stands for what those are about.
    link(
      roots.flatMap(
        (root) => space.factsOf(root)?.map((fact) => fact.root) ?? (space.aliases.isFixed(root) ? [] : root),
      ),
    );
    engine.fuel -= 50 + 40 * roots.length;
  }
  for (const root of scopesOf.keys())
    if (space.madeVariable(root) !== NONE) rootsOf.set(space.madeVariable(root), root);
  return (vars, size) => {
    const wanted = new Set(vars);
    const [chosen, reached] = [new Set<Variable>(), new Set<number>()];
    const frontier: number[] = [];
    const reach = (root: number): void => {
      if (reached.has(root)) return;
      reached.add(root);
      frontier.push(root);
      if (wanted.has(space.madeVariable(root))) chosen.add(space.madeVariable(root));
    };
    for (let steps = 0, idle = Infinity; chosen.size < size && steps < 50 * size + 500; steps++) {
      const before = reached.size;
      const scopes = idle > 20 ? undefined : scopesOf.get(frontier[random.below(frontier.length)]);
      if (!scopes) reach(rootsOf.get(vars[random.below(vars.length)]) ?? NONE);
      else {
        const scope = scopes[random.below(scopes.length)];
        for (let i = 0, at = random.below(scope.length); i < scope.length && chosen.size < size; i++)
          reach(scope[(at + i) % scope.length]);
      }
      idle = reached.size > before ? 0 : idle + 1;
      engine.fuel -= 20 + 30 * (reached.size - before);
    }
    return chosen;
  };
}
