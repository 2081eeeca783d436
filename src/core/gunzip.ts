import { grouped, MAX_GZIP_RATIO, MAX_UNPACKED_BYTES } from "./limits.js";

/** The bytes cannot be turned into text. The decoder adds the position. */
export class DecodingError extends Error {}

/** Unpacks gzip data as it is asked for, and refuses data that grows out of all proportion. */
export async function* gunzip(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  // Loaded here because few inputs need them, and every start would pay.
  const [{ createGunzip }, { pipeline }] = await Promise.all([import("node:zlib"), import("node:stream")]);
  const unpacker = createGunzip({ chunkSize: 2 ** 16 });
  let size = 0;
  try {
    // A failure destroys the unpacker, so the loop throws it.
    for await (const chunk of pipeline(packed, unpacker, () => {})) {
      size += chunk.length;
      if (size > MAX_UNPACKED_BYTES && size > MAX_GZIP_RATIO * unpacker.bytesWritten) {
        throw new DecodingError(
          `the gzip data unpacks to over ${grouped(MAX_UNPACKED_BYTES)} bytes and ${MAX_GZIP_RATIO} times its size, ` +
            "which is the limit; if that is intended, pipe it through gunzip",
        );
      }
      yield chunk;
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code?.startsWith("Z_") ? new DecodingError(`the gzip data is damaged or cut off (${message})`) : error;
  }
}
