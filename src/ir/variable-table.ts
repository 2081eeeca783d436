import { BOOLEAN, type Domain, fromRanges, highest, lowest } from "../core/domain.js";
import { MAX_ENTRIES, MAX_NAMES, MAX_RANK, MAX_ROWS, MAX_VARIABLES, MAX_VECTOR_LENGTH } from "../core/limits.js";
import { quoted } from "../core/printable.js";
import { didYouMean } from "../core/suggest.js";
import { domainOfTerm, isNegated, type Term, termOf, variableOf } from "../core/term.js";
import type { Declaration, Nested } from "./model.js";
import { declarationOf, variableCount } from "./names.js";
import { expected, mapItems, RecordError, under } from "./record-error.js";
import type { AliasRecord, VarRecord } from "./records.js";
import { entriesOf, entryAt, parseReference, rankOf, select } from "./references.js";
import { checkLimit, checkNewName, readInteger, readList } from "./values.js";

const SCALAR: readonly number[] = [];

function readRange(entry: number | readonly [number, number]): [number, number] {
  const [low, high] =
    typeof entry === "number" ? [readInteger(entry), readInteger(entry)] : mapItems(entry, readInteger);
  if (low > high) throw new RecordError(`the range ${low}..${high} is empty: its lower end must come first`);
  return [low, high];
}

function readDomain({ name, kind, domain: entries }: VarRecord): Domain {
  if (entries === undefined) {
    if (kind === "bool") return BOOLEAN;
    throw new RecordError(`${quoted(name)} needs a "domain", or "kind":"bool"`);
  }
  const domain = fromRanges(under("domain", () => mapItems(entries, readRange)));
  if (domain.length === 0) throw new RecordError(`the domain of ${quoted(name)} is empty`, ["domain"]);
  if (kind === "bool" && (lowest(domain) < 0 || highest(domain) > 1)) {
    throw new RecordError("the domain of a Boolean variable must lie within 0..1", ["domain"]);
  }
  return domain;
}

const sameDomain = (a: Domain, b: Domain): boolean => a.length === b.length && a.every((end, i) => end === b[i]);

/** The variables, aliases and constants of a model so far, and what references to them stand for. */
export class VariableTable {
  readonly domains: Domain[] = [];
  readonly declarations: Declaration[] = [];
  readonly names = new Map<string, Nested<Term>>();
  private readonly constants = new Map<number, Term>();
  /** With these two, constraints that name the same slice or matrix share one array. */
  private readonly slices = new Map<string, Nested<Term>>();
  private readonly flattened = new Map<Nested<Term>, readonly Term[]>();
  private declared = 0;
  private rows = 0;
  private entries = 0;

  declare(record: VarRecord): void {
    const { name, shape = SCALAR, kind = "discrete" } = record;
    checkNewName(name, this.names);
    if (shape === SCALAR) checkLimit(++this.declared, MAX_VARIABLES, "variables");
    else under("shape", () => this.reserve(shape));
    let domain = readDomain(record);
    const previous = this.declarations.at(-1)?.domain;
    if (previous && sameDomain(previous, domain)) domain = previous;
    this.declarations.push({ name, shape, kind, domain, first: this.domains.length });
    this.names.set(name, this.create(shape, 0, domain));
  }

  alias({ name, value }: AliasRecord): void {
    checkNewName(name, this.names);
    const resolve = (part: unknown, rank: number): Nested<Term> =>
      rank === 0 ? this.term(part) : mapItems(readList(part, "a list"), (inner) => resolve(inner, rank - 1));
    under("value", () => {
      const rank = rankOf(value);
      checkLimit(rank, MAX_RANK, "dimensions");
      this.names.set(name, resolve(value, rank));
    });
  }

  constant(value: number): Term {
    let term = this.constants.get(value);
    if (term === undefined) {
      checkLimit(this.constants.size + 1, MAX_NAMES, "distinct constants");
      term = termOf(this.domains.push([value, value]) - 1);
      this.constants.set(value, term);
    }
    return term;
  }

  /** A term's value if it is a constant. A declared variable is none, even with only one value. */
  constantValue(term: Term): number | undefined {
    const [low, high] = this.domains[variableOf(term)];
    return low === high && this.constants.get(low) === term ? low : undefined;
  }

  readonly domainOf = (term: Term): Domain => domainOfTerm(term, this.domains);

  /** What a reference stands for, in its shape. */
  resolve(reference: unknown): Nested<Term> {
    if (typeof reference === "number") return this.constant(readInteger(reference));
    if (typeof reference !== "string") throw expected("a variable or an integer", reference);
    // Looking a miss up among a million names is dear, so only what can be a name is looked up.
    const isName = reference[0] !== "!" && reference[reference.length - 1] !== "]";
    const known = isName ? this.names.get(reference) : (this.plainEntry(reference) ?? this.slices.get(reference));
    return known ?? this.resolveSlowly(reference);
  }

  term(reference: unknown): Term {
    const term = this.resolve(reference);
    if (typeof term === "number") return term;
    throw new RecordError(`expected a single variable or an integer, but ${quoted(String(reference))} is a vector`);
  }

  /** The entries of a slice or matrix, or of a list with its slices and matrices spliced in. */
  vector(vector: unknown): readonly Term[] {
    const terms = Array.isArray(vector) ? this.splice(vector) : this.slice(vector);
    this.countEntries(terms.length);
    return terms;
  }

  /** Charges the model for vector entries, of which a few bytes of input can ask for millions. */
  countEntries(count: number): void {
    this.entries += count;
    checkLimit(this.entries, MAX_ENTRIES, "entries in the model's vectors");
  }

  private reserve(shape: readonly number[]): void {
    checkLimit(shape.length, MAX_RANK, "dimensions");
    mapItems(shape, (length) => {
      if (readInteger(length) < 0) throw expected("a size of 0 or more", length);
    });
    if (!shape.includes(0)) this.declared += variableCount(shape);
    checkLimit(this.declared, MAX_VARIABLES, "variables");
    // Dimensions of length 0 or 1 give a matrix far more rows than variables.
    for (let axis = 1; axis < shape.length; axis++) this.rows += variableCount(shape.slice(0, axis));
    checkLimit(this.rows, MAX_ROWS, "matrix rows");
  }

  private create(shape: readonly number[], axis: number, domain: Domain): Nested<Term> {
    if (axis === shape.length) return termOf(this.domains.push(domain) - 1);
    const parts = new Array<Nested<Term>>(shape[axis]);
    for (let i = 0; i < parts.length; i++) parts[i] = this.create(shape, axis + 1, domain);
    return parts;
  }

  private plainEntry(reference: string): Term | undefined {
    const negated = reference[0] === "!";
    const bracket = reference.indexOf("[");
    const named = this.names.get(reference.slice(negated ? 1 : 0, bracket < 0 ? undefined : bracket));
    const term = bracket < 0 ? named : entryAt(named, reference, bracket + 1);
    if (typeof term !== "number") return undefined;
    return negated ? this.negate(term, reference) : term;
  }

  private resolveSlowly(reference: string): Nested<Term> {
    const parsed = parseReference(reference);
    const whole = this.names.get(parsed.name);
    if (whole === undefined) {
      const advice = /^\d+$/.test(parsed.name)
        ? "; write a number without quotes"
        : didYouMean(parsed.name, this.names.keys());
      throw new RecordError(`unknown variable ${quoted(parsed.name)}${advice}`);
    }
    const part = select(whole, parsed);
    if (parsed.negated) return this.negate(part, reference);
    this.slices.set(reference, part);
    return part;
  }

  private negate(term: Nested<Term>, reference: string): Term {
    if (typeof term === "number" && declarationOf(this, variableOf(term))?.kind === "bool") {
      return termOf(variableOf(term), !isNegated(term));
    }
    throw new RecordError(
      `only a single Boolean variable can be negated, and ${quoted(reference.replace("!", ""))} is not one`,
    );
  }

  private slice(reference: unknown): readonly Term[] {
    if (typeof reference !== "string") throw expected("a vector", reference);
    const part = this.resolve(reference);
    if (typeof part !== "number") return this.entriesOf(part);
    // As in Minion, one cell of a matrix is a slice like any other.
    if (reference.includes("[")) return [part];
    throw new RecordError(`expected a vector, but ${quoted(reference)} is a single variable; put it in brackets`);
  }

  private entriesOf(matrix: Nested<Term>): readonly Term[] {
    const entries = this.flattened.get(matrix) ?? entriesOf(matrix);
    this.flattened.set(matrix, entries);
    return entries;
  }

  private splice(references: readonly unknown[]): readonly Term[] {
    // The length is checked before anything is copied.
    let length = 0;
    const parts = mapItems(references, (reference) => {
      const part = this.resolve(reference);
      const entries = typeof part === "number" ? part : this.entriesOf(part);
      length += typeof entries === "number" ? 1 : entries.length;
      checkLimit(length, MAX_VECTOR_LENGTH, "entries in one vector");
      return entries;
    });
    if (parts.every((part) => typeof part === "number")) return parts;
    const terms = new Array<Term>(length);
    let at = 0;
    for (const part of parts) {
      if (typeof part === "number") terms[at++] = part;
      else for (const term of part) terms[at++] = term;
    }
    return terms;
  }
}
