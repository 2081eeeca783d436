// Installs the build tools if they are missing, so that `npm start` and `npm test` work in a fresh clone.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const { dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const isInstalled = (name) => existsSync(`node_modules/${name}/package.json`);

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  // The npm that runs this script passes its own settings on, and those may ask for a global install or a dry run.
  const settings = "--global=false --location=project --prefix=. --dry-run=false --json=false --include=dev";
  const command = `npm install ${settings} --no-save --ignore-scripts --no-audit --no-fund`;
  process.exitCode = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] }).status ?? 1;
}
