// The limits that a container or ulimit puts on this process. Each is Infinity if there is none, or no way to tell.
import { readFileSync } from "node:fs";
import { posix } from "node:path";

const { dirname, join } = posix;

/** Gives the text of a system file, or "" if it is not there. */
export type ReadFile = (path: string) => string;

const readSystemFile: ReadFile = (path) => {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
};

/** "max", "unlimited" and -1 all mean that there is no limit. */
const limitOf = (text = ""): number => (Number.parseInt(text, 10) > 0 ? Number.parseInt(text, 10) : Infinity);

/** The folders of this process's control group and of those above it, all of whose limits hold. */
function groupFolders(controller: string, read: ReadFile): string[] {
  const groups = read("/proc/self/cgroup")
    .split("\n")
    .map((line) => line.split(":"));
  // Version 1 has a tree for each controller, and version 2 one tree without a name.
  const [, tree, path] =
    groups.find(([, names]) => names?.split(",").includes(controller)) ??
    groups.find(([, names]) => names === "") ??
    [];
  if (path === undefined) return [];
  const paths = [path];
  while (dirname(paths[0]) !== paths[0]) paths.unshift(dirname(paths[0]));
  return paths.map((group) => join("/sys/fs/cgroup", tree && controller, group));
}

function leastOverGroups(controller: string, read: ReadFile, measure: (read: ReadFile) => number): number {
  return Math.min(...groupFolders(controller, read).map((folder) => measure((file) => read(join(folder, file)))));
}

const memoryLimit = (read: ReadFile): number => limitOf(read("memory.max") || read("memory.limit_in_bytes"));

/** How many bytes of memory the container may use. */
export const containerMemory = (read = readSystemFile): number => leastOverGroups("memory", read, memoryLimit);

/** How many of them are free, or hold only files that the system can drop. */
export const containerMemoryLeft = (read = readSystemFile): number =>
  leastOverGroups("memory", read, (read) => {
    const held = /^(?:anon|total_rss) (\d+)/m.exec(read("memory.stat"))?.[1];
    return memoryLimit(read) - Number(held ?? 0);
  });

/** How many cores' worth of time the container gets. */
export const containerCores = (read = readSystemFile): number =>
  leastOverGroups("cpu", read, (read) => {
    const [quota, period] = (read("cpu.max") || `${read("cpu.cfs_quota_us")} ${read("cpu.cfs_period_us")}`).split(" ");
    return limitOf(quota) === Infinity ? Infinity : limitOf(quota) / limitOf(period);
  });

const ulimit = (name: string, read: ReadFile): number =>
  limitOf(new RegExp(`^Max ${name} +(\\S+)`, "m").exec(read("/proc/self/limits"))?.[1]);

/** The lesser of `ulimit -v` and `ulimit -d`, in bytes. */
export const addressSpaceLimit = (read = readSystemFile): number =>
  Math.min(ulimit("address space", read), ulimit("data size", read));

/** How many more bytes those two let the process map. */
export function addressSpaceLeft(read = readSystemFile): number {
  const status = read("/proc/self/status");
  const used = (key: string): number => 1024 * Number(new RegExp(`^${key}:\\s+(\\d+)`, "m").exec(status)?.[1] ?? 0);
  return Math.min(ulimit("address space", read) - used("VmSize"), ulimit("data size", read) - used("VmData"));
}
