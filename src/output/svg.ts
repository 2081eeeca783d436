import { UsageError } from "../core/errors.js";
import { printable } from "../core/printable.js";
import { objectiveText, summaryText } from "./captions.js";
import { cellWidths } from "./cell-widths.js";
import type { Format } from "./format.js";
import { cellText, isAbsent } from "./matrix.js";
import { webColour } from "./palette.js";
import { panelsOf, type Row, type View } from "./view.js";

/** A picture starts with its size, so it is held until the stream ends. Viewers give up long before this many cells. */
const MAX_CELLS = 250_000;

const FONT_SIZE = 14;
const CHARACTER_WIDTH = 8.5;
const CELL_SIZE = 28;
const CAPTION_HEIGHT = 22;
const GAP = 16;
/** Drawings that stand side by side wrap at this width. */
const PAGE_WIDTH = 960;

interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly markup: string;
}

/** One picture of all the solutions. */
export function svgFormat(): Format {
  const solutions: Drawing[] = [];
  const summaries: Drawing[] = [];
  let cellCount = 0;
  return {
    solution(view) {
      cellCount += 1 + panelsOf(view).flatMap((panel) => panel.rows.flat()).length;
      if (cellCount > MAX_CELLS) {
        throw new UsageError(
          `the picture stops before solution ${view.index}, at the limit of ${MAX_CELLS} cells: try --last or --matrix`,
        );
      }
      solutions.push(drawSolution(view));
      return "";
    },
    summary(summary) {
      summaries.push(drawCaption(summaryText(summary)));
      return "";
    },
    finish: () =>
      solutions.length + summaries.length === 0
        ? ""
        : page(flow([flow(solutions, 2 * GAP, PAGE_WIDTH), ...summaries], GAP, 0)),
  };
}

function page({ width, height, markup }: Drawing): string {
  const [right, bottom] = [width + 2 * GAP, height + 2 * GAP];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${right}" height="${bottom}" viewBox="0 0 ${right} ${bottom}" font-family="monospace" font-size="${FONT_SIZE}">
<rect width="100%" height="100%" fill="white"/>
${moved(markup, GAP, GAP)}
</svg>
`;
}

function drawSolution(view: View): Drawing {
  const objective = view.objective === undefined ? "" : `, objective ${objectiveText(view.objective)}`;
  const panels = panelsOf(view).map(({ title, rows }) =>
    title === undefined ? drawRows(rows) : flow([drawCaption(title), drawRows(rows)], 0, 0),
  );
  return flow([drawCaption(`solution ${view.index}${objective}`), flow(panels, GAP, PAGE_WIDTH)], 0, 0);
}

function drawCaption(caption: string): Drawing {
  const text = printable(caption);
  const escaped = text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  const markup = `<text y="${FONT_SIZE}">${escaped}</text>`;
  return { width: Math.ceil(text.length * CHARACTER_WIDTH), height: CAPTION_HEIGHT, markup };
}

function drawRows(rows: readonly Row[]): Drawing {
  const sizes = cellWidths(rows).map((length) => Math.max(CELL_SIZE, Math.ceil(length * CHARACTER_WIDTH) + 10));
  const cells = rows.flatMap((row, i) =>
    row.map((value, j) => {
      const [x, y] = [j * sizes[i], i * CELL_SIZE];
      const paint = isAbsent(value) ? 'fill="white" stroke="#eeeeee"' : `fill="${webColour(value)}" stroke="white"`;
      const box = `<rect x="${x}" y="${y}" width="${sizes[i]}" height="${CELL_SIZE}" ${paint}/>`;
      return `${box}<text x="${x + sizes[i] / 2}" y="${y + CELL_SIZE / 2 + 5}" text-anchor="middle">${cellText(value)}</text>`;
    }),
  );
  const width = rows.reduce((widest, row, i) => Math.max(widest, row.length * sizes[i]), 0);
  return { width, height: rows.length * CELL_SIZE, markup: cells.join("\n") };
}

/** Sets drawings from left to right, and starts a new line where one would pass `maxWidth`. */
function flow(drawings: readonly Drawing[], gap: number, maxWidth: number): Drawing {
  let [x, y, width, height] = [0, 0, 0, 0];
  const parts = drawings.map((drawing) => {
    if (x > 0 && x + drawing.width > maxWidth) [x, y] = [0, height + gap];
    const markup = moved(drawing.markup, x, y);
    width = Math.max(width, x + drawing.width);
    height = Math.max(height, y + drawing.height);
    x += drawing.width + gap;
    return markup;
  });
  return { width, height, markup: parts.join("\n") };
}

const moved = (markup: string, x: number, y: number): string =>
  x === 0 && y === 0 ? markup : `<g transform="translate(${x} ${y})">\n${markup}\n</g>`;
