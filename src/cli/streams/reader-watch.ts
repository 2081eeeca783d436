import { closeSync, constants, openSync } from "node:fs";
import type { SocketConstructorOpts } from "node:net";
import { IS_NODE } from "../process/platform.js";

/**
 * Calls `gone` when the pipe on standard output loses its last reader, even if nothing is being written. Works in
 * Node on Linux; elsewhere the next write finds out.
 *
 * The kernel flags an error on the writing end of such a pipe, but Node polls only descriptors that it takes to be
 * readable. So a socket is made on a readable copy of the pipe, and before the event loop can poll it, a write-only
 * copy takes over its number. No other thread may be opening files meanwhile.
 */
export function watchReader(gone: () => void): void {
  if (process.platform !== "linux" || !IS_NODE) return;
  const reopen = (mode: number): number | undefined => {
    try {
      return openSync("/proc/self/fd/1", mode | constants.O_NONBLOCK);
    } catch {
      return undefined;
    }
  };
  const fd = reopen(constants.O_RDWR);
  if (fd === undefined) return;
  // Only a socket with `onread` stops polling when paused.
  const onread = { buffer: Buffer.alloc(1), callback: () => true };
  const Socket = process.stdout.constructor as typeof import("node:net").Socket;
  const socket = new Socket({ fd, writable: false, onread } as SocketConstructorOpts).unref();
  closeSync(fd);
  const replacement = reopen(constants.O_WRONLY);
  if (replacement === fd) {
    socket.on("error", gone);
    return;
  }
  socket.pause();
  if (replacement !== undefined) closeSync(replacement);
}
