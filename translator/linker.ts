import type { Node } from "@babel/types";
import type { Signature as Callout } from "../src/kernel/manifest.js";
import { calloutRoutine } from "./boundary.js";
import { access, block, branchTable, type Code, call, i32, NOTHING, RETURN } from "./code.js";
import { Frame, type Linkage } from "./frame.js";
import { hasBody, inline, pass, receive, routineOf, signatureOf, withDefaults } from "./functions.js";
import { IMPORTS, type Routine } from "./module.js";
import { present } from "./places.js";
import type { Shapes } from "./shapes.js";
import { Untranslatable } from "./sources.js";
import { Widened } from "./statements.js";
import { type Callable, isObject, machineTypeOf, type Shape, specialised, storageOf, type Type } from "./types.js";
import { ACTS, convert, type Value } from "./values.js";

/** A function of up to this many expressions, with all that it inlines, is inlined. */
const MAX_INLINED = 110;

const keyOf = ({ node }: Callable, types: readonly (Type | undefined)[]): string =>
  `${node.loc?.filename}:${node.start} ${JSON.stringify(types, (key, it) => (key === "shape" ? it.number : key === "isOptional" ? undefined : it))}`;

/** Turns calls into inlined code, direct calls, dispatch by class or callouts, and collects the routines they need. */
export class Linker implements Linkage {
  readonly texts: string[] = [];
  readonly callouts: Callout[] = [];
  readonly widenings = new Map<Node, Type>();
  private readonly indices = new Map<string, number>();
  private readonly makers: (() => Routine)[] = [];
  private readonly tooLarge = new Set<string>();

  constructor(
    readonly shapes: Shapes,
    readonly hasChecks: boolean,
  ) {}

  numberOfText(text: string): number {
    return 1 + (this.texts.includes(text) ? this.texts.indexOf(text) : this.texts.push(text) - 1);
  }

  /** The number of a routine, which is made later. */
  request(key: string, make: () => Routine): number {
    if (!this.indices.has(key)) this.indices.set(key, IMPORTS.length + this.makers.push(make) - 1);
    return this.indices.get(key) as number;
  }

  /** Makes all the routines that are requested, before or meanwhile. */
  finish(): Routine[] {
    const routines: Routine[] = [];
    while (routines.length < this.makers.length) {
      try {
        routines.push(this.makers[routines.length]());
      } catch (error) {
        if (!(error instanceof Widened)) throw error;
      }
    }
    return routines;
  }

  routineFor(callable: Callable, self: Type | undefined, types: readonly Type[]): number {
    const name = self && isObject(self) ? `${self.shape.name}.${callable.name}` : callable.name;
    return this.request(keyOf(callable, [self, ...types]), () => routineOf(this, name, callable, self, types));
  }

  callMethod(frame: Frame, object: Value, name: string, args: Value[], node: Node): Value {
    const shape = isObject(object.type) ? object.type.shape : undefined;
    const method = shape?.method(name);
    if (!shape || !method) throw new Untranslatable(node, `${name} is no member that can be translated`);
    const self = { ...object, type: { shape } };
    const kinds = this.shapes.kindsOf(shape);
    if (hasBody(method) && kinds.every((kind) => kind.method(name) === method)) {
      if (!method.comment.includes("@script")) shape.bound.add(name);
      return this.callDirectly(frame, method, self, args, node);
    }
    if (args.length !== this.parameterTypes(method).length)
      throw new Untranslatable(node, "a method that classes override must be given all its arguments");
    const types = this.parameterTypes(method);
    const index = this.request(`any ${keyOf(method, [self.type])}`, () => this.dispatcher(shape, method, node));
    return this.callOf(index, method, [self, ...args], [self.type, ...types], node);
  }

  callDirectly(frame: Frame, callable: Callable, self: Value | undefined, given: Value[], node: Node): Value {
    const args = withDefaults(frame, callable, self, given, node);
    const declared = this.parameterTypes(callable);
    if (self && callable.comment.includes("@script")) return this.callOut(callable, self, args, node);
    const types = declared.map((type, i) => specialised(type, args[i].type));
    const key = keyOf(callable, [self?.type, ...types]);
    if (!this.tooLarge.has(key) && !frame.callers.includes(callable)) {
      const [weight, localCount] = [frame.weight, frame.locals.length];
      const value = inline(frame, callable, self, args, node);
      if (frame.weight - weight <= MAX_INLINED || callable.comment.includes("@inline")) return value;
      [frame.weight, frame.locals.length] = [weight, localCount];
      this.tooLarge.add(key);
    }
    const index = this.routineFor(callable, self?.type, types);
    return this.callOf(index, callable, self ? [self, ...args] : args, self ? [self.type, ...types] : types, node);
  }

  parameterTypes(callable: Callable): Type[] {
    return signatureOf(callable, this.shapes.types).parameters.map(({ type }) => type);
  }

  resultType(callable: Callable): Type {
    return signatureOf(callable, this.shapes.types).result;
  }

  private callOf(index: number, callable: Callable, args: Value[], types: readonly Type[], node: Node): Value {
    const code = [types.map((type, i) => pass(args[i], type, node)), call(index)];
    return { type: this.resultType(callable), code, effect: ACTS };
  }

  private callOut(method: Callable, self: Value, args: Value[], node: Node): Value {
    const [{ name }, parameters, result] = [method, this.parameterTypes(method), this.resultType(method)];
    const types = [self.type, ...parameters];
    const index = this.request(`out ${keyOf(method, [self.type])}`, () => {
      const callout = { name, parameters: parameters.map(storageOf), result: storageOf(result) };
      return calloutRoutine(`script ${name}`, this.callouts.push(callout) - 1, types, result);
    });
    return this.callOf(index, method, [self, ...args], types, node);
  }

  /** Goes by the object's class. One that is not registered runs in JavaScript. */
  private dispatcher(shape: Shape, method: Callable, node: Node): Routine {
    const frame = new Frame(this);
    const [self, ...args] = [{ shape }, ...this.parameterTypes(method)].map((type) => receive(frame, type));
    const count = frame.locals.length;
    const kinds = this.shapes.kindsOf(shape).filter((kind) => !kind.isAbstract);
    const [labels, otherwise] = [kinds.map(() => Symbol()), Symbol()];
    const table = this.shapes.registered.reduce((size, { number }) => Math.max(size, number + 1), 0);
    const targets = Array.from(
      { length: table },
      (_, tag) => labels[kinds.findIndex((it) => it.number === tag)] ?? otherwise,
    );
    const type = this.resultType(method);
    let code: Code = [present(self).code, access(i32.load, 0), branchTable(targets, otherwise)];
    kinds.forEach((kind, i) => {
      const result = this.callDirectly(
        frame,
        kind.method(method.name) as Callable,
        { ...self, type: { shape: kind } },
        args,
        node,
      );
      code = [block(labels[i], NOTHING, code), type === "void" ? result.code : convert(result, type, node), RETURN];
    });
    const body = [block(otherwise, NOTHING, code), this.callOut(method, self, args, node).code];
    frame.settle(body);
    const [parameters, locals] = [frame.locals.slice(0, count), frame.locals.slice(count)];
    return {
      name: `${shape.name}.${method.name}`,
      parameters,
      locals,
      result: machineTypeOf(type),
      body,
    };
  }
}
