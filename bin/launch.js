// Runs a command's bundle from the bytecode that the build saved, which is quicker than compiling it at every start.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const DIST = join(__dirname, "..", "dist");

/**
 * V8 runs damaged bytecode as it is, and crashes. So the file holds everything twice: comparing the copies is far
 * quicker than loading a module that can take a checksum.
 */
function savedBytecode(path, key) {
  try {
    const file = readFileSync(path);
    const copy = file.subarray(0, file.length / 2);
    const isSound = copy.equals(file.subarray(copy.length)) && copy.toString("utf8", 0, key.length) === key;
    return isSound ? copy.subarray(key.length) : undefined;
  } catch {
    return undefined;
  }
}

/** Compiles a bundle. Where its bytecode is missing, stale, damaged or rejected, V8 starts from the source as usual. */
function load(filename) {
  const source = readFileSync(filename, "utf8");
  // V8 would take the bytecode of any source of the same length. A bundle's first line is a digest of the rest.
  const key = `${source.slice(0, source.indexOf("\n"))} ${process.version} ${process.platform} ${process.arch}\n`;
  const cachedData = savedBytecode(`${filename}.cache`, key);
  const script = new Script(`(function (require, __filename, __dirname) {${source}\n})`, { filename, cachedData });
  return { key, script, run: () => script.runInThisContext()(require, filename, DIST) };
}

function launch(command) {
  let bundle;
  try {
    bundle = load(join(DIST, `${command}.cjs`));
  } catch (error) {
    // Node's own exit status of 1 would read as "no solution".
    console.error(`${command}: cannot start: ${error.message}\nIn a checkout, run "npm run build" first.`);
    process.exit(70);
  }
  bundle.run();
}

module.exports = { launch, load };
