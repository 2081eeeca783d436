import type { ClassDeclaration } from "@babel/types";
import { bytesFor, ITEM_STORAGE, type Storage, type TypedArrayName } from "../src/kernel/manifest.js";
import { F64, I32, I64, NOTHING } from "./code.js";
import { type Declaration, nameOf, Untranslatable } from "./sources.js";

/** Each class with a fixed address has this many bytes. */
export const FIXED_SIZE = 512;
const TAG_SIZE = 4;

/**
 * A `number` is a long: 64 bits hold every integer that a double does, so sums come out as they do in JavaScript. An
 * int is one that is known to fit in 32 bits. Fractions and infinities must be declared `Real`. A truth is
 * what `a?.b()` gives: true, or else either false or `undefined`.
 */
export type Scalar = "int" | "long" | "real" | "bool" | "truth" | "text" | "void" | "undefined" | "unknown";

export interface ArrayType {
  /** Without one it is a plain array, which translated code may only read. */
  readonly typed?: TypedArrayName;
  readonly item: Type;
}

export interface ObjectType {
  readonly shape: Shape;
  readonly isOptional?: boolean;
}

export type Type = Scalar | ArrayType | ObjectType;

export interface Field {
  readonly name: string;
  readonly isMutable: boolean;
  type(): Type;
  isUsed: boolean;
  /** Known once the shape is laid out. */
  offset: number;
  readonly comment: string;
}

/** A function, or with an owner, a method. */
export interface Callable extends Declaration {
  readonly owner?: Shape;
}

/** A class or an interface. */
export class Shape {
  readonly fields = new Map<string, Field>();
  readonly methods = new Map<string, Callable>();
  /** Set for a class with one instance for each engine. */
  address: number | undefined;
  /** If so, the numbers of the regions of its pinned arrays, by name. */
  readonly regions = new Map<string, number>();
  /** The methods that are called without a look at the object's class, so that it must not override them. */
  readonly bound = new Set<string>();

  constructor(
    readonly number: number,
    readonly declaration: Declaration,
    readonly parent: Shape | undefined,
  ) {}

  get name(): string {
    return this.declaration.name;
  }

  get isInterface(): boolean {
    return this.declaration.node.type === "TSInterfaceDeclaration";
  }

  /** Whether its instances all belong to other classes, which need not be registered. */
  get isAbstract(): boolean {
    return this.isInterface || (this.declaration.node as ClassDeclaration).abstract === true;
  }

  field(name: string): Field | undefined {
    return this.fields.get(name) ?? this.parent?.field(name);
  }

  method(name: string): Callable | undefined {
    return this.methods.get(name) ?? this.parent?.method(name);
  }

  /** How many classes, from this one up, define a method. */
  definitionsOf(name: string): number {
    return Number(this.methods.get(name)?.node.type === "ClassMethod") + (this.parent?.definitionsOf(name) ?? 0);
  }

  descendsFrom(other: Shape): boolean {
    return this === other || this.parent?.descendsFrom(other) === true;
  }

  /** Whether code for another shape works on this one. An interface lays its fields out in its own way. */
  canStandFor(other: Shape): boolean {
    const hasFields = (shape?: Shape): boolean => !!shape && (shape.fields.size > 0 || hasFields(shape.parent));
    return this.descendsFrom(other) || (this.isKindOf(other) && !hasFields(other));
  }

  isKindOf(other: Shape): boolean {
    const { node, file } = this.declaration;
    const promised = (node as ClassDeclaration).implements ?? [];
    return (
      this === other ||
      promised.some((it) => "expression" in it && file.find(nameOf(it.expression)) === other.declaration) ||
      this.parent?.isKindOf(other) === true
    );
  }

  /** Gives the used fields their offsets, after the parent's. */
  layOut(): { fields: Field[]; size: number } {
    let { fields, size } = this.parent?.layOut() ?? { fields: [], size: TAG_SIZE };
    for (const field of [...this.fields.values()].filter((it) => it.isUsed)) {
      if (fields.some((it) => it.name === field.name && (it.isMutable || field.isMutable)))
        throw new Untranslatable(this.declaration.node, `${field.name} is declared again, so it would be kept twice`);
      const bytes = bytesFor(storageOf(field.type()));
      field.offset = bytes * Math.ceil(size / bytes);
      size = field.offset + bytes;
      fields = fields.concat(field);
    }
    if (this.address !== undefined && size > FIXED_SIZE) throw new Error(`${this.name} has too many fields`);
    return { fields, size };
  }
}

export const isArray = (type: Type): type is ArrayType => typeof type === "object" && "item" in type;
export const isObject = (type: Type): type is ObjectType => typeof type === "object" && "shape" in type;
export const isInteger = (type: Type): boolean => type === "int" || type === "long";
export const isNumber = (type: Type): boolean => isInteger(type) || type === "real";

/** The address of the only object of a type, which then need not be passed around. */
export const fixedAddressOf = (type: Type): number | undefined =>
  isObject(type) && !type.isOptional ? type.shape.address : undefined;

export function machineTypeOf(type: Type): number {
  return type === "long" ? I64 : type === "real" ? F64 : type === "void" ? NOTHING : I32;
}

export function storageOf(type: Type): Storage {
  if (isObject(type)) return { layout: type.shape.number };
  return isArray(type) ? (type.typed ?? { list: storageOf(type.item) }) : (type as Storage);
}

export function itemSizeOf({ typed, item }: ArrayType): number {
  return bytesFor(typed ? ITEM_STORAGE[typed] : storageOf(item));
}

/** Whether the bits of one type mean the same as another. */
export function canStandFor(given: Type, due: Type): boolean {
  if (given === "undefined")
    return due === given || due === "text" || (typeof due === "object" && fixedAddressOf(due) === undefined);
  if (isObject(given) && isObject(due)) return given.shape.canStandFor(due.shape);
  if (!isArray(given) || !isArray(due)) return given === due;
  // Whoever reads a `Float64Array` as `Integers` checks each item.
  return given.typed === due.typed && (given.typed !== undefined || canStandFor(given.item, due.item));
}

/** The type that can hold a value of either. */
export function joined(a: Type, b: Type): Type {
  if (isNumber(a) && isNumber(b)) return a === "real" || b === "real" ? "real" : a === b ? a : "long";
  const isOptional = [a, b].some((it) => it === "undefined" || (isObject(it) && it.isOptional));
  const [first, second] = [a, b].map((it) => (isObject(it) ? { shape: it.shape, isOptional } : it));
  return canStandFor(b, first) ? first : canStandFor(a, second) ? second : "unknown";
}

/** A function is translated afresh for each class or kind of array that it is given, so that its calls are direct. */
export function specialised(declared: Type, given: Type): Type {
  const isLoose = isObject(declared) && !declared.isOptional && isObject(given);
  return isLoose ? { shape: given.shape } : isArray(given) && isArray(declared) ? given : declared;
}
