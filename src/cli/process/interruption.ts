import { closeOutputs } from "../streams/output.js";
import { dieOf, onHangUp, STOP_SIGNALS } from "./signals.js";

/** How long an interrupted command may take to end by itself, in milliseconds. */
const GRACE = 700;
/** The longest delay that a timer takes. */
const MAX_DELAY = 2 ** 31 - 1;

/** Turns SIGINT, SIGTERM and a hang-up into a request to stop, so that a command can write what it has first. */
export class Interruption {
  private readonly controller = new AbortController();
  received: NodeJS.Signals | undefined;
  /** Asked each time that the command has outstayed its grace. False grants it more. */
  mayCutShort = (): boolean => true;

  constructor() {
    const receive = (signal: NodeJS.Signals): void => {
      // A second signal says nothing new: timeout(1) sends one to the command and one to its process group.
      if (this.received) return;
      this.received = signal;
      this.controller.abort();
      setInterval(() => this.mayCutShort() && dieOf(signal), GRACE);
    };
    for (const signal of STOP_SIGNALS) process.on(signal, receive);
    onHangUp(receive);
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
    dieOf(this.received);
  }
}
