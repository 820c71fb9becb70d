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
const isThorough = Number(process.env.DTG_EFFORT) >= 10;
const isQuick = ({ integerTimeProbe }) => (integerTimeProbe ?? { states: 0 }).states < 25_000;
const pathOf = ({ file }) => shared(`automata/${file}`);
const queryOf = ({ query }) =>
  query.replace(/^reachable labels (.*)/, (_, labels) => `E<> ${labels.replaceAll(",", " && ")}`);
const named = (some) => some.map((model) => [model.file, model]);
const unlessTooLarge = (promise) =>
  promise.catch((error) => {
    expect(error).toMatchObject({ code: "limit", remedy: expect.stringMatching(/largest constants/) });
  });

describe.skipIf(!isThere)("published timed automata", () => {
  it.each(named(models.filter((model) => isThorough || isQuick(model))))(
    "gives the verdicts and the discrete states of %s",
    async (_, model) => {
      const known = model.queries.filter(({ expected, query }) => expected !== null && query !== STALE);
      const suite = readSuite(sourceOf(known.map(queryOf).join("\n"), "queries"));
      const report = await unlessTooLarge(run(pathOf(model), suite, { jobs: undefined }));
      if (isQuick(model)) expect(report).toBeDefined();
      if (!report) return;
      if (known.length > 0)
        expect(report.results.map(({ holds }) => holds)).toEqual(known.map(({ expected }) => expected));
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
      const suite = readSuite(sourceOf(model.queries.map(queryOf).join("\n"), "queries"));
      const error = await refusal(() => run(pathOf(model), suite, { maxStates: 1000 }));
      expect(error).toMatchObject({
        code: "limit",
        remedy: expect.stringMatching(/largest constants, which are [\d,]+ \(clock /),
      });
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
