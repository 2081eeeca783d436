// Tells when a command might not fit in this process, early enough for it to start again in a supervised one.
import { totalmem } from "node:os";
import type { Model } from "../../ir/model.js";
import { addressSpaceLimit, containerMemory } from "../../run/threads/resources.js";
import { handover } from "./handover.js";

const MB = 2 ** 20;
/** With less memory than this, one short declaration can fill the heap before there is a chance to look. */
const SCARCE = 1536 * MB;
/** What Node takes of the address space before it has done anything. */
const BARE_ADDRESS_SPACE = 1024 * MB;
/** A command that is not short of memory has at least this much heap. */
const LEAST_HEAP = SCARCE / 2;

// Generous guesses at the heap that a command comes to need, in bytes.
const FOR_EACH_BYTE_OF_HEAP = 8;
/** Tuples and unread input lie outside the heap, and are far larger once in it. */
const FOR_EACH_BYTE_OUTSIDE = 24;
const FOR_EACH_VARIABLE = 1000;
const FOR_EACH_ENTRY = 200;

/** The model as far as it was read, and the rest of it. */
export interface Replay {
  readonly seen: Uint8Array[];
  readonly rest: AsyncIterator<Uint8Array>;
}

/** Unwinds a command that is to start again with more room. It has changed no file yet. */
export class Outgrown extends Error {
  constructor(readonly replay?: Replay) {
    super("the model has outgrown this process");
  }
}

/** The limit in megabytes that the user has put on the heap. */
export function chosenHeapLimit(): number | undefined {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const size = [...flags.matchAll(/--max[-_]old[-_]space[-_]size[= ](\d+)/g)].at(-1)?.[1];
  return size === undefined ? undefined : Number(size);
}

export function isMemoryScarce(): boolean {
  const heap = (chosenHeapLimit() ?? Infinity) * MB;
  return Math.min(totalmem(), containerMemory(), addressSpaceLimit() - BARE_ADDRESS_SPACE, 2 * heap) < SCARCE;
}

async function exceedsHeap(need: number): Promise<boolean> {
  if (handover || need < LEAST_HEAP) return false;
  const { getHeapStatistics } = await import("node:v8");
  return need > Math.min(getHeapStatistics().heap_size_limit, (addressSpaceLimit() - BARE_ADDRESS_SPACE) / 2);
}

/** Whether the input so far, and `toCome` more bytes of it, might be too much. */
export function isInputLarge(toCome = 0): Promise<boolean> {
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return exceedsHeap(Math.max(FOR_EACH_BYTE_OF_HEAP * heapUsed, FOR_EACH_BYTE_OUTSIDE * (arrayBuffers + toCome)));
}

/** Counts a shared vector each time that it is used, since each use is compiled. */
function entriesIn(part: unknown): number {
  if (!Array.isArray(part)) return typeof part === "object" && part && "args" in part ? entriesIn(part.args) : 1;
  if (typeof part[0] === "number" && typeof part.at(-1) === "number") return part.length;
  let count = 0;
  for (const item of part) count += entriesIn(item);
  return count;
}

/** A few bytes of input can declare millions of variables, so this looks at the model itself. */
export function isModelLarge({ domains, constraints, print }: Model): Promise<boolean> {
  return exceedsHeap(FOR_EACH_VARIABLE * domains.length + FOR_EACH_ENTRY * (entriesIn(constraints) + entriesIn(print)));
}
