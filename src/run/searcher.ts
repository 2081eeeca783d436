import { highest, lowest } from "../core/domain.js";
import type { Term } from "../core/term.js";
import type { Costs } from "../search/costs.js";
import type { Path } from "../search/path.js";
import type { Solver } from "../search/solver.js";

/** How far a searcher may go before it must ask again. */
export interface Ration {
  readonly solutions: number;
  /** An earlier piece may yet make this work useless, so it should not go on for long. */
  readonly isSpeculative: boolean;
}

export type Order =
  | { readonly kind: "start"; readonly job: number; readonly path: Path; readonly best?: Costs }
  | { readonly kind: "go"; readonly ration: Ration }
  | { readonly kind: "halt" }
  | { readonly kind: "tighten"; readonly best: Costs }
  /** With `near`, what is wanted is the work that comes next in order, rather than the most work. */
  | { readonly kind: "share"; readonly near: boolean };

/** Solutions, in order. */
export interface Finds {
  readonly count: number;
  /** The values of the wanted terms, solution by solution. */
  readonly values: Int32Array;
  /** One for each solution when optimising, and otherwise none. */
  readonly costs: readonly Costs[];
  /** The count of nodes at each solution, if any terms are wanted and one thread is searching. */
  readonly nodes?: Float64Array;
}

/** A searcher that is `halted` by an order, or has `spent` its ration, does nothing until it is told to go. */
export type State = "running" | "halted" | "spent" | "finished" | "node-limit";

/** What one step of a searcher did. */
export interface Report extends Finds {
  readonly job: number;
  readonly state: State;
  /** The answer to `share`: pieces given away, in order. They come after all that the searcher keeps. */
  readonly gifts?: readonly Path[];
  /** Of all its pieces so far. */
  readonly totalNodes: number;
  readonly progress: number;
}

export interface SearcherSetup {
  readonly nodeLimit?: number;
  /** Note the count of nodes at each solution. */
  readonly countsNodes?: boolean;
  /** End the step at each solution. */
  readonly oneAtATime?: boolean;
}

const BATCH_VALUES = 2 ** 14;
/** In the engine's units of work: a few milliseconds. */
const MOMENT = 1e6;
/** The steps for which a request to share waits for a branch that has proved to hold some work. */
const PATIENCE = 4;
const MAX_GIFTS = 64;

/** One thread's share in a run: it searches the pieces that it is given, a short step at a time. */
export class Searcher {
  private readonly read: (values: Int32Array, start: number) => void;
  private readonly capacity: number;
  private readonly values: Int32Array;
  private readonly nodes: Float64Array | undefined;
  private job = 0;
  private isRunning = false;
  private mustHalt = false;
  private request: { readonly near: boolean; waited: number } | undefined;
  private solutionsLeft = 0;
  private workLimit = Infinity;
  private loadedAt = 0;

  constructor(
    readonly solver: Solver,
    private readonly terms: readonly Term[],
    private readonly setup: SearcherSetup = {},
  ) {
    this.read = solver.problem.reader(terms);
    this.capacity = setup.oneAtATime
      ? 1
      : Math.ceil(BATCH_VALUES / Math.max(terms.length, solver.problem.costs.length));
    this.values = new Int32Array(terms.length === 0 ? 0 : this.capacity * terms.length);
    if (setup.countsNodes && terms.length > 0) this.nodes = new Float64Array(this.capacity);
  }

  private get work(): number {
    return this.solver.problem.engine.work;
  }

  /** How long speculation may last. It grows with the run, so that changing pieces costs little. */
  private get lease(): number {
    return Math.max(8 * MOMENT, this.work / 8);
  }

  obey(order: Order): void {
    switch (order.kind) {
      case "start":
        this.solver.load(order.path, order.best);
        this.job = order.job;
        this.loadedAt = this.work;
        this.request = undefined;
        break;
      case "go":
        this.isRunning = true;
        this.mustHalt = false;
        this.solutionsLeft = order.ration.solutions;
        this.workLimit = order.ration.isSpeculative ? this.work + this.lease : Infinity;
        break;
      case "halt":
        this.mustHalt = true;
        break;
      case "tighten":
        this.solver.tighten(order.best);
        break;
      default:
        this.request ??= { near: order.near, waited: 0 };
    }
  }

  /** Works for a few milliseconds at most. Gives nothing if it is waiting for orders. */
  step(): Report | undefined {
    if (!this.isRunning) return undefined;
    const { solver, terms, values, nodes } = this;
    const gifts = this.mustHalt ? undefined : this.answerRequest();
    // Another thread is waiting for the gifts, so they leave at once.
    const most = this.mustHalt || gifts?.length ? 0 : Math.min(this.capacity, this.solutionsLeft);
    const costs: Costs[] = [];
    let state: State = this.mustHalt ? "halted" : "running";
    let count = 0;
    for (; count < most; count++) {
      const outcome = solver.run(this.setup.nodeLimit);
      if (outcome !== "solution") {
        if (outcome !== "paused") state = outcome;
        break;
      }
      this.read(values, count * terms.length);
      if (nodes) nodes[count] = solver.nodes;
      if (solver.best) costs.push(solver.best);
    }
    this.solutionsLeft -= count;
    // Leaving a piece would lose the clauses learnt in it.
    const isOverdue = this.work > this.workLimit && !solver.isLearning;
    if (state === "running" && (this.solutionsLeft <= 0 || isOverdue)) state = "spent";
    this.isRunning = state === "running";
    return {
      job: this.job,
      state,
      count,
      values: values.slice(0, count * terms.length),
      costs,
      gifts,
      nodes: nodes?.slice(0, count),
      totalNodes: solver.nodes,
      progress: solver.progress(),
    };
  }

  private answerRequest(): Path[] | undefined {
    const { request, solver } = this;
    if (!request) return undefined;
    let gifts = this.provenGifts(request.near);
    if (gifts.length === 0) {
      if (++request.waited <= PATIENCE) return undefined;
      // The subtrees are tiny, so this gift is nearly all there is. In halves, it keeps two threads busy.
      const gift = solver.isLearning ? undefined : solver.donate();
      if (gift) gifts = this.halvesOf(gift);
    }
    this.request = undefined;
    return gifts;
  }

  /** The opposites of branches that have been searched for a while. */
  private provenGifts(near: boolean): Path[] {
    const { solver } = this;
    const gifts: Path[] = [];
    const give = (age: number): boolean => {
      const gift = solver.donate(age);
      if (gift) gifts.unshift(gift);
      return gift !== undefined;
    };
    // A searcher that learns starts each piece without its clauses, so it must keep enough to last.
    const keep = solver.isLearning ? Math.max(2 * MOMENT, (this.work - this.loadedAt) / 4) : undefined;
    if (give(keep ?? MOMENT / 4) && near) while (gifts.length < MAX_GIFTS && give(keep ?? this.lease / 4));
    return gifts;
  }

  /** Cuts the range that a gift's last step leaves to its variable. */
  private halvesOf(gift: Path): Path[] {
    const last = gift[gift.length - 1];
    const domain = this.solver.problem.model.domains[last.variable];
    let [low, high] = [lowest(domain), highest(domain)];
    for (const { variable, relation, value } of gift) {
      if (variable !== last.variable) continue;
      if (relation === ">=") low = Math.max(low, value);
      else high = Math.min(high, value);
    }
    if (low >= high) return [gift];
    const middle = Math.floor((low + high) / 2);
    const lower = gift.concat({ ...last, relation: "<=", value: middle });
    const upper = gift.concat({ ...last, relation: ">=", value: middle + 1 });
    return last.relation === ">=" ? [lower, upper] : [upper, lower];
  }
}
