import { inflate, isDamage } from "./inflate.js";
import { grouped, MAX_GZIP_RATIO, MAX_UNPACKED_BYTES } from "./limits.js";

/** The bytes cannot be turned into text. The decoder adds the position. */
export class DecodingError extends Error {}

/** Unpacks gzip data as it is asked for, and refuses data that grows out of all proportion. */
export async function* gunzip(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let size = 0;
  try {
    for await (const { chunk, taken } of inflate(packed)) {
      size += chunk.length;
      if (size > MAX_UNPACKED_BYTES && size > MAX_GZIP_RATIO * taken) {
        throw new DecodingError(
          `the gzip data unpacks to over ${grouped(MAX_UNPACKED_BYTES)} bytes and ${MAX_GZIP_RATIO} times its size, ` +
            "which is the limit; if that is intended, pipe it through gunzip",
        );
      }
      yield chunk;
    }
  } catch (error) {
    throw isDamage(error) ? new DecodingError(`the gzip data is damaged or cut off (${error.message})`) : error;
  }
}
