import { type Domain, fromValues, intersect, range, valuesOf } from "../../core/domain.js";
import type { Call, Reference } from "../../ir/records.js";
import { allOf, call, truth, within } from "./calls.js";
import { constant, constants, int, ints, list, Mismatch, type Predicate, predicate, set } from "./parameters.js";
import type { Scope } from "./scope.js";
import type { List } from "./values.js";

/** FlatZinc has a table's rows end to end. */
function table([terms, { items, name }]: readonly [Reference[], List], scope: Scope): Call {
  const arity = terms.length;
  if (arity === 0) throw new Mismatch("expected a table with at least one variable");
  if (items.length % arity !== 0) throw new Mismatch(`expected rows of ${arity} values, but found ${items.length}`);
  const row = (_: unknown, i: number): number[] => items.slice(i * arity, (i + 1) * arity).map(constant);
  const rows = (): number[][] => Array.from({ length: items.length / arity }, row);
  return call("table", terms, scope.tupleList(name && `${name} ${arity}`, arity, rows));
}

/** Where one vector begins the other, the shorter comes first. */
function lex(mayBeEqual: boolean): Predicate {
  return predicate([ints, ints], ([left, right]) => {
    const length = Math.min(left.length, right.length);
    const allowsTie = left.length === right.length ? mayBeEqual : left.length < right.length;
    return call(allowsTie ? "lexleq" : "lexless", left.slice(0, length), right.slice(0, length));
  });
}

function count([terms, value, total]: readonly [Reference[], Reference, Reference], scope: Scope): Call {
  if (typeof value === "number") return call("occurrence", terms, value, total);
  const matches = terms.map((term) => scope.define([0, 1], (match) => call("reify", call("eq", term, value), match)));
  return call("sumeq", matches, total);
}

/** MiniZinc lets a value be listed twice. */
function cardinality([terms, values, counts]: readonly [Reference[], number[], Reference[]]): Call {
  if (new Set(values).size === values.length || values.length !== counts.length) {
    return call("gcc", terms, values, counts);
  }
  return allOf(values.map((value, i) => call("occurrence", terms, value, counts[i])));
}

/** The flow only defines the counts, so that their limits can be reified. Nobody needs tight bounds on them. */
function limitedCardinality(args: readonly [Reference[], number[], number[], number[]], scope: Scope): Call {
  const [terms, values, fewest, most] = args;
  if (fewest.length !== values.length || most.length !== values.length) {
    throw new Mismatch(`expected two limits for each of ${values.length} values`);
  }
  const counted = [...new Set(values)];
  const domains = counted.map(() => [0, terms.length]);
  const counts = scope.defineAll(domains, (added) => call("gccweak", terms, counted, added));
  const countOf = new Map(counted.map((value, i) => [value, counts[i]]));
  return allOf(values.map((value, i) => within(countOf.get(value) as string, range(fewest[i], most[i]))));
}

export const inverse = ([f, g]: readonly [Reference[], Reference[]]): Call =>
  f.length === g.length ? call("inverse_one", f, g) : truth(false);

/** Each three entries of `moves` are a state, a symbol and a state to which that symbol may lead. */
function automaton([terms, moves, start, accepting]: readonly [Reference[], number[], number, Domain]): Call {
  if (moves.length % 3 !== 0) throw new Mismatch(`expected transitions of 3 values, but found ${moves.length}`);
  const transitions = Array.from({ length: moves.length / 3 }, (_, i) => moves.slice(3 * i, 3 * i + 3));
  const states = fromValues(transitions.map(([, , to]) => to).concat(start));
  return call("regular", terms, transitions, start, [...valuesOf(intersect(accepting, states))]);
}

/** States and symbols count from 1, and state 0 rejects. */
function regular(args: readonly [Reference[], number, number, number[], number, Domain]): Call {
  const [terms, states, symbols, next, start, accepting] = args;
  if (states < 1 || symbols < 1 || next.length !== states * symbols) {
    throw new Mismatch(`expected a transition for each of ${states} states and ${symbols} symbols`);
  }
  const transitions = next.flatMap((to, i) => (to === 0 ? [] : [[Math.floor(i / symbols) + 1, (i % symbols) + 1, to]]));
  return call("regular", terms, transitions, start, [...valuesOf(intersect(accepting, [1, states]))]);
}

const ofVector = (name: string): Predicate => predicate([ints], ([terms]) => call(name, terms));
const bounded = (name: string): Predicate =>
  predicate([constant, ints, constant], ([n, terms, value]) => call(name, terms, value, n));
const anyTable = predicate([ints, list], table);

/** MiniZinc's global constraints, without the `fzn_` or `minion_` that may start their names. Indices start at 1. */
export const GLOBALS: Readonly<Record<string, Predicate>> = {
  all_different_int: ofVector("alldiff"),
  table_int: anyTable,
  table_bool: anyTable,
  lex_less_int: lex(false),
  lex_less_bool: lex(false),
  lex_lesseq_int: lex(true),
  lex_lesseq_bool: lex(true),
  minimum_int: predicate([int, ints], ([least, terms]) => call("min", terms, least)),
  maximum_int: predicate([int, ints], ([greatest, terms]) => call("max", terms, greatest)),

  count: predicate([ints, int, int], count),
  count_eq: predicate([ints, int, int], count),
  at_least_int: bounded("occurrencegeq"),
  at_most_int: bounded("occurrenceleq"),
  exactly_int: bounded("occurrence"),
  global_cardinality: predicate([ints, constants, ints], cardinality),
  global_cardinality_low_up: predicate([ints, constants, constants, constants], limitedCardinality),
  nvalue: predicate([int, ints], ([n, terms]) => allOf([call("nvalueleq", terms, n), call("nvaluegeq", terms, n)])),

  cumulative: predicate([ints, ints, ints, int], (args) =>
    args.slice(0, 3).flat().length === 0 ? truth(true) : call("cumulative", ...args),
  ),
  disjunctive: predicate([ints, ints], (args) => call("disjunctive", ...args)),
  diffn: predicate([ints, ints, ints, ints], (args) => call("diffn", ...args)),
  bin_packing: predicate([ints, ints, constants], ([loads, bins, sizes]) => call("binpacking_one", bins, sizes, loads)),
  circuit: ofVector("circuit_one"),
  subcircuit: ofVector("subcircuit_one"),
  inverse: predicate([ints, ints], inverse),
  automaton: predicate([ints, constants, constant, set], automaton),
  regular: predicate([ints, constant, constant, constants, constant, set], regular),
};
