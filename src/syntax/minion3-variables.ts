import { MAX_RANK } from "../core/limits.js";
import type { NestedReferences, VariableKind } from "../ir/records.js";
import { EQUALS, OPEN_BRACKET } from "./characters.js";
import { readDomain } from "./domains.js";
import type { Emit } from "./emit.js";
import { readList } from "./lists.js";
import { readReference } from "./minion3-references.js";
import type { Scanner } from "./scanner.js";

const KIND_OF_KEYWORD = {
  BOOL: "bool",
  DISCRETE: "discrete",
  BOUND: "bound",
  SPARSEBOUND: "sparsebound",
} as const satisfies Record<string, VariableKind>;
const KEYWORDS = ["BOOL", "DISCRETE", "BOUND", "SPARSEBOUND", "ALIAS"] as const;

/** Reads one statement of a `**VARIABLES**` section. */
export function readDeclaration(scanner: Scanner, emit: Emit): void {
  const keyword = scanner.keyword(KEYWORDS);
  const { line } = scanner;
  const start = scanner.here();
  const name = scanner.word("a name");
  const shapeStart = scanner.here();
  const shape = scanner.peek() === OPEN_BRACKET ? readList(scanner, () => scanner.count("entries")) : undefined;
  if (shape && (shape.length === 0 || shape.length > MAX_RANK)) {
    scanner.fail(`a matrix has from 1 to ${MAX_RANK} dimensions`, shapeStart);
  }

  if (keyword === "ALIAS") {
    scanner.expect(EQUALS);
    const valueStart = scanner.here();
    const value = readAliasValue(scanner, shape ?? [], 0);
    emit({ type: "alias", name, value, line }, scanner.origin(start, { value: valueStart }));
    return;
  }
  const kind = KIND_OF_KEYWORD[keyword];
  const domainStart = scanner.here();
  const origin = scanner.origin(start, { shape: shapeStart, domain: domainStart });
  if (kind === "bool") {
    emit(shape ? { type: "var", name, shape, kind, line } : { type: "var", name, kind, line }, origin);
    return;
  }
  const domain = readDomain(scanner);
  emit(shape ? { type: "var", name, shape, kind, domain, line } : { type: "var", name, kind, domain, line }, origin);
}

function readAliasValue(scanner: Scanner, shape: readonly number[], depth: number): NestedReferences {
  if (depth === shape.length) return readReference(scanner);
  const start = scanner.here();
  const entries = readList(scanner, () => readAliasValue(scanner, shape, depth + 1));
  if (entries.length !== shape[depth]) {
    scanner.fail(`the alias's shape calls for ${shape[depth]} entries here, not ${entries.length}`, start);
  }
  return entries;
}
