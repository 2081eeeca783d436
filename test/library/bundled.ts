import { build } from "esbuild";
import { ROOT, temporaryFile } from "../cli/run.js";

/** Bundles a program that uses the built package, into a folder where nothing else is. */
export async function bundled(program: string, format: string, platform = "node"): Promise<string> {
  const stdin = { contents: program, resolveDir: ROOT };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format, platform, write: false });
  return temporaryFile(format === "esm" ? "bundle.mjs" : "bundle.cjs", outputFiles[0].text);
}
