import type { Term } from "../core/term.js";
import { BadStep } from "./bad-step.js";
import { isBroken } from "./least.js";
import type { Literal } from "./literal.js";
import type { Summand } from "./normal-form/formula.js";
import type { NormalForm } from "./normal-form/normal-form.js";
import { rowsOf } from "./normal-form/rows.js";
import type { Propagation } from "./propagation.js";
import type { FactId, InequalityRecord, Multiples, Statement } from "./records.js";
import { gathered, type Inequality, inequalityRule } from "./rules/sums.js";

/** What the names and numbers in a step stand for. Each throws if there is no such thing. */
export interface Names {
  termOf(name: string): Term;
  literalOf(id: FactId): Literal;
  inequalityOf(id: number): Inequality;
}

/** An inequality that holds if its guard does, and how many times to take it. */
interface Multiple {
  readonly times: bigint;
  readonly row: Inequality;
  readonly guard?: Literal;
}

/** What a step assumes, by the words that cite it. */
type Assumed = ReadonlyMap<string, Inequality>;

const oppositeOf = ({ variables, weights, limit }: Inequality): Inequality => ({
  variables,
  weights: weights.map((weight) => -weight),
  limit: -limit - 1n,
});

/** Checks the steps that are about linear inequalities. Call it at the root. */
export class Inequalities {
  /** By the index of an item. */
  private readonly rows = new Map<number, readonly Inequality[]>();

  constructor(
    private readonly form: NormalForm,
    private readonly propagation: Propagation,
    private readonly names: Names,
  ) {}

  /** A sum of what holds needs no check. */
  combination(from: Multiples): Inequality {
    return this.sumOf(this.multiplesOf(from, new Map()));
  }

  /** Gives the inequality if its opposite is refuted in every case, and otherwise throws. */
  proved(step: InequalityRecord): Inequality {
    const { from = [], otherwise = [], cases = [] } = step;
    const claimed = this.inequalityOf(step);
    const opposite = oppositeOf(claimed);
    const literals = cases.map((id) => this.names.literalOf(id));
    const alternatives = [...literals.map((literal) => [literal]), literals.map((literal) => literal.opposite)];
    const refute = (given: Multiples, side?: Inequality): void => {
      const assumed = new Map([["opposite", opposite]]);
      const multiples = this.multiplesOf(given, side ? assumed.set("split", side) : assumed);
      if (!alternatives.every((facts) => this.refutes(opposite, facts, multiples)))
        throw new BadStep("this inequality does not follow from the rows and cases that it names");
    };
    const split = step.split && this.inequalityOf(step.split);
    refute(from, split);
    if (split) refute(otherwise, oppositeOf(split));
    return claimed;
  }

  private refutes(opposite: Inequality, facts: readonly Literal[], multiples: readonly Multiple[]): boolean {
    const { form, propagation } = this;
    const { domains } = propagation;
    return propagation.refutes(() => {
      for (const { variable, set } of facts) domains.keep(variable, set);
      const total = this.sumOf(multiples);
      const rule = inequalityRule(opposite, domains);
      // The sum gets a look first, since propagation could take a step for each value to find the same.
      rule.filter(domains);
      propagation.followClauses();
      if (!domains.hasFailed && isBroken(total, form, domains)) domains.fail();
      const task = propagation.add(rule);
      propagation.run();
      propagation.remove(task);
      if (!domains.hasFailed && [total, opposite].some((row) => isBroken(row, form, domains))) domains.fail();
    });
  }

  private inequalityOf({ terms, atMost }: Statement): Inequality {
    const summands = terms.map(([weight, operand]): Summand<bigint> => {
      if (typeof operand === "string") return [BigInt(weight), this.names.termOf(operand)];
      const { variable, set } = this.names.literalOf(operand);
      return [BigInt(weight), { kind: "fact", variable, set }];
    });
    return this.form.inequalityOf(summands, BigInt(atMost));
  }

  private multiplesOf(from: Multiples, assumed: Assumed): Multiple[] {
    const multiples = from.map(([times, name]): Multiple => {
      const row = typeof name === "number" ? this.names.inequalityOf(name) : assumed.get(name);
      return { times: BigInt(times), ...(row ? { row } : this.rowOfModel(String(name))) };
    });
    this.propagation.addVariables();
    return multiples;
  }

  private rowOfModel(name: string): Omit<Multiple, "times"> {
    const { form, rows } = this;
    const [constraint, place, line] = /^#(\d+)\.([1-9]\d*)\.(\d+)$/.exec(name)?.slice(1).map(Number) ?? [];
    const index = form.firstItems[constraint - 1] + place - 1;
    const item = index < (form.firstItems[constraint] ?? Infinity) ? form.items[index] : undefined;
    if (item && !rows.has(index)) rows.set(index, rowsOf(item, form));
    const row = rows.get(index)?.[line - 1];
    if (!item || !row) throw new BadStep(`there is no row ${JSON.stringify(name).slice(0, 80)}`);
    return { row, guard: item.kind === "clause" ? undefined : item.guard && this.propagation.literalOf(item.guard) };
  }

  /** Leaves out the rows whose guards are not known to hold. */
  private sumOf(multiples: readonly Multiple[]): Inequality {
    const weights = new Map<number, bigint>();
    let limit = 0n;
    for (const { times, row, guard } of multiples) {
      if (guard && !guard.isTrue(this.propagation.domains)) continue;
      for (const [i, x] of row.variables.entries()) weights.set(x, (weights.get(x) ?? 0n) + times * row.weights[i]);
      limit += times * row.limit;
    }
    return gathered(weights, limit);
  }
}
