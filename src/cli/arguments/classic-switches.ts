import type { FileSwitch, Settings } from "../../classic/settings.js";
import { UsageError } from "../../core/errors.js";
import { MAX_THREADS } from "../../core/limits.js";
import { quoted } from "../../core/printable.js";
import { didYouMean } from "../../core/suggest.js";
import { VALUE_ORDERS } from "../../ir/records.js";
import { CONSISTENCIES, type SearchOptions, VAR_ORDERS } from "../../search/options.js";
import { STARTED } from "../supervision/handover.js";
import { choice } from "./flags.js";
import { deadlineOf, secondsOf, wholeNumber } from "./numbers.js";

/** What one switch changes. */
type Change = Partial<Settings> & { readonly parallel?: boolean; readonly cores?: number };

interface Switch {
  readonly help: string;
  /** What the help calls its value, if it takes one. */
  readonly value?: string;
  read(value: string, name: string): Change;
}

const plain = (help: string, change: Change): Switch => ({ help, read: () => change });
const valued = (value: string, help: string, read: Switch["read"]): Switch => ({ help, value, read });
const file = (key: FileSwitch, help: string): Switch => valued("FILE", help, (path) => ({ files: { [key]: path } }));
const oneOf = (key: keyof SearchOptions, words: readonly string[], value: string, help: string): Switch =>
  valued(value, help, (word, name) => ({ search: { [key]: choice(name, word, words) } }));

const SWITCHES: Readonly<Record<string, Switch>> = {
  "-findallsols": plain("Find every solution", { findAll: true }),
  "-sollimit": valued("N", "Stop after N solutions", (n, name) => ({ solutionLimit: wholeNumber(name, n, 1) })),
  "-nodelimit": valued("N", "Stop on reaching node N", (n, name) => ({ nodeLimit: wholeNumber(name, n, 0) })),
  "-timelimit": valued("S", "Stop after S seconds", (s, name) => ({ deadline: deadlineOf(name, s) })),
  "-cpulimit": valued("S", "Stop after S seconds of processor time", (s, name) => ({ cpuSeconds: secondsOf(name, s) })),
  "-varorder": oneOf(
    "varOrder",
    VAR_ORDERS,
    "ORDER",
    "static, sdf, ldf, srf, wdeg, domoverwdeg, conflict, random, ...",
  ),
  "-valorder": oneOf("valOrder", VALUE_ORDERS, "ORDER", VALUE_ORDERS.join(", ")),
  "-randomiseorder": plain("Shuffle the variables and pick values at random", { search: { shuffle: true } }),
  "-randomseed": valued("N", "Seed for random choices", (n, name) => ({ search: { seed: wholeNumber(name, n, 0) } })),
  "-restarts": plain("Let the solver pick its own order, and restart", { search: { free: true } }),
  "-preprocess": oneOf("preprocess", CONSISTENCIES, "LEVEL", "Before search: GAC, SACBounds, SAC, SSAC, ..."),
  "-sac-root": plain("The same as -preprocess SAC", { search: { preprocess: "SAC" } }),
  "-ssac-root": plain("The same as -preprocess SSAC", { search: { preprocess: "SSAC" } }),
  "-prop-node": oneOf("nodeConsistency", CONSISTENCIES, "LEVEL", "Enforce LEVEL at every node"),
  "-fullprop": plain("Rerun every propagator at every node", { search: { fullPropagation: true } }),
  "-parallel": plain("Search on all cores", { parallel: true }),
  "-cores": valued("N", "With -parallel, use N cores", (n, name) => ({ cores: wholeNumber(name, n, 1, MAX_THREADS) })),
  "-printsols": plain("Print solutions (the default)", { hideSolutions: false }),
  "-noprintsols": plain("Do not print solutions", { hideSolutions: true }),
  "-printsolsonly": plain("Print two # lines, and then only the values", { bare: true }),
  "-printonlyoptimal": plain("Print only the last solution", { onlyLast: true }),
  "-quiet": plain("Do not list what was read (the default)", { verbose: false }),
  "-verbose": plain("List what was read", { verbose: true }),
  "-solsout": file("solsout", "Append solutions to FILE"),
  "-jsonsolsout": file("jsonsolsout", "The same, as JSON"),
  "-tableout": file("tableout", "Append statistics to FILE"),
  "-jsontableout": file("jsontableout", "The same, as JSON"),
  "-dumptree": plain("Print the search tree", { dumpTree: true }),
  "-dumptreejson": file("dumptreejson", "Write the search tree to FILE as JSON"),
  "-check": plain("Verify each solution against every constraint", { check: true }),
  "-nocheck": plain("Verify only a sample (the default)", { check: false }),
  "-test": plain("Compare the answer with the file's #TEST line", { test: true }),
  "-redump": plain("Print the model as MINION 3, and do not search", { instead: "model" }),
  "-outputCompressedDomains": plain("Print the preprocessed domains, and do not search", { instead: "domains" }),
  "-instancestats": plain("Print figures about the model, and do not search", { instead: "statistics" }),
  "-X-AMO": plain("Print pairs of 0/1 assignments that exclude each other", { listsMutexes: true }),
  "-X-AMO-extra": plain("Test the pairs in **MUTEXDETECT** for that", { answersMutexQuery: true }),
  "-skipautoaux": plain("No effect: unlisted variables always get values", {}),
  "-makeresume": plain("If stopped, write a model of what is left", { resume: "whole" }),
  "-split": plain("If stopped, write what is left as two models", { resume: "halves" }),
  "-noresume": plain("Write no such model (the default)", { resume: undefined }),
};

const SYNONYMS: Readonly<Record<string, string>> = {
  "-X-prop-node": "-prop-node",
  "-X-instancestats": "-instancestats",
  "-solsout0": "-solsout",
  "-tableout0": "-tableout",
};

/** Minion has these. */
export const UNSUPPORTED: readonly string[] = [
  "-command-list",
  "-dumptreesql",
  "-gap",
  "-map-long-short",
  "-no-restarts-bias",
  "-outputCompressed",
  "-restarts-multiplier",
  "-split-stderr",
  "-steallow",
  "-X-tabulation",
  "-Xgraph",
];

export function switchHelp(): string[] {
  return Object.entries(SWITCHES).map(([name, { value = "", help }]) => `  ${`${name} ${value}`.padEnd(26)}${help}`);
}

function lookUp(name: string): Switch {
  const found = SWITCHES[SYNONYMS[name] ?? name];
  if (found) return found;
  if (UNSUPPORTED.includes(name)) throw new UsageError(`${name} is not supported`);
  const hint = didYouMean(name, Object.keys(SWITCHES)) || "; -help lists the switches";
  throw new UsageError(`unknown switch ${quoted(name)}${hint}`);
}

/** Takes a switch's value from the words after it. The 0.4 manual puts `=` before it, with or without spaces. */
function takeValue(name: string, rest: string[]): string {
  let value = rest.shift();
  if (value?.startsWith("=")) value = value.slice(1) || rest.shift();
  if (!value || /^-(?!\d)/.test(value)) throw new UsageError(`${name} needs a value`);
  return value;
}

/** Reads a classic command line. Of two switches that disagree, the later wins. */
export function parseSwitches(words: readonly string[]): Settings {
  let chosen: Change = {};
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    let change: Change = { file: word };
    if (word.startsWith("-") && word !== "-" && word !== "--") {
      const [name] = word.split("=");
      const { value, read } = lookUp(name);
      if (name !== word && !value) throw new UsageError(`${name} takes no value`);
      if (name !== word) rest.unshift(word.slice(name.length));
      change = read(value ? takeValue(name, rest) : "", name);
    } else if (chosen.file !== undefined) {
      throw new UsageError(`only one file can be solved, but ${quoted(word)} follows ${quoted(chosen.file)}`);
    }
    const [search, files] = [
      { ...chosen.search, ...change.search },
      { ...chosen.files, ...change.files },
    ];
    chosen = { ...chosen, ...change, search, files };
  }
  const { file, files = {}, search = {}, parallel, cores } = chosen;
  if (file === undefined) throw new UsageError("no file to solve; -- reads standard input");
  // As in Minion, each run has its own seed, here the microsecond of its start. Free search is only randomised
  // on request.
  const seed = search.seed ?? (search.free && !search.shuffle ? 0 : Math.floor(1000 * STARTED) % 2 ** 31);
  const threads = parallel ? cores : 1;
  return { ...chosen, words, file, files, search: { ...search, seed }, threads };
}
