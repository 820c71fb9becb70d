import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { loadGraph, loadSuite, parseSuite } from "../../../src/index.js";
import { contents, holds, inPieces, load, refusal, root } from "../../support/tools.js";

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
