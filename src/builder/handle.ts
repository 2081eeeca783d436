import { absolute, divide, opposite, product } from "./arithmetic.js";
import { catalogued } from "./catalogued.js";
import type { BoolVar } from "./expressions.js";
import { type Condition, type Integer, Variable } from "./forms.js";
import { junction, negation } from "./logic.js";
import { mistake, refusal, wideNumber } from "./mistakes.js";
import { compare, truthOf, weightedSum } from "./sums.js";

/** `head + sign * tail`, not yet added up. Copying the sum at each step of `total = total.plus(x)` would be quadratic. */
interface Chain {
  readonly kind: "chain";
  readonly head: Handle;
  readonly tail: Integer;
  readonly sign: number;
}

const LONG_SUM = 32;

/** The model that an expression's variables belong to. A constant has none. */
export type Owner = object | undefined;

export function commonOwner(owner: Owner, value: unknown): Owner {
  if (Array.isArray(value)) return value.reduce(commonOwner, owner);
  if (!(value instanceof Handle) || !value.owner || value.owner === owner) return owner;
  if (owner) throw refusal(`${value} belongs to another model`);
  return value.owner;
}

/** The handle for a form that was made from `inputs`, which may be lists. */
export const handleFor = (form: Integer | Condition, inputs: unknown): Handle =>
  new Handle(form, commonOwner(undefined, inputs));

export function integerOf(value: unknown): Integer {
  if (!(value instanceof Handle)) return wideNumber(value, "an integer or an expression");
  const { form } = value;
  if (typeof form === "number" || form.kind === "variable" || form.kind === "sum") return form;
  if (form.kind !== "chain") return truthOf(form);
  const links: Chain[] = [];
  let first = value;
  for (; typeof first.form === "object" && first.form.kind === "chain"; first = first.form.head) links.push(first.form);
  links.reverse();
  value.form = weightedSum([integerOf(first), ...links.map(({ tail }) => tail)], [1, ...links.map(({ sign }) => sign)]);
  return value.form;
}

export function isCondition(value: unknown): value is Handle {
  if (!(value instanceof Handle) || typeof value.form === "number") return false;
  const { form } = value;
  return form.kind === "variable" ? form.isBoolean : form.kind !== "sum" && form.kind !== "chain";
}

export function conditionOf(value: unknown): Condition {
  if (isCondition(value)) return value.form as Condition;
  if (value instanceof Handle) throw refusal(`expected a condition, but ${value} is an integer: compare it`);
  throw mistake("a condition", value);
}

/** The variable itself, if the program declared it. */
export function declaredVariable({ form }: Handle): Variable | undefined {
  return form instanceof Variable && !form.definition ? form : undefined;
}

function isLongSum(value: unknown): boolean {
  if (!(value instanceof Handle) || typeof value.form === "number") return false;
  return value.form.kind === "chain" || (value.form.kind === "sum" && value.form.variables.length > LONG_SUM);
}

function divisorOf(value: unknown): Integer {
  if (value === 0) throw refusal("division by 0");
  return integerOf(value);
}

/** Every expression that a program holds. The types hide the methods that do not suit it, and those throw. */
export class Handle implements BoolVar {
  constructor(
    public form: Integer | Condition | Chain,
    readonly owner: Owner,
  ) {}

  get name(): string {
    return declaredVariable(this)?.reference ?? "an expression";
  }

  plus(other: unknown): Handle {
    return isLongSum(other) && !isLongSum(this) ? (other as Handle).add(this, 1) : this.add(other, 1);
  }

  minus(other: unknown): Handle {
    return this.add(other, -1);
  }

  times(other: unknown): Handle {
    return this.with(other, product(integerOf(this), integerOf(other)));
  }

  div(divisor: unknown): Handle {
    return this.with(divisor, divide(integerOf(this), divisorOf(divisor), "quotient"));
  }

  mod(divisor: unknown): Handle {
    return this.with(divisor, divide(integerOf(this), divisorOf(divisor), "remainder"));
  }

  neg(): Handle {
    return new Handle(opposite(integerOf(this)), this.owner);
  }

  abs(): Handle {
    // As a sum, so that a Boolean variable comes back as an integer.
    return new Handle(weightedSum([absolute(integerOf(this))], [1]), this.owner);
  }

  eq(other: unknown): Handle {
    return this.with(other, compare(integerOf(this), "=", integerOf(other)));
  }

  ne(other: unknown): Handle {
    return this.with(other, compare(integerOf(this), "!=", integerOf(other)));
  }

  lt(other: unknown): Handle {
    return this.with(other, compare(integerOf(this), "<", integerOf(other)));
  }

  le(other: unknown): Handle {
    return this.with(other, compare(integerOf(this), "<=", integerOf(other)));
  }

  gt(other: unknown): Handle {
    return this.with(other, compare(integerOf(other), "<", integerOf(this)));
  }

  ge(other: unknown): Handle {
    return this.with(other, compare(integerOf(other), "<=", integerOf(this)));
  }

  in(values: readonly number[]): Handle {
    return new Handle(catalogued("w-inset", [integerOf(this), values]), this.owner);
  }

  and(other: unknown): Handle {
    return this.with(other, junction("and", [conditionOf(this), conditionOf(other)]));
  }

  or(other: unknown): Handle {
    return this.with(other, junction("or", [conditionOf(this), conditionOf(other)]));
  }

  implies(other: unknown): Handle {
    return this.not().or(other);
  }

  not(): Handle {
    return new Handle(negation(conditionOf(this)), this.owner);
  }

  toString(): string {
    return this.name;
  }

  /** JavaScript calls this for `x + 1` and `x < y`, which would otherwise quietly give a string or a boolean. */
  valueOf(): never {
    throw refusal(`JavaScript's own operators do not work on ${this.name}: write x.plus(1) or x.lt(y)`);
  }

  private add(other: unknown, sign: number): Handle {
    const tail = integerOf(other);
    if (isLongSum(this)) return this.with(other, { kind: "chain", head: this, tail, sign });
    return this.with(other, weightedSum([integerOf(this), tail], [1, sign]));
  }

  private with(other: unknown, form: Handle["form"]): Handle {
    return new Handle(form, commonOwner(this.owner, other));
  }
}
