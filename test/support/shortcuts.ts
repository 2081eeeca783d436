import { Random } from "../../src/search/random.js";
import { SHORTCUTS } from "../../src/tuning/shortcuts.js";

/** For half of the seeds all are on. For the others a few are off, or half of them. */
export function drawnShortcuts(seed: number) {
  const random = new Random(~seed);
  const percentOff = [0, 0, 10, 50][random.below(4)];
  return Object.fromEntries(Object.keys(SHORTCUTS).map((name) => [name, random.below(100) >= percentOff]));
}
