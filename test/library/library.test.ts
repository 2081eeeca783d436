import { createReadStream, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { count, fromRecords, InputError, LimitError, parse, solve, UsageError } from "../../src/index.js";
import { fromLines, shell } from "../cli/run.js";
import { PIGEONS } from "../support/sized-models.js";

const example = (name) => readFileSync(`examples/${name}.minion`, "utf8");
const ENDLESS = "MINION 3 **VARIABLES** BOOL x[60] **EOF**";
/** Without learning, no solution and no proof of that for years. */

async function collect(search) {
  const solutions = [];
  for await (const solution of search) solutions.push(solution);
  return solutions;
}

describe("parse", () => {
  const text = example("queens");
  test.each([
    ["a string", () => text],
    ["a string with a byte-order mark and CRLF", () => `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["UTF-16 bytes", () => Buffer.from(text, "utf16le")],
    ["gzipped bytes", () => new Uint8Array(gzipSync(text))],
    ["a file stream", () => createReadStream("examples/queens.minion", { highWaterMark: 7 })],
    ["a stream of strings", () => Readable.from([...text])],
    ["a web stream", () => new Blob([text]).stream()],
  ])("reads %s", async (_, input) => expect(await count(await parse(input()))).toBe(92));

  test("places an error", async () => {
    const error = await parse("MINION 3\n**CONSTRAINTS**\n  eq(y,1)\n**EOF**", { source: "f" }).catch((e) => e);
    expect(error).toBeInstanceOf(InputError);
    expect(error.position).toMatchObject({ source: "f", line: 3, column: 6 });
    expect(error.message).toBe(`f:3:6: ${error.reason}`);
  });

  test.each([undefined, null, 7, {}, [{ type: "end" }]])("refuses %j", (input) =>
    expect(parse(input)).rejects.toThrow(UsageError),
  );

  test("passes on the error of a stream", () =>
    expect(parse(createReadStream("no-such-file"))).rejects.toMatchObject({ code: "ENOENT" }));

  test("can be aborted, and closes its stream", async () => {
    const stream = Readable.from(
      (function* () {
        for (;;) yield "# more\n";
      })(),
    );
    await expect(parse(stream, { signal: AbortSignal.timeout(10) })).rejects.toMatchObject({ name: "TimeoutError" });
    expect(stream.destroyed).toBe(true);
  });

  test.each([parse, fromRecords])("can be aborted while its stream is stalled (%#)", async (read) => {
    const stream = new Readable({ read() {} });
    for (const input of [stream, new ReadableStream()])
      for (const signal of [AbortSignal.timeout(10), AbortSignal.abort()])
        await expect(read(input, { signal })).rejects.toSatisfy((error) => error === signal.reason);
    expect(stream.destroyed).toBe(true);
  });

  test("refuses gzip data with a wrong checksum, however much follows the model", async () => {
    const packed = gzipSync(text + "# more\n".repeat(200_000));
    expect(await count(await parse(packed))).toBe(92);
    packed[packed.length - 6] ^= 1;
    await expect(parse(packed)).rejects.toThrow(/damaged/);
    for (const command of ["minion-parse | minion-solve", "minion --"]) {
      const { stdout, stderr } = await shell(command, packed);
      expect([stdout, stderr]).toEqual([
        expect.not.stringMatching(/Sol:|"solution"/),
        expect.stringContaining("damaged"),
      ]);
    }
  });
});

describe("fromRecords", () => {
  const x = { type: "var", name: "__proto__", shape: [3], domain: [[1, 3]] };

  test("takes a list or a stream", async () => {
    const records = [x, { type: "constraint", name: "alldiff", args: ["__proto__"], line: undefined }];
    expect(await count(await fromRecords(Readable.from(records)))).toBe(6);
    const [{ values }] = await collect(solve(await fromRecords(records)));
    expect(Object.entries(values)).toEqual([["__proto__", [1, 2, 3]]]);
  });

  test.each([{ type: "constraint", name: "eq", args: ["y", 1] }, { ...x, name: "y", domain: [NaN] }, undefined, "x"])(
    "gives the number of the bad record %j",
    (record) => expect(fromRecords([x, record])).rejects.toMatchObject({ name: "InputError", position: { line: 2 } }),
  );

  test("refuses a model that is empty or cut off", async () => {
    await expect(fromRecords([])).rejects.toThrow(/empty/);
    await expect(fromRecords([{ type: "model", ir: 1 }, x])).rejects.toThrow(/cut off/);
  });
});

describe("solve", () => {
  test.each([
    ["queens", {}, "", "solved"],
    ["queens", { all: true }, "--all", "complete"],
    ["queens", { all: true, threads: 2 }, "--all --threads 2", "complete"],
    ["queens", { limit: 3, show: "all", learn: "on" }, "--limit 3 --show all --learn on", "solved"],
    [
      "queens",
      { show: ["rising"], valOrder: "random", seed: 5 },
      "--show rising --val-order random --seed 5",
      "solved",
    ],
    ["queens", { varOrder: "ldf", preprocess: "SAC" }, "--var-order ldf --preprocess SAC", "solved"],
    ["queens", { free: true }, "--free", "solved"],
    ["knapsack", {}, "", "optimal"],
    ["timetable", {}, "", "unsatisfiable"],
  ])("gives the records of minion-solve for %s with %j", async (name, options, flags, status) => {
    const { stdout } = await shell(`minion-parse examples/${name}.minion | minion-solve ${flags}`);
    const search = solve(await parse(example(name)), options);
    expect(search.summary).toBeUndefined();
    const solutions = await collect(search);
    expect(solutions).toEqual(fromLines(stdout));
    expect(search.summary).toMatchObject({ type: "summary", status, solutions: solutions.length });
  });

  test.each([
    [{ findAll: true }, /unknown key "findAll"/],
    [{ limit: 0 }, /options.limit: expected an integer of 1 or more/],
    [{ threads: 5000 }, /options.threads/],
    [{ timeLimit: "1" }, /options.timeLimit/],
    [{ timeLimit: NaN }, /options.timeLimit/],
    [{ varOrder: "sfd" }, /options.varOrder/],
    [{ show: "q" }, /options.show/],
    [{ show: ["p"] }, /nothing named "p"/],
    [{ signal: new AbortController() }, /options.signal/],
    [null, /expected an object/],
  ])("refuses the options %j", async (options, message) => {
    const model = await parse(example("queens"));
    expect(() => solve(model, options)).toThrow(UsageError);
    expect(() => solve(model, options)).toThrow(message);
  });

  test("refuses a model that was not awaited", () => expect(() => solve(parse(ENDLESS))).toThrow(/await parse/));

  test("gives what it found before a limit, and then throws", async () => {
    const search = solve(await parse(example("queens")), { all: true, nodeLimit: 200 });
    let found = 0;
    const error = await (async () => {
      for await (const _ of search) found++;
    })().catch((e) => e);
    expect(error).toBeInstanceOf(LimitError);
    expect(found).toBeGreaterThan(0);
    expect(error.solutions).toBe(found);
    expect(search.summary).toMatchObject({ status: "stopped", solutions: found });
  });

  test("the summary of an optimisation has the last objective given out, and the bound", async () => {
    const model = await parse(example("knapsack"));
    const [whole, broken] = [solve(model, { check: true }), solve(model)];
    await collect(whole);
    expect(whole.summary).toMatchObject({ objective: 24, bound: 24 });
    let first = 0;
    for await ({ objective: first } of broken) break;
    expect(broken.summary.objective).toBe(first);
    expect(first).toBeLessThan(24);
  });

  test("never gives a partial count", async () =>
    expect(count(await parse(ENDLESS), { timeLimit: 0.05 })).rejects.toThrow(LimitError));

  test.each([1, 2])("lets a timer abort a search on %i threads that finds nothing", async (threads) => {
    const search = solve(await parse(PIGEONS), { learn: "off", threads, signal: AbortSignal.timeout(200) });
    await expect(collect(search)).rejects.toMatchObject({ name: "TimeoutError" });
    expect(search.summary.status).toBe("stopped");
  });

  test("gives no solution after an abort", async () => {
    const controller = new AbortController();
    const solutions = solve(await parse(ENDLESS), { all: true, signal: controller.signal })[Symbol.asyncIterator]();
    await solutions.next();
    controller.abort(new Error("enough"));
    await expect(solutions.next()).rejects.toThrow("enough");
  });

  test("does not pass a broken-off search for a complete one, or start it again", async () => {
    const search = solve(await parse(example("queens")), { all: true });
    for await (const _ of search) break;
    expect(search.summary).toMatchObject({ status: "stopped", solutions: 1 });
    await expect(collect(search)).rejects.toThrow(/only once/);
  });

  test("runs several searches at once, of one model or of two", async () => {
    const square = await parse((await shell("sh examples/latin-square.sh 5")).stdout);
    const queens = await parse(example("queens"));
    const tasks = [
      () => solve(square, { limit: 5000, learn: "on" }),
      () => solve(square, { limit: 5000, valOrder: "descend" }),
      () => solve(queens, { all: true, learn: "on" }),
    ];
    const alone = [];
    for (const task of tasks) alone.push(JSON.stringify(await collect(task())));
    expect((await Promise.all(tasks.map((task) => collect(task())))).map((all) => JSON.stringify(all))).toEqual(alone);
  });
});

describe("the built package", () => {
  test("exports the same things to import and require", async () => {
    const script = 'console.log(Object.keys(await import("minion-toolkit")).join())';
    const names = `CpModel InputError LimitError UsageError allDifferent allOf anyOf circuit constraint count cumulative
      element explain findBest fromRecords max min noOverlap parse solve sum table task`.split(/\s+/);
    expect((await shell("node --input-type=module", script)).stdout).toBe(`${names}\n`);
    expect(Object.keys(createRequire(import.meta.url)("minion-toolkit")).sort()).toEqual(names);
  });

  test("lets the process end after a break from a search on threads", async () => {
    const script = `import { parse, solve } from "minion-toolkit";
      const search = solve(await parse("${ENDLESS}"), { all: true, threads: 2 });
      for await (const { index } of search) if (index === 50000) break;
      console.log(search.summary.solutions);`;
    expect(await shell("node --input-type=module", script)).toMatchObject({ stdout: "50000\n", exitCode: 0 });
  });
});

test("a record that JSON cannot hold is an InputError at that record", async () => {
  const cyclic = { type: "constraint", name: "watched-or", args: [] };
  cyclic.args.push([cyclic]);
  let deep = [];
  for (let i = 0; i < 100_000; i++) deep = [deep];
  const first = { type: "var", name: "b", kind: "bool" };
  for (const record of [{ type: "var", name: "x", domain: [1n] }, cyclic, { type: "alias", name: "a", value: deep }]) {
    await expect(fromRecords([first, record])).rejects.toMatchObject({ name: "InputError", position: { line: 2 } });
  }
});
