import { type Entry, type Family, isZeroOne } from "../entry.js";

const checkControl: Entry<"reify">["check"] = ([, control], domainOf) =>
  isZeroOne(domainOf(control)) ? undefined : { argument: 1, reason: "needs a control variable within 0..1" };

const implication: Entry<"reifyimply"> = {
  parameters: "c, r",
  meaning: "c holds if r = 1; r must lie within 0..1",
  strength: "partial",
  check: checkControl,
  holds: ([truth, control]) => control === 0 || truth,
};

const wrapper: Entry<"forwardchecking"> = {
  parameters: "c",
  meaning: "c holds",
  strength: "partial",
  holds: ([truth]) => truth,
};

export const LOGIC = {
  reify: {
    parameters: "c, r",
    meaning: "r = 1 if c holds and r = 0 if not; r must lie within 0..1",
    strength: "partial",
    check: checkControl,
    holds: ([truth, control]) => truth === (control === 1),
  },
  reifyimply: { ...implication, aliases: ["reifyimplies", "guide"] },
  "reifyimply-quick": implication,
  "watched-and": {
    parameters: "{c, ...}",
    meaning: "all of the constraints hold; true if there are none",
    strength: "partial",
    holds: ([truths]) => !truths.includes(false),
  },
  "watched-or": {
    parameters: "{c, ...}",
    meaning: "at least one of the constraints holds; false if there are none",
    strength: "partial",
    holds: ([truths]) => truths.includes(true),
  },
  "check[assign]": wrapper,
  "check[gsa]": wrapper,
  forwardchecking: wrapper,
} satisfies Family;
