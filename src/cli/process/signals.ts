import { fstatSync, statSync } from "node:fs";
import { constants } from "node:os";
import { STANDARD_ERROR } from "../supervision/handover.js";
import { IS_WINDOWS } from "./platform.js";

/** The signals that ask a command to stop. SIGBREAK is Ctrl-Break. */
export const STOP_SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", IS_WINDOWS ? "SIGBREAK" : "SIGTERM"];

/** Ends the process by a signal, as the shell expects of a command that the signal stopped. */
export function dieOf(signal: NodeJS.Signals): void {
  process.removeAllListeners(signal);
  // On Windows `kill` gives status 1, which would read as "no solution".
  if (!IS_WINDOWS) process.kill(process.pid, signal);
  // Deno may outlive the signal for a moment. This is the status that a POSIX shell shows.
  process.exit(128 + constants.signals[signal]);
}

/** A terminal that has hung up no longer answers as one, so any device but /dev/null counts. */
function hasTerminal(): boolean {
  const nothing = statSync("/dev/null", { throwIfNoEntry: false })?.rdev;
  return [0, 1, STANDARD_ERROR]
    .map((stream) => fstatSync(stream))
    .some((it) => it.isCharacterDevice() && it.rdev !== nothing);
}

/**
 * Calls `stop` on a hang-up, unless no standard stream is a terminal, as under nohup. Node resets the signal that
 * nohup has ignored, so the streams are the only sign of it. On Windows nothing outlives its console.
 * Replaces any earlier handler.
 */
export function onHangUp(stop: (signal: NodeJS.Signals) => void): void {
  const earlier = process.listeners("SIGHUP");
  process.on("SIGHUP", () => (IS_WINDOWS || hasTerminal()) && stop("SIGHUP"));
  for (const listener of earlier) process.off("SIGHUP", listener);
}
