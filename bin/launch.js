// Runs a command's bundle from the bytecode that the build saved, which is quicker than compiling it at every start.
// Most of what is left is the system's work for each page of memory first touched, so nothing is copied without need.
const { closeSync, fstatSync, openSync, readFileSync, readSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const DIST = join(__dirname, "..", "dist");

/**
 * The file holds the bytecode and its key, and then both again: V8 runs damaged bytecode as it is, and crashes, and
 * comparing the copies is far quicker than loading a module that can take a checksum. `spare` may be overwritten.
 */
function savedBytecode(path, key, spare) {
  let file;
  try {
    file = openSync(path, "r");
    const length = fstatSync(file).size >> 1;
    const copy = length <= spare.length ? spare.subarray(0, length) : Buffer.allocUnsafeSlow(length);
    readSync(file, copy, 0, length, 0);
    const piece = Buffer.allocUnsafeSlow(2 ** 15);
    for (let at = 0; at < length; at += piece.length) {
      const count = readSync(file, piece, 0, Math.min(piece.length, length - at), length + at);
      if (!piece.subarray(0, count).equals(copy.subarray(at, at + piece.length))) return undefined;
    }
    return copy.toString("latin1", length - key.length) === key ? copy.subarray(0, -key.length) : undefined;
  } catch {
    return undefined;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Compiles a bundle. Where its bytecode is missing, stale, damaged or rejected, V8 starts from the source as usual. */
function load(filename) {
  const bytes = readFileSync(filename);
  const source = bytes.toString("latin1");
  // V8 would take the bytecode of any source of the same length. A bundle's first line is a digest of the rest.
  const key = `${source.slice(0, source.indexOf("\n"))} ${process.version} ${process.platform} ${process.arch}\n`;
  const script = new Script(source, { filename, cachedData: savedBytecode(`${filename}.cache`, key, bytes) });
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
