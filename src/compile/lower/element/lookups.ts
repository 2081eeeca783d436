import {
  complement,
  fromRanges,
  highest,
  includes,
  lowest,
  MAX_VALUE,
  range,
  rangesOf,
  sizeOf,
} from "../../../core/domain.js";
import type { Term } from "../../../core/term.js";
import { TRUE } from "../../../engine/literal.js";
import { ConstantElement } from "../../../propagators/element/constant-element.js";
import { Element, type Lookup as EngineLookup } from "../../../propagators/element/element.js";
import { EntrySupports } from "../../../propagators/element/entry-supports.js";
import { SmallElement } from "../../../propagators/element/small-element.js";
import { TwinElement } from "../../../propagators/element/twin-element.js";
import { WatchedElement } from "../../../propagators/element/watched-element.js";
import { inBatches, type Pausing } from "../../batches.js";
import type { Functional } from "../../negate.js";
import { and, equal, is, type Lookup, member, or, type Relation } from "../../relation.js";
import { postExtremum } from "../arithmetic/calculations.js";
import type { Context } from "../context.js";
import { standInsFor } from "../membership/stand-ins.js";
import { postCount } from "../sums/sums.js";

/** An index may stray this far out of range before it gets a stand-in rather than its vector padding. */
const MAX_PADDING = 32;
/** Watches take memory for each position and value, so there may be at most this many of either. */
const MAX_WATCHED = 512;

/**
 * Rewrites a functional relation as an equation on a new variable, which is defined outright and so can be shared.
 * Any guard or negation then falls on the equation alone.
 */
export function throughResult(context: Context, relation: Functional): Relation {
  const { aliases, space } = context;
  if (relation.kind === "count") {
    const total = space.newTerm([0, relation.parts.length]);
    postCount(context, { ...relation, total }, TRUE);
    return equal(total, relation.total);
  }
  const candidates = relation.kind === "lookup" ? relation.entries : relation.terms;
  const newResult = (extra: [number, number][]): Term => {
    const domains = new Set(candidates.map((term) => aliases.domainOf(term)));
    const domain = fromRanges([...domains].flatMap(rangesOf).concat(extra));
    const passesHoles =
      relation.kind === "lookup" && [relation.result, ...candidates].every((it) => space.keepsHoles(it));
    return passesHoles ? space.newTerm(domain, true) : space.newTerm(domain);
  };
  if (relation.kind === "extremum") {
    const result = newResult([]);
    postExtremum(context, { ...relation, result });
    return equal(result, relation.result);
  }
  const { entries, index, first, defaultsToZero } = relation;
  const inRange = member(index, range(first, first + entries.length - 1));
  if (entries.length === 0) return defaultsToZero ? is(relation.result, 0) : or([]);
  const filler = defaultsToZero ? 0 : fillerFor(context, relation);
  const result = context.shared(`[] ${index} ${first} ${filler} ${entries}`, () => {
    const defined = newResult([[filler, filler]]);
    postTotalLookup(context, { ...relation, result: defined }, filler);
    return defined;
  });
  const isDecidedByValue = defaultsToZero || !includes(aliases.domainOf(relation.result), filler);
  return isDecidedByValue ? equal(result, relation.result) : and([equal(result, relation.result), inRange]);
}

/** If the index can stray, a value near the entries' that the result lacks: then no overlap means no solution. */
function fillerFor({ aliases }: Context, { entries, index, first, result }: Lookup): number {
  const near = lowest(aliases.domainOf(entries[0]));
  const indices = aliases.domainOf(index);
  if (lowest(indices) >= first && highest(indices) < first + entries.length) return near;
  const lacking = complement(aliases.domainOf(result));
  if (lacking.length === 0 || includes(lacking, near)) return near;
  return lacking.reduce((best, end) => (Math.abs(end - near) < Math.abs(best - near) ? end : best));
}

export function postLookup(context: Context, relation: Lookup): void {
  const { entries, index, first } = relation;
  if (!relation.defaultsToZero) context.post(member(index, range(first, first + entries.length - 1)), TRUE);
  const twin = twinsOf(context).get(relation);
  if (!twin) postTotalLookup(context, relation, 0);
  else if (twin !== relation)
    context.engine.add(
      new TwinElement(context.engine, onVariables(context, relation, 0), onVariables(context, twin, 0).entries),
    );
}

const twinsOf = (context: Context): Map<Lookup, Lookup> => context.shared("twins", () => new Map());

/** Pairs the small lookups that must hold and share an index and a result. Both of a pair are mapped to the first. */
export function* pairTwins(context: Context): Pausing {
  const { aliases, required, shortcuts } = context;
  const twins = twinsOf(context);
  const singles = new Map<string, Lookup>();
  const isSmall = (term: Term): boolean => aliases.isSmall(aliases.view(term).root);
  yield* inBatches(shortcuts.twinElement ? required : [], aliases, (relation) => {
    if (relation.kind !== "lookup" || relation.defaultsToZero) return;
    const [index, result] = [aliases.view(relation.index), aliases.view(relation.result)];
    if (index.sign < 0 || ![relation.index, relation.result, ...relation.entries].every(isSmall)) return;
    const key = `${index.root} ${result.root} ${result.sign} ${result.offset}`;
    const single = singles.get(key);
    if (single && single !== relation && singles.delete(key)) twins.set(single, single).set(relation, single);
    else singles.set(key, relation);
  });
}

/** A lookup in which an index out of range gives `filler`. */
function postTotalLookup(context: Context, relation: Lookup, filler: number): void {
  const { engine, aliases, space, shortcuts } = context;
  const { store } = engine;
  const { entries, first } = relation;
  const last = first + entries.length - 1;
  const domain = aliases.domainOf(relation.index);
  const strays = lowest(domain) < first - MAX_PADDING || highest(domain) > last + MAX_PADDING;
  if (strays || !space.keepsHoles(relation.index)) {
    // Segment 0 is all that lies below the range, and the last is all above.
    const starts = [-MAX_VALUE, ...Array.from({ length: entries.length + 1 }, (_, i) => first + i)];
    postTotalLookup(context, { ...relation, index: standInsFor(context, starts)(relation.index), first: 1 }, filler);
    return;
  }
  if (shortcuts.watchedElement && postWatchedLookup(context, relation)) return;
  const lookup = onVariables(context, relation, filler);
  const { index, entries: vars } = lookup;
  const isSmall = store.isSmall(index) && store.isSmall(lookup.result) && vars.every((x) => store.isSmall(x));
  const isConstant = index !== lookup.result && vars.every((x) => store.isFixed(x));
  if (isSmall && shortcuts.smallElement) engine.add(new SmallElement(engine, lookup));
  else engine.add(new (isConstant && shortcuts.constantElement ? ConstantElement : Element)(engine, lookup));
}

/** The lookup as its propagators take it, with an entry for each value that the index spans. */
function onVariables({ engine: { store }, space }: Context, relation: Lookup, filler: number): EngineLookup {
  const { x: index, offset } = space.shifted(relation.index);
  const base = store.isSmall(index) ? store.base(index) : store.min(index);
  const padding = space.addVariable([filler, filler]);
  const entries = Array.from({ length: store.max(index) - base + 1 }, (_, i) => {
    const entry = relation.entries[base + i + offset - relation.first];
    return entry === undefined || !store.has(index, base + i) ? padding : space.variable(entry);
  });
  return { entries, index, first: base, result: space.variable(relation.result) };
}

/** Posts a lookup if it is one for `WatchedElement`: among many variables, over about as many values. */
function postWatchedLookup(context: Context, relation: Lookup): boolean {
  const { engine, aliases, space } = context;
  const { first, entries: terms } = relation;
  const indices = aliases.domainOf(relation.index);
  const isInRange = lowest(indices) >= first && highest(indices) < first + terms.length;
  if (sizeOf(indices) <= 32 || terms.length > MAX_WATCHED || !isInRange) return false;
  const all = terms.concat(relation.result);
  const domains = all.map((term) => aliases.domainOf(term));
  const [low, high] = [Math.min(...domains.map(lowest)), Math.max(...domains.map(highest))];
  const areConstant = terms.every((_, i) => sizeOf(domains[i]) === 1);
  if (
    areConstant ||
    high - low >= Math.min(2 * terms.length, MAX_WATCHED) ||
    !all.every((term) => space.keepsHoles(term))
  )
    return false;
  const entries = space.variablesOf(terms);
  const supports = context.shared(`supports ${low} ${high} ${entries}`, () => {
    const made = new EntrySupports(engine, entries, low, high);
    engine.add(made);
    return made;
  });
  const { x: index, offset } = space.shifted(relation.index);
  const lookup = { entries, index, first: first - offset, result: space.variable(relation.result) };
  engine.add(new WatchedElement(engine, lookup, supports));
  return true;
}
