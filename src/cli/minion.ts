import { describe } from "../classic/describe.js";
import { printDomains } from "../classic/domains.js";
import type { ClassicIo } from "../classic/io.js";
import { preprocess } from "../classic/preprocess.js";
import { halvesOf } from "../classic/remainder.js";
import { Report, type Result, secondsText } from "../classic/report.js";
import { search } from "../classic/search.js";
import { type Comment, SelfTest } from "../classic/self-test.js";
import type { Settings } from "../classic/settings.js";
import { writeLines } from "../classic/sink.js";
import { statisticsOf } from "../classic/statistics.js";
import type { Model } from "../ir/model.js";
import type { Vector } from "../ir/records.js";
import { parseModel } from "../syntax/parse.js";
import { minion3Lines } from "../syntax/write.js";
import { parseSwitches, switchHelp } from "./arguments/classic-switches.js";
import { runProgram, VERSION } from "./process/command.js";
import { EXIT_BAD_INPUT, EXIT_CLASSIC_FAILURE } from "./process/exit-codes.js";
import { Interruption } from "./process/interruption.js";
import { limitProcessorTime, openFiles, usage, writeResumeFiles, writeStatistics } from "./streams/classic-io.js";
import { openText } from "./streams/input.js";
import { reportError, warn } from "./streams/messages.js";
import { type Output, openOutput } from "./streams/output.js";

const help = (): string[] => [
  `minion-toolkit ${VERSION}, an independent implementation of the Minion solver`,
  "",
  "Usage: minion [switches] FILE",
  "FILE is in MINION 1, 2 or 3; -- reads standard input.",
  "",
  ...switchHelp(),
  "",
  "Examples:",
  "  minion -findallsols -noprintsols model.minion",
  "  minion -timelimit 60 -printonlyoptimal -solsout solutions.txt model.minion",
  "",
  "More: man minion",
];

async function main(words: readonly string[]): Promise<void> {
  const stdout = openOutput();
  const asksForHelp = words.some((word) => ["-help", "--help", "-h"].includes(word));
  if (asksForHelp || words.length === 0 || words[0] === "help") return writeLines(stdout, help());
  if (words.includes("--version")) return writeLines(stdout, [`minion ${VERSION}`]);
  const settings = parseSwitches(words);
  return settings.instead ? inspect(settings, stdout) : solve(settings, stdout);
}

/** A model, and what else in its file the switches may ask for. */
interface ModelFile {
  readonly model: Model;
  readonly source: string;
  readonly comments: readonly Comment[];
  readonly mutexQuery: Vector;
}

async function readFile({ file, test }: Settings): Promise<ModelFile> {
  const { source, text, admit } = openText(file === "--" ? "-" : file);
  const comments: Comment[] = [];
  let mutexQuery: Vector = [];
  const model = await parseModel(text, source, {
    onComment: test ? (text, line) => comments.push({ text, line }) : undefined,
    onMutexQuery(query) {
      mutexQuery = query;
    },
  });
  return { model: await admit(model), source, comments, mutexQuery };
}

async function printFigures(model: Model, seed: number | undefined, stdout: Output): Promise<void> {
  const { instanceFigures } = await import("../classic/instance-statistics.js");
  for (const [key, text] of instanceFigures(model, seed)) {
    stdout.writeLine(`${secondsText(usage().user)} stats_${key}:${text}`);
    await stdout.flush();
  }
}

function watchLimits({ cpuSeconds }: Settings): Interruption {
  const interruption = new Interruption();
  if (cpuSeconds !== undefined) limitProcessorTime(cpuSeconds, interruption);
  return interruption;
}

/** Prints the model, its figures or its domains. Each needs the whole file, so no limit cuts reading short. */
async function inspect(settings: Settings, stdout: Output): Promise<void> {
  const report = new Report(settings, stdout, usage);
  report.banner(VERSION);
  const { model, mutexQuery } = await readFile(settings);
  if (settings.instead === "statistics") return printFigures(model, settings.search.seed, stdout);
  if (settings.instead === "model") return writeLines(stdout, minion3Lines(model));
  if (settings.verbose) await writeLines(stdout, describe(model));
  report.endStage("ParsingTime");
  const interruption = watchLimits(settings);
  const io: ClassicIo = { stdout, files: {}, signal: interruption.signal, report };
  await printDomains(model, await preprocess(model, mutexQuery, settings, io), io);
  await interruption.endIfReceived();
}

async function solve(settings: Settings, stdout: Output): Promise<void> {
  const report = new Report(settings, stdout, usage);
  report.banner(VERSION);
  const interruption = watchLimits(settings);
  const reading = readFile(settings);
  // Without the whole file there would be nothing to test against, or to resume.
  const read = await (settings.test || settings.resume ? reading : interruption.race(reading, settings.deadline));
  const test = read && settings.test ? new SelfTest(read.comments, read.source) : undefined;
  const io: ClassicIo = { stdout, files: openFiles(settings), signal: interruption.signal, report };

  let result: Result = { solutions: 0, nodes: 0, stoppedBy: "time" };
  if (read) {
    const { model, mutexQuery } = read;
    if (settings.verbose) await writeLines(stdout, describe(model));
    report.endStage("ParsingTime");
    if (settings.listsMutexes || settings.answersMutexQuery)
      await preprocess(model, mutexQuery, settings, { stdout, signal: io.signal });
    const searched = await search(model, settings, io, test);
    result = searched;
    if (searched.remainder) {
      // A signal leaves no time to look for a good cut.
      const splits = settings.resume === "halves" && !interruption.received;
      const models = splits ? await halvesOf(searched.remainder, settings.search) : [searched.remainder];
      await writeResumeFiles(models, settings, stdout);
    }
  }
  report.summary(result);
  writeStatistics(statisticsOf(settings, report, result), settings, io);
  // As in Minion, Ctrl-C is a way to end a search and get its summary.
  if (interruption.received === "SIGINT") warn("minion: interrupted");
  else await interruption.endIfReceived();
  test?.judge(result);
}

runProgram(
  () => main(process.argv.slice(2)),
  (error) => {
    const code = reportError("minion", error);
    return code === EXIT_BAD_INPUT ? EXIT_CLASSIC_FAILURE : code;
  },
);
