// Bundles each command into one CommonJS file, which Node starts much faster than a tree of modules, and the library
// into one file for Node and one for browsers.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { basename } from "node:path";
import { browserVariants, builtinsWithoutRequire, bundle } from "./bundle.js";
import { kernelImage, withKernelBeside, withKernelInside } from "./kernel-image.js";
import { importsAsNamespaces, splitBundle } from "./late-modules.js";
import { replaceFile } from "./replace-file.js";
import { warmUp } from "./warm-up.js";

const WORKER = "src/run/threads/worker.ts";
const commands = readdirSync("src/cli")
  .filter((file) => /^(fzn-)?minion.*\.ts$/.test(file))
  .map((file) => basename(file, ".ts"));

mkdirSync("dist/types", { recursive: true });
const image = await kernelImage();
const [inside, beside] = [withKernelInside(image), withKernelBeside(image)];

async function buildCommand(command) {
  const text = await bundle(`src/cli/${command}.ts`, { ...beside, plugins: [importsAsNamespaces] });
  const [early, late] = await splitBundle(text, command === "fzn-minion" ? /flatzinc/ : undefined);
  const digest = createHash("sha256").update(early).update(late).digest("hex");
  replaceFile(`dist/${command}.cjs`, `// ${digest} ${early.length}\n${early}${late}`);
}

async function buildWorker() {
  replaceFile("dist/worker.cjs", await bundle(WORKER, beside));
}

async function buildLibrary() {
  const worker = await bundle(WORKER, inside);
  // A user's bundler would leave a second file behind, so the library carries its threads' program as text.
  const define = { ...inside.define, WORKER_SOURCE: JSON.stringify(worker) };
  replaceFile("dist/index.cjs", await bundle("src/index.ts", { define, plugins: [builtinsWithoutRequire] }));
  // `import` and `require` share one copy of the library and of its types, so that `instanceof` works across them.
  // With `export *`, newer versions of Node would add a name of their own.
  const names = Object.keys(createRequire(import.meta.url)("../dist/index.cjs"));
  replaceFile("dist/index.js", `export { ${names.join(", ")} } from "./index.cjs";\n`);
  replaceFile("dist/types/package.json", '{ "type": "commonjs" }\n');
}

async function buildForBrowsers() {
  const options = { platform: "browser", target: "es2022", format: "esm", ...inside, plugins: [browserVariants] };
  replaceFile("dist/browser.js", await bundle("src/index.ts", options));
}

await Promise.all([...commands.map(buildCommand), buildWorker(), buildLibrary(), buildForBrowsers()]);
warmUp(commands);
