// Runs a command's bundle from the bytecode that the build saved, which is quicker than compiling it at every start.
// Most of what is left is the system's work for each page of memory first touched, so nothing is copied without need.
const { closeSync, fstatSync, openSync, readSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const DIST = join(__dirname, "..", "dist");
/** Room for the code that a command starts with, and then for its bytecode. Pages that stay untouched cost nothing. */
const scratch = Buffer.allocUnsafeSlow(2 ** 21);

/**
 * The file holds the bytecode and its key, and then both again: V8 runs damaged bytecode as it is, and crashes, and
 * comparing the copies is far quicker than loading a module that can take a checksum.
 */
function savedBytecode(path, key) {
  let file;
  try {
    file = openSync(path, "r");
    const length = fstatSync(file).size >> 1;
    const copy = scratch.subarray(0, length);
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

const textAt = (file, start, length) => scratch.toString("latin1", 0, readSync(file, scratch, 0, length, start));

/**
 * Compiles a bundle. Where its bytecode is missing, stale, damaged or rejected, V8 starts from the source as usual.
 * The first line has a digest of the rest, and the length of the code to start with. Late modules follow that, and the
 * file stays open for them, since a new build may take its name.
 */
function load(filename) {
  const file = openSync(filename, "r");
  const [heading] = textAt(file, 0, 100).split("\n");
  const [start, length] = [heading.length + 1, Number(heading.split(" ")[2])];
  const source = textAt(file, start, length);
  // V8 would take the bytecode of any source of the same length.
  const key = `${heading} ${process.version} ${process.platform} ${process.arch}\n`;
  const script = new Script(source, { filename, cachedData: savedBytecode(`${filename}.cache`, key) });
  const compileLate = (from, to) =>
    new Script(textAt(file, start + length + from, to - from), { filename }).runInThisContext();
  return { key, script, run: () => script.runInThisContext()(require, filename, DIST, compileLate) };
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
