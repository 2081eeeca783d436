import { CATALOGUE } from "../constraints/catalogue.js";
import { holds } from "../constraints/holds.js";
import {
  type ArgumentKind,
  type Constraint,
  type ConstraintName,
  type ShortTupleList,
  SIGNATURES,
  type TupleList,
} from "../constraints/signatures.js";
import type { Domain } from "../core/domain.js";
import { counted } from "../core/printable.js";
import { type Term, termOf, variableOf } from "../core/term.js";
import { asUsage } from "../ir/record-error.js";
import { readShortTuples, readTuples } from "../ir/tuple-lists.js";
import { type Condition, FALSE, type Integer } from "./forms.js";
import { both } from "./logic.js";
import { itemsOf, leavesOf, refusal, wholeNumber } from "./mistakes.js";
import { least, most, operandFor, provisoOfAll } from "./sums.js";

/** By the program's array, the last copy of it. Constraints that share a copy share a record, and the solver's tables. */
const copies = new WeakMap<object, TupleList>();

function tupleList(given: unknown): TupleList {
  const list = asUsage("tuples", () => readTuples(itemsOf(given).map(itemsOf)));
  const last = copies.get(given as object);
  if (last?.count === list.count && last.arity === list.arity && last.values.every((it, i) => it === list.values[i]))
    return last;
  copies.set(given as object, list);
  return list;
}

const shortTupleList = (given: unknown): ShortTupleList =>
  asUsage("tuples", () => readShortTuples(itemsOf(given).map((pairs) => itemsOf(pairs).map(itemsOf))));

/** A constraint of the catalogue, checked as the IR's reader would check it. `read` makes an integer of each term. */
export function catalogued(
  name: ConstraintName,
  given: readonly unknown[],
  read: (term: unknown) => Integer = (term) => term as Integer,
): Condition {
  const kinds: readonly ArgumentKind[] = SIGNATURES[name];
  const { parameters, check } = CATALOGUE[name];
  if (given.length !== kinds.length)
    throw refusal(`${name}(${parameters}) takes ${counted(kinds.length, "argument")}, not ${given.length}`);
  const inputs: Integer[] = [];
  const term = (value: unknown): Term => termOf(inputs.push(read(value)) - 1);
  const args = given.map((argument, i) => {
    const kind = kinds[i];
    if (kind === "term") return term(argument);
    if (kind === "terms") return leavesOf(argument).map(term);
    if (kind === "integer") return wholeNumber(argument);
    if (kind === "integers") return itemsOf(argument).map(wholeNumber);
    if (kind === "shortTuples") return shortTupleList(argument);
    const list = tupleList(argument);
    // A list without tuples fits any number of variables.
    return list.count > 0 ? list : { ...list, arity: inputs.length };
  });
  const operands = inputs.map(operandFor);
  const domainOf = (it: Term): Domain => [least, most].map((end) => end(operands[variableOf(it)]));
  const fault = check?.(args as never, domainOf);
  if (fault) throw refusal(`${name} ${fault.reason}`);
  const constraint = { name, args } as unknown as Constraint;
  const proviso = provisoOfAll(inputs);
  if (operands.every((operand) => typeof operand === "number")) return holds(constraint, operands) ? proviso : FALSE;
  return both(proviso, { kind: "global", constraint, operands, isNegated: false });
}
