// What becomes of the atoms that no rule takes as they stand.
import { pairsBelow } from "../../constraints/separation.js";
import type { ArgumentsOf, Constraint } from "../../constraints/signatures.js";
import { type Domain, fromRanges, fromValues, rangesOf, sizeOf, valuesOf } from "../../core/domain.js";
import type { Term } from "../../core/term.js";
import { HULLS } from "../rules/hulls.js";
import { setsOf } from "../rules/tables.js";
import { and, atom, type Formula, not, or, within } from "./formula.js";
import { equal, unionOf, type Variables } from "./meanings.js";

export interface Additions extends Variables {
  addVariable(domain: Domain): Term;
  /** Adds what must hold in any case. */
  require(formula: Formula): void;
}

/** The pairs of a longer vector are too many to state. */
const MAX_PAIRED = 100;
/** A quotient, remainder or power with no more pairs of operands than this is a table. */
const MAX_TABULATED = 4096;

/** The opposite of an atom, where the catalogue can say it. */
export function oppositeOf({ name, args }: Constraint, variables: Variables): Formula | undefined {
  switch (name) {
    case "eq":
      return atom({ name: "diseq", args });
    case "alldiff":
    case "gacalldiff":
      if (args[0].length > MAX_PAIRED) return undefined;
      return or([...pairsBelow(args[0].length)].map(([i, j]) => equal([args[0][i], args[0][j]], variables)));
    case "lexleq":
    case "lexless":
      return atom({ name: name === "lexleq" ? "lexless" : "lexleq", args: [args[1], args[0]] });
    case "table":
    case "negativetable":
      return atom({ name: name === "table" ? "negativetable" : "table", args });
    case "shortctuplestr2":
      return and(args[1].map((pairs) => or([...setsOf(pairs)].map(([at, set]) => not(within(args[0][at], set))))));
    default:
      return undefined;
  }
}

/** A function that always has a value gets a variable for it, so that a guard or a negation falls on an equation. */
export function throughResult(constraint: Constraint, form: Additions): Formula | undefined {
  const { name, args } = constraint;
  const isLookup = name === "watchelement_undefzero" || name === "watchelement_one_undefzero";
  if (!isLookup && name !== "min" && name !== "max") return undefined;
  const values = unionOf(args[0], form);
  const result = form.addVariable(isLookup ? fromRanges([...rangesOf(values), [0, 0]]) : values);
  form.require(atom({ name, args: [...args.slice(0, -1), result] } as unknown as Constraint));
  return equal([result, args.at(-1) as Term], form);
}

export function tabulated(constraint: Constraint, variables: Variables): Formula | undefined {
  const { name } = constraint;
  if (!(name in HULLS) || name === "product" || name === "difference") return undefined;
  const terms = constraint.args as ArgumentsOf<"div">;
  const [xs, ys] = terms.map((term) => variables.domainOf(term));
  if (sizeOf(xs) * sizeOf(ys) > MAX_TABULATED) return undefined;
  const values: number[] = [];
  for (const x of valuesOf(xs)) {
    for (const y of valuesOf(ys)) {
      const [z] = HULLS[name as keyof typeof HULLS](x, x, y, y);
      if (Math.abs(z) < 2 ** 31) values.push(x, y, z);
    }
  }
  return atom({
    name: "table",
    args: [terms, { arity: 3, count: values.length / 3, values: Int32Array.from(values) }],
  });
}

/** An automaton's run: a variable for the state after each symbol, and a table for each step. */
export function runOf([word, transitions, start, accepting]: ArgumentsOf<"regular">, form: Additions): Formula {
  if (transitions.count === 0) return and([]);
  const reached = fromValues(transitions.values.filter((_, at) => at % 3 === 2));
  const states = [form.constant(start), ...word.map(() => form.addVariable(reached))];
  const steps = word.map((symbol, i) =>
    atom({ name: "table", args: [[states[i], symbol, states[i + 1]], transitions] }),
  );
  return and([...steps, within(states[word.length], fromValues(accepting))]);
}
