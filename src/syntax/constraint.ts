import { SPELLINGS } from "../constraints/catalogue.js";
import { type ArgumentKind, SIGNATURES } from "../constraints/signatures.js";
import { MAX_NESTING } from "../core/limits.js";
import type { Argument, Call, Reference } from "../ir/records.js";
import {
  CLOSE_ANGLE,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  CLOSE_PAREN,
  isDigit,
  isLetter,
  OPEN_ANGLE,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  UNDERSCORE,
} from "./characters.js";
import type { Emit } from "./emit.js";
import { readInteger, readList } from "./lists.js";
import type { Scanner } from "./scanner.js";

/** Far more than any constraint takes. It keeps an endless list from filling the memory. */
const MAX_ARGUMENTS = 100;

const NAME = /[\w-]*/y;

/** Constraints are written alike in every language. Only the way that they refer to variables differs. */
export interface Dialect {
  /** An entry of a bracketed vector. */
  readonly readEntry: (scanner: Scanner) => Reference;
  /** An argument that is a constant, a variable or a matrix expression. */
  readonly readOperand: (scanner: Scanner) => Reference;
  /** Whether the `name(...)` ahead is a matrix expression and not a constraint. */
  readonly atAccessor: (scanner: Scanner) => boolean;
}

/** The constraints whose second argument is a tuple list. There, and only there, `2step` or `007` is a name. */
const TABLES = new Set(
  [...SPELLINGS]
    .filter(([, name]) => (SIGNATURES[name] as readonly ArgumentKind[]).some((kind) => /tuples/i.test(kind)))
    .map(([spelling]) => spelling),
);

/** Reads constraints by their shape. What each name takes is for the catalogue to say. */
export class ConstraintReader {
  constructor(
    private readonly scanner: Scanner,
    private readonly dialect: Dialect,
    private readonly emit: Emit,
  ) {}

  readConstraint(): void {
    const { scanner } = this;
    const start = scanner.here();
    const { line } = scanner;
    const name = this.readName();
    this.emit({ type: "constraint", name, args: this.readArguments(name, 0), line }, scanner.origin(start));
  }

  /** Names include `w-literal` and `lexleq[rv]`. */
  private readName(): string {
    const { scanner } = this;
    const first = scanner.peek();
    if (!isLetter(first) && first !== UNDERSCORE) scanner.expected("a constraint");
    const start = scanner.offset;
    this.skipName();
    return scanner.since(start);
  }

  private skipName(): void {
    const { scanner } = this;
    if (scanner.skipRun(NAME) !== OPEN_BRACKET) return;
    let end = scanner.offset;
    while (isLetter(scanner.codeAt(++end)));
    if (scanner.codeAt(end) === CLOSE_BRACKET) scanner.offset = end + 1;
  }

  private readArguments(name: string, depth: number): Argument[] {
    const { scanner } = this;
    if (depth > MAX_NESTING) scanner.fail(`constraints are nested too deeply: the limit is ${MAX_NESTING} levels`);
    scanner.openList(OPEN_PAREN);
    if (scanner.accept(CLOSE_PAREN)) return [];
    const args: Argument[] = [];
    do {
      if (args.length === MAX_ARGUMENTS) scanner.fail("no constraint takes this many arguments");
      const isListName = args.length === 1 && isDigit(scanner.peek()) && TABLES.has(name.toLowerCase());
      args.push(isListName ? scanner.word("the name of a tuple list") : this.readArgument(depth));
    } while (scanner.continues(CLOSE_PAREN));
    return args;
  }

  private readArgument(depth: number): Argument {
    const { scanner, dialect } = this;
    const first = scanner.peek();
    if (first === OPEN_BRACKET) return readList(scanner, dialect.readEntry);
    if (first === OPEN_BRACE) return readList(scanner, () => this.readMember(depth), OPEN_BRACE, CLOSE_BRACE);
    return (isLetter(first) || first === UNDERSCORE) && this.atCall()
      ? this.readCall(depth)
      : dialect.readOperand(scanner);
  }

  /** Braces hold tuples or constraints. */
  private readMember(depth: number): Argument {
    const { scanner } = this;
    if (scanner.peek() !== OPEN_ANGLE) return this.readCall(depth);
    // The copy has no spare capacity, which matters with millions of tuples.
    return readList(scanner, readInteger, OPEN_ANGLE, CLOSE_ANGLE).slice();
  }

  private readCall(depth: number): Call {
    const name = this.readName();
    return { name, args: this.readArguments(name, depth + 1) };
  }

  private atCall(): boolean {
    const { scanner } = this;
    const { offset, line } = scanner;
    this.skipName();
    const isCall = scanner.peek() === OPEN_PAREN;
    scanner.offset = offset;
    scanner.line = line;
    return isCall && !this.dialect.atAccessor(scanner);
  }
}
