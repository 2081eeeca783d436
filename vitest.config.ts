import { defineConfig } from "vitest/config";
import { kernelImage, withKernelInside } from "./scripts/kernel-image.js";

/** These wait on many processes or large models. `npm run test:long` runs them, and so does naming one. */
const SLOW = [
  "project/bench",
  "project/manual",
  "kernel/lockstep",
  "classic/switches",
  "cli/minion-explain",
  "library/bundles",
  "cli/checkpoints",
  "classic/resume",
  "run/threads",
  "cli/memory",
  "cli/clusters",
  "flatzinc/minizinc",
  "classic/savile-row",
  "engine/scale",
  "proofs/rules",
  "proofs/inequalities",
];
const isWholeQuickRun = (mode: string): boolean => mode !== "long" && process.argv.at(-1) === "run";

export default defineConfig(async ({ mode }) => ({
  // Tests of the sources get a kernel that checks every access. The commands have the one that is shipped.
  ...withKernelInside(await kernelImage({ hasChecks: true })),
  test: {
    include: ["test/**/*.test.ts"],
    exclude: isWholeQuickRun(mode) ? SLOW.map((name) => `test/${name}.test.ts`) : [],
    testTimeout: 120_000,
    // By default vitest leaves a core unused, which on two is half of the machine.
    maxWorkers: "100%",
    // With extra certificates to load, each of the hundreds of commands that the tests run starts much slower.
    env: { NODE_EXTRA_CA_CERTS: "", ...(mode === "long" && { LONG: "1" }) },
  },
}));
