import type { Entry, Family } from "../entry.js";

// Operands lie within ±2^31, so a quotient in floating point is never rounded across an integer.
const quotient = (x: number, y: number): number => Math.floor(x / y);
const remainder = (x: number, y: number): number => x - y * quotient(x, y);

function isPower(base: number, exponent: number, result: number): boolean {
  if (base === 1 || exponent === 0) return result === 1;
  if (base === -1) return result === (exponent % 2 === 0 ? 1 : -1);
  if (exponent < 0) return false;
  if (base === 0) return result === 0;
  return exponent <= 31 && BigInt(base) ** BigInt(exponent) === BigInt(result);
}

function isProduct(factors: readonly number[], result: number): boolean {
  if (factors.includes(0)) return result === 0;
  // The magnitude only grows, so a product large enough to be rounded is far from any value.
  return factors.reduce((product, factor) => product * factor, 1) === result;
}

const eq: Entry<"eq"> = { parameters: "x, y", meaning: "x = y", strength: "bounds", holds: ([x, y]) => x === y };
const diseq: Entry<"diseq"> = { parameters: "x, y", meaning: "x != y", strength: "domain", holds: ([x, y]) => x !== y };

export const ARITHMETIC = {
  true: { parameters: "", meaning: "always", strength: "domain", holds: () => true },
  false: { parameters: "", meaning: "never", strength: "domain", holds: () => false },
  eq,
  gaceq: { ...eq, strength: "domain" },
  diseq,
  watchneq: diseq,
  minuseq: {
    parameters: "x, y",
    meaning: "x = -y",
    strength: "bounds",
    aliases: ["minusequal"],
    holds: ([x, y]) => x === -y,
  },
  ineq: { parameters: "x, y, k", meaning: "x <= y + k", strength: "domain", holds: ([x, y, k]) => x <= y + k },
  watchless: { parameters: "x, y", meaning: "x < y", strength: "domain", holds: ([x, y]) => x < y },
  abs: {
    parameters: "x, y",
    meaning: "x is the absolute value of y",
    strength: "bounds",
    holds: ([x, y]) => x === Math.abs(y),
  },
  difference: {
    parameters: "x, y, z",
    meaning: "z is the absolute value of x - y",
    strength: "partial",
    holds: ([x, y, z]) => z === Math.abs(x - y),
  },
  product: {
    parameters: "x, y, z",
    meaning: "x * y = z",
    strength: "partial",
    holds: ([x, y, z]) => isProduct([x, y], z),
  },
  vectorproduct: {
    parameters: "V, x",
    meaning: "the product of V is x; an empty product is 1",
    strength: "partial",
    holds: ([factors, x]) => isProduct(factors, x),
  },
  div: {
    parameters: "x, y, z",
    meaning: "y != 0 and z is x / y rounded down, so -7 / 2 is -4",
    strength: "partial",
    holds: ([x, y, z]) => y !== 0 && z === quotient(x, y),
  },
  div_undefzero: {
    parameters: "x, y, z",
    meaning: "as div, except that y = 0 gives z = 0",
    strength: "partial",
    holds: ([x, y, z]) => z === (y === 0 ? 0 : quotient(x, y)),
  },
  modulo: {
    parameters: "x, y, z",
    meaning: "y != 0 and z is the remainder of div, which is 0 or has the sign of y",
    strength: "partial",
    holds: ([x, y, z]) => y !== 0 && z === remainder(x, y),
  },
  modulo_undefzero: {
    parameters: "x, y, z",
    meaning: "as modulo, except that y = 0 gives z = 0",
    strength: "partial",
    aliases: ["mod_undefzero"],
    holds: ([x, y, z]) => z === (y === 0 ? 0 : remainder(x, y)),
  },
  pow: {
    parameters: "x, y, z",
    meaning: "z is exactly x to the power y; 0 to the power 0 is 1, and y < 0 needs x = 1 or x = -1",
    strength: "partial",
    holds: ([x, y, z]) => isPower(x, y, z),
  },
  min: {
    parameters: "V, x",
    meaning: "x is the least entry of V, which is not empty",
    strength: "bounds",
    holds: ([values, x]) => values.includes(x) && values.every((value) => value >= x),
  },
  max: {
    parameters: "V, x",
    meaning: "x is the greatest entry of V, which is not empty",
    strength: "bounds",
    holds: ([values, x]) => values.includes(x) && values.every((value) => value <= x),
  },
} satisfies Family;
