import type { Thresholds } from "../tuning/thresholds.js";
import type { OrderedSearch } from "./ordered/ordered-search.js";

const GROWTH = 1.25;
/** A proof beside the ordered search must cost little where it is of no use, as is likely if learning does not pay. */
const PROOF_SHARE = 1 / 12;
const PROOF_SHARE_WITHOUT_LEARNING = 1 / 48;
/** Otherwise free search has the longer turns, by this factor. */
const FREE_FACTOR = 6;
const FREE_FACTOR_BESIDE_RIVALS = 2;
/**
 * Low glue shows an order that suits the model. The model's own gets longer turns if it has the lower, and shorter ones
 * if it has clearly the higher.
 */
const FACTOR_FOR_LOWER_GLUE = 8;
const FACTOR_FOR_HIGHER_GLUE = 0.4;
const CLEARLY_HIGHER = 1.25;
/**
 * Free search lives on learning. If the model's own order is visibly getting through its tree, which on a hopeless model it
 * never is, then its turns grow with the trials in a row that learning has lost.
 */
const VISIBLE_PROGRESS = 1e-6;
const FACTORS_BY_LOSSES = [1, 1, 4, 16, 48];

/** How much work the ordered and the free search get, when they take turns on one engine. */
export class Turns {
  /** No other thread does free search. */
  isAlone = true;
  private length: number;
  /** The mean glue of what each search learnt in its last turn. */
  private orderedGlue = Number.NaN;
  private freeGlue = Number.NaN;

  /** With `onlyProves`, the order of solutions is the ordered search's, and the free search merely helps. */
  constructor(
    thresholds: Thresholds,
    private readonly onlyProves: boolean,
  ) {
    this.length = (onlyProves ? thresholds.firstProof : thresholds.firstTurn) / GROWTH;
  }

  noteGlue(isOrdered: boolean, glue: number): void {
    if (isOrdered) this.orderedGlue = glue;
    else this.freeGlue = glue;
  }

  /** What free search gives to the relaxation, as a ratio to its other work, comes out of these turns too. */
  ofOrdered(search: OrderedSearch, relaxedRatio: number): number {
    this.length *= GROWTH;
    return this.onlyProves ? this.length : this.ofOrderedAmongEquals(search) / (1 + relaxedRatio);
  }

  private ofOrderedAmongEquals(search: OrderedSearch): number {
    if (search.learns && this.orderedGlue < this.freeGlue) return this.length * FACTOR_FOR_LOWER_GLUE;
    if (search.learns && this.orderedGlue > CLEARLY_HIGHER * this.freeGlue) return this.length * FACTOR_FOR_HIGHER_GLUE;
    if (search.progress() < VISIBLE_PROGRESS) return this.length;
    return this.length * FACTORS_BY_LOSSES[Math.min(search.lossesOfLearning, FACTORS_BY_LOSSES.length - 1)];
  }

  ofFree(ordered: OrderedSearch): number {
    if (this.onlyProves) return this.length * (ordered.learns ? PROOF_SHARE : PROOF_SHARE_WITHOUT_LEARNING);
    return this.length * (this.isAlone ? FREE_FACTOR : FREE_FACTOR_BESIDE_RIVALS);
  }
}
