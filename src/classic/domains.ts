import type { Problem } from "../compile/problem.js";
import { type Domain, highest, lowest, range, rangesOf } from "../core/domain.js";
import type { Model } from "../ir/model.js";
import { Run } from "../run/run.js";
import type { Host } from "./host.js";
import { listVariables } from "./names.js";
import type { Settings } from "./settings.js";
import { writeLines } from "./sink.js";

/** For `-outputCompressedDomains`: preprocesses, and prints what is left of each variable's domain. */
export async function printDomains(model: Model, settings: Settings, host: Host): Promise<void> {
  const domainOf = await filterDomains(model, settings, host);
  host.report.endPreparation();
  const lines = listVariables(model, ["bool", "bound", "discrete", "sparsebound"]).map(
    ({ variable, name, isBound }) => {
      const domain = domainOf(variable);
      const shown = isBound && domain.length > 0 ? range(lowest(domain), highest(domain)) : domain;
      return `find ${name} : int(${rangesOf(shown).map((ends) => ends.join(".."))})`;
    },
  );
  await writeLines(host.stdout, lines);
}

async function filterDomains(
  model: Model,
  { search, deadline }: Settings,
  { signal, report }: Host,
): Promise<(variable: number) => Domain> {
  let compiled: Problem | undefined;
  const run = new Run(model, {
    preprocess: search.preprocess ?? search.nodeConsistency,
    terms: [],
    limit: 1,
    nodeLimit: 0,
    threads: 1,
    deadline,
    signal,
    onPhase(phase, { problem }) {
      compiled = problem;
      report.endPhase(phase, problem);
    },
  });
  for await (const _ of run.batches());
  const problem = compiled;
  if (!problem) return (variable) => model.domains[variable];
  if (problem.engine.refuted) return () => [];
  // A time-out can leave a trial assignment in place.
  problem.engine.backtrack(0);
  return (variable) => problem.domainOf(variable);
}
