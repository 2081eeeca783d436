import { createHash } from "node:crypto";
import { readdirSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { compileFunction } from "node:vm";
import { bundle } from "./bundle.js";
import { replaceFile } from "./replace-file.js";

/** The kernel's module. The translator is TypeScript, so it is compiled first. */
export async function kernelImage(options) {
  const module = { exports: {} };
  const translator = await bundle("translator/translate.ts", { packages: "external" });
  compileFunction(translator, ["module", "require"])(module, createRequire(import.meta.url));
  return Buffer.from(module.exports.translateKernel(options));
}

/** The options of a bundle that carries the kernel itself. */
export const withKernelInside = (image) => ({ define: { KERNEL_IMAGE: JSON.stringify(image.toString("base64")) } });

/** Writes the kernel to a file, named so that no other build's bundle can load it, and gives a bundle's options. */
export function withKernelBeside(image) {
  const name = `kernel-${createHash("sha256").update(image).digest("hex").slice(0, 16)}.wasm`;
  for (const file of readdirSync("dist")) if (file.endsWith(".wasm") && file !== name) rmSync(`dist/${file}`);
  replaceFile(`dist/${name}`, image);
  return {
    footer: { js: `function readKernelImage() { return require("node:fs").readFileSync(__dirname + "/${name}"); }` },
  };
}
