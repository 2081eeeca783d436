// Bundles each command into one CommonJS file, which Node starts much faster than a tree of modules.
import { readdirSync } from "node:fs";
import { build } from "esbuild";

const commands = readdirSync("src/cli").filter((file) => file.startsWith("minion") && file.endsWith(".ts"));

await build({
  entryPoints: commands.map((file) => `src/cli/${file}`),
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  // Inlines the engine's named constants, which would otherwise be loaded from variables in its hot loops.
  minifySyntax: true,
  logLevel: "warning",
});
