import type { Expression, Node, TSType } from "@babel/types";
import { ITEM_STORAGE, type TypedArrayName } from "../src/kernel/manifest.js";
import { builtinNameOf, type Declaration, nameOf, type SourceFile } from "./sources.js";
import { isArray, joined, type Shape, type Type } from "./types.js";

/** The meanings of the aliases that are marked `@builtin`. */
const ALIASES: Record<string, Type> = {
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

  /** The type of a field or a parameter, which may be marked with `?`. */
  ofMember(node: Node, file: SourceFile, initial?: Expression | null): Type {
    const type = this.declared("typeAnnotation" in node ? node.typeAnnotation : undefined, file, initial);
    return "optional" in node && node.optional ? joined(type, "undefined") : type;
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
        // A parameter is specialised to the kind of array that it is given. Anywhere else only the first is accepted.
        return types.every(isArray) ? types[0] : types.reduce(joined);
      }
      default:
        return KEYWORDS[node.type] ?? "unknown";
    }
  }

  private named(name: string, file: SourceFile): Type {
    if (name in ITEM_STORAGE && file.isGlobal(name))
      return { typed: name as TypedArrayName, item: name === "Float64Array" ? "real" : "int" };
    const declaration = file.find(name);
    if (!declaration) return "unknown";
    if (builtinNameOf(declaration) in ALIASES) return ALIASES[declaration.name];
    const { node } = declaration;
    if (node.type === "TSTypeAliasDeclaration") return this.read(node.typeAnnotation, declaration.file);
    return { shape: this.shapeOf(declaration) };
  }
}
