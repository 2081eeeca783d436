import { deepStrictEqual, ok } from "node:assert";
import { readerOf } from "../../src/compile/read-back.js";
import type { Model } from "../../src/ir/model.js";
import { isCheaper } from "../../src/search/costs.js";
import type { Random } from "../../src/search/random.js";
import { allAssignments, costsOf } from "./enumerate.js";
import { everyTerm } from "./runs.js";
import { tinyThresholds } from "./seeded-host.js";
import { preparedSolver } from "./solve.js";

/**
 * Optimises on one solver while the costs of other solutions arrive at any pause. Threads on a model this small
 * exchange too few bounds to meet every state of a search.
 */
export function checkArrivingBounds(model: Model, random: Random) {
  const assignments = allAssignments(model);
  const free = random.below(4) === 0;
  const solver = preparedSolver(model, { free, thresholds: tinyThresholds(random) });
  const read = readerOf(solver.problem, everyTerm(model));
  const values = new Int32Array(model.domains.length);
  const rarity = 2 + random.below(20);
  solver.load({ path: [], plan: random.below(2) === 0 ? "both" : "ordered" });
  for (let wanted = assignments; ; wanted = wanted.filter((it) => isCheaper(costsOf(model, it), solver.best))) {
    const outcome = solver.run();
    if (outcome === "finished") return deepStrictEqual(wanted, []);
    if (outcome === "solution") {
      read(values);
      ok((free ? wanted : wanted.slice(0, 1)).map(String).includes(values.join()), `${values} is not the solution due`);
    } else if (wanted.length > 0 && random.below(rarity) === 0) {
      solver.tighten(costsOf(model, wanted[random.below(wanted.length)]));
    }
  }
}
