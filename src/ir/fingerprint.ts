import { type Constraint, type ShortTupleList, SIGNATURES, type TupleList } from "../constraints/signatures.js";
import { isNegated, type Term, variableOf } from "../core/term.js";
import type { Model } from "./model.js";
import { variableCount } from "./names.js";

/** A 64-bit hash of integers. Loading node:crypto would slow the start of every command that reads a model. */
class Hash {
  private high = 0x243f6a88;
  private low = 0x13198a2e;

  add(value: number): void {
    const high = Math.imul(this.high ^ value, 0x9e3779b1);
    const low = Math.imul(this.low + value, 0x85ebca6b);
    this.low = low ^ (low >>> 13);
    this.high = ((high ^ (high >>> 15)) + this.low) | 0;
  }

  addList(values: ArrayLike<number>): void {
    this.add(values.length);
    for (let i = 0; i < values.length; i++) this.add(values[i]);
  }

  addText(text: string): void {
    this.add(text.length);
    for (let i = 0; i < text.length; i++) this.add(text.charCodeAt(i));
  }

  get halves(): number[] {
    return [this.high, this.low];
  }
}

class ModelHash extends Hash {
  /** Each declared variable's place among those, from 1. A constant has 0: its number depends on its first use. */
  private readonly places: Int32Array;
  private readonly lists = new Map<TupleList | ShortTupleList, number[]>();

  constructor(private readonly model: Model) {
    super();
    this.places = new Int32Array(model.domains.length);
    let place = 0;
    this.add(model.declarations.length);
    for (const { name, shape, domain, first } of model.declarations) {
      this.addText(name);
      this.addList(shape);
      this.addList(domain);
      for (let i = 0, count = variableCount(shape); i < count; i++) this.places[first + i] = ++place;
    }
  }

  addTerms(terms: readonly Term[]): void {
    this.add(terms.length);
    for (const term of terms) {
      const place = this.places[variableOf(term)];
      this.add(isNegated(term) ? -place : place);
      if (place === 0) this.add(this.model.domains[variableOf(term)][0]);
    }
  }

  addConstraints(constraints: readonly Constraint[]): void {
    this.add(constraints.length);
    for (const { name, args } of constraints) {
      this.addText(name);
      SIGNATURES[name].forEach((kind, i) => {
        const items = Array.isArray(args[i]) ? args[i] : [args[i]];
        if (kind === "term" || kind === "terms") this.addTerms(items as Term[]);
        else if (kind === "integer" || kind === "integers") this.addList(items as number[]);
        else if (kind === "constraint" || kind === "constraints") this.addConstraints(items as Constraint[]);
        else this.addList(this.hashOf(args[i] as TupleList | ShortTupleList));
      });
    }
  }

  private hashOf(list: TupleList | ShortTupleList): number[] {
    const known = this.lists.get(list);
    if (known) return known;
    const hash = new Hash();
    if ("arity" in list) for (const values of [[list.count], list.values]) hash.addList(values);
    else for (const pairs of list) hash.addList(pairs.flat());
    this.lists.set(list, hash.halves);
    return hash.halves;
  }
}

/**
 * Tells models apart by their variables, constraints, search order and objective, however these were spelt.
 * Stored parts and checkpoints hold it, so it must never change within a version of their formats.
 */
export function fingerprintOf(model: Model): string {
  const hash = new ModelHash(model);
  hash.addConstraints(model.constraints);
  for (const { terms, valueOrders, heuristic, auxiliary } of model.blocks) {
    hash.addText(auxiliary ? `aux ${heuristic}` : heuristic);
    hash.addTerms(terms);
    for (const order of valueOrders) hash.addText(order);
  }
  hash.addText(model.objective?.direction ?? "");
  hash.addTerms(model.objective?.terms ?? []);
  return hash.halves.map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}
