import { describe } from "../classic/describe.js";
import { printDomains } from "../classic/domains.js";
import type { Host } from "../classic/host.js";
import { halvesOf } from "../classic/remainder.js";
import { Report, type Result } from "../classic/report.js";
import { search } from "../classic/search.js";
import { type Comment, SelfTest } from "../classic/self-test.js";
import type { Settings } from "../classic/settings.js";
import { writeLines } from "../classic/sink.js";
import { statisticsOf } from "../classic/statistics.js";
import { parseModel } from "../syntax/parse.js";
import { minion3Lines } from "../syntax/write.js";
import { limitProcessorTime, openFiles, usage, writeResumeFiles, writeStatistics } from "./classic-host.js";
import { parseSwitches, switchHelp } from "./classic-switches.js";
import { runProgram, VERSION } from "./command.js";
import { EXIT_BAD_INPUT, EXIT_CLASSIC_FAILURE } from "./exit-codes.js";
import { openText } from "./input.js";
import { Interruption } from "./interruption.js";
import { reportError, warn } from "./messages.js";
import { type Output, openOutput } from "./output.js";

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

const openModel = ({ file }: Settings) => openText(file === "--" ? "-" : file);

function watchLimits({ cpuSeconds }: Settings): Interruption {
  const interruption = new Interruption();
  if (cpuSeconds !== undefined) limitProcessorTime(cpuSeconds, interruption);
  return interruption;
}

/** Prints the model or its domains. Either needs the whole file, so no limit cuts reading short. */
async function inspect(settings: Settings, stdout: Output): Promise<void> {
  const report = new Report(settings, stdout, usage);
  report.banner(VERSION);
  const { source, text, admit } = openModel(settings);
  const model = await parseModel(text, source).then(admit);
  if (settings.instead === "model") return writeLines(stdout, minion3Lines(model));
  if (settings.verbose) await writeLines(stdout, describe(model));
  report.endStage("ParsingTime");
  const interruption = watchLimits(settings);
  await printDomains(model, settings, { stdout, files: {}, signal: interruption.signal, report });
  await interruption.endIfReceived();
}

async function solve(settings: Settings, stdout: Output): Promise<void> {
  const report = new Report(settings, stdout, usage);
  report.banner(VERSION);
  const interruption = watchLimits(settings);
  const { source, text, admit } = openModel(settings);
  const comments: Comment[] = [];
  const onComment = settings.test ? (text: string, line: number) => comments.push({ text, line }) : undefined;
  const reading = parseModel(text, source, { onComment }).then(admit);
  // Without the whole file there would be nothing to test against, or to resume.
  const model = await (settings.test || settings.resume ? reading : interruption.race(reading, settings.deadline));
  const test = model && settings.test ? new SelfTest(comments, source) : undefined;
  const host: Host = { stdout, files: openFiles(settings), signal: interruption.signal, report };

  let result: Result = { solutions: 0, nodes: 0, stoppedBy: "time" };
  if (model) {
    if (settings.verbose) await writeLines(stdout, describe(model));
    report.endStage("ParsingTime");
    const searched = await search(model, settings, host, test);
    result = searched;
    if (searched.remainder) {
      // A signal leaves no time to look for a good cut.
      const splits = settings.resume === "halves" && !interruption.received;
      const models = splits ? await halvesOf(searched.remainder, settings.search) : [searched.remainder];
      await writeResumeFiles(models, settings, stdout);
    }
  }
  report.summary(result);
  writeStatistics(statisticsOf(settings, report, result), settings, host);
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
