import type { Model } from "../ir/model.js";
import { checkPart, constraintsOfPart, variableOfBound } from "../ir/part.js";
import { under } from "../ir/record-error.js";
import { PART_VERSION } from "../ir/records.js";
import { BadStep } from "./bad-step.js";
import { cheaperOf, type Outcome } from "./outcome.js";
import type { Part } from "./records.js";

/** The least and the greatest value of each variable that has a bound. */
type Box = Map<number, readonly [number, number]>;

const ANYTHING = [-Infinity, Infinity] as const;

/** The model with a part's bounds as its last constraints. They must be on variables that tell solutions apart. */
export function confined(model: Model, part: Part): Model {
  const record = { type: "part", version: PART_VERSION, model: "", ...part } as const;
  under("part", () => checkPart(record, model, false));
  return { ...model, constraints: model.constraints.concat(constraintsOfPart(model, record)) };
}

function boxOf(model: Model, { where }: Part): Box {
  const box: Box = new Map();
  for (const bound of where) {
    const x = variableOfBound(model, bound);
    const [low, high] = box.get(x) ?? ANYTHING;
    box.set(x, bound[1] === ">=" ? [Math.max(low, bound[2]), high] : [low, Math.min(high, bound[2])]);
  }
  return box;
}

/** The box that two are the halves of, if there is one. */
function joined(a: Box, b: Box): Box | undefined {
  const differing = [...new Set([...a.keys(), ...b.keys()])].filter(
    (x) => String(a.get(x) ?? ANYTHING) !== String(b.get(x) ?? ANYTHING),
  );
  if (differing.length !== 1) return undefined;
  const [lower, upper] = [a, b].map((box) => box.get(differing[0]) ?? ANYTHING).sort((p, q) => (p[0] < q[0] ? -1 : 1));
  const areHalves = lower[0] <= lower[1] && lower[1] + 1 === upper[0] && upper[0] <= upper[1];
  return areHalves ? new Map(a).set(differing[0], [lower[0], upper[1]]) : undefined;
}

/** Gathers what has been proved of each part, in any order. */
export class Parts {
  private readonly proved = new Map<number, { part: Part; outcome: Outcome }>();
  private count: number | undefined;

  constructor(private readonly model: Model) {}

  add(part: Part, outcome: Outcome): void {
    this.count ??= part.of;
    if (part.of !== this.count)
      throw new BadStep(`this is one of ${part.of} parts, and an earlier one of ${this.count}`);
    if (this.proved.has(part.index)) throw new BadStep(`part ${part.index} of ${part.of} has a proof already`);
    this.proved.set(part.index, { part, outcome });
  }

  /** Throws unless the parts cover the model exactly once: in order, they must be the leaves of a tree of cuts. */
  total(): Outcome {
    const boxes: Box[] = [];
    let total: Outcome = { solutions: 0, isFinished: true };
    for (let index = 1; index <= (this.count ?? 1); index++) {
      const proved = this.proved.get(index);
      if (!proved) throw new BadStep(`part ${index} of ${this.count} has no proof`);
      boxes.push(boxOf(this.model, proved.part));
      for (let whole: Box | undefined; boxes.length > 1; boxes.splice(-2, 2, whole)) {
        whole = joined(boxes[boxes.length - 2], boxes[boxes.length - 1]);
        if (!whole) break;
      }
      total = {
        solutions: total.solutions + proved.outcome.solutions,
        isFinished: total.isFinished && proved.outcome.isFinished,
        best: cheaperOf(total.best, proved.outcome.best),
        floor: cheaperOf(total.floor, proved.outcome.floor),
      };
    }
    if (boxes.length > 1 || [...boxes[0].values()].some((ends) => String(ends) !== String(ANYTHING)))
      throw new BadStep("the parts do not cover the model exactly once");
    return total;
  }
}
