import { NEAR, type Row } from "../row.js";
import type { Knapsack, Literal, Literals } from "./knapsack.js";

const MAX_STARTS = 200;
/** The most work of one search, in the units of `Simplex.work`. */
const MAX_WORK = 1e7;

/** Finds literals of which no two can hold together, and that add up to more than 1. */
export class Cliques {
  work = 0;
  /** By literal, the sets that it is in and that single rows make exclusive. */
  private readonly groups = new Map<Literal, Literal[][]>();

  constructor(
    knapsacks: readonly Knapsack[],
    private readonly literals: Literals,
  ) {
    for (const { items, capacity } of knapsacks) {
      const sorted = items.toSorted((a, b) => b.weight - a.weight);
      const heavy = sorted.filter(({ weight }, i) => i === 0 || sorted[i - 1].weight + weight > capacity);
      const group = heavy.length > 1 ? heavy.map(({ literal }) => literal) : [];
      for (const literal of group) if (!this.groups.get(literal)?.push(group)) this.groups.set(literal, [group]);
      this.work += 50 * items.length;
    }
  }

  cuts(): Row[] {
    const { literals } = this;
    const isFraction = (literal: Literal): boolean => Math.abs(literals.valueOf(literal) - 0.5) < 0.5 - NEAR;
    const covered = new Set<Literal>();
    const lastWork = this.work + MAX_WORK;
    this.work += 10 * this.groups.size;
    return this.fullestFirst([...this.groups.keys()].filter(isFraction))
      .slice(0, MAX_STARTS)
      .flatMap((start) => {
        const clique = covered.has(start) || this.work > lastWork ? [] : this.grownFrom(start);
        for (const literal of clique) covered.add(literal);
        return literals.rowOf({ items: clique.map((literal) => ({ literal, weight: 1 })), capacity: 1 });
      });
  }

  private fullestFirst(literals: Literal[]): Literal[] {
    this.work += 60 * literals.length;
    return literals.sort((a, b) => this.literals.valueOf(b) - this.literals.valueOf(a));
  }

  /** Greedily. Returns none unless the clique is broken. */
  private grownFrom(start: Literal): Literal[] {
    const totalOf = (some: Literal[]): number => some.reduce((sum, literal) => sum + this.literals.valueOf(literal), 0);
    const clique = [start];
    let candidates = this.fullestFirst([...this.rivalsOf(start)]);
    while (candidates.length > 0 && totalOf(clique) + totalOf(candidates) > 1 + 1e-3) {
      const rivals = this.rivalsOf(candidates[0]);
      clique.push(candidates[0]);
      candidates = candidates.filter((literal) => rivals.has(literal));
    }
    return totalOf(clique) > 1 + 1e-3 ? clique : [];
  }

  private rivalsOf(literal: Literal): Set<Literal> {
    const rivals = new Set(this.groups.get(literal)?.flat());
    this.work += 50 + 40 * rivals.size;
    rivals.delete(literal);
    return rivals;
  }
}
