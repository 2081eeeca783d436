// What the translator tells the runtime about a module. It travels as JSON in the last section.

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
  /** For a pinned array, whose address the loader writes into the code: the number of its region. */
  readonly region?: number;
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
  /** For checks: the methods that are called whatever the class, and how many classes from this one up define each. */
  readonly bound?: Readonly<Record<string, number>>;
}

export interface Manifest {
  /** Whether this is the build for tests, which traps wherever the shipped one could differ from JavaScript. */
  readonly hasChecks: boolean;
  readonly layouts: readonly Layout[];
  /** The layouts of the classes that are told apart at run time, by their names in the register. */
  readonly registered: Readonly<Record<string, number>>;
  /** The first has the number 1. */
  readonly texts: readonly string[];
  /** The methods that translated code calls in JavaScript. */
  readonly callouts: readonly Signature[];
  /** Where the objects with fixed addresses end. */
  readonly fixedEnd: number;
  /** By region, the positions in the module of the padded numbers to which its address must be added. */
  readonly relocations: Readonly<Record<number, readonly number[]>>;
}

/** What the checks can find, besides an index out of range. */
export const BREACHES = [
  "an Int is beyond 32 bits",
  "an integer is beyond 53 bits",
  "a fraction is used as an integer",
  "a divisor is 0",
  "undefined is used",
  "no bit is set",
  "an array is used after it has grown",
] as const;
export type Breach = (typeof BREACHES)[number];

/** Code that traps on purpose leaves the cause here, as the number of a text or the inverted number of a breach. */
export const FAULT = 56;
/** The arguments of a callout lie here, as doubles. */
export const ARGUMENTS = 64;
/** An array begins with its length, and its items follow at this offset. */
export const ITEMS = 8;
/** With checks, an array that has been given to `grown` has a mark at this offset. */
export const IS_STALE = 4;
/** V8 makes faster code for a fixed address that the memory is sure to have. */
export const FIRST_PAGES = 64;
/** Four gigabytes, which is all that 32-bit addresses reach. */
export const MAX_PAGES = 2 ** 16;

export const ITEM_STORAGE = { Int32Array: "int", Uint8Array: "byte", Float64Array: "real" } as const;

export function bytesFor(storage: Storage | "byte"): number {
  return storage === "byte" ? 1 : storage === "long" || storage === "real" ? 8 : 4;
}

/** A number below 2^31 as five bytes of LEB128, which read the same signed or unsigned. */
export function paddedNumber(value: number): number[] {
  return [value | 128, (value >> 7) | 128, (value >> 14) | 128, (value >> 21) | 128, value >> 28].map((it) => it & 255);
}
