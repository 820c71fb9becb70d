// Public models with answers from UPPAAL and TChecker. The quick ones always run, and all with DTG_EFFORT=10.
import { existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { loadGraph, loadSuite } from "../../../src/index.js";
import { readSuite } from "../../../src/lang/automata/syntax/queries.js";
import { sourceOf } from "../../../src/syntax/source.js";
import { discreteStates, run } from "../../support/automata.js";
import { shared } from "../../support/shared.js";
import { refusal } from "../../support/tools.js";

const isThere = existsSync(shared("automata"));
const { models } = isThere ? JSON.parse(readFileSync(shared("automata/expected.json"), "utf8")) : { models: [] };
/** Its verdict was saved before the processes were renamed. */
const STALE = "E<> Semaforo1.Verde and Semaforo2.Verde";
/** Of the models that are too large for every run of the tests, how many known verdicts a short search must reach. */
const SETTLED_EARLY = {
  "critical-2.xta": 3,
  "2doors.xml": 2,
  "bridge.xml": 3,
  "engine.xml": 2,
  "gear-control.xml": 3,
  "tfg-first.xml": 4,
  "train-gate.xml": 1,
  "corsso-2.tck": 1,
};
const isThorough = Number(process.env.DTG_EFFORT) >= 10;
const isQuick = ({ integerTimeProbe }) => (integerTimeProbe ?? { states: 0 }).states < 25_000;
const pathOf = ({ file }) => shared(`automata/${file}`);
const queryOf = ({ query }) =>
  query.replace(/^reachable labels (.*)/, (_, labels) => `E<> ${labels.replaceAll(",", " && ")}`);
const knownOf = ({ queries }) => queries.filter(({ expected, query }) => expected !== null && query !== STALE);
const suiteOf = (queries) => readSuite(sourceOf(queries.map(queryOf).join("\n"), "queries"));
const named = (some) => some.map((model) => [model.file, model]);
const unlessTooLarge = (promise) =>
  promise.catch((error) => {
    expect(error).toMatchObject({ code: "limit", remedy: expect.stringMatching(/largest constants/) });
  });

describe.skipIf(!isThere)("published timed automata", () => {
  it.each(named(models.filter((model) => isThorough || isQuick(model))))(
    "gives the verdicts and the discrete states of %s",
    async (_, model) => {
      const known = knownOf(model);
      const suite = suiteOf(known);
      const report = await unlessTooLarge(run(pathOf(model), suite, { jobs: undefined }));
      if (isQuick(model)) expect(report).toBeDefined();
      if (!report) return;
      if (known.length > 0)
        expect(report.results.map(({ holds }) => holds)).toEqual(known.map(({ expected }) => expected));
      if (isQuick(model) && model.integerTimeProbe) {
        const ticks = await loadGraph(pathOf(model), { time: "integer", variablesFor: suite });
        expect(discreteStates(ticks).size).toBe(model.integerTimeProbe.discreteStates);
      }
      if (!model.tchecker) return;
      const graph = await unlessTooLarge(
        loadGraph(pathOf(model), { time: "regions", maxStates: isThorough ? 3e6 : 1e5 }),
      );
      if (graph) expect(discreteStates(graph).size).toBe(model.tchecker.discreteStates);
    },
    180_000,
  );

  it.each(named(models.filter((model) => !isQuick(model))))(
    "reads %s with its queries, and names its largest constants at a limit",
    async (_, model) => {
      const suite = suiteOf(model.queries);
      const error = await refusal(() => run(pathOf(model), suite, { maxStates: 1000 }));
      expect(error).toMatchObject({
        code: "limit",
        remedy: expect.stringMatching(/largest constants, which are [\d,]+ \(clock /),
      });
    },
  );

  it.each(Object.entries(SETTLED_EARLY))(
    "gives the verdicts that the first states of %s settle",
    async (name, count) => {
      const model = models.find(({ file }) => file === `models/${name}`);
      const known = knownOf(model);
      const suite = suiteOf(known);
      const { results } = await run(pathOf(model), suite, { onTheFly: true, maxStates: 5000 });
      const settled = [...known.keys()].filter((at) => results[at].verdict !== "unknown");
      expect(settled.map((at) => results[at].holds)).toEqual(settled.map((at) => known[at].expected));
      expect(settled.length).toBeGreaterThanOrEqual(count);
    },
  );

  it("reads a model's own queries, and leaves out the statistical ones", async () => {
    const { properties, warnings } = await loadSuite(shared("automata/models/tfg-first.xml"));
    expect(properties).toHaveLength(19);
    expect(warnings.filter((warning) => /statistical queries are not supported/.test(warning))).toHaveLength(4);
  });

  it("finds with regions what integer time misses", async () => {
    const regions = await loadGraph(shared("automata/models/dierks-mutex.xml"), { time: "regions" });
    expect(discreteStates(regions).size).toBe(871);
    const { results } = await run(shared("automata/models/dierks-mutex.xml"));
    expect(results[1]).toMatchObject({ formula: "A[] !deadlock", holds: true, exact: true });
  });
});
