import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { SHORTCUTS } from "../src/tuning/shortcuts.js";
import { FAMILIES } from "./families.js";
import { GROWTH } from "./growth.js";
import { ANSWER_WIDTH, figure, ratio, table, timeOf, verdict } from "./report.js";
import { classic, type Result, race, type Task, toolkit } from "./solvers.js";
import { type Sections, toText } from "./text.js";

const HELP = `Usage: npm run bench -- [OPTIONS] [FAMILY[:SIZE] | FILE]...
       npm run bench -- --scale [OPTIONS] [KIND[:SIZE]]...

Times minion-parse | minion-solve, beside the program in $MINION if that is set.
Exits with 1 if a run of ours fails or the answers differ.

  --flags="..."   Flags for minion-solve, such as --flags="--threads 1 --learn off"
  --without NAME  Switch off a shortcut of src/tuning/shortcuts.ts; may be given several times
  --runs N        Report the median of N runs (default 3)
  --time-limit S  Give a run up after S seconds (default 120)
  --count         Count all the solutions of each FILE, rather than find the first or the best
  --any-order     Accept a first solution other than Minion's, as under --free
  --scale         Time easy models of SIZE (default a million), and of a tenth of that
  --small         Use tiny sizes, to try the benchmark itself
  --keep DIR      Leave the generated models in DIR

Families: ${Object.keys(FAMILIES).join(", ")}
Kinds:    ${Object.keys(GROWTH).join(", ")}`;

const OPTIONS = {
  flags: { type: "string", default: "" },
  without: { type: "string", multiple: true },
  runs: { type: "string", default: "3" },
  "time-limit": { type: "string", default: "120" },
  count: { type: "boolean", default: false },
  "any-order": { type: "boolean", default: false },
  scale: { type: "boolean", default: false },
  small: { type: "boolean", default: false },
  keep: { type: "string" },
  help: { type: "boolean", short: "h" },
} as const;

/** Our result, Minion's if it runs, and the answer. */
type Measure = (task: Task) => Promise<[Result, Result | undefined, string]>;

/** npm runs scripts in the package's folder, and says where the user was. */
const userPath = (path: string): string => resolve(process.env.INIT_CWD ?? ".", path);

function positive(what: string, text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new Error(`${what} must be a number above 0, not "${text}"`);
}

function nameAndSize(word: string): [string, number | undefined] {
  const [name, size] = word.split(":");
  return [name, size === undefined ? undefined : Math.ceil(positive(`the size of ${name}`, size))];
}

function generated(folder: string, name: string, model: Sections, counts: boolean): Task {
  const file = join(folder, `${name}.minion`);
  writeFileSync(file, toText(model));
  return { name, file, counts };
}

async function compareSpeed(tasks: readonly Task[], measure: Measure, hasMinion: boolean): Promise<void> {
  const beside = hasMinion ? ["Minion s", "Minion nodes", "Minion MB", "Speed-up"] : [];
  const row = table(["Model", "Seconds", "Nodes", "MB", ...beside, "Answer".padStart(ANSWER_WIDTH)]);
  const cells = (result: Result): string[] => [timeOf(result), figure(result.nodes), figure(result.megabytes)];
  const gains: number[] = [];
  for (const task of tasks) {
    const [ours, theirs, answer] = await measure(task);
    const gain = theirs && ratio(theirs, ours, "seconds");
    if (gain !== undefined) gains.push(gain);
    row([task.name, ...cells(ours), ...(theirs ? [...cells(theirs), figure(gain, 2)] : []), answer]);
  }
  if (gains.length === 0) return;
  const mean = Math.exp(gains.reduce((sum, gain) => sum + Math.log(gain), 0) / gains.length);
  const summary = `geometric mean ${figure(mean, 2)}, lowest ${figure(Math.min(...gains), 2)}`;
  console.log(`\nSpeed-up on the ${gains.length} of ${tasks.length} models that both finished: ${summary}`);
}

async function compareGrowth(pairs: readonly Task[][], measure: Measure, hasMinion: boolean): Promise<void> {
  const beside = hasMinion ? ["Minion s", "Minion MB", "Time / Minion's", "MB / Minion's"] : [];
  const row = table([
    "Model",
    "Seconds",
    "MB",
    "Time / tenth's",
    "MB / tenth's",
    ...beside,
    "Answer".padStart(ANSWER_WIDTH),
  ]);
  const cells = (result: Result): string[] => [timeOf(result), figure(result.megabytes)];
  const ratios = (top: Result, bottom?: Result): string[] =>
    (["seconds", "megabytes"] as const).map((of) => figure(bottom && ratio(top, bottom, of), 2));
  for (const pair of pairs) {
    let tenth: Result | undefined;
    for (const task of pair) {
      const [ours, theirs, answer] = await measure(task);
      row([
        task.name,
        ...cells(ours),
        ...ratios(ours, tenth),
        ...(theirs ? [...cells(theirs), ...ratios(ours, theirs)] : beside.map(() => "-")),
        answer,
      ]);
      tenth = ours;
    }
  }
}

async function benchmark(bin: string, scratch: string): Promise<void> {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (values.help) return console.log(HELP);
  const runs = positive("--runs", values.runs);
  const { without = [] } = values;
  const unknown = without.find((name) => !Object.hasOwn(SHORTCUTS, name));
  if (unknown) throw new Error(`"${unknown}" is no shortcut; they are ${Object.keys(SHORTCUTS).join(", ")}`);
  const env = { MINION_TOOLKIT_SHORTCUTS: JSON.stringify(Object.fromEntries(without.map((name) => [name, false]))) };
  const setting = { scratch, env, timeLimit: positive("--time-limit", values["time-limit"]) };
  const folder = values.keep === undefined ? scratch : userPath(values.keep);
  mkdirSync(folder, { recursive: true });
  const minion = process.env.MINION;
  const solvers = [toolkit(bin, values.flags.split(" ").filter(Boolean), setting)];
  if (minion) solvers.push(classic(minion, setting));

  const measure: Measure = async (task) => {
    const [ours, theirs] = await race(task, task.alone ? solvers.slice(0, 1) : solvers, runs);
    return [ours, theirs, verdict(task, ours, theirs, values["any-order"])];
  };
  const searchTask = (word: string): Task => {
    if (statSync(userPath(word), { throwIfNoEntry: false })?.isFile())
      return { name: basename(word, ".minion"), file: userPath(word), counts: values.count };
    const [name, chosen] = nameAndSize(word);
    if (!Object.hasOwn(FAMILIES, name)) throw new Error(`"${word}" is neither a file nor a family; see --help`);
    const family = FAMILIES[name];
    const size = chosen ?? (values.small ? family.smallSize : family.size);
    return generated(folder, `${name}-${size}`, family.model(size), family.counts);
  };
  const growthTasks = (word: string): Task[] => {
    const [name, full = values.small ? 1000 : 1_000_000] = nameAndSize(word);
    if (!Object.hasOwn(GROWTH, name)) throw new Error(`"${name}" is not a kind of growth; see --help`);
    const { model, tooDeepForMinion: alone } = GROWTH[name];
    const taskOf = (size: number): Task => ({ ...generated(folder, `${name}-${size}`, model(size), false), alone });
    return [Math.ceil(full / 10), full].map(taskOf);
  };

  const words = positionals.length > 0 ? positionals : Object.keys(values.scale ? GROWTH : FAMILIES);
  console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`);
  console.log(`Flags: ${values.flags || "none"}. Runs: ${runs}. MB is the sum of both commands' peaks.\n`);
  if (values.scale) await compareGrowth(words.map(growthTasks), measure, Boolean(minion));
  else await compareSpeed(words.map(searchTask), measure, Boolean(minion));
}

/** `bin` is the folder of the commands to time. */
export async function main(bin: string): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), "minion-bench-"));
  process.on("exit", () => rmSync(scratch, { recursive: true }));
  process.on("SIGINT", () => process.exit(130)).on("SIGTERM", () => process.exit(143));
  try {
    await benchmark(bin, scratch);
  } catch (error) {
    console.error(`bench: ${(error as Error).message}`);
    process.exitCode = 2;
  }
}
