import { expect, test } from "vitest";
import { run, shell } from "./run.js";

test("upgrades a MINION 1 file", async () => {
  const old = "MINION 1\n1 0 0 0 1 {1,5} 1\n[x1] [d] 0 1 [[x0,x1]] 0 objective none print m0\nsum(m0,2)\n";
  expect((await shell("minion-parse | minion-dump", old)).stdout).toBe(`MINION 3
# Written from <stdin>
**VARIABLES**
BOOL x0
DISCRETE x1 {1..5}
ALIAS m0[1,2] = [[x0,x1]]
**SEARCH**
VARORDER STATIC [x1]
VALORDER [d]
VARORDER AUX STATIC [x0]
PRINT [m0]
**CONSTRAINTS**
w-inset(x1,[1,5])
sumleq([x0,x1],2)  # line 4
sumgeq([x0,x1],2)  # line 4
**EOF**
`);
});

test("writes nothing for a cut-off stream", async () => {
  expect(await run("minion-dump", [], '{"type":"model","ir":1}\n')).toMatchObject({ exitCode: 2, stdout: "" });
});

test("the name of the source cannot leave its comment", async () => {
  const { stdout } = await run("minion-dump", [], '{"type":"model","ir":1,"source":"a\\n**EOF**"}\n{"type":"end"}');
  expect(stdout.split("\n")[1]).toBe("# Written from a\ufffd**EOF**");
});
