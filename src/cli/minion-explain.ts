import { excerptOf } from "../ir/excerpt.js";
import { readModel } from "../ir/read-model.js";
import { Pacer } from "../run/pacer.js";
import { ConflictFinder } from "../search/conflict-finder.js";
import { deadlineOf } from "./arguments/numbers.js";
import { runCommand } from "./process/command.js";
import { EXIT_DONE, EXIT_NO, EXIT_STOPPED } from "./process/exit-codes.js";
import { Interruption } from "./process/interruption.js";
import { openText } from "./streams/input.js";
import { warn } from "./streams/messages.js";
import { openOutput } from "./streams/output.js";
import { writeRecords } from "./streams/record-output.js";

runCommand({
  name: "minion-explain",
  description: "Say why a model has no solution: write a minimal set of its constraints that conflict",
  args: {
    file: { type: "positional", default: "-", description: "The model's IR; - is standard input" },
    "time-limit": { type: "string", valueHint: "S", description: "After S seconds, write the smallest set so far" },
  },
  examples: [
    "minion-parse model.minion | minion-explain | minion-dump",
    `minion-explain --time-limit 60 model.ir | jq 'select(.type == "constraint") | .line'`,
  ],
  async run(args) {
    const deadline = deadlineOf("--time-limit", args["time-limit"]);
    const output = openOutput();
    const interruption = new Interruption();
    const { source, text, admit } = openText(args.file);
    const model = await interruption.race(readModel(text, source).then(admit), deadline);
    const finder = model && new ConflictFinder(model);
    const conflicts = finder && (await new Pacer(deadline, interruption.signal).complete(finder.run()));
    if (conflicts === false) {
      warn("minion-explain: the model has a solution, so there is no conflict to explain");
      return EXIT_NO;
    }
    if (model) {
      const constraints = finder?.smallest?.map((index) => model.constraints[index]) ?? model.constraints;
      await writeRecords(output, async (write) => {
        for (const record of excerptOf(model, constraints)) await write(record);
      });
    }
    for (const label of finder?.labels ?? []) warn(`minion-explain: in conflict: ${label}`);
    if (conflicts) return EXIT_DONE;
    const state = finder?.smallest
      ? "these constraints conflict, but fewer may too"
      : "the model may yet have a solution";
    warn(`minion-explain: stopped early; ${state}`);
    await interruption.endIfReceived();
    return EXIT_STOPPED;
  },
});
