import { createRequire } from "node:module";
import { compileFunction } from "node:vm";
import { bundle } from "./bundle.js";

/** The definition that gives a bundle its kernel. The translator is TypeScript, so it is compiled first. */
export async function kernelDefinition(options) {
  const module = { exports: {} };
  const translator = await bundle("translator/translate.ts", { packages: "external" });
  compileFunction(translator, ["module", "require"])(module, createRequire(import.meta.url));
  return { KERNEL_IMAGE: JSON.stringify(Buffer.from(module.exports.translateKernel(options)).toString("base64")) };
}
