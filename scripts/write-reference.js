// Saves the constraint reference. Run it after changing the catalogue; a test fails until then.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";

const { outputFiles } = await build({
  entryPoints: ["scripts/constraint-reference.ts"],
  bundle: true,
  format: "esm",
  write: false,
});
const { REFERENCE_FILES } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
for (const [path, content] of Object.entries(REFERENCE_FILES)) writeFileSync(path, content);
