import { FAR, type Integers } from "../../core/integer.js";

/**
 * Vilím's Θ-tree: the earliest time by which a set of tasks can all be done, one after the other. Each task has a
 * leaf, and the leaves are in order of earliest start.
 */
export class CompletionTree {
  private readonly firstLeaf: number;
  /** For each node, the total length of the tasks below it and their earliest completion. */
  private readonly lengths: Integers;
  private readonly completions: Integers;

  constructor(leafCount: number) {
    this.firstLeaf = 2 ** Math.ceil(Math.log2(Math.max(leafCount, 1)));
    this.lengths = new Float64Array(2 * this.firstLeaf);
    this.completions = new Float64Array(2 * this.firstLeaf);
  }

  get completion(): number {
    return this.completions[1];
  }

  clear(): void {
    this.lengths.fill(0);
    this.completions.fill(-FAR);
  }

  add(leaf: number, start: number, length: number): void {
    const { lengths, completions } = this;
    let node = this.firstLeaf + leaf;
    lengths[node] = length;
    completions[node] = start + length;
    for (node >>= 1; node > 0; node >>= 1) {
      lengths[node] += length;
      completions[node] = Math.max(completions[2 * node] + lengths[2 * node + 1], completions[2 * node + 1]);
    }
  }

  /** The completion of the set if one leaf were empty. */
  completionWithout(leaf: number): number {
    const { lengths, completions } = this;
    let length = 0;
    let completion = -FAR;
    for (let node = this.firstLeaf + leaf; node > 1; node >>= 1) {
      const sibling = node ^ 1;
      if (sibling > node) completion = Math.max(completion + lengths[sibling], completions[sibling]);
      else completion = Math.max(completions[sibling] + length, completion);
      length += lengths[sibling];
    }
    return completion;
  }
}
