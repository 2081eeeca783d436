import type { ForOfStatement, Node, ThrowStatement, VariableDeclaration } from "@babel/types";
import { block, branch, type Code, fault, loop, NOTHING } from "./code.js";
import { perform, property, translate, truth } from "./expressions.js";
import type { Place, Scope } from "./frame.js";
import { binary } from "./operators.js";
import { itemOf, lengthOf, load } from "./places.js";
import { nameOf, Untranslatable } from "./sources.js";
import { isArray, isNumber, joined, type Type } from "./types.js";
import { constantOf, fitted, ifElse, jumpOn, type Value } from "./values.js";

/** A variable has turned out to need a wider type, so the function must be translated again. */
export class Widened {}

const inner = (scope: Scope): Scope => ({ ...scope, names: new Map(scope.names) });

export function statement(node: Node, scope: Scope): Code {
  switch (node.type) {
    case "BlockStatement": {
      const within = inner(scope);
      return node.body.map((it) => statement(it, within));
    }
    case "EmptyStatement":
      return [];
    case "ExpressionStatement":
      return perform(node.expression, scope);
    case "VariableDeclaration":
      return declaration(node, scope);
    case "IfStatement": {
      const test = truth(node.test, scope);
      const part = (it: Node | null | undefined): Code => (it ? statement(it, scope) : []);
      if (test.constant !== undefined) return part(test.constant !== 0 ? node.consequent : node.alternate);
      return ifElse(test, NOTHING, part(node.consequent), part(node.alternate));
    }
    case "WhileStatement":
      return repeat(
        () => truth(node.test, scope),
        (within) => statement(node.body, within),
        [],
        scope,
      );
    case "ForStatement": {
      const { init, test, update, body } = node;
      const head = inner(scope);
      const start = !init ? [] : init.type === "VariableDeclaration" ? declaration(init, head) : perform(init, head);
      const goesOn = (): Value => (test ? truth(test, head) : constantOf(1, "bool"));
      return [start, repeat(goesOn, (within) => statement(body, within), update ? perform(update, head) : [], head)];
    }
    case "ForOfStatement":
      return forOf(node, inner(scope));
    case "BreakStatement":
    case "ContinueStatement":
      if (scope.loop && !node.label) return branch(node.type === "BreakStatement" ? scope.loop.exit : scope.loop.next);
      break;
    case "ReturnStatement":
      if (scope.leave) return scope.leave(node.argument ? translate(node.argument, scope) : undefined, node);
      break;
    case "ThrowStatement":
      return fault(scope.frame.linker.numberOfText(messageOf(node)));
  }
  throw new Untranslatable(node, `${node.type} cannot be translated: move it to a method marked @script`);
}

/** The message keeps its words, and loses its figures. */
function messageOf({ argument }: ThrowStatement): string {
  const message = argument.type === "NewExpression" ? argument.arguments[0] : argument;
  if (message.type === "TemplateLiteral") return message.quasis.map(({ value }) => value.raw).join("?");
  if (message.type === "StringLiteral") return message.value;
  throw new Untranslatable(argument, "only an error with a literal message can be thrown");
}

/** The test stands before the loop and again at its end, which saves a jump on every round. */
function repeat(test: () => Value, body: (scope: Scope) => Code, step: Code, scope: Scope): Code {
  const [exit, again, next] = [Symbol(), Symbol(), Symbol()];
  const code = block(next, NOTHING, body({ ...scope, loop: { exit, next } }));
  const entry = jumpOn(test(), false, exit);
  const { weight } = scope.frame;
  const repetition = jumpOn(test(), true, again);
  scope.frame.weight = weight;
  return block(exit, NOTHING, [entry, loop(again, [code, step, repetition])]);
}

function forOf(node: ForOfStatement, scope: Scope): Code {
  const { frame } = scope;
  const { prepare, value: array } = frame.keep(translate(node.right, scope), node);
  if (!isArray(array.type) || node.left.type !== "VariableDeclaration") throw new Untranslatable(node, "not an array");
  const pattern = node.left.declarations[0].id;
  const at = frame.local("int");
  const body = (within: Scope): Code => [
    bind(pattern, load(itemOf(frame, array, at.value, node)), false, within),
    statement(node.body, within),
  ];
  const step = at.write(binary("+", at.value, constantOf(1), node), node);
  return [
    prepare,
    at.write(constantOf(0), node),
    repeat(() => binary("<", at.value, lengthOf(array), node), body, step, scope),
  ];
}

function declaration({ kind, declarations }: VariableDeclaration, scope: Scope): Code {
  return declarations.map(({ id, init }) => {
    if (kind === "var") throw new Untranslatable(id, "var cannot be translated");
    if (id.type === "ArrayPattern" && init?.type === "ArrayExpression" && id.elements.length === init.elements.length)
      return id.elements.map((it, i) =>
        bind(it as Node, translate(init.elements[i] as Node, scope), kind === "let", scope),
      );
    if (!init) throw new Untranslatable(id, "a variable needs a first value");
    return bind(id, translate(init, scope), kind === "let", scope);
  });
}

/** Gives the names of a pattern their values. */
export function bind(pattern: Node, value: Value, isMutable: boolean, scope: Scope): Code {
  const { frame, names } = scope;
  if (pattern.type === "ObjectPattern") {
    const { prepare, value: object } = frame.keep(value, pattern);
    const parts = pattern.properties.map((it) => {
      if (it.type !== "ObjectProperty") throw new Untranslatable(it, "a rest cannot be translated");
      return bind(it.value, property(object, nameOf(it.key), it, scope), isMutable, scope);
    });
    return [prepare, parts];
  }
  if (pattern.type !== "Identifier") throw new Untranslatable(pattern, `${pattern.type} cannot be translated`);
  const declared = frame.linker.shapes.types.declared(pattern.typeAnnotation, scope.file);
  const typed = declared === "real" ? fitted(value, declared, pattern) : value;
  const place = isMutable ? variable(pattern, declared, value, scope) : frame.keep(typed, pattern);
  names.set(pattern.name, place);
  return place.prepare;
}

/** Unless it is declared, the type of a variable is the narrowest that holds all that is assigned to it. */
function variable(id: Node, declared: Type, first: Value, { frame }: Scope): Place {
  const { widenings } = frame.linker;
  const type = declared !== "unknown" ? declared : joined(first.type, widenings.get(id) ?? first.type);
  const { value, write } = frame.variable(type);
  const widening = (next: Value, node: Node): Code => {
    if (declared !== "unknown" || !isNumber(type) || joined(type, next.type) === type) return write(next, node);
    widenings.set(id, joined(type, next.type));
    throw new Widened();
  };
  return { prepare: write(first, id), value, write: widening };
}
