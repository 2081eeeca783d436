import { linesOf } from "./lines.js";
import type { Model } from "./model.js";
import { modelOfLines } from "./read-records.js";

/** Reads the text of an IR stream. The library, which has no such text, is spared the Node streams that frame it. */
export const readModel = (text: AsyncIterable<string>, source: string): Promise<Model> =>
  modelOfLines(linesOf(text), source);
