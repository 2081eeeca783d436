import { readModel } from "../ir/read-model.js";
import { minion3Lines } from "../syntax/write.js";
import { runCommand } from "./process/command.js";
import { openText } from "./streams/input.js";
import { openOutput } from "./streams/output.js";

runCommand({
  name: "minion-dump",
  description: "Write a model's IR as MINION 3 text that Minion 2 reads",
  args: { file: { type: "positional", default: "-", description: "The IR; - is standard input" } },
  examples: [
    "minion-parse old.minion | minion-dump > new.minion",
    "minion-parse model.minion | minion-explain | minion-dump",
  ],
  async run({ file }) {
    const { source, text, admit } = openText(file);
    const output = openOutput();
    for (const line of minion3Lines(await readModel(text, source).then(admit))) {
      if (!output.writeLine(line)) await output.flush();
    }
  },
});
