import { NEAR, type Row } from "../row.js";
import type { Item, Knapsack, Literals } from "./knapsack.js";

/** Of some items that are too heavy together, one must go. The others are lifted into that, after Balas. */
export function coverCut({ items, capacity }: Knapsack, literals: Literals): Row[] {
  const costOf = ({ literal, weight }: Item): number => (1 - literals.valueOf(literal)) / weight;
  const packed = items.filter(({ literal }) => literals.valueOf(literal) > NEAR).sort((a, b) => costOf(a) - costOf(b));
  const chosen: Item[] = [];
  let excess = -capacity;
  for (let i = 0; i < packed.length && excess <= 0; i++) {
    chosen.push(packed[i]);
    excess += packed[i].weight;
  }
  if (excess <= 0) return [];
  const cover = chosen.reverse().filter(({ weight }) => {
    if (weight >= excess) return true;
    excess -= weight;
    return false;
  });
  // An item that weighs as much as the heaviest few of the cover counts as that many.
  const totals: number[] = [];
  for (const { weight } of cover.sort((a, b) => b.weight - a.weight)) totals.push((totals.at(-1) ?? 0) + weight);
  const inCover = new Set(cover);
  const countOf = (item: Item): number => {
    let count = 0;
    while (item.weight >= totals[count]) count++;
    return inCover.has(item) ? 1 : count;
  };
  const lifted = items.map((item) => ({ literal: item.literal, weight: countOf(item) }));
  const value = lifted.reduce((sum, { literal, weight }) => sum + weight * literals.valueOf(literal), 0);
  return value > cover.length - 1 + NEAR ? literals.rowOf({ items: lifted, capacity: cover.length - 1 }) : [];
}
