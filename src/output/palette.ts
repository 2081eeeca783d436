/** Light colours, as red, green and blue from 0 to 5 in the terminal's colour cube. Neighbours differ in hue. */
const COLOURS = [
  [2, 4, 5],
  [5, 4, 2],
  [3, 5, 2],
  [5, 3, 4],
  [4, 3, 5],
  [5, 5, 2],
  [2, 5, 4],
  [5, 2, 2],
  [2, 3, 5],
  [4, 4, 1],
  [5, 2, 5],
  [2, 4, 3],
];
const CUBE_LEVELS = ["00", "5f", "87", "af", "d7", "ff"];

const colourOf = (value: number): number[] =>
  COLOURS[(((value - 1) % COLOURS.length) + COLOURS.length) % COLOURS.length];

/** Zero is nearly white, so that the pattern of a 0/1 matrix stands out. */
export function terminalColour(value: number): number {
  const [red, green, blue] = colourOf(value);
  return value === 0 ? 255 : 16 + 36 * red + 6 * green + blue;
}

export function webColour(value: number): string {
  return value === 0
    ? "#eeeeee"
    : `#${colourOf(value)
        .map((level) => CUBE_LEVELS[level])
        .join("")}`;
}
