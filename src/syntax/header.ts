import { END, isDigit, isLetter, OPEN_BRACE, OPEN_BRACKET } from "./characters.js";
import type { Scanner } from "./scanner.js";

/** Reads `MINION n` and returns the version. */
export function readHeader(scanner: Scanner): number {
  const start = scanner.here();
  const first = scanner.peek();
  if (first === END) scanner.fail("the input is empty: a model starts with MINION 3 or MINION 1, or is FlatZinc");
  if (first === OPEN_BRACE || first === OPEN_BRACKET) refuseJson(scanner);
  while (isLetter(scanner.codeAt(scanner.offset))) scanner.offset++;
  if (scanner.since(start).toUpperCase() !== "MINION") {
    scanner.offset = start;
    scanner.expected("the header MINION 3 or MINION 1, or FlatZinc");
  }
  const versionStart = scanner.here();
  const version = scanner.integer("the version of the language, 1, 2 or 3");
  if (version < 1 || version > 3)
    scanner.fail(`there is no MINION ${version}: the versions are 1, 2 and 3`, versionStart);
  if (version < 3) skipTitle(scanner);
  return version;
}

function refuseJson(scanner: Scanner): never {
  const start = scanner.offset;
  const isSolution = /^\{\s*"type"\s*:\s*"(solution|summary)"/.test(scanner.restOfLine());
  const advice = isSolution
    ? "solutions, not Minion text: pipe them to minion-print"
    : "IR, not Minion text: give it to minion-solve";
  return scanner.fail(`this is ${advice}`, start);
}

/** Minion 0.4 ignores the rest of the header's line and 0.5 reads data from it. Data starts with a digit. */
function skipTitle(scanner: Scanner): void {
  const { line } = scanner;
  if (!isDigit(scanner.peek()) && scanner.line === line) scanner.restOfLine();
}
