import { type Fact, not } from "../checker/normal-form/formula.js";
import { Space } from "../compile/space.js";
import type { Unary } from "../compile/unary.js";
import { complement, type Domain, fromRanges, includes, intersect, MAX_VALUE, rangesOf } from "../core/domain.js";
import { type Variable, ZERO } from "../engine/cells.js";
import type { Condition } from "../engine/literal.js";
import { Segments } from "../propagators/membership/segments.js";

/** Says what it means for an engine's variable to take one of some values. */
type Meaning = (values: Domain) => Fact;

/** The same for a 0/1 variable that is 1 exactly when a fact holds. */
export function indicating(fact: Fact, values: Domain): Fact {
  const [mayFail, mayHold] = [includes(values, 0), includes(values, 1)];
  if (mayFail === mayHold) return { ...fact, set: mayHold ? complement([]) : [] };
  return mayHold ? fact : not(fact);
}

/**
 * Remembers what each variable of the engine stands for. When a normal form is lowered, that is always a function of
 * one root: the root itself, a condition on it, or the number of the segment in which it lies.
 */
export class TracedSpace extends Space {
  private readonly meanings = new Map<Variable, Meaning>();
  private readonly ofRoots = new Map<number, Variable>();

  override rootVariable(root: number): Variable {
    const x = super.rootVariable(root);
    if (!this.ofRoots.has(root)) this.meanings.set(x, (set) => ({ kind: "fact", variable: root, set }));
    this.ofRoots.set(root, x);
    return x;
  }

  override condition(fact: Unary, own?: Condition): Condition {
    return this.traced(super.condition(fact, own), fact);
  }

  override isHigher(root: number): Condition {
    const highest = this.aliases.domains[root].slice(-1);
    return this.traced(super.isHigher(root), { root, values: highest.concat(highest) });
  }

  private traced(condition: Condition, { root, values }: Unary): Condition {
    if (condition.cell === ZERO || this.meanings.has(condition.cell)) return condition;
    const fact: Fact = { kind: "fact", variable: root, set: values };
    const whenOne = (condition.operand & 2) === 0 ? not(fact) : fact;
    this.meanings.set(condition.cell, (set) => indicating(whenOne, set));
    return condition;
  }

  /** Call once all is lowered. */
  traceStandIns(): void {
    for (const propagator of this.engine.propagators) {
      if (!(propagator instanceof Segments)) continue;
      const { x, offset, starts, segment } = propagator;
      const valuesIn = ([first, last]: [number, number]): [number, number] => [
        starts[first] - offset,
        (starts[last + 1] ?? MAX_VALUE + 1) - 1 - offset,
      ];
      this.meanings.set(segment, (set) =>
        this.factOf(x, fromRanges(rangesOf(intersect(set, [0, starts.length - 1])).map(valuesIn))),
      );
    }
  }

  /** The engine's variable for a root, if it has one. */
  variableIfAny(root: number): Variable | undefined {
    return this.ofRoots.get(root);
  }

  factOf(x: Variable, values: Domain): Fact {
    const meaning = this.meanings.get(x);
    if (!meaning) throw new Error("lowering added a variable that a proof cannot speak of");
    return meaning(values);
  }
}
