/** Bounds on the results of an operation, empty while `low > high`. */
export class Hull {
  low = Infinity;
  high = -Infinity;

  clear(): void {
    this.low = Infinity;
    this.high = -Infinity;
  }

  include(value: number): void {
    if (value < this.low) this.low = value;
    if (value > this.high) this.high = value;
  }
}

/**
 * Widens the hull to cover every result for x in `a..b` and y in `c..d`, and exactly the result if both are points.
 * A double may round a result beyond 2^53, but that is far outside every domain either way.
 */
export type Operation = (hull: Hull, a: number, b: number, c: number, d: number) => void;

export const multiply: Operation = (hull, a, b, c, d) => {
  hull.include(a * c);
  hull.include(a * d);
  hull.include(b * c);
  hull.include(b * d);
};

export const distance: Operation = (hull, a, b, c, d) => {
  hull.include(Math.max(a - d, c - b, 0));
  hull.include(Math.max(b - c, d - a));
};

/** Whether an operation is defined everywhere and moves by small steps, so that intervals describe it well. */
export const isSmooth = (operation: Operation): boolean => operation === multiply || operation === distance;

/** Applies an operation to the negative and the positive divisors apart. Division by 0 gives 0, or nothing. */
function byDivisorSign(operation: Operation, zeroGivesZero: boolean): Operation {
  return (hull, a, b, c, d) => {
    if (c < 0) operation(hull, a, b, c, Math.min(d, -1));
    if (d > 0) operation(hull, a, b, Math.max(c, 1), d);
    if (zeroGivesZero && c <= 0 && d >= 0) hull.include(0);
  };
}

const quotient: Operation = (hull, a, b, c, d) => {
  hull.include(Math.floor(a / c));
  hull.include(Math.floor(a / d));
  hull.include(Math.floor(b / c));
  hull.include(Math.floor(b / d));
};

const remainder: Operation = (hull, a, b, c, d) => {
  const q = Math.floor(a / c);
  if (q === Math.floor(a / d) && q === Math.floor(b / c) && q === Math.floor(b / d)) {
    hull.include(a - Math.max(q * c, q * d));
    hull.include(b - Math.min(q * c, q * d));
    return;
  }
  hull.include(0);
  if (c > 0) hull.include(a >= 0 ? Math.min(d - 1, b) : d - 1);
  else hull.include(b <= 0 ? Math.max(c + 1, a) : c + 1);
};

export const divide = byDivisorSign(quotient, false);
export const divideOrZero = byDivisorSign(quotient, true);
export const modulo = byDivisorSign(remainder, false);
export const moduloOrZero = byDivisorSign(remainder, true);

/** By repeated multiplication, since `**` need not be exact. Stops once the result is outside every domain. */
function integerPower(base: number, exponent: number): number {
  const sign = base < 0 && exponent % 2 !== 0 ? -1 : 1;
  const size = Math.abs(base);
  if (size <= 1) return exponent === 0 ? 1 : sign * size;
  let result = 1;
  for (let i = 0; i < exponent && result < 2 ** 32; i++) result *= size;
  return sign * Math.min(result, 2 ** 32);
}

export const power: Operation = (hull, a, b, c, d) => {
  if (c < 0) {
    // Only 1 and -1 have negative powers.
    if (a <= 1 && b >= 1) hull.include(1);
    if (a <= -1 && b >= -1) for (let y = c; y <= Math.min(c + 1, d, -1); y++) hull.include(integerPower(-1, y));
  }
  if (d < 0) return;
  // For one exponent the extremes are at the ends or at 0; for one base, at the least or greatest exponent of a parity.
  const least = Math.max(c, 0);
  for (let corner = 0; corner < 4; corner++) {
    const y = corner < 2 ? Math.min(least + corner, d) : Math.max(d - corner + 2, least);
    hull.include(integerPower(a, y));
    hull.include(integerPower(b, y));
    if (a < 0 && b > 0) hull.include(integerPower(0, y));
  }
};
