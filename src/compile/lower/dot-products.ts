import { lowest } from "../../core/domain.js";
import { tidy } from "../../core/integer.js";
import { type Term, termOf } from "../../core/term.js";
import { BitRow } from "../../propagators/bit-row.js";
import { DotProduct } from "../../propagators/dot-product.js";
import { MIN_PRODUCTS } from "../gates.js";
import { type LinearForm, linearForm } from "../linear-form.js";
import { type Sum, sum } from "../relation.js";
import type { Unary } from "../unary.js";
import type { Context } from "./context.js";

/** From `fewest` to `most` of these Boolean roots take their higher value. */
interface KnownCount {
  readonly roots: ReadonlySet<number>;
  readonly fewest: number;
  readonly most: number;
}

/** If a sum adds up gates, posts their scalar product, and returns the sum with its total in their place. */
export function extractDotProduct(context: Context, form: LinearForm): Sum | undefined {
  const { engine, aliases, space } = context;
  const isOpen = (fact: Unary): boolean =>
    !engine.store.holds(space.condition(fact)) && !engine.store.fails(space.condition(fact));
  const isGate = (root: number): boolean =>
    space.factsOf(root)?.length === 2 && space.factsOf(root)?.every(isOpen) === true;
  const weight = form.weights[form.roots.findIndex(isGate)];
  if (weight === undefined) return undefined;
  const gates = new Set(form.roots.filter((root, i) => form.weights[i] === weight && isGate(root)));
  if (gates.size < MIN_PRODUCTS) return undefined;
  const pairs = [...gates].map((root) => (space.factsOf(root) as Unary[]).toSorted((a, b) => a.root - b.root));
  pairs.sort((a, b) => a[0].root - b[0].root);
  const [left, right] = [0, 1].map((side) =>
    rowOf(
      context,
      pairs.map((pair) => pair[side]),
    ),
  );
  const total = space.newTerm([0, gates.size]);
  engine.add(new DotProduct(engine, left, right, space.variable(total)));
  const terms: Term[] = form.roots.filter((root) => !gates.has(root)).map((root) => termOf(root));
  const weights = form.weights.filter((_, i) => !gates.has(form.roots[i]));
  const base = weight * [...gates].reduce((least, root) => least + lowest(aliases.domains[root]), 0);
  return sum(terms.concat(total), weights.concat(weight), form.low - base, form.high - base);
}

function rowOf(context: Context, facts: readonly Unary[]): BitRow {
  const { engine, space } = context;
  const conditions = facts.map((fact) => space.condition(fact));
  return context.shared(`row ${conditions.map(({ cell, operand }) => `${cell}:${operand}`)}`, () => {
    const row = new BitRow(engine, conditions, ...countLimits(context, facts));
    engine.add(row);
    return row;
  });
}

/** What the model's plain sums say of how many of these facts hold. */
function countLimits(context: Context, facts: readonly Unary[]): [number, number] {
  const { aliases } = context;
  const { length } = facts;
  const higher = facts.filter(({ root, values }) => lowest(values) !== lowest(aliases.domains[root])).length;
  const isPlain = (higher === 0 || higher === length) && new Set(facts.map(({ root }) => root)).size === length;
  let fewest = 0;
  let most = length;
  for (const known of isPlain ? (context.shared("counts", () => knownCounts(context)).get(facts[0].root) ?? []) : []) {
    if (known.roots.size < length || !facts.every(({ root }) => known.roots.has(root))) continue;
    fewest = Math.max(fewest, known.fewest - (known.roots.size - length));
    most = Math.min(most, known.most);
  }
  return higher === 0 ? [tidy(length - most), tidy(length - fewest)] : [tidy(fewest), tidy(most)];
}

/** The sums of Booleans that must hold, under each of their roots. */
function knownCounts({ aliases, space, required }: Context): Map<number, KnownCount[]> {
  const byRoot = new Map<number, KnownCount[]>();
  for (const relation of required) {
    const isPlain = relation.kind === "sum" && !space.factsOf(aliases.view(relation.terms[0]).root);
    const form = isPlain ? linearForm(relation, aliases) : undefined;
    const isBit = (root: number): boolean => aliases.hasTwoValues(root) && aliases.isBoolean(termOf(root));
    if (!form?.roots.every((root, i) => isBit(root) && form.weights[i] === form.weights[0])) continue;
    const [fewest, most] = form.weights[0] > 0 ? [form.low, form.high] : [0 - form.high, 0 - form.low];
    const known = { roots: new Set(form.roots), fewest, most };
    for (const root of form.roots) if (!byRoot.get(root)?.push(known)) byRoot.set(root, [known]);
  }
  return byRoot;
}
