import { FAR } from "../../core/integer.js";
import { IntList } from "../int-list.js";

/** Other threads get the short clauses, and those of low glue unless they are very long. */
const SHORT = 3;
const LOW_GLUE = 3;
const MAX_LITERALS = 40;
/** Older batches are dropped if this many wait. */
const MAX_ARRIVALS = 256;

/**
 * The clauses that pass between engines for the same model. They travel in batches: each as its glue, its length, and
 * its cells and operands.
 * @single
 */
export class Exchange {
  /** The cells from here on are this engine's own. */
  sharedCells = FAR;
  /** Nothing is collected until somebody asks. */
  private isCollecting = false;
  private readonly outgoing = new IntList();
  private readonly arrivals: Int32Array[] = [];

  offer({ items, length }: IntList, glue: number): void {
    const { outgoing } = this;
    if (!this.isCollecting || length > 2 * (glue <= LOW_GLUE ? MAX_LITERALS : SHORT)) return;
    for (let at = 0; at < length; at += 2) if (items[at] >= this.sharedCells) return;
    outgoing.push(glue);
    outgoing.push(length);
    for (let at = 0; at < length; at++) outgoing.push(items[at]);
  }

  /** The best clauses since this was last called. */
  share(): Int32Array {
    this.isCollecting = true;
    const batch = this.outgoing.items.slice(0, this.outgoing.length);
    this.outgoing.length = 0;
    return batch;
  }

  /** The sender's root must take no more for granted than this engine's. */
  receive(batch: Int32Array): void {
    if (batch.length > 0 && this.arrivals.push(batch) > MAX_ARRIVALS) this.arrivals.shift();
  }

  clear(): void {
    this.isCollecting = false;
    this.outgoing.length = this.arrivals.length = 0;
  }

  get hasArrivals(): boolean {
    return this.arrivals.length > 0;
  }

  /** Takes out the clauses that have arrived. */
  *take(): Generator<{ literals: Int32Array; glue: number }> {
    for (const batch of this.arrivals.splice(0)) {
      for (let at = 0; at < batch.length; at += 2 + batch[at + 1])
        yield { literals: batch.subarray(at + 2, at + 2 + batch[at + 1]), glue: batch[at] };
    }
  }
}
