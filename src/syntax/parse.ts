import { InputError } from "../core/errors.js";
import { MAX_RECORD_LENGTH } from "../core/limits.js";
import type { Model } from "../ir/model.js";
import { ModelBuilder } from "../ir/model-builder.js";
import { RecordError } from "../ir/record-error.js";
import { IR_VERSION, type IrRecord, type Vector } from "../ir/records.js";
import type { Emit } from "./emit.js";
import { type Outline, readFlatZinc, startsFlatZinc } from "./flatzinc/reader.js";
import { readHeader } from "./header.js";
import { Minion1Reader } from "./minion1.js";
import { readMinion3 } from "./minion3.js";
import { locate } from "./origin.js";
import { type Reading, Scanner } from "./scanner.js";

export interface ParseOptions {
  /** Called for each comment, such as `#TEST SOLCOUNT 2`, with its `#`. */
  readonly onComment?: (comment: string, line: number) => void;
  /** Called for each list in a `**MUTEXDETECT**` section, as it was written. */
  readonly onMutexQuery?: (query: Vector) => void;
  /** Called for each search annotation of FlatZinc that is ignored. The message starts with its position. */
  readonly onWarning?: (message: string) => void;
}

/** Reads a whole text in some language. */
type Language = (scanner: Scanner, emit: Emit, options: ParseOptions) => Reading;

/** An unfinished statement shorter than this is tried again with every chunk. */
const SHORT_STATEMENT = 2 ** 12;

/** The records of a model in MINION or FlatZinc, in batches. The `end` record comes only if all are valid. */
export async function* parseRecords(
  text: AsyncIterable<string>,
  source: string,
  options: ParseOptions = {},
): AsyncGenerator<IrRecord[]> {
  let batch: IrRecord[] = [{ type: "model", ir: IR_VERSION, source }];
  const builder = new ModelBuilder(source, { keepConstraints: false });
  for await (const _ of feed(builder, anyLanguage, text, source, options, (record) => batch.push(record))) {
    if (batch.length > 0) yield batch;
    batch = [];
  }
  yield [...batch, { type: "end" }];
}

/** Reads a model in MINION or FlatZinc. Throws an InputError if anything is wrong with it. */
export async function parseModel(
  text: AsyncIterable<string>,
  source: string,
  options: ParseOptions = {},
): Promise<Model> {
  const builder = new ModelBuilder(source);
  for await (const _ of feed(builder, anyLanguage, text, source, options));
  return builder.finish();
}

/** Reads FlatZinc and nothing else, for a solver that must answer in its terms. */
export async function parseFlatZinc(
  text: AsyncIterable<string>,
  source: string,
  options: ParseOptions = {},
): Promise<{ model: Model; outline: Outline }> {
  const builder = new ModelBuilder(source);
  let outline: Outline | undefined;
  const flatZinc: Language = function* (scanner, emit) {
    outline = yield* readFlatZinc(scanner, emit, { onWarning: options.onWarning, mayCut: true });
  };
  for await (const _ of feed(builder, flatZinc, text, source, options));
  return { model: builder.finish(), outline: outline as Outline };
}

function* anyLanguage(scanner: Scanner, emit: Emit, { onWarning, onMutexQuery }: ParseOptions): Reading {
  if (yield* scanner.one(() => startsFlatZinc(scanner))) {
    yield* readFlatZinc(scanner, emit, { onWarning });
    return;
  }
  const version = yield* scanner.one(() => readHeader(scanner));
  yield* version === 3 ? readMinion3(scanner, emit, onMutexQuery) : new Minion1Reader(scanner, emit).read();
}

/** Gives the builder the records of the text, and pauses whenever it has got further. */
async function* feed(
  builder: ModelBuilder,
  language: Language,
  text: AsyncIterable<string>,
  source: string,
  options: ParseOptions,
  onRecord?: (record: IrRecord) => void,
): AsyncGenerator<void> {
  let hasRecords = false;
  const scanner = new Scanner(source, options.onComment);
  const emit: Emit = (record, origin) => {
    try {
      builder.add(record);
    } catch (error) {
      throw error instanceof RecordError ? new InputError(error.reason, locate(origin, error.path)) : error;
    }
    onRecord?.(record);
    hasRecords = true;
  };
  const reading = language(scanner, emit, options);
  const chunks = text[Symbol.asyncIterator]();
  try {
    for (let step = reading.next(); !step.done; step = reading.next()) {
      if (hasRecords) yield;
      hasRecords = false;
      if (step.value === "starved") await refill(scanner, chunks);
    }
    // Nothing vouches for what was read until the checksum at the very end has been seen.
    if ("hasChecksum" in text && text.hasChecksum) while (!(await chunks.next()).done);
  } finally {
    await chunks.return?.();
  }
}

/**
 * A long statement is read again only once the text has doubled, so that all the attempts together take linear time.
 */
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
