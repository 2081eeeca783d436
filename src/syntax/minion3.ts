import { didYouMean } from "../core/suggest.js";
import type { Vector } from "../ir/records.js";
import { END, isWordCharacter, STAR } from "./characters.js";
import { ConstraintReader } from "./constraint.js";
import type { Emit } from "./emit.js";
import { MINION_3, readVector } from "./minion3-references.js";
import { SearchReader } from "./minion3-search.js";
import { readDeclaration } from "./minion3-variables.js";
import type { Reading, Scanner } from "./scanner.js";
import { readShortTupleList, readTupleList } from "./tuples.js";

const SECTIONS = ["VARIABLES", "TUPLELIST", "SHORTTUPLELIST", "SEARCH", "CONSTRAINTS", "EOF"];
const WITHDRAWN_SECTIONS = ["NEIGHBOURHOODS", "SYMMETRY"];

/** Reads MINION 3 after the header, up to `**EOF**`. */
export function* readMinion3(scanner: Scanner, emit: Emit, onMutexQuery?: (query: Vector) => void): Reading {
  const search = new SearchReader(scanner, emit);
  const constraints = new ConstraintReader(scanner, MINION_3, emit);
  const inSection = (): boolean => scanner.peek() !== STAR && scanner.peek() !== END;
  const statements = (read: () => void): Reading =>
    scanner.each(() => {
      if (!inSection()) return false;
      read();
      return true;
    });

  for (;;) {
    const { name, start } = yield* scanner.one(() => readMarker(scanner));
    switch (name) {
      case "VARIABLES":
        yield* statements(() => readDeclaration(scanner, emit));
        break;
      case "TUPLELIST":
        while (yield* scanner.one(inSection)) yield* readTupleList(scanner, emit);
        break;
      case "SHORTTUPLELIST":
        while (yield* scanner.one(inSection)) yield* readShortTupleList(scanner, emit);
        break;
      case "SEARCH":
        yield* statements(() => search.readStatement());
        break;
      case "CONSTRAINTS":
        yield* statements(() => constraints.readConstraint());
        break;
      case "EOF":
        return search.finish();
      // Input for Minion's experimental switches, with no bearing on the solutions.
      case "MUTEXDETECT":
        yield* statements(() => {
          const query = readVector(scanner);
          onMutexQuery?.(query);
        });
        break;
      case "MUTEXDETECT2":
        yield* statements(() => readVector(scanner));
        break;
      case "GADGET":
        yield* skipGadget(scanner);
        break;
      default:
        if (WITHDRAWN_SECTIONS.includes(name)) scanner.fail(`the section **${name}** is not supported`, start);
        scanner.fail(`unknown section **${name}**${didYouMean(name, SECTIONS)}`, start);
    }
  }
}

function readMarker(scanner: Scanner): { name: string; start: number } {
  const start = scanner.here();
  if (scanner.peek() !== STAR) scanner.expected(scanner.peek() === END ? "**EOF**" : "a section such as **VARIABLES**");
  scanner.expect(STAR);
  scanner.expect(STAR);
  const name = scanner.word("the name of a section").toUpperCase();
  scanner.expect(STAR);
  scanner.expect(STAR);
  return { name, start };
}

/** A gadget defines a sub-problem for a constraint that no longer exists, so nothing can refer to it. */
function skipGadget(scanner: Scanner): Reading {
  return scanner.each(() => {
    const code = scanner.peek();
    if (code === STAR) return readMarker(scanner).name !== "GADGET_END";
    if (code === END) scanner.expected("**GADGET_END**");
    if (isWordCharacter(code)) scanner.skipWord("a word");
    else scanner.offset++;
    return true;
  });
}
