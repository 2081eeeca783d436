import { FAR } from "../core/integer.js";
import { termOf } from "../core/term.js";
import { Engine } from "../engine/engine.js";
import { TRUE } from "../engine/literal.js";
import type { Model } from "../ir/model.js";
import { SHORTCUTS, type Shortcuts } from "../tuning/shortcuts.js";
import { Aliases } from "./aliases.js";
import { inBatches, type Meter, type Pausing } from "./batches.js";
import { chooseHoleKeepers, type HoleOptions } from "./holes.js";
import { Separations } from "./lower/counting/separations.js";
import { pairTwins } from "./lower/element/lookups.js";
import { Lowering } from "./lower/lowering.js";
import { ProductMatrices } from "./lower/sums/product-matrices.js";
import { partialSums } from "./partial-sums.js";
import { pricedObjective } from "./priced-objective.js";
import { Problem } from "./problem.js";
import { relate } from "./relate.js";
import type { Relation } from "./relation.js";
import { termsIn } from "./scope.js";
import { Simplifier } from "./simplify.js";
import { Space } from "./space.js";
import { gatherPackings } from "./summed-packings.js";
import { valuePrecedence } from "./symmetry/precedence.js";

export interface CompileOptions extends HoleOptions {
  /** Give each constraint a switch, and take none for granted. */
  readonly switchable?: boolean;
  /** Variables that search will be told to branch on, whether or not it would have. */
  readonly pinned?: Iterable<number>;
  /** Search may learn, so it is worth adding what only helps with that. */
  readonly learns?: boolean;
  /** Somebody will look at the domains of all variables, so none may be tabulated away. */
  readonly showsDomains?: boolean;
  /** One solution or one optimum is wanted, in any order, so those that only rename its values may be lost. */
  readonly breaksSymmetry?: boolean;
  readonly shortcuts?: Shortcuts;
}

/** Counts the work of lowering. */
export function meterOf({ aliases, engine }: Space): Meter {
  return {
    get work(): number {
      return aliases.work + engine.store.cellCount + engine.clauses.arenaTop + 16 * engine.propagators.length;
    },
  };
}

const MAX_LINEAR_RELATIONS = 10_000;

/** Without a cost, a relaxation is worth its memory only if it is small, and says nearly all that the model does. */
const isLinear = ({ relations, definitions }: Simplifier): boolean =>
  relations.length <= MAX_LINEAR_RELATIONS &&
  relations.every(({ kind }) => kind === "sum" || kind === "ordering") &&
  relations.some(({ kind }) => kind === "sum") &&
  definitions.size === 0;

/** Compiles a model. It yields now and then, so that the caller can mind the clock. */
export function* compile(model: Model, options: CompileOptions = {}): Pausing<Problem> {
  const { shortcuts = SHORTCUTS } = options;
  const engine = new Engine();
  if (!shortcuts.creep) engine.creep.minPatience = FAR;
  const aliases = new Aliases(model.domains);
  const simplifier = new Simplifier(aliases, shortcuts);
  const switched: Relation[] = [];
  yield* inBatches(model.constraints, aliases, (constraint) => {
    if (options.switchable) switched.push(relate(constraint));
    else simplifier.add(relate(constraint));
  });
  const pinned = [...(options.pinned ?? [])];
  simplifier.makeHoles();
  const loads = shortcuts.summedPackings ? yield* gatherPackings(simplifier.relations, aliases) : [];
  const breaks = options.breaksSymmetry && shortcuts.valuePrecedence && !model.hints?.length && !aliases.contradiction;
  const precedence = breaks ? yield* valuePrecedence(simplifier.relations, aliases, model.objective) : [];
  const kept = pinned
    .map((variable) => termOf(variable))
    .concat(model.objective?.terms ?? [], loads, precedence.flatMap(termsIn));
  yield* simplifier.finish(options.showsDomains ? undefined : model.blocks, kept);
  for (const relation of precedence) simplifier.relations.push(relation);
  const relations = options.switchable ? switched : simplifier.relations;
  const hasTrees = options.learns && shortcuts.partialSums && !aliases.contradiction;
  const trees = hasTrees ? yield* partialSums(simplifier, aliases, model) : new Map<Relation, Relation[]>();
  const hasPrices = shortcuts.pricedObjective && !options.switchable && !aliases.contradiction;
  const priced = hasPrices && model.objective ? yield* pricedObjective(relations, aliases, model.objective) : undefined;
  const holeKeepers = yield* chooseHoleKeepers(relations, aliases, model.declarations, options);
  const space = new Space(engine, aliases, simplifier.definitions, holeKeepers, shortcuts);
  const switches = switched.map(() => space.newCondition());
  const lowering = new Lowering(space, simplifier.relations);
  engine.refuted = aliases.contradiction;
  yield* pairTwins(lowering);
  yield* inBatches(relations, meterOf(space), (relation, i) => {
    if (engine.refuted) return;
    const tree = trees.get(relation);
    if (!tree) lowering.post(relation, switches[i] ?? TRUE);
    else lowering.postAlternatives(relation, tree);
  });
  if (priced && !engine.refuted) lowering.post(priced.relation, TRUE);
  if (!engine.refuted) for (const collector of [Separations, ProductMatrices]) yield* collector.of(lowering).finish();
  const isRelaxed = model.objective || (shortcuts.linearFeasibility && isLinear(simplifier));
  const problem = new Problem(
    model,
    space,
    isRelaxed ? simplifier.relations : [],
    simplifier.eliminated,
    switches,
    priced?.gain,
  );
  yield* problem.complete(pinned);
  return problem;
}
