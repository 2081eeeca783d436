import { parseRecords } from "../syntax/parse.js";
import { runCommand } from "./process/command.js";
import { openText } from "./streams/input.js";
import { warn } from "./streams/messages.js";
import { openOutput } from "./streams/output.js";

runCommand({
  name: "minion-parse",
  description: "Check a model in MINION 1, 2 or 3, or FlatZinc, and write it as IR: JSON records, one a line",
  args: { file: { type: "positional", default: "-", description: "The model, perhaps gzipped; - is standard input" } },
  examples: [
    "minion-parse model.minion | minion-solve --all | minion-print",
    `minion-parse model.minion | jq -r 'select(.type == "var").name'`,
  ],
  async run({ file }) {
    const { source, text } = openText(file);
    const output = openOutput();
    for await (const batch of parseRecords(text, source, { onWarning: warn })) {
      // One call for the batch is much faster than one for each record. Only records have a "type" key.
      const lines = JSON.stringify(batch).slice(1, -1).replaceAll(',{"type":', '\n{"type":');
      if (!output.writeLine(lines)) await output.flush();
    }
  },
});
