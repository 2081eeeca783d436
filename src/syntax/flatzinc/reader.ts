import { InputError } from "../../core/errors.js";
import { positionAt } from "../../core/position.js";
import { didYouMean } from "../../core/suggest.js";
import { END, isLetter, isWordCharacter, PERCENT, SEMICOLON } from "../characters.js";
import type { Emit } from "../emit.js";
import type { Reading, Scanner } from "../scanner.js";
import { ConstraintReader } from "./constraints.js";
import { DeclarationReader, type OutputItem } from "./declarations.js";
import { Scope } from "./scope.js";
import { SearchReader, type Warn } from "./search.js";

const ITEMS = ["constraint", "var", "array", "predicate", "solve", "int", "bool", "set", "float"];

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
}

/** The next word, which is left unread. */
function peekWord(scanner: Scanner): string {
  const start = scanner.here();
  while (isWordCharacter(scanner.codeAt(scanner.offset))) scanner.offset++;
  const word = scanner.since(start);
  scanner.offset = start;
  return word;
}

export const startsFlatZinc = (scanner: Scanner): boolean =>
  scanner.peek() === PERCENT || ITEMS.includes(peekWord(scanner));

/** The solver knows its own predicates, so a declaration tells it nothing. */
function skipPredicate(scanner: Scanner): void {
  if (!isLetter(scanner.peek())) scanner.expected("the name of a predicate");
  while (!scanner.accept(SEMICOLON)) {
    if (scanner.peek() === END) scanner.expected('";"');
    scanner.offset++;
  }
}

export function* readFlatZinc(scanner: Scanner, emit: Emit, onWarning?: (warning: string) => void): Reading<Outline> {
  scanner.commentMark = PERCENT;
  const scope = new Scope(scanner, emit);
  const warn: Warn = (reason, offset) =>
    onWarning?.(new InputError(`warning: ${reason}`, positionAt(scanner.origin(offset).stretch, offset)).message);
  const declarations = new DeclarationReader(scope);
  const constraints = new ConstraintReader(scope);
  const search = new SearchReader(scope, declarations, warn);

  yield* scanner.each(() => {
    scope.beginItem();
    const word = peekWord(scanner);
    if (!ITEMS.includes(word))
      scanner.expected("a declaration, a constraint or the solve item", didYouMean(word, ITEMS));
    if (word === "constraint" || word === "array" || word === "predicate" || word === "solve") {
      scanner.offset += word.length;
    }
    if (word === "constraint") constraints.read();
    else if (word === "predicate") skipPredicate(scanner);
    else if (word === "solve") search.read();
    else declarations.read(word === "array");
    return word !== "solve";
  });
  yield* scanner.one(() => scanner.peek() === END || scanner.expected("nothing after the solve item"));

  const { outputs, shown, unbounded } = declarations;
  return {
    outputs,
    hasSearch: search.annotated.size > 0,
    searchesHidden: [...search.annotated].some((variable) => !shown.has(variable)),
    unbounded,
    hasUnboundedObjective: unbounded.includes(search.objective?.reference ?? ""),
  };
}
