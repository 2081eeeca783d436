import { highest, lowest } from "../core/domain.js";
import { type Term, termOf } from "../core/term.js";
import { wordsToHold } from "../engine/words.js";
import type { Declaration } from "../ir/model.js";
import { isSmooth } from "../propagators/arithmetic/operations.js";
import type { Aliases } from "./aliases.js";
import { inBatches, type Pausing } from "./batches.js";
import type { Relation } from "./relation.js";

// A variable with words can hold holes, but fixing it costs a step for each word. Without, it costs one step.

/** This many words cost about as much as a pair of bounds. */
const TRIVIAL_WORDS = 8;
/** This many are worth having wherever a hole could be made. */
export const FEW_WORDS = 256;
/** Or only this many, for a plain range that is not declared discrete: its bounds are what matter. */
const FEW_WORDS_OF_RANGE = 32;
/** The most words in all for the variables whose holes pass from one constraint to another, and for the others. */
const NEEDED_WORDS = 2 ** 21;
const OPTIONAL_WORDS = 2 ** 17;

export interface HoleOptions {
  /** Let every variable of moderate width lose any value, even if no constraint would make it. */
  readonly allowHoles?: boolean;
  /** A variable that spans more is wide, however few its values. With this a test can enumerate wide variables. */
  readonly maxSpanWithHoles?: number;
}

// What a constraint does with the values inside a variable's bounds, besides perhaps removing one here and there.
/** It can remove them in bulk. */
const SCATTERS = 1;
/** It prunes less if it cannot see what others removed in bulk. */
const READS = 2;
/** It prunes less if it cannot see every hole. */
const MATCHES = 4;

/** What the constraints do with the holes of each root. */
class HoleUses {
  /** Whether any constraint can make or see a hole. */
  readonly isUsed: Uint8Array;
  /** Whether one constraint needs to see the holes that another makes. */
  readonly isNeeded: Uint8Array;
  /** The length of the longest vector that a root indexes. */
  readonly indexed = new Map<number, number>();
  private readonly roles: Uint8Array;

  constructor(private readonly aliases: Aliases) {
    this.isUsed = new Uint8Array(aliases.domains.length);
    this.isNeeded = new Uint8Array(aliases.domains.length);
    this.roles = new Uint8Array(aliases.domains.length);
  }

  note(term: Term, role = 0): void {
    const { root } = this.aliases.view(term);
    const earlier = this.roles[root];
    const passes = (role & SCATTERS && earlier & READS) || (role & READS && earlier & SCATTERS);
    if (passes || (this.isUsed[root] && (role | earlier) & MATCHES)) this.isNeeded[root] = 1;
    this.isUsed[root] = 1;
    this.roles[root] |= role;
  }

  private hasHoles(term: Term): boolean {
    return this.aliases.domains[this.aliases.view(term).root].length > 2;
  }

  visit(relation: Relation): void {
    switch (relation.kind) {
      case "member":
        this.note(relation.term, relation.set.length > 4 ? SCATTERS : 0);
        break;
      case "equal":
        this.note(relation.x, relation.holds && this.hasHoles(relation.y) ? SCATTERS : 0);
        this.note(relation.y, relation.holds && this.hasHoles(relation.x) ? SCATTERS : 0);
        break;
      case "and":
      case "or":
        for (const part of relation.parts) this.visit(part);
        break;
      case "count":
        for (const part of relation.parts) this.visit(part);
        if (typeof relation.total === "number") this.note(relation.total);
        break;
      case "not":
      case "iff":
        this.visit(relation.part);
        break;
      case "lookup": {
        for (const term of relation.entries) this.note(term, READS);
        this.note(relation.result, SCATTERS | READS);
        this.note(relation.index, SCATTERS | READS);
        const { root } = this.aliases.view(relation.index);
        this.indexed.set(root, Math.max(this.indexed.get(root) ?? 0, relation.entries.length));
        break;
      }
      case "calculation":
        if (!isSmooth(relation.operation))
          for (const term of [relation.x, relation.y ?? relation.x, relation.z]) this.note(term);
        break;
      case "distinct":
        for (const term of relation.terms) this.note(term, relation.byMatching ? MATCHES : 0);
        break;
      case "distinctValues":
      case "permutation":
        for (const term of relation.terms) this.note(term);
        break;
      case "cycle":
      case "inversion":
        // Each of these passes holes from one term to another by itself.
        for (const term of relation.terms.concat(relation.terms)) this.note(term, MATCHES);
        break;
      case "packing":
        for (const term of relation.bins.concat(relation.bins)) this.note(term, MATCHES);
        break;
      case "word":
      case "occurrences":
      case "tuples":
      case "shortTuples":
        for (const term of relation.terms) this.note(term, SCATTERS | READS);
        break;
      default:
    }
  }
}

/**
 * The roots that get words. Past a few words, a root gets them only if one constraint needs to see the holes that
 * another makes, and the model has either declared it discrete or spelt out about a range for each word.
 */
export function* chooseHoleKeepers(
  relations: readonly Relation[],
  aliases: Aliases,
  declarations: readonly Declaration[],
  { allowHoles, maxSpanWithHoles = Infinity }: HoleOptions,
): Pausing<Set<number>> {
  const uses = new HoleUses(aliases);
  yield* inBatches(relations, aliases, (relation) => uses.visit(relation));
  const discrete = largeDiscreteRoots(aliases, declarations);
  const keepers = new Set<number>();
  const needed = new Map<number, number[]>();
  const optional = new Map<number, number[]>();
  yield* inBatches(aliases.domains, aliases, (domain, root) => {
    if (aliases.isSmall(root) || aliases.view(termOf(root)).root !== root) return;
    if (domain.length > 2 || allowHoles) uses.note(termOf(root), domain.length > 2 ? SCATTERS : 0);
    if (!uses.isUsed[root] || highest(domain) - lowest(domain) >= maxSpanWithHoles) return;
    const words = wordsToHold(domain);
    const length = uses.indexed.get(root);
    const few = discrete.has(root) || domain.length > 2 || allowHoles ? FEW_WORDS : FEW_WORDS_OF_RANGE;
    const isAffordable = words <= Math.max(few, domain.length) || discrete.has(root);
    const group = isAffordable && uses.isNeeded[root] ? needed : words <= few ? optional : undefined;
    if (words <= TRIVIAL_WORDS || (length !== undefined && words <= FEW_WORDS + length / 32)) keepers.add(root);
    else if (group && !group.get(words)?.push(root)) group.set(words, [root]);
  });
  admitNarrowest(needed, NEEDED_WORDS, keepers);
  admitNarrowest(optional, OPTIONAL_WORDS, keepers);
  return keepers;
}

function largeDiscreteRoots(aliases: Aliases, declarations: readonly Declaration[]): Set<number> {
  const roots = new Set<number>();
  for (const { kind, domain, first, shape } of declarations) {
    if (kind !== "discrete" || highest(domain) - lowest(domain) < 32 * FEW_WORDS_OF_RANGE) continue;
    const end = first + shape.reduce((size, length) => size * length, 1);
    for (let variable = first; variable < end; variable++) roots.add(aliases.view(termOf(variable)).root);
  }
  return roots;
}

/** Roots of one size are admitted together or not at all, since holes in half of a vector are of little use. */
function admitNarrowest(rootsByWords: Map<number, number[]>, budget: number, keepers: Set<number>): void {
  let left = budget;
  for (const [words, roots] of [...rootsByWords].sort(([a], [b]) => a - b)) {
    left -= words * roots.length;
    if (left < 0) return;
    for (const root of roots) keepers.add(root);
  }
}
