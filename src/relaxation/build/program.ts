import { inBatches, type Pausing } from "../../compile/batches.js";
import type { Problem } from "../../compile/problem.js";
import type { Relation } from "../../compile/relation.js";
import type { Operand } from "../../compile/space.js";
import { NONE } from "../../engine/cells.js";
import type { Domains } from "../../engine/domains.js";
import type { Auditor } from "../auditor.js";
import type { Columns } from "../columns.js";
import { rowOf } from "../combination.js";
import { type Bounds, magnitudeOf, type Row, type Terms } from "../row.js";
import { type Circuit, Draft, type DraftRow } from "./draft.js";
import { Encoding } from "./encoding.js";
import type { Expression } from "./expression.js";
import { relax } from "./logic.js";

/** With more terms than this, further relations are left out. */
const MAX_SIZE = 2e6;
/** What handling a term costs, in the units of `Simplex.work`. */
const WORK_A_TERM = 150;

/** Terms and a constant. */
export type Affine = Terms & { readonly constant: number };

/** A linear program that every solution allowed by the root meets. */
export interface Program {
  readonly columns: Columns;
  /** The bounds at the root. They only ever tighten. */
  readonly root: Bounds;
  readonly rows: readonly Row[];
  readonly circuits: readonly Circuit<Affine>[];
  readonly goal: Goal;
  readonly auditor: Auditor | undefined;
}

/** What to minimise. */
export interface Goal {
  /** The objective's variable, or if there is none a ghost that is 0, and its sign in the cost. */
  readonly column: number;
  readonly sign: number;
  /** If one row alone bounds the cost from below: that, with an upper limit. Its other terms are then what is minimised. */
  readonly definition?: Row;
}

/** These say little unless others have given their values indicators, so they come last. */
const isLate = (relation: Relation): boolean =>
  ["equal", "distinct", "cycle", "inversion", "iff", "or"].includes(relation.kind);

/** Yields its work now and then. Returns nothing if there is a cost and no row speaks of it. */
export function* programOf(
  problem: Problem,
  cost: Operand | undefined,
  domains: Domains,
  auditor?: Auditor,
): Generator<number, Program | undefined> {
  const draft = new Draft(problem.space, domains);
  const encoding = new Encoding(draft);
  const steps = build(problem, cost, draft, encoding, auditor);
  for (let done = 0; ; ) {
    const step = steps.next();
    const work = draft.size + encoding.work;
    yield WORK_A_TERM * (work - done + 10);
    done = work;
    if (step.done) return step.value;
  }
}

function* build(
  problem: Problem,
  cost: Operand | undefined,
  draft: Draft,
  encoding: Encoding,
  auditor: Auditor | undefined,
): Pausing<Program | undefined> {
  const meter = {
    get work(): number {
      return 8 * (draft.size + encoding.work);
    },
  };
  for (const wantsLate of [false, true])
    yield* inBatches(problem.relations, meter, (relation) => {
      if (isLate(relation) !== wantsLate || auditor?.limitsOf(relation) === "none") return;
      draft.source = relation;
      if (draft.size++ < MAX_SIZE) relax(draft, relation);
    });
  yield* encoding.choose();
  const { columns } = encoding;
  const column = cost
    ? columns.variables.findIndex((x, column) => x === cost.x && !columns.isIndicator[column])
    : columns.add(NONE, NONE, 0, 0);
  if (column < 0) return undefined;
  const root = columns.newBounds(draft.root);
  const rows: Row[] = [];
  const merger = new Merger(columns.count);
  const add = (expression: Expression, { low, high, source }: DraftRow): void => {
    const terms = merger.merged(expression);
    const keepsLow = !source || auditor?.limitsOf(source) !== "upper";
    const row = rowOf(terms, keepsLow ? low - terms.constant : -Infinity, high - terms.constant, root);
    if (!row) return;
    rows.push(row);
    auditor?.noteOrigin(row, { kind: "model", relation: source });
  };
  yield* inBatches(
    draft.rows,
    meter,
    (row) => encoding.work < 2 * MAX_SIZE && add(encoding.expand(row.expression), row),
  );
  yield* inBatches(encoding.links, meter, (row) => add(row.expression, row));
  const circuits: Circuit<Affine>[] = [];
  for (const { cycle, arcs: nodes } of draft.circuits) {
    const arcs: Map<number, Affine>[] = [];
    yield* inBatches(nodes, meter, (node) =>
      arcs.push(new Map([...node].map(([to, arc]) => [to, merger.merged(encoding.expand(arc))]))),
    );
    circuits.push({ cycle, arcs });
  }
  return { columns, root, circuits, auditor, ...withGoal(rows, column, cost?.sign ?? 1, root, auditor) };
}

/** Adds up the weights of a column that repeats. */
class Merger {
  private readonly places: Int32Array;

  constructor(columnCount: number) {
    this.places = new Int32Array(columnCount);
  }

  merged({ atoms, weights: given, constant }: Expression): Affine {
    const columns: number[] = [];
    const weights: number[] = [];
    atoms.forEach((column, k) => {
      if (columns[this.places[column]] === column) weights[this.places[column]] += given[k];
      else {
        this.places[column] = columns.push(column) - 1;
        weights.push(given[k]);
      }
    });
    return { columns, weights, constant };
  }
}

function withGoal(
  rows: Row[],
  column: number,
  sign: number,
  root: Bounds,
  auditor?: Auditor,
): Pick<Program, "rows" | "goal"> {
  const sideOf = (row: Row): number => -sign * Math.sign(row.weights[row.columns.indexOf(column)] ?? 0);
  const floors = rows.filter((row) => sideOf(row) !== 0 && Number.isFinite(sideOf(row) > 0 ? row.high : row.low));
  if (floors.length !== 1) return { rows, goal: { column, sign } };
  const [row] = floors;
  const side = sideOf(row);
  const high = side > 0 ? row.high : -row.low;
  const weights = row.weights.map((weight) => side * weight);
  const magnitude = magnitudeOf(row, root) + Math.abs(high);
  const definition: Row = { ...row, weights, low: -Infinity, high, magnitude };
  auditor?.noteOrigin(definition, { kind: "side", row, side });
  return { rows: rows.filter((it) => it !== row), goal: { column, sign, definition } };
}
