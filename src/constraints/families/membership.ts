import { fromRanges, rangesOf } from "../../core/domain.js";
import type { Family, Fault } from "../entry.js";

type Ends = readonly [unknown, readonly number[]];

const checkRange = ([, { length }]: Ends): Fault | undefined =>
  length === 2 ? undefined : { argument: 1, reason: `needs the two ends of a range, but the list has ${length}` };

function checkIntervals([, ends]: Ends): Fault | undefined {
  const fault = (reason: string): Fault => ({ argument: 1, reason });
  if (ends.length === 0 || ends.length % 2 === 1) return fault("needs one or more intervals, each as its two ends");
  const backwards = rangesOf(ends).find(([low, high]) => low > high);
  if (backwards) return fault(`has the interval ${backwards.join("..")}, which runs backwards`);
  return fromRanges(rangesOf(ends)).length < ends.length ? fault("has intervals that overlap or touch") : undefined;
}

export const MEMBERSHIP = {
  "w-literal": { parameters: "x, k", meaning: "x = k", strength: "domain", holds: ([x, k]) => x === k },
  "w-notliteral": { parameters: "x, k", meaning: "x != k", strength: "domain", holds: ([x, k]) => x !== k },
  "w-inset": { parameters: "x, K", meaning: "x is in K", strength: "domain", holds: ([x, set]) => set.includes(x) },
  "w-notinset": {
    parameters: "x, K",
    meaning: "x is not in K",
    strength: "domain",
    holds: ([x, set]) => !set.includes(x),
  },
  "w-inrange": {
    parameters: "x, [a,b]",
    meaning: "a <= x <= b",
    strength: "domain",
    check: checkRange,
    holds: ([x, [low, high]]) => low <= x && x <= high,
  },
  "w-notinrange": {
    parameters: "x, [a,b]",
    meaning: "x < a or x > b",
    strength: "domain",
    check: checkRange,
    holds: ([x, [low, high]]) => x < low || x > high,
  },
  "w-inintervalset": {
    parameters: "x, [a,b,c,d,...]",
    meaning: "x is in a..b, or c..d, and so on; the intervals may not be empty, overlap or touch",
    strength: "domain",
    check: checkIntervals,
    holds: ([x, ends]) => rangesOf(ends).some(([low, high]) => low <= x && x <= high),
  },
} satisfies Family;
