import type { Entry } from "./entry.js";
import { ARITHMETIC } from "./families/arithmetic.js";
import { COUNTING } from "./families/counting.js";
import { ELEMENT } from "./families/element.js";
import { LOGIC } from "./families/logic.js";
import { MEMBERSHIP } from "./families/membership.js";
import { PACKING } from "./families/packing.js";
import { PATHS } from "./families/paths.js";
import { SCHEDULING } from "./families/scheduling.js";
import { SUMS } from "./families/sums.js";
import { TABLES } from "./families/tables.js";
import { VECTORS } from "./families/vectors.js";
import type { ConstraintName } from "./signatures.js";

/** What every constraint means. The type makes a name without an entry a compile error. */
export const CATALOGUE: { readonly [Name in ConstraintName]: Entry<Name> } = {
  ...ARITHMETIC,
  ...SUMS,
  ...COUNTING,
  ...ELEMENT,
  ...VECTORS,
  ...MEMBERSHIP,
  ...TABLES,
  ...SCHEDULING,
  ...PACKING,
  ...PATHS,
  ...LOGIC,
};

/** The canonical name for each name and alias, in lower case. */
export const SPELLINGS: ReadonlyMap<string, ConstraintName> = new Map(
  (Object.keys(CATALOGUE) as ConstraintName[]).flatMap((name) =>
    [name, ...(CATALOGUE[name].aliases ?? [])].map((spelling) => [spelling, name] as const),
  ),
);
