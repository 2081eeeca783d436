// V8 fixes the size of its heap when it starts, whatever the machine has, and aborts beyond all catching when that is
// full. So a command that may need much memory runs itself again with all that there is, and watches how that ends.
// Most never do, as a second process doubles the time of a small run.
import { type StdioOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { fstatSync, readFileSync } from "node:fs";
import type { Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { getHeapStatistics } from "node:v8";
import { freeMemory } from "../../run/threads/free-memory.js";
import { addressSpaceLimit, containerMemory } from "../../run/threads/resources.js";
import { IS_WINDOWS } from "../process/platform.js";
import { dieOf, onHangUp, STOP_SIGNALS } from "../process/signals.js";
import { OutOfMemory, warn } from "../streams/messages.js";
import { HANDOVER_VARIABLE, type Handover, STARTED } from "./handover.js";
import { chosenHeapLimit, type Replay } from "./room.js";

/** The rest is for the engine's arrays, which lie outside the heap. */
const HEAP_SHARE = 0.8;
/** How V8, Node and the C++ library word it before they abort. */
const NO_MEMORY = /out of memory|\bOOM\b|allocation failed|bad_alloc|cannot allocate/i;

function heapFlags(): string[] {
  if (chosenHeapLimit() !== undefined) return [];
  const available = Math.min(freeMemory(), containerMemory());
  const bytes = Math.max(HEAP_SHARE * available, getHeapStatistics().heap_size_limit);
  return [`--max-old-space-size=${Math.floor(bytes / 2 ** 20)}`];
}

/** glibc reserves 64 MB of addresses for each of Node's threads, for as long as a limit leaves any. */
const mallocSettings = (): NodeJS.ProcessEnv => (addressSpaceLimit() < Infinity ? { MALLOC_ARENA_MAX: "1" } : {});

/** How many processes Linux has killed for want of memory. */
function memoryKills(): string | undefined {
  try {
    return /^oom_kill (\d+)/m.exec(readFileSync("/proc/vmstat", "utf8"))?.[1];
  } catch {
    return undefined;
  }
}

/** The standard streams, and any that the command line names, as it does for a shell's `<(...)`. */
function inheritedStreams(): Exclude<StdioOptions, string> {
  const streams: Exclude<StdioOptions, string> = [0, 1, "pipe"];
  for (const [, digits] of process.argv.join(" ").matchAll(/\/fd\/(\d+)/g)) {
    try {
      fstatSync(Number(digits));
      streams[Number(digits)] ??= Number(digits);
    } catch {
      // The command will say that it cannot be opened.
    }
  }
  return Array.from(streams, (stream) => stream ?? "ignore");
}

async function* replayed({ seen, rest }: Replay): AsyncGenerator<Uint8Array> {
  for (let chunk = seen.shift(); chunk; chunk = seen.shift()) yield chunk;
  yield* { [Symbol.asyncIterator]: () => rest };
}

/** Runs the command in a new process, and gives its exit code. `written` is how much it has output so far. */
export async function supervise(written: number, replay?: Replay): Promise<number> {
  const stdio = inheritedStreams();
  const messages = stdio.push(2) - 1;
  const model = replay && stdio.push("pipe") - 1;
  const handover: Handover = { supervisor: process.pid, started: STARTED, written, messages, model };
  const killsBefore = memoryKills();
  const child = spawn(process.execPath, [...heapFlags(), ...process.execArgv, ...process.argv.slice(1)], {
    stdio,
    env: { ...mallocSettings(), ...process.env, [HANDOVER_VARIABLE]: JSON.stringify(handover) },
  });
  // On Windows the console signals both processes, and `kill` would end the child before its last save.
  const pass = (signal: NodeJS.Signals): boolean => IS_WINDOWS || child.kill(signal);
  for (const signal of STOP_SIGNALS) process.removeAllListeners(signal).on(signal, pass);
  onHangUp(pass);
  // The child sees a model that is cut off if this fails, and it need not read past the model's end.
  if (replay && model) pipeline(replayed(replay), child.stdio[model] as Writable).catch(() => {});

  const [lastWords, [code, signal]] = await Promise.all([child.stderr ? text(child.stderr) : "", once(child, "exit")]);
  if (signal === "SIGKILL" ? memoryKills() !== killsBefore : code !== 0 && NO_MEMORY.test(lastWords))
    throw new OutOfMemory(chosenHeapLimit() === undefined ? "" : "; --max-old-space-size limits Node's heap");
  if (lastWords !== "") warn(...lastWords.trimEnd().split("\n"));
  if (signal) dieOf(signal);
  return code ?? 128;
}
