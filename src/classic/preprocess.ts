import type { Problem } from "../compile/problem.js";
import type { Model } from "../ir/model.js";
import type { Vector } from "../ir/records.js";
import { Pacer } from "../run/pacer.js";
import { Solver } from "../search/solver.js";
import type { ClassicIo } from "./io.js";
import { allMutexes, queriedMutexes } from "./mutexes.js";
import type { Settings } from "./settings.js";
import { writeLines } from "./sink.js";

/**
 * Preprocesses without search, and prints the mutexes if they are asked for. Gives the compiled model, with its domains
 * as far as they were narrowed in time. `query` is the model's **MUTEXDETECT** list.
 */
export async function preprocess(
  model: Model,
  query: Vector,
  { search, deadline, listsMutexes, answersMutexQuery }: Settings,
  { signal, stdout, report }: Pick<ClassicIo, "signal" | "stdout"> & Partial<ClassicIo>,
): Promise<Problem | undefined> {
  const mutexes = [
    ...(listsMutexes ? [allMutexes(model)] : []),
    ...(answersMutexQuery ? [queriedMutexes(model, query)] : []),
  ];
  const pacer = new Pacer(deadline, signal);
  const options = { preprocess: search.preprocess ?? search.nodeConsistency };
  const solver = await pacer.complete(
    Solver.create(model, options, { pinned: mutexes.flatMap(({ pinned }) => pinned), showsDomains: true }),
  );
  if (!solver) return undefined;
  const { problem } = solver;
  const { engine } = problem;
  /** Running out of time can leave a trial assignment in place. */
  const complete = async <Result>(task: Generator<void, Result>): Promise<Result | undefined> => {
    const result = await pacer.complete(task);
    if (!engine.refuted) engine.backtrack(0);
    return result;
  };
  report?.endPhase("compiled", problem);
  if ((await complete(solver.propagate())) === undefined) return problem;
  report?.endPhase("propagated", problem);
  if ((await complete(solver.preprocess())) === undefined) return problem;
  for (const { run } of engine.refuted ? [] : mutexes)
    await writeLines(stdout, (await complete(solver.sliced(run(problem)))) ?? []);
  report?.endPhase("preprocessed", problem);
  return problem;
}
