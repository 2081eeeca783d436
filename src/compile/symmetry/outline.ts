import { lowest } from "../../core/domain.js";
import type { Term } from "../../core/term.js";
import { NONE } from "../../engine/cells.js";
import type { Aliases } from "../aliases.js";
import { linearForm } from "../linear-form.js";
import type { Relation, Sum } from "../relation.js";
import { isOneValue, runsOutside } from "../runs.js";
import { termsIn } from "../scope.js";
import { asUnary, type Unary } from "../unary.js";

/**
 * Makes something of the outline of a relation. A root is a **label** where the relation only compares it for equality,
 * with values and with other labels. Those that are compared have one `peer`, which is one of their roots.
 */
export interface Reader<T> {
  /** The peer is NONE where a root is no label, but a number. */
  root(root: number, peer: number): T;
  value(value: number, peer: number): T;
  /** What a relation has for one value of its labels, such as a bin's load. */
  atValue(value: T, part: T): T;
  /** The order of the parts says nothing. */
  node(name: string | number, parts: readonly T[]): T;
}

interface Labels<T> {
  readonly parts: T[];
  readonly peer: number;
  /** What each term adds to its root. */
  readonly offset: number;
}

/** Reads relations as trees of nodes. Two with the same outline say the same. */
export class Outliner<T> {
  private readonly ids = new Map<Relation, number>();

  constructor(
    private readonly aliases: Aliases,
    private readonly reader: Reader<T>,
  ) {}

  read(relation: Relation): T {
    const fact = asUnary(relation, this.aliases);
    return fact ? this.fact(fact) : (this.byKind(relation) ?? this.opaque(relation));
  }

  private byKind(relation: Relation): T | undefined {
    const { reader } = this;
    const { kind } = relation;
    const all = (parts: readonly Relation[]): T[] => parts.map((part) => this.read(part));
    const numbers = (terms: readonly Term[]): T[] => terms.map((term) => this.number(term));
    switch (kind) {
      case "and":
      case "or":
        return reader.node(kind, all(relation.parts));
      case "not":
        return reader.node(kind, all([relation.part]));
      case "iff":
        return this.inOrder(kind, [this.read(relation.part), this.number(relation.term)]);
      case "clause":
        return reader.node(kind, numbers(relation.terms));
      case "sum":
        return this.sum(relation);
      case "count": {
        const { total } = relation;
        const limits = typeof total === "number" ? this.number(total) : reader.node(`${total.low} ${total.high}`, []);
        return this.inOrder(kind, [reader.node("of", all(relation.parts)), limits]);
      }
      case "extremum":
        return this.inOrder(kind, [reader.node(relation.sign, numbers(relation.terms)), this.number(relation.result)]);
      case "equal": {
        const labels = relation.sign > 0 && relation.offset === 0 ? this.labels([relation.x, relation.y]) : undefined;
        return labels && reader.node(relation.holds ? "same" : "distinct", labels.parts);
      }
      case "distinct": {
        const labels = this.labels(relation.terms);
        return labels && reader.node(kind, labels.parts);
      }
      case "distinctValues": {
        const labels = this.labels(relation.terms);
        const name = `${kind} ${relation.atMost} ${relation.offset}`;
        return labels && this.inOrder(name, [reader.node("of", labels.parts), this.number(relation.count)]);
      }
      case "occurrences":
        return this.tally(relation.terms, undefined, relation.counts, (i) => relation.values[i]);
      case "packing":
        return this.tally(relation.bins, relation.sizes, relation.loads, (i) => relation.first + i);
      case "lookup": {
        const { entries, index, first, result, defaultsToZero } = relation;
        // Constant entries tell the values apart, and may be very many.
        if (entries.some((term) => this.aliases.isFixed(this.aliases.view(term).root))) return undefined;
        const choice = this.tally([index], undefined, entries, (i) => first + i);
        return choice === undefined
          ? undefined
          : this.inOrder(`${kind} ${defaultsToZero}`, [choice, this.number(result)]);
      }
      default:
        return undefined;
    }
  }

  private fact({ root, values }: Unary): T {
    const { reader, aliases } = this;
    const isOne = isOneValue(values);
    const named = isOne ? values : runsOutside(aliases.domains[root], values);
    if (!isOneValue(named) || aliases.hasTwoValues(root)) return reader.node(`in ${values}`, [reader.root(root, NONE)]);
    return reader.node(isOne ? "same" : "distinct", [reader.root(root, root), reader.value(lowest(named), root)]);
  }

  private sum(relation: Sum): T | undefined {
    const { reader } = this;
    const form = linearForm(relation, this.aliases);
    if (!form) return undefined;
    const [x, y] = form.roots;
    const isEquality =
      form.roots.length === 2 && form.weights[0] === -form.weights[1] && form.low === 0 && form.high === 0;
    if (isEquality) return reader.node("same", [reader.root(x, x), reader.root(y, x)]);
    const parts = form.roots.map((root, i) => reader.node(form.weights[i], [reader.root(root, NONE)]));
    return reader.node(`sum ${form.low} ${form.high}`, parts);
  }

  /** Labels with sizes, by default of 1, and a number for each of some values. */
  private tally(
    terms: readonly Term[],
    sizes: readonly number[] | undefined,
    totals: readonly Term[],
    valueAt: (index: number) => number,
  ): T | undefined {
    const { reader } = this;
    const labels = this.labels(terms);
    if (!labels) return undefined;
    const items = labels.parts.map((part, i) => reader.node(sizes?.[i] ?? 1, [part]));
    const named = (index: number): T => reader.value(valueAt(index) - labels.offset, labels.peer);
    return reader.node("tally", items.concat(totals.map((term, i) => reader.atValue(named(i), this.number(term)))));
  }

  /** Nothing, unless the terms that are not fixed are their roots shifted alike. */
  private labels(terms: readonly Term[]): Labels<T> | undefined {
    const { aliases, reader } = this;
    const open = terms.map((term) => aliases.view(term)).filter(({ root }) => !aliases.isFixed(root));
    if (open.length === 0 || open.some(({ sign, offset }) => sign < 0 || offset !== open[0].offset)) return undefined;
    const [{ root: peer, offset }] = open;
    const parts = terms.map((term) => {
      const { root } = aliases.view(term);
      return aliases.isFixed(root)
        ? reader.value(lowest(aliases.domainOf(term)) - offset, peer)
        : reader.root(root, peer);
    });
    return { parts, peer, offset };
  }

  private number(term: Term): T {
    const { aliases, reader } = this;
    const { root, sign, offset } = aliases.view(term);
    if (aliases.isFixed(root)) return reader.node(lowest(aliases.domainOf(term)), []);
    return reader.node(`${sign} ${offset}`, [reader.root(root, NONE)]);
  }

  private inOrder(name: string, parts: readonly T[]): T {
    const numbered = parts.map((part, place) => this.reader.node(place, [part]));
    return this.reader.node(name, numbered);
  }

  /** A relation of any other form is like no other. */
  private opaque(relation: Relation): T {
    if (!this.ids.has(relation)) this.ids.set(relation, this.ids.size);
    const parts = termsIn(relation).map((term) => this.number(term));
    return this.inOrder(`#${this.ids.get(relation)}`, parts);
  }
}
