import { variableOf } from "../../core/term.js";
import type { Model, SearchBlock } from "../../ir/model.js";
import { HEURISTICS } from "../../ir/records.js";
import { descends, withoutRepeatedEnd } from "../../ir/search-order.js";
import type { Variables } from "./variables.js";

/** The orders and the objective, and as comments the hints, which Minion lacks. */
export function* searchLines(model: Model, variables: Variables): Generator<string> {
  for (const { terms, valueOrders, heuristic, auxiliary } of blocksFor(model, variables)) {
    if (terms.length === 0) continue;
    const nearest = HEURISTICS.find((known) => known === heuristic) ?? (heuristic === "sdfdegree" ? "sdf" : "static");
    const changed = [
      ...(nearest === heuristic ? [] : [heuristic]),
      ...new Set(valueOrders.filter((order) => order === "median" || order === "middle")),
    ];
    if (changed.length > 0) yield `# Minion has no order like ${changed.join(" or ")}`;
    yield `VARORDER ${auxiliary ? "AUX " : ""}${nearest.toUpperCase()} ${variables.vector(terms)}`;
    const letters = withoutRepeatedEnd(valueOrders).map((order) =>
      order === "random" ? "r" : descends(order) ? "d" : "a",
    );
    if (letters.some((letter) => letter !== "a")) yield `VALORDER [${letters.join(",")}]`;
  }
  if (model.objective) {
    const { direction, terms } = model.objective;
    const keyword = direction === "minimise" ? "MINIMISING" : "MAXIMISING";
    yield `${keyword} ${terms.length === 1 ? variables.term(terms[0]) : variables.vector(terms)}`;
  }
  for (const { term, value } of model.hints ?? []) yield `# Hint: ${variables.term(term)} = ${value}`;
}

function blocksFor(model: Model, { added }: Variables): SearchBlock[] {
  const blocks = model.blocks.filter((block) => !block.auxiliary);
  const completion = model.blocks.find((block) => block.auxiliary);
  // Minion stops at the first completion even if another is better. Under branch and bound, searching them all is
  // safe: each solution must improve on the last.
  const objective = new Set(model.objective?.terms.map(variableOf));
  const holdsObjective = completion?.terms.some((term) => objective.has(variableOf(term))) ?? false;
  blocks.push({
    terms: [...(completion?.terms ?? []), ...added],
    valueOrders: [...(completion?.valueOrders ?? []), ...added.map(() => "ascend" as const)],
    heuristic: completion?.heuristic ?? "static",
    auxiliary: !holdsObjective,
  });
  return blocks;
}
