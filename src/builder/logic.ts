import { type Comparison, type Condition, FALSE, type Global, type Junction, TRUE, Variable } from "./forms.js";

/** A larger junction within another gets a variable. That keeps the nesting, and the cost of each `and` or `or`, small. */
const MAX_INNER_SIZE = 256;

const sizeOf = (condition: Condition): number => ("size" in condition ? condition.size : 0) + 1;

/** The Boolean variable that is 1 exactly when the condition holds. */
export function variableFor(condition: Comparison | Junction | Global): Variable {
  condition.named ??= new Variable(0, 1, true, condition);
  return condition.named;
}

export function junction(kind: Junction["kind"], conditions: readonly Condition[]): Condition {
  const [neutral, decisive] = kind === "and" ? [TRUE, FALSE] : [FALSE, TRUE];
  const open = conditions.filter((condition) => condition !== neutral);
  if (open.includes(decisive)) return decisive;
  if (open.length <= 1) return open[0] ?? neutral;
  const parts: Condition[] = [];
  for (const condition of open) {
    if (sizeOf(condition) > MAX_INNER_SIZE) parts.push(variableFor(condition as Junction));
    else if (condition.kind === kind) for (const part of condition.parts) parts.push(part);
    else parts.push(condition);
  }
  return { kind, parts, size: parts.reduce((size, part) => size + sizeOf(part), 0) };
}

/** `and` of two, of which the first is nearly always true. */
export const both = (first: Condition, second: Condition): Condition =>
  first === TRUE ? second : junction("and", [first, second]);

export function negation(condition: Condition): Condition {
  switch (condition.kind) {
    case "variable":
      return { kind: "not", variable: condition };
    case "not":
      return condition.variable;
    case "and":
    case "or":
      return junction(condition.kind === "and" ? "or" : "and", condition.parts.map(negation));
    case "global":
      return { ...condition, isNegated: !condition.isNegated, named: undefined };
    case "comparison": {
      const { sum, relation } = condition;
      if (relation !== "<=") return { kind: "comparison", sum, relation: relation === "=" ? "!=" : "=" };
      const weights = sum.weights.map((weight) => -weight);
      return { kind: "comparison", sum: { ...sum, weights, constant: 1 - sum.constant }, relation };
    }
  }
}
