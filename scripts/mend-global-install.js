// During `npm install -g git+URL`, npm prepares a temporary clone with an inner `npm install` that is global too. That
// puts a link to the clone where the package is about to be unpacked, so the package vanishes with the clone, and npm
// reports success. Putting an empty folder back in place of the link lets the installation finish properly.
import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";

const { npm_config_global_prefix: prefix = "", npm_package_name: name = "", _PACOTE_NO_PREPARE_ } = process.env;
const clone = realpathSync(".");
const link = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);

// The inner install runs this script too, and still needs its link.
const isOuterInstall = basename(clone).startsWith("git-clone") && _PACOTE_NO_PREPARE_ === undefined;

if (isOuterInstall && existsSync(link) && realpathSync(link) === clone) {
  unlinkSync(link);
  mkdirSync(link);
}
