import { termOf } from "../core/term.js";
import type { Literal } from "./literal.js";
import type { NormalForm } from "./normal-form/normal-form.js";
import type { Propagation } from "./propagation.js";
import { type Inequality, inequalityRule } from "./rules/sums.js";

/** An inequality that holds, if its guard does, and how many times to take it. */
export interface Multiple {
  readonly times: bigint;
  readonly row: Inequality;
  readonly guard?: Literal;
}

export interface Combination {
  readonly multiples: readonly Multiple[];
  readonly divisor: bigint;
  readonly cases: readonly Literal[];
}

function sumOf(multiples: readonly Multiple[], form: NormalForm): Inequality {
  const summands = multiples.flatMap(({ times, row }) =>
    row.variables.map((x, i) => [times * row.weights[i], termOf(x)] as const),
  );
  const limit = multiples.reduce((total, { times, row }) => total + times * row.limit, 0n);
  return form.inequalityOf(summands, limit);
}

/**
 * Whether an inequality follows, because its opposite is refuted. That is added to the multiples, `divisor` times, so
 * the terms cancel if the inequality is their sum divided and rounded. Whatever does not cancel counts at its least.
 */
export function follows(claimed: Inequality, by: Combination, form: NormalForm, propagation: Propagation): boolean {
  const { domains } = propagation;
  const opposite = { ...claimed, weights: claimed.weights.map((weight) => -weight), limit: -claimed.limit - 1n };
  const isRefutedUnder = (assumed: readonly Literal[]): boolean =>
    propagation.refutes(() => {
      for (const { variable, set } of assumed) domains.keep(variable, set);
      propagation.run();
      const inForce = by.multiples.filter(({ guard }) => !guard || guard.isTrue(domains));
      const total = sumOf([...inForce, { times: by.divisor, row: opposite }], form);
      const tasks = [total, opposite].map((row) => propagation.add(inequalityRule(row, domains)));
      propagation.run();
      for (const task of tasks) propagation.remove(task);
    });
  const noCase = by.cases.map((literal) => literal.opposite);
  return by.cases.every((literal) => isRefutedUnder([literal])) && isRefutedUnder(noCase);
}
