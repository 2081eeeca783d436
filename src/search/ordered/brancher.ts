import type { Analyser } from "../../engine/learning/analyser.js";
import type { Branch } from "../path.js";

/** Decides what a tree search tries next. It branches on the model's own variables, the auxiliary ones last. */
export interface Brancher {
  /** Fills in the next branch, or returns false if everything is fixed. */
  choose(branch: Branch): boolean;
  /** Hears of a conflict while its state still stands, with the branch that led there and the analysis, if any. */
  onConflict(last: Branch | undefined, analyser: Analyser | undefined): void;
  /**
   * Where search stands, if that can be read off the domains: branches whose part holds all that is not yet ruled out.
   * Learning leaves its progress there, not in the branches that it has taken.
   */
  position(): Branch[] | undefined;
}
