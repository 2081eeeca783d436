import type { Model } from "./model.js";
import { ModelBuilder } from "./model-builder.js";
import { readRecords } from "./read-records.js";

/** Reads a whole IR stream into a flat model. Throws an InputError if anything is wrong with it. */
export async function readModel(text: AsyncIterable<string>, source: string): Promise<Model> {
  const builder = new ModelBuilder(source);
  // IR that names no source is its own, so its constraints get their lines in it.
  let hasSource = false;
  await readRecords(text, source, (record, line) => {
    if (record.type === "model") hasSource ||= record.source !== undefined;
    const unplaced = !hasSource && record.type === "constraint" && record.line === undefined;
    builder.add(unplaced ? { type: "constraint", name: record.name, args: record.args, line } : record);
  });
  return builder.finish();
}
