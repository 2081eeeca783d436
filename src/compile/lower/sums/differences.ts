import { MAX_VALUE } from "../../../core/domain.js";
import type { Variable } from "../../../engine/cells.js";
import type { Condition } from "../../../engine/literal.js";
import { Differences } from "../../../propagators/sums/differences.js";
import type { LinearForm } from "../../linear-form.js";
import type { Context } from "../context.js";

/** Posts a sum if it only limits the difference of two variables, and tells whether it does. */
export function postDifference(context: Context, { roots, weights, low, high }: LinearForm, guard: Condition): boolean {
  const isFit = (limit: number): boolean => !Number.isFinite(limit) || Math.abs(limit) <= MAX_VALUE;
  if (!context.shortcuts.differences) return false;
  if (roots.length !== 2 || weights[0] * weights[1] !== -1 || !isFit(low) || !isFit(high)) return false;
  const [plus, minus] = (weights[0] > 0 ? roots : roots.toReversed()).map((root) => context.space.rootVariable(root));
  const keepApart = (first: Variable, gap: number, second: Variable): void => {
    differencesFrom(context, first, 1).include(second, gap, guard);
    differencesFrom(context, second, -1).include(first, gap, guard);
  };
  if (Number.isFinite(high)) keepApart(plus, 0 - high, minus);
  if (Number.isFinite(low)) keepApart(minus, low, plus);
  return true;
}

function differencesFrom(context: Context, x: Variable, sign: number): Differences {
  const { engine } = context;
  // Variables are four apart, so each has its own two keys.
  const known = context.shared("differences", () => new Map<number, Differences>());
  let differences = known.get(x + sign);
  if (!differences) {
    differences = new Differences(engine, x, sign);
    known.set(x + sign, differences);
    engine.add(differences);
  }
  return differences;
}
