// For Savile Row's -amo-detect: pairs of assignments that propagation shows cannot hold together.
import type { Choice, Problem } from "../compile/problem.js";
import { highest, lowest } from "../core/domain.js";
import { UsageError } from "../core/errors.js";
import { quoted } from "../core/printable.js";
import { isNegated, variableOf } from "../core/term.js";
import { CELL, ENTRY, GIVEN, ownerOf } from "../engine/cells.js";
import type { Model } from "../ir/model.js";
import { declarationOf } from "../ir/names.js";
import { RecordError } from "../ir/record-error.js";
import type { Reference, Vector } from "../ir/records.js";
import { parseReference, select } from "../ir/references.js";
import { type Check, propagate } from "../search/consistency.js";
import { classicName } from "./names.js";

interface Assignment {
  readonly variable: number;
  readonly value: number;
}

/** What a switch asks about. */
export interface MutexSearch {
  /** The variables that it assigns, which the compiled model must keep. */
  readonly pinned: readonly number[];
  /** Gives the lines to print. The engine must be at a fixed point; a search that is cut short leaves it above that. */
  run(problem: Problem): Generator<void, string[]>;
}

/** Opens a level, and tells whether the assignments survive propagation there. */
function* assume(problem: Problem, assignments: readonly Assignment[]): Check {
  const { engine } = problem;
  engine.pushLevel();
  engine.fuel -= 100;
  if (engine.fuel <= 0) yield;
  engine.store.cause = GIVEN;
  for (const { variable, value } of assignments) {
    const { x, sign, offset } = problem.choiceOf(variable);
    if (!engine.store.assign(x, sign * (value - offset), 0)) return false;
  }
  return yield* propagate(engine);
}

/** `-X-AMO`: among all open 0/1 variables. In a pair, `3` says that the third of them is 1, and `-3` that it is 0. */
export function allMutexes(model: Model): MutexSearch {
  const isZeroOne = (variable: number): boolean =>
    lowest(model.domains[variable]) === 0 && highest(model.domains[variable]) === 1 && !!declarationOf(model, variable);
  const pinned = [...model.domains.keys()].filter(isZeroOne);
  return {
    pinned,
    *run(problem) {
      const { engine } = problem;
      const { store, level } = engine;
      const open = pinned.map((variable) => problem.choiceOf(variable)).filter(({ x }) => !store.isFixed(x));
      const numbersOf = new Map<number, number[]>();
      for (const [i, { x }] of open.entries()) if (!numbersOf.get(x)?.push(i + 1)) numbersOf.set(x, [i + 1]);
      const isOne = ({ x, sign, offset }: Choice): boolean => sign * store.min(x) + offset === 1;
      const pairs = new Set<string>();
      for (const [i, { variable }] of open.entries()) {
        for (const value of [1, 0]) {
          const own = value === 1 ? i + 1 : -(i + 1);
          const start = store.top;
          const survives = yield* assume(problem, [{ variable, value }]);
          for (let at = start; survives && at < store.top; at += ENTRY) {
            const x = ownerOf(store.cells, store.trail[at + CELL]);
            if (!store.isFixed(x)) continue;
            for (const number of numbersOf.get(x) ?? []) {
              const excluded = isOne(open[number - 1]) ? -number : number;
              if (number !== i + 1) pairs.add(number > i ? `${own} ${excluded}` : `${excluded} ${own}`);
            }
          }
          engine.backtrack(level);
        }
      }
      const names = open.map(({ variable }) => classicName(model, variable));
      return [["BOOLNAMES", ...names].join(" "), ["AMO", pairs.size, ...pairs].join(" ")];
    },
  };
}

function assignmentOf(model: Model, reference: Reference, value: Reference): Assignment {
  try {
    const parsed = typeof reference === "string" ? parseReference(reference) : undefined;
    const whole = parsed && model.names.get(parsed.name);
    const term = parsed && whole !== undefined ? select(whole, parsed) : undefined;
    if (typeof term === "number" && typeof value === "number")
      return { variable: variableOf(term), value: isNegated(term) !== parsed?.negated ? 1 - value : value };
  } catch (error) {
    if (!(error instanceof RecordError)) throw error;
  }
  throw new UsageError(`**MUTEXDETECT** takes a variable and then its value, not ${quoted(`${reference},${value}`)}`);
}

/** `-X-AMO-extra`: a digit for each `x,a,y,b` of the query, which is 1 if `x = a` and `y = b` exclude each other. */
export function queriedMutexes(model: Model, query: Vector): MutexSearch {
  if (typeof query === "string" || query.length % 4 !== 0)
    throw new UsageError("**MUTEXDETECT** takes a list with four entries for each pair");
  const assignments = Array.from({ length: query.length / 2 }, (_, i) =>
    assignmentOf(model, query[2 * i], query[2 * i + 1]),
  );
  return {
    pinned: [...new Set(assignments.map(({ variable }) => variable))],
    *run(problem) {
      const { level } = problem.engine;
      let digits = "";
      for (let i = 0; i < assignments.length; i += 2) {
        digits += (yield* assume(problem, assignments.slice(i, i + 2))) ? "0" : "1";
        problem.engine.backtrack(level);
      }
      return [`AMO ${digits}`];
    },
  };
}
