import { NONE } from "../../../engine/cells.js";
import type { Store } from "../../../engine/store.js";
import type { Columns } from "../../../relaxation/columns.js";
import type { NodeSolver } from "../../../relaxation/node-solver.js";
import { ROOT_LEVEL, type Root } from "../../root.js";
import { type Decision, isOpen, keeping } from "../decision.js";
import { type Branch, PseudoCosts } from "./pseudo-costs.js";

/** A value this near to a whole number has no fraction worth a branch. */
const WHOLE = 1e-4;

/** The decisions that the relaxation suggests. */
export interface Advice {
  readonly decisions: readonly Decision[];
  /** They are one branch. Otherwise it has no more to say until there is a conflict. */
  readonly isBranch: boolean;
}

/** Branches on the columns that have fractions in the solution of the relaxation, and without any, takes that solution. */
export class Fractions {
  private costs: PseudoCosts | undefined;

  constructor(private readonly root: Root) {}

  /** A dive raises this share of the columns with fractions. With 0, it takes the branch that raises the bound most. */
  advise(raised: number): Advice {
    const { relaxation, engine } = this.root;
    const solver = relaxation?.solver;
    if (engine.level === ROOT_LEVEL) this.root.noteFloor();
    if (!solver || !relaxation.isSolved) return { decisions: [], isBranch: false };
    if (this.costs?.solver !== solver) this.costs = new PseudoCosts(solver);
    const { costs } = this;
    const candidates = fractionalColumns(solver);
    engine.fuel -= 200 + solver.values.length + 20 * candidates.length;
    costs.learn(engine.level);
    if (candidates.length === 0) return { decisions: this.solutionOf(solver), isBranch: false };
    const branches = raised > 0 ? safest(solver, candidates, raised) : [costs.strongest(candidates)];
    if (branches.length === 1) costs.noteBranch(...branches[0], engine.level);
    const decisions = branches.flatMap(([column, isUp]) => {
      const bound = (isUp ? Math.ceil : Math.floor)(solver.values[column]);
      return decisionsFor(engine.store, solver.program.columns, column, isUp, bound);
    });
    return { decisions, isBranch: decisions.some(({ cell, operand }) => isOpen(engine.store, cell, operand)) };
  }

  /** Raising columns settles most of the others, so that comes first. */
  private solutionOf({ program: { columns, goal }, values, now }: NodeSolver): Decision[] {
    const { engine } = this.root;
    const decisions: Decision[] = [];
    for (const isUp of [true, false]) {
      for (let column = 0; column < values.length; column++) {
        const value = Math.round(values[column]);
        const isInside = isUp ? value > now.low[column] : value < now.high[column];
        const isUsable = columns.variables[column] !== NONE && column !== goal.column && Math.abs(value) < 2 ** 31;
        if (isInside && isUsable)
          for (const it of decisionsFor(engine.store, columns, column, isUp, value)) decisions.push(it);
      }
    }
    engine.fuel -= 30 * decisions.length;
    return decisions;
  }
}

/** Gives a column a new lower or upper bound, or where no literal can say that, a step towards it. */
function decisionsFor(store: Store, columns: Columns, column: number, isUp: boolean, bound: number): Decision[] {
  const [x, first, last] = [columns.variables[column], columns.firsts[column], columns.lasts[column]];
  const [cell, mask] = [columns.cells[column], columns.masks[column]];
  if (!columns.isIndicator[column]) return [keeping(store, x, (isUp ? bound - 1 : bound) | 0, isUp)];
  if (store.isSmall(x) || (!isUp && cell !== NONE)) return [{ cell, operand: isUp ? ~mask : mask }];
  if (isUp) return [keeping(store, x, first - 1, true), keeping(store, x, last, false)];
  return [store.min(x) < first ? keeping(store, x, first - 1, false) : keeping(store, x, last, true)];
}

/** The columns that are nearest to their next whole numbers. Raising one settles more than lowering it. */
function safest({ values }: NodeSolver, columns: number[], share: number): Branch[] {
  columns.sort((a, b) => Math.ceil(values[a]) - values[a] - (Math.ceil(values[b]) - values[b]));
  return columns.slice(0, Math.ceil(share * columns.length)).map((column) => [column, true]);
}

/** Those with two values, if there are any. */
function fractionalColumns({ program: { columns, goal }, values, now }: NodeSolver): number[] {
  const [binary, wider]: number[][] = [[], []];
  for (let column = 0; column < values.length; column++) {
    if (!(Math.abs(values[column] - Math.round(values[column])) > WHOLE)) continue;
    const isInside = values[column] > now.low[column] && values[column] < now.high[column];
    if (!isInside || columns.variables[column] === NONE || column === goal.column) continue;
    (now.high[column] - now.low[column] === 1 ? binary : wider).push(column);
  }
  return binary.length > 0 ? binary : wider;
}
