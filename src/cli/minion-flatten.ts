import { createFlattener } from "../ir/flatten.js";
import { linesOf } from "../ir/lines.js";
import { readRecords } from "../ir/read-records.js";
import { IR_VERSION, type IrRecord } from "../ir/records.js";
import { runCommand } from "./process/command.js";
import { openText } from "./streams/input.js";
import { openOutput } from "./streams/output.js";

runCommand({
  name: "minion-flatten",
  description: "Expand the rows, columns and matrices of a model's IR into lists of scalars",
  args: { file: { type: "positional", default: "-", description: "The IR; - is standard input" } },
  examples: [
    "minion-parse model.minion | minion-flatten",
    `minion-flatten model.ir | jq -c 'select(.name == "alldiff") | .args[0]'`,
  ],
  async run({ file }) {
    const { source, text } = openText(file);
    const output = openOutput();
    const flatten = createFlattener(source);
    const write = (record: IrRecord): boolean => output.writeLine(JSON.stringify(record));
    // Whatever the input's own framing, the output has one `model` first and one `end` last. So if a late record is
    // refused, the next command sees a cut-off stream, and not a smaller model.
    let started = false;
    await readRecords(linesOf(text), source, (record) => {
      if (!started) write(record.type === "model" ? record : { type: "model", ir: IR_VERSION, source });
      started = true;
      if (record.type === "model" || record.type === "end") return undefined;
      return write(flatten(record)) ? undefined : output.flush();
    });
    write({ type: "end" });
  },
});
