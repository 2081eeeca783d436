// The hottest arrays keep their size once an engine is sealed. Code that knows their addresses needs no register or
// load for them, and is about 3% faster. So each gets a region that fits it, whose address is written into the module.
import { memoryIsFull } from "../core/out-of-memory.js";
import type { TypedArray } from "./heap.js";
import type { Image } from "./image.js";
import { ITEMS, type Layout, paddedNumber } from "./manifest.js";

/** Rooms are powers of two from this on, so that most small engines can share one compiled module. */
const LEAST_ROOM = 2 ** 16;
/** Regions lie this far apart, so that their first items do not all compete for one set of a cache. */
const STAGGER = 4096 + 3 * 64;

export interface LoadedModule {
  readonly module: WebAssembly.Module;
  /** Where each region begins, and last, where the heap does. */
  readonly starts: readonly number[];
}

const lastLoaded = new WeakMap<Image, LoadedModule>();

/** By region, the bytes of the pinned arrays that an object reaches through others with fixed addresses. */
function measureRegions({ manifest }: Image, root: object, rootLayout: Layout): number[] {
  const sizes: number[] = Object.keys(manifest.relocations).map(() => 0);
  const reached = new Map([[root, rootLayout]]);
  for (const [object, { fields }] of reached) {
    for (const { name, storage, region } of fields) {
      const value = (object as Record<string, object | undefined>)[name];
      const layout = typeof storage === "object" && "layout" in storage ? manifest.layouts[storage.layout] : undefined;
      if (region !== undefined) sizes[region] = (value as TypedArray).byteLength;
      else if (value && layout?.address !== undefined) reached.set(value, layout);
    }
  }
  return sizes;
}

function relocated({ bytes, manifest }: Image, starts: readonly number[]): Uint8Array<ArrayBuffer> {
  const copy = new Uint8Array(bytes);
  for (const [region, positions] of Object.entries(manifest.relocations)) {
    const sums: number[][] = [];
    for (const at of positions) {
      const offset = (copy[at] & 127) | ((copy[at + 1] & 127) << 7) | ((copy[at + 2] & 127) << 14);
      sums[offset] ??= paddedNumber(starts[Number(region)] + offset);
      copy.set(sums[offset], at);
    }
  }
  return copy;
}

/** Compiles the image for an object and all that it holds. V8 shares the code of equal modules between threads. */
export function loadFor(image: Image, root: object, layout: Layout): LoadedModule {
  const starts = [image.manifest.fixedEnd];
  for (const size of measureRegions(image, root, layout))
    starts.push(starts[starts.length - 1] + Math.max(LEAST_ROOM, 2 ** Math.ceil(Math.log2(ITEMS + size))) + STAGGER);
  if (starts[starts.length - 1] >= 2 ** 31) throw memoryIsFull();
  let loaded = lastLoaded.get(image);
  if (loaded?.starts.join() !== starts.join())
    loaded = { module: new WebAssembly.Module(relocated(image, starts)), starts };
  lastLoaded.set(image, loaded);
  return loaded;
}
