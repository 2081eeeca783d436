import { NONE } from "../engine/cells.js";
import { Domains } from "../engine/domains.js";
import type { Engine } from "../engine/engine.js";
import type { Shortcuts } from "../tuning/shortcuts.js";
import type { Program } from "./build/program.js";
import { Rounds } from "./cuts/rounds.js";
import { Separator } from "./cuts/separator.js";
import { Deductions } from "./deductions.js";
import { Pool } from "./pool.js";
import { type Bounds, NEAR } from "./row.js";
import { Simplex } from "./simplex/simplex.js";

/** `again`: there is more to do at this node. */
export type Progress = "refuted" | "again" | "solved" | "stuck";

/** The work of the simplex between pauses. */
const STEP = 1e6;
const MAX_CUTS_A_ROUND = 50;
const MAX_SUBTOUR_ROUNDS = 5;

/** Solves the program at one node of the search after another. */
export class NodeSolver {
  readonly simplex: Simplex;
  readonly deductions: Deductions;
  /** The bounds at the node. */
  readonly now: Bounds;
  /** By column, the last solution, and the last one at the root. */
  readonly values: Float64Array;
  rootValues: Float64Array | undefined;
  /** The least cost that the last solution at the root allows, without the objective's offset. */
  rootCost = -Infinity;
  /** What the first solution took. */
  firstWork = 0;
  private readonly pool: Pool;
  private readonly separator: Separator;
  /** A plain view of the store, whose own fields are slow to reach from outside the kernel. */
  private readonly domains = new Domains();
  /** The cost's own bound on its better side is left out of the simplex. Resting on that, it would give no guidance. */
  private readonly looseBound: number;
  private solvedCutOff = Number.NaN;
  private ownWork = 0;
  private deducedAt = 0;
  private subtourRounds = 0;
  readonly rounds: Rounds;

  constructor(
    private readonly engine: Engine,
    readonly program: Program,
    shortcuts: Shortcuts,
    firstCuts: number,
  ) {
    const { columns, root, rows, goal } = program;
    const costs = new Float64Array(columns.count);
    for (const [k, column] of goal.definition?.columns.entries() ?? [])
      costs[column] = goal.definition?.weights[k] ?? 0;
    costs[goal.column] = goal.definition ? 0 : goal.sign;
    this.looseBound = (goal.sign > 0 ? root.low : root.high)[goal.column];
    this.now = { low: root.low.slice(), high: root.high.slice() };
    this.values = new Float64Array(columns.count);
    this.simplex = new Simplex(costs, root);
    this.rounds = new Rounds(firstCuts);
    this.pool = new Pool(this.simplex, rows);
    this.separator = new Separator(program, this.simplex, this.values, shortcuts);
    this.deductions = new Deductions(engine, this.domains, columns, root, this.now, program.auditor);
  }

  /** In the units of `Simplex.work`. */
  get work(): number {
    return this.ownWork + this.simplex.work + this.pool.work + this.separator.work + this.deductions.work;
  }

  private get costWeight(): number {
    const { definition, column } = this.program.goal;
    return definition ? Math.abs(definition.weights[definition.columns.lastIndexOf(column)]) : 1;
  }

  /** The objective of the simplex beyond which no solution is wanted. */
  get cutOff(): number {
    const { definition, column, sign } = this.program.goal;
    const worst = sign * (sign > 0 ? this.now.high : this.now.low)[column];
    return (definition?.high ?? 0) + this.costWeight * worst + 1e-3;
  }

  /** With `followsLast`, the domains have only shrunk since the last solution. */
  step(isAtRoot: boolean, followsLast: boolean): Progress {
    const { simplex, deductions, program, values } = this;
    this.readBounds(isAtRoot);
    const { cutOff } = this;
    if (followsLast && cutOff === this.solvedCutOff && this.fits()) return "solved";
    this.solvedCutOff = Number.NaN;
    this.passBounds();
    let status = simplex.solve(STEP, cutOff);
    if (status === "cut-off") {
      if (!this.deduce(isAtRoot)) return this.end("refuted");
      status = simplex.solve(STEP);
    }
    if (status === "infeasible") {
      const holds = !deductions.combine(simplex.rows, simplex.ray()) || deductions.propagate(isAtRoot, NONE);
      return this.end(holds ? "stuck" : "refuted");
    }
    if (status === "optimal") values.set(simplex.values.subarray(0, values.length));
    const isSolved = status === "optimal" && !this.pool.admitBroken() && !this.admitCuts(isAtRoot);
    // A long solve at the root has a bound to show on the way.
    const isDue = isAtRoot && this.work > 1.25 * this.deducedAt;
    if ((isSolved || isDue) && !this.deduce(isAtRoot)) return this.end("refuted");
    if (isAtRoot)
      this.rootCost = Math.max(
        this.rootCost,
        (simplex.objective - (program.goal.definition?.high ?? 0)) / this.costWeight,
      );
    if (!isSolved) return "again";
    if (isAtRoot) this.rootValues = values.slice();
    this.firstWork ||= this.work;
    this.solvedCutOff = cutOff;
    return this.end("solved");
  }

  private end(progress: Progress): Progress {
    this.subtourRounds = 0;
    return progress;
  }

  private readBounds(isAtRoot: boolean): void {
    const { now, domains } = this;
    const { columns, root } = this.program;
    domains.cells = this.engine.store.cells;
    columns.read(domains, now);
    this.ownWork += 1500 + 8 * columns.count;
    if (!isAtRoot) return;
    root.low.set(now.low);
    root.high.set(now.high);
  }

  private passBounds(): void {
    const { simplex, now, looseBound } = this;
    const { column, sign } = this.program.goal;
    simplex.setAllBounds(now);
    simplex.setBounds(column, sign > 0 ? looseBound : now.low[column], sign > 0 ? now.high[column] : looseBound);
    this.ownWork += 4 * now.low.length;
  }

  /** Whether the last solution is within the bounds. */
  private fits(): boolean {
    const { values, now } = this;
    for (let column = 0; column < values.length; column++) {
      const isOut = values[column] < now.low[column] - NEAR || values[column] > now.high[column] + NEAR;
      if (isOut && column !== this.program.goal.column) return false;
    }
    return true;
  }

  /** Below the root, a better bound on the cost would only take time. */
  private deduce(isAtRoot: boolean): boolean {
    const { simplex, deductions } = this;
    const { definition, column } = this.program.goal;
    this.deducedAt = this.work;
    if (!deductions.combine(simplex.rows, simplex.duals(), definition)) return true;
    return deductions.propagate(isAtRoot, isAtRoot ? NONE : column);
  }

  private admitCuts(isAtRoot: boolean): boolean {
    const { pool, separator, simplex, rounds } = this;
    const seeksSubtours = isAtRoot || this.subtourRounds++ < MAX_SUBTOUR_ROUNDS;
    if (seeksSubtours && pool.admitCuts(separator.subtourCuts(), MAX_CUTS_A_ROUND)) return true;
    if (!isAtRoot || !rounds.isDue(this.work, simplex.objective, this.cutOff - simplex.objective)) return false;
    const rows = simplex.rows.filter((row) => !pool.isCut(row));
    if (pool.admitCuts(separator.generalCuts(rows), MAX_CUTS_A_ROUND)) return true;
    rounds.end(this.work);
    return false;
  }
}
