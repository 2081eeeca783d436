import { highest, lowest } from "../../core/domain.js";
import type { Term } from "../../core/term.js";
import type { Aliases } from "../aliases.js";
import { linearForm } from "../linear-form.js";
import type { Relation } from "../relation.js";
import { equationOf } from "../unary.js";
import { type Formula, linear, rootFormula, rootsIn, within } from "./formula.js";

/** With values and weights up to this, no formula loses a digit. */
const MAX_MAGNITUDE = 2 ** 20;
/** A relation with more terms is not worth a look. */
const MAX_TERMS = 12;

const ZERO = [0, 0];

/** A relation has no formula. */
const BEYOND = Symbol();

/** Says what relations mean, as formulas on their roots. */
export class Meanings {
  constructor(private readonly aliases: Aliases) {}

  /** Undefined if the relation is too large, or of a kind that has a propagator for good reason. */
  truthOf(relation: Relation): Formula | undefined {
    try {
      return this.truth(relation);
    } catch (thrown) {
      if (thrown === BEYOND) return undefined;
      throw thrown;
    }
  }

  /** The one value that a relation, which must have a truth, leaves to a root once its others are fixed. */
  definitionOf(relation: Relation, root: number): Formula | undefined {
    if (relation.kind === "equal") return relation.holds ? this.definitionOf(equationOf(relation), root) : undefined;
    if (relation.kind === "sum") {
      const form = linearForm(relation, this.aliases);
      const weight = form?.weights[form.roots.indexOf(root)] ?? 0;
      if (!form || form.low !== form.high || Math.abs(weight) !== 1) return undefined;
      const others = form.roots.filter((it) => it !== root).map(rootFormula);
      const weights = form.weights.filter((_, i) => form.roots[i] !== root).map((it) => -weight * it);
      return linear(others, weights, weight * form.low);
    }
    const [value, result] = this.asFunction(relation) ?? [];
    if (!value || result === undefined) return undefined;
    const { root: defined, sign, offset } = this.aliases.view(result);
    if (defined !== root || rootsIn(value).has(root)) return undefined;
    return sign > 0 && offset === 0 ? value : linear([value], [sign], -sign * offset);
  }

  /** What a relation says that one of its terms is equal to, and that term. */
  private asFunction(relation: Relation): [Formula, Term] | undefined {
    switch (relation.kind) {
      case "iff":
        return [this.truth(relation.part), relation.term];
      case "calculation": {
        const parts = [this.term(relation.x), relation.y === undefined ? linear([], []) : this.term(relation.y)];
        return [{ kind: "calculation", parts, operation: relation.operation }, relation.z];
      }
      case "product":
        return [
          { kind: "calculation", parts: this.terms(relation.terms, 2, 2), operation: "multiply" },
          relation.result,
        ];
      case "extremum":
        return [{ kind: "extremum", parts: this.terms(relation.terms), sign: relation.sign }, relation.result];
      default:
        return undefined;
    }
  }

  private truth(relation: Relation): Formula {
    switch (relation.kind) {
      case "member":
        return within(this.term(relation.term), relation.set);
      case "equal": {
        const holds = this.truth(equationOf(relation));
        return relation.holds ? holds : within(holds, ZERO);
      }
      case "sum":
        if (relation.weights.some((weight) => Math.abs(weight) > MAX_MAGNITUDE)) throw BEYOND;
        return within(linear(this.terms(relation.terms), relation.weights), [relation.low, relation.high]);
      case "clause":
        return { kind: "extremum", parts: this.terms(relation.terms), sign: 1 };
      case "and":
      case "or":
        if (relation.parts.length === 0 || relation.parts.length > MAX_TERMS) throw BEYOND;
        return {
          kind: "extremum",
          parts: relation.parts.map((it) => this.truth(it)),
          sign: relation.kind === "or" ? 1 : -1,
        };
      case "not":
        return within(this.truth(relation.part), ZERO);
      default: {
        const [value, result] = this.asFunction(relation) ?? [];
        if (!value || result === undefined) throw BEYOND;
        return within(linear([value, this.term(result)], [1, -1]), ZERO);
      }
    }
  }

  private terms(terms: readonly Term[], fewest = 1, most = MAX_TERMS): Formula[] {
    if (terms.length < fewest || terms.length > most) throw BEYOND;
    return terms.map((term) => this.term(term));
  }

  private term(term: Term): Formula {
    const { root, sign, offset } = this.aliases.view(term);
    const domain = this.aliases.domains[root];
    if (Math.max(-lowest(domain), highest(domain), Math.abs(offset)) > MAX_MAGNITUDE) throw BEYOND;
    if (this.aliases.isFixed(root)) return linear([], [], offset + sign * lowest(domain));
    return sign > 0 && offset === 0 ? rootFormula(root) : linear([rootFormula(root)], [sign], offset);
  }
}
