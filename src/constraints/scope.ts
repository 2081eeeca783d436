import type { Term } from "../core/term.js";
import { type Constraint, SIGNATURES } from "./signatures.js";

function collect({ name, args }: Constraint, terms: Term[]): void {
  SIGNATURES[name].forEach((kind, i) => {
    if (kind === "term") terms.push(args[i] as Term);
    else if (kind === "terms") for (const term of args[i] as Term[]) terms.push(term);
    else if (kind === "constraint") collect(args[i] as Constraint, terms);
    else if (kind === "constraints") for (const child of args[i] as Constraint[]) collect(child, terms);
  });
}

/** Every term of a constraint and of those within it, in order, with repeats and constants. */
export function termsOf(constraint: Constraint): Term[] {
  const terms: Term[] = [];
  collect(constraint, terms);
  return terms;
}
