import type { NormalForm } from "../checker/normal-form/normal-form.js";
import { MAX_TRIED } from "../checker/rules/tests.js";
import { Aliases } from "../compile/aliases.js";
import { inBatches, type Pausing } from "../compile/batches.js";
import { type CompileOptions, meterOf } from "../compile/compile.js";
import { chooseHoleKeepers } from "../compile/holes.js";
import { Lowering } from "../compile/lower/lowering.js";
import { Problem } from "../compile/problem.js";
import { isZeroOne } from "../constraints/entry.js";
import { termsOf } from "../constraints/scope.js";
import { sizeOf } from "../core/domain.js";
import { FAR } from "../core/integer.js";
import { variableOf } from "../core/term.js";
import { Engine } from "../engine/engine.js";
import { TRUE } from "../engine/literal.js";
import type { Model } from "../ir/model.js";
import { SHORTCUTS } from "../tuning/shortcuts.js";
import { relationsOf } from "./relations.js";
import type { Sources } from "./relaxation/sources.js";
import { TracedSpace } from "./traced-space.js";

/** Compiles a model by way of its normal form, unsimplified. The problem's space is a `TracedSpace`. */
export function* compileForm(
  model: Model,
  form: NormalForm,
  sources: Sources | undefined,
  options: CompileOptions,
): Pausing<Problem> {
  const progress = {
    get work(): number {
      return 16 * form.items.length;
    },
  };
  yield* inBatches(model.constraints, progress, (constraint) => form.add(constraint));
  const engine = new Engine();
  engine.creep.minPatience = FAR;
  engine.journal.isOn = true;
  const aliases = new Aliases(form.domains);
  const { relations, definitions } = yield* relationsOf(form, aliases, sources);
  const holeKeepers = yield* chooseHoleKeepers(relations, aliases, model.declarations, options);
  // A test tries every value of a variable that keeps holes, and the checker only so many.
  for (const item of form.items) {
    for (const x of item.kind === "test" ? termsOf(item.constraint).map(variableOf) : [])
      if (sizeOf(aliases.domains[x]) > MAX_TRIED) holeKeepers.delete(x);
  }
  const space = new TracedSpace(engine, aliases, definitions, holeKeepers, options.shortcuts ?? SHORTCUTS);
  const lowering = new Lowering(space, relations);
  engine.refuted = aliases.contradiction;
  yield* inBatches(relations, meterOf(space), (relation) => {
    if (!engine.refuted) lowering.post(relation, TRUE);
  });
  space.traceStandIns();
  for (const root of form.names.keys()) {
    const x = space.variableIfAny(root);
    if (x !== undefined && isZeroOne(aliases.domains[root]) && !aliases.isFixed(root)) space.addedConditions.push(x);
  }
  const stated = sources ? [...new Set([...relations, ...sources.keys()])] : [];
  const problem = new Problem(model, space, stated, new Map(), []);
  yield* problem.complete(options.pinned ?? []);
  return problem;
}
