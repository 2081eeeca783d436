// Needs Chromium: `chromium` on the PATH, or the program that CHROMIUM names. SCREENSHOT=FILE saves the example page.

import { execSync } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { ROOT, shell } from "../cli/run.js";
import { bundled } from "../library/bundled.js";
import { PIGEONS } from "../support/sized-models.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript" };
const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

const server = createServer(async (request, response) => {
  const path = new URL(request.url, "http://127.0.0.1").pathname.replace(/\/$/, "/index.html");
  const content = await readFile(join(ROOT, path)).catch(() => undefined);
  response.writeHead(content ? 200 : 404, { "content-type": TYPES[extname(path)] ?? "text/plain" }).end(content);
});
let browser: Browser;

beforeAll(async () => {
  await once(server.listen(0, "127.0.0.1"), "listening");
  const executablePath = process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim();
  browser = await chromium.launch({ executablePath, args: OFFLINE, timeout: 0 });
});
afterAll(async () => {
  await browser?.close();
  server.close();
});

async function examplePage() {
  const page = await browser.newPage({ viewport: { width: 1100, height: 680 } });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  page.setDefaultTimeout(120_000);
  onTestFinished(() => expect(errors).toEqual([]));
  await page.goto(`http://127.0.0.1:${server.address().port}/examples/browser/`);
  await page.getByText(/^solved: \d+ nodes/).waitFor();
  // The job shop would slow the rest down. It may have ended already.
  await page.$eval("#shop [name=stop]", (button) => button.click());
  return page;
}

test("the example page draws what the commands find, from a Web Worker", async () => {
  const page = await examplePage();
  const { stdout } = await shell("minion-parse examples/block-design.minion | minion-solve");
  const drawn = await page.$$eval("tr", (rows) => rows.map((row) => [...row.cells].map((cell) => +cell.textContent)));
  expect(drawn).toEqual(JSON.parse(stdout).print);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });

  await page.fill("textarea", "MINION 3\n**CONSTRAINTS**\neq(x,1)\n**EOF**");
  await page.click("#text [type=submit]");
  await page.getByText('model:3:4: unknown variable "x"').waitFor();
  await page.fill("textarea", PIGEONS);
  await page.click("#text [type=submit]");
  await page.click("#text [name=stop]");
  expect(await page.textContent("#status")).toBe("stopped");
});

test("the example page draws ever better schedules, until one meets the bound", async () => {
  const page = await examplePage();
  for (const name of ["jobs", "machines"]) await page.fill(`[name=${name}]`, "8");
  await page.evaluate(() => {
    document.querySelector("#shop").requestSubmit();
    globalThis.drawn = [];
    const note = () =>
      globalThis.drawn.push([...document.querySelectorAll(".mark")].map((it) => +it.textContent.split(" ")[1]));
    new MutationObserver(note).observe(document.querySelector("#chart"), { childList: true, subtree: true });
  });
  await page.getByText(/^optimal: schedule/).waitFor();
  const drawn = await page.evaluate(() => globalThis.drawn);
  // Solutions that come close together are drawn as one, so how many there are depends on the clock.
  const lengths = drawn.map(([found]) => found);
  expect(lengths).toEqual(lengths.toSorted((a, b) => b - a));
  const [best, bound] = drawn.at(-1);
  expect(bound).toBe(best);
  expect(drawn.filter(([, proved]) => proved > best)).toEqual([]);
  expect(await page.locator(".step").count()).toBe(64);
});

test("the example page draws a schedule while it still searches, and keeps it when stopped", async () => {
  const page = await examplePage();
  for (const name of ["jobs", "machines"]) await page.fill(`[name=${name}]`, "20");
  await page.$eval("#shop", (form) => form.requestSubmit());
  await page.locator("#best").waitFor({ state: "attached" });
  await page.click("#shop [name=stop]");
  expect(await page.textContent("#progress")).toMatch(/^stopped: schedule [1-9]/);
  expect(await page.locator(".step").count()).toBe(400);
});

test("a bundle works on the page's own thread, and leaves it its turns", async () => {
  const page = await examplePage();
  const squares = (await shell("sh examples/latin-square.sh 5")).stdout;
  const program = `import { count, fromRecords, parse } from "minion-toolkit";
    globalThis.run = async ([bytes, pigeons]) => {
      const packed = Uint8Array.from(bytes);
      const failure = (promise) => promise.catch((error) => error.name);
      return [
        await count(await parse(new Blob([packed]).stream()), { threads: 2 }),
        await failure(parse(packed.subarray(0, -3))),
        await count(await fromRecords([{ type: "var", name: "b", kind: "bool", shape: [3] }])),
        await failure(count(await parse(pigeons), { learn: "off", signal: AbortSignal.timeout(2000) })),
      ];
    };`;
  await page.addScriptTag({ path: await bundled(program, "iife", "browser") });
  const results = await page.evaluate((input) => globalThis.run(input), [[...gzipSync(squares)], PIGEONS]);
  expect(results).toEqual([161280, "InputError", 8, "TimeoutError"]);
});
