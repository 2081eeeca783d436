import type { Pausing } from "../compile/batches.js";
import type { CompileOptions } from "../compile/compile.js";
import type { Problem } from "../compile/problem.js";
import type { Model } from "../ir/model.js";
import type { Auditor } from "../relaxation/auditor.js";

/** Follows one thread's search of one task, to write a certificate of it. */
export interface Witness {
  /** Takes the place of `compile`, and switches the engine's journal on. */
  compile(model: Model, options: CompileOptions): Pausing<Problem>;
  /** Once the model is compiled. */
  readonly auditor: Auditor | undefined;
  /** Search has stopped for now, perhaps at a solution that it is about to report. */
  observe(isAtSolution: boolean): void;
}
