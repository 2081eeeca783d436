// Bundles each command into one CommonJS file, which Node starts much faster than a tree of modules.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";
import { replaceFile } from "./replace-file.js";
import { warmUp } from "./warm-up.js";

const commands = readdirSync("src/cli")
  .filter((file) => /^(fzn-)?minion.*\.ts$/.test(file))
  .map((file) => basename(file, ".ts"));

const { outputFiles } = await build({
  entryPoints: {
    ...Object.fromEntries(commands.map((command) => [command, `src/cli/${command}.ts`])),
    index: "src/index.ts",
    worker: "src/run/threads/worker.ts",
  },
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  // Inlines the engine's named constants, which would otherwise be loaded from variables in its hot loops.
  minifySyntax: true,
  // Code that bin/launch.js loads has `require`, but no `import()`.
  supported: { "dynamic-import": false },
  logLevel: "warning",
  write: false,
});

mkdirSync("dist/types", { recursive: true });
for (const { path, text } of outputFiles) {
  // esbuild leaves comments as they are, and one character beyond ASCII makes the whole file slow to decode.
  const ascii = text.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  replaceFile(path, `// ${createHash("sha256").update(ascii).digest("hex")}\n${ascii}`);
}
// `import` and `require` share one copy of the library and of its types, so that `instanceof` works across them.
replaceFile("dist/index.js", 'export * from "./index.cjs";\n');
replaceFile("dist/types/package.json", '{ "type": "commonjs" }\n');
warmUp(commands);
