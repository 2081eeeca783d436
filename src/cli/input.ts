import { closeSync, constants, createReadStream, fstatSync, openSync, readSync, statSync } from "node:fs";
import { decodeText } from "../core/decode.js";
import { fileError } from "./messages.js";

export interface TextInput {
  /** What messages call the input. */
  readonly source: string;
  readonly text: AsyncIterable<string>;
}

const STANDARD_INPUT = 0;
const CHUNK_SIZE = 2 ** 16;
const CHUNKS_A_TURN = 16;

/** A file never keeps its reader waiting, so it is read without the cost of loading Node's streams. */
async function* fileChunks(descriptor: number): AsyncGenerator<Uint8Array> {
  try {
    for (let count = 1; ; count++) {
      const buffer = Buffer.allocUnsafe(CHUNK_SIZE);
      const length = readSync(descriptor, buffer);
      if (length === 0) return;
      yield buffer.subarray(0, length);
      // Timers and signal handlers need a turn of the event loop.
      if (count % CHUNKS_A_TURN === 0) await new Promise(setImmediate);
    }
  } finally {
    if (descriptor !== STANDARD_INPUT) closeSync(descriptor);
  }
}

/** A file stream would wait for the pipe on a thread, which then keeps the process from exiting. */
async function openNamedPipe(path: string): Promise<AsyncIterable<Uint8Array>> {
  const { Socket } = await import("node:net");
  // Only Linux tells a pipe whose writer is yet to come from one whose writer has left.
  const mode = constants.O_RDONLY | (process.platform === "linux" ? constants.O_NONBLOCK : 0);
  return new Socket({ fd: openSync(path, mode), writable: false });
}

async function* chunksOf(path: string, source: string): AsyncGenerator<Uint8Array> {
  try {
    const status = path === "-" ? fstatSync(STANDARD_INPUT) : statSync(path);
    if (status.isFile() || status.isDirectory()) yield* fileChunks(path === "-" ? STANDARD_INPUT : openSync(path, "r"));
    else if (path === "-") yield* process.stdin;
    else if (status.isFIFO()) yield* await openNamedPipe(path);
    else yield* createReadStream(path);
  } catch (error) {
    throw fileError("read", source, error);
  }
}

/** The decoded text of a file or named pipe, or of standard input for `-`. It is opened when first read. */
export function openText(path = "-"): TextInput {
  const source = path === "-" ? "<stdin>" : path;
  return { source, text: decodeText(chunksOf(path, source), source) };
}
