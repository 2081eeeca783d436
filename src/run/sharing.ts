import type { Model } from "../ir/model.js";
import { hasStaticOrder, type SearchOptions } from "../search/options.js";
import type { RunOptions } from "./run.js";

/**
 * How threads work together.
 * - `alone`: they cannot, without changing the output.
 * - `ordered`: they search disjoint pieces, whose solutions are put back in order.
 * - `unordered`: they search disjoint pieces, whose solutions count as they come.
 * - `race`: each searches everything in its own way. If one finds a solution that has no objective, the others give
 *   up, since they would repeat it, and take pieces from the winner.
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
  if (options.free && options.threads === undefined) return "alone";
  if (options.free) return options.learn === "off" || (options.from?.paths.length ?? 1) > 1 ? "unordered" : "race";
  if (options.terms.length === 0 && !model.objective) return "unordered";
  return hasStaticOrder(model, options) ? "ordered" : "alone";
}

/** The plain options of one thread's solver. Under `free`, each thread has a strategy of its own. */
export function optionsOfThread(options: RunOptions, sharing: Sharing, thread: number): SearchOptions {
  const { varOrder, valOrder, shuffle, seed = 0, preprocess, nodeConsistency, fullPropagation, learn, free } = options;
  const common = { varOrder, valOrder, shuffle, seed, preprocess, nodeConsistency, fullPropagation, learn, free };
  const enumerates = options.limit > 1 || options.resumable;
  if (!free || sharing === "alone") return { ...common, enumerates, strategy: options.strategy };
  // A seed that shuffles the blocks must be the same everywhere, or the threads could not read each other's paths.
  const offset = shuffle || varOrder?.endsWith("random") ? 0 : Math.max(0, thread - 1);
  return { ...common, enumerates, strategy: thread === 0 ? "ordered" : "activity", seed: seed + offset };
}
