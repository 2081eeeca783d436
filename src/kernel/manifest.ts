// What the translator tells the runtime about a module. It travels as JSON in a custom section.

export const MANIFEST_SECTION = "manifest";

export type TypedArrayName = "Int32Array" | "Uint8Array" | "Float64Array";

/** How a value is kept in the module's memory. Objects, arrays and texts are 32-bit numbers, and 0 is `undefined`. */
export type Storage =
  | "int"
  | "long"
  | "real"
  | "bool"
  | "text"
  | "void"
  | TypedArrayName
  | { readonly list: Storage }
  | { readonly layout: number };

export interface Field {
  readonly name: string;
  readonly offset: number;
  readonly storage: Storage;
  readonly isMutable: boolean;
  /** For a typed array of an object at a fixed address. One that is mutable is given all of its room at once. */
  readonly region?: Region;
}

export interface Region {
  readonly address: number;
  /** How many items fit. */
  readonly room: number;
}

export interface Signature {
  readonly name: string;
  readonly parameters: readonly Storage[];
  readonly result: Storage;
}

/** An object begins with the number of its layout. Only the fields that translated code uses follow. */
export interface Layout {
  readonly name: string;
  readonly size: number;
  /** Where the object lies, if its class has one instance for each engine. */
  readonly address?: number;
  readonly fields: readonly Field[];
  /** The methods that are exported, each as `Layout.method`. */
  readonly entries: readonly Signature[];
}

export interface Manifest {
  readonly layouts: readonly Layout[];
  /** The layouts of the classes that are told apart at run time, by their names in the register. */
  readonly registered: Readonly<Record<string, number>>;
  /** The first has the number 1. */
  readonly texts: readonly string[];
  /** The methods that translated code calls in JavaScript. */
  readonly callouts: readonly Signature[];
  readonly heapStart: number;
}

/** Code that traps on purpose leaves the cause here: the number of a text, or `OVERFLOW`. */
export const FAULT = 56;
export const OVERFLOW = -1;
/** The arguments of a callout lie here, as doubles. */
export const ARGUMENTS = 64;
/** An array begins with its length, and its items follow at this offset. */
export const ITEMS = 8;
/** The memory has all of its four gigabytes from the start. Pages that are never touched cost nothing. */
export const PAGES = 2 ** 16;

export const ITEM_STORAGE = { Int32Array: "int", Uint8Array: "byte", Float64Array: "real" } as const;

export function bytesFor(storage: Storage | "byte"): number {
  return storage === "byte" ? 1 : storage === "long" || storage === "real" ? 8 : 4;
}
