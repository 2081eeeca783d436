import type { ClassDeclaration, Node, TSInterfaceDeclaration } from "@babel/types";
import { bytesFor } from "../src/kernel/manifest.js";
import { commentOf, type Declaration, nameOf, type SourceFile } from "./sources.js";
import { isObject, storageOf, type Type, TypeReader } from "./types.js";

/** Each class with a fixed address has this many bytes. */
const FIXED_SIZE = 512;
const TAG_SIZE = 4;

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
      const bytes = bytesFor(storageOf(field.type()));
      field.offset = bytes * Math.ceil(size / bytes);
      size = field.offset + bytes;
      fields = fields.concat(field);
    }
    if (this.address !== undefined && size > FIXED_SIZE) throw new Error(`${this.name} has too many fields`);
    return { fields, size };
  }
}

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
      addField(node.key, node.readonly, () => this.types.declared(node.typeAnnotation, file, initial));
    } else if (node.type === "ClassMethod" && node.kind === "constructor") {
      for (const it of node.params) {
        if (it.type !== "TSParameterProperty" || it.parameter.type !== "Identifier") continue;
        const { parameter } = it;
        addField(parameter, it.readonly, () => this.types.declared(parameter.typeAnnotation, file));
      }
    } else if ("key" in node && !("kind" in node && node.kind === "set")) {
      const name = nameOf(node.key);
      shape.methods.set(name, { name, node, file, comment, owner: shape });
    }
  }
}
