import type { TupleList } from "../../constraints/signatures.js";
import { type Domain, fromRanges, highest, includes, lowest, rangesOf, sizeOf, valuesOf } from "../../core/domain.js";
import { type Term, termOf } from "../../core/term.js";
import type { SearchBlock } from "../../ir/model.js";
import type { Shortcuts } from "../../tuning/shortcuts.js";
import type { Aliases } from "../aliases.js";
import { inBatches, type Pausing } from "../batches.js";
import type { Relation } from "../relation.js";
import { type Cluster, findClusters } from "./clusters.js";
import { evaluate, type Formula, rootsIn } from "./formula.js";
import { type Link, MAX_SPAN, Network } from "./network.js";

/** Looking for clusters would double the set-up of a model with more relations than this. */
const MAX_RELATIONS = 50_000;
/** The assignments that may be tried: some for all tables together, and more for each link that a table replaces. */
const SHARED_BUDGET = 20_000;
const BUDGET_A_LINK = 200;
const MAX_COLUMNS = 4;
/** A table on two columns costs the same however many rows it has. One on more does not. */
const MAX_ROWS = 1000;

export interface Tabulation {
  readonly relations: Relation[];
  /** The roots that have no variable any more, each with its value and after those that it uses. */
  readonly eliminated: ReadonlyMap<number, Formula>;
}

/** Whether a relation could be part of a cluster that is worth a table. */
function isPromising(relation: Relation, aliases: Aliases): boolean {
  if (relation.kind === "or") return relation.parts.some((part) => part.kind === "calculation");
  if (relation.kind === "sum") {
    const { terms, low, high } = relation;
    return low === high && terms.length <= 4 && terms.some((term) => aliases.domainOf(term).length > 2);
  }
  return relation.kind === "calculation" || (relation.kind === "product" && !aliases.isBoolean(relation.result));
}

/**
 * A model's writer has to flatten `|x / 8 - y / 8| = 2` into five constraints and four more variables, across which
 * little is propagated. This puts such constraints together again, as tables on the variables that they are about.
 * The terms in `kept` stay variables. `blocks` is the search order.
 */
export function* tabulate(
  relations: Relation[],
  aliases: Aliases,
  blocks: readonly SearchBlock[],
  kept: readonly Term[],
  shortcuts: Shortcuts,
): Pausing<Tabulation> {
  if (relations.length > MAX_RELATIONS || !relations.some((it) => isPromising(it, aliases)))
    return { relations, eliminated: new Map() };
  const network = yield* Network.of(relations, aliases, blocks, kept);
  const tables = yield* makeTables(yield* findClusters(network, aliases, shortcuts), aliases);
  const replaced = new Set<Link>([...tables.keys()].flatMap(({ links }) => links));
  const enforced = new Set([...tables.keys()].flatMap(({ steps }) => steps));
  const eliminated: [number, Formula][] = [];
  for (const definition of [...network.definitions.values()].reverse()) {
    const { root, formula, link, source } = definition;
    const isUsed = network.needed.has(root) || network.usersOf(root).some((it) => it !== link && !replaced.has(it));
    if (!enforced.has(definition) || isUsed || (source === undefined && !replaced.has(link))) continue;
    replaced.add(link);
    eliminated.push([root, formula]);
  }
  const gone = new Set([...replaced].map(({ relation }) => relation));
  const added = [...tables].map(
    ([{ columns }, list]): Relation => ({
      kind: "tuples",
      terms: columns.map((root) => termOf(root)),
      list,
      allowed: true,
    }),
  );
  return {
    relations: relations.filter((it) => !gone.has(it)).concat(added),
    eliminated: new Map(eliminated.reverse()),
  };
}

/** Clusters that are alike share a table, and the tables that cost least for what they replace are made first. */
function* makeTables(clusters: readonly Cluster[], aliases: Aliases): Pausing<Map<Cluster, TupleList>> {
  const isNarrow = (root: number): boolean => highest(aliases.domains[root]) - lowest(aliases.domains[root]) < MAX_SPAN;
  const texts = new Map<string, string>();
  const shorten = (text: string): string => texts.get(text) ?? (texts.set(text, `$${texts.size}`).get(text) as string);
  const kinds = new Map<string, Cluster[]>();
  yield* inBatches(clusters, aliases, (cluster) => {
    const { columns } = cluster;
    if (columns.length > MAX_COLUMNS || !columns.every(isNarrow)) return;
    aliases.work += cluster.steps.length;
    const key = cluster.describe(aliases, shorten);
    if (!kinds.get(key)?.push(cluster)) kinds.set(key, [cluster]);
  });
  const jobs = [...kinds.values()].map((alike) => {
    const domains = alike[0].inputs.map((_, i) =>
      fromRanges(alike.flatMap(({ inputs }) => rangesOf(aliases.domains[inputs[i]]))),
    );
    const cost = domains.reduce((product, domain) => product * sizeOf(domain), 1);
    return { alike, domains, cost, links: alike.length * (alike[0].links.length + alike[0].steps.length) };
  });
  const tables = new Map<Cluster, TupleList>();
  let budget = SHARED_BUDGET;
  const values = new Float64Array(aliases.domains.length);
  jobs.sort((a, b) => a.cost / a.links - b.cost / b.links);
  yield* inBatches(jobs, aliases, ({ alike, domains, cost, links }) => {
    const excess = Math.max(0, cost - BUDGET_A_LINK * links);
    if (excess > budget) return;
    const list = enumerate(alike[0], domains, aliases, values);
    aliases.work += cost * (alike[0].steps.length + alike[0].conditions.length);
    budget -= list ? excess : cost;
    if (list) for (const cluster of alike) tables.set(cluster, list);
  });
  return tables;
}

/**
 * The cluster's rows, unless they are too many. Each step and condition is tried as soon as its inputs have values,
 * for which `values` has room by root.
 */
function enumerate(
  { inputs, steps, conditions, columns }: Cluster,
  domains: readonly Domain[],
  aliases: Aliases,
  values: Float64Array,
): TupleList | undefined {
  const depths = new Map(inputs.map((root, i) => [root, i]));
  const depthOf = (formula: Formula): number =>
    [...rootsIn(formula)].reduce((deepest, root) => Math.max(deepest, depths.get(root) as number), 0);
  for (const { root, formula } of steps) depths.set(root, depthOf(formula));
  const levels = domains.map((domain, depth) => ({
    choices: [...valuesOf(domain)],
    steps: steps.filter(({ root }) => depths.get(root) === depth),
    conditions: conditions.filter((it) => depthOf(it) === depth),
  }));
  const rows: number[] = [];
  const room = columns.length <= 2 ? Infinity : MAX_ROWS * columns.length;
  const holdsAt = (level: (typeof levels)[number]): boolean => {
    for (const { root, formula } of level.steps) {
      values[root] = evaluate(formula, values);
      if (!includes(aliases.domains[root], values[root])) return false;
    }
    return level.conditions.every((it) => evaluate(it, values) === 1);
  };
  const extend = (depth: number): void => {
    if (depth === levels.length) for (const root of columns) rows.push(values[root]);
    else {
      for (const value of levels[depth].choices) {
        values[inputs[depth]] = value;
        if (rows.length <= room && holdsAt(levels[depth])) extend(depth + 1);
      }
    }
  };
  extend(0);
  return rows.length > room
    ? undefined
    : { arity: columns.length, count: rows.length / columns.length, values: Int32Array.from(rows) };
}
