import { ITEMS, PAGES, type TypedArrayName } from "./manifest.js";

export type TypedArray = Int32Array | Uint8Array | Float64Array;

const TYPED_ARRAYS = { Int32Array, Uint8Array, Float64Array };
const WORD = 2 ** 32;

export const memoryIsFull = (): Error => Object.assign(new Error("the engine's memory is full"), { code: "ENOMEM" });

/** A module's memory, handed out in zeroed blocks that are never taken back. */
export class Heap {
  /** V8 would count the whole of an unshared memory as garbage to be collected. */
  readonly memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES, shared: true });
  /** It counts none of a shared one. This makes it collect the heaps of finished runs before there are many. */
  readonly ballast = new ArrayBuffer(2 ** 23);
  readonly ints = new Int32Array(this.memory.buffer);
  readonly reals = new Float64Array(this.memory.buffer);

  constructor(private top: number) {}

  allocate(size: number): number {
    const address = this.top;
    this.top += 8 * Math.ceil(size / 8);
    if (this.top > this.ints.byteLength) throw memoryIsFull();
    return address;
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
