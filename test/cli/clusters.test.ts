// Runs the recipes of docs/clusters.md as they are written there.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { IS_LONG } from "../support/length.js";
import { golomb, QUEENS_COUNTS, queens } from "../support/sized-models.js";
import { fromLines, ROOT, shell, temporaryFile, toLines } from "./run.js";

const SSHD = "/usr/sbin/sshd";
const PAGE = readFileSync(join(ROOT, "docs/clusters.md"), "utf8");
const BLOCKS = [...PAGE.matchAll(/^```\w+\n(.*?)^```/gms)].map((match) => match[1]);
const recipe = (phrase: string) => (BLOCKS.find((block) => block.includes(phrase)) as string).replace("200", "6");
const COUNT = recipe("total.jq\n");
const RUN_ON_HOSTS = recipe("--sshloginfile");
const RUN_HERE = RUN_ON_HOSTS.replace(/--(sshloginfile|workdir|basefile) \S+/g, "");

/** GNU parallel is slow to start. */
const longTest = test.runIf(IS_LONG);

function need(skip: (note: string) => void, ...tools: string[]) {
  const missing = tools.filter((tool) => spawnSync("sh", ["-c", `command -v ${tool}`]).status !== 0);
  if (missing.length === 0) return;
  console.warn(`Skipping a cluster recipe, which needs ${missing.join(" and ")}`);
  skip(`needs ${missing.join(" and ")}`);
}

async function folderWith(records: readonly unknown[]) {
  const folder = dirname(temporaryFile("m.ir", toLines(records)));
  writeFileSync(join(folder, "part.sh"), recipe("part=$1"));
  writeFileSync(join(folder, "total.jq"), recipe("[inputs | objects"));
  const inside = (script: string) => shell(`cd '${folder}'; export PARALLEL_HOME=$PWD\n${script}`);
  await inside(recipe("> parts.ndjson"));
  return { folder, inside };
}

longTest("the one-line sum is right, and is no number if the parts are stopped", async ({ skip }) => {
  need(skip, "parallel", "jq");
  const { inside } = await folderWith(queens(8));
  expect((await inside(recipe("--pipe"))).stdout).toBe("92\n");
  const stopped = await inside(recipe("--pipe").replace("--count", "--count --node-limit 2"));
  expect(JSON.parse(stopped.stdout).status).toBe("stopped");
});

longTest("listing gives the solutions of one run, or none if a part is lost", async ({ skip }) => {
  need(skip, "parallel", "jq");
  const { inside } = await folderWith(queens(8));
  await inside(RUN_HERE.replace("--count", ""));
  const valuesOf = async (script: string) => fromLines((await inside(script)).stdout).map(({ values }) => values);
  expect(await valuesOf(recipe("xargs cat"))).toEqual(await valuesOf("minion-solve --all m.ir"));
  await inside("rm out/6.out");
  expect(await valuesOf(recipe("xargs cat"))).toEqual([]);
});

longTest("optimising gives the optimum", async ({ skip }) => {
  need(skip, "parallel", "jq");
  const { inside } = await folderWith(golomb(6));
  expect((await inside(RUN_HERE.replace("--count", ""))).exitCode).toBe(0);
  expect(JSON.parse((await inside(recipe("min_by"))).stdout).objective).toBe(17);
});

test("fewer Slurm tasks than parts do them all, and resume", async ({ skip }) => {
  need(skip, "jq");
  const { folder, inside } = await folderWith(queens(8));
  const submit = async (job: string) => {
    writeFileSync(join(folder, "job.sh"), job);
    await inside("mkdir -p out; for i in 1 2; do SLURM_ARRAY_TASK_ID=$i SLURM_ARRAY_TASK_COUNT=2 sh job.sh; done");
    return (await inside(COUNT)).stdout;
  };
  expect(await submit(recipe("SLURM").replace("--count", "--count --node-limit 2"))).toBe("");
  expect(await submit(recipe("SLURM"))).toBe("92\n");
});

/** Starts an sshd on loopback that accepts one new key, and writes the `hosts` file for it. */
async function startHost(folder: string) {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as { port: number };
  await once(probe.close(), "close");
  for (const key of ["host", "user"])
    spawnSync("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-f", join(folder, key)]);
  const write = (name: string, ...lines: string[]) => writeFileSync(join(folder, name), `${lines.join("\n")}\n`);
  write(
    "sshd_config",
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${folder}/host`,
    `AuthorizedKeysFile ${folder}/user.pub`,
    "PasswordAuthentication no",
    "KbdInteractiveAuthentication no",
    "StrictModes no",
    "PidFile none",
    `SetEnv PATH=${join(ROOT, "bin")}:${dirname(process.execPath)}:/usr/bin:/bin`,
  );
  write("known_hosts", `[127.0.0.1]:${port} ${readFileSync(join(folder, "host.pub"), "utf8")}`);
  write(
    "ssh_config",
    `Port ${port}`,
    `IdentityFile ${folder}/user`,
    "IdentitiesOnly yes",
    `UserKnownHostsFile ${folder}/known_hosts`,
    "BatchMode yes",
  );
  write("hosts", "2/127.0.0.1");
  const sshd = spawn(SSHD, ["-D", "-e", "-f", join(folder, "sshd_config")]);
  onTestFinished(() => void sshd.kill());
  const [greeting] = await once(sshd.stderr, "data");
  sshd.stderr.resume();
  expect(String(greeting)).toContain("Server listening");
}

longTest("over ssh, a killed job is retried, and until it succeeds there is no total", async ({ skip }) => {
  need(skip, "parallel", "jq", "rsync", "ssh", SSHD);
  if (process.getuid?.() === 0 && !existsSync("/run/sshd")) skip("as root, sshd needs the folder /run/sshd");
  const { folder, inside } = await folderWith(queens(9));
  await startHost(folder);
  // The solver of part 2 is killed once, and that of part 4 for as long as a file exists.
  const sabotage = `case $1 in *'"index":2,'*) mkdir once 2>/dev/null;; *'"index":4,'*) [ -e ${folder}/broken ];; *) false;; esac &&
    alias minion-solve='timeout -s KILL 0.02 minion-solve'\n`;
  writeFileSync(join(folder, "part.sh"), sabotage + recipe("part=$1"));
  const runParts = `PARALLEL_SSH="ssh -F $PWD/ssh_config" ${RUN_ON_HOSTS.replace("minion-job", join(folder, "remote"))}`;

  expect((await inside(`touch broken; ${runParts}`)).exitCode).toBe(1);
  expect(existsSync(join(folder, "remote/once"))).toBe(true);
  expect(await inside(COUNT)).toMatchObject({ stdout: "", stderr: expect.stringContaining("missing") });
  const again = await inside(`rm broken; ${runParts}`);
  expect(again.exitCode, again.stderr).toBe(0);
  expect((await inside(COUNT)).stdout).toBe(`${QUEENS_COUNTS[9]}\n`);
  expect(Number((await inside("wc -l < jobs.log")).stdout)).toBe(1 + 6 + 1);
});
