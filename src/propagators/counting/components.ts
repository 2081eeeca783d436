import { lowestBit, withoutLowest } from "../../engine/bits.js";
import { NONE } from "../../engine/cells.js";

/**
 * Strongly connected components of a graph whose edges are rows of bits, by the path-based method. A node costs a few
 * operations for each word of a row, however many edges it has.
 */
export class Components {
  /** The nodes of each component, `words` words apiece. */
  readonly members: Int32Array;
  readonly componentOf: Int32Array;
  count = 0;

  private readonly path: Int32Array;
  /** Visited nodes that belong to no component yet. */
  private readonly open: Int32Array;
  /** The nodes of the path that may still begin a component, and what was open when each was reached. */
  private readonly roots: Int32Array;
  private readonly openBefore: Int32Array;
  private rootCount = 0;

  /** A search covers at most `capacity` nodes, numbered below `32 * words`. */
  constructor(
    private readonly words: number,
    capacity: number,
  ) {
    this.members = new Int32Array(capacity * words);
    this.componentOf = new Int32Array(32 * words);
    this.path = new Int32Array(capacity);
    this.open = new Int32Array(words);
    this.roots = new Int32Array(capacity);
    this.openBefore = new Int32Array(capacity * words);
  }

  /** Splits up the nodes in `unvisited`, which it empties. The edges of node n are row `rowOf[n]` of `edges`. */
  find(unvisited: Int32Array, edges: Int32Array, rowOf: Int32Array): void {
    const { words, path } = this;
    this.count = 0;
    let depth = 0;
    for (;;) {
      const row = depth === 0 ? NONE : rowOf[path[depth - 1]] * words;
      let node = NONE;
      for (let word = 0; node === NONE && word < words; word++) {
        const reachable = depth === 0 ? unvisited[word] : unvisited[word] & edges[row + word];
        if (reachable !== 0) node = 32 * word + lowestBit(reachable);
      }
      if (node !== NONE) {
        unvisited[node >> 5] ^= 1 << node;
        path[depth++] = node;
        this.enter(node, edges, rowOf[node] * words);
      } else if (depth === 0) return;
      else if (this.roots[this.rootCount - 1] === path[--depth]) this.close();
    }
  }

  private enter(node: number, edges: Int32Array, row: number): void {
    const { words, open, openBefore } = this;
    let root = this.rootCount;
    this.roots[root] = node;
    for (let word = 0; word < words; word++) openBefore[root * words + word] = open[word];
    open[node >> 5] |= 1 << node;
    // An edge back to an open node closes a cycle, which merges everything since that node.
    for (let word = 0; word < words; word++) while ((edges[row + word] & openBefore[root * words + word]) !== 0) root--;
    this.rootCount = root + 1;
  }

  private close(): void {
    const { words, open, openBefore } = this;
    const root = --this.rootCount;
    const component = this.count++;
    for (let word = 0; word < words; word++) {
      const before = openBefore[root * words + word];
      const nodes = open[word] & ~before;
      this.members[component * words + word] = nodes;
      open[word] = before;
      for (let rest = nodes; rest !== 0; rest = withoutLowest(rest)) {
        this.componentOf[32 * word + lowestBit(rest)] = component;
      }
    }
  }
}
