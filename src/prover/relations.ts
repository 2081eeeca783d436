// The checker's normal form, as relations whose propagators deduce no more than its rules.
import { is, not } from "../checker/normal-form/formula.js";
import type { Call, Item, NormalForm } from "../checker/normal-form/normal-form.js";
import type { Aliases } from "../compile/aliases.js";
import { inBatches, type Pausing } from "../compile/batches.js";
import { linearForm } from "../compile/linear-form.js";
import { relate } from "../compile/relate.js";
import { or, type Relation, type Sum } from "../compile/relation.js";
import type { Unary } from "../compile/unary.js";
import { termOf } from "../core/term.js";
import type { Sources } from "./relaxation/sources.js";
import { guarded, memberOf, sumOf } from "./statements.js";

function relationOfCall({ kind, constraint, holds }: Call): Relation {
  // Lowering has other forms for some negations, but none for that of a conjunction.
  if (kind === "test") return { kind, source: { name: "watched-and", args: [[constraint]] }, holds };
  if (constraint.name !== "product") return relate(constraint);
  const [x, y, z] = constraint.args;
  return { kind: "calculation", operation: "multiply", x, y, z, source: constraint };
}

function relationOf(item: Item): Relation {
  if (item.kind === "clause") return or(item.facts.map(memberOf));
  return guarded(item.kind === "row" ? sumOf(item) : relationOfCall(item), item.guard);
}

/** Two limits on one sum, unless they leave it no value: the checker takes each alone, and might not see that. */
function merged(first: Relation | undefined, second: Relation, aliases: Aliases): Sum | undefined {
  if (first?.kind !== "sum" || second.kind !== "sum" || first.low !== -Infinity) return undefined;
  const isOpposite = (term: number, i: number): boolean =>
    term === first.terms[i] && second.weights[i] === -first.weights[i];
  if (first.terms.length !== second.terms.length || !second.terms.every(isOpposite)) return undefined;
  const both = { ...first, low: 0 - second.high };
  const form = linearForm(both, aliases);
  return form && form.low <= form.high ? both : undefined;
}

/** The indicators that share a row with another mention of their variable. As one literal they would deduce more. */
function entangled({ items, indicators }: NormalForm): Set<number> {
  const found = new Set<number>();
  for (const item of items) {
    if (item.kind !== "row" || !item.variables.some((x) => indicators.has(x))) continue;
    const seen = new Set([item.guard?.variable, ...item.variables]);
    for (const x of item.variables) {
      const fact = indicators.get(x);
      if (fact && seen.size === seen.add(fact.variable).size) found.add(x);
    }
  }
  return found;
}

export interface Relations {
  readonly relations: readonly Relation[];
  /** The indicators that need no variable. */
  readonly definitions: ReadonlyMap<number, readonly Unary[]>;
}

/** Facts that must hold go into the domains. */
export function* relationsOf(form: NormalForm, aliases: Aliases, sources: Sources | undefined): Pausing<Relations> {
  const isFact = (item: Item): boolean => item.kind === "clause" && item.facts.length === 1;
  yield* inBatches(form.items, aliases, (item) => {
    if (item.kind === "clause" && isFact(item)) aliases.restrict(item.facts[0].variable, item.facts[0].set);
  });
  const relations: Relation[] = [];
  yield* inBatches(form.items, aliases, (item, index) => {
    if (isFact(item)) return;
    const relation = relationOf(item);
    const both = merged(relations.at(-1), relation, aliases);
    const absorbed = both && relations.pop();
    relations.push(both ?? relation);
    sources?.note(index, both ?? relation, absorbed);
  });
  const definitions = new Map<number, Unary[]>();
  const needVariables = entangled(form);
  for (const [x, fact] of form.indicators) {
    const isOne = is(termOf(x), 1);
    const root = fact.variable;
    if (needVariables.has(x) || !aliases.isSmall(root)) {
      const ties = [or([not(isOne), fact].map(memberOf)), or([isOne, not(fact)].map(memberOf))];
      for (const tie of ties) relations.push(tie);
      for (const tie of ties) sources?.set(tie, { by: "rows" });
    } else definitions.set(x, [{ root, values: aliases.valuesWhere(aliases.view(termOf(root)), fact.set) }]);
  }
  return { relations, definitions };
}
