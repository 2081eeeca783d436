import { decodeText } from "../core/decode.js";
import { InputError, UsageError } from "../core/errors.js";
import type { Lines } from "../ir/lines.js";
import { modelOfLines } from "../ir/read-records.js";
import type { IrRecord } from "../ir/records.js";
import { Pacer } from "../run/pacer.js";
import { parseModel } from "../syntax/parse.js";
import { type Model, wrap } from "./model.js";
import { checkReadOptions, type ReadOptions } from "./options.js";

type Piece = string | Uint8Array;

const CHUNK_SIZE = 2 ** 16;
const RECORDS_A_CHUNK = 256;

const isPiece = (value: unknown): value is Piece => typeof value === "string" || value instanceof Uint8Array;
const isIterable = (value: unknown): boolean =>
  Symbol.asyncIterator in Object(value) || Symbol.iterator in Object(value);

async function* chunksOf(input: Piece | AsyncIterable<Piece>): AsyncGenerator<Uint8Array> {
  for await (const piece of isPiece(input) || !isIterable(input) ? [input] : input) {
    if (!isPiece(piece)) throw new UsageError("parse takes a string, bytes, or a stream of either");
    const bytes = typeof piece === "string" ? new TextEncoder().encode(piece) : piece;
    for (let start = 0; start < bytes.length; start += CHUNK_SIZE) yield bytes.subarray(start, start + CHUNK_SIZE);
  }
}

function lineOf(record: IrRecord, source: string, line: number): string {
  try {
    return String(JSON.stringify(record));
  } catch (error) {
    // A BigInt, a cycle, or nesting too deep for the stack.
    const [cause] = String((error as Error).message).split("\n");
    throw new InputError(`this record is not plain JSON data: ${cause}`, { source, line, column: 1 });
  }
}

/** Records take the same way in as IR text, so they meet the same checks and the caller may reuse them. */
async function* linesOf(records: Iterable<IrRecord> | AsyncIterable<IrRecord>, source: string): AsyncGenerator<Lines> {
  if (isPiece(records) || !isIterable(records)) throw new UsageError("fromRecords takes a list or stream of records");
  let ended: string[] = [];
  let count = 0;
  for await (const record of records) {
    if (ended.push(lineOf(record, source, ++count)) < RECORDS_A_CHUNK) continue;
    yield { ended, unended: "" };
    ended = [];
  }
  yield { ended, unended: "" };
}

/** Input that is already in memory would otherwise be read without a turn of the event loop. */
async function* paced<Chunk>(chunks: AsyncIterable<Chunk>, signal?: AbortSignal): AsyncGenerator<Chunk> {
  const pacer = new Pacer();
  for await (const chunk of chunks) {
    await pacer.proceed();
    signal?.throwIfAborted();
    yield chunk;
  }
}

/** Rejects on an abort even while `reading` waits for its input. It ends, and closes that, when more arrives. */
function abortable<Result>(reading: Promise<Result>, input: unknown, signal?: AbortSignal): Promise<Result> {
  if (!signal) return reading;
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      reject(signal.reason);
      // One of Node's streams can be closed at once.
      if (isIterable(input)) (input as { destroy?(): void }).destroy?.();
    };
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    reading.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** Reads a model in MINION 1, 2 or 3, or FlatZinc. Rejects with an InputError if anything is wrong with it. */
export async function parse(
  input: string | Uint8Array | AsyncIterable<string | Uint8Array>,
  options: ReadOptions = {},
): Promise<Model> {
  checkReadOptions(options);
  const { source = "<text>", signal } = options;
  return wrap(await abortable(parseModel(decodeText(paced(chunksOf(input), signal), source), source), input, signal));
}

/** Makes a model from IR records. In an InputError, the line is the number of the record, counting from 1. */
export async function fromRecords(
  records: Iterable<IrRecord> | AsyncIterable<IrRecord>,
  options: ReadOptions = {},
): Promise<Model> {
  checkReadOptions(options);
  const { source = "<records>", signal } = options;
  return wrap(await abortable(modelOfLines(paced(linesOf(records, source), signal), source), records, signal));
}
