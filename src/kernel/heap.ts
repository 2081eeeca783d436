import { memoryIsFull } from "../core/out-of-memory.js";
import { FIRST_PAGES, IS_STALE, ITEMS, MAX_PAGES, type TypedArrayName } from "./manifest.js";

export type TypedArray = Int32Array | Uint8Array | Float64Array;

const TYPED_ARRAYS = { Int32Array, Uint8Array, Float64Array };
const WORD = 2 ** 32;
const PAGE = 2 ** 16;
/** The memory grows by at least this many pages. Windows commits all that is asked for, touched or not. */
const STEP = 64;

/**
 * Short of addresses, newer versions of V8 give a memory that cannot grow, and do not say so. Growing it at once finds
 * that out while the engine can still stay in JavaScript.
 */
function growingMemory(): WebAssembly.Memory {
  const memory = new WebAssembly.Memory({ initial: FIRST_PAGES - 1, maximum: MAX_PAGES, shared: true });
  memory.grow(1);
  return memory;
}

/** A module's memory, handed out in zeroed blocks that are never taken back. */
export class Heap {
  /** The views of a shared memory stay valid as it grows. */
  readonly memory = growingMemory();
  /** V8 counts none of a shared memory as garbage. This makes it collect the heaps of finished runs before there are many. */
  readonly ballast = new ArrayBuffer(2 ** 23);
  /** Any allocation may replace these. */
  ints = new Int32Array(this.memory.buffer);
  reals = new Float64Array(this.memory.buffer);
  top = 0;

  allocate(size: number): number {
    const address = this.top;
    this.reach(address + size);
    return address;
  }

  private reach(end: number): void {
    const missing = Math.ceil((end - this.ints.byteLength) / PAGE);
    if (missing > 0) {
      try {
        this.memory.grow(STEP * Math.ceil(missing / STEP));
      } catch {
        throw memoryIsFull();
      }
      this.ints = new Int32Array(this.memory.buffer);
      this.reals = new Float64Array(this.memory.buffer);
    }
    this.top = 8 * Math.ceil(end / 8);
  }

  /** Lengthens an array of integers where it lies, if it is the last block. */
  extendArray(address: number, length: number): boolean {
    if (this.top - (address + ITEMS + 4 * this.ints[address >>> 2]) >= 8) return false;
    this.reach(address + ITEMS + 4 * length);
    this.ints[address >>> 2] = length;
    return true;
  }

  /** Makes checked code trap on any further use of an array. */
  retireArray(address: number): void {
    this.ints[address >>> 2] = 0;
    this.ints[(address + IS_STALE) >>> 2] = 1;
  }

  allocateArray(length: number, itemSize: number): number {
    const address = this.allocate(ITEMS + length * itemSize);
    this.ints[address >>> 2] = length;
    return address;
  }

  viewOf(address: number, name: TypedArrayName): TypedArray {
    return new TYPED_ARRAYS[name](this.memory.buffer, address + ITEMS, this.ints[address >>> 2]);
  }

  longAt(address: number): number {
    const low = this.ints[address >>> 2];
    const high = this.ints[(address >>> 2) + 1];
    return high === low >> 31 ? low : high * WORD + (low >>> 0);
  }

  setLong(address: number, value: number): void {
    this.ints[address >>> 2] = value;
    this.ints[(address >>> 2) + 1] = Math.floor(value / WORD);
  }
}
