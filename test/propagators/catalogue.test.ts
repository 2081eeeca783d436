import { expect, test } from "vitest";
import { CATALOGUE } from "../../src/constraints/catalogue.js";
import { Propagator } from "../../src/engine/propagator.js";
import { EnoughValues } from "../../src/propagators/counting/enough-values.js";
import { EntrySupports } from "../../src/propagators/element/entry-supports.js";
import { BitRow } from "../../src/propagators/sums/bit-row.js";
import { checkPropagation, someSeeds } from "../support/harness.js";
import { Generator, NAMES } from "../support/random-model.js";
import { SHAPES } from "./shapes/all.js";

const VARIABLES = [
  { spread: "small" },
  { spread: "dense" },
  { spread: "wide" },
  { spread: "extreme" },
  { spread: "dense", long: true },
];

const FORMS = {
  plain: (constraint) => constraint,
  implied: (constraint, generator) => ({ name: "reifyimply", args: [constraint, generator.term(true)] }),
  reified: (constraint, generator) => ({ name: "reify", args: [constraint, generator.term(true)] }),
  negated: (constraint) => ({ name: "reify", args: [constraint, 0] }),
};

/** Their opposite is made of parts that share variables, so it is not domain consistent. */
const WEAK_OPPOSITES = /alldiff|element|haggisgac|short/;

/** A domain consistent constraint stays so when reified. Its control is fixed as soon as either side has no solution. */
function claimsFor(name, form, { args }) {
  const { strength } = CATALOGUE[name];
  if (form === "plain") return { strength };
  if (strength !== "domain") return {};
  if (form === "implied" || !WEAK_OPPOSITES.test(name)) return { strength };
  return typeof args[1] === "string" ? { control: args[1].replace("!", "") } : {};
}

const explained = new Set();
function onExplained(propagator) {
  explained.add(propagator.constructor).add(propagator.inner?.constructor);
}

test.each(NAMES.flatMap((name) => Object.keys(FORMS).map((form) => [name, form])))("%s, %s", (name, form) => {
  for (const seed of someSeeds(20)) {
    const noRepeats = seed % 2 === 0;
    const options = { ...VARIABLES[(seed >> 1) % VARIABLES.length], noRepeats, maxAssignments: 150 };
    const generator = new Generator(1000 * seed + 4 * NAMES.indexOf(name) + Object.keys(FORMS).indexOf(form), options);
    const constraint = FORMS[form](generator.constraint(1, name), generator);
    generator.add(constraint);
    checkPropagation(generator.records, seed, { ...(noRepeats && claimsFor(name, form, constraint)), onExplained });
  }
});

test.each(SHAPES)("%s", (_, { count, reaches, make }) => {
  let isReached = false;
  for (const seed of someSeeds(count)) {
    const generator = new Generator(seed, { spread: "small" });
    const claims = make(generator);
    checkPropagation(generator.records, seed, {
      steps: 50,
      ...claims,
      onExplained(propagator, engine) {
        onExplained(propagator);
        isReached ||= reaches(propagator.inner ?? propagator, engine.store);
      },
    });
  }
  expect(isReached, "the shape no longer reaches the code that it is for").toBe(true);
});

test("the tests above made every propagator give reasons", () => {
  const modules = Object.values(import.meta.glob("../../src/propagators/*/*.ts", { eager: true }));
  const classes = modules.flatMap(Object.values).filter((it) => it?.prototype instanceof Propagator);
  // Two only serve others, and one runs only at the root, where no reason is asked for.
  const missed = classes.filter(
    (it) => it.prototype.propagate && ![BitRow, EntrySupports, EnoughValues].includes(it) && !explained.has(it),
  );
  expect(classes.length).toBeGreaterThan(20);
  expect(missed.map(({ name }) => name)).toEqual([]);
});
