import type { Shortcut, Shortcuts } from "../tuning/shortcuts.js";

/**
 * The shortcuts that deduce nothing beyond the checker's rules and add no variable: faster ways to the same domains,
 * and choices of search. Any other is off under a proof, so a new one is safe until it is listed here.
 */
// biome-ignore format: a list
const JUSTIFIED: ReadonlySet<string> = new Set<Shortcut>([
  "product", "smallEquality", "differentFrom", "smallMatching", "smallElement", "constantElement", "watchedElement",
  "valueLiterals", "setConditions", "weightLimit", "weightTotal", "differences", "longLinear",
  "binaryTable", "supportClauses", "mergedRows", "rowTable",
  "bothEnds", "strides", "leaps", "proof", "walks",
  "nearby", "stable", "shuffled", "focused", "forgetful", "byVariables", "probing",
]);

export const justified = (shortcuts: Shortcuts): Shortcuts =>
  Object.fromEntries(Object.entries(shortcuts).map(([name, isOn]) => [name, isOn && JUSTIFIED.has(name)])) as Shortcuts;
