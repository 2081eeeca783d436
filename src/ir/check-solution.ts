import { holds } from "../constraints/holds.js";
import { termsOf } from "../constraints/scope.js";
import type { Constraint } from "../constraints/signatures.js";
import { includes } from "../core/domain.js";
import { counted, quoted } from "../core/printable.js";
import { evaluate, isNegated, type Term, variableOf } from "../core/term.js";
import type { Model, Nested } from "./model.js";
import { declarationOf, variableName } from "./names.js";
import { expected, RecordError, under } from "./record-error.js";
import type { SolutionRecord } from "./solutions.js";

const VALUES_SHOWN = 12;

/** Why a solution is wrong. */
export interface Flaw {
  readonly reason: string;
  readonly constraint?: string;
  /** The constraint's line in the model's source. */
  readonly line?: number;
  readonly label?: string;
}

/** Visits each term with its value. Throws a RecordError unless the two have one shape. */
function pairUp(terms: Nested<Term>, values: Nested<number>, visit: (term: Term, value: number) => void): void {
  if (typeof terms === "number") {
    if (typeof values !== "number") throw expected("an integer", values);
    visit(terms, values);
    return;
  }
  const shape = `a list of ${counted(terms.length, "entry", "entries")}`;
  if (typeof values === "number") throw expected(shape, values);
  if (values.length !== terms.length) throw new RecordError(`expected ${shape}, found ${values.length}`);
  for (let i = 0; i < terms.length; i++) under(i, () => pairUp(terms[i], values[i], visit));
}

/** What it takes to turn a record's values into an assignment. */
interface Template {
  /** The constants' values, and NaN for each variable. */
  readonly blank: Float64Array;
  /** Declared names come before aliases, which only fill gaps. */
  readonly names: readonly [string, Nested<Term>][];
}

function templateOf(model: Model): Template {
  const declared = new Set(model.declarations.map(({ name }) => name));
  return {
    blank: Float64Array.from(model.domains, ([low], variable) => (declarationOf(model, variable) ? Number.NaN : low)),
    names: [...model.names].sort(([a], [b]) => Number(declared.has(b)) - Number(declared.has(a))),
  };
}

/** Judges solutions by the catalogue's plain meanings, with no help from the engine. */
export class SolutionChecker {
  /** Only `check` needs this, and it is large. */
  private template: Template | undefined;

  constructor(private readonly model: Model) {}

  /** The first thing wrong with a solution. Throws a RecordError if it lacks values, and so cannot be judged. */
  check({ values = {}, objective }: SolutionRecord): Flaw | undefined {
    this.template ??= templateOf(this.model);
    const assignment = this.template.blank.slice();
    const disagreement = this.assign(assignment, values, this.template);
    return this.checkAssignment(assignment) ?? disagreement ?? this.checkObjective(assignment, objective);
  }

  /** The first thing wrong with these values of all the model's variables, constants included. */
  checkAssignment(assignment: Float64Array): Flaw | undefined {
    return this.checkDomains(assignment) ?? this.checkConstraints(assignment);
  }

  /** Fills in the assignment. The flaw, if any, is an alias that disagrees with what it stands for. */
  private assign(
    assignment: Float64Array,
    values: Readonly<Record<string, Nested<number>>>,
    { names }: Template,
  ): Flaw | undefined {
    let flaw: Flaw | undefined;
    for (const [name, terms] of names) {
      if (!Object.hasOwn(values, name)) continue;
      const visit = (term: Term, value: number): void => {
        const variable = variableOf(term);
        if (Number.isNaN(assignment[variable])) assignment[variable] = isNegated(term) ? 1 - value : value;
        else if (evaluate(term, assignment) !== value) {
          flaw ??= { reason: `the alias ${name} disagrees with ${variableName(this.model, variable)}` };
        }
      };
      under("values", () => under(name, () => pairUp(terms, values[name], visit)));
    }
    const missing = assignment.findIndex(Number.isNaN);
    if (missing < 0) return flaw;
    const name = quoted(variableName(this.model, missing));
    throw new RecordError(`values are missing, first that of ${name}: run minion-solve with --show all`, ["values"]);
  }

  private checkDomains(assignment: Float64Array): Flaw | undefined {
    const outside = assignment.findIndex((value, variable) => !includes(this.model.domains[variable], value));
    return outside < 0 ? undefined : { reason: `${this.show(outside, assignment)} is outside its domain` };
  }

  private checkConstraints(assignment: Float64Array): Flaw | undefined {
    const broken = this.model.constraints.find((constraint) => !holds(constraint, assignment));
    if (!broken) return undefined;
    return {
      reason: `${broken.name} does not hold${this.showScope(broken, assignment)}`,
      constraint: broken.name,
      line: broken.line,
      label: broken.label,
    };
  }

  private checkObjective(assignment: Float64Array, stated: SolutionRecord["objective"]): Flaw | undefined {
    if (stated === undefined) return undefined;
    const actual = this.model.objective?.terms.map((term) => evaluate(term, assignment)).join(",");
    if (actual === String(stated)) return undefined;
    return { reason: `the objective is given as ${stated}, but ${actual ? `is ${actual}` : "the model has none"}` };
  }

  private show(variable: number, assignment: Float64Array): string {
    return `${variableName(this.model, variable)} = ${assignment[variable]}`;
  }

  private showScope(constraint: Constraint, assignment: Float64Array): string {
    const variables = [...new Set(termsOf(constraint).map(variableOf))].filter((variable) =>
      declarationOf(this.model, variable),
    );
    if (variables.length === 0) return "";
    const shown = variables.slice(0, VALUES_SHOWN).map((variable) => this.show(variable, assignment));
    return ` with ${shown.join(", ")}${variables.length > VALUES_SHOWN ? ", ..." : ""}`;
  }
}
