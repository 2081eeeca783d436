import { closeOutputs } from "./output.js";

/** How long a reader that has stopped reading may keep an interrupted command alive, in milliseconds. */
const GRACE = 700;
/** The longest delay that a timer takes. */
const MAX_DELAY = 2 ** 31 - 1;

/** Turns SIGINT and SIGTERM into a request to stop, so that a command can write what it has first. */
export class Interruption {
  private readonly controller = new AbortController();
  received: NodeJS.Signals | undefined;

  constructor() {
    for (const name of ["SIGINT", "SIGTERM"] as const) {
      process.once(name, () => {
        this.received ??= name;
        this.controller.abort();
        setTimeout(() => process.kill(process.pid, name), GRACE);
      });
    }
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Makes the same request without a signal. */
  stop(): void {
    this.controller.abort();
  }

  /** Waits for a task that does not mind the clock itself. Resolves to undefined at the deadline or on a signal. */
  race<Result>(task: Promise<Result>, deadline: number | undefined): Promise<Result | undefined> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void => resolve(undefined);
      this.signal.addEventListener("abort", giveUp);
      if (deadline !== undefined && deadline - Date.now() < MAX_DELAY)
        setTimeout(giveUp, deadline - Date.now()).unref();
      task.then(resolve, reject);
    });
  }

  /** If a signal came, writes out all output and ends by that signal, as the shell expects. */
  async endIfReceived(): Promise<void> {
    if (!this.received) return;
    await closeOutputs();
    process.kill(process.pid, this.received);
  }
}
