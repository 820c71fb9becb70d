import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  check,
  FindingError,
  fold,
  loadGraph,
  minimize,
  parseSuite,
  saveGraph,
  withPropositions,
} from "../../src/index.js";
import { runs } from "../support/arbitrary.js";
import { KINDS, modelsWithQuestions, unlessRefused } from "../support/random-models.js";
import { forged } from "../support/snapshot.js";
import { load, refusal, root, scratch } from "../support/tools.js";

const answerOn = (graph, formula) =>
  unlessRefused(() => {
    const [{ verdict, value, exact }] = check(graph, formula, { engine: "js" }).results;
    return { verdict, value, isCertain: verdict !== "unknown" && exact !== false };
  });

/** What a text format must admit to losing before a verdict may differ. State variables are no excuse. */
const EXCUSES = {
  text: /several initial states|regions|is folded|frontier|this is a log|floating time/,
  aut: /several initial states|regions|is folded|frontier|this is a log|floating time|propositions|intervals|actions/,
};

describe.each(Object.keys(KINDS))("a saved %s", (kind) => {
  it("changes no certain verdict: a snapshot never, and a text only with a warning of the cause", async () => {
    const file = scratch();
    let compared = 0;
    const ways = fc.constantFrom("dtg", "json", "csv", "tsv", "aut");
    const property = fc.asyncProperty(modelsWithQuestions(KINDS[kind], 6), ways, async (given, ending) => {
      const { source, options, asked } = given;
      const graph = await unlessRefused(() => loadGraph(source, { ...options, exploreFor: options.onTheFly && [] }));
      if (!graph) return;
      await saveGraph(graph, file("m.dtgb"));
      const { warnings } = await saveGraph(graph, file(`m.${ending}`));
      const isExcused = EXCUSES[ending === "aut" ? "aut" : "text"].test(warnings.join());
      const [snapshot, text] = await Promise.all(
        ["dtgb", ending].map((end) => loadGraph(file(`m.${end}`), { engine: "js" })),
      );
      for (const formula of asked) {
        const [before, after] = [await answerOn(graph, formula), await answerOn(snapshot, formula)];
        // Clocks are all that a snapshot lacks.
        if (!/\b(?:x|g) [<>]/.test(formula) && !/ X |[AE]X/.test(formula)) expect(!after, formula).toBe(!before);
        if (!before || !after) continue;
        compared++;
        if (after.isCertain) expect(after, formula).toEqual(before);
        else expect([after.verdict, after.value], formula).toEqual([before.verdict, before.value]);
        const inText = !isExcused && (await answerOn(text, formula));
        if (inText) expect([inText.verdict, inText.value], formula).toEqual([before.verdict, before.value]);
      }
    });
    await fc.assert(property, runs(12));
    expect(compared).toBeGreaterThan(15);
  });
});

const TWO_STARTS = "system:s\nclock:1:x\nprocess:P\nlocation:P:a{initial:}\nlocation:P:b{initial:}\n";
/** In b no step is left, although time passes. */
const STUCK = "process P() { clock x; state a { x <= 3 }, b; init a; trans a -> b { guard x >= 3; }; } system P;";
const ENDLESS = "process P() { state a; init a; trans a -> a { }; } system P;";
const verdicts = (graph, ...formulas) => check(graph, formulas).results.map(({ holds }) => holds);

async function saved(graph, ending = "dtgb") {
  const path = scratch()(`m.${ending}`);
  const { warnings } = await saveGraph(graph, path);
  return { bytes: readFileSync(path), warnings, graph: await loadGraph(path) };
}

describe("a snapshot", () => {
  it.each([
    ["several initial states", 2, TWO_STARTS, { format: "tck" }],
    ["regions", 2, ENDLESS, { format: "xta", time: "regions" }],
    ["deadlocks in which time passes", 2, STUCK, { format: "xta" }],
    ["automata without any of those", 1, ENDLESS, { format: "xta" }],
  ])("of %s is of version %i", async (_, version, text, options) => {
    expect((await saved(await load(text, options))).bytes.readUInt32LE(8)).toBe(version);
  });

  /** As release 0.2 wrote it. */
  const inFirstVersion = (bytes) =>
    forged(Buffer.from(bytes).fill(1, 8, 9), (_, { origin }) => delete origin.severalInitial);

  it("that needs nothing new is, byte for byte, what 0.2 wrote", async () => {
    const pinned = (name) => root(`test/fixtures/release-0.2/${name}`);
    for (const [model, snapshot] of [
      ["pump.rebeca", "rebeca.dtgb"],
      ["fischer.xml", "uppaal.dtgb"],
    ])
      expect((await saved(await loadGraph(pinned(model)))).bytes.equals(readFileSync(pinned(snapshot))), model).toBe(
        true,
      );
  });

  it("of regions refuses a time bound, in either version", async () => {
    const { bytes } = await saved(await load(ENDLESS, { format: "xta", time: "regions" }));
    for (const graph of [await load(bytes), await load(inFirstVersion(bytes))]) {
      expect(verdicts(graph, "EF P.a")).toEqual([true]);
      expect(check(graph, "EF P.a", { trace: true }).warnings).toEqual([expect.stringMatching(/times in its traces/)]);
      for (const formula of ["EF<=? P.a", "P.a within 3", "F<=2 P.a"])
        expect((await refusal(() => check(graph, formula))).reason).toMatch(/regions/);
    }
  });

  it("of version 1 is known to have several initial states by its shape", async () => {
    const { bytes } = await saved(await loadGraph(root("test/fixtures/release-0.2/starts.tck")));
    expect(verdicts(await load(inFirstVersion(bytes)), "lit || AX !lit", "!lit", "EG lit")).toEqual([
      true,
      false,
      true,
    ]);
  });

  it("calls no result exact once a clock has become a proposition", async () => {
    const graph = await load(STUCK, { format: "xta", variablesFor: "EF P.x > 2" });
    const exactness = async (condition) => {
      const snapshot = await saved(withPropositions(graph, parseSuite(`define between = ${condition}`)));
      return [check(snapshot.graph, "AG !between").results[0].exact, snapshot.bytes.readUInt32LE(8)];
    };
    expect(await exactness("P.a && P.x > 1 && P.x < 2")).toEqual([false, 2]);
    expect((await exactness("P.a && P.b"))[0]).toBe(true);
  });

  it("is refused if it marks as an entry a state that is entered", async () => {
    const { bytes } = await saved(await load("a -> a 1"));
    const marked = forged(bytes, (_, { origin }) => Object.assign(origin, { severalInitial: "all" }));
    expect((await refusal(() => load(marked))).reason).toMatch(/initial states are inconsistent/);
  });

  it("of a search that a finding stopped still does not know what lies beyond", async () => {
    const model = "int[0,2] n; process P() { state a; init a; trans a -> a { assign n++; }; } system P;";
    const error = await load(model, { format: "xta" }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(FindingError);
    const results = (graph) =>
      check(graph, ["AG n < 9", "EF n == 2", "AG n < 2"]).results.map(({ verdict }) => verdict);
    const expected = ["unknown", "holds", "fails"];
    expect([results(error.graph), results((await saved(error.graph)).graph)]).toEqual([expected, expected]);
  });
});

describe("a language's own deadlocks", () => {
  it.each([
    ["automata", STUCK, "xta", "EF deadlock"],
    ["a timed net", "pl p (1)\ntr t [1,2] p ->", "net", 'EF "dead()" && AG !deadlock'],
  ])("of %s last through saving, folding and minimising", async (_, text, format, formula) => {
    const graph = await load(text, { format });
    const changed = [graph, fold(graph), minimize(graph), minimize(graph, { keep: [] })];
    for (const one of changed)
      for (const ending of ["dtgb", "dtg", "csv", "json"])
        expect(verdicts((await saved(one, ending)).graph, formula), ending).toEqual([true]);
  });
});

describe("several initial states", () => {
  it("last through folding and minimising, and a text warns that it loses them", async () => {
    const graph = await load(TWO_STARTS, { format: "tck" });
    for (const one of [fold(graph), minimize(graph), minimize(graph, { keep: ["P.a"] })])
      expect(verdicts((await saved(one)).graph, "AF P.a", "EG !P.a")).toEqual([false, true]);
    expect((await saved(graph, "dtg")).warnings).toEqual([expect.stringMatching(/several initial states/)]);
  });
});
