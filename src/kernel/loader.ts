// The hottest arrays keep their size once an engine is sealed. Code that knows their addresses needs no register or
// load for them, and is about 3% faster. So each gets a region that fits it, whose address is written into the module.
import { memoryIsFull } from "../core/out-of-memory.js";
import type { TypedArray } from "./heap.js";
import type { Image } from "./image.js";
import { ITEMS, type Layout } from "./manifest.js";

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
/** The starts of the regions that an image's bytes hold now. */
const placements = new WeakMap<Image, readonly number[]>();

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

/** Changes the image's own bytes, since a copy would cost a short run more than all the rest of this. */
function relocate(image: Image, starts: readonly number[]): void {
  const { bytes, manifest } = image;
  const earlier = placements.get(image);
  for (const [region, positions] of Object.entries(manifest.relocations)) {
    const shift = starts[Number(region)] - (earlier?.[Number(region)] ?? 0);
    for (const at of positions) addToPadded(bytes, at, shift);
  }
  placements.set(image, starts);
}

/** Adds to a number that `paddedNumber` wrote. */
function addToPadded(bytes: Uint8Array, at: number, shift: number): void {
  let carry = shift;
  for (const last = at + 4; at < last; at++, carry >>= 7) {
    carry += bytes[at] & 127;
    bytes[at] = carry | 128;
  }
  bytes[at] += carry;
}

/** Compiles the image for an object and all that it holds. V8 shares the code of equal modules between threads. */
export function loadFor(image: Image, root: object, layout: Layout): LoadedModule {
  const starts = [image.manifest.fixedEnd];
  for (const size of measureRegions(image, root, layout))
    starts.push(starts[starts.length - 1] + Math.max(LEAST_ROOM, 2 ** Math.ceil(Math.log2(ITEMS + size))) + STAGGER);
  if (starts[starts.length - 1] >= 2 ** 31) throw memoryIsFull();
  let loaded = lastLoaded.get(image);
  if (loaded?.starts.join() !== starts.join()) {
    relocate(image, starts);
    loaded = { module: new WebAssembly.Module(image.bytes), starts };
  }
  lastLoaded.set(image, loaded);
  return loaded;
}
