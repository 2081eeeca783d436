import { holds } from "../../../constraints/holds.js";
import { termsOf } from "../../../constraints/scope.js";
import type { TupleList } from "../../../constraints/signatures.js";
import { type Domain, highest, includes, lowest, MAX_VALUE, range, sizeOf, valuesOf } from "../../../core/domain.js";
import { opposite, type Term, termOf, variableOf } from "../../../core/term.js";
import { type Condition, not, TRUE } from "../../../engine/literal.js";
import { Arithmetic, Workspace } from "../../../propagators/arithmetic/arithmetic.js";
import { Hull, isRemainder, isSmooth, type Operation } from "../../../propagators/arithmetic/operations.js";
import { Product as ProductPropagator } from "../../../propagators/arithmetic/product.js";
import { Remainder } from "../../../propagators/arithmetic/remainder.js";
import { ForwardCheck } from "../../../propagators/logic/forward-check.js";
import { type Frame, FrameUpdate } from "../../../propagators/vectors/frame-update.js";
import { relate } from "../../relate.js";
import {
  and,
  type Calculation,
  equal,
  type Frames,
  is,
  member,
  negation,
  or,
  type Product,
  sum,
  type Test,
} from "../../relation.js";
import { addGuarded, type Context } from "../context.js";

/** Division, remainder and power jump about, so intervals say little. Up to this many cases, they become tables. */
const MAX_TABULATED = 4096;
/** A negation is checked by trying each value of a variable with no more than this many. */
const MAX_TRIED = 32;
/** The operations that have a result for a divisor of 0, by those that have none. */
const WITH_ZERO_DIVISOR = new Map<Operation, Operation>([
  ["divide", "divideOrZero"],
  ["modulo", "moduloOrZero"],
]);

export function postCalculation(context: Context, relation: Calculation, guard: Condition): void {
  const { engine, aliases, space } = context;
  const { operation, x, z } = relation;
  const y = relation.y ?? space.constantTerm(0);
  const domains = [x, y, z].map((term) => aliases.domainOf(term));
  if (!isSmooth(operation) && sizeOf(domains[0]) * sizeOf(domains[1]) <= MAX_TABULATED) {
    const key = `f ${operation} ${domains.join(" ")}`;
    const list = context.shared(key, () => tabulate(operation, domains));
    context.post({ kind: "tuples", terms: [x, y, z], list, allowed: true }, guard);
    return;
  }
  const [first, second, result] = space.variablesOf([x, y, z]);
  const isPlainProduct = guard === TRUE && operation === "multiply" && new Set([first, second, result]).size === 3;
  const general = new (isPlainProduct ? ProductPropagator : Arithmetic)(
    engine,
    operation,
    first,
    second,
    result,
    context.shared("workspace", () => new Workspace()),
  );
  if (isRemainder(operation)) {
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
  if (guard !== TRUE) postTest(context, { kind: "test", source, holds: true }, guard);
}

export function postFrames(context: Context, { args }: Frames, guard: Condition, holds = true): void {
  const { engine, space } = context;
  const [source, target, sourceStruck, targetStruck, blockSize] = args;
  const frame = (entries: readonly Term[], struck: readonly Term[]): Frame => {
    if (holds) {
      context.post(and(struck.map((term) => member(term, range(1, entries.length)))), guard);
      context.post({ kind: "distinct", terms: struck, byMatching: false }, guard);
    }
    return { entries: space.variablesOf(entries), struck: space.variablesOf(struck) };
  };
  const frames = [frame(source, sourceStruck), frame(target, targetStruck)];
  addGuarded(engine, new FrameUpdate(engine, frames[0], frames[1], blockSize, holds), guard);
}

/** Says that a calculation gives another result, through a variable for it. Returns false if that would not fit. */
function postOtherResult(context: Context, relation: Calculation, guard: Condition): boolean {
  const { aliases, space } = context;
  const { x, y = space.constantTerm(0), z } = relation;
  const operation = WITH_ZERO_DIVISOR.get(relation.operation) ?? relation.operation;
  const [xs, ys] = [aliases.domainOf(x), aliases.domainOf(y)];
  const hull = new Hull();
  hull.cover(operation, lowest(xs), highest(xs), lowest(ys), highest(ys));
  if (Math.max(-hull.low, hull.high) > MAX_VALUE || (operation === "power" && lowest(ys) < 0)) return false;
  const result = space.newTerm([hull.low | 0, hull.high | 0]);
  postCalculation(context, { ...relation, operation, y, z: result }, TRUE);
  const differs = equal(result, z, false);
  context.post(operation === relation.operation ? differs : or([is(y, 0), differs]), guard);
  return true;
}

/**
 * Trying a large variable's values one by one could take all day, so a negation is posted in another form if it has
 * one.
 */
function postNegation(context: Context, source: Test["source"], guard: Condition): boolean {
  const relation = relate(source);
  if (relation.kind === "frames") {
    postFrames(context, relation, guard, false);
    return true;
  }
  if (relation.kind === "distinct") {
    const count = context.space.constantTerm(relation.terms.length - 1);
    context.post({ kind: "distinctValues", terms: relation.terms, atMost: true, count, offset: 0 }, guard);
    return true;
  }
  if (relation.kind === "occurrences") {
    const counts = relation.values.map(() => context.space.newTerm([0, relation.terms.length], false));
    context.post({ ...relation, counts }, TRUE);
    context.post(or(counts.map((count, i) => equal(count, relation.counts[i], false))), guard);
    return true;
  }
  if (termsOf(source).every((term) => sizeOf(context.aliases.domainOf(term)) <= MAX_TRIED)) return false;
  if (relation.kind === "calculation") return postOtherResult(context, relation, guard);
  if (relation.kind !== "product") return false;
  const { terms, result } = relation;
  // Only a factor of 0 gives the same product for many values of another.
  context.post(or([negation(is(result, 0)), and(terms.map((term) => negation(is(term, 0))))]), guard);
  return false;
}

export function postTest(context: Context, relation: Test, guard: Condition): void {
  const { engine, aliases, space } = context;
  if (!relation.holds && postNegation(context, relation.source, guard)) return;
  const variables = [...new Set(termsOf(relation.source).map(variableOf))];
  const operands = variables.map((variable) => space.operand(termOf(variable)));
  const vars = [...new Set(operands.map(({ x }) => x))];
  const placeOf = new Map(vars.map((x, place) => [x, place]));
  const places = operands.map(({ x }) => placeOf.get(x) as number);
  const assignment = context.shared("assignment", () => new Int32Array(aliases.domains.length));
  const accepts = (values: Int32Array): boolean => {
    for (let i = 0; i < variables.length; i++) {
      assignment[variables[i]] = operands[i].sign * values[places[i]] + operands[i].offset;
    }
    return holds(relation.source, assignment) === relation.holds;
  };
  addGuarded(engine, new ForwardCheck(engine, vars, accepts), guard);
}
