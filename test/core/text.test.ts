import { expect, test } from "vitest";
import { printable, quoted } from "../../src/core/printable.js";
import { suggest } from "../../src/core/suggest.js";

test.each([
  ["sumlq", "sumleq"],
  ["aldiff", "alldiff"],
  ["TABEL", "table"],
  ["circuit", undefined],
  ["y", undefined],
])("%s suggests %s", (word, suggestion) => {
  expect(suggest(word, ["x", "sumgeq", "sumleq", "alldiff", "table"])).toBe(suggestion);
});

test("text cannot steer a terminal", () => {
  expect(printable("a\x1b[2J\t\x9b\u202eé")).toBe("a\ufffd[2J \ufffd\ufffdé");
  expect(quoted("x".repeat(1000))).toBe(`"${"x".repeat(60)}..."`);
});
