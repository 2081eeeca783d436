import type { OrderedSearch } from "./ordered/ordered-search.js";
import type { Thresholds } from "./thresholds.js";

const GROWTH = 1.25;
/** A proof beside the ordered search must cost little where it is of no use. */
const PROOF_SHARE = 1 / 16;
/**
 * Free search lives on learning. If trials show that learning does not pay, and the model's own order is visibly
 * getting through its tree, which on a hopeless model it never is, then that order's turns are longer.
 */
const PROMISING_PROGRESS = 1e-6;
const PROMISING_FACTOR = 16;
/** Otherwise free search has the longer turns. */
const FREE_FACTOR = 4;

/** How much work the ordered and the free search get, when they take turns on one engine. */
export class Turns {
  private length: number;

  /** With `onlyProves`, the order of solutions is the ordered search's, and the free search merely helps. */
  constructor(
    thresholds: Thresholds,
    private readonly onlyProves: boolean,
  ) {
    this.length = (onlyProves ? thresholds.firstProof : thresholds.firstTurn) / GROWTH;
  }

  ofOrdered(search: OrderedSearch): number {
    this.length *= GROWTH;
    const isPromising = !this.onlyProves && !search.learns && search.progress() >= PROMISING_PROGRESS;
    return this.length * (isPromising ? PROMISING_FACTOR : 1);
  }

  ofFree(): number {
    return this.length * (this.onlyProves ? PROOF_SHARE : FREE_FACTOR);
  }
}
