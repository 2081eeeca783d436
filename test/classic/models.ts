import { run, temporaryFile } from "../cli/run.js";

/** Four solutions, and a variable of each kind. */
export const small = ({ search = "", constraints = "" } = {}) => `MINION 3
**VARIABLES**
DISCRETE x[2] {1..3}
BOOL b
BOUND y {0..9}
SPARSEBOUND s {1,5,7}
DISCRETE m[1,2] {4..4}
ALIAS z = b
**SEARCH**
VARORDER [x,b]
PRINT [[x],[b,!b,-3]]
${search}
**CONSTRAINTS**
diseq(x[0],x[1]) diseq(x[0],2) eq(y,x[0]) eq(b,1)
${constraints}
**EOF**
`;

export const best = small({ search: "MAXIMISING y" });
export const impossible = small({ constraints: "eq(b,0)" });

export function queens(n: number, search = "") {
  const diagonals = [];
  for (let i = 0; i < n; i++)
    for (let j = i + 1; j < n; j++)
      diagonals.push(
        `watched-or({ineq(q[${i}],q[${j}],${j - i - 1}),ineq(q[${j}],q[${i}],${i - j - 1})})`,
        `watched-or({ineq(q[${j}],q[${i}],${j - i - 1}),ineq(q[${i}],q[${j}],${i - j - 1})})`,
      );
  return `MINION 3\n**VARIABLES**\nDISCRETE q[${n}] {1..${n}}\n**SEARCH**\n${search}
**CONSTRAINTS**\nalldiff(q)\n${diagonals.join("\n")}\n**EOF**\n`;
}

/** More solutions than any run could count. */
export const endless = "MINION 3\n**VARIABLES**\nBOOL b[80]\n**EOF**\n";

export const minion = (model: string, ...switches: string[]) => run("minion", [...switches, "--"], model);

/** The lines after the two that name the program. */
export const bareLines = async (model: string, ...switches: string[]) =>
  (await minion(model, "-printsolsonly", ...switches)).stdout.split("\n").slice(2, -1);

export const scratch = () => temporaryFile("out");

/** Output without the figures that change from run to run. */
export const steady = (text: string) => text.replace(/\d+\.\d{6}/g, "T").replace(/(seed|kB\)): \d+/g, "$1: N");
