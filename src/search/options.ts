import type { Model, SearchBlock } from "../ir/model.js";
import type { Heuristic, ValueOrder } from "../ir/records.js";
import { isMonotone } from "../ir/search-order.js";
import type { Shortcuts } from "../tuning/shortcuts.js";
import type { Thresholds } from "../tuning/thresholds.js";
import { Random } from "./random.js";

export const VAR_ORDERS = [
  "static",
  "sdf",
  "ldf",
  "srf",
  "wdeg",
  "domoverwdeg",
  "conflict",
  "random",
  "sdf-random",
  "ldf-random",
  "srf-random",
] as const;

export const CONSISTENCIES = [
  "None",
  "GAC",
  "SACBounds",
  "SAC",
  "SSACBounds",
  "SSAC",
  "None_limit",
  "GAC_limit",
  "SACBounds_limit",
  "SAC_limit",
  "SSACBounds_limit",
  "SSAC_limit",
] as const;

export const LEARNING_MODES = ["auto", "on", "off"] as const;

export type VarOrder = (typeof VAR_ORDERS)[number];
export type Consistency = (typeof CONSISTENCIES)[number];
export type LearningMode = (typeof LEARNING_MODES)[number];

/** How to search. Plain data, so that it can be sent to a worker thread. */
export interface SearchOptions {
  /** Replaces the heuristic of every block. */
  readonly varOrder?: VarOrder;
  /** Replaces every value order. */
  readonly valOrder?: ValueOrder;
  /** Shuffles each block once, and makes value choice random. */
  readonly shuffle?: boolean;
  /** By default 0. */
  readonly seed?: number;
  readonly preprocess?: Consistency;
  /** Enforced after every branch. Anything beyond GAC turns learning off. */
  readonly nodeConsistency?: Consistency;
  /** Reruns every propagator at every node, and turns learning off. */
  readonly fullPropagation?: boolean;
  /** By default `auto`. */
  readonly learn?: LearningMode;
  /** The solver picks its own order. */
  readonly free?: boolean;
  /** Which thread this is, from 0. Free search goes its own way on each. */
  readonly thread?: number;
  /** Search may be asked to go on past the first solution of a model without an objective. */
  readonly enumerates?: boolean;
  /** No path comes from another run, or is stored for one. */
  readonly standsAlone?: boolean;
  readonly thresholds?: Thresholds;
  readonly shortcuts?: Shortcuts;
}

export function isSingleton(level: Consistency | undefined): level is Consistency {
  return level?.includes("SAC") ?? false;
}

/** Whether the options leave room for learning. */
export function mayLearn({ learn, nodeConsistency, fullPropagation }: SearchOptions): boolean {
  return learn !== "off" && !isSingleton(nodeConsistency) && !fullPropagation;
}

/** The model with the search order that the options ask for. */
export function reordered(model: Model, options: SearchOptions): Model {
  const { varOrder, seed = 0 } = options;
  const shuffle = options.shuffle || varOrder?.endsWith("random");
  const valOrder = options.valOrder ?? (shuffle ? "random" : undefined);
  const unguided = options.free && options.learn === "off" ? "domoverwdeg" : undefined;
  const heuristic = (varOrder === "random" ? "static" : varOrder?.replace("-random", "")) as Heuristic | undefined;
  const random = new Random(seed);
  const reorder = (block: SearchBlock): SearchBlock => ({
    terms: shuffle ? random.shuffled(block.terms) : block.terms,
    valueOrders: valOrder ? block.terms.map(() => valOrder) : block.valueOrders,
    heuristic: heuristic ?? unguided ?? block.heuristic,
    auxiliary: block.auxiliary,
  });
  return { ...model, blocks: model.blocks.map(reorder) };
}

/** Whether search takes the solutions in one lexicographic order, however it propagates, learns or shares its work. */
export function hasStaticOrder(model: Model, options: SearchOptions): boolean {
  const isStatic = (block: SearchBlock): boolean => block.heuristic === "static" && block.valueOrders.every(isMonotone);
  return (
    !options.free && reordered(model, options).blocks.every((block) => block.terms.length === 0 || isStatic(block))
  );
}
