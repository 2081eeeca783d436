import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { shell, temporaryFile } from "../cli/run.js";

/** A copy of minion-print, to be damaged. */
function copy() {
  const folder = dirname(temporaryFile("empty"));
  for (const path of ["bin", "dist/minion-print.cjs", "dist/minion-print.cjs.cache"]) {
    cpSync(path, join(folder, path), { recursive: true });
  }
  const bundle = join(folder, "dist/minion-print.cjs");
  const version = (...flags) =>
    execa("node", [...flags, join(folder, "bin/minion-print"), "--version"], { reject: false });
  return { bundle, cache: `${bundle}.cache`, version };
}

const WORKS = { exitCode: 0, stderr: "", stdout: expect.stringMatching(/^minion-print \d/) };

test.each(["minion", "minion-parse", "minion-solve", "minion-print"])("V8 accepts the bytecode of %s", async (name) => {
  const script = `require("./bin/launch.js").load("dist/${name}.cjs").script.cachedDataRejected`;
  expect((await shell(`node -p '${script}'`)).stdout).toBe("false\n");
});

test("a command runs when its bytecode is rejected, cut short or missing", async () => {
  const { cache, version } = copy();
  expect(await version("--no-opt")).toMatchObject(WORKS);
  writeFileSync(cache, readFileSync(cache).subarray(0, 5000));
  expect(await version()).toMatchObject(WORKS);
  rmSync(cache);
  expect(await version()).toMatchObject(WORKS);
});

test.each([0.1, 0.4, 0.9])("bytecode with one bit flipped at %f of its file is not used", async (place) => {
  const { bundle, cache, version } = copy();
  const bytes = readFileSync(cache);
  bytes[Math.floor(place * bytes.length)] ^= 1;
  writeFileSync(cache, bytes);
  const script = `require("./bin/launch.js").load("${bundle}").script.cachedDataRejected`;
  expect((await shell(`node -p '${script}'`)).stdout).toBe("undefined\n");
  expect(await version()).toMatchObject(WORKS);
});

test("bytecode of another bundle of the same length is not used", async () => {
  const { bundle, version } = copy();
  const source = readFileSync(bundle, "utf8");
  writeFileSync(bundle, source.replace(/^\/\/ ./, "// x").replace('name:"minion-print"', 'name:"minion-other"'));
  expect((await version()).stdout).toMatch(/^minion-other /);
});

test("a missing bundle does not read as no solution", async () => {
  const { bundle, version } = copy();
  rmSync(bundle);
  expect(await version()).toMatchObject({ exitCode: 70, stderr: expect.stringContaining("npm run build") });
});

test("a run that outlasts a new build still finds its late modules", async () => {
  const { bundle } = copy();
  const script = `const { run } = require("./bin/launch.js").load("${bundle}");
    require("fs").rmSync("${bundle}"); require("fs").writeFileSync("${bundle}", "");
    process.argv = ["node", "minion-print", "--help"]; run();`;
  expect(await shell(`node -e '${script}'`)).toMatchObject({ exitCode: 0, stdout: expect.stringContaining("USAGE") });
});

test("a profile names our functions, and shows that a long run has moved into the kernel", async () => {
  const profile = temporaryFile("profile");
  const node = `node --cpu-prof --cpu-prof-dir ${dirname(profile)} --cpu-prof-name profile`;
  await shell(`sh examples/latin-square.sh 5 | minion-parse | ${node} bin/minion-solve --all --count`);
  const frames = JSON.parse(readFileSync(profile, "utf8")).nodes.map((node) => node.callFrame);
  expect(frames).toContainEqual(
    expect.objectContaining({ functionName: "propagate", url: expect.stringContaining("minion-solve.cjs") }),
  );
  expect(frames.some(({ url }) => url.startsWith("wasm:"))).toBe(true);
});
