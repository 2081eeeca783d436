import type { Node } from "@babel/types";
import { bytesOf, type Code, getLocal, I32, I64, i32, type Label, setLocal, spareLocalsFrom } from "./code.js";
import type { Shapes } from "./shapes.js";
import type { SourceFile } from "./sources.js";
import { type Callable, fixedAddressOf, machineTypeOf, type Type } from "./types.js";
import { COMPUTES, constantOf, convert, discard, lowBits, type Value } from "./values.js";

/** Something that can be read, and perhaps written, any number of times once `prepare` has run. */
export interface Place {
  readonly prepare: Code;
  readonly value: Value;
  readonly write?: (value: Value, node: Node) => Code;
}

/** What the translation of one function needs from that of the whole module. `Linker` provides it. */
export interface Linkage {
  readonly shapes: Shapes;
  readonly hasChecks: boolean;
  /** The types that variables have been found to need, by their declarations. */
  readonly widenings: Map<Node, Type>;
  numberOfText(text: string): number;
  callMethod(frame: Frame, object: Value, name: string, args: Value[], node: Node): Value;
  callDirectly(frame: Frame, callable: Callable, self: Value | undefined, args: Value[], node: Node): Value;
}

/** One function of the module while it is translated, with all that is inlined into it. */
export class Frame {
  readonly locals: number[] = [];
  /** The functions that are being translated, innermost last. */
  readonly callers: Callable[] = [];
  /** How many expressions have been translated. */
  weight = 0;

  constructor(readonly linker: Linkage) {}

  local(type: Type): Required<Place> {
    const index = this.locals.push(machineTypeOf(type)) - 1;
    return {
      prepare: [],
      value: { type, code: getLocal(index), effect: COMPUTES },
      write: (value, node) => [convert(value, type, node), setLocal(index)],
    };
  }

  /** A local that is no parameter. A long one has only 32 bits, unless writing the code shows that more are read. */
  variable(type: Type): Required<Place> {
    const local = this.local(type);
    if (type !== "long") return local;
    const index = this.locals.length - 1;
    this.locals[index] = I32;
    const isWhole = (): boolean => this.locals[index] === I64;
    const whole = (): Code => {
      this.locals[index] = I64;
      return getLocal(index);
    };
    return {
      prepare: [],
      value: { ...local.value, code: whole, low: () => [getLocal(index), isWhole() ? i32.fromLong : []] },
      write: (value, node) => {
        const [all, low] = [convert(value, type, node), lowBits(value)];
        return [() => (isWhole() ? all : low), setLocal(index)];
      },
    };
  }

  /** Writes some code until the types of the locals are settled. */
  settle(code: Code): void {
    const spare = this.linker.hasChecks ? spareLocalsFrom(0) : undefined;
    for (let before = ""; before !== this.locals.join(); bytesOf(code, spare)) before = this.locals.join();
  }

  /** Evaluates a value once, so that it can be used many times. */
  keep(value: Value, node: Node): Place {
    const address = fixedAddressOf(value.type);
    if (address !== undefined) return { prepare: discard(value), value: constantOf(address, value.type) };
    if (value.constant !== undefined || value.isKept) return { prepare: [], value };
    const local = this.variable(value.type);
    return { prepare: local.write(value, node), value: { ...local.value, isKept: true, magnitude: value.magnitude } };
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
