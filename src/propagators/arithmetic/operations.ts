import { FAR, roughProduct } from "../../core/integer.js";

/** Those that end in `OrZero` give 0 for a divisor of 0, and the other divisions nothing. */
export type Operation = "multiply" | "distance" | "divide" | "divideOrZero" | "modulo" | "moduloOrZero" | "power";

/** Whether an operation is defined everywhere and moves by small steps, so that intervals describe it well. */
export const isSmooth = (operation: Operation): boolean => operation === "multiply" || operation === "distance";

export const isRemainder = (operation: Operation): boolean => operation === "modulo" || operation === "moduloOrZero";

/** Bounds on the results of an operation, empty while `low > high`. */
export class Hull {
  low = FAR;
  high = -FAR;

  /**
   * Covers every result for x in `a..b` and y in `c..d`, and exactly the result if both are points.
   * A double may round a result beyond 2^53, but that is far outside every domain either way.
   */
  cover(operation: Operation, a: number, b: number, c: number, d: number): void {
    this.low = FAR;
    this.high = -FAR;
    if (operation === "multiply")
      this.includeCorners(roughProduct(a, c), roughProduct(a, d), roughProduct(b, c), roughProduct(b, d));
    else if (operation === "distance") {
      this.low = Math.max(a - d, c - b, 0);
      this.high = Math.max(b - c, d - a);
    } else if (operation === "power") this.includePowers(a, b, c, d);
    else {
      if (c < 0) this.includeDivisions(operation, a, b, c, Math.min(d, -1));
      if (d > 0) this.includeDivisions(operation, a, b, Math.max(c, 1), d);
      if (c <= 0 && d >= 0 && (operation === "divideOrZero" || operation === "moduloOrZero")) this.include(0);
    }
  }

  private include(value: number): void {
    this.low = Math.min(this.low, value);
    this.high = Math.max(this.high, value);
  }

  private includeCorners(first: number, second: number, third: number, fourth: number): void {
    this.low = Math.min(this.low, first, second, third, fourth);
    this.high = Math.max(this.high, first, second, third, fourth);
  }

  /** The divisors all have one sign. */
  private includeDivisions(operation: Operation, a: number, b: number, c: number, d: number): void {
    const q = Math.floor(a / c);
    const [r, s, t] = [Math.floor(a / d), Math.floor(b / c), Math.floor(b / d)];
    if (!isRemainder(operation)) this.includeCorners(q, r, s, t);
    else if (q === r && q === s && q === t) {
      this.include(a - Math.max(q * c, q * d));
      this.include(b - Math.min(q * c, q * d));
    } else {
      this.include(0);
      if (c > 0) this.include(a >= 0 ? Math.min(d - 1, b) : d - 1);
      else this.include(b <= 0 ? Math.max(c + 1, a) : c + 1);
    }
  }

  private includePowers(a: number, b: number, c: number, d: number): void {
    if (c < 0) {
      // Only 1 and -1 have negative powers.
      if (a <= 1 && b >= 1) this.include(1);
      if (a <= -1 && b >= -1) for (let y = c; y <= Math.min(c + 1, d, -1); y++) this.include(integerPower(-1, y));
    }
    if (d < 0) return;
    // For one exponent the extremes are at the ends or at 0; for one base, at the least or greatest exponent of a parity.
    const least = Math.max(c, 0);
    for (let corner = 0; corner < 4; corner++) {
      const y = corner < 2 ? Math.min(least + corner, d) : Math.max(d - corner + 2, least);
      this.include(integerPower(a, y));
      this.include(integerPower(b, y));
      if (a < 0 && b > 0) this.include(integerPower(0, y));
    }
  }
}

/** By repeated multiplication, since `**` need not be exact. Stops once the result is outside every domain. */
function integerPower(base: number, exponent: number): number {
  const sign = base < 0 && exponent % 2 !== 0 ? -1 : 1;
  const size = Math.abs(base);
  if (size <= 1) return exponent === 0 ? 1 : sign * size;
  let result = 1;
  for (let i = 0; i < exponent && result < 2 ** 32; i++) result = roughProduct(result, size);
  return sign * Math.min(result, 2 ** 32);
}
