import type { Problem } from "../compile/problem.js";
import { domainLeft } from "../compile/read-back.js";
import { highest, lowest, range, rangesOf } from "../core/domain.js";
import type { Model } from "../ir/model.js";
import type { ClassicIo } from "./io.js";
import { listVariables } from "./names.js";
import { writeLines } from "./sink.js";

/** For `-outputCompressedDomains`: prints what is left of each variable's domain, which is all without a problem. */
export async function printDomains(model: Model, problem: Problem | undefined, io: ClassicIo): Promise<void> {
  io.report.endPreparation();
  const lines = listVariables(model, ["bool", "bound", "discrete", "sparsebound"]).map(
    ({ variable, name, isBound }) => {
      const domain = !problem ? model.domains[variable] : problem.engine.refuted ? [] : domainLeft(problem, variable);
      const shown = isBound && domain.length > 0 ? range(lowest(domain), highest(domain)) : domain;
      return `find ${name} : int(${rangesOf(shown).map((ends) => ends.join(".."))})`;
    },
  );
  await writeLines(io.stdout, lines);
}
