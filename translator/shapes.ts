import type { ClassDeclaration, Node, TSInterfaceDeclaration } from "@babel/types";
import { TypeReader } from "./annotations.js";
import { commentOf, type Declaration, nameOf, type SourceFile } from "./sources.js";
import { FIXED_SIZE, type Field, isObject, Shape, type Type } from "./types.js";

/** All the shapes that translation has met. */
export class Shapes {
  readonly all: Shape[] = [];
  readonly types = new TypeReader((declaration) => this.standingFor(this.of(declaration)));
  /** The classes that are told apart at run time. */
  readonly registered: Shape[];
  /** Where the fixed addresses end. The first block has the arguments of callouts. */
  fixedEnd = FIXED_SIZE;
  private regionCount = 0;

  constructor(register: readonly Declaration[]) {
    this.registered = register.map((declaration) => this.of(declaration));
  }

  kindsOf(shape: Shape): Shape[] {
    return this.registered.filter((it) => it.isKindOf(shape));
  }

  /** An interface that just one registered class implements is only a name for that class. */
  private standingFor(shape: Shape): Shape {
    const kinds = shape.isInterface ? this.kindsOf(shape) : [];
    return kinds.length === 1 ? kinds[0] : shape;
  }

  private of(declaration: Declaration): Shape {
    const known = this.all.find((shape) => shape.declaration === declaration);
    if (known) return known;
    const { file, comment } = declaration;
    const node = declaration.node as ClassDeclaration | TSInterfaceDeclaration;
    const base = node.type === "ClassDeclaration" ? node.superClass : node.extends?.[0]?.expression;
    const parent = base ? this.of(file.find(nameOf(base)) as Declaration) : undefined;
    const shape = new Shape(this.all.length, declaration, parent);
    this.all.push(shape);
    if (comment.includes("@single")) this.fix(shape);
    for (const member of node.body.body) this.addMember(shape, member, file);
    return shape;
  }

  private fix(shape: Shape): void {
    shape.address = this.fixedEnd;
    this.fixedEnd += FIXED_SIZE;
  }

  /** A field marked `@single` holds an object that no other does. It gets a class of its own, with a fixed address. */
  private singled(type: Type, comment: string): Type {
    if (!comment.includes("@single") || !isObject(type)) return type;
    const shape = new Shape(this.all.length, { ...type.shape.declaration, comment }, type.shape);
    this.all.push(shape);
    this.fix(shape);
    return { shape };
  }

  /** The number of the region for a typed array, if it is pinned. */
  regionOf(shape: Shape, { name, comment }: Field): number | undefined {
    if (shape.address === undefined || !(comment + shape.declaration.comment).includes("@pinned")) return undefined;
    if (!shape.regions.has(name)) shape.regions.set(name, this.regionCount++);
    return shape.regions.get(name);
  }

  private addMember(shape: Shape, node: Node, file: SourceFile): void {
    const comment = commentOf(node);
    const addField = (key: Node, isReadonly: boolean | null | undefined, read: () => Type): void => {
      let known: Type | undefined;
      const type = (): Type => {
        known ??= this.singled(read(), comment);
        return known;
      };
      shape.fields.set(nameOf(key), {
        name: nameOf(key),
        isMutable: !isReadonly,
        type,
        isUsed: false,
        offset: 0,
        comment,
      });
    };
    if (node.type === "ClassProperty" || node.type === "TSPropertySignature") {
      const initial = "value" in node ? node.value : undefined;
      addField(node.key, node.readonly, () => this.types.ofMember(node, file, initial));
    } else if (node.type === "ClassMethod" && node.kind === "constructor") {
      for (const it of node.params) {
        if (it.type !== "TSParameterProperty" || it.parameter.type !== "Identifier") continue;
        const { parameter } = it;
        addField(parameter, it.readonly, () => this.types.ofMember(parameter, file));
      }
    } else if ("key" in node && !("kind" in node && node.kind === "set")) {
      const name = nameOf(node.key);
      shape.methods.set(name, { name, node, file, comment, owner: shape });
    }
  }
}
