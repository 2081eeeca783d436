import split2 from "split2";

/**
 * Some lines that have ended, and then a piece of the next. The first may finish a line that an earlier piece began.
 */
export interface Lines {
  readonly ended: readonly string[];
  readonly unended: string;
}

/**
 * Frames text, a chunk at a time. split2 never gets an unfinished line: it would scan it again with every chunk, and
 * hold back a whole stream that is written on one line.
 */
export async function* linesOf(text: AsyncIterable<string>): AsyncGenerator<Lines> {
  const ended: string[] = [];
  // Taking each line as it is cut is far quicker than having the stream queue it.
  const splitter = split2("\n", (line) => void ended.push(line));
  for await (const chunk of text) {
    const end = chunk.lastIndexOf("\n") + 1;
    splitter.write(chunk.slice(0, end));
    yield { ended: ended.splice(0), unended: chunk.slice(end) };
  }
}
