import split2 from "split2";

/** Some lines that have ended, and then a piece of the next. The first may finish a line that an earlier piece began. */
export interface Lines {
  readonly ended: readonly string[];
  readonly unended: string;
}

/**
 * Frames text, a chunk at a time. split2 never gets an unfinished line: it would scan it again with every chunk, and
 * hold back a whole stream that is written on one line.
 */
export async function* linesOf(text: AsyncIterable<string>): AsyncGenerator<Lines> {
  const splitter = split2("\n");
  for await (const chunk of text) {
    const end = chunk.lastIndexOf("\n") + 1;
    const ended: string[] = [];
    splitter.write(chunk.slice(0, end));
    for (let line = splitter.read(); line !== null; line = splitter.read()) ended.push(line);
    yield { ended, unended: chunk.slice(end) };
  }
}
