import type { Shortcut, Shortcuts } from "../tuning/shortcuts.js";

/**
 * The shortcuts that the checker can follow: faster ways to the domains that its rules give, choices of search, and
 * what the ledger accounts for. Any other is off under a proof, so a new one is safe until it is listed here.
 */
// biome-ignore format: a list
const JUSTIFIED: ReadonlySet<string> = new Set<Shortcut>([
  "product", "smallEquality", "differentFrom", "smallMatching", "smallElement", "constantElement", "watchedElement",
  "valueLiterals", "setConditions", "weightLimit", "weightTotal", "differences", "longLinear",
  "binaryTable", "supportClauses", "mergedRows", "rowTable",
  "bothEnds", "strides", "leaps", "proof", "walks",
  "nearby", "stable", "shuffled", "focused", "forgetful", "byVariables", "probing", "hints", "greedy",
  "connectedNeighbourhoods", "partialNeighbourhoods", "timeNeighbourhoods", "orderNeighbourhoods", "growingSteps",
  "relaxation", "branching", "diving", "nearbyDives", "gomoryCuts", "roundingCuts", "subtourCuts",
]);

export const justified = (shortcuts: Shortcuts): Shortcuts =>
  Object.fromEntries(Object.entries(shortcuts).map(([name, isOn]) => [name, isOn && JUSTIFIED.has(name)])) as Shortcuts;
