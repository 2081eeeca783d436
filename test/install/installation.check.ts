import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, join } from "node:path";
import { execa } from "execa";
import { afterAll, beforeAll, expect, test } from "vitest";
import manifest from "../../package.json";
import { ROOT } from "../cli/run.js";

const scratch = mkdtempSync(join(tmpdir(), "minion-install-"));
const repository = join(scratch, "repository");
const tarball = join(scratch, `${manifest.name}-${manifest.version}.tgz`);
const gitUrl = `git+file://${repository}`;

// A user's shell has neither the checkout's tools on its PATH, nor what npm tells a script about its package.
const PATH = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.includes("node_modules"))
  .join(delimiter);
const inherited = Object.entries(process.env).filter(([name]) => !/^npm_(?!config_)|_prefix$/.test(name));
const env = { ...Object.fromEntries(inherited), PATH, npm_config_prefer_offline: "true" };

const sh = async (cwd, script, more = {}) =>
  (await execa("bash", ["-eo", "pipefail", "-c", script], { cwd, extendEnv: false, env: { ...env, ...more } })).stdout;

function folder(name) {
  mkdirSync(join(scratch, name));
  return join(scratch, name);
}

beforeAll(async () => {
  // The working tree, so that changes are tested before they are committed.
  const files = (await sh(ROOT, "git ls-files -z --cached --others --exclude-standard")).split("\0");
  for (const file of files) if (file && existsSync(file)) cpSync(file, join(repository, file));
  const git = "git -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false";
  await sh(repository, `git init -q && git add -A && ${git} commit -qm Snapshot`);
  await sh(scratch, "git clone -q repository packed && cd packed && npm pack --pack-destination ..");
});
afterAll(() => rmSync(scratch, { recursive: true }));

/** A real use of each command, and its output. */
const USES = {
  "minion-parse": ['minion-parse "$EXAMPLES/queens.minion" | tee queens.ir | tail -1', '{"type":"end"}'],
  "minion-solve": ["minion-solve --all --count --threads 2 queens.ir", "92"],
  "minion-print": ["minion-solve queens.ir | minion-print", "0 4 7 5 2 6 1 3"],
  "minion-flatten": ["minion-flatten queens.ir | minion-solve --all --count", "92"],
  "minion-dump": ["minion-dump queens.ir | minion-parse | minion-solve --all --count", "92"],
  "minion-check": ["minion-solve --show all queens.ir | minion-check queens.ir", '"valid":true'],
  "minion-split": ["minion-split --parts 1 queens.ir | cat queens.ir - | minion-solve --all --count", "92"],
  "minion-explain": ['minion-parse "$EXAMPLES/timetable.minion" | minion-explain', '"w-inset"'],
  minion: ['minion -findallsols -noprintsols "$EXAMPLES/queens.minion"', "Solutions Found: 92"],
  "fzn-minion": ['fzn-minion "$EXAMPLES/knapsack.fzn"', "value = 15;"],
};

/** Long enough that the other thread gets a share. */
const LATIN_SQUARES = 'sh "$EXAMPLES/latin-square.sh" 5';

async function checkCommands(cwd, bin, installed) {
  const more = { PATH: bin + delimiter + PATH, EXAMPLES: join(installed, "examples") };
  expect(Object.keys(USES).sort()).toEqual(Object.keys(manifest.bin).sort());
  for (const [command, [script, output]] of Object.entries(USES)) {
    expect(await sh(cwd, `command -v ${command}`, more)).toBe(join(bin, command));
    expect(await sh(cwd, `${command} --help`, more)).toContain(command);
    expect(await sh(cwd, script, more)).toContain(output);
  }
  expect(await sh(cwd, `${LATIN_SQUARES} | minion-parse | minion-solve --all --count --threads 2`, more)).toBe(
    "161280",
  );
  expect(manifest.man.filter((page) => !existsSync(join(installed, page)))).toEqual([]);
  const solvers = join(installed, "share/minizinc/solvers");
  const { executable, mznlib } = JSON.parse(readFileSync(join(solvers, "minion.msc"), "utf8"));
  expect(await sh(solvers, `${executable} --version`)).toContain("fzn-minion");
  expect(existsSync(join(solvers, mznlib, "redefinitions.mzn"))).toBe(true);
}

async function checkLibrary(cwd) {
  const more = { EXAMPLES: join(cwd, "node_modules", manifest.name, "examples") };
  const body = `parse(process.stdin).then((model) => count(model, { threads: 2 })).then(console.log);`;
  writeFileSync(join(cwd, "use.mjs"), `import { count, parse } from "minion-toolkit"; ${body}`);
  writeFileSync(join(cwd, "use.cjs"), `const { count, parse } = require("minion-toolkit"); ${body}`);
  for (const file of ["use.mjs", "use.cjs"])
    expect(await sh(cwd, `${LATIN_SQUARES} | node ${file}`, more)).toBe("161280");
  for (const schema of ["ir", "solution"]) {
    const script = `require("minion-toolkit/schema/${schema}.schema.json").$schema`;
    expect(await sh(cwd, `node -p '${script}'`)).toContain("json-schema.org");
  }

  const typed = `import { parse, solve } from "minion-toolkit";
    export async function first(text: string): Promise<number | undefined> {
      // @ts-expect-error: no such order
      solve(await parse(text), { varOrder: "best" });
      for await (const solution of solve(await parse(text), { varOrder: "sdf" })) return solution.print[0][0];
    }`;
  for (const file of ["typed.mts", "typed.cts"]) writeFileSync(join(cwd, file), typed);
  await sh(
    cwd,
    `"${ROOT}/node_modules/.bin/tsc" --strict --noEmit --module node16 --target es2022 typed.mts typed.cts`,
  );
}

/** Only a git install has anything to build. */
const FLAGS = { tarball: "--ignore-scripts", git: "" };
const SOURCES = Object.entries({ tarball, git: gitUrl });

test.each(SOURCES)("a local installation from %s works", async (name, source) => {
  const cwd = folder(`local-${name}`);
  await sh(cwd, `echo {} > package.json && npm install ${FLAGS[name]} ${source}`);
  await checkCommands(cwd, join(cwd, "node_modules/.bin"), join(cwd, "node_modules", manifest.name));
  await checkLibrary(cwd);
});

test.each(SOURCES)("a global installation from %s works", async (name, source) => {
  const prefix = folder(`global-${name}`);
  await sh(prefix, `npm install -g --prefix "${prefix}" ${source}`);
  await checkCommands(prefix, join(prefix, "bin"), join(prefix, "lib/node_modules", manifest.name));
  const linked = (page) => existsSync(join(prefix, "share/man", `man${page.at(-1)}`, basename(page)));
  expect(manifest.man.filter((page) => !linked(page))).toEqual([]);
});

test("npm start works in a fresh clone made as on Windows, and leaves it clean", async () => {
  const clone = "git clone -q -c core.autocrlf=true repository started";
  const output = await sh(scratch, `${clone} && cd started && npm start --silent`);
  expect(output.split("\n").slice(-7)).toEqual(Array(7).fill(expect.stringMatching(/^[01]( [01]){6}$/)));
  expect(await sh(join(scratch, "started"), "bin/minion --version")).toBe(`minion ${manifest.version}`);
  expect(await sh(join(scratch, "started"), "git status --porcelain")).toBe("");
});

test("npm test works in a fresh clone", async () => {
  const script = "git clone -q repository tested && cd tested && npm test -- test/project/launch.test.ts";
  expect(await sh(scratch, script)).toContain("passed");
});

test("the lock file names no registry", () =>
  expect(readFileSync("package-lock.json", "utf8")).not.toContain('"resolved"'));
