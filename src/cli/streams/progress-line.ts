import { fstatSync } from "node:fs";
import type { WriteStream } from "node:tty";
import { counted } from "../../core/printable.js";
import type { Objective } from "../../ir/model.js";
import { objectivesOf } from "../../run/objectives.js";
import type { Run } from "../../run/run.js";
import { STANDARD_ERROR, uptime } from "../supervision/handover.js";

/** In milliseconds. Short runs show nothing. */
const FIRST_SHOWN = 1000;
const REFRESH = 250;
/** After this long without a solution, the line suggests free search. */
const PATIENCE = 30_000;
const ERASE_TO_END = "\x1b[K";

function clock(seconds: number): string {
  const [hours, minutes, rest] = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(Math.floor);
  const padded = (part: number): string => String(part).padStart(2, "0");
  return `${hours > 0 ? `${hours}:${padded(minutes)}` : minutes}:${padded(rest)}`;
}

function abbreviated(count: number): string {
  if (count >= 1e6) return `${(count / 1e6).toFixed(1)}M`;
  return count >= 1e4 ? `${Math.round(count / 1e3)}k` : String(Math.round(count));
}

/** `best 18` and `bound 15`, as far as they are known. */
export function objectiveFields(...known: Parameters<typeof objectivesOf>): string[] {
  const { objective: best, bound } = objectivesOf(...known);
  return Object.entries({ best, bound }).flatMap(([name, value]) => (value === undefined ? [] : `${name} ${value}`));
}

/** One line on a terminal's standard error that tells how a long run is going. Elsewhere it writes nothing. */
export class ProgressLine {
  private timer: NodeJS.Timeout;
  private terminal: WriteStream | undefined;
  private hasEnded = false;
  private isShown = false;
  private outputAt = 0;
  /** When the number of solutions last changed. */
  private found: { readonly at: number; readonly solutions: number };
  /** The last few readings, over which the speed is measured. */
  private readonly readings: { readonly at: number; readonly nodes: number }[];

  constructor(
    private readonly run: Run,
    private readonly search: { readonly objective?: Objective; readonly isFree?: boolean },
    private readonly outputIsTerminal: boolean,
  ) {
    this.found = { at: Date.now(), solutions: run.solutions };
    this.readings = [{ at: Date.now(), nodes: run.nodes }];
    this.timer = setTimeout(() => this.begin(), FIRST_SHOWN).unref();
  }

  private async begin(): Promise<void> {
    if (!fstatSync(STANDARD_ERROR).isCharacterDevice() || process.env.TERM === "dumb") return;
    const { isatty, WriteStream } = await import("node:tty");
    if (!isatty(STANDARD_ERROR) || this.hasEnded) return;
    this.terminal = STANDARD_ERROR === 2 ? process.stderr : new WriteStream(STANDARD_ERROR);
    this.terminal.on("error", () => clearInterval(this.timer));
    process.once("exit", () => this.erase());
    this.timer = setInterval(() => this.draw(), REFRESH).unref();
    this.draw();
  }

  private draw(): void {
    const { nodes, solutions, progress } = this.run;
    const { readings, search } = this;
    if (solutions !== this.found.solutions) this.found = { at: Date.now(), solutions };
    const isStuck = !search.isFree && Date.now() - this.found.at > PATIENCE;
    readings.push({ at: Date.now(), nodes });
    if (readings.length > 8) readings.shift();
    const fields = [
      clock(uptime()),
      `${abbreviated((1000 * (nodes - readings[0].nodes)) / Math.max(1, Date.now() - readings[0].at))} nodes/s`,
      counted(solutions, "solution"),
      ...objectiveFields(this.run, search.objective),
      ...(isStuck ? ["try --free"] : []),
      `about ${(Math.floor(1000 * progress) / 10).toFixed(1)}% done`,
    ];
    // A line that wrapped could not be erased. The cursor returns, so that other output overwrites it.
    this.terminal?.write(`${fields.join("  ").slice(0, (this.terminal.columns || 80) - 1)}${ERASE_TO_END}\r`);
    this.isShown = true;
  }

  /** Call before writing solutions, which a later command may show. Under a flood into a pipe, the line stays. */
  makeWay(): void {
    if (this.outputIsTerminal || Date.now() - this.outputAt > REFRESH) this.erase();
    this.outputAt = Date.now();
  }

  end(): void {
    this.hasEnded = true;
    clearTimeout(this.timer);
    this.erase();
  }

  private erase(): void {
    if (this.isShown) this.terminal?.write(`\r${ERASE_TO_END}`);
    this.isShown = false;
  }
}
