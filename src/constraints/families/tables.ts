import { counted } from "../../core/printable.js";
import type { Entry, Family, Fault } from "../entry.js";
import type { ShortTupleList, TupleList } from "../signatures.js";

function isListed(wanted: readonly number[], { arity, count, values }: TupleList): boolean {
  for (let tuple = 0; tuple < count; tuple++) {
    if (wanted.every((value, i) => value === values[tuple * arity + i])) return true;
  }
  return false;
}

function checkPositions(length: number, tuples: ShortTupleList, mayRepeat: boolean): Fault | undefined {
  for (const pairs of tuples) {
    const outside = pairs.find(([position]) => position < 0 || position >= length);
    if (outside) {
      const reason = `has ${counted(length, "variable")}, but a short tuple names position ${outside[0]}`;
      return { argument: 1, reason };
    }
    if (!mayRepeat && new Set(pairs.map(([position]) => position)).size < pairs.length) {
      return { argument: 1, reason: "has a short tuple that names a position twice; only shortctuplestr2 allows that" };
    }
  }
  return undefined;
}

function matches(values: readonly number[], pairs: ShortTupleList[number]): boolean {
  const met = new Set(pairs.filter(([position, value]) => values[position] === value).map(([position]) => position));
  return pairs.every(([position]) => met.has(position));
}

const table: Entry<"table"> = {
  parameters: "V, T",
  meaning: "V is one of the tuples of T",
  strength: "domain",
  check: ([{ length }, { arity }]) =>
    length === arity
      ? undefined
      : { argument: 1, reason: `has ${counted(length, "variable")}, but its tuples have ${counted(arity, "value")}` },
  holds: ([values, tuples]) => isListed(values, tuples),
};

const negativeTable: Entry<"negativetable"> = {
  ...table,
  meaning: "V is none of the tuples of T",
  holds: ([values, tuples]) => !isListed(values, tuples),
};

const shortTable: Entry<"haggisgac"> = {
  parameters: "V, S",
  meaning: "some short tuple of S has V[position] = value for each of its pairs",
  strength: "domain",
  check: ([terms, tuples]) => checkPositions(terms.length, tuples, false),
  holds: ([values, tuples]) => tuples.some((pairs) => matches(values, pairs)),
};

export const TABLES = {
  table,
  lighttable: table,
  gacschema: table,
  mddc: table,
  str2plus: table,
  negativetable: negativeTable,
  negativemddc: negativeTable,
  haggisgac: shortTable,
  "haggisgac-stable": shortTable,
  shortstr2: shortTable,
  shortctuplestr2: {
    ...shortTable,
    meaning: "as shortstr2, but pairs with the same position are alternatives",
    check: ([terms, tuples]) => checkPositions(terms.length, tuples, true),
  },
} satisfies Family;
