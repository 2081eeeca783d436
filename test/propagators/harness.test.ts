import { expect, test } from "vitest";
import { ON_FIX } from "../../src/engine/propagator.js";
import { checkPropagation } from "../support/harness.js";
import { Generator } from "../support/random-model.js";

/** Checks x + y + z <= 4 after replacing methods of its one propagator. Each replacement gets the original first. */
function checkBroken(replacements, strength = "domain") {
  const generator = new Generator(0);
  generator.add({ name: "sumleq", args: [generator.list(3, () => generator.variable([0, 1, 2, 3])), 4] });
  const tamper = ({ propagators: [propagator] }) => {
    for (const [method, replacement] of Object.entries(replacements)) {
      propagator[method] = replacement.bind(propagator, propagator[method].bind(propagator));
    }
  };
  checkPropagation(generator.records, 0, { strength, steps: 300, tamper });
}

test("the harness passes a sound propagator", () => expect(() => checkBroken({})).not.toThrow());

test.each([
  ["accepts everything", /wrong verdict/, { propagate: () => true }],
  [
    "prunes too much",
    /was lost|is not enough/,
    {
      propagate(original) {
        const [x, y] = this.vars;
        return (this.store.size(x) !== 2 || this.store.setMax(y, this.store.min(y), 0)) && original();
      },
      explain(_, reason) {
        for (const x of this.vars) reason.domain(x);
      },
    },
  ],
  [
    "only checks",
    /too weak/,
    {
      propagate(original) {
        return !this.vars.every((x) => this.store.isFixed(x)) || original();
      },
    },
  ],
  ["gives no reason", /is not enough/, { explain: () => {} }],
  [
    "gives today's domains as its reason",
    /not true at the time/,
    {
      explain(original, reason, hint) {
        original(reason, hint);
        for (const x of this.vars) reason.atMost(x, this.store.max(x));
      },
    },
  ],
])("the harness catches a propagator that %s", (_, message, replacements) => {
  expect(() => checkBroken(replacements)).toThrow(message);
});

test("the harness catches a missed wake-up even where no strength is claimed", () => {
  const subscribe = (original, on) => original({ wake: (x) => on.wake(x, ON_FIX) });
  expect(() => checkBroken({ subscribe }, "partial")).toThrow(/wake-up was missed/);
});
