import type { Domain } from "../core/domain.js";
import type { Domains } from "./domains.js";
import type { NormalForm } from "./normal-form/normal-form.js";
import type { Inequality } from "./rules/sums.js";

/** What the terms on one variable add up to: a multiple of it, and a weight that jumps at the ends of its facts. */
interface Contribution {
  slope: bigint;
  readonly jumps: Map<number, bigint>;
}

function leastOver(domain: Domain, { slope, jumps }: Contribution): bigint {
  // It is linear between jumps, so the least is at an end of the domain's ranges, or on one side of a jump.
  const points = Float64Array.from(domain.concat([...jumps.keys()].flatMap((at) => [at - 1, at]))).sort();
  let least: bigint | undefined;
  let [weight, range] = [0n, 0];
  for (const point of new Set(points)) {
    weight += jumps.get(point) ?? 0n;
    while (domain[range + 1] < point) range += 2;
    const value = slope * BigInt(point) + weight;
    if (domain[range] <= point && (least === undefined || value < least)) least = value;
  }
  return least as bigint;
}

/** Whether no values that are left meet an inequality. A variable and the facts about it are taken together. */
export function isBroken({ variables, weights, limit }: Inequality, form: NormalForm, { sets }: Domains): boolean {
  const contributions = new Map<number, Contribution>();
  for (const [i, x] of variables.entries()) {
    const { variable = x, set } = form.indicators.get(x) ?? {};
    const own = contributions.get(variable) ?? { slope: 0n, jumps: new Map<number, bigint>() };
    contributions.set(variable, own);
    if (!set) own.slope += weights[i];
    for (const [at, end] of set?.entries() ?? []) {
      const [point, jump] = at % 2 === 0 ? [end, weights[i]] : [end + 1, -weights[i]];
      own.jumps.set(point, (own.jumps.get(point) ?? 0n) + jump);
    }
  }
  let least = 0n;
  for (const [x, contribution] of contributions) least += leastOver(sets[x], contribution);
  return least > limit;
}
