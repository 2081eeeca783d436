import type { Reference } from "../ir/records.js";
import { CLOSE_PAREN, COMMA, isDigit, isLetter, OPEN_PAREN, startsInteger } from "./characters.js";
import type { Dialect } from "./constraint.js";
import type { Scanner } from "./scanner.js";

/** The place of the free index in what each accessor takes from a 3D matrix. */
const FREE_AXIS = { row: 2, rowx: 2, col: 1, colx: 1, rowy: 0, rowz: 0, coly: 0 } as const;
type Accessor = keyof typeof FREE_AXIS;
const ACCESSORS = Object.keys(FREE_AXIS) as Accessor[];
const ACCESSOR_AHEAD = new RegExp(`(?=(?:${ACCESSORS.join("|")})\\b(?!-))`, "iy");

/** A variable in the spelling that the IR keeps, up to the character that ends it. */
const PLAIN_VARIABLE = /x(?:0|[1-9]\d{0,8})(?=\W)/y;

/** Reads a name such as `x3`, `nx 3` or `m0`, whose letters must be one of the given prefixes. */
export function readNumberedName(scanner: Scanner, prefixes: readonly string[], what: string): string {
  const start = scanner.here();
  while (isLetter(scanner.codeAt(scanner.offset))) scanner.offset++;
  const prefix = scanner.since(start).toLowerCase();
  const { line } = scanner;
  if (!prefixes.includes(prefix) || !isDigit(scanner.peek())) {
    scanner.offset = start;
    scanner.line = line;
    scanner.expected(what);
  }
  return `${prefix === "nx" ? "!x" : prefix}${scanner.integer()}`;
}

function readReference(scanner: Scanner, prefixes: readonly string[], what: string): Reference {
  if (startsInteger(scanner.peek())) return scanner.integer();
  const start = scanner.offset;
  return scanner.acceptPattern(PLAIN_VARIABLE) ? scanner.since(start) : readNumberedName(scanner, prefixes, what);
}

const SCALAR_PREFIXES = ["x", "nx"];
const OPERAND_PREFIXES = [...SCALAR_PREFIXES, "v", "m", "t"];

export const readAtom = (scanner: Scanner): Reference =>
  readReference(scanner, SCALAR_PREFIXES, "an integer or a variable such as x0 or nx0");

/** Turns `row(m0,2)` into `m0[2,_]`, and so on. */
function readAccessor(scanner: Scanner): string {
  const accessor = scanner.keyword(ACCESSORS);
  scanner.expect(OPEN_PAREN);
  const fitsMatrix = accessor === "row" || accessor === "col";
  // Minion 0.4 wants the "t" left out of rowz.
  const name =
    accessor === "rowz" && isDigit(scanner.peek())
      ? `t${scanner.integer()}`
      : readNumberedName(scanner, fitsMatrix ? ["m", "t"] : ["t"], `a matrix such as ${fitsMatrix ? "m0" : "t0"}`);
  const rank = name.startsWith("m") ? 2 : 3;
  const indices: (number | string)[] = [];
  while (indices.length < rank - 1) {
    scanner.expect(COMMA);
    indices.push(scanner.integer("an index"));
  }
  scanner.expect(CLOSE_PAREN);
  indices.splice(FREE_AXIS[accessor] - (3 - rank), 0, "_");
  return `${name}[${indices.join(",")}]`;
}

function atAccessor(scanner: Scanner): boolean {
  return scanner.acceptPattern(ACCESSOR_AHEAD);
}

export const MINION_1: Dialect = {
  readEntry: readAtom,
  readOperand: (scanner) =>
    atAccessor(scanner)
      ? readAccessor(scanner)
      : readReference(scanner, OPERAND_PREFIXES, "an integer, a variable such as x0, or a vector"),
  atAccessor,
};
