import type { Auditor } from "../auditor.js";
import { Combination } from "../combination.js";
import { activityOf, type Bounds, type Multiple, NEAR, type Row } from "../row.js";
import type { Distance, Shifted } from "./distances.js";

/** A cut's weights are whole multiples of one over this, at the finest. */
const FINEST = 2 ** 12;
/** The right side must be at least this share of the divisor away from its multiples. */
const MIN_FRACTION = 0.02;
/** The divisors that are tried on one sum. */
const MAX_DIVISORS = 8;

const floorOf = (value: number, divisor: number): number => (value - remainderOf(value, divisor)) / divisor;
const remainderOf = (value: number, divisor: number): number => ((value % divisor) + divisor) % divisor;

/** Mixed-integer rounding (Nemhauser and Wolsey) of a sum of rows, in whole numbers throughout. */
export class Rounding {
  readonly sum: Combination;
  /** The sum is an equation, once each of its rows has its distance from the limit that was used. */
  private readonly slacks: Distance[] = [];
  private readonly equations: Multiple[] = [];
  private readonly cut: Combination;

  /** `values` is the solution to be cut off. */
  constructor(
    readonly root: Bounds,
    readonly values: Float64Array,
    private readonly auditor: Auditor | undefined,
  ) {
    this.sum = new Combination(root.low.length);
    this.cut = new Combination(root.low.length);
  }

  clear(): void {
    this.sum.clear();
    this.slacks.length = this.equations.length = 0;
  }

  /** The multiplier may have either sign, whichever limits the row has. */
  add(row: Row, multiplier: number): void {
    if (multiplier === 0) return;
    const value = activityOf(row, this.values);
    const sign = value - row.low < row.high - value ? 1 : -1;
    const limit = sign > 0 ? row.low : row.high;
    this.sum.add(row, multiplier, limit, row.magnitude);
    const range = Math.min(row.high - row.low, row.magnitude);
    const weight = -sign * multiplier;
    if (range > 0)
      this.slacks.push({ of: row, sign, from: limit, weight, rise: 0, range, value: sign * (value - limit) });
    else if (this.auditor) this.equations.push([row, multiplier]);
  }

  /** Measures each column from its nearer bound, and multiplies all by a sign. */
  private shifted(side: number): Shifted {
    const { sum, root, values } = this;
    const distances = this.slacks.map((slack) => ({ ...slack, weight: side * slack.weight }));
    let limit = side * sum.limit;
    for (const column of sum.columns) {
      const [weight, low, high] = [side * sum.weights[column], root.low[column], root.high[column]];
      const sign = 2 * values[column] > low + high ? -1 : 1;
      const bound = sign > 0 ? low : high;
      limit -= weight * bound;
      if (weight !== 0 && low < high)
        distances.push({
          of: column,
          sign,
          from: bound,
          weight: sign * weight,
          rise: 0,
          range: high - low,
          value: sign * (values[column] - bound),
        });
    }
    sum.work += 30 * distances.length;
    return { distances, limit, side };
  }

  /**
   * The cut for a divisor. A weight that is just short of a multiple would round badly, so any within `noise` of the next
   * is first raised to that, and the limit by the most that this can add.
   */
  cutBy(divisor: number, noise: number): Row | undefined {
    if (!this.sum.isExact) return undefined;
    const shifted = this.shifted(1);
    let { limit } = shifted;
    const distances = shifted.distances.map((distance) => {
      const rise = remainderOf(-distance.weight, divisor);
      if (rise > noise || rise * distance.range > divisor / FINEST) return distance;
      limit += rise * distance.range;
      return { ...distance, weight: distance.weight + rise, rise };
    });
    const raised = { ...shifted, distances, limit };
    return this.depthOf(raised, divisor) > 0 ? this.rounded(raised, divisor) : undefined;
  }

  /** The deepest cut whose divisor is the weight of a column between its bounds, or a part of one (Marchand and Wolsey). */
  bestCut(side: number): Row | undefined {
    if (!this.sum.isExact) return undefined;
    let shifted = this.shifted(side);
    const inner = shifted.distances.filter(({ of, value }) => typeof of === "number" && value > NEAR);
    let [best, bestDepth] = [0, 1e-4];
    const tryOut = (form: Shifted, divisor: number): void => {
      const depth = this.depthOf(form, divisor);
      if (depth > bestDepth) [shifted, best, bestDepth] = [form, divisor, depth];
    };
    const divisors = [...new Set(inner.map(({ weight }) => Math.abs(weight)))].sort((a, b) => b - a);
    for (const divisor of divisors.slice(0, MAX_DIVISORS)) tryOut(shifted, divisor);
    if (best === 0) return undefined;
    for (const divisor of [2, 4, 8].map((parts) => Math.ceil(best / parts))) tryOut(shifted, divisor);
    for (const distance of inner.slice(0, MAX_DIVISORS)) tryOut(fromOtherBound(shifted, distance), best);
    return this.rounded(shifted, best);
  }

  /** About how far the cut would be from the solution of the simplex. */
  private depthOf({ distances, limit }: Shifted, divisor: number): number {
    const fraction = remainderOf(limit, divisor) / divisor;
    if (fraction < MIN_FRACTION || fraction > 1 - MIN_FRACTION / 8) return 0;
    let [excess, square] = [-floorOf(limit, divisor), 0];
    for (const { weight, value } of distances) {
      const whole = Math.floor(weight / divisor);
      const rounded = whole + Math.max(0, weight / divisor - whole - fraction) / (1 - fraction);
      excess += rounded * value;
      square += rounded * rounded;
    }
    this.sum.work += 20 + 6 * distances.length;
    return excess / Math.sqrt(square + 1e-9);
  }

  /** Each weight is rounded down once more, to a multiple of `1 / scale`, which is safe since distances are not negative. */
  private rounded(shifted: Shifted, divisor: number): Row | undefined {
    const { distances, limit } = shifted;
    const { root, cut } = this;
    const remainder = remainderOf(limit, divisor);
    const scale = Math.min(divisor - remainder, FINEST);
    if (!Number.isSafeInteger(divisor * scale) || !Number.isSafeInteger(limit)) return undefined;
    cut.clear();
    cut.add({ columns: [], weights: [] }, scale, floorOf(limit, divisor), Math.abs(floorOf(limit, divisor)));
    for (const { of, sign, from, weight } of distances) {
      const part = floorOf(Math.max(0, remainderOf(weight, divisor) - remainder) * scale, divisor - remainder);
      const multiplier = sign * (scale * floorOf(weight, divisor) + part);
      if (multiplier === 0) continue;
      if (typeof of !== "number") cut.add(of, multiplier, from, of.magnitude);
      else cut.addColumn(of, multiplier, from, Math.max(-root.low[of], root.high[of]));
    }
    this.sum.work += 40 * distances.length + 50 * cut.columns.length;
    const row = cut.toRow(root);
    if (row)
      this.auditor?.noteOrigin(row, {
        kind: "rounding",
        ...shifted,
        equations: this.equations.slice(),
        divisor,
        scale,
      });
    return row;
  }
}

function fromOtherBound(shifted: Shifted, { of, sign, from, weight, rise, range, value }: Distance): Shifted {
  const turned = { of, sign: -sign, from: from + sign * range, weight: -weight, rise, range, value: range - value };
  const distances = shifted.distances.map((it) => (it.of === of ? turned : it));
  return { ...shifted, distances, limit: shifted.limit - weight * range };
}
