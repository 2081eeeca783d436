import { readModel } from "../ir/read-model.js";
import { split } from "../run/split.js";
import { VAR_ORDERS } from "../search/options.js";
import { wholeNumber } from "./arguments/numbers.js";
import { runCommand } from "./process/command.js";
import { openText } from "./streams/input.js";
import { openOutput } from "./streams/output.js";
import { writeRecords } from "./streams/record-output.js";

const MAX_PARTS = 100_000;

runCommand({
  name: "minion-split",
  description: "Cut a model's search into disjoint parts, one record a line",
  args: {
    file: { type: "positional", default: "-", description: "The model's IR; - is standard input" },
    parts: { type: "string", valueHint: "N", default: "100", description: "How many parts to aim for" },
    "var-order": {
      type: "enum",
      options: [...VAR_ORDERS],
      valueHint: "ORDER",
      description: "Cut and balance for this heuristic",
    },
  },
  examples: [
    "minion-split --parts 200 model.ir > parts.ndjson",
    "sed -n 7p parts.ndjson | cat model.ir - | minion-solve --all",
    "parallel --pipe -N1 'cat model.ir - | minion-solve --all --count --threads 1' < parts.ndjson | jq -s add",
  ],
  async run(args) {
    const wanted = wholeNumber("--parts", args.parts, 1, MAX_PARTS) as number;
    const output = openOutput();
    const { source, text, admit } = openText(args.file);
    const parts = await split(await readModel(text, source).then(admit), wanted, { varOrder: args["var-order"] });
    await writeRecords(output, async (write) => {
      for (const part of parts) await write(part);
    });
  },
});
