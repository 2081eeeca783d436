import { type Domain, intersect } from "../core/domain.js";
import { BadStep } from "./bad-step.js";
import type { Literal } from "./literal.js";
import type { Propagation } from "./propagation.js";

interface Level {
  readonly assumed: Literal;
  /** The assumption, and the opposites of those that have been refuted under it. */
  readonly facts: { readonly variable: number; readonly set: Domain }[];
  /** How many solutions had been counted when it began. */
  readonly countBefore: number;
}

/**
 * The branch of the search tree that a proof is on. Domains follow it only when a step needs them to, since other
 * steps are judged at the root.
 *
 * No solution is counted twice. It lies under assumptions on its own variables, which can only end by being refuted,
 * and from then on their opposite holds.
 */
export class Assumptions {
  count = 0;
  private readonly levels: Level[] = [];
  /** The depth at which all that is left is one solution, which has been counted. */
  private spentAt = Infinity;

  constructor(private readonly propagation: Propagation) {}

  /** Whether no solution is left that is neither counted nor beaten. */
  get isFinished(): boolean {
    this.leave(0);
    return this.propagation.domains.hasFailed || this.spentAt === 0;
  }

  assume(assumed: Literal): void {
    this.levels.push({ assumed, facts: [assumed], countBefore: this.count });
  }

  refute(): void {
    const { levels, propagation } = this;
    if (this.spentAt > levels.length && this.enter())
      throw new BadStep("propagation does not fail under the assumptions that this step refutes");
    const { variable, set } = this.pop().assumed.opposite;
    const facts = levels.at(-1)?.facts ?? [];
    // Stepping through a wide domain must not leave a fact behind for each value.
    const last = facts.at(-1)?.variable === variable ? facts.pop() : undefined;
    facts.push({ variable, set: last ? intersect(last.set, set) : set });
    if (propagation.domains.level < levels.length) return;
    propagation.domains.keep(variable, set);
    propagation.run();
  }

  withdraw(): void {
    if (this.pop().countBefore < this.count) throw new BadStep("a solution was counted under this assumption");
  }

  /** Counts a solution, which the assumptions must leave as the only one. `listed` tells solutions apart. */
  countSolution(values: ArrayLike<number>, listed: ReadonlySet<number>): void {
    const { domains } = this.propagation;
    if (this.levels.some(({ assumed }) => !listed.has(assumed.variable)))
      throw new BadStep("a solution may not be counted under an assumption on an auxiliary variable");
    const isLeft = this.spentAt === Infinity && this.enter() && [...listed].every((x) => domains.has(x, values[x]));
    if (!isLeft) throw new BadStep("this solution is repeated, or is not under the assumptions");
    for (const x of listed) if (!domains.isFixed(x)) throw new BadStep("the assumptions leave more than this solution");
    this.spentAt = this.levels.length;
    this.count++;
  }

  /** Has the domains go back to a depth. */
  leave(depth: number): void {
    const { domains } = this.propagation;
    while (domains.level > depth) domains.undo();
  }

  /** Has the domains follow the whole branch. Returns false if propagation fails on the way. */
  private enter(): boolean {
    const { levels, propagation } = this;
    const { domains } = propagation;
    while (domains.level < levels.length && !domains.hasFailed) {
      const { facts } = levels[domains.level];
      domains.mark();
      for (const { variable, set } of facts) domains.keep(variable, set);
      propagation.run();
    }
    return !domains.hasFailed;
  }

  private pop(): Level {
    const level = this.levels.pop();
    if (!level) throw new BadStep("nothing is assumed");
    if (this.spentAt > this.levels.length) this.spentAt = Infinity;
    this.leave(this.levels.length);
    return level;
  }
}
