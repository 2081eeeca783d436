/**
 * The least and the greatest result that an operation can have for x in `a..b` and y in `c..d`; with none, they cross.
 * For two points it is the result itself. A double rounds only results beyond 2^53, which no domain comes near.
 */
export type Hull = (a: number, b: number, c: number, d: number) => [number, number];

const around = (results: readonly number[]): [number, number] => [
  results.reduce((least, it) => Math.min(least, it), Infinity),
  results.reduce((most, it) => Math.max(most, it), -Infinity),
];

/** For divisors of one sign. Operands within ±2^31 never have a quotient that is rounded across an integer. */
const quotients: Hull = (a, b, c, d) => around([a / c, a / d, b / c, b / d].map(Math.floor));

const remainders: Hull = (a, b, c, d) => {
  const [least, most] = quotients(a, b, c, d);
  if (least === most) return [a - Math.max(least * c, least * d), b - Math.min(least * c, least * d)];
  return c > 0 ? [0, a >= 0 ? Math.min(d - 1, b) : d - 1] : [b <= 0 ? Math.max(c + 1, a) : c + 1, 0];
};

function division(ofOneSign: Hull, zeroGivesZero: boolean): Hull {
  return (a, b, c, d) =>
    around([
      ...(c < 0 ? ofOneSign(a, b, c, Math.min(d, -1)) : []),
      ...(d > 0 ? ofOneSign(a, b, Math.max(c, 1), d) : []),
      ...(zeroGivesZero && c <= 0 && d >= 0 ? [0] : []),
    ]);
}

/** From the 32nd on, all powers of one parity are alike, or lie beyond every domain on the same side. */
const power = (base: number, exponent: number): number =>
  Number(BigInt(base) ** BigInt(exponent < 0 || exponent > 32 ? 32 + (exponent & 1) : exponent));

/** For one exponent the extremes are at the ends or at 0, and for one base, at the extreme exponents of a parity. */
const powers: Hull = (a, b, c, d) => {
  const among = (bases: number[], from: number, to: number): number[] => {
    const exponents = [from, from + 1, to - 1, to].filter((y) => y >= from && y <= to);
    return bases.filter((x) => x >= a && x <= b).flatMap((x) => exponents.map((y) => power(x, y)));
  };
  return around([...among([-1, 1], c, Math.min(d, -1)), ...among([a, 0, b], Math.max(c, 0), d)]);
};

export const HULLS = {
  product: (a, b, c, d) => [Math.min(a * c, a * d, b * c, b * d), Math.max(a * c, a * d, b * c, b * d)],
  difference: (a, b, c, d) => [Math.max(a - d, c - b, 0), Math.max(b - c, d - a)],
  div: division(quotients, false),
  div_undefzero: division(quotients, true),
  modulo: division(remainders, false),
  modulo_undefzero: division(remainders, true),
  pow: powers,
} satisfies Record<string, Hull>;
