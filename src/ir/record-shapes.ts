import { expected, RecordError } from "./record-error.js";
import {
  DIRECTIONS,
  IR_HEURISTICS,
  IR_VALUE_ORDERS,
  IR_VERSION,
  type IrRecord,
  PART_VERSION,
  VARIABLE_KINDS,
} from "./records.js";
import {
  atLeast,
  flag,
  integer,
  isObject,
  listOf,
  listOr,
  nested,
  object,
  oneOf,
  type Shape,
  text,
  tuple,
  versionOf,
} from "./shapes.js";

const reference: Shape = (value, depth) => {
  if (typeof value === "number") integer(value, depth);
  else if (typeof value !== "string") throw expected("a variable or an integer", value);
};

const pair: Shape = (value, depth) => {
  listOf(integer)(value, depth);
  const { length } = value as number[];
  if (length !== 2) throw new RecordError(`expected a list of two integers, found ${length}`);
};

const references = listOf(reference);
const args = listOf(nested((value, depth) => (isObject(value) ? call : reference)(value, depth)));
const call: Shape = object({ name: text, args });

export const BOUND_ITEMS = [text, oneOf(["<=", ">="]), integer];

const located = (required: Record<string, Shape>, optional: Record<string, Shape> = {}): Shape =>
  object({ type: text, ...required }, { ...optional, line: atLeast(1) });

/** The keys and value types of each record. schema/ir.schema.json says the same. */
export const RECORD_SHAPES: Readonly<Record<IrRecord["type"], Shape>> = {
  model: object({ type: text, ir: versionOf("IR", IR_VERSION) }, { source: text }),
  var: located(
    { name: text },
    { shape: listOf(atLeast(0)), kind: oneOf(VARIABLE_KINDS), domain: listOf(listOr(pair, integer)) },
  ),
  alias: located({ name: text, value: nested(reference) }),
  tuples: located({ name: text, tuples: listOf(listOf(integer)) }, { arity: atLeast(0) }),
  shorttuples: located({ name: text, tuples: listOf(listOf(pair)) }),
  search: located(
    { vars: listOr(references, text) },
    { varOrder: oneOf(IR_HEURISTICS), valOrder: listOf(oneOf(IR_VALUE_ORDERS)), aux: flag },
  ),
  objective: located({ direction: oneOf(DIRECTIONS), value: listOr(references, reference) }),
  print: located({ rows: listOf(listOr(references, reference)) }, { names: listOf(text) }),
  hint: located({ vars: listOr(references, text), values: listOf(integer) }),
  constraint: located({ name: text, args }, { label: text }),
  part: object({
    type: text,
    version: versionOf("part", PART_VERSION),
    model: text,
    index: atLeast(1),
    of: atLeast(1),
    where: listOf(tuple(...BOUND_ITEMS)),
  }),
  end: object({ type: text }),
};
