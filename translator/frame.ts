import type { Node } from "@babel/types";
import { type Code, getLocal, type Label, setLocal } from "./code.js";
import type { Linker } from "./linker.js";
import type { Callable } from "./shapes.js";
import type { SourceFile } from "./sources.js";
import { fixedAddressOf, machineTypeOf, type Type } from "./types.js";
import { COMPUTES, constantOf, convert, discard, type Value } from "./values.js";

/** Something that can be read, and perhaps written, any number of times once `prepare` has run. */
export interface Place {
  readonly prepare: Code;
  readonly value: Value;
  readonly write?: (value: Value, node: Node) => Code;
}

/** One function of the module while it is translated, with all that is inlined into it. */
export class Frame {
  readonly locals: number[] = [];
  /** The functions that are being translated, innermost last. */
  readonly callers: Callable[] = [];
  /** How many expressions have been translated. */
  weight = 0;

  constructor(readonly linker: Linker) {}

  local(type: Type): Required<Place> {
    const index = this.locals.push(machineTypeOf(type)) - 1;
    return {
      prepare: [],
      value: { type, code: getLocal(index), effect: COMPUTES },
      write: (value, node) => [convert(value, type, node), setLocal(index)],
    };
  }

  /** Evaluates a value once, so that it can be used many times. */
  keep(value: Value, node: Node): Place {
    const address = fixedAddressOf(value.type);
    if (address !== undefined) return { prepare: discard(value), value: constantOf(address, value.type) };
    if (value.constant !== undefined || value.isKept) return { prepare: [], value };
    const local = this.local(value.type);
    return { prepare: local.write(value, node), value: { ...local.value, isKept: true } };
  }
}

/** Where a piece of source stands. */
export interface Scope {
  readonly frame: Frame;
  readonly file: SourceFile;
  readonly names: Map<string, Place>;
  /** The function, unless it is a constant of a file that is being translated. */
  readonly callable?: Callable;
  readonly leave?: (value: Value | undefined, node: Node) => Code;
  readonly loop?: { readonly exit: Label; readonly next: Label };
}
