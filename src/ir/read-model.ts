import type { Model } from "./model.js";
import { ModelBuilder } from "./model-builder.js";
import { readRecords } from "./read-records.js";

/** Reads a whole IR stream into a flat model. Throws an InputError if anything is wrong with it. */
export async function readModel(text: AsyncIterable<string>, source: string): Promise<Model> {
  const builder = new ModelBuilder(source);
  await readRecords(text, source, (record) => void builder.add(record));
  return builder.finish();
}
