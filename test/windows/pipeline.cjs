// Usage: node pipeline.cjs COMMAND ARGS... [+ COMMAND ARGS...]...
// Runs installed commands with real pipes between them, where Wine's cmd.exe would use temporary files. It leaves their
// process numbers in the file `pids`, and their exit statuses in `statuses`.
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");

// Ctrl-C is for the commands.
process.on("SIGINT", () => {});

const stages = process.argv.slice(2).join(" ").split(" + ");
const children = [];
for (const stage of stages) {
  const [command, ...args] = stage.split(" ");
  const input = children.at(-1)?.stdout;
  const stdio = [input ?? "inherit", children.length < stages.length - 1 ? "pipe" : "inherit", "inherit"];
  children.push(spawn(process.execPath, [join(process.env.TOOLKIT, "bin", command), ...args], { stdio }));
  input?.destroy();
}
writeFileSync("pids", children.map(({ pid }) => pid).join(" "));
Promise.all(children.map((child) => once(child, "exit"))).then((ends) =>
  writeFileSync("statuses", ends.map(([status]) => status).join(" ")),
);
