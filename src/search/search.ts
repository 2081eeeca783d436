/** Why a search returned. After any but `finished` it can be run again. */
export type Outcome = "solution" | "finished" | "paused" | "node-limit";

/**
 * A way to search one task. Several take turns on one engine, so each can give the engine up whenever it has returned.
 * None ever returns from a failed root but as `finished`.
 */
export interface Search {
  /** The states so far that survived propagation. */
  readonly nodes: number;
  /** Takes over the engine, which must be at the root. */
  resume(): void;
  /** Searches until the engine is out of fuel, `nodes` has reached the limit, or there is something to report. */
  run(nodeLimit: number): Outcome;
  /** Notes what remains, since the engine is about to return to the root. */
  suspend(): void;
}
