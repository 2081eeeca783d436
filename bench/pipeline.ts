import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import split2 from "split2";

export interface Usage {
  readonly seconds: number;
  /** The sum of each process's peak, where GNU time is there to tell. */
  readonly megabytes?: number;
  /** Null if it ran out of time. */
  readonly status: number | null;
}

export interface Setting {
  readonly scratch: string;
  readonly timeLimit: number;
  readonly env: Readonly<Record<string, string>>;
}

const TIME = ["/usr/bin/time", "-q", "-f", "%M"];
const hasGnuTime = spawnSync(TIME[0], [...TIME.slice(1), "true"]).status === 0;
/** Loading extra certificates would add to every start of Node. */
const inherited = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** Arguments for bash that join commands by pipes. The words go as parameters, so none needs quoting. */
function piped(commands: readonly (readonly string[])[]): string[] {
  let count = 0;
  const stages = commands.map((words) => words.map(() => `"\${${++count}}"`).join(" "));
  return ["-c", `set -o pipefail; ${stages.join(" | ")}`, "bash", ...commands.flat()];
}

/** Runs commands in a shell pipeline, and hands each line of its output to `onLine`. */
export async function timePipeline(
  stages: readonly (readonly string[])[],
  onLine: (line: string) => void,
  { scratch, timeLimit, env }: Setting,
): Promise<Usage> {
  const reports = stages.map((_, i) => join(scratch, `memory-${i}`));
  for (const report of reports) rmSync(report, { force: true });
  const commands = stages.map((words, i) => (hasGnuTime ? [...TIME, "-o", reports[i], ...words] : words));
  const start = performance.now();
  // In a process group of its own, so that one signal ends every stage.
  const shell = spawn("bash", piped(commands), {
    stdio: ["ignore", "pipe", "pipe"],
    detached: true,
    env: { ...inherited, ...env },
  });
  const kill = (): boolean => process.kill(-(shell.pid as number), "SIGKILL");
  const timer = setTimeout(kill, 1000 * timeLimit);
  process.prependOnceListener("exit", kill);
  shell.stdout.pipe(split2()).on("data", onLine);
  shell.stderr.pipe(split2()).on("data", (line: string) => line.endsWith(": no solution") || console.error(line));
  const [status] = await once(shell, "close");
  const seconds = (performance.now() - start) / 1000;
  clearTimeout(timer);
  process.off("exit", kill);
  if (status === null || !reports.every(existsSync)) return { seconds, status };
  return {
    seconds,
    status,
    megabytes: reports.reduce((sum, path) => sum + Number(readFileSync(path, "utf8")) / 1024, 0),
  };
}
