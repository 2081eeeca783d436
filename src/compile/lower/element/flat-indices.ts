import { highest, lowest } from "../../../core/domain.js";
import { tidy } from "../../../core/integer.js";
import { termOf } from "../../../core/term.js";
import { type Condition, TRUE } from "../../../engine/literal.js";
import { FlatIndex } from "../../../propagators/element/flat-index.js";
import type { LinearForm } from "../../linear-form.js";
import type { Context } from "../context.js";

/** No row is longer than a small variable's span, unless the matrix has more dimensions. */
const MAX_STRIDE = 64;
const MAX_INDEX_SPAN = 32 * MAX_STRIDE;

/** Posts a sum if it makes a lookup's index out of a row and a column, and tells whether it does. */
export function postFlatIndex(context: Context, { roots, weights, low, high }: LinearForm, guard: Condition): boolean {
  if (guard !== TRUE || roots.length !== 3 || low !== high || !context.shortcuts.flatIndex) return false;
  const { engine, aliases, space } = context;
  const indices = context.shared("indices", () => indicesOf(context));
  const spans = roots.map((root) => highest(aliases.domains[root]) - lowest(aliases.domains[root]));
  const index = spans.indexOf(Math.max(...spans));
  const sign = weights[index];
  const column = weights.findIndex((weight, i) => i !== index && weight === -sign);
  if (!indices.has(roots[index]) || Math.abs(sign) !== 1 || column < 0) return false;
  const row = 3 - index - column;
  const stride = -sign * weights[row];
  const isFit =
    spans[index] < MAX_INDEX_SPAN && Math.abs(stride) <= MAX_STRIDE && space.keepsHoles(termOf(roots[index]));
  if (!isFit || !aliases.isSmall(roots[row]) || !aliases.isSmall(roots[column])) return false;
  const [x, y, z] = [index, row, column].map((i) => space.rootVariable(roots[i]));
  engine.add(new FlatIndex(engine, { index: x, row: y, column: z, stride, offset: tidy(sign * low) }));
  return true;
}

function indicesOf({ aliases, required }: Context): Set<number> {
  return new Set(required.flatMap((it) => (it.kind === "lookup" ? [aliases.view(it.index).root] : [])));
}
