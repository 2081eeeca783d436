import { type Domain, highest, lowest, rangesOf, sizeOf, valuesOf } from "../../core/domain.js";
import { domainOfTerm, isNegated, type Term, termOf, variableOf } from "../../core/term.js";
import type { Declaration, Model } from "../../ir/model.js";
import { indicesOf, variableCount } from "../../ir/names.js";
import { Spellings } from "./spellings.js";

/** Minion spends memory on every value between the ends of a DISCRETE domain, and text on every SPARSEBOUND value. */
const MAX_LISTED_WIDTH = 100_000;

const isWide = (domain: Domain): boolean => highest(domain) - lowest(domain) > MAX_LISTED_WIDTH;

/**
 * Writes the variables of a model, and those added to spell out its constraints. Minion limits what each kind of
 * variable can do, so a declaration's kind is chosen last, from the uses that were written.
 */
export class Variables {
  readonly spellings: Spellings;
  /** The variables that were added. Each is a function of the model's own, so none changes a count. */
  readonly added: Term[] = [];
  private readonly domains: Domain[];
  private readonly declarations: Declaration[];
  /** The declaration of each variable. Constants have none. */
  private readonly owners: (Declaration | undefined)[];
  private readonly losingInnerValues = new Set<Declaration | undefined>();

  constructor(model: Model) {
    this.spellings = new Spellings(model);
    this.domains = [...model.domains];
    this.declarations = [...model.declarations];
    this.owners = new Array(model.domains.length).fill(undefined);
    for (const declaration of model.declarations) {
      this.owners.fill(declaration, declaration.first, declaration.first + variableCount(declaration.shape));
    }
  }

  add(low: number, high: number): Term {
    const first = this.domains.length;
    const domain = [low, high];
    const kind = low === 0 && high === 1 ? "bool" : "bound";
    const declaration: Declaration = { name: this.spellings.fresh("aux"), shape: [], kind, domain, first };
    this.domains.push(domain);
    this.declarations.push(declaration);
    this.owners.push(declaration);
    this.added.push(termOf(first));
    return termOf(first);
  }

  constant(value: number): Term {
    this.owners.push(undefined);
    return termOf(this.domains.push([value, value]) - 1);
  }

  domainOf(term: Term): Domain {
    return domainOfTerm(term, this.domains);
  }

  isWide(term: Term): boolean {
    return isWide(this.domainOf(term));
  }

  /** Asks for these to be declared so that they can lose any value. */
  needDiscrete(terms: readonly Term[]): void {
    for (const term of terms) this.losingInnerValues.add(this.owners[variableOf(term)]);
  }

  term(term: Term): string {
    const owner = this.owners[variableOf(term)];
    if (!owner) return String(lowest(this.domainOf(term)));
    const text = this.reference(owner, indicesOf(variableOf(term) - owner.first, owner.shape));
    return isNegated(term) ? `!${text}` : text;
  }

  /** A bracketed vector, in which whole matrices and whole rows are written as such. */
  vector(terms: readonly Term[]): string {
    const entries: string[] = [];
    for (let at = 0; at < terms.length; ) {
      const slice = this.sliceAt(terms, at);
      entries.push(slice?.text ?? this.term(terms[at]));
      at += slice?.length ?? 1;
    }
    return `[${entries.join(",")}]`;
  }

  private sliceAt(terms: readonly Term[], at: number): { text: string; length: number } | undefined {
    const variable = variableOf(terms[at]);
    const owner = this.owners[variable];
    if (!owner || owner.shape.length === 0) return undefined;
    const { shape, first } = owner;
    const rowLength = shape[shape.length - 1];
    if (rowLength < 2 || (variable - first) % rowLength !== 0) return undefined;
    const longest = variable === first ? variableCount(shape) : rowLength;
    let run = 0;
    while (run < longest && terms[at + run] === termOf(variable + run)) run++;
    if (run === variableCount(shape)) return { text: this.reference(owner, []), length: run };
    if (run < rowLength) return undefined;
    const row = [...indicesOf(variable - first, shape).slice(0, -1), "_"];
    return { text: this.reference(owner, row), length: rowLength };
  }

  private reference(owner: Declaration, indices: readonly (number | string)[]): string {
    const name = this.spellings.of(owner.name);
    return indices.length === 0 ? name : `${name}[${indices.join(",")}]`;
  }

  /** The declarations, and the constraints that make the holes which they cannot express. Call it after every use. */
  declare(): { declarations: string[]; holes: string[] } {
    const holes: string[] = [];
    const declarations = this.declarations.map((declaration) => {
      const { keyword, domain } = this.formOf(declaration);
      const size = sizeOf(domain);
      for (let i = 0, count = variableCount(declaration.shape); i < count; i++) {
        const actual = this.domains[declaration.first + i];
        if (sizeOf(actual) < size) holes.push(membership(this.term(termOf(declaration.first + i)), actual));
      }
      const head = `${keyword} ${this.reference(declaration, declaration.shape)}`;
      if (keyword === "BOOL") return head;
      return `${head} {${keyword === "SPARSEBOUND" ? [...valuesOf(domain)].join(",") : domain.join("..")}}`;
    });
    return { declarations, holes };
  }

  private formOf(declaration: Declaration): { keyword: string; domain: Domain } {
    const { kind, domain } = declaration;
    if (kind === "bool") return { keyword: "BOOL", domain: [0, 1] };
    const hull = [lowest(domain), highest(domain)];
    if (this.losingInnerValues.has(declaration) || (kind === "discrete" && !isWide(domain))) {
      return { keyword: "DISCRETE", domain: hull };
    }
    const isSparse = kind === "sparsebound" || domain.length > 2;
    if (isSparse && sizeOf(domain) <= MAX_LISTED_WIDTH) return { keyword: "SPARSEBOUND", domain };
    return { keyword: "BOUND", domain: hull };
  }
}

/** The constraint that an operand lies in a domain. */
function membership(operand: string, domain: Domain): string {
  if (domain.length === 0) return "false()";
  const ranges = rangesOf(domain);
  return ranges.every(([low, high]) => low === high)
    ? `w-inset(${operand},[${ranges.map(([value]) => value).join(",")}])`
    : `w-inintervalset(${operand},[${domain.join(",")}])`;
}
