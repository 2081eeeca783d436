import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { decodeText } from "../../src/core/decode.js";
import { gather, inPieces } from "../ir/streams.js";

const decode = async (bytes: Uint8Array, size?: number) =>
  (await gather(decodeText(inPieces(bytes, size), "f"))).join("");
const TEXT = "MINION 3\n# café\n\n**EOF**";
const utf16 = (text: string) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["a mark where files were joined", Buffer.from(TEXT.replace("#", "\ufeff#"))],
  ["Latin-1", Buffer.from(TEXT, "latin1")],
  ["UTF-16LE", utf16(TEXT)],
  ["UTF-16LE with a mark", utf16(`\ufeff${TEXT}`)],
  ["UTF-16BE", utf16(TEXT).swap16()],
  ["UTF-16BE with a mark", utf16(`\ufeff${TEXT}`).swap16()],
  ["CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
  ["no-break spaces", Buffer.from(TEXT.replaceAll(" ", "\xa0"))],
  ["no-break spaces in Latin-1", Buffer.from(TEXT.replaceAll(" ", "\xa0"), "latin1")],
  ["gzip", gzipSync(TEXT)],
  ["gzip in two members", Buffer.concat([gzipSync(TEXT.slice(0, 5)), gzipSync(TEXT.slice(5))])],
  ["gzipped UTF-16 with CRLF", gzipSync(utf16(`\ufeff${TEXT.replaceAll("\n", "\r\n")}`))],
])("%s reads as the plain text, however it is cut up", async (_, bytes) => {
  for (const size of [1, 2, 3, 7, 1000]) expect(await decode(bytes, size)).toBe(TEXT);
});

test("short input and wide characters survive", async () => {
  for (const text of ["", "7", "a€😀"]) expect(await decode(Buffer.from(text), 1)).toBe(text);
  expect(await decode(Buffer.from("# é", "latin1"))).toBe("# é");
});

test.each([
  ["cut off", gzipSync(TEXT).subarray(0, 25)],
  ["UTF-32", Buffer.from([0xff, 0xfe, 0, 0, 77, 0, 0, 0])],
  ["bunzip2", Buffer.from("BZh91AY")],
  ["within gzip", gzipSync(gzipSync(TEXT))],
])("the message says %s", async (cause, bytes) => {
  await expect(decode(bytes)).rejects.toThrow(new RegExp(`^f:1:1: .*${cause}`));
});

test("gzip data without end is refused", async () => {
  const member = gzipSync(Buffer.alloc(2 ** 22, " "));
  async function* endless() {
    for (;;) yield member;
  }
  const drain = async () => {
    for await (const _ of decodeText(endless(), "f"));
  };
  await expect(drain()).rejects.toThrow(/unpacks to over 67,108,864 bytes/);
}, 30_000);
