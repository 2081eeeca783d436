// Relations that are enforced by trying their plain meaning, which is how most are negated.
import { holds } from "../../../constraints/holds.js";
import { termsOf } from "../../../constraints/scope.js";
import { highest, lowest, MAX_VALUE, sizeOf } from "../../../core/domain.js";
import { termOf, variableOf } from "../../../core/term.js";
import { type Condition, TRUE } from "../../../engine/literal.js";
import { Hull, type Operation } from "../../../propagators/arithmetic/operations.js";
import { ForwardCheck } from "../../../propagators/logic/forward-check.js";
import { relate } from "../../relate.js";
import { and, type Calculation, equal, is, negation, or, type Test } from "../../relation.js";
import { postCalculation } from "../arithmetic/calculations.js";
import { addGuarded, type Context } from "../context.js";
import { postFrames } from "../vectors/frames.js";

/** A negation is checked by trying each value of a variable with no more than this many. */
const MAX_TRIED = 32;
/** The operations that have a result for a divisor of 0, by those that have none. */
const WITH_ZERO_DIVISOR = new Map<Operation, Operation>([
  ["divide", "divideOrZero"],
  ["modulo", "moduloOrZero"],
]);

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
