import { termOf } from "../core/term.js";
import { SolutionChecker } from "../ir/check-solution.js";
import type { Model } from "../ir/model.js";
import type { Columns } from "../ir/template.js";

/** Looks at the values of one solution. */
export type Inspector = (values: Int32Array) => void;

/** For `-check`: throws if a solution breaks the model, which only a bug of ours can cause. */
export function verifier(model: Model, columns: Columns): Inspector {
  const checker = new SolutionChecker(model);
  const places = model.domains.map((_, variable) => columns.of(termOf(variable)));
  const assignment = new Float64Array(places.length);
  return (values) => {
    for (let variable = 0; variable < places.length; variable++) assignment[variable] = values[places[variable]];
    const flaw = checker.checkAssignment(assignment);
    if (flaw) throw new Error(`-check found a wrong solution: ${flaw.line ? `line ${flaw.line}: ` : ""}${flaw.reason}`);
  };
}
