import type { Costs } from "../search/costs.js";
import type { Path } from "../search/path.js";

/** Where a run stands: all that another needs to carry on from there. */
export interface Standing {
  /** What is left to search, in order. */
  readonly paths: readonly Path[];
  readonly solutions: number;
  readonly nodes: number;
  readonly best?: Costs;
  /** A guess at the share of the search that is done. */
  readonly progress: number;
}

export const BEGINNING: Standing = { paths: [[]], solutions: 0, nodes: 0, progress: 0 };
