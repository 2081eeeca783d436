import { join } from "node:path";
import { type Setting, timePipeline, type Usage } from "./pipeline.js";

export interface Task {
  readonly name: string;
  readonly file: string;
  readonly counts: boolean;
  /** Minion sits this one out. */
  readonly alone?: boolean;
}

export interface Result extends Usage {
  /** The count, the optimum or the first solution, in words that every solver shares. Missing if the run failed. */
  readonly answer?: string;
  readonly nodes?: number;
}

export type Solver = (task: Task) => Promise<Result>;

interface Findings {
  solutions?: number;
  nodes?: number;
  objective?: string;
  first?: number[];
}

function resultOf(task: Task, usage: Usage, succeeded: boolean, found: Findings): Result {
  const { solutions, nodes, objective, first = [] } = found;
  if (!succeeded || solutions === undefined) return usage;
  if (task.counts || solutions === 0) return { ...usage, nodes, answer: `${solutions} solutions` };
  return { ...usage, nodes, answer: objective === undefined ? `first ${first.join(" ")}` : `best ${objective}` };
}

export function toolkit(bin: string, flags: readonly string[], setting: Setting): Solver {
  return async (task) => {
    const found: Findings = {};
    const read = (line: string): void => {
      const record = JSON.parse(line);
      if (record.type === "summary") Object.assign(found, { solutions: record.solutions, nodes: record.nodes });
      if (record.type === "solution")
        Object.assign(found, { objective: record.objective?.toString(), first: record.print.flat() });
    };
    const solve = [join(bin, "minion-solve"), "--summary", ...(task.counts ? ["--all", "--count"] : []), ...flags];
    const usage = await timePipeline([[join(bin, "minion-parse"), task.file], solve], read, setting);
    return resultOf(task, usage, usage.status === 0 || usage.status === 1, found);
  };
}

export function classic(program: string, setting: Setting): Solver {
  return async (task) => {
    const rows: string[] = [];
    const found: Findings = {};
    const read = (line: string): void => {
      const [label, value] = line.split(": ");
      if (label === "Sol") rows.push(value);
      if (label === "Solutions Found") found.solutions = Number(value);
      if (label === "Total Nodes") found.nodes = Number(value);
      if (label === "Solution found with Value") found.objective = value.match(/-?\d+/g)?.join();
    };
    const flags = task.counts ? ["-findallsols", "-noprintsols"] : [];
    const usage = await timePipeline([[program, ...flags, task.file]], read, setting);
    found.first = rows.join(" ").match(/-?\d+/g)?.map(Number);
    return resultOf(task, usage, usage.status === 0, found);
  };
}

/** The median run of each solver. They take turns, so that a busy spell on the machine slows them alike. */
export async function race(task: Task, solvers: readonly Solver[], runs: number): Promise<Result[]> {
  const results: Result[][] = solvers.map(() => []);
  for (let run = 0; run < runs; run++) {
    for (const [i, solver] of solvers.entries()) {
      if (results[i].every(({ answer }) => answer !== undefined)) results[i].push(await solver(task));
    }
  }
  return results.map(
    (all) =>
      all.find(({ answer }) => answer === undefined) ?? all.sort((a, b) => a.seconds - b.seconds)[all.length >> 1],
  );
}
