import { highest, lowest, MAX_VALUE, range } from "../../../core/domain.js";
import type { Term } from "../../../core/term.js";
import { type Condition, not, TRUE } from "../../../engine/literal.js";
import type { View } from "../../aliases.js";
import { inBatches, type Pausing } from "../../batches.js";
import type { LinearForm } from "../../linear-form.js";
import { type DistinctValues, member } from "../../relation.js";
import type { Context } from "../context.js";

/** Only the shorter sums are read as differences, and only so many steps are spent on finding paths in all. */
const MAX_TERMS = 8;
const MAX_STEPS = 5e5;

/** Node 2r stands for root r, and 2r + 1 for its negative. If the guard holds, `to <= from + length`. */
interface Edge {
  readonly from: number;
  readonly to: number;
  readonly length: number;
  readonly guard: Condition;
}

/** For each node that is bounded from a start, by how much, and the last edge on the way. */
type Paths = Map<number, { length: number; edge?: Edge }>;

/** A term with its paths, and the edges of those whose guards have been cited. */
interface Source {
  readonly term: Term;
  readonly view: View;
  readonly paths: Paths;
  readonly cited: Set<Edge>;
}

/** If the guard holds, these terms all differ. */
interface Group {
  readonly terms: ReadonlySet<Term>;
  readonly guard: Condition;
}

const nodeOf = (root: number, sign: number): number => 2 * root + (sign > 0 ? 0 : 1);
const keyOf = ({ cell, operand }: Condition): string => `${cell} ${operand}`;

/**
 * Finds large terms that the model keeps apart, as `x < y < z` does, and tells an nvalue of them that they take that many
 * values. Bounds never show it, so search would have to refute one value after another.
 */
export class Separations {
  private readonly sums: { form: LinearForm; guard: Condition }[] = [];
  private readonly edges: Edge[] = [];
  private readonly groups: { terms: readonly Term[]; guard: Condition }[] = [];
  private readonly counts: { relation: DistinctValues; guard: Condition }[] = [];
  private stepsLeft = MAX_STEPS;

  private constructor(private readonly context: Context) {}

  static of(context: Context): Separations {
    return context.shared("separations", () => new Separations(context));
  }

  noteSum(form: LinearForm, guard: Condition): void {
    if (form.roots.length <= MAX_TERMS) this.sums.push({ form, guard });
  }

  /** Any two terms with weights of one size bound each other, given the bounds of the rest. */
  private addEdges({ roots, weights, low, high }: LinearForm, guard: Condition): void {
    const { aliases } = this.context;
    const large = [...roots.keys()].filter((i) => !aliases.isSmall(roots[i]));
    for (const side of large.length < 2 ? [] : [1, -1]) {
      const least = roots.map(
        (root, i) => side * weights[i] * (side * weights[i] > 0 ? lowest : highest)(aliases.domains[root]),
      );
      const room = least.reduce((left, part) => left - part, side > 0 ? high : -low);
      for (const i of room === Infinity ? [] : large) {
        for (const j of large.filter((other) => other !== i && Math.abs(weights[other]) === Math.abs(weights[i]))) {
          const length = Math.floor((room + least[i] + least[j]) / Math.abs(weights[i]));
          const [from, to] = [nodeOf(roots[j], -side * weights[j]), nodeOf(roots[i], side * weights[i])];
          this.edges.push({ from, to, length, guard });
        }
      }
    }
  }

  noteDistinct(terms: readonly Term[], guard: Condition): void {
    if (terms.some((term) => this.isLarge(term))) this.groups.push({ terms, guard });
  }

  noteCount(relation: DistinctValues, guard: Condition): void {
    if (relation.atMost && relation.terms.some((term) => this.isLarge(term))) this.counts.push({ relation, guard });
  }

  /**
   * Call once all is posted. Which guards will hold is not known, so it tries three guesses: none, each one that was
   * met before its opposite, and each one that was not.
   */
  *finish(): Pausing {
    if (this.counts.length === 0 || !this.context.shortcuts.separations) return;
    yield* inBatches(this.sums, this.context.aliases, ({ form, guard }) => this.addEdges(form, guard));
    const guards = [...this.edges, ...this.groups].map(({ guard }) => guard);
    const guesses = [[], guards, guards.toReversed()].map((order) => {
      const guess = new Set([keyOf(TRUE)]);
      for (const guard of order) if (!guess.has(keyOf(not(guard)))) guess.add(keyOf(guard));
      return guess;
    });
    for (const guess of guesses) {
      const edgesFrom = new Map<number, Edge[]>();
      for (const edge of this.edges) {
        if (guess.has(keyOf(edge.guard)) && !edgesFrom.get(edge.from)?.push(edge)) edgesFrom.set(edge.from, [edge]);
      }
      const groups = this.groups
        .filter(({ guard }) => guess.has(keyOf(guard)))
        .map(({ terms, guard }) => ({ terms: new Set(terms), guard }));
      for (const { relation, guard } of this.counts) this.boundCount(relation, guard, groups, edgesFrom);
      yield;
    }
  }

  private isLarge(term: Term): boolean {
    const { aliases } = this.context;
    return !aliases.isSmall(aliases.view(term).root);
  }

  /** Gathers terms that all differ, greedily. */
  private boundCount(
    relation: DistinctValues,
    guard: Condition,
    groups: readonly Group[],
    edges: Map<number, Edge[]>,
  ): void {
    const { engine, aliases } = this.context;
    const chosen: Source[] = [];
    const needed = new Set([guard]);
    for (const term of relation.terms) {
      if (this.stepsLeft < 0) break;
      const view = aliases.view(term);
      const next = { term, view, paths: this.pathsFrom(nodeOf(view.root, view.sign), edges), cited: new Set<Edge>() };
      const own = groups.filter(({ terms }) => terms.has(term));
      const groupWith = (other: Source) => own.find(({ terms }) => other.term !== term && terms.has(other.term));
      this.stepsLeft -= groups.length + chosen.length * (1 + own.length);
      if (!chosen.every((other) => isBelow(next, other) || isBelow(other, next) || groupWith(other))) continue;
      for (const other of chosen) {
        if (isBelow(next, other)) citePath(next, other, needed);
        else if (isBelow(other, next)) citePath(other, next, needed);
        else needed.add(groupWith(other)?.guard as Condition);
      }
      chosen.push(next);
    }
    if (chosen.length < 2) return;
    const isEnough = this.context.reify(member(relation.count, range(chosen.length - relation.offset, MAX_VALUE)));
    engine.addClause([...needed].map(not).concat(isEnough));
  }

  /** Bellman-Ford. Whenever it stops, each length is that of some path, or lies beyond a cycle that cannot hold. */
  private pathsFrom(start: number, edges: Map<number, Edge[]>): Paths {
    const paths: Paths = new Map([[start, { length: 0 }]]);
    let changed = new Set([start]);
    for (let pass = 0; changed.size > 0 && pass < paths.size && this.stepsLeft >= 0; pass++) {
      const nodes = changed;
      changed = new Set();
      for (const edge of [...nodes].flatMap((node) => edges.get(node) ?? [])) {
        const length = (paths.get(edge.from)?.length as number) + edge.length;
        this.stepsLeft--;
        if (length >= (paths.get(edge.to)?.length ?? 2 * MAX_VALUE)) continue;
        paths.set(edge.to, { length, edge });
        changed.add(edge.to);
      }
    }
    return paths;
  }
}

function isBelow({ view }: Source, higher: Source): boolean {
  return (higher.paths.get(nodeOf(view.root, view.sign))?.length ?? Infinity) + view.offset < higher.view.offset;
}

/** Adds the guards on the path that shows that. */
function citePath({ view }: Source, { paths, cited }: Source, guards: Set<Condition>): void {
  let edge = paths.get(nodeOf(view.root, view.sign))?.edge;
  for (; edge && !cited.has(edge); edge = paths.get(edge.from)?.edge) {
    cited.add(edge);
    guards.add(edge.guard);
  }
}
