import { readSolutions } from "../ir/solutions.js";
import { parseSelection } from "../output/matrix.js";
import { FORMATS, printSolutions } from "../output/print.js";
import { runCommand } from "./process/command.js";
import { dieOf } from "./process/signals.js";
import { openSolutions } from "./streams/input.js";
import { openOutput } from "./streams/output.js";

/** minion-solve has written its last solution within a second of Ctrl-C. */
const GRACE_MILLISECONDS = 1500;

runCommand({
  name: "minion-print",
  description: "Show solutions as aligned grids, Minion's own output, a table or a picture",
  args: {
    file: { type: "positional", default: "-", description: "The solutions; - is standard input" },
    format: {
      type: "enum",
      options: Object.keys(FORMATS),
      valueHint: "FORMAT",
      default: "grid",
      description: "How to show them",
    },
    matrix: { type: "string", valueHint: "NAME", description: "Show only this matrix, or a slice such as m[0,_,_]" },
    last: { type: "boolean", description: "Show only the last solution: the best, when optimising" },
    color: {
      type: "enum",
      options: ["auto", "always", "never"],
      valueHint: "WHEN",
      default: "auto",
      description: "Colour the grid by value, by default on a terminal unless NO_COLOR is set",
    },
  },
  examples: [
    "minion-parse model.minion | minion-solve --all | minion-print",
    "minion-solve model.ir | minion-print --last --format svg > best.svg",
    "minion-solve --show cube model.ir | minion-print --matrix 'cube[_,_,0]'",
    "minion-solve --all model.ir | minion-print --format csv > all.csv",
  ],
  async run({ file, format: formatName, matrix, last, color }) {
    const selection = matrix === undefined ? undefined : parseSelection(matrix);
    const { source, text } = openSolutions(file);
    const output = openOutput();
    const wantsColour = output.isTerminal && !process.env.NO_COLOR && process.env.TERM !== "dumb";
    const format = FORMATS[formatName as keyof typeof FORMATS](color === "auto" ? wantsColour : color === "always");
    const write = (piece: string): Promise<void> | undefined => (output.write(piece) ? undefined : output.flush());

    // Ctrl-C reaches the whole pipeline. Dying at once would lose what the solver is still writing, and what is held
    // back for the end.
    const stop = new AbortController();
    let interrupted = false;
    process.on("SIGINT", () => {
      interrupted = true;
      setTimeout(() => stop.abort(), GRACE_MILLISECONDS);
      setTimeout(() => dieOf("SIGINT"), 2 * GRACE_MILLISECONDS);
    });
    await printSolutions(readSolutions(text, source), write, { format, selection, last, signal: stop.signal });
    await output.flush();
    if (interrupted) dieOf("SIGINT");
  },
});
