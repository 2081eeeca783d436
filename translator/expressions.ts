import type {
  AssignmentExpression,
  CallExpression,
  LogicalExpression,
  MemberExpression,
  Node,
  OptionalCallExpression,
  UpdateExpression,
} from "@babel/types";
import { ARRAY_METHODS, GLOBALS, STAND_INS } from "./builtins.js";
import { type Code, NOTHING } from "./code.js";
import type { Place, Scope } from "./frame.js";
import { binary, unary } from "./operators.js";
import { after, fieldOf, itemOf, type Location, lengthOf, load, placeAt, store } from "./places.js";
import { builtinNameOf, nameOf, Untranslatable } from "./sources.js";
import { isArray, isNumber, isObject } from "./types.js";
import { ACTS, action, choice, constantOf, discard, ifElse, type Value } from "./values.js";

const UNDEFINED = constantOf(0, "undefined");

export function translate(node: Node, scope: Scope): Value {
  const { frame } = scope;
  frame.weight++;
  switch (node.type) {
    case "NumericLiteral":
      return constantOf(node.value);
    case "BooleanLiteral":
      return constantOf(Number(node.value), "bool");
    case "StringLiteral":
      if (node.value === "") throw new Untranslatable(node, "an empty text would count as true");
      return constantOf(frame.linker.numberOfText(node.value), "text");
    case "ThisExpression":
      return named("this", node, scope);
    case "Identifier":
      return named(node.name, node, scope);
    case "TSAsExpression":
      return translate(node.expression, scope);
    case "UnaryExpression":
      return unary(node.operator, (node.operator === "!" ? truth : translate)(node.argument, scope), node);
    case "BinaryExpression":
      return binary(node.operator, translate(node.left, scope), translate(node.right, scope), node);
    case "LogicalExpression":
      return logical(node, scope);
    case "ConditionalExpression":
      return choice(truth(node.test, scope), translate(node.consequent, scope), translate(node.alternate, scope), node);
    case "MemberExpression":
      if (node.computed) return load(locate(node, scope));
      return property(translate(node.object, scope), nameOf(node.property), node, scope);
    case "AssignmentExpression":
    case "UpdateExpression":
      return change(node, scope);
    case "CallExpression":
    case "OptionalCallExpression":
      return invoke(node, scope);
    default:
      throw new Untranslatable(node, `${node.type} cannot be translated: move it to a method marked @script`);
  }
}

/** An expression of which only the truth is wanted. */
export function truth(node: Node, scope: Scope): Value {
  if (node.type === "LogicalExpression" && node.operator !== "??")
    return junction(node, truth(node.left, scope), truth(node.right, scope));
  const value = translate(node, scope);
  if (isNumber(value.type)) throw new Untranslatable(node, "a number must be compared");
  return value.type === "bool" || value.type === "truth"
    ? { ...value, type: "bool" }
    : binary("!==", value, UNDEFINED, node);
}

/** An expression of which only the effect is wanted. */
export function perform(node: Node, scope: Scope): Code {
  if (node.type === "SequenceExpression") return node.expressions.map((part) => perform(part, scope));
  if (node.type === "AssignmentExpression" && node.operator === "=" && node.left.type === "MemberExpression")
    return store(locate(node.left, scope), translate(node.right, scope), node);
  return discard(translate(node, scope));
}

function named(name: string, node: Node, { frame, file, names }: Scope): Value {
  const place = names.get(name);
  if (place) return place.value;
  if (name === "undefined" && file.isGlobal(name)) return UNDEFINED;
  if (name === "Infinity" && file.isGlobal(name)) return constantOf(Infinity);
  const found = file.find(name);
  const initial = found?.node.type === "VariableDeclarator" ? found.node.init : undefined;
  const { weight } = frame;
  const value = found && initial && translate(initial, { frame, file: found.file, names: new Map() });
  frame.weight = weight;
  if (value?.constant === undefined) throw new Untranslatable(node, `${name} is neither a local nor a constant`);
  return value;
}

function junction(node: LogicalExpression | AssignmentExpression, left: Value, right: Value): Value {
  if (left.type !== "bool" || right.type !== "bool") throw new Untranslatable(node, "this needs Booleans");
  const settled = constantOf(node.operator.startsWith("||") ? 1 : 0, "bool");
  return settled.constant === 1 ? choice(left, settled, right, node) : choice(left, right, settled, node);
}

function logical(node: LogicalExpression, scope: Scope): Value {
  const [left, right] = [translate(node.left, scope), translate(node.right, scope)];
  if (node.operator !== "??") return junction(node, left, right);
  const { prepare, value } = scope.frame.keep(left, node);
  const defined = isObject(value.type) ? { ...value, type: { shape: value.type.shape } } : value;
  return after(prepare, choice(binary("!==", value, UNDEFINED, node), defined, right, node), left.effect);
}

export function property(object: Value, name: string, node: Node, scope: Scope): Value {
  const { type } = object;
  if (isArray(type) && name === "length") return lengthOf(object);
  const field = isObject(type) ? type.shape.field(name) : undefined;
  if (field) return load(fieldOf(scope.frame, object, field, node));
  const method = isObject(type) ? type.shape.method(name)?.node : undefined;
  if (method && !("kind" in method && method.kind === "get")) throw new Untranslatable(node, "a method must be called");
  return scope.frame.linker.callMethod(scope.frame, object, name, [], node);
}

function locate(node: MemberExpression, scope: Scope): Location {
  const object = translate(node.object, scope);
  if (node.computed && isArray(object.type)) return itemOf(scope.frame, object, translate(node.property, scope), node);
  const field = isObject(object.type) && !node.computed ? object.type.shape.field(nameOf(node.property)) : undefined;
  if (!field) throw new Untranslatable(node, "this is neither a field nor an item");
  return fieldOf(scope.frame, object, field, node);
}

function placeOf(node: Node, scope: Scope): Required<Place> {
  if (node.type === "MemberExpression") return placeAt(scope.frame, locate(node, scope), node);
  const place = node.type === "Identifier" ? scope.names.get(node.name) : undefined;
  if (!place?.write) throw new Untranslatable(node, "only a field, an item or a `let` can be assigned");
  return { ...place, prepare: [], write: place.write };
}

function change(node: AssignmentExpression | UpdateExpression, scope: Scope): Value {
  const { frame } = scope;
  const place = placeOf(node.type === "UpdateExpression" ? node.argument : node.left, scope);
  if (node.type === "UpdateExpression") {
    const before = frame.keep(place.value, node);
    const stepped = binary(node.operator[0], before.value, constantOf(1), node);
    return after([place.prepare, before.prepare, place.write(stepped, node)], node.prefix ? stepped : before.value);
  }
  const operator = node.operator.slice(0, -1);
  const right = translate(node.right, scope);
  const isLogical = operator === "||" || operator === "&&";
  const result = isLogical
    ? junction(node, place.value, right)
    : operator
      ? binary(operator, place.value, right, node)
      : right;
  const { prepare, value } = frame.keep(result, node);
  return after([place.prepare, prepare, place.write(value, node)], value);
}

/** Such as `Math.min`, unless the source gives the name a meaning of its own. */
function globalNameOf(node: Node, scope: Scope): string {
  if (node.type === "MemberExpression" && !node.computed)
    return `${globalNameOf(node.object, scope)}.${nameOf(node.property)}`;
  return node.type === "Identifier" && !scope.names.has(node.name) && scope.file.isGlobal(node.name) ? node.name : "";
}

function invoke(node: CallExpression | OptionalCallExpression, scope: Scope): Value {
  const { frame, file } = scope;
  const { linker } = frame;
  const { callee } = node;
  const args = node.arguments.map((argument) => translate(argument, scope));
  const global = globalNameOf(callee, scope);
  if (Object.hasOwn(GLOBALS, global)) return GLOBALS[global](args, frame, node);
  if (callee.type === "Identifier") {
    const found = scope.names.has(callee.name) ? undefined : file.find(callee.name);
    if (found && builtinNameOf(found) in STAND_INS) return STAND_INS[found.name](args, frame, node);
    if (found && found.node.type !== "VariableDeclaration")
      return linker.callDirectly(frame, found, undefined, args, node);
  } else if ((callee.type === "MemberExpression" || callee.type === "OptionalMemberExpression") && !callee.computed) {
    const name = nameOf(callee.property);
    if (callee.object.type === "Super") {
      const inherited = scope.callable?.owner?.parent?.method(name);
      if (inherited) return linker.callDirectly(frame, inherited, named("this", node, scope), args, node);
    }
    const object = translate(callee.object, scope);
    if (isArray(object.type) && name in ARRAY_METHODS) return ARRAY_METHODS[name]([object, ...args], frame, node);
    if (!callee.optional) return linker.callMethod(frame, object, name, args, node);
    const { prepare, value } = frame.keep(object, node);
    const isThere = binary("!==", value, UNDEFINED, node);
    const result = linker.callMethod(frame, value, name, args, node);
    if (result.type === "void") return action([prepare, ifElse(isThere, NOTHING, result.code, [])]);
    if (result.type === "bool")
      return { ...after(prepare, choice(isThere, result, constantOf(0, "bool"), node), ACTS), type: "truth" };
  }
  throw new Untranslatable(node, "this call cannot be translated: move it to a method marked @script");
}
