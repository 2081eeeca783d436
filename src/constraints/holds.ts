import { evaluate, type Term } from "../core/term.js";
import { CATALOGUE } from "./catalogue.js";
import { type ArgumentKind, type Constraint, SIGNATURES } from "./signatures.js";

function ground(kind: ArgumentKind, argument: unknown, assignment: ArrayLike<number>): unknown {
  switch (kind) {
    case "term":
      return evaluate(argument as Term, assignment);
    case "terms":
      return (argument as Term[]).map((term) => evaluate(term, assignment));
    case "constraint":
      return holds(argument as Constraint, assignment);
    case "constraints":
      return (argument as Constraint[]).map((child) => holds(child, assignment));
    default:
      return argument;
  }
}

/** Whether a constraint is true, given the value of each variable, constants included. */
export function holds({ name, args }: Constraint, assignment: ArrayLike<number>): boolean {
  return CATALOGUE[name].holds(SIGNATURES[name].map((kind, i) => ground(kind, args[i], assignment)) as never);
}
