import type { ArgsDef, ParsedArgs } from "citty";
import manifest from "../../../package.json" with { type: "json" };
import { parseFlags } from "../arguments/flags.js";
import { type Description, helpFor } from "../arguments/help.js";
import { flushWarnings, reportError } from "../streams/messages.js";
import { closeOutputs, openOutput, standardOutputLength } from "../streams/output.js";
import { followSupervisor, handover } from "../supervision/handover.js";
import { isMemoryScarce, Outgrown } from "../supervision/room.js";
import { EXIT_DONE } from "./exit-codes.js";
import { dieOf, onHangUp } from "./signals.js";

export const VERSION: string = manifest.version;

export interface Command<Definitions extends ArgsDef> extends Description {
  readonly args: Definitions;
  /** Gives the exit code, or none for success. */
  run(args: ParsedArgs<Definitions>): Promise<number | undefined> | Promise<void>;
}

const COMMON_FLAGS: ArgsDef = {
  help: { type: "boolean", alias: "h", description: "Show this help" },
  version: { type: "boolean", description: "Show the version" },
};

/** Runs `main` in this process, or else has a supervised one with more room run the command. */
async function withRoom(main: () => Promise<unknown>): Promise<unknown> {
  try {
    if (handover) followSupervisor(handover);
    else if (isMemoryScarce()) throw new Outgrown();
    return await main();
  } catch (error) {
    if (!(error instanceof Outgrown)) throw error;
    await closeOutputs();
    const { supervise } = await import("../supervision/supervisor.js");
    return supervise(standardOutputLength(), error.replay);
  }
}

/**
 * Runs a program to its end: writes out what its outputs still hold, and exits with the code that `main` gives, or
 * with the one that `report` gives for an error.
 */
export function runProgram(main: () => Promise<unknown>, report: (error: unknown) => number): void {
  let failure: number | undefined;
  const fail = (error: unknown): void => {
    failure ??= report(error);
    process.exitCode = failure;
  };
  const exit = async (code?: unknown): Promise<void> => {
    if (typeof code === "number") process.exitCode = code;
    await closeOutputs().catch(fail);
    await flushWarnings();
    process.exit(failure ?? process.exitCode ?? EXIT_DONE);
  };
  const abort = (error: unknown): Promise<void> => {
    fail(error);
    return exit();
  };
  onHangUp(dieOf);
  process.on("uncaughtException", abort);
  // Node would exit with 0 if `main` waited for something that can no longer happen.
  process.once("beforeExit", () => abort(new Error("the command stalled")));
  withRoom(main).then(exit, abort);
}

/** Runs one of the toolkit's commands on the process's arguments. */
export function runCommand<const Definitions extends ArgsDef>(command: Command<Definitions>): void {
  const words = process.argv.slice(2);
  const flags = words.includes("--") ? words.slice(0, words.indexOf("--")) : words;
  const args = { ...command.args, ...COMMON_FLAGS };
  runProgram(
    async () => {
      if (flags.includes("--help") || flags.includes("-h"))
        return openOutput().writeLine(await helpFor({ ...command, args }, VERSION));
      if (flags.includes("--version")) return openOutput().writeLine(`${command.name} ${VERSION}`);
      return command.run(parseFlags<Definitions>(args, words));
    },
    (error) => reportError(command.name, error),
  );
}
