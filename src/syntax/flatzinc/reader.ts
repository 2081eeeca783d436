import { InputError } from "../../core/errors.js";
import { positionAt } from "../../core/position.js";
import { didYouMean } from "../../core/suggest.js";
import { END, isLetter, isWordCharacter, OPEN_BRACE, PERCENT, QUOTE, SEMICOLON } from "../characters.js";
import type { Emit } from "../emit.js";
import type { Reading, Scanner } from "../scanner.js";
import { ConstraintReader } from "./constraints.js";
import { DeclarationReader, type OutputItem } from "./declarations.js";
import { Scope } from "./scope.js";
import { SearchReader, type Warn } from "./search.js";
import { WideVariables } from "./wide-variables.js";

const ITEMS = ["constraint", "var", "array", "predicate", "solve", "int", "bool", "set", "float"];
/** The keys of FlatZinc in JSON. A record of the IR starts with none of them. */
const JSON_KEYS = ["variables", "arrays", "constraints", "output", "solve", "version"];
/** Placing a warning takes a pass over the solve item, so each is given once, and only so many in all. */
const MAX_WARNINGS = 20;

/** What a FlatZinc solver needs to know that the IR does not say. */
export interface Outline {
  readonly outputs: readonly OutputItem[];
  /** Whether any search annotation is followed. */
  readonly hasSearch: boolean;
  /** Whether search lists a variable that is not shown, so that two solutions may look alike. */
  readonly searchesHidden: boolean;
  /** The variables that were declared without bounds. */
  readonly unbounded: readonly string[];
  readonly hasUnboundedObjective: boolean;
  /** Solutions with a worse objective than this were left out, since they may need integers that we do not have. */
  readonly cut: number | undefined;
}

export interface FlatZincOptions {
  readonly onWarning?: (warning: string) => void;
  /** The caller heeds the outline's `cut`. */
  readonly mayCut?: boolean;
}

/** The next word, which is left unread. */
function peekWord(scanner: Scanner): string {
  const start = scanner.here();
  while (isWordCharacter(scanner.codeAt(scanner.offset))) scanner.offset++;
  const word = scanner.since(start);
  scanner.offset = start;
  return word;
}

function startsJson(scanner: Scanner): boolean {
  const offset = scanner.here();
  const { line } = scanner;
  const hasKey = scanner.accept(OPEN_BRACE) && scanner.accept(QUOTE) && JSON_KEYS.includes(peekWord(scanner));
  Object.assign(scanner, { offset, line });
  return hasKey;
}

export const startsFlatZinc = (scanner: Scanner): boolean =>
  scanner.peek() === PERCENT || ITEMS.includes(peekWord(scanner)) || startsJson(scanner);

function refuseItem(scanner: Scanner, word: string): never {
  if (startsJson(scanner))
    scanner.fail(
      "this is FlatZinc in JSON, which is not read: compile with minizinc --solver minion, without --fzn-format json",
    );
  return scanner.expected("a declaration, a constraint or the solve item", didYouMean(word, ITEMS));
}

/** The solver knows its own predicates, so a declaration tells it nothing. */
function skipPredicate(scanner: Scanner): void {
  if (!isLetter(scanner.peek())) scanner.expected("the name of a predicate");
  while (!scanner.accept(SEMICOLON)) {
    if (scanner.peek() === END) scanner.expected('";"');
    scanner.offset++;
  }
}

export function* readFlatZinc(scanner: Scanner, emit: Emit, { onWarning, mayCut }: FlatZincOptions): Reading<Outline> {
  scanner.commentMark = PERCENT;
  const scope = new Scope(scanner, emit);
  const warned = new Set<string>();
  const warn: Warn = (reason, offset) => {
    if (warned.has(reason) || warned.size === MAX_WARNINGS) return;
    warned.add(reason);
    onWarning?.(new InputError(`warning: ${reason}`, positionAt(scanner.origin(offset).stretch, offset)).message);
  };
  const wide = new WideVariables(scope);
  const declarations = new DeclarationReader(scope, wide);
  const constraints = new ConstraintReader(scope, wide);
  const search = new SearchReader(scope, declarations, warn);
  let cut: number | undefined;

  yield* scanner.each(() => {
    scope.beginItem();
    const word = peekWord(scanner);
    if (!ITEMS.includes(word)) refuseItem(scanner, word);
    if (word === "constraint" || word === "array" || word === "predicate" || word === "solve") {
      scanner.offset += word.length;
    }
    if (word === "constraint") constraints.read();
    else if (word === "predicate") skipPredicate(scanner);
    else if (word === "solve") {
      search.read();
      cut = wide.settle(search.goal, mayCut === true);
    } else declarations.read(word === "array");
    return word !== "solve";
  });
  yield* scanner.one(() => scanner.peek() === END || scanner.expected("nothing after the solve item"));

  const { outputs, shown, unbounded } = declarations;
  return {
    outputs,
    hasSearch: search.annotated.size > 0,
    searchesHidden: [...search.annotated].some((variable) => !shown.has(variable)),
    unbounded,
    hasUnboundedObjective: unbounded.includes(search.goal?.reference ?? ""),
    cut,
  };
}
