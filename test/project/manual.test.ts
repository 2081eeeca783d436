// Runs what the manual shows. In a `console` block, each `$ ` starts a command, and the lines after it are its output.
// A `js` block is a program, whose output is in the `text` block after it.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT, shell, temporaryFile } from "../cli/run.js";
import { IS_LONG } from "../support/length.js";

const PAGES = ["README.md", "docs/tutorial.md", "docs/library.md", ...(IS_LONG ? ["docs/certificates.md"] : [])];
const TOOLS = ["jq", "python3"];

const isMissing = async (tool) => (await shell(`command -v ${tool}`)).failed;

const blocksOf = (page) =>
  [...readFileSync(page, "utf8").matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(([, language, text]) => ({
    language,
    text,
  }));

/** A command goes on past a line that ends in a pipe or a backslash. */
const commandsOf = (text) =>
  [...text.matchAll(/^\$ ((?:.*[|\\]\n)*.*)\n((?:(?!\$ ).*\n)*)/gm)].map(([, script, output]) => ({ script, output }));

/** A folder with the examples in it and the package installed, where commands may leave files. */
function workplace() {
  const folder = dirname(temporaryFile("empty"));
  cpSync("examples", join(folder, "examples"), { recursive: true });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/minion-toolkit"));
  return folder;
}

test.for(PAGES)("%s shows what really happens", async (page, { skip }) => {
  const missing = (await Promise.all(TOOLS.map(async (tool) => ((await isMissing(tool)) ? [tool] : [])))).flat();
  const folder = workplace();
  const blocks = blocksOf(page);
  const commands = blocks.flatMap(({ language, text }, i) => {
    if (language === "js") return [{ script: "node --input-type=module", input: text, output: blocks[i + 1].text }];
    return language === "console" ? commandsOf(text) : [];
  });
  expect(commands).not.toEqual([]);
  const needed = missing.filter((tool) => commands.some(({ script }) => script.includes(tool)));
  skip(needed.length > 0, `not installed: ${needed}`);
  for (const { script, input, output } of commands) {
    const { stdout } = await shell(`cd "${folder}"; exec 2>&1; ${script}`, input);
    expect.soft(stdout, script).toBe(output);
  }
});

test("every link in the manual leads to a file, and the README lists every page", () => {
  const docs = readdirSync("docs").map((page) => `docs/${page}`);
  const linksOf = (page) =>
    [
      ...readFileSync(page, "utf8")
        .replace(/```.*?```|`[^`]*`/gs, "")
        .matchAll(/\]\(([\w./-]+)(#[\w-]+)?\)/g),
    ].map(([, path]) => posix.join(dirname(page), path));
  expect(["README.md", ...docs].flatMap(linksOf).filter((path) => !existsSync(path))).toEqual([]);
  expect(linksOf("README.md")).toEqual(expect.arrayContaining(docs));
});
