import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { loadGraph, loadSuite, replay, runCampaign, verify } from "../../../src/index.js";
import { drifters, workers } from "../../support/large.js";
import { hasShared, shared, sharedJson } from "../../support/shared.js";
import { dtg, load, refusal, root, scratch } from "../../support/tools.js";

const walk = (source, formulas, options = {}) => verify(source, formulas, { method: "walk", jobs: 1, ...options });
const PUMP = root("datasets/pump.rebeca");

describe("walks", () => {
  it("are guided to a state that chance would never meet, and store none", async () => {
    const { results, model } = await walk(workers(60), "EF(done == 30 && idle0 + idle1 + busy2 == 3)", { trace: true });
    expect([results[0].verdict, results[0].method, model.states]).toEqual(["holds", "walk", 0]);
    // Thirty workers finish and one starts, and the shortened run does nothing else.
    expect(results[0].trace.steps).toHaveLength(1 + 61);
  });

  it("find a missed deadline that lies deep in an endless model", async () => {
    const { results, findingsInPart } = await walk(drifters(1e9), "AG(a.resting -> AF<=8 !a.resting)", { trace: true });
    const [{ verdict, trace }] = results;
    expect([verdict, findingsInPart]).toEqual(["fails", true]);
    expect(trace.steps.at(-1).marks).toEqual([expect.stringMatching(/^the deadline has passed/)]);
  });

  it.each([
    ["G F pump.running", {}],
    ["AG(sensor.flooded -> AF<=? sensor.level == 9)", {}],
    ["G F pump.running || F G sensor.flooded", { fair: true, paths: "divergent" }],
  ])("refute %s by a lasso, with %j", async (formula, options) => {
    const [{ verdict, trace }] = (await walk(PUMP, formula, { ...options, trace: true })).results;
    expect([verdict, typeof trace.loop, replay(await loadGraph(PUMP), trace)]).toEqual(["fails", "number", undefined]);
  });

  it("put two runs together, and refute a sentence that needs an observer", async () => {
    const formulas = [
      "EF(done == 0 && busy1 == 1) && EF(done == 1 && idle0 == 1)",
      'action "start0" only after action "start1"',
    ];
    expect((await walk(workers(30), formulas)).results.map(({ verdict }) => verdict)).toEqual(["holds", "fails"]);
  });

  it("find a finding, whose trace replays by running the model", async () => {
    const file = scratch();
    const model = file("m.rebeca", drifters(60).text);
    const { status, stdout } = dtg(["verify", model, "--method", "walk", "--json"]);
    const { schema, findings } = JSON.parse(stdout);
    expect([status, schema, findings[0].kind, findings[0].place.line]).toEqual([1, 2, "assertion", 6]);
    expect(dtg(["replay", model, file("r.json", stdout)]).stdout).toMatch(/^valid +assertion/);
  });

  it("leave unknown, with the reason, what no run can settle", async () => {
    const formulas = ["EF<=? pump.running", "sup{true}: sensor.level", "AG EF pump.running && AX true"];
    const { results } = await walk(PUMP, formulas, { timeLimit: 0.2 });
    expect(results.map(({ verdict, method }) => [verdict, method])).toEqual(formulas.map(() => ["unknown", "walk"]));
    expect(results.slice(0, 2).map(({ reason }) => reason)).toEqual([
      expect.stringMatching(/no single run|time limit/),
      "no run shows that a value is the extreme",
    ]);
    const [ofGraph] = (await walk(await load("a -> a 1", { format: "dtg" }), "EF true")).results;
    expect(ofGraph.reason).toMatch(/this is a graph/);
    expect((await walk(PUMP, "EF true", { count: true })).results[0].reason).toMatch(/--count/);
    expect((await refusal(() => walk(PUMP, "EF true", { seed: -1 }))).reason).toBe("seed cannot be -1");
  });

  it("are the same for a seed on any number of threads, and differ for another", () => {
    const model = scratch()("m.rebeca", drifters(1e9).text);
    // Each needs stints of its own, which is long enough for a second thread to take some.
    const formulas = [200, 400, 600, 800].flatMap((far) =>
      ["a", "b"].flatMap((one) => ["-f", `EF ${one}.place == -${far} - c.place`]),
    );
    const traces = (...flags) =>
      JSON.parse(
        dtg(["verify", model, ...formulas, "--method", "walk", "--trace", "--json", ...flags]).stdout,
      ).results.map(({ trace }) => trace.run.join(""));
    const alone = traces("--seed", "7", "--jobs", "1");
    expect(traces("--seed", "7", "--jobs", "3")).toEqual(alone);
    expect(traces("--seed", "8", "--jobs", "1")).not.toEqual(alone);
  });

  it("have their seed swept by a campaign", async () => {
    const file = scratch();
    file("w.net", workers(40).text);
    const runs = [{ model: "w.net", formulas: ["EF done == 40"], options: { method: "walk", seed: [1, 2] } }];
    const report = await runCampaign(file("c.json", JSON.stringify({ runs })));
    expect(report.runs.map(({ name, results, notes }) => [name, results[0].holds, notes[0].at(-1)])).toEqual([
      ["w.net seed=1", true, "1"],
      ["w.net seed=2", true, "2"],
    ]);
  });
});

describe.skipIf(!hasShared)("walks on published models", () => {
  it.each(["Kanban-PT-00200", "Ring-PT-none", "CSRepetitions-PT-03"])(
    "settle all that a run can of %s",
    async (net) => {
      const { answers } = sharedJson("contest/expected.json").find((entry) => entry.net === net);
      const folder = shared(`contest/${net}`);
      const files = readdirSync(folder).filter((name) => name.startsWith("Reachability"));
      const suites = await Promise.all(files.map((name) => loadSuite(`${folder}/${name}`)));
      const canSettle = ({ name, formula }) => formula.startsWith("EF") === answers[name];
      const asked = suites.map((suite) => suite.withProperties(suite.properties.filter(canSettle)));
      const { results } = await walk(`${folder}/model.pnml.gz`, asked, { timeLimit: 100 });
      expect(results.map(({ verdict }) => verdict)).toEqual(
        results.map(({ name }) => (answers[name] ? "holds" : "fails")),
      );
    },
  );

  it("find the deadlock that a breadth-first search cannot", async () => {
    const { findings } = await walk(shared("rebeca/wild/spanning-tree-protocol-best-port-055d29.rebeca"), []);
    expect(findings.map(({ kind }) => kind)).toEqual(["deadlock"]);
  });
});
