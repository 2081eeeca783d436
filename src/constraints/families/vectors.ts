import { countOf, type Entry, type Family, type Fault, sameLength } from "../entry.js";

type Values = readonly number[];

const check = ([first, second]: readonly [Values, Values, ...unknown[]]): Fault | undefined =>
  sameLength(first, second, 1);
const differences = (v: Values, w: Values): number => countOf(v, (value, i) => value !== w[i]);

/** Negative, zero or positive as `v` comes before `w`, equals it or comes after it. */
function compare(v: Values, w: Values): number {
  const first = v.findIndex((value, i) => value !== w[i]);
  return first < 0 ? 0 : v[first] - w[first];
}

/** The entries outside the blocks that `struck` numbers, or nothing if those numbers repeat or are out of range. */
function survivors(values: Values, struck: Values, blockSize: number): Values | undefined {
  const blocks = new Set(struck);
  if (blocks.size < struck.length || struck.some((block) => block < 1 || block > values.length)) return undefined;
  return values.filter((_, i) => !blocks.has(Math.floor(i / blockSize) + 1));
}

const lexleq: Entry<"lexleq"> = {
  parameters: "V, W",
  meaning: "V equals W or comes before it in dictionary order",
  strength: "domain",
  check,
  holds: ([v, w]) => compare(v, w) <= 0,
};
const lexless: Entry<"lexless"> = {
  ...lexleq,
  meaning: "V comes before W in dictionary order",
  holds: ([v, w]) => compare(v, w) < 0,
};

export const VECTORS = {
  lexleq,
  lexless: { ...lexless, aliases: ["lexless[rv]"] },
  "lexleq[rv]": lexleq,
  "lexleq[quick]": { ...lexleq, strength: "partial" },
  "lexless[quick]": { ...lexless, strength: "partial" },
  watchvecneq: {
    parameters: "V, W",
    meaning: "V[i] != W[i] at some position",
    strength: "domain",
    check,
    holds: ([v, w]) => differences(v, w) > 0,
  },
  watchvecexists_less: {
    parameters: "V, W",
    meaning: "V[i] < W[i] at some position",
    strength: "domain",
    check,
    holds: ([v, w]) => v.some((value, i) => value < w[i]),
  },
  hamming: {
    parameters: "V, W, n",
    meaning: "V and W differ at n or more positions",
    strength: "domain",
    check,
    holds: ([v, w, n]) => differences(v, w) >= n,
  },
  "not-hamming": {
    parameters: "V, W, n",
    meaning: "V and W differ at fewer than n positions",
    strength: "partial",
    check,
    holds: ([v, w, n]) => differences(v, w) < n,
  },
  frameupdate: {
    parameters: "V, W, I, J, k",
    meaning:
      "with V and W cut into blocks of k, numbered from 1, and blocks I dropped from V and blocks J from W, the rest " +
      "agree as far as both go; I and J each hold different numbers from 1 to the length of V",
    strength: "partial",
    check: ([source, target, , , k]) =>
      k >= 1 && source.length % k === 0
        ? sameLength(source, target, 1)
        : { argument: 4, reason: `needs a positive block size that divides the length ${source.length}, not ${k}` },
    holds: ([source, target, fromSource, fromTarget, k]) => {
      const v = survivors(source, fromSource, k);
      const w = survivors(target, fromTarget, k);
      return v !== undefined && w !== undefined && v.every((value, i) => i >= w.length || value === w[i]);
    },
  },
} satisfies Family;
