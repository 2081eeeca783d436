import { rangesOf } from "../core/domain.js";
import { counted } from "../core/printable.js";
import type { Model } from "../ir/model.js";

/** For `-verbose`: what was read from the file. */
export function* describe({ declarations, blocks, objective, print, constraints }: Model): Generator<string> {
  for (const { name, shape, kind, domain } of declarations) {
    const ranges = rangesOf(domain).map((ends) => ends.join(".."));
    yield `Read variable: ${kind} ${name}${shape.length > 0 ? `[${shape}]` : ""} {${ranges}}`;
  }
  for (const { terms, heuristic, auxiliary } of blocks)
    yield `Read order: ${heuristic}, ${counted(terms.length, auxiliary ? "auxiliary variable" : "variable")}`;
  if (objective) yield `Read objective: ${objective.direction} ${counted(objective.terms.length, "variable")}`;
  yield `Read print: ${counted(print.length, "row")}`;
  for (const { name, line } of constraints) yield `Read constraint: ${name} at line ${line}`;
}
