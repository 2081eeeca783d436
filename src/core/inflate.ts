/** Some unpacked bytes, and how many packed ones have been taken in so far. */
export interface Inflated {
  readonly chunk: Uint8Array;
  readonly taken: number;
}

/** Unpacks gzip data as it is asked for. */
export async function* inflate(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Inflated> {
  // Loaded here because few inputs need them, and every start would pay.
  const [{ createGunzip }, { pipeline }] = await Promise.all([import("node:zlib"), import("node:stream")]);
  const unpacker = createGunzip({ chunkSize: 2 ** 16 });
  // A failure destroys the unpacker, so the loop throws it.
  for await (const chunk of pipeline(packed, unpacker, () => {})) yield { chunk, taken: unpacker.bytesWritten };
}

/** Whether an error from `inflate` is about the data, and not one of the stream that it came from. */
export const isDamage = (error: unknown): error is Error =>
  String((error as NodeJS.ErrnoException)?.code).startsWith("Z_");
