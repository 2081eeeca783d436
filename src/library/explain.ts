import type { CpModel } from "../builder/cp-model.js";
import { RecordWriter } from "../ir/record-writer.js";
import type { ConstraintRecord } from "../ir/records.js";
import { Pacer } from "../run/pacer.js";
import { ConflictFinder } from "../search/conflict-finder.js";
import { type Model, unwrap } from "./model.js";
import { checkExplainOptions, deadlineOf, type ExplainOptions } from "./options.js";

/** Why a model has no solution. */
export interface Explanation {
  /** If `stopped`, the lists hold the smallest conflict so far, and are empty if none was found. */
  readonly status: "unsatisfiable" | "satisfiable" | "stopped";
  /** Rules that cannot all hold, though without any one the rest can. Constraints with no label are taken as given. */
  readonly labels: readonly string[];
  /** A minimal set of constraints that conflict, as minion-explain writes it. */
  readonly constraints: readonly ConstraintRecord[];
}

/** Finds which of a model's constraints conflict. A time limit or an abort ends it with what it has. */
export async function explain(model: Model | CpModel, options: ExplainOptions = {}): Promise<Explanation> {
  checkExplainOptions(options);
  const flat = unwrap(model);
  const finder = new ConflictFinder(flat);
  const conflicts = await new Pacer(deadlineOf(options), options.signal).complete(finder.run());
  const writer = new RecordWriter(flat, new Map());
  return {
    status: conflicts === undefined ? "stopped" : conflicts ? "unsatisfiable" : "satisfiable",
    labels: finder.labels,
    constraints: (finder.smallest ?? []).map((index) => writer.constraint(flat.constraints[index])),
  };
}
