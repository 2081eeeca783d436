// WebAssembly instructions as trees, which become bytes only when every address and label is known.
import { FAULT, paddedNumber } from "../src/kernel/manifest.js";

export type Label = symbol;

/** A function stands for the code that it gives when its turn comes to be written. */
export type Code =
  | number
  | readonly Code[]
  | ((spare: SpareLocals | undefined) => Code)
  | { readonly label: Label; readonly body: Code }
  | { readonly depthOf: Label }
  | Relocation;

/** In the checked build, each routine has these for its checks, which use them only for a moment. */
export interface SpareLocals {
  readonly int: number;
  readonly long: number;
  readonly real: number;
}

/** The first byte of a number to which the loader adds the address of a pinned array. */
export interface Relocation {
  readonly region: number;
  readonly byte: number;
}

export const I32 = 0x7f;
export const I64 = 0x7e;
export const F64 = 0x7c;
export const NOTHING = 0x40;

export const UNREACHABLE = 0x00;
export const END = 0x0b;
export const RETURN = 0x0f;
export const DROP = 0x1a;
export const SELECT = 0x1b;
export const COPY_MEMORY = [0xfc, 0x0a, 0, 0];

// biome-ignore format: a table
export const i32 = {
  load: 0x28, loadByte: 0x2d, store: 0x36, storeByte: 0x3a, isZero: 0x45, isAtLeastUnsigned: 0x4f,
  "===": 0x46, "!==": 0x47, "<": 0x48, ">": 0x4a, "<=": 0x4c, ">=": 0x4e,
  clz: 0x67, ctz: 0x68, popcnt: 0x69, "+": 0x6a, "-": 0x6b, "*": 0x6c,
  "&": 0x71, "|": 0x72, "^": 0x73, "<<": 0x74, ">>": 0x75, ">>>": 0x76, fromLong: 0xa7,
};
// biome-ignore format: a table
export const i64 = {
  load: 0x29, store: 0x37, isAboveUnsigned: 0x56, isAtLeastUnsigned: 0x5a,
  "===": 0x51, "!==": 0x52, "<": 0x53, ">": 0x55, "<=": 0x57, ">=": 0x59,
  "+": 0x7c, "-": 0x7d, "*": 0x7e, "%": 0x81, ">>": 0x87, fromInt: 0xac, fromUnsigned: 0xad, fromReal: 0xb0,
};
// biome-ignore format: a table
export const f64 = {
  load: 0x2b, store: 0x39, "===": 0x61, "!==": 0x62, "<": 0x63, ">": 0x64, "<=": 0x65, ">=": 0x66,
  abs: 0x99, negate: 0x9a, ceil: 0x9b, floor: 0x9c, sqrt: 0x9f, "+": 0xa0, "-": 0xa1, "*": 0xa2, "/": 0xa3,
  min: 0xa4, max: 0xa5, fromInt: 0xb7, fromLong: 0xb9,
};

export function unsigned(value: number): Code {
  return value < 128 ? value : [128 + (value % 128), unsigned(Math.floor(value / 128))];
}

function signed(value: bigint): Code {
  const low = Number(value & 127n);
  return value >= -64n && value < 64n ? low : [128 + low, signed(value >> 7n)];
}

export const intConstant = (value: number): Code => [0x41, signed(BigInt(value | 0))];
export const longConstant = (value: number): Code => [0x42, signed(BigInt(value))];
export const realConstant = (value: number): Code => [0x44, ...new Uint8Array(Float64Array.of(value).buffer)];

/** An offset from the address of a pinned array, padded so that the sum will fit in its place. */
function inRegion(region: number, offset: number): Code {
  const [byte, ...rest] = paddedNumber(offset);
  return [{ region, byte }, rest];
}

export const regionAddress = (region: number): Code => [0x41, inRegion(region, 0)];

export const getLocal = (index: number): Code => [0x20, unsigned(index)];
export const setLocal = (index: number): Code => [0x21, unsigned(index)];
export const teeLocal = (index: number): Code => [0x22, unsigned(index)];
export const call = (index: number): Code => [0x10, unsigned(index)];

export function access(instruction: number, offset: number, region?: number): Code {
  return [instruction, 0, region === undefined ? unsigned(offset) : inRegion(region, offset)];
}

export const block = (label: Label, result: number, body: Code): Code => [0x02, result, { label, body }, END];
export const loop = (label: Label, body: Code): Code => [0x03, NOTHING, { label, body }, END];
export const branch = (label: Label): Code => [0x0c, { depthOf: label }];
export const branchIf = (label: Label): Code => [0x0d, { depthOf: label }];
export const trapIf = (condition: Code, trap: Code = UNREACHABLE): Code => [condition, 0x04, NOTHING, trap, END];

/** Traps, and leaves `Kernel` a note of why. A call would cost the loop around it its registers. */
export const fault = (cause: number): Code => [
  intConstant(0),
  intConstant(cause),
  access(i32.store, FAULT),
  UNREACHABLE,
];

/** Branches to the label at the index on the stack, or past their end to the default. */
export function branchTable(labels: readonly Label[], otherwise: Label): Code {
  return [0x0e, unsigned(labels.length), [...labels, otherwise].map((label) => ({ depthOf: label }))];
}

export const spareLocalsFrom = (first: number): SpareLocals => ({ int: first, long: first + 1, real: first + 2 });

export function bytesOf(root: Code, spare?: SpareLocals): (number | Relocation)[] {
  const bytes: (number | Relocation)[] = [];
  const labels: Label[] = [];
  const write = (code: Code): void => {
    if (typeof code === "number" || "region" in code) bytes.push(code);
    else if (typeof code === "function") write(code(spare));
    else if ("depthOf" in code) write(unsigned(labels.length - 1 - labels.lastIndexOf(code.depthOf)));
    else if ("label" in code) {
      labels.push(code.label);
      write(code.body);
      labels.pop();
    } else for (const part of code) write(part);
  };
  write(root);
  return bytes;
}
