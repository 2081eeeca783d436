import { readModel } from "../../src/ir/read-model.js";
import { toLines } from "../cli/run.js";

/** Text or bytes as a stream, in pieces of the given size. */
export async function* inPieces<Data extends string | Uint8Array>(data: Data, size = 2 ** 16) {
  for (let at = 0; at < data.length; at += size) yield data.slice(at, at + size) as Data;
}

export async function gather<Item>(items: AsyncIterable<Item>) {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}

export const modelOf = (records: readonly unknown[]) => readModel(inPieces(toLines(records)), "m.ir");
export const call = (name: string, ...args: unknown[]) => ({ name, args });
export const constraint = (name: string, ...args: unknown[]) => ({ type: "constraint", name, args });

/** Uses every record type and every kind of argument. */
export const SAMPLE = [
  { type: "model", ir: 1, source: "sample.minion" },
  { type: "var", name: "m", shape: [2, 3], kind: "discrete", domain: [[1, 3], 7], line: 2 },
  { type: "var", name: "b", kind: "bool" },
  { type: "var", name: "x", kind: "bound", domain: [[-5, 5]] },
  { type: "alias", name: "rows", value: [["m[0,0]", "!b"], [4]] },
  {
    type: "tuples",
    name: "rows",
    arity: 2,
    tuples: [
      [1, 2],
      [2, 3],
    ],
  },
  { type: "shorttuples", name: "s", tuples: [[[0, 1]], []] },
  { type: "search", vars: "m[1,_]", varOrder: "sdf", valOrder: ["ascend", "descend"], line: 8 },
  { type: "search", vars: ["x"], aux: true },
  { type: "objective", direction: "maximise", value: ["x", "m[_,0]"] },
  { type: "print", rows: ["rows", ["m[0,_]", 9], "b"] },
  { ...constraint("allDiff", "m[0,_]"), line: 12 },
  { ...constraint("reify", call("weightedsumleq", [1, 2, -3], ["m[_,1]", 2], "x"), "!b"), line: 13 },
  { ...constraint("watched-or", [call("table", "m[_,2]", "rows"), call("shortstr2", "rows", "s")]), line: 14 },
  { ...constraint("negativetable", ["x"], [[0], [1]]), line: 15 },
  { ...constraint("ineq", "x", "rows[0,0]", 1), line: 16, label: "x is small" },
  { type: "hint", vars: ["m[_,0]", "!b"], values: [7, 2, 1], line: 17 },
  { type: "end" },
];
