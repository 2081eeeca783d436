import { type JsonObject, languageOf, locate, readJsonObjects } from "./json-stream.js";
import { linesOf } from "./lines.js";
import type { Nested } from "./model.js";
import { expected, RecordError, under } from "./record-error.js";
import { RECORD_SHAPES } from "./record-shapes.js";
import {
  atLeast,
  checkRecord,
  integer,
  isObject,
  listOf,
  listOr,
  nested,
  object,
  oneOf,
  type Shape,
  satisfying,
  text,
} from "./shapes.js";

const STATUSES = ["solved", "complete", "optimal", "unsatisfiable", "stopped"] as const;
export type Status = (typeof STATUSES)[number];

/** minion-solve writes `index`, `values` and `print` always. Readers do without them, since filters drop keys. */
export interface SolutionRecord {
  readonly type: "solution";
  /** Counts from 1. */
  readonly index?: number;
  /** By name, in their declared shapes. Use `Object.hasOwn`: a variable may be called `constructor`. */
  readonly values?: Readonly<Record<string, Nested<number>>>;
  readonly print?: readonly (readonly number[])[];
  /** A list when the objective is lexicographic. */
  readonly objective?: number | readonly number[];
}

export interface SummaryRecord {
  readonly type: "summary";
  readonly status: Status;
  readonly solutions: number;
  readonly nodes: number;
  readonly seconds: number;
  /** When optimising: that of the best solution, and a value that none can beat, as far as that has been proved. */
  readonly objective?: number | readonly number[];
  readonly bound?: number | readonly number[];
  /** For a part of a split: its index, and how many there are. */
  readonly part?: number;
  readonly of?: number;
}

const matrix = nested(integer);
const values: Shape = (value, depth) => {
  if (!isObject(value)) throw expected("an object", value);
  for (const name in value) under(name, () => matrix(value[name], depth + 1));
};
const seconds = satisfying("a number of 0 or more", (value) => typeof value === "number" && value >= 0);
const objective = listOr(listOf(integer), integer);

/** schema/solution.schema.json says the same. */
export const SOLUTION_SHAPES: Readonly<Record<string, Shape>> = {
  solution: object({ type: text }, { index: atLeast(1), values, print: listOf(listOf(integer)), objective }),
  summary: object(
    { type: text, status: oneOf(STATUSES), solutions: atLeast(0), nodes: atLeast(0), seconds },
    { objective, bound: objective, part: atLeast(1), of: atLeast(1) },
  ),
};

function recognise(start: string): string | undefined {
  const language = languageOf(start);
  if (language) return `this is ${language}: pipe it through minion-parse and minion-solve`;
  return /^\d+\s*$/.test(start) ? "this is a count, not solutions: run minion-solve without --count" : undefined;
}

/** The records of a solution stream, each with its place in the input. An empty stream has no solutions. */
export async function* readLocatedSolutions(
  input: AsyncIterable<string>,
  source: string,
): AsyncGenerator<[SolutionRecord | SummaryRecord, JsonObject]> {
  for await (const batch of readJsonObjects(linesOf(input), source, recognise)) {
    for (const json of batch) {
      try {
        const { type } = json.value;
        if (typeof type === "string" && Object.hasOwn(RECORD_SHAPES, type)) {
          throw new RecordError("this is a model's IR, not solutions: pipe it through minion-solve");
        }
        checkRecord(json.value, SOLUTION_SHAPES);
      } catch (error) {
        throw locate(error, json);
      }
      yield [json.value as unknown as SolutionRecord | SummaryRecord, json];
    }
  }
}

export async function* readSolutions(
  input: AsyncIterable<string>,
  source: string,
): AsyncGenerator<SolutionRecord | SummaryRecord> {
  for await (const [record] of readLocatedSolutions(input, source)) yield record;
}
