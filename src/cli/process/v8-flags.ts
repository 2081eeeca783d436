/** Only this V8, which is Node 20's, is known to have the flags, and any other might complain of them. */
const IS_KNOWN = process.versions.v8.startsWith("11.3.");
/** After this many milliseconds, a run is no longer a short one. */
const SHORT_RUN = 1000;

const FLAGS = [
  // Much of our code is hot only briefly, during set-up or until search moves into the kernel. Optimising that in the
  // background slows the run by up to a fifth, so V8 is to wait thirty times as long.
  "--interrupt-budget=2000000",
  // The same goes for the kernel, and Node cannot exit until V8 has optimised all that it has set out to.
  "--wasm-tiering-budget=10000000",
  "--wasm-num-compilation-tasks=1",
  // In a short run, touching new pages costs more than collecting a small nursery more often, on one thread.
  "--semi-space-growth-factor=1",
  "--no-parallel-scavenge",
  // The kernel recurses only a few levels deep and pauses by itself, and is faster without these.
  "--no-wasm-stack-checks",
  "--no-wasm-loop-unrolling",
  "--wasm-lazy-validation",
];

/** V8's own values. The linear relaxation, for one, stays in JavaScript. */
const LONG_RUN_FLAGS = [
  "--interrupt-budget=67584",
  "--wasm-tiering-budget=1800000",
  "--wasm-num-compilation-tasks=128",
  "--semi-space-growth-factor=2",
  "--parallel-scavenge",
];

/** Call once the streams are open: under other flags, V8 rejects the saved bytecode of Node's own modules. */
export async function tuneV8(): Promise<void> {
  if (!IS_KNOWN) return;
  const { setFlagsFromString } = await import("node:v8");
  for (const flag of FLAGS) setFlagsFromString(flag);
  setTimeout(() => LONG_RUN_FLAGS.map((flag) => setFlagsFromString(flag)), SHORT_RUN).unref();
}
