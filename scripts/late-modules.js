// A command starts more slowly for each byte of its bundle, used or not. So the modules that most runs never need are
// cut out of it, and bin/launch.js reads one when other code first uses a name of it. The sources need not know.
import { readFileSync } from "node:fs";
import { parse } from "@babel/parser";
import { getBindingIdentifiers, isReferenced, traverse } from "@babel/types";
import { transform } from "esbuild";

/** These are late, as is any module that `import()` names, and any that only late ones use. */
const SELDOM_NEEDED = [
  /^src\/(relaxation|search\/free|compile\/symmetry)\//,
  /^src\/compile\/lower\/(packing|paths|scheduling|tables)\//,
  /^src\/propagators\/(?!arithmetic\/operations)/,
  /^src\/engine\/creep\/elimination/,
  /^src\/(core\/suggest|ir\/(fingerprint|json-text))/,
  /^src\/syntax\/(minion1|write|flatzinc\/(?!reader))/,
];

/** The kernel's register only serves to recognise instances, so a class need not be loaded to be listed there. */
const REGISTER = "KERNEL_CLASSES";

/** Makes `import()` static. esbuild would otherwise wrap, and call at the start, all that such a module imports. */
export const importsAsNamespaces = {
  name: "imports-as-namespaces",
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const imports = [];
      const text = readFileSync(path, "utf8").replace(/(?<!typeof )\bimport\(("(?!node:)[^"]+")\)/g, (_, name) => {
        imports.push(`import * as $module${imports.length} from ${name};`);
        return `Promise.resolve().then(() => $module${imports.length - 1})`;
      });
      // Another module gets the value that such a variable had when it was first used.
      if (/^export let /m.test(text)) throw new Error(`${path} exports a variable that can change`);
      return { contents: text + imports.join(""), loader: "ts" };
    });
  },
};

/** The modules of a bundle, by the comments that esbuild puts before them. Its own helpers come first. */
function modulesOf(text) {
  const modules = new Map();
  let path = "";
  for (const statement of parse(text, { allowReturnOutsideFunction: true }).program.body) {
    path = statement.leadingComments?.findLast(({ type }) => type === "CommentLine")?.value.trim() ?? path;
    if (!modules.has(path)) modules.set(path, { path, statements: [], names: [], uses: [], exported: new Set() });
    modules.get(path).statements.push(statement);
    if (statement.type === "VariableDeclaration")
      modules.get(path).names.push(...Object.keys(getBindingIdentifiers(statement)));
    else if (statement.id) modules.get(path).names.push(statement.id.name);
  }
  return [...modules.values()];
}

/** Notes where each module uses a name of another. esbuild lets no inner name hide an outer one. */
function findUses(modules) {
  const owners = new Map(modules.flatMap((module) => module.names.map((name) => [name, module])));
  for (const module of modules) {
    for (const statement of module.statements) {
      const isRegister = statement.declarations?.[0].id.name === REGISTER;
      traverse(statement, (node, ancestors) => {
        const owner = node.type === "Identifier" ? owners.get(node.name) : undefined;
        if (!owner || owner === module) return;
        const { node: parent, key } = ancestors.at(-1);
        if (!isReferenced(node, parent, ancestors.at(-2)?.node) || (parent.shorthand && key === "key")) return;
        const role = isRegister ? "listed" : parent.operator === "instanceof" && key === "right" ? "tested" : "needed";
        const { start, end } = isRegister ? parent : node;
        module.uses.push({ name: node.name, start, end, owner, role, parent });
      });
    }
  }
}

function earlyAmong(modules, usual) {
  const isLate = ({ path, names }) =>
    (SELDOM_NEEDED.some((pattern) => pattern.test(path)) && !usual?.test(path)) ||
    names.some((name) => /_exports\d*$/.test(name));
  const used = new Set(modules.flatMap(({ uses }) => uses.map(({ owner }) => owner)));
  // The last is the command itself, and what nothing uses is there for its effects.
  const early = new Set([modules[0], modules.at(-1), ...modules.filter((module) => !used.has(module))]);
  for (const { uses } of early)
    for (const { owner, role } of uses) if (role === "needed" && !isLate(owner)) early.add(owner);
  return early;
}

/** What takes the place of a late module's name. `$late` holds the exports of those that are loaded. */
function lateUse({ name, role, parent }, number) {
  if (role === "listed") return `get ${parent.key.name}() { return $late[${number}]?.${name}; }`;
  if (role === "tested") return `($late[${number}]?.${name} ?? $Unloaded)`;
  return `${parent.shorthand ? `${name}: ` : ""}(${name} ??= $load(${number}).${name})`;
}

/** The code of some modules that share a scope. */
function codeOf(text, modules, late) {
  const fetched = new Set();
  const pieces = modules.flatMap(({ statements, uses }) =>
    statements.map(({ start, end }) => {
      let [code, at] = ["", start];
      for (const use of uses.filter((it) => it.start >= start && it.end <= end).sort((a, b) => a.start - b.start)) {
        if (!late.includes(use.owner)) continue;
        use.owner.exported.add(use.name);
        if (use.role === "needed") fetched.add(use.name);
        code += text.slice(at, use.start) + lateUse(use, late.indexOf(use.owner));
        at = use.end;
      }
      return code + text.slice(at, end);
    }),
  );
  return [...[...fetched].map((name) => `var ${name};`), ...pieces].join("\n");
}

/** One line of ASCII, whose value is a function. */
async function minified(parameters, body) {
  const { code } = await transform(`$(function (${parameters}) { "use strict"; ${body} })`, { minify: true });
  return `${code.trim().slice(1)}\n`;
}

/**
 * Splits a bundle into the function that starts the command, and one for each late module. `usual` matches the modules
 * that this command does need in most runs.
 */
export async function splitBundle(text, usual) {
  const modules = modulesOf(text);
  findUses(modules);
  const early = earlyAmong(modules, usual);
  const late = modules.filter((module) => !early.has(module));
  const takenBy = ({ uses }) => [...new Set(uses.filter(({ owner }) => early.has(owner)).map(({ name }) => name))];
  const given = [...new Set(late.flatMap(takenBy))];
  const earlyCode = codeOf(
    text,
    modules.filter((module) => early.has(module)),
    late,
  );
  const lateCodes = late.map((module) => codeOf(text, [module], late));
  const context = "require, __filename, __dirname, $late, $load, $Unloaded";
  const parts = await Promise.all(
    late.map((module, i) => {
      const taken = takenBy(module).map((name) => `var ${name} = $early[${given.indexOf(name)}];`);
      return minified(`${context}, $early`, `${taken.join("")} ${lateCodes[i]} return { ${[...module.exported]} };`);
    }),
  );
  const offsets = [0];
  for (const part of parts) offsets.push(offsets.at(-1) + part.length);
  const loader = `var $late = [], $Unloaded = class {}, $offsets = [${offsets}];
    function $load(i) { return $late[i] ??= $compile($offsets[i], $offsets[i + 1])(${context}, [${given}]); }`;
  return [await minified("require, __filename, __dirname, $compile", loader + earlyCode), parts.join("")];
}
