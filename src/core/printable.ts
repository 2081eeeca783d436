const LONGEST_QUOTE = 60;

/**
 * Text that a terminal shows rather than obeys, and that XML can hold. Control and direction characters are replaced one
 * for one, so that a caret under the text stays in place.
 */
export function printable(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what must be found
  return text.replace(/[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufffe\uffff]/g, (character) =>
    character === "\t" ? " " : "\ufffd",
  );
}

/** Text from the input as a message cites it: printable, in quotes, and cut short if long. */
export function quoted(text: string): string {
  return `"${printable(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text)}"`;
}

/** A number with its noun: `1 entry`, `2 entries`. */
export const counted = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`;
