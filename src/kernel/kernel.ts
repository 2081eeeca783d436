import { Heap, memoryIsFull, type TypedArray } from "./heap.js";
import type { Image } from "./image.js";
import {
  ARGUMENTS,
  bytesFor,
  FAULT,
  type Field,
  ITEM_STORAGE,
  ITEMS,
  type Layout,
  type Manifest,
  OVERFLOW,
  type Region,
  type Signature,
  type Storage,
  type TypedArrayName,
} from "./manifest.js";

/** The classes that translated code tells apart, by name. */
export type Register = Readonly<Record<string, object>>;

const ADDRESS = Symbol("address");
type Adopted = Record<string, unknown> & { [ADDRESS]: number };

function overflow(): never {
  throw memoryIsFull();
}

const isNumeric = (storage: Storage): boolean => storage === "int" || storage === "long" || storage === "real";

/**
 * Runs the translated code on one engine's objects. To adopt an object is to move its state into the module's memory:
 * its typed arrays become views of that, its mutable fields accessors, and its entry methods calls of the module. So
 * JavaScript and WebAssembly see one state, and either can call the other. Plain arrays are copied, and must not change.
 */
export class Kernel {
  private readonly manifest: Manifest;
  private readonly heap: Heap;
  private readonly exports: WebAssembly.Instance["exports"];
  private readonly texts: (string | undefined)[];
  private readonly layoutsByClass: Map<unknown, number>;
  private readonly addresses = new Map<object, number>();
  private readonly values = new Map<number, object>();
  /** The copies of plain arrays, by the size of an item: one array may serve as variables here and as numbers there. */
  private readonly lists: Record<number, Map<object, number>> = { 4: new Map(), 8: new Map() };
  /** By layout, the accessors and entries that its objects get. */
  private readonly descriptors: PropertyDescriptorMap[] = [];

  /** Throws if the system will not give a module its memory. */
  constructor({ module, manifest }: Image, register: Register) {
    this.manifest = manifest;
    this.heap = new Heap(manifest.heapStart);
    this.texts = [undefined, ...manifest.texts];
    this.layoutsByClass = new Map(Object.entries(register).map(([name, it]) => [it, manifest.registered[name]]));
    const host = {
      memory: this.heap.memory,
      callOut: (callout: number, address: number) => this.callOut(manifest.callouts[callout], address >>> 0),
      grow: (address: number, length: number) => this.grow(address >>> 0, length),
    };
    this.exports = new WebAssembly.Instance(module, { host }).exports;
  }

  /** Adopts an instance of a registered class, with all that its translated code can reach. */
  adopt(object: object): void {
    this.encode(object, { layout: this.layoutsByClass.get(object.constructor) as number });
  }

  private encode(value: unknown, storage: Storage): number {
    if (storage === "bool" || storage === "void") return value ? 1 : 0;
    if (isNumeric(storage)) {
      const fits =
        storage === "real" || (storage === "int" ? (value as number) >> 0 === value : Number.isInteger(value));
      if (typeof value !== "number" || !fits) throw new Error(`the kernel cannot keep ${value} as ${storage}`);
      return value;
    }
    if (value === undefined) return 0;
    if (storage === "text") {
      const known = this.texts.indexOf(value as string);
      return known >= 0 ? known : this.texts.push(value as string) - 1;
    }
    const known = this.addresses.get(value as object);
    if (typeof storage === "string")
      return known ?? this.moveTypedArray(value as TypedArray, storage as TypedArrayName);
    if ("list" in storage) return this.copyList(value as unknown[], storage.list);
    const layout = this.layoutsByClass.get((value as object).constructor) ?? storage.layout;
    if (known !== undefined && this.heap.ints[known >>> 2] !== layout) throw new Error("one object has two layouts");
    return known ?? this.moveObject(value as Adopted, layout);
  }

  private decode(code: number, storage: Storage): unknown {
    if (isNumeric(storage)) return code;
    if (storage === "bool") return code !== 0;
    return storage === "text" ? this.texts[code] : this.values.get(code >>> 0);
  }

  private note(value: object, address: number): number {
    this.addresses.set(value, address);
    this.values.set(address, value);
    return address;
  }

  private moveTypedArray(array: TypedArray, name: TypedArrayName, length = array.length): number {
    const address = this.heap.allocateArray(length, bytesFor(ITEM_STORAGE[name]));
    const view = this.heap.viewOf(address, name);
    view.set(array);
    // Others may hold the same array, and must get the same view. One that grows has no other holder.
    if (length === array.length) this.addresses.set(array, address);
    return this.note(view, address);
  }

  private pin(array: TypedArray, name: TypedArrayName, { address, room }: Region, mayGrow: boolean): TypedArray {
    if (array.length > room) overflow();
    this.heap.ints[address >>> 2] = mayGrow ? room : array.length;
    const view = this.heap.viewOf(address, name);
    view.set(array);
    this.note(view, address);
    return view;
  }

  /** What `grown` does. */
  private grow(address: number, length: number): number {
    if (address < this.manifest.heapStart) overflow();
    const array = this.values.get(address) as Int32Array;
    return this.moveTypedArray(array, "Int32Array", Math.max(length, 2 * array.length));
  }

  private copyList(list: readonly unknown[], storage: Storage): number {
    const size = bytesFor(storage);
    const known = this.lists[size].get(list);
    if (known !== undefined) return known;
    const address = this.heap.allocateArray(list.length, size);
    this.lists[size].set(list, address);
    this.values.set(address, list);
    for (let i = 0, at = address + ITEMS; i < list.length; i++, at += size) {
      const item = list[i];
      // Lists of small integers can be millions long.
      if (typeof item !== "number" || item >> 0 !== item || storage === "real") this.write(at, storage, item);
      else if (storage === "long") this.heap.setLong(at, item);
      else this.heap.ints[at >>> 2] = item;
    }
    return address;
  }

  private moveObject(object: Adopted, number: number): number {
    const layout = this.manifest.layouts[number];
    if (layout.address !== undefined && this.values.has(layout.address)) throw new Error(`a second ${layout.name}`);
    const address = this.note(object, layout.address ?? this.heap.allocate(layout.size));
    this.heap.ints[address >>> 2] = number;
    for (const { name, offset, storage, isMutable, region } of layout.fields) {
      if (region) object[name] = this.pin(object[name] as TypedArray, storage as TypedArrayName, region, isMutable);
      const value = object[name];
      this.write(address + offset, storage, value);
      if (region || !ArrayBuffer.isView(value)) continue;
      if (isMutable) this.addresses.delete(value);
      else object[name] = this.read(address + offset, storage);
    }
    if (layout.entries.length === 0 && !layout.fields.some((field) => field.isMutable)) return address;
    object[ADDRESS] = address;
    this.descriptors[number] ??= this.descriptorsOf(layout);
    Object.defineProperties(object, this.descriptors[number]);
    return address;
  }

  private descriptorsOf({ name, fields, entries }: Layout): PropertyDescriptorMap {
    return Object.fromEntries([
      ...fields.filter((field) => field.isMutable).map((field) => [field.name, this.accessorOf(field)]),
      ...entries.map((entry) => [entry.name, { value: this.methodOf(`${name}.${entry.name}`, entry) }]),
    ]);
  }

  private accessorOf({ offset, storage, region }: Field): PropertyDescriptor {
    const kernel = this;
    const view = region && this.values.get(region.address);
    if (view) return { get: () => view, set: overflow };
    return {
      get(this: Adopted): unknown {
        return kernel.read(this[ADDRESS] + offset, storage);
      },
      set(this: Adopted, value: unknown): void {
        kernel.write(this[ADDRESS] + offset, storage, value);
        // The array that was given is of no further use, and may be large.
        if (ArrayBuffer.isView(value) && value !== kernel.read(this[ADDRESS] + offset, storage))
          kernel.addresses.delete(value);
      },
    };
  }

  private methodOf(name: string, { parameters, result }: Signature): unknown {
    const exported = this.exports[name] as (...args: number[]) => number;
    const kernel = this;
    return function (this: Adopted, ...args: unknown[]): unknown {
      for (let i = 0; i < parameters.length; i++) args[i] = kernel.encode(args[i], parameters[i]);
      try {
        return kernel.decode(exported(this[ADDRESS], ...(args as number[])), result);
      } catch (error) {
        throw kernel.takeFault() ?? error;
      }
    };
  }

  private takeFault(): Error | undefined {
    const { ints } = this.heap;
    const cause = ints[FAULT >> 2];
    ints[FAULT >> 2] = 0;
    return cause === 0 ? undefined : cause === OVERFLOW ? memoryIsFull() : new Error(this.texts[cause]);
  }

  private callOut({ name, parameters, result }: Signature, address: number): number {
    const args = parameters.map((storage, i) => this.decode(this.heap.reals[ARGUMENTS / 8 + i], storage));
    const object = this.values.get(address) as Record<string, (...args: unknown[]) => unknown>;
    return this.encode(object[name](...args), result);
  }

  private read(address: number, storage: Storage): unknown {
    const { heap } = this;
    if (storage === "long") return heap.longAt(address);
    return storage === "real" ? heap.reals[address >>> 3] : this.decode(heap.ints[address >>> 2], storage);
  }

  private write(address: number, storage: Storage, value: unknown): void {
    const { heap } = this;
    const code = this.encode(value, storage);
    if (storage === "long") heap.setLong(address, code);
    else if (storage === "real") heap.reals[address >>> 3] = code;
    else heap.ints[address >>> 2] = code;
  }
}
