import type { Shortcuts } from "../../tuning/shortcuts.js";
import type { Aliases } from "../aliases.js";
import { inBatches, type Pausing } from "../batches.js";
import { calculates, describe, type Formula } from "./formula.js";
import type { Definition, Link, Network } from "./network.js";

/** More links than this are not one constraint that was flattened, but a good part of a model. */
const MAX_LINKS = 40;
/** A cluster's steps take in the whole way from each source, and any number of clusters may share one long way. */
const maxSteps = (links: readonly Link[]): number => 12 + 4 * links.length;

/** Links that one table can replace. */
export class Cluster {
  /** The roots that the rest follows from, ascending. */
  readonly inputs: number[];
  /** Those that follow, each after what it uses, and of those, the ones that others need. */
  readonly steps: Definition[];
  readonly outputs: number[];
  /** What must hold besides. */
  readonly conditions: Formula[];
  /** It has too many steps for a table, and only some of them were gathered. */
  readonly isTooLong: boolean;

  constructor(
    readonly links: readonly Link[],
    network: Network,
  ) {
    const inputs = new Set<number>();
    const steps = new Set<Definition>();
    let visited = 0;
    const visit = (root: number): void => {
      const definition = network.definitions.get(root);
      if (!definition || (definition.source === undefined && !links.includes(definition.link))) inputs.add(root);
      else if (!steps.has(definition) && ++visited <= maxSteps(links)) {
        for (const input of definition.link.roots) if (input !== root) visit(input);
        steps.add(definition);
      }
    };
    for (const { roots } of links) for (const root of roots) visit(root);
    this.isTooLong = visited > maxSteps(links);
    this.inputs = [...inputs].sort((a, b) => a - b);
    this.steps = [...steps];
    this.outputs = this.steps
      .filter(({ root, source }) => source === undefined && !network.isInner(root))
      .map(({ root }) => root);
    this.conditions = links.filter((link) => !link.defines).map((link) => link.truth);
  }

  get columns(): number[] {
    return this.inputs.concat(this.outputs);
  }

  /** A text that is the same for clusters that give the same table, whatever the domains of their inputs. */
  describe(aliases: Aliases, shorten: (text: string) => string): string {
    const names = new Map(this.inputs.map((root, i) => [root, `#${i}`]));
    const nameOf = (root: number): string => names.get(root) as string;
    for (const { root, formula } of this.steps)
      names.set(root, shorten(`${describe(formula, nameOf)} ${aliases.domains[root]}`));
    const parts = this.steps.map(({ root }) => nameOf(root)).concat(this.conditions.map((it) => describe(it, nameOf)));
    return `${this.inputs.length} ${this.outputs.map(nameOf)} ${parts.sort().join(";")}`;
  }
}

/** The links that inner roots tie together. */
function components(network: Network): Link[][] {
  const seen = new Set<Link>();
  const passed = new Set<number>();
  const found: Link[][] = [];
  for (const start of network.links) {
    if (seen.has(start) || start.defines?.source !== undefined) continue;
    const links = [start];
    seen.add(start);
    // The loop goes on over what it adds.
    for (const { roots } of links) {
      for (const root of roots.filter((it) => network.isInner(it) && !passed.has(it))) {
        passed.add(root);
        for (const link of network.usersOf(root)) if (!seen.has(link)) links.push(link);
        for (const link of network.usersOf(root)) seen.add(link);
      }
    }
    if (links.length <= MAX_LINKS) found.push(links);
  }
  return found;
}

/**
 * The clusters that would gain by being tables. Clauses lose nothing by passing truths along, and sums little: it is
 * where numbers pass through arithmetic that propagation is weak and slow. Clusters on the same columns are one.
 */
export function* findClusters(network: Network, aliases: Aliases, shortcuts: Shortcuts): Pausing<Cluster[]> {
  const isArithmetic = ({ truth, roots }: Link): boolean =>
    calculates(truth) || roots.some((it) => network.isCalculatedView(it));
  const hasHoles = (root: number): boolean => network.isInner(root) && aliases.domains[root].length > 2;
  // As a writer spells `x + y != 3`.
  const isPunctured = ({ roots }: Link): boolean =>
    roots.length === 3 && roots.some(hasHoles) && shortcuts.puncturedSums;
  const isPromising = (links: Link[]): boolean =>
    links.some(isArithmetic) || (links.length === 1 && isPunctured(links[0]));
  const byColumns = new Map<string, Link[]>();
  yield* inBatches(components(network).filter(isPromising), aliases, (links) => {
    const { columns, isTooLong } = new Cluster(links, network);
    if (isTooLong) return;
    const key = columns.sort((a, b) => a - b).join();
    const earlier = byColumns.get(key);
    if (!earlier) byColumns.set(key, links);
    else if (earlier.length + links.length <= MAX_LINKS) byColumns.set(key, earlier.concat(links));
  });
  const hidesNumbers = ({ steps, outputs }: Cluster): boolean =>
    steps.some(({ root }) => !aliases.hasTwoValues(root) && !outputs.includes(root));
  // As it stands, each part of a disjunction is run on trial, and prunes nothing until the others have failed.
  const isSmallChoice = ({ inputs, columns, links }: Cluster): boolean =>
    inputs.length > 0 &&
    columns.length <= 3 &&
    links.some(({ relation }) => relation.kind === "or") &&
    shortcuts.smallChoices;
  const clusters: Cluster[] = [];
  yield* inBatches([...byColumns.values()], aliases, (links) => {
    const cluster = new Cluster(links, network);
    if (!cluster.isTooLong && (hidesNumbers(cluster) || isSmallChoice(cluster))) clusters.push(cluster);
  });
  return clusters;
}
