import type { Entry, Family, Strength } from "../entry.js";

/** `outside` is the value at an index out of range. Without one, such an index fails. */
const element = (strength: Strength, firstIndex: number, outside?: number): Entry<"element"> => ({
  parameters: "V, i, e",
  meaning: `V[i] = e, counting from ${firstIndex}; ${outside === undefined ? "i is in range" : `e = ${outside} if i is out of range`}`,
  strength,
  holds: ([values, i, e]) => (values[i - firstIndex] ?? outside) === e,
});

export const ELEMENT = {
  element: element("partial", 0),
  element_one: element("partial", 1),
  element_undefzero: element("partial", 0, 0),
  watchelement: { ...element("domain", 0), aliases: ["gacelement", "gacelement-deprecated"] },
  watchelement_one: element("domain", 1),
  watchelement_undefzero: element("domain", 0, 0),
  watchelement_one_undefzero: element("domain", 1, 0),
} satisfies Family;
