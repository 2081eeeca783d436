import { ARITHMETIC } from "./arithmetic.js";
import { COUNTING } from "./counting.js";
import { ELEMENT } from "./element.js";
import { MEMBERSHIP } from "./membership.js";
import { PACKING } from "./packing.js";
import { PATHS } from "./paths.js";
import { SCHEDULING } from "./scheduling.js";
import { SUMS } from "./sums.js";
import { TABLES } from "./tables.js";
import { VECTORS } from "./vectors.js";

/** By family and name, as in `sums: a long sum`. So `-t sums:` runs the shapes of one family. */
export const SHAPES = Object.entries({
  ARITHMETIC,
  COUNTING,
  ELEMENT,
  MEMBERSHIP,
  PACKING,
  PATHS,
  SCHEDULING,
  SUMS,
  TABLES,
  VECTORS,
}).flatMap(([family, shapes]) =>
  Object.entries(shapes).map(([name, shape]) => [`${family.toLowerCase()}: ${name}`, shape]),
);
