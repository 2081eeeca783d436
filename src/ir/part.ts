import type { Constraint } from "../constraints/signatures.js";
import { highest, lowest } from "../core/domain.js";
import { quoted } from "../core/printable.js";
import { domainOfTerm, isNegated, type Term, termOf, variableOf } from "../core/term.js";
import { fingerprintOf } from "./fingerprint.js";
import type { Model } from "./model.js";
import { declarationOf } from "./names.js";
import { mapItems, RecordError, under } from "./record-error.js";
import type { Bound, PartRecord } from "./records.js";
import { parseReference, select } from "./references.js";

/** The variable that a bound names. Throws a RecordError if there is none. */
export function variableOfBound(model: Model, [name]: readonly [string, ...unknown[]]): number {
  const reference = parseReference(name);
  const whole = model.names.get(reference.name);
  const term = whole === undefined || reference.negated ? undefined : select(whole, reference);
  if (typeof term === "number" && !isNegated(term) && declarationOf(model, variableOf(term))) return variableOf(term);
  throw new RecordError(`${quoted(name)} is not a variable of the model`);
}

/** Throws a RecordError unless the part was cut from this model. Its fingerprint needs the model's constraints. */
export function checkPart(part: PartRecord, model: Model, hasConstraints: boolean): void {
  if (hasConstraints && part.model !== fingerprintOf(model)) {
    const reason = "this part was cut from another model: it must come after the very records that minion-split read";
    throw new RecordError(reason, ["model"]);
  }
  if (part.index > part.of) throw new RecordError(`there is no part ${part.index} of ${part.of}`, ["index"]);
  const isListed = new Uint8Array(model.domains.length);
  for (const { terms, auxiliary } of model.blocks)
    if (!auxiliary) for (const term of terms) isListed[variableOf(term)] = 1;
  under("where", () =>
    mapItems(part.where, (bound) => {
      if (isListed[variableOfBound(model, bound)]) return;
      throw new RecordError(`${quoted(bound[0])} is auxiliary, so parts that differ in it would share solutions`);
    }),
  );
}

/** The constraint that a term is at most, or at least, a value. */
export function bounded(model: Model, term: Term, relation: Bound[1], value: number): Constraint {
  const domain = domainOfTerm(term, model.domains);
  return { name: "w-inrange", args: [term, relation === "<=" ? [lowest(domain), value] : [value, highest(domain)]] };
}

export function constraintsOfPart(model: Model, { where }: PartRecord): Constraint[] {
  return where.map((bound) => bounded(model, termOf(variableOfBound(model, bound)), bound[1], bound[2]));
}
