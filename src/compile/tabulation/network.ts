import { highest, lowest } from "../../core/domain.js";
import type { Term } from "../../core/term.js";
import type { SearchBlock } from "../../ir/model.js";
import type { Aliases } from "../aliases.js";
import { inBatches, type Pausing } from "../batches.js";
import type { Relation } from "../relation.js";
import { termsIn } from "../scope.js";
import { calculates, type Formula, rootsIn } from "./formula.js";
import { Meanings } from "./meanings.js";

/** The most roots of a relation that is to go into a table, and the most values that a column may span. */
const MAX_ROOTS = 6;
export const MAX_SPAN = 1024;

/** A relation that has a formula. */
export interface Link {
  readonly relation: Relation;
  readonly truth: Formula;
  readonly roots: readonly number[];
  /** The root that it gives a value to, if any. */
  defines?: Definition;
}

export interface Definition {
  readonly root: number;
  readonly formula: Formula;
  readonly link: Link;
  /** If the root is a function of one other that can be a column, that one. Many tables can then do without it. */
  readonly source?: number;
  /** There is arithmetic in it, or on the way from its source. */
  readonly isCalculated: boolean;
}

/**
 * Which roots are functions of others that search fixes sooner. Search never branches on such a root, so it can do
 * without one, as long as no relation outside the network needs it.
 */
export class Network {
  readonly links: Link[] = [];
  /** In an order in which each comes after those that it uses. */
  readonly definitions = new Map<number, Definition>();
  /** The roots that must keep a variable. */
  readonly needed = new Set<number>();
  private readonly linksOf = new Map<number, Link[]>();
  private readonly known = new Set<number>();
  private readonly meanings: Meanings;

  private constructor(private readonly aliases: Aliases) {
    this.meanings = new Meanings(aliases);
  }

  static *of(
    relations: readonly Relation[],
    aliases: Aliases,
    blocks: readonly SearchBlock[],
    kept: readonly Term[],
  ): Pausing<Network> {
    const network = new Network(aliases);
    for (const term of kept) network.needed.add(aliases.view(term).root);
    yield* inBatches(relations, aliases, (relation) => network.add(relation));
    yield* inBatches(blocks, aliases, ({ terms, heuristic }) => {
      const roots = terms.map((term) => aliases.view(term).root);
      if (heuristic === "static") for (const root of roots) network.reach([root]);
      else network.reach(roots);
    });
    return network;
  }

  /** Whether a root only carries a value from one link to others. */
  isInner(root: number): boolean {
    const definition = this.definitions.get(root);
    return definition !== undefined && definition.source === undefined && !this.needed.has(root);
  }

  isCalculatedView(root: number): boolean {
    const definition = this.definitions.get(root);
    return definition?.source !== undefined && definition.isCalculated;
  }

  usersOf(root: number): readonly Link[] {
    return this.linksOf.get(root) ?? [];
  }

  private add(relation: Relation): void {
    const truth = this.meanings.truthOf(relation);
    const roots = truth ? [...rootsIn(truth)] : [];
    if (!truth || roots.length > MAX_ROOTS) {
      for (const term of termsIn(relation)) this.needed.add(this.aliases.view(term).root);
      return;
    }
    const link = { relation, truth, roots };
    this.links.push(link);
    for (const root of roots) if (!this.linksOf.get(root)?.push(link)) this.linksOf.set(root, [link]);
  }

  /** Search has come to these roots. Finds all that follows from them and the earlier ones. */
  private reach(roots: readonly number[]): void {
    const { known } = this;
    const fresh = roots.filter((root) => !known.has(root));
    for (const root of fresh) known.add(root);
    // The loop goes on over what it adds.
    for (const root of fresh) {
      for (const link of this.usersOf(root)) {
        const open = link.roots.filter((it) => !known.has(it));
        const formula = open.length === 1 ? this.meanings.definitionOf(link.relation, open[0]) : undefined;
        if (!formula) continue;
        const inputs = link.roots.filter((it) => it !== open[0]);
        const isCalculated = calculates(formula) || inputs.some((it) => this.isCalculatedView(it));
        link.defines = { root: open[0], formula, link, source: this.sourceOf(inputs), isCalculated };
        this.definitions.set(open[0], link.defines);
        known.add(open[0]);
        fresh.push(open[0]);
      }
    }
  }

  private sourceOf(inputs: readonly number[]): number | undefined {
    const [source, ...others] = new Set(inputs.map((root) => this.definitions.get(root)?.source ?? root));
    const domain = this.aliases.domains[source];
    return others.length === 0 && !this.isInner(source) && highest(domain) - lowest(domain) < MAX_SPAN
      ? source
      : undefined;
  }
}
