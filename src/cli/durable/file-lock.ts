// Locks that the system holds for as long as the process lives, so that no kind of death leaves one in force.
// Node has no call that locks a file, so each system needs a way of its own.
import { closeSync, constants, fstatSync, openSync, realpathSync, rmSync, statSync } from "node:fs";
import type { Server } from "node:net";
import { constants as system } from "node:os";
import { UsageError } from "../../core/errors.js";
import { IS_WINDOWS, mayBeInUse } from "../process/platform.js";
import { fileError, warn } from "../streams/messages.js";

interface Lock {
  readonly descriptor: number;
  readonly isLockedByOpening: boolean;
  address?: Server;
}

const READ_AND_APPEND = constants.O_RDWR | constants.O_APPEND | constants.O_CREAT;
const BSD_EXCLUSIVE = 0x20 | constants.O_NONBLOCK;
const WINDOWS_UNSHARED = 0x10000000;
const WINDOWS_DELETED_ON_CLOSE = 0x40;
/** These systems lock a file as they open it, given flags that Node passes on. */
const LOCKING_FLAGS: Partial<Record<NodeJS.Platform, number>> = {
  darwin: BSD_EXCLUSIVE,
  freebsd: BSD_EXCLUSIVE,
  win32: WINDOWS_UNSHARED | WINDOWS_DELETED_ON_CLOSE,
};
/** Versions of Node differ in how they pad a shorter address. */
const ADDRESS_LENGTH = 108;
/** A run that has just been killed may hold its locks for a moment more. In milliseconds. */
const PATIENCE = 1000;
const RETRY_DELAY = 100;

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;
const isTaken = (error: unknown): boolean => ["EAGAIN", "EBUSY", "EADDRINUSE"].includes(codeOf(error) ?? "");

/**
 * Keeps out the runs on this machine, by holding an address that is named for the file. Linux gives an abstract
 * socket's address to one process at a time, and stores nothing on disk. False if another run has it.
 */
async function holdAddress(held: Lock): Promise<boolean> {
  if (process.platform !== "linux") return true;
  const { createServer } = await import("node:net");
  const { dev, ino } = fstatSync(held.descriptor, { bigint: true });
  const server = createServer((visitor) => visitor.destroy()).unref();
  return new Promise((resolve) => {
    server.on("error", (error) => resolve(!isTaken(error)));
    server.listen(`\0minion-toolkit:${dev}:${ino}:`.padEnd(ADDRESS_LENGTH, "."), () => {
      held.address = server;
      resolve(true);
    });
  });
}

/**
 * Keeps out the runs on other machines and in other containers. flock(1) locks a descriptor that it shares with this
 * process, so the lock stays when flock has ended. False if another run has it.
 */
async function flock({ descriptor, address }: Lock, name: string): Promise<boolean> {
  const { spawnSync } = await import("node:child_process");
  const { status, stderr, error } = spawnSync("flock", ["-n", "3"], {
    stdio: ["ignore", "ignore", "pipe", descriptor],
    env: { PATH: `${process.env.PATH}:/usr/bin:/bin` },
    encoding: "utf8",
  });
  if (status === 1 && stderr === "") return false;
  if (status !== 0 && !(address && codeOf(error) === "ENOENT")) {
    const rival = address ? "a run on another machine" : "a second run";
    warn(`minion-solve: ${name} is not locked against ${rival}: ${error?.message ?? stderr.trim()}`);
  }
  return true;
}

function release({ descriptor, address }: Lock): void {
  address?.close();
  closeSync(descriptor);
}

function open(path: string, flags = LOCKING_FLAGS[process.platform] ?? 0): Lock {
  try {
    return { descriptor: openSync(path, READ_AND_APPEND | flags), isLockedByOpening: flags !== 0 };
  } catch (error) {
    // Some network file systems have no locks. macOS has two numbers for that, and Node a name for only one.
    const { errno = 0 } = error as NodeJS.ErrnoException;
    if (flags === BSD_EXCLUSIVE && [system.errno.ENOTSUP, system.errno.EOPNOTSUPP].includes(-errno))
      return open(path, 0);
    throw error;
  }
}

async function tryToLock(path: string, name: string): Promise<Lock | undefined> {
  const held = open(path);
  if (IS_WINDOWS) return held;
  const isFree = held.isLockedByOpening || ((await holdAddress(held)) && (await flock(held, name)));
  // The last holder may have removed the file since it was opened, and a lock on that one keeps nobody out.
  if (isFree && statSync(path, { throwIfNoEntry: false })?.ino === fstatSync(held.descriptor).ino) return held;
  release(held);
  return undefined;
}

async function lock(path: string, name: string): Promise<Lock> {
  for (const end = Date.now() + PATIENCE; ; await new Promise((done) => setTimeout(done, RETRY_DELAY))) {
    const isLastTry = Date.now() >= end;
    try {
      const held = await tryToLock(path, name);
      if (held) return held;
    } catch (error) {
      if (!isTaken(error) && (isLastTry || !mayBeInUse(error))) throw fileError("write", name, error);
    }
    if (isLastTry) throw new UsageError(`${name} is in use by another run`);
  }
}

/** Keeps other runs from `name`, through a file that exists only to be locked. Gives the function that lets go. */
export async function lockThrough(path: string, name: string): Promise<() => void> {
  const held = await lock(path, name);
  return () => {
    try {
      if (!IS_WINDOWS) rmSync(path);
    } catch {
      // Left behind, it is in nobody's way.
    }
    release(held);
  };
}

/** Opens or creates a file to read and append, unless another run has it. */
export async function openLocked(path: string): Promise<number> {
  if (!IS_WINDOWS) return (await lock(path, path)).descriptor;
  let descriptor: number;
  try {
    descriptor = openSync(path, READ_AND_APPEND);
  } catch (error) {
    throw fileError("write", path, error);
  }
  // A lock on the file itself would keep its readers out too.
  await lockThrough(`${realpathSync(path)}.output.lock`, path);
  return descriptor;
}
