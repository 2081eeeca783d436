import { FAR } from "../../../core/integer.js";
import { ZERO } from "../../../engine/cells.js";
import { type Condition, FALSE, TRUE } from "../../../engine/literal.js";
import { BitRow } from "../../../propagators/sums/bit-row.js";
import { DotProduct } from "../../../propagators/sums/dot-product.js";
import type { Margins } from "../../../propagators/sums/weight-total.js";
import { inBatches, type Pausing } from "../../batches.js";
import type { Context } from "../context.js";

/** Stands where a side is padded with a 1, and is told from a condition of the row that happens to hold. */
export const ALWAYS: Condition = { ...TRUE };
/** A product is spread over its matrix's columns only if that makes it at most this many times as long. */
const MAX_SPREAD = 2;

export const keyOf = ({ cell, operand }: Condition): string => `${cell}:${operand}`;

/** One side of a scalar product. The limits are on its conditions that are not padding. */
export interface Factor {
  readonly conditions: Condition[];
  fewest: number;
  most: number;
  /** The same for all sides that are known to be one row. */
  row?: object;
}

interface Product {
  readonly sides: readonly Factor[];
  readonly margins: Margins;
}

/** Disjoint sets of numbers, each named by one of its members. */
class Sets {
  private readonly parents = new Map<number, number>();

  nameOf(member: number): number {
    let name = member;
    for (let parent = this.parents.get(name); parent !== undefined; parent = this.parents.get(name)) name = parent;
    // All on the way are pointed straight at the name, or a long chain would be walked for each of its members.
    for (let at = member; at !== name; ) {
      const parent = this.parents.get(at) as number;
      this.parents.set(at, name);
      at = parent;
    }
    return name;
  }

  unite(one: number, other: number): void {
    const [first, second] = [this.nameOf(one), this.nameOf(other)];
    if (first !== second) this.parents.set(Math.max(first, second), Math.min(first, second));
  }
}

/** A cell that is multiplied at a position, where one side may be padding. */
const cellAt = ({ sides: [left, right] }: Product, i: number): number =>
  left.conditions[i].cell === ZERO ? right.conditions[i].cell : left.conditions[i].cell;

/**
 * Collects the scalar products, and finds the matrices whose rows they multiply: conditions that meet in a product are
 * in one column. Where some entries were constants, each product lists its positions in its own way. Once they are in
 * the order of the columns, one `BitRow` serves all the products of a row.
 */
export class ProductMatrices {
  private readonly products: Product[] = [];
  private readonly columns = new Sets();

  private constructor(private readonly context: Context) {}

  static of(context: Context): ProductMatrices {
    return context.shared("products", () => new ProductMatrices(context));
  }

  add(sides: readonly Factor[], margins: Margins): void {
    const [left, right] = sides.map((side) => side.conditions);
    this.products.push({ sides, margins });
    for (let i = 0; i < left.length; i++)
      if (left[i].cell !== ZERO && right[i].cell !== ZERO) this.columns.unite(left[i].cell, right[i].cell);
  }

  /** Posts them all. */
  *finish(): Pausing {
    const { engine, aliases, shortcuts } = this.context;
    const columns = this.products.map((product) =>
      product.sides[0].conditions.map((_, i) => this.columns.nameOf(cellAt(product, i))),
    );
    const matrices = new Sets();
    for (const own of columns) for (const column of own) matrices.unite(own[0], column);
    const widths = new Map<number, number>();
    const places = new Map<number, number>();
    for (const column of new Set(columns.flat())) {
      const matrix = matrices.nameOf(column);
      places.set(column, widths.get(matrix) ?? 0);
      widths.set(matrix, (widths.get(matrix) ?? 0) + 1);
    }
    const ones = onesByRow(this.products, columns, places);
    yield* inBatches(this.products, aliases, (given, i) => {
      aliases.work += columns[i].length;
      const own = columns[i].map((column) => places.get(column) as number);
      const width = widths.get(matrices.nameOf(columns[i][0])) as number;
      const fits = shortcuts.productMatrices && width <= MAX_SPREAD * own.length && new Set(own).size === own.length;
      const { sides, margins } = fits ? spread(given, own, width, ones) : given;
      const limits = { ...margins, low: Math.max(margins.low, -FAR), high: Math.min(margins.high, FAR) };
      engine.add(new DotProduct(engine, this.rowOf(sides[0]), this.rowOf(sides[1]), limits));
    });
  }

  private rowOf({ conditions, fewest, most }: Factor): BitRow {
    const { engine } = this.context;
    return this.context.shared(`row ${conditions.map(keyOf)}`, () => {
      const ones = conditions.filter((condition) => condition === ALWAYS).length;
      const row = new BitRow(engine, conditions, fewest + ones, most + ones);
      engine.add(row);
      return row;
    });
  }
}

type Ones = Map<object | undefined, Set<number>>;

/** For each known row, the places at which some product takes it to have a constant 1. */
function onesByRow(products: readonly Product[], columns: number[][], places: ReadonlyMap<number, number>): Ones {
  const ones: Ones = new Map();
  products.forEach(({ sides }, p) => {
    for (const { row, conditions } of sides) {
      if (!row) continue;
      const own = ones.get(row) ?? new Set();
      for (let i = conditions.indexOf(ALWAYS); i >= 0; i = conditions.indexOf(ALWAYS, i + 1))
        own.add(places.get(columns[p][i]) as number);
      ones.set(row, own);
    }
  });
  return ones;
}

/** Moves each position to its place. Any constants will do for the rest, so a row gets those that it has elsewhere. */
function spread({ sides: given, margins }: Product, places: readonly number[], width: number, ones: Ones): Product {
  const sides = given.map((side) => {
    const conditions = new Array<Condition>(width).fill(FALSE);
    for (const place of ones.get(side.row) ?? []) if (place < width) conditions[place] = ALWAYS;
    for (let i = 0; i < places.length; i++) conditions[places[i]] = side.conditions[i];
    return { ...side, conditions };
  });
  const [left, right] = sides.map((side) => side.conditions);
  const added = left.filter((condition, i) => condition === ALWAYS && right[i] === ALWAYS).length;
  return { sides, margins: { total: margins.total, low: margins.low + added, high: margins.high + added } };
}
