import type { Expression, Node, TSType } from "@babel/types";
import { bytesFor, ITEM_STORAGE, type Storage, type TypedArrayName } from "../src/kernel/manifest.js";
import { F64, I32, I64, NOTHING } from "./code.js";
import type { Shape } from "./shapes.js";
import { type Declaration, nameOf, type SourceFile } from "./sources.js";

/**
 * A `number` is a long: 64 bits hold every integer that a double does, so sums come out as they do in JavaScript. An
 * int is one that is known to fit in 32 bits. Fractions and infinities must be declared `Real`.
 */
export type Scalar = "int" | "long" | "real" | "bool" | "text" | "void" | "undefined" | "unknown";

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

/** The type that can hold a value of either. */
export function joined(a: Type, b: Type): Type {
  if (isNumber(a) && isNumber(b)) return a === "real" || b === "real" ? "real" : a === b ? a : "long";
  const [some, other] = a === "undefined" ? [b, a] : [a, b];
  return isObject(some) && (!isObject(other) || other.isOptional) ? { ...some, isOptional: true } : some;
}

const ALIASES: Record<string, Type> = {
  Variable: "int",
  Int: "int",
  Real: "real",
  Integers: { typed: "Float64Array", item: "long" },
};
const KEYWORDS: Record<string, Type> = { TSNumberKeyword: "long", TSBooleanKeyword: "bool", TSVoidKeyword: "void" };

/** Reads types from annotations. Those that translated code cannot hold are `unknown`. */
export class TypeReader {
  constructor(private readonly shapeOf: (declaration: Declaration) => Shape) {}

  /** Without an annotation, the type is that of the initial value. */
  declared(annotation: Node | null | undefined, file: SourceFile, initial?: Expression | null): Type {
    if (annotation?.type === "TSTypeAnnotation") return this.read(annotation.typeAnnotation, file);
    if (initial?.type === "NewExpression") return this.named(nameOf(initial.callee), file);
    return !initial ? "unknown" : initial.type === "BooleanLiteral" ? "bool" : "long";
  }

  private read(node: TSType, file: SourceFile): Type {
    switch (node.type) {
      case "TSTypeReference":
        return this.named(nameOf(node.typeName), file);
      case "TSArrayType":
        return { item: this.read(node.elementType, file) };
      case "TSTypeOperator":
      case "TSParenthesizedType":
        return this.read(node.typeAnnotation, file);
      case "TSLiteralType":
        return node.literal.type === "StringLiteral"
          ? "text"
          : node.literal.type === "BooleanLiteral"
            ? "bool"
            : "long";
      // The form in which a list of names gives its type.
      case "TSIndexedAccessType":
        return "text";
      case "TSUndefinedKeyword":
        return "undefined";
      case "TSUnionType": {
        const types = node.types.map((member) => this.read(member, file));
        const mixes = types.includes("undefined") && types.some((type) => isNumber(type) || type === "bool");
        return mixes ? "unknown" : types.reduce(joined);
      }
      default:
        return KEYWORDS[node.type] ?? "unknown";
    }
  }

  private named(name: string, file: SourceFile): Type {
    if (name in ALIASES) return ALIASES[name];
    if (name in ITEM_STORAGE) return { typed: name as TypedArrayName, item: name === "Float64Array" ? "real" : "int" };
    const declaration = file.find(name);
    if (!declaration) return "unknown";
    const { node } = declaration;
    if (node.type === "TSTypeAliasDeclaration") return this.read(node.typeAnnotation, declaration.file);
    return { shape: this.shapeOf(declaration) };
  }
}
