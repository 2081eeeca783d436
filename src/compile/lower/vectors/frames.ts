import { range } from "../../../core/domain.js";
import type { Term } from "../../../core/term.js";
import type { Condition } from "../../../engine/literal.js";
import { FrameUpdate, type FrameVectors } from "../../../propagators/vectors/frame-update.js";
import { and, type Frames, member } from "../../relation.js";
import { addGuarded, type Context } from "../context.js";

export function postFrames(context: Context, { args }: Frames, guard: Condition, holds = true): void {
  const { engine, space } = context;
  const [source, target, sourceStruck, targetStruck, blockSize] = args;
  const frame = (entries: readonly Term[], struck: readonly Term[]): FrameVectors => {
    if (holds) {
      context.post(and(struck.map((term) => member(term, range(1, entries.length)))), guard);
      context.post({ kind: "distinct", terms: struck, byMatching: false }, guard);
    }
    return { entries: space.variablesOf(entries), struck: space.variablesOf(struck) };
  };
  const frames = [frame(source, sourceStruck), frame(target, targetStruck)];
  addGuarded(engine, new FrameUpdate(engine, frames[0], frames[1], blockSize, holds), guard);
}
