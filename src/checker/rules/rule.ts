import type { Domains } from "../domains.js";
import type { Literal } from "../literal.js";

/** Removes only values that no solution of one constraint uses. It runs again after changes of its own. */
export type Filter = (domains: Domains) => void;

export interface Rule {
  readonly filter: Filter;
  /** The variables that wake it: when their least value changes, their greatest, any, or when one is left. */
  readonly onLow?: readonly number[];
  readonly onHigh?: readonly number[];
  readonly onAny?: readonly number[];
  readonly onFixed?: readonly number[];
  /** It waits until the cheaper rules have no more to do. The default is 0. */
  readonly cost?: 0 | 1 | 2;
  /** Tells whether the filter would fail, more cheaply than by trying it. */
  readonly isViolated?: (domains: Domains) => boolean;
}

function failsOnTrial(filter: Filter, domains: Domains): boolean {
  const { changes } = domains;
  const unheard = domains.changed.length;
  domains.mark();
  for (let seen = -1; seen !== domains.changes && !domains.hasFailed; filter(domains)) seen = domains.changes;
  const { hasFailed } = domains;
  domains.undo();
  domains.forgetChanges(unheard);
  domains.changes = changes;
  return hasFailed;
}

/** The rule applies once the guard is true. If it would fail, the guard is false. */
export function guarded(rule: Rule, guard: Literal): Rule {
  const isViolated = rule.isViolated ?? ((domains: Domains) => failsOnTrial(rule.filter, domains));
  const filter: Filter = (domains) => {
    if (guard.isFalse(domains)) return;
    if (guard.isTrue(domains)) rule.filter(domains);
    else if (isViolated(domains)) domains.keep(guard.variable, guard.opposite.set);
  };
  return { ...rule, filter, onAny: (rule.onAny ?? []).concat(guard.variable) };
}
