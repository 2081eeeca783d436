import type { TupleList } from "../../../constraints/signatures.js";
import { type Domain, highest, includes, lowest, MAX_VALUE, sizeOf, valuesOf } from "../../../core/domain.js";
import { opposite, type Term } from "../../../core/term.js";
import { type Condition, not, TRUE } from "../../../engine/literal.js";
import { Arithmetic, Workspace } from "../../../propagators/arithmetic/arithmetic.js";
import { Maximum } from "../../../propagators/arithmetic/maximum.js";
import { Hull, isRemainder, isSmooth, type Operation } from "../../../propagators/arithmetic/operations.js";
import { Product as ProductPropagator } from "../../../propagators/arithmetic/product.js";
import { Remainder } from "../../../propagators/arithmetic/remainder.js";
import {
  and,
  type Calculation,
  type Extremum,
  equal,
  is,
  negation,
  or,
  type Product,
  type Relation,
  sum,
} from "../../relation.js";
import { addGuarded, type Context } from "../context.js";

/** Division, remainder and power jump about, so intervals say little. Up to this many cases, they become tables. */
const MAX_TABULATED = 4096;

export function postCalculation(context: Context, relation: Calculation, guard: Condition): void {
  const { engine, aliases, space, shortcuts } = context;
  const { operation, x, z } = relation;
  const y = relation.y ?? space.constantTerm(0);
  const domains = [x, y, z].map((term) => aliases.domainOf(term));
  if (!isSmooth(operation) && sizeOf(domains[0]) * sizeOf(domains[1]) <= MAX_TABULATED && shortcuts.calculationTables) {
    const key = `f ${operation} ${domains.join(" ")}`;
    const list = context.shared(key, () => tabulate(operation, domains));
    context.post({ kind: "tuples", terms: [x, y, z], list, allowed: true }, guard);
    return;
  }
  const [first, second, result] = space.variablesOf([x, y, z]);
  const isPlainProduct = guard === TRUE && operation === "multiply" && new Set([first, second, result]).size === 3;
  const general = new (isPlainProduct && shortcuts.product ? ProductPropagator : Arithmetic)(
    engine,
    operation,
    first,
    second,
    result,
    context.shared("workspace", () => new Workspace()),
  );
  if (isRemainder(operation) && shortcuts.remainder) {
    const size = Math.max(-lowest(domains[0]), highest(domains[0]));
    const quotient = space.addVariable([0 - size, size]);
    addGuarded(engine, new Remainder(engine, general, first, second, result, quotient), guard);
  } else addGuarded(engine, general, guard);
}

function tabulate(operation: Operation, [xs, ys, zs]: Domain[]): TupleList {
  const values: number[] = [];
  const hull = new Hull();
  for (const x of valuesOf(xs)) {
    for (const y of valuesOf(ys)) {
      hull.cover(operation, x, x, y, y);
      if (includes(zs, hull.low)) values.push(x, y, hull.low);
    }
  }
  return { arity: 3, count: values.length / 3, values: Int32Array.from(values) };
}

export function postProduct(context: Context, relation: Product, guard: Condition): void {
  const { aliases } = context;
  const { terms, result, source } = relation;
  const others = terms.filter((term) => !aliases.isBoolean(term));
  if (others.length === 0 && aliases.isBoolean(result)) {
    context.post({ kind: "iff", part: { kind: "clause", terms: terms.map(opposite) }, term: opposite(result) }, guard);
  } else if (terms.length > 2) postLongProduct(context, relation, guard);
  else if (terms.length < 2) context.post(terms.length === 0 ? is(result, 1) : equal(result, terms[0]), guard);
  else {
    const constant = terms.findIndex((term) => sizeOf(aliases.domainOf(term)) === 1);
    const [x, y] = constant === 0 ? [terms[1], terms[0]] : terms;
    if (constant >= 0) context.post(sum([x, result], [lowest(aliases.domainOf(y)), -1], 0, 0), guard);
    else postCalculation(context, { kind: "calculation", operation: "multiply", x, y, z: result, source }, guard);
  }
}

/** Unless a factor is 0, no partial product is larger than the whole, so each fits in a variable. */
function postLongProduct(context: Context, { terms, result, source }: Product, guard: Condition): void {
  const { engine, aliases, space } = context;
  const someZero = or(terms.map((term) => is(term, 0)));
  context.post(or([negation(someZero), is(result, 0)]), guard);
  const noZero = context.reify(and([is(space.termFor(guard), 1), negation(someZero)]));
  engine.addClause([not(noZero), context.reify(negation(is(result, 0)))]);
  const resultDomain = aliases.domainOf(result);
  const limit = Math.min(MAX_VALUE, Math.max(-lowest(resultDomain), highest(resultDomain), 1));
  terms.reduce((x: Term, y, i) => {
    const z = i === terms.length - 1 ? result : space.newTerm([-limit, limit]);
    postCalculation(context, { kind: "calculation", operation: "multiply", x, y, z, source }, noZero);
    return z;
  });
  // The partial products stay open while the guard is, so they cannot refute it.
  if (guard !== TRUE) context.post({ kind: "test", source, holds: true }, guard);
}

export function postExtremum(context: Context, { terms, result, sign }: Extremum): void {
  const { engine, aliases, space } = context;
  if (aliases.isBoolean(result) && terms.every((term) => aliases.isBoolean(term))) {
    const part: Relation = { kind: "clause", terms: sign > 0 ? terms : terms.map(opposite) };
    context.post({ kind: "iff", part: sign > 0 ? part : negation(part), term: result }, TRUE);
  } else engine.add(new Maximum(engine, space.variablesOf([...new Set(terms)]), space.variable(result), sign));
}
