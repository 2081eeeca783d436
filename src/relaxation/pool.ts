import { distanceFrom, normOf, type Row } from "./row.js";
import type { Simplex } from "./simplex/simplex.js";

/** A row leaves the simplex once it has been slack at this many solutions in a row. */
const IDLE_SOLUTIONS = 30;
/** The most rows that join at once: this many, or half of those that are in. */
const FEW_ROWS = 100;
/** Cuts that are out are forgotten, oldest first, beyond this many terms. */
const MAX_CUT_TERMS = 30_000;

/** Keeps the simplex small: a row joins it when it is broken, and leaves when it has long been slack. */
export class Pool {
  work = 0;
  private waiting: Row[];
  /** By row of the simplex. */
  private idleTimes: number[] = [];
  private readonly cuts = new WeakSet<Row>();

  constructor(
    private readonly simplex: Simplex,
    rows: readonly Row[],
  ) {
    this.waiting = rows.slice();
  }

  isCut(row: Row): boolean {
    return this.cuts.has(row);
  }

  /** Call at each solution of the simplex. Lets in the rows that it breaks the most, and tells whether there were any. */
  admitBroken(): boolean {
    const { simplex, waiting, idleTimes } = this;
    const { values } = simplex;
    let idle = 0;
    for (let i = 0; i < idleTimes.length; i++) {
      idleTimes[i] = simplex.isSlack(i) ? idleTimes[i] + 1 : 0;
      if (idleTimes[i] > IDLE_SOLUTIONS) idle++;
    }
    const broken: [Row, number][] = [];
    for (const row of waiting) {
      const distance = distanceFrom(row, values);
      this.work += 8 + 2 * row.columns.length;
      if (distance > 0) broken.push([row, distance]);
    }
    broken.sort((a, b) => b[1] - a[1]);
    const rows = broken.slice(0, Math.max(FEW_ROWS, idleTimes.length >> 1)).map(([row]) => row);
    if (rows.length > 0) {
      const joining = new Set(rows);
      this.waiting = waiting.filter((row) => !joining.has(row));
      this.work += 10 * waiting.length + 100 * broken.length;
    }
    if (rows.length > 0 || idle > 10 + idleTimes.length / 2) this.admit(rows, IDLE_SOLUTIONS);
    return rows.length > 0;
  }

  /** Lets in the deepest of some cuts, leaving out any that is nearly parallel to a deeper one. Tells whether there were any. */
  admitCuts(cuts: readonly Row[], most: number): boolean {
    const { values } = this.simplex;
    const ranked = cuts.map((cut) => ({ cut, depth: distanceFrom(cut, values) })).sort((a, b) => b.depth - a.depth);
    const taken: { cut: Row; norm: number }[] = [];
    const weights = new Map<number, number>();
    for (const { cut, depth } of ranked) {
      if (taken.length === most || depth < 1e-4) break;
      weights.clear();
      for (const [k, column] of cut.columns.entries()) weights.set(column, cut.weights[k]);
      const norm = normOf(cut);
      const isParallel = taken.some(({ cut: other, norm: length }) => {
        this.work += 8 * other.columns.length;
        return (
          other.columns.reduce((sum, column, k) => sum + other.weights[k] * (weights.get(column) ?? 0), 0) >
          0.95 * norm * length
        );
      });
      if (!isParallel) taken.push({ cut, norm });
    }
    for (const { cut } of taken) this.cuts.add(cut);
    if (taken.length > 0)
      this.admit(
        taken.map(({ cut }) => cut),
        2,
      );
    return taken.length > 0;
  }

  private admit(rows: readonly Row[], idleTimeOfCuts: number): void {
    const { simplex, idleTimes } = this;
    const stays = simplex.rows.map(
      (row, i) => !simplex.isSlack(i) || idleTimes[i] <= (this.isCut(row) ? idleTimeOfCuts : IDLE_SOLUTIONS),
    );
    this.waiting = this.withoutOldCuts(this.waiting.concat(simplex.rows.filter((_, i) => !stays[i])));
    this.idleTimes = idleTimes.filter((_, i) => stays[i]).concat(rows.map(() => 0));
    simplex.setRows(simplex.rows.filter((_, i) => stays[i]).concat(rows));
  }

  private withoutOldCuts(rows: Row[]): Row[] {
    let room = MAX_CUT_TERMS;
    this.work += 15 * rows.length;
    const isKept = (row: Row): boolean => {
      if (this.isCut(row)) room -= row.columns.length;
      return room >= 0 || !this.isCut(row);
    };
    return rows.reverse().filter(isKept).reverse();
  }
}
