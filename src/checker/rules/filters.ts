import type { ArgumentsOf, ConstraintName } from "../../constraints/signatures.js";
import { type Term, variableOf } from "../../core/term.js";
import type { Domains } from "../domains.js";
import { calculation, different, equal, extremum } from "./arithmetic.js";
import { subcircuit } from "./circuit.js";
import { cumulative } from "./cumulative.js";
import { distinct, distinctByMatching } from "./distinct.js";
import { HULLS } from "./hulls.js";
import type { Filter, Rule } from "./rule.js";
import { allowed, forbidden, short } from "./tables.js";
import { lookup, ordering } from "./vectors.js";

/** A bare filter is woken by any change of its variables. */
type Maker<Name extends ConstraintName> = (
  args: ArgumentsOf<Name>,
  isGuarded: boolean,
  root: Domains,
) => Filter | Rule[];

const one = variableOf;
const all = (terms: readonly Term[]): number[] => terms.map(variableOf);

function by(name: keyof typeof HULLS): Maker<"div"> {
  return ([x, y, z]) => calculation(HULLS[name], one(x), one(y), one(z));
}

function allDifferent(byMatching: boolean): Maker<"alldiff"> {
  return ([terms], isGuarded) => {
    const variables = all(terms);
    const matching: Rule = { filter: distinctByMatching(variables, !isGuarded), onAny: variables, cost: 2 };
    return distinct(variables).concat(byMatching || isGuarded ? matching : []);
  };
}

function element(first: number): Maker<"element"> {
  return ([entries, index, result], _, root) => {
    const reachable = all(entries).filter((_, i) => root.has(one(index), first + i));
    const filter = lookup(all(entries), one(index), first, one(result));
    return [{ filter, onAny: [one(index), one(result)].concat(reachable), cost: 1 }];
  };
}

/** The basic constraints. No term of theirs is negated, and none but a constant is repeated. */
export const FILTERS: { readonly [Name in ConstraintName]?: Maker<Name> } = {
  eq: ([x, y]) => [equal(one(x), one(y))],
  diseq: ([x, y]) => [different(one(x), one(y))],
  difference: by("difference"),
  product: by("product"),
  div: by("div"),
  div_undefzero: by("div_undefzero"),
  modulo: by("modulo"),
  modulo_undefzero: by("modulo_undefzero"),
  pow: by("pow"),
  min: ([terms, result]) => extremum(all(terms), one(result), -1),
  max: ([terms, result]) => extremum(all(terms), one(result), 1),
  alldiff: allDifferent(false),
  gacalldiff: allDifferent(true),
  watchelement_undefzero: element(0),
  watchelement_one_undefzero: element(1),
  lexleq: ([left, right]) => ordering(all(left), all(right), false),
  lexless: ([left, right]) => ordering(all(left), all(right), true),
  table: ([terms, list]) => allowed(all(terms), list),
  negativetable: ([terms, list]) => forbidden(all(terms), list),
  shortctuplestr2: ([terms, list]) => short(all(terms), list),
  cumulative: ([starts, lengths, uses, capacity]) => cumulative(all(starts), all(lengths), all(uses), one(capacity)),
  subcircuit: ([terms]) => subcircuit(all(terms), 0),
  subcircuit_one: ([terms]) => subcircuit(all(terms), 1),
};
