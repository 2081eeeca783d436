// biome-ignore-all lint/suspicious/noControlCharactersInRegex: the patterns describe bytes
import { InputError } from "./errors.js";
import { DecodingError, gunzip } from "./gunzip.js";

/** Turns the next bytes into text, keeping back an unfinished character. Without bytes, gives up what it kept. */
type Decoder = (bytes?: Uint8Array) => string;

const SIGNATURE_LENGTH = 4;
const UNREADABLE: readonly (readonly [RegExp, string])[] = [
  [/^(\xff\xfe\0\0|\0\0\xfe\xff|[^\0]\0\0\0|\0\0\0[^\0])/, "UTF-32 text: save it as UTF-8"],
  [/^\x1f\x8b/, "gzip data within gzip data: pipe it through gunzip"],
  [/^PK\x03\x04/, "a zip archive or an office document: extract the text first"],
  [/^BZh\d/, "bzip2 data: pipe it through bunzip2"],
  [/^\xfd7zX/, "xz data: pipe it through unxz"],
  [/^\x28\xb5\x2f\xfd/, "zstd data: pipe it through unzstd"],
  [/^\{\\rt/, "rich text (RTF): save it as plain text"],
  [/^%PDF/, "a PDF document, not plain text"],
];

const UTF8_CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const UNFINISHED_UTF8 = /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/;
/** Typographic spaces, and the mark that DOS puts at the end of a file. */
const ODD_SPACE = /[\x1a\xa0\u2000-\u200a\u202f\u205f\u3000]/g;
/** A byte-order mark also turns up in the middle, where files were joined. */
const INVISIBLE = /[\ufeff\u200b\u2060]/g;

/** How many arguments a call can safely take. */
const MAX_SPREAD = 2 ** 12;

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** One character for each byte. TextDecoder's "latin1" is Windows-1252, from which the bytes cannot be had back. */
function asLatin1(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += MAX_SPREAD)
    text += String.fromCharCode(...bytes.subarray(at, at + MAX_SPREAD));
  return text;
}

/** Reads UTF-8, and any byte that is not UTF-8 as Latin-1. Every legacy code page agrees with that outside comments. */
function eightBitDecoder(): Decoder {
  let kept = "";
  return (bytes) => {
    if (bytes === undefined) return kept;
    const text = kept === "" ? utf8.decode(bytes) : undefined;
    if (text !== undefined && !text.includes("\ufffd")) return text;
    const raw = kept + asLatin1(bytes);
    kept = UNFINISHED_UTF8.exec(raw.slice(-3))?.[0] ?? "";
    return raw
      .slice(0, raw.length - kept.length)
      .replace(UTF8_CHARACTER, (character) => utf8.decode(Uint8Array.from(character, (byte) => byte.charCodeAt(0))));
  };
}

function utf16Decoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding);
  return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
}

function decoderFor(signature: string): Decoder {
  const unreadable = UNREADABLE.find(([pattern]) => pattern.test(signature));
  if (unreadable) throw new DecodingError(`this is ${unreadable[1]}`);
  // Every input starts with an ASCII character, so without a byte-order mark the zero byte tells the order.
  if (/^(\xff\xfe|[^\0]\0)/.test(signature)) return utf16Decoder("utf-16le");
  if (/^(\xfe\xff|\0[^\0])/.test(signature)) return utf16Decoder("utf-16be");
  return eightBitDecoder();
}

/** The first bytes of a stream, and the stream with those bytes still in it. */
async function peek(bytes: AsyncIterable<Uint8Array>): Promise<[string, AsyncIterable<Uint8Array>]> {
  const iterator = bytes[Symbol.asyncIterator]();
  const seen: Uint8Array[] = [];
  let signature = "";
  while (signature.length < SIGNATURE_LENGTH) {
    const next = await iterator.next();
    if (next.done) break;
    seen.push(next.value);
    signature += asLatin1(next.value.subarray(0, SIGNATURE_LENGTH));
  }
  async function* whole(): AsyncGenerator<Uint8Array> {
    try {
      yield* seen.splice(0);
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return [signature, whole()];
}

async function* characters(input: AsyncIterable<Uint8Array>, onGzip: () => void): AsyncGenerator<string> {
  let [signature, bytes] = await peek(input);
  if (signature.startsWith("\x1f\x8b")) {
    onGzip();
    [signature, bytes] = await peek(gunzip(bytes));
  }
  let decode: Decoder | undefined;
  for await (const chunk of bytes) {
    decode ??= decoderFor(signature);
    yield decode(chunk);
  }
  if (decode) yield decode();
}

export interface Text extends AsyncIterable<string> {
  /** Known once reading has begun. Damage to such a text may show only when it is read to its very end. */
  hasChecksum: boolean;
}

/**
 * The text of a file as people save them: perhaps gzipped, in UTF-8, UTF-16 or a legacy code page. In the result,
 * lines end in LF and spaces are plain. No chunk is empty, and a chunk may end anywhere.
 */
export function decodeText(bytes: AsyncIterable<Uint8Array>, source: string): Text {
  const decoded = characters(bytes, () => {
    text.hasChecksum = true;
  });
  const text: Text = Object.assign(tidied(decoded, source), { hasChecksum: false });
  return text;
}

/** Nearly all text needs nothing, which these searches show far sooner than the replacements would. */
function withPlainSpacing(text: string): string {
  const isPlain = !["\r", "\x1a", "\xa0"].some((it) => text.includes(it)) && !/[\u2000-\ufeff]/.test(text);
  return isPlain ? text : text.replace(/\r\n?/g, "\n").replace(ODD_SPACE, " ").replace(INVISIBLE, "");
}

async function* tidied(decoded: AsyncIterable<string>, source: string): AsyncGenerator<string> {
  let afterReturn = false;
  try {
    for await (const raw of decoded) {
      if (raw === "") continue;
      const text = withPlainSpacing(afterReturn && raw[0] === "\n" ? raw.slice(1) : raw);
      afterReturn = raw.endsWith("\r");
      if (text !== "") yield text;
    }
  } catch (error) {
    throw error instanceof DecodingError ? new InputError(error.message, { source, line: 1, column: 1 }) : error;
  }
}
