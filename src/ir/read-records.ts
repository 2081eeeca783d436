import { InputError } from "../core/errors.js";
import { isMinionText, type JsonObject, locate, readJsonObjects } from "./json-stream.js";
import { RecordError } from "./record-error.js";
import { RECORD_SHAPES } from "./record-shapes.js";
import type { IrRecord } from "./records.js";
import { checkRecord } from "./shapes.js";

const recognise = (start: string): string | undefined =>
  isMinionText(start) ? "this is Minion text: pipe it through minion-parse" : undefined;

/**
 * Hands each well-shaped record of an IR stream to `take`, with its line, and waits if that gives a promise. A
 * RecordError from `take` becomes an InputError at the exact place. Fails if the stream is empty or cut off.
 */
export async function readRecords(
  text: AsyncIterable<string>,
  source: string,
  take: (record: IrRecord, line: number) => Promise<void> | undefined,
): Promise<void> {
  let last: JsonObject | undefined;
  let awaitingEnd = false;
  for await (const batch of readJsonObjects(text, source, recognise)) {
    for (last of batch) {
      const { type } = last.value;
      try {
        if (type === "solution" || type === "summary") {
          throw new RecordError("these are solutions, not a model: pipe them through minion-print");
        }
        checkRecord(last.value, RECORD_SHAPES);
        // Otherwise the second model's `end` would vouch for the first.
        if (type === "model" && awaitingEnd)
          throw new RecordError('the model before this one is cut off: it has no "end" record');
        if (type === "model" || type === "end") awaitingEnd = type === "model";
        const pause = take(last.value as unknown as IrRecord, last.line);
        if (pause) await pause;
      } catch (error) {
        throw locate(error, last);
      }
    }
  }
  if (!last) throw new InputError("the input is empty: expected a model's IR", { source, line: 1, column: 1 });
  if (awaitingEnd) {
    const reason = 'the model is cut off: it has no "end" record, so the command that wrote it may have failed';
    throw new InputError(reason, { source, line: last.line, column: last.column });
  }
}
