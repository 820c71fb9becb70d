import { readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { RecordReader } from "../../../src/formats/afra/records.js";
import { feed } from "../../../src/formats/io/feed.js";
import { check, loadGraph, loadSuite, parseSuite } from "../../../src/index.js";
import { naiveRead, variablesOf } from "../../naive/export.js";
import { runs } from "../../support/arbitrary.js";
import { exportedStates, exportOf, render, seeded } from "../../support/export.js";
import { hasShared, shared, sharedJson } from "../../support/shared.js";
import { contents, ENGINES, holds, inPieces, load, refusal, sat } from "../../support/tools.js";

const node = (count, peer = "NULL") => ({ count, flags: [count > 0, false], peer });
const STATES = [
  { labels: ["p"], a: node(0), b: node(1, "a"), steps: [{ to: 1, time: 0 }] },
  { labels: [], a: node(1, "b"), b: node(300), steps: [{ to: 2, time: 0 }] },
  { labels: [], a: node(2, "a"), b: node(-70_000), steps: [{ to: 0, time: 5 }] },
];
const instant = STATES.map((state) => ({ ...state, steps: state.steps.map((step) => ({ ...step, time: 0 })) }));
const FULL = render(exportOf(STATES));
const everything = (graph) => ({ ...contents(graph), variables: variablesOf(graph) });

describe.each(ENGINES)("the export reader on the %s engine", (engine) => {
  it("agrees with a general XML parser, whatever the layout", async () => {
    const property = fc.asyncProperty(exportedStates, fc.nat(), fc.boolean(), async (states, seed, stepsFirst) => {
      const tree = exportOf(states);
      if (stepsFirst) tree.children = [...tree.children.slice(states.length), ...tree.children.slice(0, states.length)];
      const xml = `<?xml version="1.0"?>\n<!DOCTYPE transitionsystem>${render(tree, seed % 5 ? seeded(seed) : undefined)}`;
      expect(everything(await load(xml, { engine }))).toEqual(naiveRead(xml));
    });
    await fc.assert(property, runs(200));
  });

  it("does not depend on where the chunks end", async () => {
    for (const xml of [FULL, render(exportOf(STATES), seeded(7)).replaceAll("\n", "\r\n")]) {
      const read = async (size) => {
        const reader = new RecordReader("x", undefined, engine);
        await feed(inPieces(Buffer.from(xml), size), reader);
        const columns = [...reader.variables.columns].map(([name, { values, rows, width }]) => [
          name,
          [...values.subarray(0, rows * width)],
        ]);
        return [columns, reader.draft.edges.sealed(), reader.draft.labels.finish(3), reader.line, reader.root];
      };
      const whole = await read(xml.length * 2);
      for (const size of [1, 2, 3, 7, 31, 33, 100, 1000]) expect(await read(size)).toEqual(whole);
    }
  });
});

describe("state variables", () => {
  it.each([
    ["a.count > 0 && b.count < 0", ["3_0"]],
    ["a.flags[0] && !a.flags[1]", ["2_0", "3_0"]],
    ["a.peer == null", ["1_0"]],
    ["a.peer == b || b.peer == a", ["1_0", "2_0"]],
    ["b.count / 7 % 10 == 2", ["2_0"]],
    ["a.count < 2 && b.flags[a.count]", ["1_0"]],
    ["(byte) b.count == (p ? 1 : 44)", ["1_0", "2_0"]],
  ])("decide %s", async (formula, states) => {
    expect(sat(await load(FULL, { variablesFor: formula }), formula)).toEqual(states);
  });

  it.each([
    ["b.flags[a.count]", /index 2, outside 0 to 1, in state 3_0/],
    ["b.count * b.count > 0", /overflows an int in state 3_0/],
    ["a.load > 1", /does not give the value of a double/],
    ["a.cont > 1", /unknown variable "a.cont"/],
    ["a.flags", /is an array/],
    ["a.peer == 1", /where an actor is needed/],
  ])("refuse %s", async (formula, message) => {
    const graph = await load(FULL);
    expect((await refusal(() => check(graph, formula))).message).toMatch(message);
  });

  it("are loaded only when named", async () => {
    const graph = await load(FULL, {
      variablesFor: parseSuite("define x = a.count > 0\ndefine y = b.count > 0\nEF x"),
    });
    expect([...graph.parts.variables.columns].filter(([, column]) => column.open).map(([name]) => name)).toEqual([
      "a.count",
    ]);
  });

  it("win over an exported proposition of the same name", async () => {
    expect(sat(await load(FULL), parseSuite("define p = a.count == 2\np"))).toEqual(["3_0"]);
  });

  it("need no class prefix, which old exports lack", async () => {
    expect(sat(await load(FULL.replaceAll("Node.", "")), "a.count == 1")).toEqual(["2_0"]);
  });

  it("give way to propositions in a simplified export", async () => {
    const graph = await load(render(exportOf(STATES, "simplified")));
    const { results, warnings } = check(
      graph,
      parseSuite("define p = a.count == 0\ndefine never = a.count > 9\np && !EF never"),
    );
    expect([results[0].holds, warnings]).toEqual([
      true,
      ['"never" never occurs in this simplified export, so it is false everywhere'],
    ]);
    expect((await refusal(() => check(graph, "EF undefinedName"))).reason).toMatch(
      'unknown proposition "undefinedName"',
    );
  });
});

describe("doubtful exports", () => {
  const withSink = [...STATES.slice(0, 2), { ...STATES[2], steps: [] }];

  it.each([
    ["a timed export with a sink", render(exportOf(withSink))],
    ["a file cut in an element", FULL.slice(0, -40)],
    ["an untimed file cut between elements", render(exportOf(withSink, "core")).replace("</transitionsystem>", "")],
  ])("%s is refused, unless partial", async (_, xml) => {
    expect((await refusal(() => load(xml))).code).toBe("incomplete");
    expect((await load(xml, { partial: true })).warnings).toEqual([expect.stringMatching(/stopped early/)]);
  });

  it("a missing closing tag alone is a warning, and an untimed sink a deadlock", async () => {
    expect((await load(FULL.replace("</transitionsystem>", ""))).warnings).toEqual([expect.stringMatching(/closing/)]);
    expect((await load(render(exportOf(withSink, "core")))).deadlockCount).toBe(1);
  });

  it("floating time refuses bounds only", async () => {
    const graph = await load(render(exportOf(instant, "ftts")));
    expect(holds(graph, "AG AF p")).toBe(true);
    expect((await refusal(() => check(graph, "AF<=3 p"))).remedy).toMatch(/--tts/);
    expect(holds(await load(render(exportOf(instant))), "AF<=3 p")).toBe(true);
  });

  it.each([
    [FULL.replace('destination="3_0"', 'destination="9_0"'), /input:\d+: .*"9_0"/],
    [FULL.replace('id="2_0"', 'id="1_0"'), /occurs twice/],
    [FULL.replace('value="5"', 'value="2.5"'), /not a whole number/],
    [FULL.replace('value="5"', 'value=""'), /not a duration/],
    [FULL.replace("</state>", ""), /never closed/],
    [FULL.replace(">300<", ">3x<"), /not a valid integer/],
    [FULL.replace("<transition ", "<probabilistictransition "), /probabilistic/],
    ["<model-checking-report></model-checking-report>", /report, not its state space/],
    ["</transitionsystem>", /no whole state/],
  ])("a broken one is refused: %#", async (xml, message) => {
    expect((await refusal(() => load(xml))).message).toMatch(message);
  });

  it("an error has its line, whatever ends the lines", async () => {
    const xml = FULL.replace(">300<", ">3x<");
    const line = xml.split("\n").findIndex((text) => text.includes("3x")) + 1;
    for (const end of ["\n", "\r\n", "\r"])
      expect((await refusal(() => load(gzipSync(xml.replaceAll("\n", end))))).place.line).toBe(line);
  });
});

describe.skipIf(!hasShared)("real exports", () => {
  it.each(Object.entries(sharedJson("rebeca/expected.json")))(
    "%s gives its size and verdicts",
    async (name, expected) => {
      const suite = await loadSuite(shared(`rebeca/${name}.property`));
      const formulas = [suite, ...expected.checks.map(({ formula }) => formula)];
      const graph = await loadGraph(shared(`rebeca/${name}.statespace.gz`), { variablesFor: formulas });
      for (const engine of ENGINES) {
        const { model, results } = check(graph, formulas, { count: true, engine });
        expect(model).toMatchObject({ states: expected.states, transitions: expected.transitions });
        expect(results.find((result) => result.name === "prop1")?.holds).toBe(expected.prop1?.holds);
        expect(results.slice(suite.properties.length)).toMatchObject(expected.checks);
      }
    },
  );

  const unusual = (name) => shared(`rebeca/unusual/${name}.statespace${name === "crlf" ? "" : ".gz"}`);

  it.each(["crlf", "simplified", "all-types", "untimed", "floating-time"])(
    "%s reads as a general parser reads it",
    async (name) => {
      const bytes = readFileSync(unusual(name));
      expect(everything(await loadGraph(unusual(name)))).toEqual(
        naiveRead(String(name === "crlf" ? bytes : gunzipSync(bytes))),
      );
    },
  );

  it.each(["stopped-at-assertion", "stopped-at-deadlock"])("%s is refused", async (name) => {
    expect((await refusal(() => loadGraph(unusual(name)))).code).toBe("incomplete");
  });

  it("floating-time refuses a bound", async () => {
    const graph = await loadGraph(unusual("floating-time"));
    expect((await refusal(() => check(graph, "EF<=1 true"))).message).toMatch(/floating-time/);
  });
});
