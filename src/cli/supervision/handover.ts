/** What a command tells the copy of itself that it starts and supervises. supervisor.ts says why. */
export interface Handover {
  readonly supervisor: number;
  /** When the command started, on the clock of `Date.now()`. */
  readonly started: number;
  /** How many characters of standard output have been written already. */
  readonly written: number;
  /** The descriptor of the user's standard error. Number 2 leads to the supervisor. */
  readonly messages: number;
  /** The descriptor on which the model comes, if it cannot be opened a second time. */
  readonly model?: number;
}

export const HANDOVER_VARIABLE = "MINION_TOOLKIT_HANDOVER";

/** Set in a supervised process. */
export const handover: Handover | undefined = JSON.parse(process.env[HANDOVER_VARIABLE] ?? "null") ?? undefined;

export const STARTED: number = handover?.started ?? Date.now() - 1000 * process.uptime();
export const STANDARD_ERROR: number = handover?.messages ?? 2;

const earlier = handover ? Math.max(0, (Date.now() - STARTED) / 1000 - process.uptime()) : 0;

/** The seconds since the user started the command. */
export const uptime = (): number => earlier + process.uptime();

/** In milliseconds. */
const SUPERVISOR_POLL = 100;

/** A supervisor cannot pass on SIGKILL, so its process has to notice that it is gone. */
export function followSupervisor({ supervisor }: Handover): void {
  setInterval(() => process.ppid !== supervisor && process.kill(process.pid, "SIGKILL"), SUPERVISOR_POLL).unref();
}
