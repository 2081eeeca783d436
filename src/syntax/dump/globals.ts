// The scheduling, packing and path constraints, which Minion 2 lacks, in terms of those that it has.
import { all, any } from "../../constraints/junctions.js";
import { eitherOrder, pairsBelow, waysApart } from "../../constraints/separation.js";
import type { ArgumentsOf, Constraint } from "../../constraints/signatures.js";
import { highest, lowest } from "../../core/domain.js";
import { UsageError } from "../../core/errors.js";
import { grouped } from "../../core/limits.js";
import type { Term } from "../../core/term.js";
import type { Variables } from "./variables.js";

/** Spelling out is quadratic, and the whole dump is held in memory. */
const MAX_PARTS = 1_000_000;

type Terms = readonly Term[];

const is = (term: Term, value: number): Constraint => ({ name: "w-literal", args: [term, value] });
const isNot = (term: Term, value: number): Constraint => ({ name: "w-notliteral", args: [term, value] });

/** Every variable that it adds is a function of the model's own, whether or not the constraint holds. */
export class GlobalSpeller {
  constructor(
    private readonly variables: Variables,
    private readonly define: (definition: Constraint) => void,
  ) {}

  /** The same constraint in other terms, or nothing if it is not one of these. */
  spellOut(constraint: Constraint): Constraint | undefined {
    const first = constraint.name.endsWith("_one") ? 1 : 0;
    const square = (terms: Terms): void => checkSize(constraint, terms.length ** 2);
    switch (constraint.name) {
      case "cumulative":
        square(constraint.args[0]);
        return this.cumulative(constraint.args);
      case "disjunctive": {
        const [starts, lengths] = constraint.args;
        square(starts);
        const pairs = [...pairsBelow(starts.length)].map(([i, j]) => any(waysApart({ starts, lengths }, i, j)));
        return all(this.noneNegative(lengths).concat(pairs));
      }
      case "diffn": {
        const [xs, ys, widths, heights] = constraint.args;
        square(xs);
        const axes = [
          { starts: xs, lengths: widths },
          { starts: ys, lengths: heights },
        ];
        return all([...pairsBelow(xs.length)].map(([i, j]) => any(axes.flatMap((axis) => eitherOrder(axis, i, j)))));
      }
      case "binpacking":
      case "binpacking_one":
        checkSize(constraint, constraint.args[0].length * constraint.args[2].length);
        return this.binPacking(constraint.args, first);
      case "circuit":
      case "circuit_one": {
        const [terms] = constraint.args;
        square(terms);
        return all(terms.map((term, i) => isNot(term, first + i)).concat(this.subcircuit(terms, first)));
      }
      case "subcircuit":
      case "subcircuit_one":
        square(constraint.args[0]);
        return this.subcircuit(constraint.args[0], first);
      case "inverse":
      case "inverse_one": {
        const [left, right] = constraint.args;
        square(left);
        const name = first === 1 ? "element_one" : "element";
        return all(left.map((index, i) => ({ name, args: [right, index, this.variables.constant(first + i)] })));
      }
      case "regular":
        checkSize(constraint, constraint.args[0].length * constraint.args[1].count);
        return this.regular(constraint.args);
      default:
        return undefined;
    }
  }

  private truthOf(constraint: Constraint): Term {
    const truth = this.variables.add(0, 1);
    this.define({ name: "reify", args: [constraint, truth] });
    return truth;
  }

  private noneNegative(terms: Terms): Constraint[] {
    const doubtful = terms.filter((term) => lowest(this.variables.domainOf(term)) < 0);
    return doubtful.map((term) => ({ name: "ineq", args: [this.variables.constant(0), term, 0] }));
  }

  /** The load is at its peak when some task starts. */
  private cumulative([starts, lengths, uses, capacity]: ArgumentsOf<"cumulative">): Constraint {
    const useAt = (time: Term, task: number): Term => {
      const hasStarted: Constraint = { name: "ineq", args: [starts[task], time, 0] };
      const lasts: Constraint = {
        name: "sumgeq",
        args: [[starts[task], lengths[task], this.variables.constant(-1)], time],
      };
      const domain = this.variables.domainOf(uses[task]);
      const use = this.variables.add(Math.min(lowest(domain), 0), Math.max(highest(domain), 0));
      this.define({ name: "product", args: [this.truthOf(all([hasStarted, lasts])), uses[task], use] });
      return use;
    };
    const loads = starts.map(
      (time): Constraint => ({ name: "sumleq", args: [starts.map((_, task) => useAt(time, task)), capacity] }),
    );
    return all(this.noneNegative([...lengths, ...uses, capacity]).concat(loads));
  }

  private binPacking([bins, sizes, loads]: ArgumentsOf<"binpacking">, first: number): Constraint {
    const sums = loads.flatMap((load, bin): Constraint[] => {
      const args = [sizes, bins.map((term) => this.truthOf(is(term, first + bin))), load] as const;
      return [
        { name: "weightedsumleq", args },
        { name: "weightedsumgeq", args },
      ];
    });
    const ranges = bins.map(
      (term): Constraint => ({ name: "w-inrange", args: [term, [first, first + loads.length - 1]] }),
    );
    return all(ranges.concat(sums));
  }

  /** The terms are a permutation, and a walk from the first node that moves meets every other that does. */
  private subcircuit(terms: Terms, first: number): Constraint {
    const { variables } = this;
    if (terms.length === 0) return all([]);
    const last = first + terms.length - 1;
    const stays = terms.map((term, i) => is(term, first + i));
    const walk = [variables.add(first, last)];
    const startsAt = (i: number): Constraint =>
      all([is(walk[0], first + i), ...stays.slice(0, i), ...(first + i < last ? [isNot(terms[i], first + i)] : [])]);
    this.define(any(terms.map((_, i) => startsAt(i))));
    const ends = terms.flatMap((term) => variables.domainOf(term)).sort((a, b) => a - b);
    const entries = first === 1 ? [variables.constant(0), ...terms] : terms;
    while (walk.length < terms.length) {
      const next = variables.add(Math.min(lowest(ends), 0), Math.max(highest(ends), 0));
      this.define({ name: "element_undefzero", args: [entries, walk[walk.length - 1], next] });
      walk.push(next);
    }
    return all([
      ...terms.map((term): Constraint => ({ name: "w-inrange", args: [term, [first, last]] })),
      { name: "alldiff", args: [terms] },
      ...stays.map((stay, i) => any([stay, ...walk.map((node) => is(node, first + i))])),
    ]);
  }

  /** A Boolean for each position and state tells whether the symbols so far can lead there. */
  private regular([terms, { values }, start, accepting]: ArgumentsOf<"regular">): Constraint {
    let reached = new Map([[start, this.variables.constant(1)]]);
    for (const term of terms) {
      const ways = new Map<number, Constraint[]>();
      for (let at = 0; at < values.length; at += 3) {
        const from = reached.get(values[at]);
        if (from === undefined) continue;
        const way = all([is(from, 1), is(term, values[at + 1])]);
        if (!ways.get(values[at + 2])?.push(way)) ways.set(values[at + 2], [way]);
      }
      reached = new Map([...ways].map(([state, parts]) => [state, this.truthOf(any(parts))]));
    }
    return any(accepting.flatMap((state) => reached.get(state) ?? []).map((truth) => is(truth, 1)));
  }
}

function checkSize({ name, line }: Constraint, parts: number): void {
  if (parts <= MAX_PARTS) return;
  const place = line === undefined ? "" : ` on line ${line}`;
  throw new UsageError(
    `Minion 2 lacks ${name}, and the one${place} would take ${grouped(parts)} parts to spell out: the limit is ${grouped(MAX_PARTS)}`,
  );
}
