import { existsSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

/** The text of one entry point with all that it imports. */
export async function bundle(entryPoint, options = {}) {
  const { outputFiles } = await build({
    entryPoints: [entryPoint],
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
    ...options,
  });
  // esbuild leaves comments as they are, and one character beyond ASCII makes the whole file slow to decode.
  return outputFiles[0].text.replace(
    /[\x80-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Gets Node's own modules without `require` where it can, since a user's bundle in ES module format has none. */
export const builtinsWithoutRequire = {
  name: "builtins-without-require",
  setup(build) {
    build.onResolve({ filter: /^node:/ }, ({ path, namespace }) =>
      namespace === "builtin" ? { path, external: true } : { path, namespace: "builtin" },
    );
    build.onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule?.("${path}") ?? require("${path}");`,
    }));
  },
};

/** Takes `name.browser.ts` in place of `name.ts`, where there is one. */
export const browserVariants = {
  name: "browser-variants",
  setup(build) {
    build.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
      const variant = join(resolveDir, path.replace(/\.js$/, ".browser.ts"));
      return existsSync(variant) ? { path: variant } : undefined;
    });
  },
};
