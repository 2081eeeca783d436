import { isZeroOne } from "../../constraints/entry.js";
import {
  type ArgumentKind,
  type ArgumentTypes,
  type Constraint,
  type ConstraintName,
  SIGNATURES,
  type TupleList,
} from "../../constraints/signatures.js";
import { includes } from "../../core/domain.js";
import type { Term } from "../../core/term.js";
import { GlobalSpeller } from "./globals.js";
import { TupleLists } from "./tuple-lists.js";
import type { Variables } from "./variables.js";
import { spellOutProduct } from "./vector-product.js";

/**
 * The constraints that Minion runs only on variables that can lose inner values, each with a constraint of the same
 * meaning, if there is one, that does without. It stands in where a domain is too wide to be DISCRETE.
 */
const NEEDS_DISCRETE: Partial<Record<ConstraintName, ConstraintName | null>> = {
  gaceq: "eq",
  watchneq: "diseq",
  gacalldiff: "alldiff",
  watchelement: "element",
  watchelement_one: "element_one",
  watchelement_undefzero: "element_undefzero",
  watchelement_one_undefzero: null,
  table: "str2plus",
  lighttable: "str2plus",
  gacschema: "str2plus",
  mddc: "str2plus",
  negativetable: null,
  negativemddc: null,
  haggisgac: "shortstr2",
  "haggisgac-stable": "shortstr2",
  shortctuplestr2: null,
  litsumgeq: null,
  alldiffmatrix: null,
  occurrence: null,
  occurrenceleq: null,
  occurrencegeq: null,
  gcc: null,
  gccweak: null,
};

const truth = (holds: boolean): string[] => [holds ? "true()" : "false()"];

/** Writes constraints with only the names and arguments that Minion 2 takes, and gets right. */
export class ConstraintWriter {
  readonly tupleLists = new TupleLists();
  private definitions: string[] = [];

  private readonly globals: GlobalSpeller;

  constructor(private readonly variables: Variables) {
    this.globals = new GlobalSpeller(variables, this.define);
  }

  /** The statements that stand for one constraint of the model. */
  statements(constraint: Constraint): string[] {
    const conjuncts = this.conjuncts(constraint);
    return this.definitions.length === 0 ? conjuncts : this.definitions.splice(0).concat(conjuncts);
  }

  /** States what an added variable equals. It holds unconditionally, however deep the constraint that uses it. */
  private readonly define = (definition: Constraint): void => {
    for (const conjunct of this.conjuncts(definition)) this.definitions.push(conjunct);
  };

  private nested(constraint: Constraint): string {
    const conjuncts = this.conjuncts(constraint);
    return conjuncts.length === 1 ? conjuncts[0] : `watched-and({${conjuncts.join(",")}})`;
  }

  private conjuncts(constraint: Constraint): string[] {
    const { variables } = this;
    const spelt = this.globals.spellOut(constraint);
    if (spelt)
      return spelt.name === "watched-and" && spelt.args[0].length > 0
        ? spelt.args[0].flatMap((part) => this.conjuncts(part))
        : this.conjuncts(spelt);
    switch (constraint.name) {
      case "sumeq":
        return [this.call("sumleq", constraint.args), this.call("sumgeq", constraint.args)];
      case "weightedsumeq":
        return [this.call("weightedsumleq", constraint.args), this.call("weightedsumgeq", constraint.args)];
      case "vectorproduct":
        return this.conjuncts(spellOutProduct(...constraint.args, variables, this.define));
      case "litsumeq": {
        const [terms, values, count] = constraint.args;
        const matches = terms.map((term, i) => {
          const match = variables.add(0, 1);
          this.define({ name: "reify", args: [{ name: "w-literal", args: [term, values[i]] }, match] });
          return match;
        });
        return this.conjuncts({ name: "sumeq", args: [matches, count] });
      }
      case "or":
        return [this.call("watchsumgeq", [constraint.args[0], 1])];
      case "watchsumleq":
      case "watchsumgeq": {
        const [terms, bound] = constraint.args;
        if (terms.every((term) => isZeroOne(variables.domainOf(term)))) break;
        return [this.call(constraint.name === "watchsumleq" ? "sumleq" : "sumgeq", [terms, variables.constant(bound)])];
      }
      case "watched-and":
      case "watched-or":
        if (constraint.args[0].length === 0) return truth(constraint.name === "watched-and");
        break;
      case "negativetable":
      case "negativemddc": {
        // Minion gives the opposite answer without tuples or variables, and its MDD can crash on a stray value.
        const [terms, tuples] = constraint.args;
        if (terms.length === 0 || tuples.count === 0) return truth(tuples.count === 0);
        if (!this.fitsDomains(terms, tuples)) return [this.call("negativetable", constraint.args)];
        break;
      }
      case "table":
      case "lighttable":
      case "gacschema":
      case "mddc":
      case "str2plus":
        if (constraint.args[0].length === 0 || constraint.args[1].count === 0)
          return truth(constraint.args[1].count > 0);
        break;
    }
    return [this.call(constraint.name, constraint.args)];
  }

  private fitsDomains(terms: readonly Term[], { arity, values }: TupleList): boolean {
    const domains = terms.map((term) => this.variables.domainOf(term));
    return values.every((value, i) => includes(domains[i % arity], value));
  }

  private call(name: ConstraintName, args: readonly unknown[]): string {
    const kinds: readonly ArgumentKind[] = SIGNATURES[name];
    const standIn = NEEDS_DISCRETE[name];
    if (standIn !== undefined) {
      const terms = args.filter((_, i) => kinds[i] === "term" || kinds[i] === "terms").flat() as Term[];
      if (standIn && terms.some((term) => this.variables.isWide(term))) return this.call(standIn, args);
      this.variables.needDiscrete(terms);
    }
    return `${name}(${kinds.map((kind, i) => this.writers[kind](args[i] as never)).join(",")})`;
  }

  private readonly writers: { readonly [Kind in ArgumentKind]: (argument: ArgumentTypes[Kind]) => string } = {
    term: (term) => this.variables.term(term),
    terms: (terms) => this.variables.vector(terms),
    integer: String,
    integers: (integers) => `[${integers.join(",")}]`,
    tuples: (list) => this.tupleLists.nameOf(list),
    shortTuples: (list) => this.tupleLists.nameOfShort(list),
    constraint: (constraint) => this.nested(constraint),
    constraints: (constraints) => `{${constraints.map((constraint) => this.nested(constraint)).join(",")}}`,
  };
}
