import { termOf } from "../core/term.js";
import { Engine } from "../engine/engine.js";
import { TRUE } from "../engine/literal.js";
import type { Model } from "../ir/model.js";
import { Aliases } from "./aliases.js";
import { chooseHoleKeepers, type HoleOptions } from "./holes.js";
import { Lowering } from "./lower/lowering.js";
import { ProductMatrices } from "./lower/product-matrices.js";
import { Separations } from "./lower/separations.js";
import { partialSums } from "./partial-sums.js";
import { Problem } from "./problem.js";
import { relate } from "./relate.js";
import type { Relation } from "./relation.js";
import { Simplifier } from "./simplify.js";
import { Space } from "./space.js";

export interface CompileOptions extends HoleOptions {
  /** Give each constraint a switch, and take none for granted. */
  readonly switchable?: boolean;
  /** Variables that search will be told to branch on, whether or not it would have. */
  readonly pinned?: Iterable<number>;
  /** Search may learn, so it is worth adding what only helps with that. */
  readonly learns?: boolean;
  /** Somebody will look at the domains of all variables, so none may be tabulated away. */
  readonly showsDomains?: boolean;
}

/** Between pauses, at most this many constraints are handled, and the engine grows by about this many integers. */
const BATCH = 2048;
const BATCH_GROWTH = 2 ** 16;

/** Compiles a model. It yields now and then, so that the caller can mind the clock. */
export function* compile(model: Model, options: CompileOptions = {}): Generator<void, Problem> {
  const engine = new Engine();
  const aliases = new Aliases(model.domains);
  const simplifier = new Simplifier(aliases);
  const switched: Relation[] = [];
  yield* inBatches(engine, model.constraints, (constraint) => {
    if (options.switchable) switched.push(relate(constraint));
    else simplifier.add(relate(constraint));
  });
  const pinned = [...(options.pinned ?? [])];
  const kept = pinned.map((variable) => termOf(variable)).concat(model.objective?.terms ?? []);
  simplifier.finish(options.showsDomains ? undefined : model.blocks, kept);
  const relations = options.switchable ? switched : simplifier.relations;
  const hasTrees = options.learns && !aliases.contradiction;
  const trees = hasTrees ? partialSums(simplifier, aliases, model) : new Map<Relation, Relation[]>();
  const holeKeepers = chooseHoleKeepers(relations, aliases, model.declarations, options);
  const space = new Space(engine, aliases, simplifier.definitions, holeKeepers);
  const switches = switched.map(() => space.newCondition());
  const lowering = new Lowering(space, simplifier.relations);
  engine.refuted = aliases.contradiction;
  yield* inBatches(engine, relations, (relation, i) => {
    if (engine.refuted) return;
    const tree = trees.get(relation);
    if (!tree) lowering.post(relation, switches[i] ?? TRUE);
    else lowering.postAlternatives(relation, tree);
  });
  if (!engine.refuted) for (const collector of [Separations, ProductMatrices]) collector.of(lowering).finish();
  const problem = new Problem(model, space, simplifier.eliminated, switches, pinned);
  yield;
  return problem;
}

type Handler<Item> = (item: Item, index: number) => void;

function* inBatches<Item>(engine: Engine, items: readonly Item[], handle: Handler<Item>): Generator<void> {
  for (let next = 0; next < items.length; yield) next = handleBatch(engine, items, next, handle);
}

/** Returns the index of the first item that is left. */
function handleBatch<Item>(engine: Engine, items: readonly Item[], start: number, handle: Handler<Item>): number {
  const size = (): number => engine.store.cellCount + engine.clauses.arenaTop + 16 * engine.propagators.length;
  const limit = size() + BATCH_GROWTH;
  let next = start;
  for (const end = Math.min(start + BATCH, items.length); next < end && size() < limit; next++)
    handle(items[next], next);
  return next;
}
