// Has a Web Worker solve the model in the text box, and draws what it finds.
const form = document.querySelector("#text form");
const status = document.querySelector("#status");
const table = document.querySelector("table");
let worker;

function draw(rows) {
  table.replaceChildren();
  for (const row of rows) {
    const line = table.insertRow();
    for (const value of row) {
      const cell = line.insertCell();
      cell.textContent = value;
      cell.style.background = value === 0 ? "#eee" : `hsl(${70 + 137 * value} 80% 80%)`;
    }
  }
}

function end(message) {
  worker?.terminate();
  status.textContent = message;
  form.elements.stop.disabled = true;
}

function start() {
  end("Solving…");
  draw([]);
  form.elements.stop.disabled = false;
  worker = new Worker("worker.js", { type: "module" });
  worker.onerror = () => end('The solver did not load. In a clone, run "npm run build" first.');
  worker.onmessage = ({ data }) => {
    if (data.type === "solution") draw(data.print);
    else if (data.type === "summary") end(`${data.status}: ${data.nodes} nodes, ${data.seconds} s`);
    else end(data.message);
  };
  worker.postMessage(form.elements.model.value);
}

form.onsubmit = (event) => {
  event.preventDefault();
  start();
};
form.elements.stop.onclick = () => end("stopped");
form.elements.model.value = await (await fetch("../block-design.minion")).text();
start();
