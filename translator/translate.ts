import type { ObjectExpression, ObjectProperty, VariableDeclarator } from "@babel/types";
import type { Layout, Signature } from "../src/kernel/manifest.js";
import { entryRoutine } from "./boundary.js";
import { Linker } from "./linker.js";
import { assemble } from "./module.js";
import { Shapes } from "./shapes.js";
import { type Declaration, nameOf, Sources } from "./sources.js";
import { type Shape, storageOf } from "./types.js";

/** The file whose `KERNEL_CLASSES` are translated. */
const REGISTER = "src/search/kernel-classes.ts";

export interface TranslationOptions {
  readonly register?: string;
  /** Trap wherever the shipped build could do something else than JavaScript. */
  readonly hasChecks?: boolean;
}

function readRegister(path: string): Declaration[] {
  const file = new Sources().file(path);
  const { init } = (file.find("KERNEL_CLASSES") as Declaration).node as VariableDeclarator;
  return (init as ObjectExpression).properties.map(
    (it) => file.find(nameOf((it as ObjectProperty).key)) as Declaration,
  );
}

function requestEntries(linker: Linker, shape: Shape): Signature[] {
  const entries = [...shape.methods.values()].filter(({ comment }) => comment.includes("@entry"));
  return entries.map((method) => {
    const [parameters, result] = [linker.parameterTypes(method), linker.resultType(method)];
    const index = linker.routineFor(method, { shape }, parameters);
    const name = `${shape.name}.${method.name}`;
    linker.request(`entry ${name}`, () => entryRoutine(name, index, [{ shape }, ...parameters], result));
    return { name: method.name, parameters: parameters.map(storageOf), result: storageOf(result) };
  });
}

function layoutOf(shape: Shape, hasChecks: boolean, entries: readonly Signature[] = []): Layout {
  const { fields, size } = shape.layOut();
  return {
    name: shape.name,
    size,
    address: shape.address,
    fields: fields.map(({ name, offset, type, isMutable }) => ({
      name,
      offset,
      storage: storageOf(type()),
      isMutable,
      region: shape.regions.get(name),
    })),
    entries,
    bound: hasChecks ? Object.fromEntries([...shape.bound].map((it) => [it, shape.definitionsOf(it)])) : undefined,
  };
}

/** Translates the entry methods of the registered classes, and all that they call, into a WebAssembly module. */
export function translateKernel({
  register = REGISTER,
  hasChecks = false,
}: TranslationOptions = {}): Uint8Array<ArrayBuffer> {
  const shapes = new Shapes(readRegister(register));
  const linker = new Linker(shapes, hasChecks);
  const entries = new Map(shapes.registered.map((shape) => [shape, requestEntries(linker, shape)]));
  const routines = linker.finish();
  const module = assemble(routines, {
    hasChecks,
    layouts: shapes.all.map((shape) => layoutOf(shape, hasChecks, entries.get(shape))),
    registered: Object.fromEntries(shapes.registered.map(({ name, number }) => [name, number])),
    texts: linker.texts,
    callouts: linker.callouts,
    fixedEnd: shapes.fixedEnd,
  });
  // At run time an invalid module would only be a silent return to JavaScript.
  if (!WebAssembly.validate(module)) new WebAssembly.Module(module);
  return module;
}
