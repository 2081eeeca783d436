// A week's roster that breaks the fewest wishes, and why there is none if Ann takes the weekend off.
// With --ir it writes the model instead, and with --ir --leave the impossible one, for minion-explain.
import { pipeline } from "node:stream/promises";
import { CpModel, explain, findBest, sum } from "minion-toolkit";

const nurses = ["Ann", "Bob", "Cyd", "Dee"];
const days = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const shifts = ["off", "early", "late", "night"];
const [OFF, EARLY, LATE, NIGHT] = shifts.keys();

const model = new CpModel();
const roster = model.intVar("roster", OFF, NIGHT, [nurses.length, days.length]);
const [ann, bob, cyd, dee] = roster;
const tally = (cells, shift) => sum(cells.map((cell) => cell.eq(shift)));

for (const [d, day] of days.entries()) {
  const staff = roster.map((week) => week[d]);
  for (const shift of [EARLY, LATE, NIGHT]) model.add(tally(staff, shift).eq(1), `one on each shift on ${day}`);
}
for (const week of roster) {
  for (let d = 1; d < days.length; d++)
    model.add(week[d - 1].eq(NIGHT).implies(week[d].ne(EARLY)), "no early shift after a night");
  model.add(tally(week, OFF).ge(1), "everyone has a day off");
  model.add(tally(week, NIGHT).le(3), "at most three nights each");
}
model.add([bob[5].ne(NIGHT), cyd[5].ne(NIGHT)], "Bob and Cyd cannot work on Saturday night");
model.add([bob[6].ne(EARLY), cyd[6].ne(EARLY)], "Bob and Cyd cannot work early on Sunday");

const wishes = [ann[0].eq(OFF), bob[0].eq(OFF), cyd[2].eq(LATE), dee[2].eq(LATE), tally(dee, NIGHT).eq(0)];
model.minimize(sum(wishes.map((wish) => wish.not())));
const grantLeave = () => model.add([ann[5].eq(OFF), ann[6].eq(OFF)], "Ann has the weekend off");

if (process.argv.includes("--ir")) {
  if (process.argv.includes("--leave")) grantLeave();
  await pipeline(model.ir(), process.stdout);
} else {
  const { status, solution, objective } = await findBest(model, { timeLimit: 10 });
  const line = (name, cells) => console.log([name, ...cells].reduce((text, it, i) => text.padEnd(6 * i) + it));
  line("", days);
  for (const [n, week] of solution.value(roster).entries())
    line(
      nurses[n],
      week.map((shift) => shifts[shift]),
    );
  console.log(`${status}: ${objective} of ${wishes.length} wishes broken`);
  grantLeave();
  console.log("\nWith Ann's leave there is no roster, because:");
  for (const label of (await explain(model)).labels) console.log(`- ${label}`);
}
