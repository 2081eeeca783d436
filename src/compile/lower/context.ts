import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import { type Condition, TRUE } from "../../engine/literal.js";
import type { Propagator } from "../../engine/propagator.js";
import type { DifferentFrom } from "../../propagators/arithmetic/different-from.js";
import { Guarded } from "../../propagators/logic/guarded.js";
import type { Shortcuts } from "../../tuning/shortcuts.js";
import type { Aliases } from "../aliases.js";
import type { Relation } from "../relation.js";
import type { Space } from "../space.js";

/**
 * What the code for each kind of relation works with.
 *
 * Whatever is posted must be decided by propagation alone once the model's variables are fixed. Then search never
 * branches on a variable that lowering added, and such variables cannot change a count.
 */
export interface Context {
  readonly engine: Engine;
  readonly aliases: Aliases;
  readonly space: Space;
  readonly shortcuts: Shortcuts;
  /** The relations that hold in every solution. */
  readonly required: readonly Relation[];
  /** All the disequalities on a variable share one propagator. */
  readonly disequalities: Map<Variable, DifferentFrom>;
  /** Makes the relation hold if the guard does. */
  post(relation: Relation, guard: Condition): void;
  /** A condition that holds exactly when the relation does. */
  reify(relation: Relation): Condition;
  /** Makes something once for each key. */
  shared<T>(key: string, make: () => T): T;
  /** A number that is the same for the same object, to put in a key. */
  idOf(object: object): number;
}

export function addGuarded(engine: Engine, propagator: Propagator, guard: Condition): void {
  engine.add(guard === TRUE ? propagator : new Guarded(engine, propagator, guard));
}
