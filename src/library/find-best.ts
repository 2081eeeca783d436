import type { CpModel } from "../builder/cp-model.js";
import type { Model } from "./model.js";
import { checkFindBestOptions, type SolveOptions } from "./options.js";
import { Request } from "./request.js";
import type { CpSolution, Solution, Summary } from "./results.js";

/** How a search ended, with the best solution that it found, if any. */
export interface Outcome<Found = CpSolution> extends Omit<Summary, "type"> {
  readonly solution: Found | undefined;
}

export interface FindBestOptions<Found = CpSolution> extends Omit<SolveOptions, "all"> {
  /** Called when there is a better solution or a better bound. Search waits for it, and ends if it throws. */
  readonly onProgress?: (progress: Omit<Outcome<Found>, "status">) => unknown;
}

/** The best solution, or the first if there is no objective. A limit or an abort ends it with what it has. */
export function findBest(model: CpModel, options?: FindBestOptions): Promise<Outcome>;
export function findBest(model: Model | CpModel, options?: FindBestOptions<Solution>): Promise<Outcome<Solution>>;
export async function findBest(
  model: Model | CpModel,
  options: FindBestOptions<never> = {},
): Promise<Outcome<Solution>> {
  checkFindBestOptions(options);
  const { onProgress, ...rest } = options;
  const request = new Request(model, rest);
  const run = request.start({ yieldsAtPauses: onProgress !== undefined });
  let solution: Solution | undefined;
  let bound = "";
  for await (const { values, count } of run.batches()) {
    if (count === 0 && String(run.bound ?? "") === bound) continue;
    if (count > 0) solution = request.solution(request.lines(values, count, (solution?.index ?? 0) + 1)[count - 1]);
    bound = String(run.bound ?? "");
    await onProgress?.({ solution: solution as never, ...request.figures(run, solution) });
  }
  return { status: run.status, solution, ...request.figures(run, solution) };
}
