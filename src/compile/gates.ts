import { includes } from "../core/domain.js";
import type { Term } from "../core/term.js";
import type { Aliases } from "./aliases.js";
import { inBatches, type Pausing } from "./batches.js";
import { is, type Relation } from "./relation.js";
import { asUnary, isSmallFact, type Unary } from "./unary.js";

/** A sum with fewer products than this is left to clauses. */
export const MIN_PRODUCTS = 4;

/** A root with two values that takes the higher exactly when both facts hold. */
export interface Gate {
  readonly root: number;
  readonly inputs: readonly Unary[];
}

/** The ways in which models write "this is 1 exactly when those two are". */
function conjunctionIn(relation: Relation, aliases: Aliases): [Term, readonly Relation[]] | undefined {
  if (relation.kind === "iff") return relation.part.kind === "and" ? [relation.term, relation.part.parts] : undefined;
  if (relation.kind !== "product" && (relation.kind !== "extremum" || relation.sign > 0)) return undefined;
  const { terms, result } = relation;
  const areBoolean = terms.length === 2 && aliases.isBoolean(result) && terms.every((term) => aliases.isBoolean(term));
  return areBoolean ? [result, terms.map((term) => is(term, 1))] : undefined;
}

function asGate(relation: Relation, aliases: Aliases): Gate | undefined {
  const [output, parts] = conjunctionIn(relation, aliases) ?? [];
  if (output === undefined || parts?.length !== 2) return undefined;
  const { root, sign } = aliases.view(output);
  const inputs = parts.map((part) => asUnary(part, aliases));
  if (sign < 0 || !aliases.hasTwoValues(root) || !inputs.every((fact) => isSmallFact(fact, aliases))) return undefined;
  return inputs[0].root === inputs[1].root ? undefined : { root, inputs };
}

/** The two facts of a gate whose output is always 0, so that they never both hold. */
export function exclusionIn(relation: Relation, aliases: Aliases): Unary[] | undefined {
  const [output, parts] = conjunctionIn(relation, aliases) ?? [];
  if (output === undefined || parts?.length !== 2 || includes(aliases.domainOf(output), 1)) return undefined;
  const inputs = parts.map((part) => asUnary(part, aliases));
  return inputs.every((fact) => isSmallFact(fact, aliases)) ? inputs : undefined;
}

/**
 * Finds the gates that are added up, as in a scalar product, by the relation that states each.
 * No gate feeds another, and none has a root for which `isTaken` holds.
 */
export function* findSummedGates(
  relations: readonly Relation[],
  aliases: Aliases,
  isTaken: (root: number) => boolean,
): Pausing<Map<Relation, Gate>> {
  const candidates = new Map<number, [Relation, Gate]>();
  const inputRoots = new Set<number>();
  yield* inBatches(relations, aliases, (relation) => {
    const gate = asGate(relation, aliases);
    if (!gate || isTaken(gate.root)) return;
    candidates.set(gate.root, [relation, gate]);
    for (const { root } of gate.inputs) inputRoots.add(root);
  });
  const found = new Map<Relation, Gate>();
  yield* inBatches(candidates.size > 0 ? relations : [], aliases, (relation) => {
    if (relation.kind !== "sum") return;
    const roots = relation.terms
      .map((term) => aliases.view(term).root)
      .filter((root) => candidates.has(root) && !inputRoots.has(root));
    for (const root of roots.length >= MIN_PRODUCTS ? roots : []) {
      const [statement, gate] = candidates.get(root) as [Relation, Gate];
      found.set(statement, gate);
    }
  });
  return found;
}
