// The body of one function, as a routine of its own or in place of a call.
import type { ArrowFunctionExpression, Function as FunctionNode, Node, TSMethodSignature } from "@babel/types";
import type { TypeReader } from "./annotations.js";
import { block, branch, type Code, type Label, NOTHING, RETURN, UNREACHABLE } from "./code.js";
import { translate } from "./expressions.js";
import { Frame, type Linkage, type Scope } from "./frame.js";
import type { Routine } from "./module.js";
import { Untranslatable } from "./sources.js";
import { bind, statement } from "./statements.js";
import { type Callable, fixedAddressOf, isArray, isNumber, isObject, machineTypeOf, type Type } from "./types.js";
import { ACTS, constantOf, convert, discard, jumpOn, lowBits, type Value } from "./values.js";

export interface Parameter {
  readonly pattern: Node;
  readonly type: Type;
  readonly initial?: Node;
}

export interface Signature {
  readonly parameters: readonly Parameter[];
  readonly result: Type;
}

function definitionOf({ node }: Callable): FunctionNode | TSMethodSignature {
  return (node.type === "VariableDeclarator" ? (node.init as ArrowFunctionExpression) : node) as FunctionNode;
}

export const hasBody = (callable: Callable): boolean => "body" in definitionOf(callable);

export function signatureOf(callable: Callable, types: TypeReader): Signature {
  const node = definitionOf(callable);
  const isPromise = node.type === "TSMethodSignature";
  const parameters = (isPromise ? node.parameters : node.params).map((it) => {
    const [pattern, initial] = it.type === "AssignmentPattern" ? [it.left, it.right] : [it, undefined];
    const annotation = "typeAnnotation" in pattern ? pattern.typeAnnotation : undefined;
    return { pattern, initial, type: types.declared(annotation, callable.file, initial) };
  });
  return { parameters, result: types.declared(isPromise ? node.typeAnnotation : node.returnType, callable.file) };
}

/** A function is translated afresh for each class or kind of array that it is given, so that its calls are direct. */
export function specialised(declared: Type, given: Type): Type {
  const isLoose = isObject(declared) && !declared.isOptional && isObject(given);
  return isLoose ? { shape: given.shape } : isArray(given) ? given : declared;
}

function scopeOf(frame: Frame, callable: Callable, self: Value | undefined): Scope {
  const names = new Map(self ? [["this", { prepare: [], value: self }]] : []);
  return { frame, file: callable.file, names, callable };
}

function bodyOf(callable: Callable, scope: Scope, leave: NonNullable<Scope["leave"]>): Code {
  const { body } = definitionOf(callable) as FunctionNode;
  scope.frame.callers.push(callable);
  const code =
    body.type === "BlockStatement" ? statement(body, { ...scope, leave }) : leave(translate(body, scope), body);
  scope.frame.callers.pop();
  return code;
}

/** The parameters whose arguments were left out, with their defaults. */
export function withDefaults(frame: Frame, callable: Callable, self: Value | undefined, given: Value[]): Value[] {
  return signatureOf(callable, frame.linker.shapes.types).parameters.map(
    ({ initial }, i) =>
      given[i] ?? (initial ? translate(initial, scopeOf(frame, callable, self)) : constantOf(0, "undefined")),
  );
}

/** An object at a fixed address is not passed. */
export function receive(frame: Frame, type: Type): Value {
  const address = fixedAddressOf(type);
  return address === undefined ? { ...frame.local(type).value, isKept: true } : constantOf(address, type);
}

export function pass(value: Value, type: Type, node: Node): Code {
  return fixedAddressOf(type) === undefined ? convert(value, type, node) : discard(value);
}

export function routineOf(
  linker: Linkage,
  name: string,
  callable: Callable,
  self: Type | undefined,
  types: readonly Type[],
): Routine {
  const frame = new Frame(linker);
  const { parameters, result } = signatureOf(callable, linker.shapes.types);
  if (result === "unknown") throw new Untranslatable(callable.node, "the result's type cannot be translated");
  const scope = scopeOf(frame, callable, self && receive(frame, self));
  const values = types.map((type) => receive(frame, type));
  const count = frame.locals.length;
  const bindings = parameters.map(({ pattern }, i) => bind(pattern, values[i], false, scope));
  const body = bodyOf(callable, scope, (value, node) => [value ? convert(value, result, node) : [], RETURN]);
  frame.settle([bindings, body]);
  return {
    name,
    parameters: frame.locals.slice(0, count),
    locals: frame.locals.slice(count),
    result: machineTypeOf(result),
    body: [bindings, body, result === "void" ? [] : UNREACHABLE],
  };
}

/** The body in place of a call. What its `return` does depends on the form in which the result is used. */
export function inline(frame: Frame, callable: Callable, self: Value | undefined, args: Value[], node: Node): Value {
  const { parameters, result } = signatureOf(callable, frame.linker.shapes.types);
  const receiver = self && frame.keep(self, node);
  const scope = scopeOf(frame, callable, receiver?.value);
  const bindings = parameters.map(({ pattern, type }, i) => bind(pattern, fitted(args[i], type, node), false, scope));
  const end: Label = Symbol();
  let onReturn: (value: Value) => Code;
  const body = bodyOf(callable, scope, (value, at) => {
    const returned = value && fitted(value, result, at);
    return [() => (returned ? onReturn(returned) : []), branch(end)];
  });
  const form = (type: number, give: (value: Value) => Code): Code => [
    () => {
      onReturn = give;
      return [];
    },
    receiver?.prepare ?? [],
    bindings,
    block(end, type, [body, type === NOTHING ? [] : UNREACHABLE]),
  ];
  return {
    type: result,
    code: form(machineTypeOf(result), (value) => convert(value, result, node)),
    low: result === "long" ? form(machineTypeOf("int"), lowBits) : undefined,
    jump: result === "bool" ? (sense, target) => form(NOTHING, (value) => jumpOn(value, sense, target)) : undefined,
    effect: ACTS,
  };
}

/** A value as a parameter or a result of some type. It keeps its own type where that is narrower. */
function fitted(value: Value, type: Type, node: Node): Value {
  const code = convert(value, specialised(type, value.type), node);
  if (value.type === type || (type === "long" && value.type === "int")) return value;
  if (typeof type === "object") return { ...value, type: specialised(type, value.type) };
  if (isNumber(type) && value.constant !== undefined) return constantOf(value.constant, type);
  return { type: specialised(type, value.type), code, effect: value.effect };
}
