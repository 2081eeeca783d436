// The binary format of a WebAssembly module.
import { FIRST_PAGES, MAX_PAGES, type Manifest } from "../src/kernel/manifest.js";
import { bytesOf, type Code, END, F64, I32, I64, NOTHING, spareLocalsFrom, unsigned } from "./code.js";

export interface Routine {
  readonly name: string;
  readonly parameters: readonly number[];
  readonly result: number;
  readonly locals: readonly number[];
  readonly body: Code;
  readonly isExported?: boolean;
}

/** The functions that `Kernel` provides. They come first in the numbering. */
export const IMPORTS = [
  { name: "callOut", parameters: [I32, I32], result: F64 },
  { name: "grow", parameters: [I32, I32], result: I32 },
];
export const [CALL_OUT, GROW] = IMPORTS.keys();

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTIONS = { custom: 0, types: 1, imports: 2, functions: 3, exports: 7, code: 10 };
const FUNCTION = 0;
const SHARED_MEMORY = [2, 3, unsigned(FIRST_PAGES), unsigned(MAX_PAGES)];
const FUNCTION_TYPE = 0x60;
const FUNCTION_NAMES = 1;

const vector = (items: readonly Code[]): Code => [unsigned(items.length), items];
const sized = (content: Code): Code => vector(bytesOf(content));
const text = (string: string): Code => vector([...Buffer.from(string)]);

function bodyOf({ parameters, locals, body }: Routine, hasChecks: boolean): Code {
  const types = hasChecks ? [...locals, I32, I64, F64] : locals;
  const spare = hasChecks ? spareLocalsFrom(parameters.length + locals.length) : undefined;
  return vector(bytesOf([vector(types.map((type) => [1, type])), body, END], spare));
}

/** The loader needs the manifest before it can compile, so the module's last four bytes give its length. */
function manifestSection(manifest: Manifest): Buffer {
  const json = Buffer.from(JSON.stringify(manifest));
  const length = Buffer.alloc(4);
  length.writeUInt32LE(json.length);
  return Buffer.from(bytesOf([SECTIONS.custom, sized([text("manifest"), [...json, ...length]])]) as number[]);
}

export function assemble(
  routines: readonly Routine[],
  manifest: Omit<Manifest, "relocations">,
): Uint8Array<ArrayBuffer> {
  const all = [...IMPORTS, ...routines];
  const types = all.map(({ parameters, result }) => [
    FUNCTION_TYPE,
    vector(parameters),
    vector(result === NOTHING ? [] : [result]),
  ]);
  const imports = IMPORTS.map(({ name }, index) => [text("host"), text(name), FUNCTION, index]);
  const numbered = routines.map((routine, i) => ({ ...routine, index: unsigned(IMPORTS.length + i) }));
  const exports = numbered.filter((it) => it.isExported).map(({ name, index }) => [text(name), FUNCTION, index]);
  const bodies = routines.map((routine) => bodyOf(routine, manifest.hasChecks));
  // Profiles and stack traces show these.
  const names = vector(numbered.map(({ name, index }) => [index, text(name)]));
  const code = bytesOf([
    HEADER,
    [SECTIONS.types, sized(vector(types))],
    [SECTIONS.imports, sized(vector([...imports, [text("host"), text("memory"), SHARED_MEMORY]]))],
    [SECTIONS.functions, sized(vector(numbered.map(({ index }) => index)))],
    [SECTIONS.exports, sized(vector(exports))],
    [SECTIONS.code, sized(vector(bodies))],
    [SECTIONS.custom, sized([text("name"), FUNCTION_NAMES, sized(names)])],
  ]);
  const relocations: Record<number, number[]> = {};
  const bytes = Uint8Array.from(code, (it, position) => {
    if (typeof it === "number") return it;
    relocations[it.region] ??= [];
    relocations[it.region].push(position);
    return it.byte;
  });
  return Buffer.concat([bytes, manifestSection({ ...manifest, relocations })]);
}
