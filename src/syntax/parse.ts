import { InputError } from "../core/errors.js";
import { MAX_RECORD_LENGTH } from "../core/limits.js";
import type { Model } from "../ir/model.js";
import { ModelBuilder } from "../ir/model-builder.js";
import { RecordError } from "../ir/record-error.js";
import { IR_VERSION, type IrRecord } from "../ir/records.js";
import type { Emit } from "./emit.js";
import { readHeader } from "./header.js";
import { Minion1Reader } from "./minion1.js";
import { readMinion3 } from "./minion3.js";
import { locate } from "./origin.js";
import { type Reading, Scanner } from "./scanner.js";

export interface ParseOptions {
  /** Called for each comment, such as `#TEST SOLCOUNT 2`, with its `#`. */
  readonly onComment?: (comment: string, line: number) => void;
}

/** An unfinished statement shorter than this is tried again with every chunk. */
const SHORT_STATEMENT = 2 ** 12;

/** The records of a model in any of the Minion languages, in batches. The `end` record comes only if all are valid. */
export async function* parseRecords(
  text: AsyncIterable<string>,
  source: string,
  options: ParseOptions = {},
): AsyncGenerator<IrRecord[]> {
  let batch: IrRecord[] = [{ type: "model", ir: IR_VERSION, source }];
  const builder = new ModelBuilder(source, { keepConstraints: false });
  for await (const _ of feed(builder, text, source, options, (record) => batch.push(record))) {
    if (batch.length > 0) yield batch;
    batch = [];
  }
  yield [...batch, { type: "end" }];
}

/** Reads a model in any of the Minion languages. Throws an InputError if anything is wrong with it. */
export async function parseModel(
  text: AsyncIterable<string>,
  source: string,
  options: ParseOptions = {},
): Promise<Model> {
  const builder = new ModelBuilder(source);
  for await (const _ of feed(builder, text, source, options));
  return builder.finish();
}

function* readFile(scanner: Scanner, emit: Emit): Reading {
  const version = yield* scanner.one(() => readHeader(scanner));
  yield* version === 3 ? readMinion3(scanner, emit) : new Minion1Reader(scanner, emit).read();
}

/** Gives the builder the records of the text, and pauses whenever it has got further. */
async function* feed(
  builder: ModelBuilder,
  text: AsyncIterable<string>,
  source: string,
  { onComment }: ParseOptions,
  onRecord?: (record: IrRecord) => void,
): AsyncGenerator<void> {
  let hasRecords = false;
  const scanner = new Scanner(source, onComment);
  const reading = readFile(scanner, (record, origin) => {
    try {
      builder.add(record);
    } catch (error) {
      throw error instanceof RecordError ? new InputError(error.reason, locate(origin, error.path)) : error;
    }
    onRecord?.(record);
    hasRecords = true;
  });
  const chunks = text[Symbol.asyncIterator]();
  try {
    for (let step = reading.next(); !step.done; step = reading.next()) {
      if (hasRecords) yield;
      hasRecords = false;
      if (step.value === "starved") await refill(scanner, chunks);
    }
  } finally {
    await chunks.return?.();
  }
}

/** A long statement is read again only once the text has doubled, so that all the attempts together take linear time. */
async function refill(scanner: Scanner, chunks: AsyncIterator<string>): Promise<void> {
  const wanted =
    scanner.pending < SHORT_STATEMENT ? 1 : Math.min(scanner.pending, MAX_RECORD_LENGTH + 1 - scanner.pending);
  const taken: string[] = [];
  for (let length = 0; length < wanted; ) {
    const { done, value } = await chunks.next();
    if (done) return scanner.append(taken, true);
    taken.push(value);
    length += value.length;
  }
  scanner.append(taken, false);
}
