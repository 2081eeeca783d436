/** A command that has had input for this many milliseconds can spare the time to load `v8`. */
const PATIENCE = 60;

let isRestrained = false;

/**
 * Makes V8 wait six times as long before it optimises a function. Much of ours is hot only briefly, during set-up or
 * until search moves into the kernel, and compiling that in the background slows the run by up to a fifth.
 * Only the V8 of Node 20 has this flag, and any other would complain of it.
 */
export async function restrainOptimiser(): Promise<void> {
  if (isRestrained || !process.versions.v8.startsWith("11.3.")) return;
  isRestrained = true;
  (await import("node:v8")).setFlagsFromString("--interrupt-budget=400000");
}

export function restrainOptimiserSoon(): void {
  setTimeout(restrainOptimiser, PATIENCE).unref();
}
