import { InputError } from "../core/errors.js";
import { type JsonObject, languageOf, locate, readJsonObjects } from "./json-stream.js";
import type { Lines } from "./lines.js";
import type { Model } from "./model.js";
import { ModelBuilder } from "./model-builder.js";
import { RecordError } from "./record-error.js";
import { RECORD_SHAPES } from "./record-shapes.js";
import type { IrRecord } from "./records.js";
import { checkRecord } from "./shapes.js";

function recognise(start: string): string | undefined {
  const language = languageOf(start);
  return language && `this is ${language}: pipe it through minion-parse`;
}

/**
 * Hands each well-shaped record of an IR stream to `take`, with its line, and waits if that gives a promise. A
 * RecordError from `take` becomes an InputError at the exact place. Fails if the stream is empty or cut off.
 */
export async function readRecords(
  lines: AsyncIterable<Lines>,
  source: string,
  take: (record: IrRecord, line: number) => Promise<void> | undefined,
): Promise<void> {
  let last: JsonObject | undefined;
  let awaitingEnd = false;
  for await (const batch of readJsonObjects(lines, source, recognise)) {
    for (last of batch) {
      const { type } = last.value;
      try {
        if (type === "solution" || type === "summary") {
          throw new RecordError("these are solutions, not a model: pipe them through minion-print");
        }
        if (type === undefined && "variables" in last.value && "solve" in last.value)
          throw new RecordError("this is FlatZinc in JSON, not IR: compile to its text form, for minion-parse");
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

/** Reads a whole IR stream into a flat model. Throws an InputError if anything is wrong with it. */
export async function modelOfLines(lines: AsyncIterable<Lines>, source: string): Promise<Model> {
  const builder = new ModelBuilder(source);
  // IR that names no source is its own, so its constraints get their lines in it.
  let hasSource = false;
  await readRecords(lines, source, (record, line) => {
    if (record.type === "model") hasSource ||= record.source !== undefined;
    const unplaced = !hasSource && record.type === "constraint" && record.line === undefined;
    builder.add(
      unplaced ? { type: "constraint", name: record.name, args: record.args, line, label: record.label } : record,
    );
  });
  return builder.finish();
}
