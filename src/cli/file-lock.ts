// Locks that the kernel holds for as long as a file is open, so that no kind of death leaves one behind.
import { closeSync, constants, fstatSync, openSync, statSync } from "node:fs";
import { UsageError } from "../core/errors.js";
import { fileError, warn } from "./messages.js";

/** Node has no call that locks a file, but these systems lock one as they open it, given a flag that it passes on. */
const LOCKING_FLAGS: Partial<Record<NodeJS.Platform, number>> = {
  darwin: 0x20 | constants.O_NONBLOCK,
  freebsd: 0x20 | constants.O_NONBLOCK,
};
/** A run that has just been killed may hold its locks for a moment more. In milliseconds. */
const PATIENCE = 1000;
const RETRY_DELAY = 100;

/** Has flock(1) lock a descriptor that it shares with this process. The lock stays when flock has ended. */
async function flock(descriptor: number, name: string): Promise<boolean> {
  const { spawnSync } = await import("node:child_process");
  const { status, stderr, error } = spawnSync("flock", ["-n", "3"], {
    stdio: ["ignore", "ignore", "pipe", descriptor],
    env: { PATH: `${process.env.PATH}:/usr/bin:/bin` },
    encoding: "utf8",
  });
  if (status === 1 && stderr === "") return false;
  if (status !== 0)
    warn(`minion-solve: ${name} is not locked against a second run: ${error?.message ?? stderr.trim()}`);
  return true;
}

async function tryToLock(path: string, name: string): Promise<number | undefined> {
  const flags = LOCKING_FLAGS[process.platform];
  let descriptor: number;
  try {
    descriptor = openSync(path, constants.O_RDWR | constants.O_APPEND | constants.O_CREAT | (flags ?? 0));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EAGAIN") return undefined;
    throw fileError("write", name, error);
  }
  const isLocked = flags !== undefined || (await flock(descriptor, name));
  // The last holder may have removed the file since it was opened, and a lock on that one keeps nobody out.
  if (isLocked && statSync(path, { throwIfNoEntry: false })?.ino === fstatSync(descriptor).ino) return descriptor;
  closeSync(descriptor);
  return undefined;
}

/** Opens or creates a file to read and append, unless another run has it. Messages call it `name`. */
export async function openLocked(path: string, name = path): Promise<number> {
  for (const end = Date.now() + PATIENCE; ; await new Promise((done) => setTimeout(done, RETRY_DELAY))) {
    const descriptor = await tryToLock(path, name);
    if (descriptor !== undefined) return descriptor;
    if (Date.now() >= end) throw new UsageError(`${name} is in use by another run`);
  }
}
