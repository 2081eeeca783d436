// Compiles the benchmark, which is TypeScript, and runs it.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const outfile = new URL("../node_modules/.cache/minion-bench.mjs", import.meta.url);
await build({
  entryPoints: [fileURLToPath(new URL("main.ts", import.meta.url))],
  outfile: fileURLToPath(outfile),
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
});
const { main } = await import(outfile);
await main(fileURLToPath(new URL("../bin", import.meta.url)));
