/** Somewhere to write text. */
export interface Sink {
  /** False asks the caller to await `flush()` before it writes more. */
  write(text: string): boolean;
  flush(): Promise<void>;
}

export async function writeLines(sink: Sink, lines: Iterable<string>): Promise<void> {
  for (const line of lines) if (!sink.write(`${line}\n`)) await sink.flush();
}
