import { fingerprintOf } from "../ir/fingerprint.js";
import type { Model } from "../ir/model.js";
import { variableName } from "../ir/names.js";
import { variableOfBound } from "../ir/part.js";
import { RecordError } from "../ir/record-error.js";
import { BOUND_ITEMS } from "../ir/record-shapes.js";
import type { Bound } from "../ir/records.js";
import { atLeast, flag, integer, isObject, listOf, object, satisfying, text, tuple, versionOf } from "../ir/shapes.js";
import { objectiveOf } from "../search/costs.js";
import type { SearchOptions } from "../search/options.js";
import type { Standing } from "./standing.js";

const VERSION = 1;

/** The stored form of a run's standing. minion-solve(1) describes it. */
interface CheckpointRecord {
  readonly type: "checkpoint";
  readonly version: number;
  readonly model: string;
  readonly order: string;
  readonly solutions: number;
  readonly nodes: number;
  readonly progress: number;
  readonly objective?: readonly number[];
  readonly remaining: readonly (readonly (readonly [...Bound, open: boolean])[])[];
}

const version = versionOf("checkpoint", VERSION);
const SHAPE = object(
  {
    type: text,
    version,
    model: text,
    order: text,
    solutions: atLeast(0),
    nodes: atLeast(0),
    progress: satisfying("a number from 0 to 1", (value) => typeof value === "number" && value >= 0 && value <= 1),
    remaining: listOf(listOf(tuple(...BOUND_ITEMS, flag))),
  },
  { objective: listOf(integer) },
);

/** The options that decide the sequence of solutions, as the flags that give them. */
function orderOf({ varOrder, valOrder, seed, free }: SearchOptions): string {
  const flags = [varOrder && `--var-order ${varOrder}`, valOrder && `--val-order ${valOrder}`];
  return [...flags, seed && `--seed ${seed}`, free && "--free"].filter(Boolean).join(" ");
}

/** Writes and reads the checkpoints of one model under one order. */
export class CheckpointFormat {
  private readonly fingerprint: string;
  private readonly order: string;

  constructor(
    private readonly model: Model,
    options: SearchOptions,
  ) {
    this.fingerprint = fingerprintOf(model);
    this.order = orderOf(options);
  }

  write({ paths, solutions, nodes, best, progress }: Standing): string {
    const record: CheckpointRecord = {
      type: "checkpoint",
      version: VERSION,
      model: this.fingerprint,
      order: this.order,
      solutions,
      nodes,
      progress: Number(progress.toFixed(6)),
      objective: best && objectiveOf(best, this.model.objective),
      remaining: paths.map((path) =>
        path.map(({ variable, relation, value, open }) => [variableName(this.model, variable), relation, value, open]),
      ),
    };
    return `${JSON.stringify(record)}\n`;
  }

  /** Throws a RecordError if the text is not a checkpoint of this model and order. */
  read(json: string): Standing {
    const { model, order, solutions, nodes, progress, objective, remaining } = parse(json);
    if (model !== this.fingerprint) throw new RecordError("it is the checkpoint of another model");
    if (order !== this.order) {
      const [then, now] = [order, this.order].map((flags) => flags || "the model's own");
      throw new RecordError(`it was made under another order (${then}) than this run's (${now})`);
    }
    if (objective?.length !== (solutions > 0 ? this.model.objective?.terms.length : undefined))
      throw new RecordError("its objective does not fit the model");
    const paths = remaining.map((steps) =>
      steps.map((step) => ({
        variable: variableOfBound(this.model, step),
        relation: step[1],
        value: step[2],
        open: step[3],
      })),
    );
    return { paths, solutions, nodes, progress, best: objective && objectiveOf(objective, this.model.objective) };
  }
}

function parse(json: string): CheckpointRecord {
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    // Reported below, like any other file that is no checkpoint.
  }
  if (!isObject(value) || value.type !== "checkpoint") throw new RecordError("it is not a checkpoint, or is damaged");
  version(value.version, 0);
  SHAPE(value, 0);
  return value as unknown as CheckpointRecord;
}
