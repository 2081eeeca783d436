// Has a Web Worker schedule a job shop, and draws each better schedule, with the bound that none can beat.
const form = document.querySelector("#shop");
const progress = document.querySelector("#progress");
const chart = document.querySelector("#chart");
const ROW = 24;
let worker;

/** The same sizes always give the same jobs. */
function randomJobs(jobs, machines) {
  let state = 1;
  const below = (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
  return Array.from({ length: jobs }, () => {
    const left = [...Array(machines).keys()];
    return Array.from(left.slice(), () => ({
      machine: left.splice(below(left.length), 1)[0],
      duration: 10 + below(90),
    }));
  });
}

function box(text, properties, style) {
  const element = Object.assign(document.createElement("div"), { textContent: text }, properties);
  Object.assign(element.style, style);
  return chart.appendChild(element);
}

function draw(jobs, { starts, objective, bound }) {
  if (chart.childElementCount === 0) {
    for (const { machine } of jobs[0]) box(`M${machine + 1}`, { className: "machine" }, { top: `${ROW * machine}px` });
    for (const [j, steps] of jobs.entries()) {
      const background = `hsl(${(360 * j) / jobs.length} 70% ${j % 2 ? 82 : 68}%)`;
      for (const { machine } of steps) box(j + 1, { className: "step" }, { top: `${ROW * machine}px`, background });
    }
    for (const id of ["best", "bound"]) box("", { id, className: "mark" });
  }
  // A scale that seldom changes lets the schedule be seen to shrink.
  const share = (time) => (100 * time) / (250 * Math.ceil(objective / 250));
  const steps = jobs.flatMap((job, j) => job.map(({ duration }, k) => [starts[j][k], duration]));
  for (const [i, { style }] of chart.querySelectorAll(".step").entries())
    [style.left, style.width] = steps[i].map((time) => `${share(time)}%`);
  for (const [id, time] of Object.entries({ best: objective, bound })) {
    const mark = chart.querySelector(`#${id}`);
    mark.textContent = time === undefined ? "" : `${id} ${time}`;
    mark.style.right = `${100 - share(time ?? 0)}%`;
  }
}

function end(message) {
  worker?.terminate();
  progress.textContent = message;
  form.elements.stop.disabled = true;
}

function start() {
  end("searching");
  form.elements.stop.disabled = false;
  const jobs = randomJobs(form.elements.jobs.valueAsNumber, form.elements.machines.valueAsNumber);
  chart.replaceChildren();
  chart.style.height = `${ROW * jobs[0].length}px`;
  worker = new Worker("job-shop-worker.js", { type: "module" });
  worker.onerror = () => end('The solver did not load. In a clone, run "npm run build" first.');
  worker.onmessage = ({ data }) => {
    if (data.starts) draw(jobs, data);
    const message = data.error ?? `${data.status ?? "searching"}: schedule ${data.solutions}, after ${data.seconds} s`;
    if (data.status || data.error) end(message);
    else progress.textContent = message;
  };
  worker.postMessage(jobs);
}

form.onsubmit = (event) => {
  event.preventDefault();
  start();
};
form.elements.stop.onclick = () => end(progress.textContent.replace("searching", "stopped"));
start();
