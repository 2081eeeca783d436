import type { Variable } from "../../engine/cells.js";
import type { Engine } from "../../engine/engine.js";
import { type Condition, FALSE, not, TRUE } from "../../engine/literal.js";
import type { DifferentFrom } from "../../propagators/arithmetic/different-from.js";
import { Linear } from "../../propagators/sums/linear.js";
import { WeightTotal } from "../../propagators/sums/weight-total.js";
import type { Shortcuts } from "../../tuning/shortcuts.js";
import type { Aliases } from "../aliases.js";
import { isFunctional, negate } from "../negate.js";
import { negation, type Relation } from "../relation.js";
import type { Space } from "../space.js";
import { asUnary } from "../unary.js";
import { postCalculation, postExtremum, postProduct } from "./arithmetic/calculations.js";
import { implyingDifference, postEquation, reifyEquation } from "./arithmetic/equalities.js";
import type { Context } from "./context.js";
import { postDistinct, postDistinctValues, postOccurrences, postPermutation } from "./counting/counting.js";
import { postLookup, throughResult } from "./element/lookups.js";
import { postTest } from "./logic/tests.js";
import { postPacking } from "./packing/packing.js";
import { postCycle, postInversion, postWord } from "./paths/paths.js";
import { postCumulative, postDisjunctive, postRectangles } from "./scheduling/scheduling.js";
import { postUnequalSum } from "./sums/exact-sums.js";
import { postCount, postSum } from "./sums/sums.js";
import { postShortTuples, postTuples } from "./tables/tables.js";
import { postFrames } from "./vectors/frames.js";
import { postOrdering } from "./vectors/orderings.js";

/**
 * Turns relations into clauses and propagators. Each kind knows only how to hold under a guard; with `negate`, that is
 * enough to reify anything, and the Boolean structure above it becomes clauses here.
 */
export class Lowering implements Context {
  readonly engine: Engine;
  readonly aliases: Aliases;
  readonly shortcuts: Shortcuts;
  readonly disequalities = new Map<Variable, DifferentFrom>();
  private readonly made = new Map<string, unknown>();
  private readonly ids = new Map<object, number>();

  constructor(
    readonly space: Space,
    readonly required: readonly Relation[],
  ) {
    this.engine = space.engine;
    this.aliases = space.aliases;
    this.shortcuts = space.shortcuts;
  }

  post(relation: Relation, given: Condition): void {
    const { store } = this.engine;
    if (store.fails(given)) return;
    const guard = store.holds(given) ? TRUE : given;
    const unary = asUnary(relation, this.aliases);
    if (unary) this.space.restrict(unary, guard);
    else if (guard !== TRUE && (relation.kind === "lookup" || relation.kind === "extremum")) {
      this.post(throughResult(this, relation), guard);
    } else this.postByKind(relation, guard);
  }

  /** Posts a sum both as it is, for search that does not learn, and as some others that say the same, for search that does. */
  postAlternatives(plain: Relation, forLearning: readonly Relation[]): void {
    const { propagators, alternatives } = this.engine;
    [[plain], forLearning].forEach((relations, learns) => {
      const start = propagators.length;
      for (const relation of relations) this.post(relation, TRUE);
      // Any other that was made on the way defines a variable, and may serve others too.
      const own = propagators.slice(start).filter((it) => it instanceof Linear || it instanceof WeightTotal);
      for (const { id } of own) alternatives.add(id, learns === 1);
    });
  }

  private postByKind(relation: Relation, guard: Condition): unknown {
    switch (relation.kind) {
      case "and":
        return relation.parts.map((part) => this.post(part, guard));
      case "or":
        return this.postOr(relation.parts, guard);
      case "clause":
        return this.engine.addClause(relation.terms.map((term) => this.space.isOne(term)).concat(not(guard)));
      case "not":
        return postUnequalSum(this, relation.part, guard) || this.post(this.opposite(relation.part), guard);
      case "iff":
        return this.postIff(relation.part, this.space.isOne(relation.term), guard);
      case "equal":
        return postEquation(this, relation, relation.holds ? guard : FALSE, relation.holds ? FALSE : guard);
      case "sum":
        return postSum(this, relation, guard);
      case "count":
        return postCount(this, relation, guard);
      case "distinct":
        return postDistinct(this, relation, guard);
      case "occurrences":
        return postOccurrences(this, relation, guard);
      case "distinctValues":
        return postDistinctValues(this, relation, guard);
      case "permutation":
        return postPermutation(this, relation, guard);
      case "lookup":
        return postLookup(this, relation);
      case "extremum":
        return postExtremum(this, relation);
      case "ordering":
        return postOrdering(this, relation, guard);
      case "calculation":
        return postCalculation(this, relation, guard);
      case "product":
        return postProduct(this, relation, guard);
      case "frames":
        return postFrames(this, relation, guard);
      case "cumulative":
        return postCumulative(this, relation, guard);
      case "disjunctive":
        return postDisjunctive(this, relation, guard);
      case "rectangles":
        return postRectangles(this, relation, guard);
      case "packing":
        return postPacking(this, relation, guard);
      case "cycle":
        return postCycle(this, relation, guard);
      case "inversion":
        return postInversion(this, relation, guard);
      case "word":
        return postWord(this, relation, guard);
      case "test":
        return postTest(this, relation, guard);
      case "tuples":
        return postTuples(this, relation, guard);
      case "shortTuples":
        return postShortTuples(this, relation, guard);
      case "member":
        throw new Error("a membership is always unary");
    }
  }

  reify(relation: Relation): Condition {
    const unary = asUnary(relation, this.aliases);
    if (unary) return this.space.condition(unary);
    if (relation.kind === "not") return not(this.reify(relation.part));
    if (relation.kind === "equal") return reifyEquation(this, relation);
    if ((relation.kind === "and" || relation.kind === "or") && relation.parts.length === 0) {
      return relation.kind === "and" ? TRUE : FALSE;
    }
    const condition = this.space.newCondition();
    this.postEquivalence(relation, condition);
    return condition;
  }

  shared<T>(key: string, make: () => T): T {
    if (!this.made.has(key)) this.made.set(key, make());
    return this.made.get(key) as T;
  }

  idOf(object: object): number {
    if (!this.ids.has(object)) this.ids.set(object, this.ids.size);
    return this.ids.get(object) as number;
  }

  private opposite(relation: Relation): Relation {
    return isFunctional(relation) ? negation(throughResult(this, relation)) : negate(relation);
  }

  private postIff(part: Relation, truth: Condition, guard: Condition): void {
    const { store } = this.engine;
    if (guard === TRUE) this.postEquivalence(part, truth);
    else if (store.holds(truth) || store.fails(truth)) this.post(store.holds(truth) ? part : negation(part), guard);
    else this.space.equate(this.reify(part), truth, guard);
  }

  private postOr(parts: readonly Relation[], guard: Condition): void {
    const { engine, space } = this;
    const literals = guard === TRUE ? [] : [not(guard)];
    const complex: Relation[] = [];
    for (const part of parts) {
      const unary = asUnary(part, this.aliases);
      if (unary) literals.push(space.condition(unary));
      else complex.push(part);
    }
    if (literals.some((literal) => engine.store.holds(literal))) return;
    if (complex.length === 1 && literals.length <= 1)
      this.post(complex[0], literals.length === 0 ? TRUE : not(literals[0]));
    else engine.addClause(literals.concat(complex.map((part) => this.implying(part))));
  }

  /** A condition that holds only if the relation does. Cheaper than `reify`, and all that a disjunction needs. */
  private implying(relation: Relation): Condition {
    if (relation.kind === "not" && relation.part.kind === "equal") return this.implying(negate(relation.part));
    if (relation.kind === "equal") return relation.holds ? this.reify(relation) : implyingDifference(this, relation);
    const condition = this.space.newCondition();
    this.post(relation, condition);
    return condition;
  }

  /** Each part is reified once. Posting a relation and its opposite at every level would double with each. */
  private postEquivalence(relation: Relation, condition: Condition): void {
    const { engine, space } = this;
    const unary = asUnary(relation, this.aliases);
    if (engine.store.holds(condition)) this.post(relation, TRUE);
    else if (engine.store.fails(condition)) this.post(negation(relation), TRUE);
    else if (unary) space.equate(space.condition(unary, condition), condition);
    else if (relation.kind === "not") this.postEquivalence(relation.part, not(condition));
    else if (relation.kind === "equal") space.equate(reifyEquation(this, relation, condition), condition);
    else if (relation.kind === "clause")
      space.defineOr(
        relation.terms.map((term) => space.isOne(term)),
        condition,
      );
    else if (relation.kind === "or")
      space.defineOr(
        relation.parts.map((part) => this.reify(part)),
        condition,
      );
    else if (relation.kind === "and")
      space.defineOr(
        relation.parts.map((part) => not(this.reify(part))),
        not(condition),
      );
    else if (relation.kind === "iff") {
      const part = this.reify(relation.part);
      space.equate(part, space.isOne(relation.term), condition);
      space.equate(part, not(space.isOne(relation.term)), not(condition));
    } else if (isFunctional(relation)) this.postEquivalence(throughResult(this, relation), condition);
    else {
      this.post(relation, condition);
      this.post(negation(relation), not(condition));
    }
  }
}
