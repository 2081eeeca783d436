import type { Problem } from "../compile/problem.js";
import { domainLeft } from "../compile/read-back.js";
import { sizeOf } from "../core/domain.js";
import { printable } from "../core/printable.js";
import { isSingleton } from "../search/options.js";
import type { Settings } from "./settings.js";
import type { Sink } from "./sink.js";

/** What the process has used so far. Times are in seconds. */
export interface Usage {
  readonly user: number;
  readonly system: number;
  readonly wall: number;
  readonly peakKilobytes: number;
}

/** How a search ended. */
export interface Result {
  readonly solutions: number;
  readonly nodes: number;
  /** What stopped it before the answer was complete. `time` stands for a signal too. */
  readonly stoppedBy?: "time" | "nodes";
}

/** The stages of a run, in order: each one's key in the statistics, and its label on standard output. */
const STAGES = {
  ParsingTime: "Parsing Time",
  SetupTime: "Setup Time",
  InitialPropagate: "Initial Propagate",
  PreprocessTime: "Preprocess Time",
  SolveTime: "Solve Time",
} as const;

type Stage = keyof typeof STAGES;

const STAGE_ENDED_BY = {
  compiled: "SetupTime",
  propagated: "InitialPropagate",
  preprocessed: "PreprocessTime",
} as const;

export const secondsText = (seconds: number): string => seconds.toFixed(6);

function countValues(problem: Problem): number {
  return problem.model.domains.reduce((count, _, variable) => count + sizeOf(domainLeft(problem, variable)), 0);
}

/** Times a run, and prints all that is not a solution: the banner, the timings and the summary. */
export class Report {
  /** The processor time of each stage that has ended, and at last of the whole run. */
  readonly times: Partial<Record<Stage | "TotalTime", number>> = {};
  private stageStart = 0;
  private valuesBefore = 0;

  constructor(
    private readonly settings: Settings,
    private readonly stdout: Sink,
    private readonly usage: () => Usage,
  ) {}

  banner(version: string): void {
    const { file, words, search, instead } = this.settings;
    // Clients of -printsolsonly skip exactly two lines.
    this.stdout.write(`# minion-toolkit ${version}\n# An independent implementation of the Minion solver\n`);
    this.print(`#  Run at: ${new Date().toISOString()}`, "");
    this.print(`# Input filename: ${printable(file)}`, `# Command line: minion ${printable(words.join(" "))} `);
    if (instead !== "model") this.print(`Using seed: ${search.seed}`);
  }

  /** The processor time of the current stage so far. */
  get elapsed(): number {
    return this.usage().user - this.stageStart;
  }

  /** Ends a stage, and any earlier ones that a limit kept from ending. */
  endStage(last: Stage): void {
    for (const stage of Object.keys(STAGES) as Stage[]) {
      if (this.times[stage] === undefined) {
        const seconds = this.elapsed;
        this.times[stage] = seconds;
        this.stageStart += seconds;
        this.print(`${STAGES[stage]}: ${secondsText(seconds)}`);
      }
      if (stage === last) return;
    }
  }

  endPhase(phase: keyof typeof STAGE_ENDED_BY, problem: Problem): void {
    const { preprocess } = this.settings.search;
    if (isSingleton(preprocess) && !this.settings.bare && !problem.engine.refuted) {
      if (phase === "propagated") this.valuesBefore = countValues(problem);
      if (phase === "preprocessed")
        this.print(`${preprocess.replace("_limit", "")} Removed ${this.valuesBefore - countValues(problem)} literals`);
    }
    this.endStage(STAGE_ENDED_BY[phase]);
  }

  /** Ends the stages before search. Only a time-out leaves any of them unfinished. */
  endPreparation(): void {
    if (this.times.PreprocessTime === undefined) this.print("Time out in preprocessing.");
    this.endStage("PreprocessTime");
  }

  summary({ solutions, nodes, stoppedBy }: Result): void {
    this.endPreparation();
    if (stoppedBy === "time") this.print("Time out.");
    this.endStage("SolveTime");
    const { user, system, wall, peakKilobytes } = this.usage();
    this.times.TotalTime = user;
    this.print(
      `Total Time: ${secondsText(user)}`,
      `Total System Time: ${secondsText(system)}`,
      `Total Wall Time: ${secondsText(wall)}`,
      `Maximum RSS (kB): ${peakKilobytes}`,
      `Total Nodes: ${nodes}`,
      // Clients take "no" for a proof, so a search that was stopped with empty hands gives no verdict.
      ...(solutions > 0 || !stoppedBy ? [`Problem solvable?: ${solutions > 0 ? "yes" : "no"}`] : []),
      `Solutions Found: ${solutions}`,
    );
  }

  private print(...lines: string[]): void {
    if (!this.settings.bare) this.stdout.write(`${lines.join("\n")}\n`);
  }
}
