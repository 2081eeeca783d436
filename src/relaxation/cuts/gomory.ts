import { MAX_EXACT } from "../combination.js";
import type { Row } from "../row.js";
import type { Simplex } from "../simplex/simplex.js";
import type { Rounding } from "./rounding.js";

const MAX_TRIES = 60;
/** A cut with more terms than these few, and this share of the columns, slows each pivot by more than it saves. */
const FEW_TERMS = 25;
const DENSITY = 0.05;
const MIN_FRACTION = 0.02;
/** The divisor is at most this, and is no use below the other. */
const MAX_SCALE = 2 ** 38;
const MIN_SCALE = 2 ** 16;

/** Gomory's cuts: the rounding of a row of the tableau whose basic column has a fraction. */
export function gomoryCuts(simplex: Simplex, rounding: Rounding): Row[] {
  const { values, root } = rounding;
  const fractionOf = (column: number): number => Math.abs(values[column] - Math.round(values[column]));
  const columns = [...root.low.keys()].filter((column) => fractionOf(column) >= MIN_FRACTION);
  const { rows } = simplex;
  const cutFor = (column: number): Row | undefined => {
    const multipliers = simplex.isolating(column) ?? [];
    let magnitude = 1;
    for (let i = 0; i < multipliers.length; i++) magnitude += Math.abs(multipliers[i]) * rows[i].magnitude;
    const scale = Math.min(MAX_SCALE, Math.floor(MAX_EXACT / 2 / magnitude));
    if (!(scale >= MIN_SCALE)) return undefined;
    rounding.clear();
    for (let i = 0; i < multipliers.length; i++) rounding.add(rows[i], Math.round(multipliers[i] * scale));
    return rounding.cutBy(scale, scale / MIN_SCALE);
  };
  columns.sort((a, b) => fractionOf(b) - fractionOf(a));
  return columns
    .slice(0, MAX_TRIES)
    .flatMap((column) => cutFor(column) ?? [])
    .filter((cut) => cut.columns.length <= FEW_TERMS + DENSITY * values.length);
}
