import { availableParallelism } from "node:os";
import { getHeapStatistics } from "node:v8";
import { freeMemory } from "./free-memory.js";
import { addressSpaceLeft, containerCores, containerMemoryLeft } from "./resources.js";

const MB = 2 ** 20;
/** What a thread takes besides its copy of the model: its own Node, and the clauses that it may come to learn. */
const THREAD_MEMORY = 96 * MB;
/** The addresses that it reserves on top of that, for code, stack and malloc. V8 aborts if it cannot have them. */
const THREAD_ADDRESSES = 256 * MB;

/** What the machine has to spare, and what the model takes on this thread, in bytes. */
export interface Room {
  readonly cores: number;
  readonly memory: number;
  readonly addresses: number;
  readonly model: number;
}

export function measureRoom(): Room {
  const heap = getHeapStatistics();
  return {
    cores: Math.min(availableParallelism(), Math.ceil(containerCores())),
    memory: Math.min(freeMemory(), containerMemoryLeft()),
    addresses: addressSpaceLeft(),
    model: heap.used_heap_size + heap.external_memory,
  };
}

/**
 * How many threads to search on, this one included. By default there is one for each core, as far as half of the room
 * allows. A number that was asked for is cut only where the threads could not start.
 */
export function threadCount(wanted: number | undefined, { cores, memory, addresses, model }: Room): number {
  const each = THREAD_MEMORY + model;
  const fitting = (room: number, size: number): number => 1 + Math.max(0, Math.floor(room / size));
  if (wanted !== undefined) return Math.min(wanted, fitting(addresses - THREAD_MEMORY, THREAD_ADDRESSES + each));
  return Math.min(cores, fitting(memory / 2, each), fitting(addresses / 2, THREAD_ADDRESSES + each));
}
