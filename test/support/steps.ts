// Counts the steps that the sources take, with V8's coverage counters. Import this first: a function that has already
// been compiled has none.
import { Session } from "node:inspector";
import { setFlagsFromString } from "node:v8";

// Optimised code does not count its calls, and a function with none is left out of the coverage.
setFlagsFromString("--no-turbofan");
setFlagsFromString("--no-maglev");
const session = new Session();
session.connect();
session.post("Profiler.enable");
session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });

/** The methods of arrays that take a step for each item, which no counter sees. */
const SCANS = ["concat", "includes", "indexOf", "join", "slice", "splice"];

/** Since the last call: for each function, how often its busiest block has run. */
function takeCounts(): Map<string, number> {
  const counts = new Map();
  session.post("Profiler.takePreciseCoverage", (_, { result }) => {
    for (const { url, functions } of result.filter((script) => /\/src\//.test(script.url)))
      for (const { functionName, ranges } of functions) {
        const count = ranges.reduce((most, range) => Math.max(most, range.count), 0);
        counts.set(`${functionName} in ${url.split("/src/").at(-1)}:${ranges[0].startOffset}`, count);
      }
  });
  return counts;
}

/** The steps that each function takes during some work. */
export function stepsIn(work: () => unknown): Map<string, number> {
  const originals = SCANS.map((name) => Array.prototype[name]);
  const scanned = new Float64Array(SCANS.length);
  takeCounts();
  SCANS.forEach((name, i) => {
    Array.prototype[name] = function (...args) {
      const result = originals[i].apply(this, args);
      scanned[i] += (name === "concat" || name === "slice" ? result : this).length;
      return result;
    };
  });
  try {
    work();
  } finally {
    for (const [i, name] of SCANS.entries()) Array.prototype[name] = originals[i];
  }
  return new Map([...takeCounts(), ...SCANS.map((name, i) => [name, scanned[i]] as const)]);
}
