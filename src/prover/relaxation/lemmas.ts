import { type Fact, is } from "../../checker/normal-form/formula.js";
import type { Evidence, FactId, Multiples, Statement, Whole } from "../../checker/records.js";
import { fromValues, includes, sizeOf } from "../../core/domain.js";
import { termOf, variableOf } from "../../core/term.js";
import type { Origin } from "../../relaxation/auditor.js";
import type { Columns } from "../../relaxation/columns.js";
import type { Row } from "../../relaxation/row.js";
import type { FactTable } from "../fact-table.js";
import type { ProofWriter } from "../proof-writer.js";
import { type Side, splitOf } from "./rounding.js";
import type { Source, Sources } from "./sources.js";

const written = (value: bigint): Whole => (Number.isSafeInteger(Number(value)) ? Number(value) : String(value));

/** Writes each limit of a row of the relaxation as an inequality with its evidence, when that is first cited. */
export class Lemmas {
  readonly ids: number[] = [];
  private readonly uppers = new WeakMap<Row, number>();
  private readonly lowers = new WeakMap<Row, number>();

  constructor(
    readonly columns: Columns,
    private readonly origins: WeakMap<Row, Origin>,
    private readonly sources: Sources,
    private readonly facts: FactTable,
    private readonly writer: ProofWriter,
  ) {}

  /** A positive multiplier takes the row's upper limit, and a negative one its lower. */
  cite(multiples: Iterable<readonly [Row, number | bigint]>): Multiples {
    const from: Multiples[number][] = [];
    for (const [row, times] of multiples) {
      const side = Math.sign(Number(times));
      if (side !== 0) from.push([written(BigInt(side) * BigInt(times)), this.idOf(row, side)]);
    }
    return from;
  }

  private idOf(row: Row, side: number): number {
    const origin = this.origins.get(row) as Origin;
    if (origin.kind === "side") return this.idOf(origin.row, origin.side);
    const known = side > 0 ? this.uppers : this.lowers;
    if (!known.has(row)) {
      const terms = row.columns.map((column, k) => [side * row.weights[k], this.operandOf(column)] as const);
      known.set(row, this.write({ terms, atMost: side > 0 ? row.high : -row.low }, this.evidenceOf(row, side, origin)));
    }
    return known.get(row) as number;
  }

  private write(statement: Statement, evidence: Evidence): number {
    const id = this.writer.nextId();
    this.writer.write({ type: "inequality", id, ...statement, ...evidence });
    this.ids.push(id);
    return id;
  }

  private operandOf(column: number): string | FactId {
    const { roots, isIndicator, firsts, lasts } = this.columns;
    const variable = roots[column];
    if (isIndicator[column]) return this.facts.ofFact({ kind: "fact", variable, set: [firsts[column], lasts[column]] });
    return this.sources.form.indicators.has(variable)
      ? this.facts.ofFact(is(termOf(variable), 1))
      : this.facts.nameOf(variable);
  }

  private evidenceOf(row: Row, side: number, origin: Exclude<Origin, { kind: "side" }>): Evidence {
    const opposite = [row.divisor, "opposite"] as const;
    if (origin.kind === "tour") return { from: [opposite, [1, this.tourLemma(origin)]] };
    if (origin.kind === "rounding") return this.evidenceOfRounding(row, origin);
    const source = origin.relation && this.sources.get(origin.relation);
    if (source?.by !== "rows") return source ? { cases: this.casesOf(source, row) } : { from: [opposite] };
    const name = side > 0 ? source.upper : source.lower;
    const cases = source.guard && this.isOpen(source.guard) ? [this.facts.ofFact(source.guard)] : undefined;
    return { cases, from: name === undefined ? [opposite] : [opposite, [1, name]] };
  }

  /** A constant has no name, so no fact can be about it. */
  private isOpen({ variable }: Fact): boolean {
    return sizeOf(this.sources.form.domains[variable]) > 1;
  }

  private casesOf(source: Source, { columns, weights }: Row): FactId[] | undefined {
    const { facts } = this;
    if (source.by === "index") {
      const { entries, index, first } = source.lookup;
      const places = entries.map((_, i) => is(index, first + i)).filter((fact) => this.isOpen(fact));
      return places.map((fact) => facts.ofFact(fact));
    }
    if (source.by !== "exclusion") return undefined;
    const { roots, isIndicator, lasts } = this.columns;
    const whenHigher = (column: number): FactId =>
      isIndicator[column] ? (this.operandOf(column) as FactId) : facts.ofFact(is(termOf(roots[column]), lasts[column]));
    return columns.map((column, k) => Math.sign(weights[k]) * whenHigher(column));
  }

  /** The same cut with one fact for each node, so that propagation can refute its opposite. */
  private tourLemma({ cycle: { terms, first }, inside, ends }: Extract<Origin, { kind: "tour" }>): number {
    const factOf = (node: number, nodes: readonly number[]): Fact => ({
      kind: "fact",
      variable: variableOf(terms[node]),
      set: fromValues(nodes.map((to) => first + to)),
    });
    const stays = inside.map((node) => [1, factOf(node, inside)] as const);
    const loops = ends.map((node) => [-1, factOf(node, [node])] as const);
    const open: [number, FactId][] = [];
    let atMost = inside.length - 1;
    for (const [weight, fact] of [...stays, ...loops]) {
      if (this.isOpen(fact)) open.push([weight, this.facts.ofFact(fact)]);
      else if (includes(fact.set, this.sources.form.domains[fact.variable][0])) atMost -= weight;
    }
    return this.write({ terms: open, atMost }, {});
  }

  private evidenceOfRounding(cut: Row, origin: Extract<Origin, { kind: "rounding" }>): Evidence {
    const { weights, limit, below, above } = splitOf(origin);
    const terms = [...weights].flatMap(([column, weight]) =>
      weight === 0n ? [] : [[written(weight), this.operandOf(column)] as const],
    );
    const sumOf = ({ opposite, split, rows }: Side): Multiples => [
      [written(opposite * BigInt(cut.divisor)), "opposite"],
      [written(split), "split"],
      ...this.cite(rows),
    ];
    return { split: { terms, atMost: written(limit) }, from: sumOf(below), otherwise: sumOf(above) };
  }
}
