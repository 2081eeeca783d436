import type { Domains } from "../domains.js";
import type { Rule } from "./rule.js";

/** `Σ weights[i] * variables[i] <= limit`. The variables differ, and no weight is 0. */
export interface Inequality {
  readonly variables: readonly number[];
  readonly weights: readonly bigint[];
  readonly limit: bigint;
}

/** The inequality that has these weights, by variable. */
export function gathered(weights: ReadonlyMap<number, bigint>, limit: bigint): Inequality {
  const variables = [...weights.keys()].filter((variable) => weights.get(variable) !== 0n);
  return { variables, weights: variables.map((variable) => weights.get(variable) as bigint), limit };
}

type Reasoning = Pick<Rule, "filter" | "isViolated">;

const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

/** No term may exceed its least by more than the slack, which is what the limit leaves when all are at their least. */
function inDoubles({ variables, ...exact }: Inequality): Reasoning {
  const weights = exact.weights.map(Number);
  const limit = Number(exact.limit);
  const slackIn = ({ low, high }: Domains): number => {
    let slack = limit;
    for (let i = 0; i < weights.length; i++) slack -= weights[i] * (weights[i] > 0 ? low : high)[variables[i]];
    return slack;
  };
  const filter = (domains: Domains): void => {
    const { low, high } = domains;
    const slack = slackIn(domains);
    if (slack < 0) domains.fail();
    for (let i = 0; i < weights.length && slack >= 0; i++) {
      const [x, size] = [variables[i], Math.abs(weights[i])];
      if (size * (high[x] - low[x]) <= slack) continue;
      if (weights[i] > 0) domains.atMost(x, low[x] + Math.floor(slack / size));
      else domains.atLeast(x, high[x] - Math.floor(slack / size));
    }
  };
  return { filter, isViolated: (domains) => slackIn(domains) < 0 };
}

function inBigIntegers({ variables, weights, limit }: Inequality): Reasoning {
  const slackIn = ({ low, high }: Domains): bigint =>
    weights.reduce((slack, weight, i) => slack - weight * BigInt((weight > 0n ? low : high)[variables[i]]), limit);
  const filter = (domains: Domains): void => {
    const slack = slackIn(domains);
    if (slack < 0n) domains.fail();
    for (let i = 0; i < weights.length && slack >= 0n; i++) {
      // If this is rounded, it is far wider than any domain.
      const room = Number(slack / magnitude(weights[i]));
      if (weights[i] > 0n) domains.atMost(variables[i], domains.low[variables[i]] + room);
      else domains.atLeast(variables[i], domains.high[variables[i]] - room);
    }
  };
  return { filter, isViolated: (domains) => slackIn(domains) < 0n };
}

/** The rule for as long as the domains are no wider than now. It uses doubles only where they are exact. */
export function inequalityRule(inequality: Inequality, { low, high }: Domains): Rule {
  const { variables, weights, limit } = inequality;
  const size = (x: number): bigint => BigInt(Math.max(1, -low[x], high[x]));
  const reach = weights.reduce((total, weight, i) => total + magnitude(weight) * size(variables[i]), magnitude(limit));
  return {
    ...(reach < 2n ** 52n ? inDoubles(inequality) : inBigIntegers(inequality)),
    onLow: variables.filter((_, i) => weights[i] > 0n),
    onHigh: variables.filter((_, i) => weights[i] < 0n),
  };
}
