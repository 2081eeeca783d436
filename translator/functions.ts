// The body of one function, as a routine of its own or in place of a call.
import type { ArrowFunctionExpression, Function as FunctionNode, Node, TSMethodSignature } from "@babel/types";
import type { TypeReader } from "./annotations.js";
import { block, branch, type Code, type Label, NOTHING, RETURN, UNREACHABLE } from "./code.js";
import { translate } from "./expressions.js";
import { Frame, type Linkage, type Place, type Scope } from "./frame.js";
import type { Routine } from "./module.js";
import { nameOf, Untranslatable } from "./sources.js";
import { bind, statement } from "./statements.js";
import { type Callable, fixedAddressOf, isNumber, machineTypeOf, type Type } from "./types.js";
import { ACTS, constantOf, convert, discard, effectOf, fitted, jumpOn, lowBits, type Value } from "./values.js";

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
    return { pattern, initial, type: types.ofMember(pattern, callable.file, initial) };
  });
  return { parameters, result: types.declared(isPromise ? node.typeAnnotation : node.returnType, callable.file) };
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

const UNUSABLE: Place = { prepare: [], value: { type: "unknown", code: [], effect: ACTS } };

function namesIn(pattern: Node): string[] {
  if (pattern.type === "ObjectPattern") return pattern.properties.flatMap(namesIn);
  return pattern.type === "ObjectProperty" ? namesIn(pattern.value) : [nameOf(pattern)];
}

/** The parameters whose arguments were left out, with their defaults. */
export function withDefaults(
  frame: Frame,
  callable: Callable,
  self: Value | undefined,
  given: Value[],
  node: Node,
): Value[] {
  const { parameters } = signatureOf(callable, frame.linker.shapes.types);
  if (effectOf(...given.slice(parameters.length)) === ACTS)
    throw new Untranslatable(node, "an argument has no parameter");
  return parameters.map(({ initial }, i) => {
    const value = given[i];
    if (!initial) return value ?? constantOf(0, "undefined");
    if (value && (isNumber(value.type) || value.type === "bool")) return value;
    if (value)
      throw new Untranslatable(node, "only a number or a Boolean can replace a default, as neither is undefined");
    // A default evaluates the receiver again, which must come out the same. It cannot use the other arguments.
    const isSteady = self && (self.isKept || self.constant !== undefined || effectOf(self, ...given) < ACTS);
    const scope = scopeOf(frame, callable, isSteady ? self : undefined);
    for (const name of parameters.flatMap(({ pattern }) => namesIn(pattern))) scope.names.set(name, UNUSABLE);
    return translate(initial, scope);
  });
}

/** An object at a fixed address is not passed. */
export function receive(frame: Frame, type: Type): Value {
  const address = fixedAddressOf(type);
  return address === undefined ? { ...frame.local(type).value, isKept: true } : constantOf(address, type);
}

export function pass(value: Value, type: Type, node: Node): Code {
  const code = convert(value, type, node);
  return fixedAddressOf(type) === undefined ? code : discard(value);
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
  // Every argument is evaluated before any is taken apart.
  const kept = parameters.map(({ type }, i) => frame.keep(fitted(args[i], type, node), node));
  const bindings = [
    kept.map(({ prepare }) => prepare),
    parameters.map(({ pattern }, i) => bind(pattern, kept[i].value, false, scope)),
  ];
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
