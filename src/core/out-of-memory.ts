/**
 * Whether an error, or its cause, is a failure to get memory. V8's own heap running full is none that can be caught.
 */
export function isOutOfMemory(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { code = "" } = error as NodeJS.ErrnoException;
  return (
    ["ENOMEM", "ERR_MEMORY_ALLOCATION_FAILED", "ERR_WORKER_OUT_OF_MEMORY"].includes(code) ||
    /^(Array buffer allocation failed|Data cannot be cloned, out of memory)/.test(error.message) ||
    isOutOfMemory(error.cause)
  );
}

export const memoryIsFull = (): Error => Object.assign(new Error("the engine's memory is full"), { code: "ENOMEM" });
