import { closeSync, constants, createReadStream, fstatSync, openSync, readSync, statSync } from "node:fs";
import { decodeText } from "../../core/decode.js";
import type { Model } from "../../ir/model.js";
import { IS_NODE } from "../process/platform.js";
import { tuneV8 } from "../process/v8-flags.js";
import { handover } from "../supervision/handover.js";
import { isInputLarge, isModelLarge, Outgrown, type Replay } from "../supervision/room.js";
import { fileError } from "./messages.js";

export interface TextInput {
  /** What messages call the input. */
  readonly source: string;
  readonly text: AsyncIterable<string>;
}

export interface ModelInput extends TextInput {
  /** Give it the model as soon as that is read. Like reading, it throws Outgrown if the command needs more room. */
  admit(model: Model): Promise<Model>;
}

const STANDARD_INPUT = 0;
const CHUNK_SIZE = 2 ** 16;
const CHUNKS_A_TURN = 16;

/** A file never keeps its reader waiting, so it is read without the cost of loading Node's streams. */
async function* fileChunks(descriptor: number): AsyncGenerator<Uint8Array> {
  try {
    for (let count = 1, position = 0; ; count++) {
      const buffer = Buffer.allocUnsafe(CHUNK_SIZE);
      // On macOS, all who open /dev/fd/N share one offset, which a command that starts again must find unmoved.
      const length = readSync(descriptor, buffer, 0, CHUNK_SIZE, descriptor === STANDARD_INPUT ? null : position);
      if (length === 0) return;
      position += length;
      yield buffer.subarray(0, length);
      // Timers and signal handlers need a turn of the event loop.
      if (count % CHUNKS_A_TURN === 0) await new Promise(setImmediate);
    }
  } finally {
    if (descriptor !== STANDARD_INPUT) closeSync(descriptor);
  }
}

/** A file stream would wait for the pipe on a thread, which then keeps the process from exiting. */
async function openPipe(path: string | number): Promise<AsyncIterable<Uint8Array>> {
  if (!IS_NODE) return typeof path === "number" ? createReadStream("", { fd: path }) : createReadStream(path);
  const { Socket } = await import("node:net");
  // Only Linux tells a pipe whose writer is yet to come from one whose writer has left.
  const mode = constants.O_RDONLY | (process.platform === "linux" ? constants.O_NONBLOCK : 0);
  return new Socket({ fd: typeof path === "number" ? path : openSync(path, mode), writable: false });
}

async function* chunksOf(path: string, source: string): AsyncGenerator<Uint8Array> {
  try {
    const status = path === "-" ? fstatSync(STANDARD_INPUT) : statSync(path);
    if (status.isFile() || status.isDirectory()) yield* fileChunks(path === "-" ? STANDARD_INPUT : openSync(path, "r"));
    else if (path === "-") yield* process.stdin;
    else if (status.isFIFO()) yield* await openPipe(path);
    else yield* createReadStream(path);
  } catch (error) {
    throw fileError("read", source, error);
  }
}

const sourceOf = (path: string): string => (path === "-" ? "<stdin>" : path);

/** The decoded text of a file or named pipe, or of standard input for `-`. It is opened when first read. */
export function openSolutions(path: string): TextInput {
  const source = sourceOf(path);
  return { source, text: decodeText(chunksOf(path, source), source) };
}

/** The size of a regular file, or nothing for any other input. */
function sizeOf(path: string): number | undefined {
  try {
    const status = path === "-" ? fstatSync(STANDARD_INPUT) : statSync(path);
    return status.isFile() ? status.size : undefined;
  } catch {
    return undefined; // Reading it will say what is wrong.
  }
}

async function* handedOver(descriptor: number): AsyncGenerator<Uint8Array> {
  yield* await openPipe(descriptor);
}

/** The same for a command's model. What cannot be read twice is kept, for as long as the command may start again. */
export function openText(path = "-"): ModelInput {
  const source = sourceOf(path);
  const chunks = handover?.model ? handedOver(handover.model) : chunksOf(path, source);
  const size = sizeOf(path);
  let replay: Replay | undefined =
    handover || (size !== undefined && path !== "-") ? undefined : { seen: [], rest: chunks };

  async function* watched(): AsyncGenerator<Uint8Array> {
    if (size !== undefined && size > CHUNK_SIZE && (await isInputLarge(size))) throw new Outgrown();
    let isOutgrown = false;
    try {
      const first = await chunks.next();
      await tuneV8();
      for (let step = first, unchecked = 0; !step.done; step = await chunks.next()) {
        replay?.seen.push(step.value);
        unchecked += step.value.length;
        if (unchecked >= CHUNKS_A_TURN * CHUNK_SIZE) {
          unchecked = 0;
          isOutgrown = await isInputLarge();
          if (isOutgrown) throw new Outgrown(replay);
        }
        yield step.value;
      }
    } finally {
      if (!isOutgrown) await chunks.return(undefined);
    }
  }

  async function admit(model: Model): Promise<Model> {
    if (await isModelLarge(model)) throw new Outgrown(replay);
    replay = undefined;
    return model;
  }

  return { source, text: decodeText(watched(), source), admit };
}
