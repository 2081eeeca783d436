// Schedules jobs, whose steps each need one machine, to end soonest. With --ir it writes the model instead:
// node job-shop.mjs --ir | minion-solve --free | tail -1 | minion-print
import { pipeline } from "node:stream/promises";
import { CpModel, findBest, max, noOverlap, task } from "minion-toolkit";

// For each job, the machine and the duration of each of its steps, in order.
const machines = ["ABCDE", "CAEBD", "BDACE", "ECBAD", "DAECB", "BEDCA"];
const durations = [
  [4, 7, 3, 6, 2],
  [8, 3, 5, 4, 6],
  [5, 6, 7, 2, 4],
  [3, 9, 2, 5, 7],
  [6, 2, 8, 4, 3],
  [7, 4, 3, 6, 5],
];
const horizon = durations.flat().reduce((total, duration) => total + duration);

const model = new CpModel();
const starts = model.intVar("start", 0, horizon, [machines.length, 5]);
const jobs = starts.map((row, j) => row.map((start, k) => task(start, durations[j][k])));
const tasksOn = (machine) => jobs.map((job, j) => job[machines[j].indexOf(machine)]);

for (const job of jobs) for (let k = 1; k < job.length; k++) model.add(job[k - 1].end.le(job[k].start));
for (const machine of "ABCDE") model.add(noOverlap(tasksOn(machine)));
model.minimize(max(jobs.map((job) => job.at(-1).end)));

if (process.argv.includes("--ir")) await pipeline(model.ir(), process.stdout);
else {
  const { status, solution, objective, bound } = await findBest(model, { timeLimit: 10 });
  for (const machine of "ABCDE") {
    const line = Array(objective).fill(".");
    for (const [j, { start, end }] of solution.value(tasksOn(machine)).entries()) line.fill(j + 1, start, end);
    console.log(machine, line.join(""));
  }
  console.log(`${status}: ends at ${objective}, and none can end before ${bound}`);
}
