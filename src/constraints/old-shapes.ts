import type { Term } from "../core/term.js";
import { type DomainOf, isZeroOne } from "./entry.js";
import type { ArgumentKind, ArgumentTypes, Constraint, ConstraintName } from "./signatures.js";

/** The arguments of a constraint as it was written, to be read as whatever kind fits. */
export interface WrittenArguments {
  readonly count: number;
  readonly domainOf: DomainOf;
  read<Kind extends ArgumentKind>(index: number, kind: Kind): ArgumentTypes[Kind];
  isVector(index: number): boolean;
  /** Whether it is a constant, or a vector of nothing else. */
  isConstant(index: number): boolean;
  constant(value: number): Term;
}

/** Gives the canonical constraint, or nothing if the arguments are to be read by the name's own signature. */
type Reshape = (written: WrittenArguments) => Constraint | undefined;
type WeightedName = "weightedsumleq" | "weightedsumgeq" | "weightedsumeq";

function weightedSum(name: WeightedName, written: WrittenArguments): Constraint | undefined {
  if (written.count !== 3) return undefined;
  const weightsAt = !written.isConstant(0) && written.isConstant(1) ? 1 : 0;
  const weights = written.read(weightsAt, "integers");
  return { name, args: [weights, written.read(1 - weightsAt, "terms"), written.read(2, "term")] };
}

function product(written: WrittenArguments): Constraint | undefined {
  if (written.count === 0 || !written.isVector(0)) return undefined;
  if (written.count !== 2) return weightedSum("weightedsumeq", written);
  return { name: "vectorproduct", args: [written.read(0, "terms"), written.read(1, "term")] };
}

/** A `watchsum` keeps its name only with 0/1 entries and a constant bound. */
function watchedSum(relation: "leq" | "geq", written: WrittenArguments): Constraint | undefined {
  if (written.count !== 2) return undefined;
  const terms = written.read(0, "terms");
  if (written.isVector(1)) {
    const bound = written.read(1, "terms");
    const weights = terms.map((): number => 1).concat(bound.map(() => -1));
    return { name: `weightedsum${relation}`, args: [weights, terms.concat(bound), written.constant(0)] };
  }
  return written.isConstant(1) && terms.every((term) => isZeroOne(written.domainOf(term)))
    ? { name: `watchsum${relation}`, args: [terms, written.read(1, "integer")] }
    : { name: `sum${relation}`, args: [terms, written.read(1, "term")] };
}

function literalSum(written: WrittenArguments): Constraint | undefined {
  if (written.count !== 2) return undefined;
  const terms = written.read(0, "terms");
  if (!written.isVector(1)) return { name: "sumeq", args: [terms, written.read(1, "term")] };
  const values = written.read(1, "integers");
  return values.length === 1
    ? { name: "sumeq", args: [terms, written.constant(values[0])] }
    : { name: "litsumeq", args: [terms, values, written.constant(terms.length)] };
}

/** The other argument shapes of the Minion 0.4 manual. */
export const OLD_SHAPES: ReadonlyMap<ConstraintName, Reshape> = new Map<ConstraintName, Reshape>([
  ["product", product],
  ["weightedsumleq", (written) => weightedSum("weightedsumleq", written)],
  ["weightedsumgeq", (written) => weightedSum("weightedsumgeq", written)],
  ["weightedsumeq", (written) => weightedSum("weightedsumeq", written)],
  ["watchsumleq", (written) => watchedSum("leq", written)],
  ["watchsumgeq", (written) => watchedSum("geq", written)],
  ["litsumeq", literalSum],
]);

/** Minion's internal names: `__reify_eq(x, y, r)` is `reify(eq(x, y), r)`. */
export const FUSED_REIFICATIONS: ReadonlyMap<string, "eq" | "diseq" | "minuseq"> = new Map([
  ["__reify_eq", "eq"],
  ["__reify_diseq", "diseq"],
  ["__reify_minuseq", "minuseq"],
]);
