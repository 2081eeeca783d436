// Certifies every case of a corpus that has an optimum, or a count up to 100,000, by default and with --free.
//   node scripts/certify-corpus.js [--jobs 2] [--limit 300] FOLDER [PREFIX...]
// FOLDER has the models, and `cases.ndjson` with a `file` and its `count` or `optimum` on each line. A PREFIX picks cases
// by path, and `cliffs/` is left out unless it is picked. The limit is in seconds, for each command.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { execa } from "execa";

const MAX_COUNT = 100_000;
const SLOW_SECONDS = 60;
const MODES = [[], ["--free"]];

const text = (value) => ({ type: "string", default: value });
const options = { jobs: text("2"), limit: text("300") };
const { values, positionals } = parseArgs({ allowPositionals: true, options });
const [corpus, ...prefixes] = positionals;
const isPicked = (file) =>
  prefixes.length > 0 ? prefixes.some((it) => file.startsWith(it)) : !file.startsWith("cliffs/");
const cases = readFileSync(join(corpus, "cases.ndjson"), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line))
  .filter(({ file, count, optimum }) => isPicked(file) && (optimum !== undefined || count <= MAX_COUNT));

const settings = { reject: false, timeout: 1000 * Number(values.limit), env: { NODE_EXTRA_CA_CERTS: "" } };
const run = (command, args, input) => execa(join("bin", command), args, { ...settings, input, maxBuffer: 2 ** 29 });

/** Tells whether the known answer was proved. */
async function certify({ file, count, optimum }, model, flags, proof) {
  const solved = await run("minion-solve", ["--all", "--count", "--proof", proof, ...flags], model);
  const checked = await run("minion-check", ["--proof", proof, "-"], model);
  const { status, solutions, objective } = checked.failed ? {} : JSON.parse(checked.stdout);
  const isRight =
    status !== "stopped" && (optimum === undefined ? solutions === count : `${objective}` === `${optimum}`);
  const [solving, checking] = [solved, checked].map(({ durationMs }) => Math.round(durationMs / 1000));
  const times = `${file} ${flags}: solved in ${solving} s, checked in ${checking} s`;
  if (!isRight) console.log(`FAIL ${times}: ${solved.stderr} ${checked.stderr} ${checked.stdout}`);
  else if (solving + checking > SLOW_SECONDS) console.log(`slow ${times}`);
  return isRight;
}

const folder = mkdtempSync(join(tmpdir(), "minion-"));
const pending = cases.values();
let certified = 0;
await Promise.all(
  Array.from({ length: Number(values.jobs) }, async (_, job) => {
    for (const known of pending) {
      const { stdout: model } = await run("minion-parse", [join(corpus, known.file)]);
      const results = [];
      for (const flags of MODES) results.push(await certify(known, model, flags, join(folder, `${job}.proof`)));
      if (!results.includes(false)) certified++;
    }
  }),
);
rmSync(folder, { recursive: true });
console.log(`${certified} of ${cases.length} cases certified`);
process.exitCode = certified > 0 && certified === cases.length ? 0 : 1;
