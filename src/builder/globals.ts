// The catalogue's constraints. Each is a condition like any other, so it can be negated, implied or counted.
import { type ArgumentKind, type ConstraintName, SIGNATURES } from "../constraints/signatures.js";
import { quoted } from "../core/printable.js";
import { didYouMean } from "../core/suggest.js";
import { isObject } from "../ir/shapes.js";
import { product } from "./arithmetic.js";
import { catalogued } from "./catalogued.js";
import type { BoolExpr, IntLike, List, Task } from "./expressions.js";
import { type Integer, TRUE } from "./forms.js";
import { conditionOf, Handle, handleFor, integerOf } from "./handle.js";
import { checkSameShape, leavesOf, mistake, refusal } from "./mistakes.js";
import { least, truthOf } from "./sums.js";

/** What a program gives for each kind of argument. Constraints on constraints are left to `or`, `implies` and the like. */
interface Given {
  term: IntLike;
  terms: List<IntLike>;
  integer: number;
  integers: readonly number[];
  tuples: readonly (readonly number[])[];
  shortTuples: readonly (readonly (readonly [position: number, value: number])[])[];
}
type Signatures = typeof SIGNATURES;
type Reachable = {
  [Name in ConstraintName]: Signatures[Name][number] extends keyof Given ? Name : never;
}[ConstraintName];
type GivenFor<Kinds extends readonly unknown[]> = { [I in keyof Kinds]: Given[Kinds[I] & keyof Given] };

/** Any constraint of the catalogue, by its name and with its arguments as docs/constraints.md gives them. */
export function constraint<Name extends Reachable>(name: Name, ...args: GivenFor<Signatures[Name]>): BoolExpr {
  if (typeof name !== "string") throw mistake("the name of a constraint", name);
  if (!Object.hasOwn(SIGNATURES, name))
    throw refusal(`unknown constraint ${quoted(name)}${didYouMean(name, Object.keys(SIGNATURES))}`);
  if ((SIGNATURES[name] as readonly ArgumentKind[]).some((kind) => kind.startsWith("constraint")))
    throw refusal(`${name} joins constraints: use the methods and, or, implies and eq of a condition`);
  return handleFor(catalogued(name, args, integerOf), args);
}

export function allDifferent(values: List<IntLike>): BoolExpr {
  return constraint("alldiff", values);
}

/** Whether the values, in order, make one of the tuples. */
export function table(values: List<IntLike>, tuples: Given["tuples"]): BoolExpr {
  return constraint("table", values, tuples);
}

/** Whether going from each place `i` to `next[i]`, counting from 0, makes one round trip through all of them. */
export function circuit(next: List<IntLike>): BoolExpr {
  return constraint("circuit", next);
}

/** With `present` the task is optional, and counts only where that holds. */
export function task(start: IntLike, duration: IntLike, present?: BoolExpr): Task {
  if (typeof duration === "number" && duration < 0) throw refusal(`a duration cannot be ${duration}`);
  const handle = (value: IntLike): Handle => (value instanceof Handle ? value : handleFor(integerOf(value), value));
  return {
    start: handle(start),
    duration: handle(duration),
    end: handle(start).plus(duration),
    present: handleFor(present === undefined ? TRUE : conditionOf(present), [start, duration, present]),
  };
}

/** The start, the duration and the presence of each task. */
function partsOf(tasks: unknown): unknown[][] {
  return leavesOf(tasks).map((it) => {
    if (!isObject(it) || !(it.present instanceof Handle)) throw mistake("a task, from task(start, duration)", it);
    return [it.start, it.duration, it.present];
  });
}

/** An absent task takes no time, or uses nothing. */
const ifPresent = (amount: unknown, present: unknown): Integer =>
  product(integerOf(amount), truthOf(conditionOf(present)));

/** Whether no two of the tasks that are present run at one time. One of no duration may lie anywhere. */
export function noOverlap(tasks: List<Task>): BoolExpr {
  const parts = partsOf(tasks);
  const starts = parts.map(([start]) => integerOf(start));
  const durations = parts.map(([, duration, present]) => ifPresent(duration, present));
  return handleFor(catalogued("disjunctive", [starts, durations]), parts);
}

/** Whether the demands of the tasks that are present, and run at one time, never add up to more than the capacity. */
export function cumulative(tasks: List<Task>, demands: List<IntLike>, capacity: IntLike): BoolExpr {
  const parts = partsOf(tasks);
  checkSameShape(tasks, demands, "the tasks and the demands");
  const starts = parts.map(([start]) => integerOf(start));
  // The catalogue refuses a negative duration, but that of an absent task must not matter.
  const durations = parts.map(([, duration, present]) =>
    least(integerOf(duration)) < 0 ? ifPresent(duration, present) : integerOf(duration),
  );
  const uses = leavesOf(demands).map((demand, i) => ifPresent(demand, parts[i][2]));
  return handleFor(catalogued("cumulative", [starts, durations, uses, integerOf(capacity)]), [
    parts,
    demands,
    capacity,
  ]);
}
