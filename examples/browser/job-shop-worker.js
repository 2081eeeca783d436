// With a bundler, import from "minion-toolkit".
import { CpModel, findBest, max, noOverlap, task } from "../../dist/browser.js";

/** Each job is a list of steps, each with its `machine` and `duration`. */
async function schedule(jobs) {
  const model = new CpModel();
  const horizon = jobs.flat().reduce((total, { duration }) => total + duration, 0);
  const starts = model.intVar("start", 0, horizon, [jobs.length, jobs[0].length]);
  const tasks = jobs.map((steps, j) => steps.map(({ duration }, k) => task(starts[j][k], duration)));

  for (const job of tasks) for (let k = 1; k < job.length; k++) model.add(job[k - 1].end.le(job[k].start));
  for (const { machine } of jobs[0])
    model.add(noOverlap(tasks.map((job, j) => job.filter((_, k) => jobs[j][k].machine === machine))));
  model.minimize(max(tasks.map((job) => job.at(-1).end)));

  const report = ({ solution, ...figures }) => postMessage({ ...figures, starts: solution?.value(starts) });
  report(await findBest(model, { timeLimit: 60, onProgress: report }));
}

addEventListener("message", ({ data }) => schedule(data).catch(({ message }) => postMessage({ error: message })));
