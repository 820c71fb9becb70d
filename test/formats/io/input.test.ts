import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { LIMITS } from "../../../src/base/limits.js";
import { formatCount } from "../../../src/base/text.js";
import { check, DtgBuilder, loadGraph, loadSuite, parseFormula, parseSuite } from "../../../src/index.js";
import { CLI, contents, dtg, holds, inPieces, load, refusal, root, scratch, startDtg } from "../../support/tools.js";

const utf16 = (text) => Buffer.from(text, "utf16le");
const SAVED_AS = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => utf16(`\ufeff${text}`),
  "big-endian UTF-16": (text) => utf16(`\ufeff${text}`).swap16(),
  "unmarked UTF-16": utf16,
  "a legacy code page": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "no final newline": (text) => text.trimEnd(),
  "stray blanks": (text) => `\n${text.replaceAll("\n", " \t\n\n")}`,
  "separate accents": (text) => text.normalize("NFD"),
  gzip: gzipSync,
};
const SAMPLES = {
  "kettle.aut": "pour",
  "kettle.csv": "hot",
  "kettle.json": "ready",
  "prism.tra": "boil",
  "prism.pexp": "ready",
  "small.statespace": "done",
  "../../datasets/crossing.dtg": "down",
  "../../datasets/pump.rebeca": "measure",
};
const sample = (name, word) => readFileSync(root(`test/fixtures/${name}`), "utf8").replaceAll(word, "fermé");

describe.each(Object.entries(SAVED_AS))("a file saved with %s", (_, save) => {
  it.each(Object.entries(SAMPLES))("gives the same graph: %s", async (name, word) => {
    const text = sample(name, word);
    expect(contents(await load(save(text)))).toEqual(contents(await load(text)));
  });

  it.each(["crossing.tctl", "pump.property"])("gives the same suite: %s", async (name) => {
    const text = sample(`../../datasets/${name}`, /down|running/g);
    const formulas = (suite) => suite.properties.map(({ name, formula }) => [name, formula]);
    expect(formulas(await loadSuite(Buffer.from(save(text))))).toEqual(formulas(parseSuite(text)));
  });
});

describe("encodings", () => {
  it("a guessed code page is warned of, and can be named", async () => {
    const bytes = Buffer.from("state a \xe0\x80\na -> a 1", "latin1");
    expect(await load(bytes)).toMatchObject({
      propositions: ["à€"],
      warnings: [expect.stringMatching(/read as windows-1252/)],
    });
    expect(await load(bytes, { encoding: "windows-1251" })).toMatchObject({ propositions: ["аЂ"], warnings: [] });
  });

  it("a character or a CRLF may be cut by a chunk", async () => {
    const text = `${"# padding\r\n".repeat(7000)}state 状態 准备\u00a0ok\r\n状態 -> 状態 3.0\r\n`;
    for (const bytes of [Buffer.from(text), utf16(`\ufeff${text}`)])
      expect(holds(await loadGraph(inPieces(bytes, 1), { format: "dtg" }), "AF=3 (准备 && ok)")).toBe(true);
    expect((await refusal(() => loadGraph(inPieces(Buffer.from(`${text}x`), 1), { format: "dtg" }))).place.line).toBe(
      7003,
    );
  });

  it.each([
    ["", /empty/],
    ["\ufeff \n", /empty/],
    ["just some words", /not recognised/],
    [gzipSync("a -> b 1\n".repeat(9)).subarray(0, -5), /cut short/],
    [Buffer.concat([gzipSync("a -> b 1\n").subarray(0, -8), Buffer.alloc(8)]), /damaged/],
    ["a -> b 1\n\0\0\0", /not a text file/],
  ])("an unusable file is refused: %#", async (bytes, message) => {
    expect((await refusal(() => load(bytes))).message).toMatch(message);
  });
});

describe("limits", () => {
  it("leave room for 10,000 conjuncts over 10,000 propositions", async () => {
    const names = Array.from({ length: 10_000 }, (_, at) => `p${at}`);
    const builder = new DtgBuilder();
    for (const [at, name] of names.entries()) builder.state(at, [name]).transition(at, (at + 1) % names.length, 1);
    const [result] = check(builder.build(), names.map((name) => `EF<=9998 ${name}`).join(" && "), {
      trace: true,
    }).results;
    expect([result.holds, result.traceNote]).toEqual([false, expect.stringContaining("p9999")]);
  });

  it("leave room for the deepest formula allowed", async () => {
    const graph = await load("state a p\na -> a 1");
    for (const prefix of ["EX ", "AG<=? ", "EG>=1 ", "!"]) {
      expect(check(graph, `${prefix.repeat(LIMITS.nesting - 4)}p`, { trace: true }).results[0].holds).toBe(true);
    }
  });

  it("count a leads-to as two levels", async () => {
    const graph = await load("state a p\na -> a 1");
    expect(holds(graph, `${"p --> ".repeat(240)}!p`, { trace: true })).toBe(false);
    expect((await refusal(() => check(graph, `${"p --> ".repeat(260)}p`))).code).toBe("limit");
  });

  it.each([
    ["a header with 4e9 states", () => load("des (0,1,4000000000)")],
    ["PRISM's too", () => load("4000000000 1\n0 0 1\n")],
    ["a million open brackets", () => parseFormula("(".repeat(1e6))],
    ["in a model", () => load(`reactiveclass A(1) { A() { ${"(".repeat(1e6)}`)],
    ["in JSON", () => load(`{"initial": ${"[".repeat(1e6)}`)],
    ["sums of sums", () => parseFormula(`${"(".repeat(300)}1${`${"+1".repeat(150)})`.repeat(300)} > 0`)],
    [
      "definitions that double",
      async () =>
        check(
          await load("state a p"),
          parseSuite(
            `define d0 = p\n${Array.from({ length: 60 }, (_, at) => `define d${at + 1} = d${at} && d${at}`).join("\n")}\nd60`,
          ),
        ),
    ],
    ["entity definitions", () => load('<!DOCTYPE t [<!ENTITY a "b">]><transitionsystem/>')],
    ["a long name", () => load(`${"a".repeat(70_000)} -> b 1`, { format: "dtg" })],
  ])("refuse %s", async (_, action) => {
    expect((await refusal(action)).code).toBe("limit");
  });

  it.each([
    ["dtg", "a"],
    ["csv", "a"],
    ["aut", "("],
    ["afra", "<a"],
    ["json", '{"'],
    ["rebeca", "a"],
  ])("refuse a gigabyte on one line of %s, early", async (format, start) => {
    let megabytes = 0;
    async function* endless() {
      for (yield start; megabytes < 1000; megabytes++) yield Buffer.alloc(2 ** 20, "a");
    }
    expect([(await refusal(() => loadGraph(endless(), { format }))).code, megabytes < 40]).toEqual(["limit", true]);
  });

  it("are all in the manual", () => {
    const page = readFileSync(root("docs/reference/limits.md"), "utf8");
    for (const limit of Object.values(LIMITS)) expect(page).toContain(formatCount(limit));
  });
});

describe("output", () => {
  it.skipIf(process.platform === "win32")("that does not fit leaves the old files, and no others", () => {
    const file = scratch();
    const command = 'ulimit -f 8; exec "$@"';
    const args = [process.execPath, CLI, "generate", "grid", "--states", "9999", "-o", file("m.csv", "old")];
    const { status, stderr } = spawnSync("sh", ["-c", command, "sh", ...args], { encoding: "utf8" });
    expect([status, stderr, readdirSync(file()), readFileSync(file("m.csv"), "utf8")]).toEqual([
      2,
      expect.stringMatching(/m.csv: .*too large/),
      ["m.csv"],
      "old",
    ]);
  });

  it.skipIf(!existsSync("/dev/full"))("names a full disk", () => {
    expect(dtg(["convert", "bridge.dtg", "/dev/full"])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/disk is full/),
    });
  });

  it.skipIf(process.platform === "win32")("to a file that the shell has opened adds to it", () => {
    const file = scratch();
    const script = 'echo 1; "$@" /dev/stdout; "$@" /dev/fd/3 3>&1; echo 2';
    const command = [process.execPath, CLI, "convert", file("m.dtg", "a -> a 1"), "--to", "csv"];
    spawnSync("sh", ["-c", `(${script}) > log`, "sh", ...command], { cwd: file() });
    expect(readFileSync(file("log"), "utf8")).toBe(`1\n${"from,to,duration\na,a,1\n".repeat(2)}2\n`);
  });

  it("ends quietly when its reader goes away", async () => {
    const file = scratch();
    dtg(["generate", "chain", "--states", "2e5", "-o", file("m.dtgb")]);
    for (const args of [
      ["convert", file("m.dtgb"), "-"],
      ["check", file("m.dtgb"), "-f", "true", "--sat", "--json"],
    ]) {
      const { child, ended } = startDtg(args);
      child.stdout.once("data", () => child.stdout.destroy());
      expect(await ended).toMatchObject({ status: 0, stderr: "" });
    }
  });
});
