import { Heap, type TypedArray } from "./heap.js";
import type { Image } from "./image.js";
import { loadFor } from "./loader.js";
import {
  ARGUMENTS,
  BREACHES,
  bytesFor,
  FAULT,
  type Field,
  ITEM_STORAGE,
  ITEMS,
  type Layout,
  type Manifest,
  type Signature,
  type Storage,
  type TypedArrayName,
} from "./manifest.js";
import { misfitOfLayout, misfitOfStranger } from "./misfit.js";

/** The classes that translated code tells apart, by name. */
export type Register = Readonly<Record<string, object>>;

const ADDRESS = Symbol("address");
type Adopted = Record<string, unknown> & { [ADDRESS]: number };

/** An object lies beside those that it holds, down to this depth. Deeper ones wait, since a model sets their depth. */
const MAX_DEPTH = 16;

const isNumeric = (storage: Storage): boolean => storage === "int" || storage === "long" || storage === "real";

const formOf = (storage: Storage): string =>
  typeof storage === "string" ? storage : "list" in storage ? `${formOf(storage.list)}[]` : "object";

/** The sum of two such does not wrap round in 64 bits to a small number. */
const isLong = (value: unknown): boolean => Number.isInteger(value) && Math.abs(value as number) <= 2 ** 62;

/**
 * Runs the translated code on one engine's objects. To adopt an object is to move its state into the module's memory:
 * its typed arrays become views of that, its mutable fields accessors, and its entry methods calls of the module. So
 * JavaScript and WebAssembly see one state, and either can call the other. Plain arrays are copied, and must not change.
 */
export class Kernel {
  private readonly manifest: Manifest;
  private readonly heap = new Heap();
  private readonly regionStarts: readonly number[];
  private readonly exports: WebAssembly.Instance["exports"];
  private readonly texts: (string | undefined)[];
  private readonly layoutsByClass = new Map<unknown, number | undefined>();
  private readonly addresses = new Map<object, number>();
  private readonly values = new Map<number, object>();
  /** The copies of plain arrays, by the form of an item: one array may serve as variables here and as numbers there. */
  private readonly lists: Record<string, Map<object, number>> = {};
  /** By layout, the accessors and entries that its objects get. */
  private readonly descriptors: PropertyDescriptorMap[] = [];
  /** The objects that have addresses but do not use them yet, and those of them that are still to be copied. */
  private readonly arriving: Adopted[] = [];
  private readonly uncopied: Adopted[] = [];
  private depth = 0;

  /** For a root that holds every pinned array. Throws if the system forbids WebAssembly, or refuses it memory. */
  constructor(
    image: Image,
    private readonly register: Register,
    root: object,
  ) {
    const { manifest } = image;
    this.manifest = manifest;
    this.texts = [undefined, ...manifest.texts];
    const { module, starts } = loadFor(image, root, manifest.layouts[this.layoutOfRegistered(root)]);
    this.regionStarts = starts;
    this.heap.allocate(starts[starts.length - 1]);
    const host = {
      memory: this.heap.memory,
      callOut: (callout: number, address: number) => this.callOut(manifest.callouts[callout], address >>> 0),
      grow: (address: number, length: number) => this.grow(address >>> 0, length),
    };
    this.exports = new WebAssembly.Instance(module, { host }).exports;
  }

  /** How many bytes it has taken. */
  get size(): number {
    return this.heap.top;
  }

  /**
   * Adopts an instance of a registered class, with all that its translated code can reach. If memory runs out, those
   * objects are left as they were, and the kernel is good only for `release`.
   */
  adopt(object: object): void {
    this.admit(object, { layout: this.layoutOfRegistered(object) });
  }

  /** Gives every object its own fields and methods back, and ends the kernel's use. None of its code may be running. */
  release(): void {
    for (const object of this.values.values() as Iterable<Adopted>) {
      if (!(ADDRESS in object)) continue;
      const { fields, entries } = this.layoutAt(object[ADDRESS]);
      for (const { name } of entries) delete object[name];
      for (const { name } of fields) Object.defineProperty(object, name, { value: object[name], writable: true });
    }
  }

  private layoutOfRegistered(object: object): number {
    return this.layoutOfClass(object.constructor) as number;
  }

  /** The register is asked only once there is an instance, since a command loads some classes late. */
  private layoutOfClass(type: unknown): number | undefined {
    const { layoutsByClass, register } = this;
    if (!layoutsByClass.has(type)) {
      const name = Object.keys(register).find((name) => register[name] === type);
      layoutsByClass.set(type, name === undefined ? undefined : this.manifest.registered[name]);
    }
    return layoutsByClass.get(type);
  }

  private layoutAt(address: number): Layout {
    return this.manifest.layouts[this.heap.ints[address >>> 2]];
  }

  /** Encodes a value that JavaScript hands over. New objects change over only once all are copied, which can fail. */
  private admit(value: unknown, storage: Storage): number {
    const code = this.encode(value, storage);
    if (this.arriving.length === 0) return code;
    for (let object = this.uncopied.pop(); object; object = this.uncopied.pop())
      this.copyFields(object, this.addresses.get(object) as number);
    for (const object of this.arriving.splice(0)) this.changeOver(object, this.addresses.get(object) as number);
    return code;
  }

  private encode(value: unknown, storage: Storage): number {
    if (storage === "bool" || storage === "void") return value ? 1 : 0;
    if (isNumeric(storage)) {
      const fits = storage === "real" || (storage === "int" ? (value as number) >> 0 === value : isLong(value));
      if (typeof value !== "number" || !fits) throw new Error(`the kernel cannot keep ${value} as ${storage}`);
      return value;
    }
    if (value === undefined) return 0;
    if (storage === "text") {
      if (value === "") throw new Error("the kernel cannot keep an empty text, which it would count as true");
      const known = this.texts.indexOf(value as string);
      return known >= 0 ? known : this.texts.push(value as string) - 1;
    }
    const known = this.addresses.get(value as object);
    if (typeof storage === "string")
      return known ?? this.moveTypedArray(value as TypedArray, storage as TypedArrayName);
    if ("list" in storage) return this.copyList(value as unknown[], storage.list);
    const layout = this.layoutOfClass((value as object).constructor) ?? storage.layout;
    if (this.manifest.hasChecks) this.checkFit(value as object, layout, storage.layout);
    if (known !== undefined && this.heap.ints[known >>> 2] !== layout) throw new Error("one object has two layouts");
    return known ?? this.moveObject(value as Adopted, layout);
  }

  private checkFit(object: object, own: number, due: number): void {
    const { layouts, registered } = this.manifest;
    const misfit =
      this.layoutOfClass(object.constructor) !== undefined
        ? own !== due && misfitOfLayout(layouts[own], layouts[due])
        : misfitOfStranger(object, layouts[due], registered[layouts[due].name] === due);
    if (misfit) throw new Error(misfit);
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

  private pin(array: TypedArray, name: TypedArrayName, region: number): number {
    const [address, next] = this.regionStarts.slice(region);
    if (address + ITEMS + array.byteLength > next) throw new Error("a pinned array was not there from the start");
    this.heap.ints[address >>> 2] = array.length;
    const view = this.heap.viewOf(address, name);
    view.set(array);
    return this.note(view, address);
  }

  /** What `grown` does. */
  private grow(address: number, least: number): number {
    const array = this.values.get(address) as Int32Array;
    const length = Math.max(least, 2 * array.length);
    const { heap } = this;
    const { hasChecks } = this.manifest;
    if (!hasChecks && heap.extendArray(address, length)) return this.note(heap.viewOf(address, "Int32Array"), address);
    if (hasChecks) heap.retireArray(address);
    return this.moveTypedArray(array, "Int32Array", length);
  }

  private copyList(list: readonly unknown[], storage: Storage): number {
    const size = bytesFor(storage);
    const form = formOf(storage);
    this.lists[form] ??= new Map();
    const known = this.lists[form].get(list);
    if (known !== undefined) return known;
    // A change would not reach the copy. Frozen arrays are too slow to ship.
    if (this.manifest.hasChecks) Object.freeze(list);
    const address = this.heap.allocateArray(list.length, size);
    this.lists[form].set(list, address);
    this.values.set(address, list);
    for (let i = 0, at = address + ITEMS; i < list.length; i++, at += size) {
      const item = list[i];
      // Lists of small integers can be millions long.
      if (typeof item !== "number" || item >> 0 !== item || storage === "real")
        this.write(at, storage, this.encode(item, storage));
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
    this.arriving.push(object);
    if (this.depth < MAX_DEPTH) this.copyFields(object, address);
    else this.uncopied.push(object);
    return address;
  }

  private copyFields(object: Adopted, address: number): void {
    this.depth++;
    for (const { name, offset, storage, isMutable, region } of this.layoutAt(address).fields) {
      const value = object[name];
      const code =
        region === undefined
          ? this.encode(value, storage)
          : this.pin(value as TypedArray, storage as TypedArrayName, region);
      this.write(address + offset, storage, code);
      if (isMutable) this.forgetOriginal(value, code);
    }
    this.depth--;
  }

  /** A mutable field is the one holder of its array, so the original is of no further use, and may be large. */
  private forgetOriginal(value: unknown, code: number): void {
    if (ArrayBuffer.isView(value) && value !== this.values.get(code)) this.addresses.delete(value);
  }

  private changeOver(object: Adopted, address: number): void {
    const layout = this.layoutAt(address);
    let hasState = layout.entries.length > 0;
    for (const { name, offset, storage, isMutable } of layout.fields) {
      if (isMutable) hasState = true;
      else if (ArrayBuffer.isView(object[name])) object[name] = this.read(address + offset, storage);
    }
    if (!hasState) return;
    const number = this.heap.ints[address >>> 2];
    object[ADDRESS] = address;
    this.descriptors[number] ??= this.descriptorsOf(layout);
    Object.defineProperties(object, this.descriptors[number]);
  }

  private descriptorsOf({ name, fields, entries }: Layout): PropertyDescriptorMap {
    return Object.fromEntries([
      ...fields.filter((field) => field.isMutable).map((field) => [field.name, this.accessorOf(field)]),
      ...entries.map((it) => [it.name, { value: this.methodOf(`${name}.${it.name}`, it), configurable: true }]),
    ]);
  }

  private accessorOf({ name, offset, storage, region }: Field): PropertyDescriptor {
    const kernel = this;
    const view = region !== undefined && this.values.get(this.regionStarts[region]);
    return {
      configurable: true,
      get: view
        ? () => view
        : function (this: Adopted): unknown {
            return kernel.read(this[ADDRESS] + offset, storage);
          },
      set(this: Adopted, value: unknown): void {
        if (view) throw new Error(`the pinned array ${name} was replaced`);
        const code = kernel.admit(value, storage);
        kernel.write(this[ADDRESS] + offset, storage, code);
        kernel.forgetOriginal(value, code);
      },
    };
  }

  private methodOf(name: string, { parameters, result }: Signature): unknown {
    const exported = this.exports[name] as (...args: number[]) => number;
    const kernel = this;
    return function (this: Adopted, ...args: unknown[]): unknown {
      for (let i = 0; i < parameters.length; i++) args[i] = kernel.admit(args[i], parameters[i]);
      try {
        return kernel.decode(exported(this[ADDRESS], ...(args as number[])), result);
      } catch (error) {
        throw kernel.explain(error);
      }
    };
  }

  /** A trap does not say why, but the code may have left a note. */
  private explain(error: unknown): unknown {
    const { ints } = this.heap;
    const cause = ints[FAULT >> 2];
    ints[FAULT >> 2] = 0;
    if (cause < 0) (error as Error).message = BREACHES[~cause];
    return cause > 0 ? new Error(this.texts[cause]) : error;
  }

  private callOut({ name, parameters, result }: Signature, address: number): number {
    const args = parameters.map((storage, i) => this.decode(this.heap.reals[ARGUMENTS / 8 + i], storage));
    const object = this.values.get(address) as Record<string, (...args: unknown[]) => unknown>;
    return this.admit(object[name](...args), result);
  }

  private read(address: number, storage: Storage): unknown {
    const { heap } = this;
    if (storage === "long") return heap.longAt(address);
    return storage === "real" ? heap.reals[address >>> 3] : this.decode(heap.ints[address >>> 2], storage);
  }

  private write(address: number, storage: Storage, code: number): void {
    const { heap } = this;
    if (storage === "long") heap.setLong(address, code);
    else if (storage === "real") heap.reals[address >>> 3] = code;
    else heap.ints[address >>> 2] = code;
  }
}
