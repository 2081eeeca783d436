import { inBatches, type Pausing } from "../../compile/batches.js";
import { type Domain, intersect, rangeReaching } from "../../core/domain.js";
import { NONE } from "../../engine/cells.js";
import { Columns } from "../columns.js";
import type { Atom, Draft, DraftRow } from "./draft.js";
import { atomOf, type Expression, minus, not, ONE, total } from "./expression.js";

/**
 * Chooses the columns, and writes each atom in terms of them. A root's domain is cut into segments wherever one of its
 * facts begins or ends, and each segment gets an indicator. That is the tightest linear form that the facts have.
 */
export class Encoding {
  readonly columns = new Columns();
  /** The rows that tie each root to its segments. The atoms of these expressions are columns. */
  readonly links: DraftRow[] = [];
  work = 0;
  private readonly meanings: Expression[] = [];

  constructor(private readonly draft: Draft) {}

  *choose(): Pausing {
    const byRoot = new Map<number, number[]>();
    yield* inBatches(this.draft.atoms, this, ({ root, low, high }, atom) => {
      if (root === NONE) this.meanings[atom] = atomOf(this.columns.add(NONE, NONE, low, high));
      else {
        this.meanings[atom] = ONE;
        if (!byRoot.get(root)?.push(atom)) byRoot.set(root, [atom]);
      }
    });
    yield* inBatches([...byRoot], this, ([root, atoms]) => this.encode(root, atoms));
  }

  /** The same expression, with columns for its atoms. */
  expand({ atoms, weights, constant }: Expression): Expression {
    const parts = atoms.map((atom) => this.meanings[atom]);
    const expanded = total(parts, weights, constant);
    this.work += 4 + expanded.atoms.length;
    return expanded;
  }

  private encode(root: number, atoms: readonly number[]): void {
    const { draft, columns, meanings, links } = this;
    const x = draft.space.madeVariable(root);
    const facts = atoms.filter((atom) => draft.atoms[atom].values);
    const whole = atoms.find((atom) => !draft.atoms[atom].values);
    if (whole !== undefined)
      meanings[whole] = atomOf(columns.add(root, x, draft.atoms[whole].low, draft.atoms[whole].high));
    if (facts.length === 0) return;
    const segments = segmentsOf(
      draft.domainOfRoot(root),
      facts.map((atom) => draft.atoms[atom]),
    );
    const [firsts, lasts] = [0, 1].map((end) => segments.filter((_, at) => at % 2 === end));
    const indicator = (i: number): Expression => atomOf(columns.addIndicator(draft.root, root, x, firsts[i], lasts[i]));
    const upper = firsts.length === 2 ? indicator(1) : undefined;
    const inSegments = upper ? [not(upper), upper] : firsts.map((_, i) => indicator(i));
    if (!upper) links.push({ expression: total(inSegments), low: 1, high: 1 });
    for (const atom of facts)
      meanings[atom] = this.sumOfSegments(draft.atoms[atom].values as Domain, segments, inSegments);
    if (whole === undefined) return;
    const [least, most] = [firsts, lasts].map((ends) => minus(meanings[whole], total(inSegments, ends)));
    const isExact = firsts.every((first, i) => first === lasts[i]);
    links.push({ expression: least, low: 0, high: isExact ? 0 : Infinity });
    if (!isExact) links.push({ expression: most, low: -Infinity, high: 0 });
  }

  private sumOfSegments(values: Domain, segments: Domain, inSegments: readonly Expression[]): Expression {
    const inside: Expression[] = [];
    for (let i = 0; i < values.length; i += 2)
      for (let at = rangeReaching(segments, values[i]); segments[at] <= values[i + 1]; at += 2)
        if (inside.at(-1) !== inSegments[at / 2]) inside.push(inSegments[at / 2]);
    this.work += 8 + inside.length;
    if (2 * inside.length <= inSegments.length) return total(inside);
    const taken = new Set(inside);
    return not(total(inSegments.filter((it) => !taken.has(it))));
  }
}

/** The least and greatest value of each segment, end to end. */
function segmentsOf(domain: Domain, facts: readonly Atom[]): number[] {
  const cuts = new Set([domain[0], Infinity]);
  for (const { values = [] } of facts) for (const [at, end] of values.entries()) cuts.add(end + (at % 2));
  const sorted = Float64Array.from(cuts).sort();
  const segments: number[] = [];
  for (let i = 1; i < sorted.length; i++) {
    const [from, to] = [rangeReaching(domain, sorted[i - 1]), rangeReaching(domain, sorted[i] - 1)];
    const values = intersect(domain.slice(from, to + 2), [sorted[i - 1], sorted[i] - 1]);
    if (values.length > 0) segments.push(values[0], values[values.length - 1]);
  }
  return segments;
}
