import { roughProduct } from "../../core/integer.js";
import type { Variable } from "../../engine/cells.js";
import { COSTLY } from "../../engine/propagator.js";
import { Arithmetic, HIGH, LOW, X, Y, Z } from "./arithmetic.js";

/** `Arithmetic` for `z = x * y` on three different variables, where four products show whether anything is to do. */
export class Product extends Arithmetic {
  /** Its bounds are loose until the factors are nearly fixed, so it waits for whatever may fix them. */
  override get priority(): number {
    return COSTLY;
  }

  override get isCheap(): boolean {
    return true;
  }

  /** It schedules itself where one run may not be enough. */
  override get idempotent(): boolean {
    return true;
  }

  override propagate(): boolean {
    const { store, x, y, z } = this;
    const [a, b, c, d] = [store.min(x), store.max(x), store.min(y), store.max(y)];
    const [ac, ad, bc, bd] = [roughProduct(a, c), roughProduct(a, d), roughProduct(b, c), roughProduct(b, d)];
    const [low, high] = [Math.min(ac, ad, bc, bd), Math.max(ac, ad, bc, bd)];
    this.engine.fuel -= 3;
    if (low > store.max(z) || high < store.min(z)) return super.propagate();
    if (low > store.min(z) && !store.setMin(z, low, Z + HIGH)) return false;
    if (high < store.max(z) && !store.setMax(z, high, Z + LOW)) return false;
    const [min, max] = [store.min(z), store.max(z)];
    const keepsX = meets(ac, ad, min, max) && meets(bc, bd, min, max);
    const keepsY = meets(ac, bc, min, max) && meets(ad, bd, min, max);
    if (keepsX && keepsY) return true;
    this.engine.queue.schedule(this.id);
    return (keepsX || this.trimFactor(x, X, y)) && (keepsY || this.trimFactor(y, Y, x));
  }

  private trimFactor(factor: Variable, place: number, other: Variable): boolean {
    const { store } = this;
    const [min, max] = [store.min(factor), store.max(factor)];
    return (
      store.setMin(factor, this.firstViableFactor(min, max, other), place + HIGH) &&
      store.setMax(factor, this.firstViableFactor(max, min, other), place + LOW)
    );
  }

  /** Going from one end of a factor towards the other, the first value at which the stretch so far is viable. */
  private firstViableFactor(start: number, end: number, other: Variable): number {
    const { store, z } = this;
    const [c, d, min, max] = [store.min(other), store.max(other), store.min(z), store.max(z)];
    if (meets(roughProduct(start, c), roughProduct(start, d), min, max)) return start;
    // The products at the start all lie on one side of the result, and the stretch is viable once one does not.
    const areBelow = roughProduct(start, c) < min;
    let missing = start;
    let viable = end;
    for (; Math.abs(viable - missing) > 1; this.engine.fuel--) {
      const middle = Math.floor((missing + viable) / 2);
      const [one, other] = [roughProduct(middle, c), roughProduct(middle, d)];
      if (areBelow ? Math.max(one, other) >= min : Math.min(one, other) <= max) viable = middle;
      else missing = middle;
    }
    return viable;
  }
}

/** Whether the range between two products, given in either order, meets another. */
function meets(one: number, other: number, min: number, max: number): boolean {
  return Math.min(one, other) <= max && Math.max(one, other) >= min;
}
