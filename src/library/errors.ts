/** A limit on time, nodes or the gap stopped a search before its answer was complete. */
export class LimitError extends Error {
  override readonly name = "LimitError";

  /** `solutions` is how many were found first. */
  constructor(readonly solutions: number) {
    super(`stopped before the answer was complete; solutions so far: ${solutions}`);
  }
}
