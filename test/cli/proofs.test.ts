import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { IS_LONG } from "../support/length.js";
import { golomb, pigeons, queens } from "../support/sized-models.js";
import { fromLines, run, shell, temporaryFile, toLines } from "./run.js";

async function certify(records, flags: string[], name = "m.proof") {
  const [model, proof] = [temporaryFile("m.ir", toLines(records)), temporaryFile(name)];
  const solved = await run("minion-solve", [...flags, "--proof", proof, model]);
  const checked = await run("minion-check", ["--proof", proof, model]);
  return { model, proof, solved, checked, verdict: fromLines(checked.stdout)[0] };
}

test("an optimum is certified in a gzipped proof, and a bad step is exit 1 with its line", async () => {
  const { model, proof, checked, verdict } = await certify(golomb(5), ["--free"], "m.proof.gz");
  expect([checked.exitCode, verdict.proves, verdict.bound]).toEqual([0, "the optimum is 11", 11]);
  const records = fromLines(gunzipSync(readFileSync(proof)).toString());
  const forged = toLines(records.toSpliced(1, 0, { type: "nogood", id: 1, facts: [] }));
  expect(await run("minion-check", ["--proof", "-", model], forged)).toMatchObject({
    exitCode: 1,
    stderr: "<stdin>:2: propagation does not fail under the facts of this nogood\n",
  });
});

test.runIf(IS_LONG)("a proof changes neither the solutions nor the exit code", async () => {
  const { model, solved } = await certify(queens(6), ["--all", "--threads", "2", "--preprocess", "SAC"]);
  expect(solved.stdout).toBe((await run("minion-solve", ["--all", model])).stdout);
  const refuted = await certify(pigeons(5), []);
  expect([refuted.solved.exitCode, refuted.checked.exitCode, refuted.verdict.proves]).toEqual([1, 0, "no solution"]);
});

test.runIf(IS_LONG)("a stopped run proves what it had", async () => {
  const counted = await certify(queens(8), ["--all", "--count", "--node-limit", "300"]);
  expect([counted.solved.exitCode, counted.checked.exitCode]).toEqual([3, 0]);
  expect(counted.verdict).toMatchObject({
    status: "stopped",
    proves: `at least ${Number(counted.solved.stdout)} solutions`,
  });
  const { model, proof } = counted;
  const ruler = toLines(golomb(13));
  const { stdout } = await shell(
    `cat > ${model}; mkfifo ${proof}.out; minion-solve --proof ${proof} ${model} > ${proof}.out & exec < ${proof}.out
     read -r; kill -TERM $!; cat > /dev/null; wait; minion-check --proof ${proof} ${model}`,
    ruler,
  );
  const [{ status, bound, objective }] = fromLines(stdout);
  // The shortest such ruler has length 106.
  expect([status, bound <= 106, objective >= 106]).toEqual(["stopped", true, true]);
});

test.runIf(IS_LONG)("constraints may be nested as deeply as the IR allows", async () => {
  let constraint = { name: "ineq", args: ["q[0]", "q[1]", 0] };
  for (let depth = 0; depth < 250; depth++)
    constraint = {
      name: "reify",
      args: [{ name: "watched-or", args: [[constraint, { name: "false", args: [] }]] }, 0],
    };
  const { verdict } = await certify([...queens(4), { type: "constraint", ...constraint }], ["--all"]);
  expect(verdict.proves).toBe("exactly 1 solution");
});

test.runIf(IS_LONG).each([
  ["minion-solve --proof $M.p --checkpoint $M.c $M", "--proof cannot be used with --checkpoint"],
  ["minion-solve --proof $M $M", "--proof would overwrite the model"],
  ["minion-solve --proof $M.p --output $M.p $M", "--proof would overwrite the output"],
  ["minion-solve --proof - $M", "--proof needs the name of a file"],
  ["minion-solve --proof $M/p $M", "cannot write"],
  ["minion-check --proof $M.absent $M", "cannot read"],
  ["minion-check --proof /dev/null $M", "the input is empty"],
  ["minion-check --proof $M $M", ':1:1: expected a proof, which begins with a "proof" record'],
  ["minion-check --proof $M.1 $M.2 $M", "--proof takes one file"],
  ["minion-check --proof - - < $M", "cannot both come from standard input"],
  [`echo '{"type":"proof","version":2,"model":""}' | minion-check --proof - $M`, "this is proof version 2"],
])("%s is exit 2", async (script, reason) => {
  const model = temporaryFile("m.ir", toLines(queens(4)));
  const { exitCode, stderr } = await shell(`M=${model}; ${script}`);
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining(reason)]);
  expect(readFileSync(model, "utf8")).toBe(toLines(queens(4)));
});
