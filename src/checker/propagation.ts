import { termsOf } from "../constraints/scope.js";
import { type Domain, highest, lowest } from "../core/domain.js";
import { termOf, variableOf } from "../core/term.js";
import { Clauses } from "./clauses.js";
import { Domains } from "./domains.js";
import { Literal } from "./literal.js";
import { type Fact, is } from "./normal-form/formula.js";
import type { Call, NormalForm, Row } from "./normal-form/normal-form.js";
import { FILTERS } from "./rules/filters.js";
import { type Filter, guarded, type Rule } from "./rules/rule.js";
import { inequalityRule } from "./rules/sums.js";
import { test } from "./rules/tests.js";

/** A rule that is in force. */
export interface Task {
  readonly filter: Filter;
  readonly queue: Task[];
  isWaiting: boolean;
  /** The lists of `readers` that it is in. */
  readonly lists: readonly Task[][];
}

function rulesOf({ kind, constraint, holds, guard }: Call, domains: Domains): Rule[] {
  const variables = [...new Set(termsOf(constraint).map(variableOf))];
  const make = kind === "basic" ? FILTERS[constraint.name] : undefined;
  const made = make?.(constraint.args as never, guard !== undefined, domains) ?? test(constraint, holds, variables);
  return typeof made === "function" ? [{ filter: made, onAny: variables, cost: variables.length > 3 ? 1 : 0 }] : made;
}

/** Runs the clauses and rules of a normal form, and those that a proof adds, until they deduce nothing more. */
export class Propagation {
  readonly domains = new Domains();
  readonly clauses = new Clauses(this.domains);
  /** By variable, the tasks that each of a rule's four kinds of change wakes. */
  private readonly readers: Task[][][] = [];
  /** By cost. */
  private readonly queues: Task[][] = [[], [], []];
  private readonly literals = new Map<string, Literal>();

  constructor(private readonly form: NormalForm) {
    this.addVariables();
    // The clauses come first, since a rule may do less for the values that those remove.
    for (const item of form.items)
      if (item.kind === "clause") this.clauses.add(item.facts.map((it) => this.literalOf(it)));
    for (const item of form.items) if (item.kind !== "clause") this.addRules(item);
    this.run();
  }

  /** Takes in the variables that the form has gained. Call at the root. */
  addVariables(): void {
    const { domains, clauses, form } = this;
    for (let x = domains.sets.length; x < form.domains.length; x++) {
      domains.add(form.domains[x]);
      clauses.addVariable();
      this.readers.push([[], [], [], []]);
      const fact = form.indicators.get(x);
      if (!fact) continue;
      const [counted, isOne] = [this.literalOf(fact), this.literalOf(is(termOf(x), 1))];
      clauses.add([counted.opposite, isOne]);
      clauses.add([counted, isOne.opposite]);
    }
    this.run();
  }

  /** The one literal for a fact of the form. */
  literalOf({ variable, set }: Fact): Literal {
    const key = `${variable} ${set}`;
    if (!this.literals.has(key)) this.literals.set(key, new Literal(variable, set, this.form.domains[variable]));
    return this.literals.get(key) as Literal;
  }

  private addRules(item: Row | Call): void {
    const rules = item.kind === "row" ? [inequalityRule(item, this.domains)] : rulesOf(item, this.domains);
    for (const rule of rules) this.add(item.guard ? guarded(rule, this.literalOf(item.guard)) : rule);
  }

  add({ filter, onLow, onHigh, onAny, onFixed, cost = 0 }: Rule): Task {
    const lists = [onLow, onHigh, onAny, onFixed].flatMap((read = [], kind) => read.map((x) => this.readers[x][kind]));
    const task = { filter, queue: this.queues[cost], isWaiting: false, lists };
    for (const list of lists) list.push(task);
    this.wake([task]);
    return task;
  }

  remove(task: Task): void {
    for (const list of task.lists) list.splice(list.lastIndexOf(task), 1);
  }

  /** Afterwards nothing is waiting, even if there was a failure. */
  run(): void {
    const { domains, queues } = this;
    const done = [0, 0, 0];
    for (this.followClauses(); !domains.hasFailed; this.followClauses()) {
      let cost = 0;
      while (cost < queues.length && done[cost] === queues[cost].length) cost++;
      if (cost === queues.length) break;
      const task = queues[cost][done[cost]++];
      task.isWaiting = false;
      task.filter(domains);
    }
    domains.forgetChanges(0);
    for (const queue of queues) while (queue.length > 0) (queue.pop() as Task).isWaiting = false;
  }

  /** Runs the clauses alone, and wakes the rules. */
  followClauses(): void {
    const { domains } = this;
    while (domains.changed.length > 0 && !domains.hasFailed) this.announce(domains.changed.pop() as number);
  }

  private announce(x: number): void {
    const { domains } = this;
    const before = domains.before[x] as Domain;
    const readers = this.readers[x];
    domains.before[x] = undefined;
    if (domains.low[x] !== lowest(before)) this.wake(readers[0]);
    if (domains.high[x] !== highest(before)) this.wake(readers[1]);
    this.wake(readers[2]);
    if (domains.isFixed(x)) this.wake(readers[3]);
    this.clauses.propagate(x, before);
  }

  private wake(tasks: readonly Task[]): void {
    for (const task of tasks) {
      if (!task.isWaiting) task.queue.push(task);
      task.isWaiting = true;
    }
  }

  /** Whether something makes propagation fail. It is undone again. */
  refutes(assume: () => void): boolean {
    const { domains } = this;
    if (domains.hasFailed) return true;
    domains.mark();
    assume();
    this.run();
    const { hasFailed } = domains;
    domains.undo();
    return hasFailed;
  }
}
