import type { Auditor } from "../auditor.js";
import type { Circuit } from "../build/draft.js";
import type { Affine } from "../build/program.js";
import type { Combination } from "../combination.js";
import { activityOf, type Bounds, magnitudeOf, NEAR, type Row } from "../row.js";

const MAX_CUTS = 30;
/** Search ends after this many sets that were grown in vain. */
const MAX_STARTS = 40;

/** A tour that visits nodes on both sides of a cut must cross it. A node that is its own successor is not visited. */
export class Subtours {
  constructor(
    private readonly circuit: Circuit<Affine>,
    private readonly root: Bounds,
    private readonly sum: Combination,
    private readonly auditor: Auditor | undefined,
  ) {}

  cuts(values: Float64Array): Row[] {
    const { arcs } = this.circuit;
    // What leaves a set also enters it, so the direction of the flow does not matter.
    const flows = arcs.map(() => new Map<number, number>());
    const visits = arcs.map(() => 0);
    arcs.forEach((successors, from) => {
      this.sum.work += 15 * successors.size;
      for (const [to, arc] of successors) {
        const flow = activityOf(arc, values) + arc.constant;
        if (to === from || !(flow >= NEAR) || to >= arcs.length || to < 0) continue;
        visits[from] += flow;
        flows[from].set(to, (flows[from].get(to) ?? 0) + flow / 2);
        flows[to].set(from, (flows[to].get(from) ?? 0) + flow / 2);
      }
    });
    const cuts: Row[] = [];
    const covered = new Set<number>();
    const starts = [...arcs.keys()].filter((node) => visits[node] > NEAR).sort((a, b) => flows[b].size - flows[a].size);
    for (let i = 0, tries = 0; i < starts.length && cuts.length < MAX_CUTS && tries < MAX_STARTS; i++) {
      if (covered.has(starts[i])) continue;
      const inside = this.setAround(starts[i], flows, visits);
      const cut = inside && this.cutOf(inside, visits);
      for (const node of inside ?? []) covered.add(node);
      if (cut) cuts.push(cut);
      else tries++;
    }
    return cuts;
  }

  /** Grows a set by the node that is most tied to it, and returns it at the first point at which too little leaves. */
  private setAround(
    start: number,
    flows: readonly Map<number, number>[],
    visits: readonly number[],
  ): Set<number> | undefined {
    const byVisits = [...visits.keys()].sort((a, b) => visits[b] - visits[a]);
    const inside = new Set<number>();
    const ties = new Map([[start, 0]]);
    let [leaving, mostInside, firstOutside] = [0, 0, 0];
    while (ties.size > 0 && inside.size < visits.length - 1) {
      let [next, tie] = [start, -1];
      for (const [node, flow] of ties) if (flow > tie) [next, tie] = [node, flow];
      this.sum.work += 150 + 10 * ties.size;
      ties.delete(next);
      inside.add(next);
      leaving += visits[next] - 2 * tie;
      mostInside = Math.max(mostInside, visits[next]);
      while (inside.has(byVisits[firstOutside])) firstOutside++;
      if (leaving < mostInside + visits[byVisits[firstOutside]] - 1 - 0.01) return inside;
      for (const [node, flow] of flows[next]) if (!inside.has(node)) ties.set(node, (ties.get(node) ?? 0) + flow);
    }
    return undefined;
  }

  /** The arcs within the smaller side, loops too, are fewer than its nodes, unless one of two chosen nodes is skipped. */
  private cutOf(set: ReadonlySet<number>, visits: readonly number[]): Row | undefined {
    const { sum, root } = this;
    const { cycle, arcs } = this.circuit;
    const isSmaller = 2 * set.size <= arcs.length;
    const [inside, outside] = [true, false].map((side) =>
      [...arcs.keys()].filter((node) => (set.has(node) === isSmaller) === side),
    );
    const add = (arc: Affine | undefined, sign: number): void => {
      if (arc) sum.add(arc, sign, -arc.constant, magnitudeOf(arc, root) + Math.abs(arc.constant));
    };
    sum.clear();
    sum.limit = inside.length - 1;
    for (const from of inside) for (const to of inside) add(arcs[from].get(to), 1);
    const ends = [inside, outside].map((nodes) => nodes.reduce((a, b) => (visits[b] > visits[a] ? b : a)));
    for (const node of ends) add(arcs[node].get(node), -1);
    const cut = sum.toRow(root);
    if (cut) this.auditor?.noteOrigin(cut, { kind: "tour", cycle, inside, ends });
    return cut;
  }
}
