import { NONE, type Variable } from "../cells.js";
import { Reason } from "../learning/reason.js";
import type { Store } from "../store.js";
import type { Inequality } from "./inequality.js";

/** A reason in the present. Domains only shrink, so what held when a bound moved can be cited from them as they are. */
export class Facts extends Reason {
  constructor(store: Store) {
    super(store, { contentAt: (cell) => store.cells[cell], lastChangeBefore: () => NONE });
  }

  /** It knows nothing of the root, so it takes no bound for granted. */
  override lacks(x: Variable, from: number, bits: number): void {
    if (!this.store.isSmall(x)) this.bounds(x);
    super.lacks(x, from, bits);
  }

  /** Returns the least that a term can be, and cites the bound that shows it. */
  citeLeast(x: Variable, weight: bigint): bigint {
    if (weight > 0n) this.atLeast(x, this.store.min(x));
    else this.atMost(x, this.store.max(x));
    return this.least(x, weight);
  }

  /** Whether the bounds rule an inequality out. If so they are cited. */
  refute({ terms, limit }: Inequality): boolean {
    let least = 0n;
    for (const [x, weight] of terms) least += this.least(x, weight);
    if (least > limit) for (const [x, weight] of terms) this.citeLeast(x, weight);
    return least > limit;
  }

  /** Hands over what has been cited since the last call. */
  take(): Int32Array {
    const cited = this.literals.items.slice(0, this.literals.length);
    this.literals.length = 0;
    return cited;
  }

  private least(x: Variable, weight: bigint): bigint {
    return weight * BigInt(weight > 0n ? this.store.min(x) : this.store.max(x));
  }
}
