import type { Layout } from "./manifest.js";

function definitionsOf(name: string, prototype: object | null): number {
  return prototype ? Number(Object.hasOwn(prototype, name)) + definitionsOf(name, Object.getPrototypeOf(prototype)) : 0;
}

/** Why the code for a layout would be wrong for an object of a class that is not in the register, if it would. */
export function misfitOfStranger(
  object: object,
  { name, bound = {} }: Layout,
  isRegistered: boolean,
): string | undefined {
  const stranger = object.constructor.name;
  if (isRegistered) return `${stranger} would be taken for ${name}: register it`;
  const prototype = Object.getPrototypeOf(object);
  const method = Object.keys(bound).find((it) => definitionsOf(it, prototype) !== bound[it]);
  return method && `${stranger} overrides ${name}.${method}: register it`;
}

/** Likewise for an object of a registered class, which has its own layout wherever it is held. */
export function misfitOfLayout(own: Layout, due: Layout): string | undefined {
  const field = due.fields.find(
    ({ name, offset }) => !own.fields.some((it) => it.name === name && it.offset === offset),
  );
  return field && `${own.name} keeps ${field.name} in another place than ${due.name}`;
}
