// Builds a piece of source three ways: as JavaScript, and as the checked and the shipped kernel.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { transformSync } from "esbuild";
import { roughProduct, tidy } from "../../src/core/integer.js";
import { countBits, lowestBit } from "../../src/engine/bits.js";
import { grown, IntList } from "../../src/engine/int-list.js";
import { imageOf } from "../../src/kernel/image.js";
import { Kernel } from "../../src/kernel/kernel.js";
import { translateKernel } from "../../translator/translate.js";

/** The source may import from `src/`, and must declare `KERNEL_CLASSES`. */
export function translated(source, hasChecks) {
  const folder = mkdtempSync(join(tmpdir(), "translator-"));
  const register = join(folder, "program.ts");
  try {
    writeFileSync(register, source.replaceAll('"src/', `"${relative(folder, "src").replaceAll("\\", "/")}/`));
    return imageOf(translateKernel({ register, hasChecks }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Three instances of the class `Program`. */
export function instancesOf(source) {
  const { code } = transformSync(source, { loader: "ts", format: "cjs" });
  const imports = { roughProduct, tidy, countBits, lowestBit, grown, IntList };
  const classes = new Function("require", `"use strict"; ${code}; return KERNEL_CLASSES;`)(() => imports);
  const [checked, shipped] = [true, false].map((hasChecks) => {
    const program = new classes.Program();
    new Kernel(translated(source, hasChecks), classes, program).adopt(program);
    return program;
  });
  return { plain: new classes.Program(), checked, shipped };
}
