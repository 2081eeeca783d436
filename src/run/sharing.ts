import type { Model } from "../ir/model.js";
import { hasStaticOrder, mayLearn, type SearchOptions } from "../search/options.js";
import type { RunOptions } from "./options.js";

/**
 * How threads work together.
 * - `alone`: they cannot, without changing the output.
 * - `ordered`: they search disjoint tasks, whose solutions are put back in order.
 * - `unordered`: they search disjoint tasks, whose solutions count as they come.
 * - `race`: each searches everything in its own way, and they share what they find out. If one finds a solution that
 *   has no objective, the others give up, since they would repeat it, and take tasks from the winner.
 */
export type Sharing = "alone" | "ordered" | "unordered" | "race";

export function sharingFor(model: Model, options: RunOptions): Sharing {
  if (options.threads === 1 || options.observer || options.nodeLimit !== undefined) return "alone";
  const sharing = sharingThatKeepsOutput(model, options);
  // Threads can run past the limit, and then no path tells where it fell.
  const wanted = options.limit - (options.from?.solutions ?? 0);
  const stopsExactly = wanted === Infinity || (wanted === 1 && sharing !== "unordered");
  return options.resumable && !stopsExactly ? "alone" : sharing;
}

function sharingThatKeepsOutput(model: Model, options: RunOptions): Sharing {
  if (options.free) return !mayLearn(options) || (options.from?.paths.length ?? 1) > 1 ? "unordered" : "race";
  if (options.terms.length === 0 && !model.objective) return "unordered";
  return hasStaticOrder(model, options) ? "ordered" : "alone";
}

/** The plain options of one thread's solver. All compile to the same engine, so they can read each other's clauses. */
export function optionsOfThread(options: RunOptions, thread: number): SearchOptions {
  const { varOrder, valOrder, shuffle, seed, preprocess, nodeConsistency, fullPropagation, learn, free } = options;
  const common = { varOrder, valOrder, shuffle, seed, preprocess, nodeConsistency, fullPropagation, learn, free };
  const { thresholds, shortcuts } = options;
  const enumerates = options.limit > 1 || options.resumable;
  const standsAlone = !(options.from || options.resumable || options.checkpoints);
  return { ...common, thread, enumerates, standsAlone, thresholds, shortcuts };
}
