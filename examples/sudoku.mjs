// Solves a sudoku. With --ir it writes the model instead: node sudoku.mjs --ir | minion-solve | minion-print
import { pipeline } from "node:stream/promises";
import { allDifferent, CpModel, findBest } from "minion-toolkit";

const puzzle = [
  ".8.1.7.2.",
  ".4......8",
  ".2.9..4.7",
  ".7..6.2..",
  "..6.2.8..",
  "..2.9..5.",
  "1.4..9.8.",
  "7......3.",
  ".6.8.4.1.",
];

const model = new CpModel();
const grid = model.intVar("grid", 1, 9, [9, 9]);
for (let i = 0; i < 9; i++) {
  const [top, left] = [i - (i % 3), 3 * (i % 3)];
  model.add(allDifferent(grid[i]), `row ${i + 1}`);
  model.add(allDifferent(grid.map((row) => row[i])), `column ${i + 1}`);
  model.add(allDifferent(grid.slice(top, top + 3).map((row) => row.slice(left, left + 3))), `box ${i + 1}`);
  for (const [j, clue] of [...puzzle[i]].entries()) if (clue !== ".") model.add(grid[i][j].eq(Number(clue)));
}

if (process.argv.includes("--ir")) await pipeline(model.ir(), process.stdout);
else {
  const { solution } = await findBest(model);
  for (const row of solution.value(grid)) console.log(row.join(" "));
}
