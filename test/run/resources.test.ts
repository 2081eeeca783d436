import { expect, test } from "vitest";
import * as resources from "../../src/run/threads/resources.js";

const limitsOf = (files) =>
  Object.fromEntries(Object.entries(resources).map(([name, measure]) => [name, measure((path) => files[path] ?? "")]));

test("a system that tells nothing sets no limit", () => {
  expect(new Set(Object.values(limitsOf({})))).toEqual(new Set([Infinity]));
});

test("under cgroup v2, the limits of a group above hold too", () => {
  const files = {
    "/proc/self/cgroup": "0::/job/step\n",
    "/sys/fs/cgroup/job/memory.max": "1000\n",
    "/sys/fs/cgroup/job/memory.stat": "anon 300\nfile 650\n",
    "/sys/fs/cgroup/job/cpu.max": "max 100000\n",
    "/sys/fs/cgroup/job/step/memory.max": "max\n",
    "/sys/fs/cgroup/job/step/cpu.max": "150000 100000\n",
  };
  expect(limitsOf(files)).toMatchObject({ containerMemory: 1000, containerMemoryLeft: 700, containerCores: 1.5 });
});

test("under cgroup v1, a container sees its own group as the root", () => {
  const files = {
    "/proc/self/cgroup": "4:memory:/docker/abc\n2:cpu,cpuacct:/docker/abc\n0::/\n",
    "/sys/fs/cgroup/memory/memory.limit_in_bytes": "2000\n",
    "/sys/fs/cgroup/memory/memory.stat": "rss 1\ntotal_rss 500\n",
    "/sys/fs/cgroup/cpu/cpu.cfs_quota_us": "200000\n",
    "/sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n",
  };
  expect(limitsOf(files)).toMatchObject({ containerMemory: 2000, containerMemoryLeft: 1500, containerCores: 2 });
  expect(limitsOf({ ...files, "/sys/fs/cgroup/cpu/cpu.cfs_quota_us": "-1\n" }).containerCores).toBe(Infinity);
});

test("ulimit's soft limit counts, less what is mapped", () => {
  const files = {
    "/proc/self/limits": "Max data size  unlimited  unlimited  bytes\nMax address space  5120  unlimited  bytes\n",
    "/proc/self/status": "VmSize:\t 2 kB\nVmData:\t 1 kB\n",
  };
  expect(limitsOf(files)).toMatchObject({ addressSpaceLimit: 5120, addressSpaceLeft: 3072 });
});
