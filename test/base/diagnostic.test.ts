import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { errorOutcome, judged, mayPass } from "../../src/campaign/outcome.js";
import { check, DtgError, loadGraph, loadSuite, parseSuite, saveGraph, verify } from "../../src/index.js";
import { dtg, load, refusal, root, scratch } from "../support/tools.js";

const file = (name, contents) => scratch()(name, contents);
const marked = ({ text, column, endColumn }) => text.slice(column - 1, endColumn - 1);
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);
const SLIP = "pl idle (1)\ntr a idle -> busy\ntr b busy -> idel";
const LOOP = "state a p\na -> a 1";

describe("a warning", () => {
  it("has its place apart from its message, and both in its string", async () => {
    const { warnings, diagnostics } = check(await loadGraph(file("m.net", SLIP)), []);
    const [{ code, message, place }] = diagnostics;
    expect([code, marked(place)]).toEqual(["possible-slip", "idel"]);
    expect(message).toBe('"idel" is a place that is named only here; did you mean "idle"?');
    expect(warnings[0]).toBe(`${place.file}:3:14: ${message}`);
  });

  it("names its property, whether parsing, binding or checking gives it", async () => {
    const suite = parseSuite('fine: AG p\nloose: G(p && p U p)\nabsent: AG !enabled("go")\nidle: AG(!p -> AF p)');
    const { diagnostics } = check(await load(LOOP), suite);
    expect(diagnostics.map(({ code, property }) => [code, property])).toEqual([
      ["ambiguous-syntax", "loose"],
      ["never-occurs", "absent"],
      ["vacuous", "idle"],
    ]);
  });

  it("names its property in Afra's files and UPPAAL's queries", async () => {
    const afra = parseSuite("property { LTL { fine: F(p); loose: G(p && p U p); } }");
    const queries = await loadSuite(file("m.q", "E<> p\nE<> not p && p"));
    const graph = await load(LOOP);
    const concerned = (suite) =>
      check(graph, suite).diagnostics.find(({ code }) => code === "ambiguous-syntax").property;
    expect([afra, queries].map(concerned)).toEqual(["loose", "E<> not p && p"]);
  });

  it("keeps a string that was released without a place", async () => {
    const { warnings, diagnostics } = check(await load(LOOP), 'AG !enabled("go")');
    expect(marked(diagnostics[0].place)).toBe("enabled");
    expect(warnings).toEqual([diagnostics[0].message]);
  });

  it("comes out of a snapshot as the same string, with a general code", async () => {
    const graph = await loadGraph(file("m.net", SLIP));
    const snapshot = file("m.dtgb");
    await saveGraph(graph, snapshot);
    const opened = await loadGraph(snapshot);
    expect(opened.warnings).toEqual(graph.warnings);
    expect(check(opened, []).diagnostics[0]).toEqual({ code: "stored", message: graph.warnings[0] });
  });

  it("does not repeat a very long line", async () => {
    const [{ place }] = check(await loadGraph(file("m.net", SLIP + " ".repeat(2000))), []).diagnostics;
    expect(place).toEqual({ file: expect.any(String), line: 3, column: 14, endColumn: 18 });
  });

  it("is underlined on the terminal", () => {
    expect(dtg(["info", file("m.net", SLIP)]).stderr).toContain(" 3 | tr b busy -> idel\n   |              ^^^^\n");
  });

  it("is passed on by walks if it is about the formula, and not about their runs", async () => {
    const net = file("w.net", "pl p (3)\ntr t [1,2] p -> q");
    const formulas = ['EF(q / 2 > 0.5 && fireable("t") && !enabled("none"))'];
    const report = await verify(net, formulas, { method: "walk" });
    expect(report.results[0].verdict).toBe("holds");
    expect(codesOf(report).filter((code) => code !== "findings-in-part")).toEqual(["integer-division", "atom-meaning"]);
  });
});

describe("an error", () => {
  it("has a range and a property, from parsing or from binding", async () => {
    const graph = await load(LOOP);
    const parsing = await refusal(() => parseSuite("fine: AG p\nbroken: AG(p && && p)"));
    const binding = await refusal(() => check(graph, parseSuite("fine: AG p\nslip: AG(p && ready)")));
    expect([parsing, binding].map(({ code, place, property }) => [code, marked(place), property])).toEqual([
      ["syntax", "&&", "broken"],
      ["name", "ready", "slip"],
    ]);
  });

  it("has a range as the file is written, in XML with entities", async () => {
    const nta = "<nta><declaration>bool b = 1 &lt; &lt;= 2;</declaration><system>system P;</system></nta>";
    expect(marked((await refusal(() => loadGraph(file("m.xml", nta)))).place)).toBe("&lt;=");
  });

  it("tells the limit on states from other limits", async () => {
    const error = await refusal(() => loadGraph(file("m.net", "pl p (50)\ntr t p -> q"), { maxStates: 5 }));
    expect([error.code, error.tag]).toEqual(["limit", "max-states"]);
  });
});

describe("the source", () => {
  const sources = readdirSync(root("src"), { recursive: true }).filter((name) => name.endsWith(".ts"));
  const matching = (pattern) =>
    sources.filter((name) => pattern.test(readFileSync(root(`src/${name}`), "utf8"))).sort();

  it("recognises no message of ours by its words", () => {
    const said = "(?:message|reason|remedy|warning|error)";
    const reads = `\\b${said}\\??\\.(?:startsWith|endsWith|includes|match)\\(|\\.(?:test|exec)\\([\\w.]*\\b${said}\\)`;
    expect(matching(new RegExp(`${reads}|(?<!typeof [\\w.]*)\\b${said} [!=]== [\`"]`))).toEqual([
      // The JavaScript engine's own messages have no code.
      "base/errors.ts",
      // Older journals have only the words.
      "campaign/outcome.ts",
      // The engine's, of JSON.
      "formats/io/document.ts",
    ]);
  });

  it("pastes no place into a warning", () => {
    expect(
      matching(
        /warn\w*(?:\.push|\.add)?\(\s*`\$\{(?:describePlace|input\.name)|diagnostic\(\s*"[\w-]+",\s*`\$\{describePlace/,
      ),
    ).toEqual([]);
  });
});

it("the manual's table has every code, and no other", () => {
  const found = (path, pattern) => Array.from(readFileSync(root(path), "utf8").matchAll(pattern), ([, code]) => code);
  const codes = found("src/base/diagnostic.ts", /^ {2}\| "([\w-]+)"/gm);
  const rows = found("docs/reference/diagnostics.md", /^\| `([\w-]+)` +\| [A-Z]/gm);
  expect(codes).toContain("stored");
  expect(rows.sort()).toEqual(codes.sort());
});

describe("a campaign", () => {
  const limit = (reason, tag) => errorOutcome(new DtgError("limit", reason, { tag }));

  it("tries a run again that lacked memory, whatever the words", () => {
    expect([limit("no room", "memory"), limit("out of memory: a name")].map(mayPass)).toEqual([true, false]);
  });

  it("reads the words of an older journal", () => {
    const outcomes = ["out of memory: no room", "too many states"].map((error) => ({ code: "limit", error }));
    expect(outcomes.map(mayPass)).toEqual([true, false]);
    const { diagnostics } = judged({ name: "run", expect: true }, { model: {}, results: [], warnings: ["old"] });
    expect(diagnostics).toEqual([{ code: "stored", message: "old" }]);
  });
});
