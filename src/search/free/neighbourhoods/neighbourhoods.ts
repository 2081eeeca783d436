import type { Problem } from "../../../compile/problem.js";
import type { Variable } from "../../../engine/cells.js";
import type { Random } from "../../random.js";
import { type Decision, keeping } from "../decision.js";
import type { Phases } from "../phases.js";
import { type Order, ordersOf } from "./orders.js";
import { byValue, connected, inRuns, type Shape } from "./shapes.js";

const FIRST_SHARE = 0.2;
/** A share changes by the first factor at first, and in the end by the second. */
const FIRST_ADAPTATION = 1.6;
const ADAPTATION = 1.08;
/** How much of a kind's record of success each new try replaces, and the record below which none is avoided. */
const RECENCY = 0.15;
const LEAST_SUCCESS = 0.02;

/** Which variables are kept, unless the shape sets them free. */
type Keeps = "all" | "narrow" | "orders";

interface Kind {
  readonly shape: Shape;
  readonly keeps: Keeps;
  /** Of the variables, how many it frees. */
  share: number;
  tries: number;
  success: number;
}

/**
 * Large-neighbourhood search: keeps most of the best solution, and sets the rest free. Each kind of neighbourhood grows
 * while it is refuted quickly and shrinks while it is not, and is tried more often while it gives better solutions.
 *
 * Besides keeping `all`, a kind may keep only the `narrow` variables, so that amounts and times can follow their choices;
 * or only the `orders` between the times that are not free, so that all can move earlier together.
 */
export class Neighbourhoods {
  /** What the shapes choose from. */
  private readonly vars: Readonly<Record<Keeps, readonly Variable[]>>;
  private readonly orders: readonly Order[];
  private readonly kinds: Kind[] = [];
  private kind: Kind | undefined;
  /** Whether the last one is best searched from its cheapest values, and the record of success without that and with it. */
  isGreedy = false;
  private readonly successes = [0.2, 0.2];

  constructor(
    private readonly problem: Problem,
    private readonly random: Random,
  ) {
    const {
      engine: { store },
      blocks,
      costs,
      shortcuts,
    } = problem;
    const choices = blocks.flatMap((block) => block.choices).filter(({ x }) => !costs.some((cost) => cost.x === x));
    const listed = choices.filter((choice) => !choice.auxiliary);
    const all = (listed.length > 0 ? listed : choices).map(({ x }) => x).filter((x) => !store.isFixed(x));
    const narrow = all.filter((x) => store.isSmall(x));
    this.orders = shortcuts.orderNeighbourhoods ? ordersOf(problem) : [];
    this.vars = { all, narrow, orders: [...new Set(this.orders.flatMap(({ times }) => times))] };
    const add = (keeps: Keeps, shapes: readonly Shape[]): void => {
      for (const shape of shapes) this.kinds.push({ shape, keeps, share: FIRST_SHARE, tries: 0, success: 0.2 });
    };
    const shapes = [Infinity, 4, 1].map((runs) => inRuns(random, runs));
    if (shortcuts.connectedNeighbourhoods) shapes.push(connected(random, problem));
    add("all", shapes);
    if (shortcuts.partialNeighbourhoods && narrow.length > 1 && narrow.length < all.length) add("narrow", shapes);
    if (this.orders.length > this.vars.orders.length)
      add("orders", [byValue(random, 1), byValue(random, 2), inRuns(random, 4)]);
    if (!shortcuts.timeNeighbourhoods) return;
    const booleans = narrow.filter((x) => store.size(x) === 2);
    if (2 * booleans.length < all.length) add("all", [byValue(random, 1), byValue(random, 3)]);
  }

  /** The decisions that keep the variables outside the next neighbourhood at their values. */
  next(solution: Phases): Decision[] {
    const { engine } = this.problem;
    const { store } = engine;
    const kind = this.kinds[this.draw(this.kinds.map(({ success }) => success))];
    this.isGreedy = this.draw(this.successes) === 1;
    const vars = this.vars[kind.keeps].filter((x) => !store.isFixed(x));
    const free = new Set(vars.length > 0 ? kind.shape(vars, Math.ceil(kind.share * vars.length), solution) : []);
    const wishes: Decision[] = [];
    for (const x of this.random.shuffled(this.kept(kind, vars, free))) {
      const value = solution.valueFor(x);
      if (value > store.min(x)) wishes.push(keeping(store, x, value - 1, true));
      if (value < store.max(x)) wishes.push(keeping(store, x, value, false));
    }
    engine.fuel -= 10 * vars.length + 20 * wishes.length;
    this.kind = kind;
    return wishes;
  }

  private kept({ keeps }: Kind, vars: readonly Variable[], free: ReadonlySet<Variable>): Variable[] {
    if (keeps !== "orders") return vars.filter((x) => !free.has(x));
    return this.orders.flatMap(({ flag, times }) => (times.some((x) => free.has(x)) ? [] : flag));
  }

  private draw(successes: readonly number[]): number {
    const weights = successes.map((success) => Math.ceil(1000 * (success + LEAST_SUCCESS)));
    let left = this.random.below(weights.reduce((a, b) => a + b));
    return weights.findIndex((weight) => {
      left -= weight;
      return left < 0;
    });
  }

  /** Hears how the last one went. */
  adapt(foundSolution: boolean, wasRefuted: boolean): void {
    const { kind } = this;
    if (!kind) return;
    kind.success += RECENCY * (Number(foundSolution) - kind.success);
    const manner = Number(this.isGreedy);
    this.successes[manner] += (RECENCY / 4) * (Number(foundSolution) - this.successes[manner]);
    if (foundSolution) return;
    const factor = ADAPTATION + (FIRST_ADAPTATION - ADAPTATION) / ++kind.tries;
    const share = wasRefuted ? kind.share * factor : kind.share / factor;
    kind.share = Math.min(1, Math.max(share, 1 / (this.vars[kind.keeps].length + 1)));
  }
}
