import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { host } from "../../../src/base/host.js";
import {
  check,
  DtgError,
  explore,
  explorePacked,
  FindingError,
  loadGraph,
  replay,
  runCampaign,
} from "../../../src/index.js";
import { anyBounds, formulas, formulaText, graphs, PROPOSITIONS, runs, semantics } from "../../support/arbitrary.js";
import { rebecaModels } from "../../support/random-rebeca.js";
import { schemaErrors } from "../../support/schema.js";
import { dtg, load, refusal, root, scratch } from "../../support/tools.js";

const ODOMETER = root("datasets/odometer.rebeca");
const RESPONSE = "AG<=50 (wheel.turning -> AF<=? !wheel.turning)";
const suites = fc.array(formulas(anyBounds).map(formulaText), { minLength: 1, maxLength: 2 });
const limits = fc.option(fc.noBias(fc.integer({ min: 1, max: 40 })), { nil: undefined, freq: 2 });
const outcomes = ({ results }) => results.map(({ verdict, value }) => [verdict, value]);
const counter = {
  initial: 0,
  successors: (count) => [{ state: count + 1, duration: 2 }],
  variables: { count: (count) => count },
};

function systemOf(model) {
  return {
    initial: 0,
    successors: (state) => model[state].steps.map(({ to, min, max }) => ({ state: to, duration: [min, max] })),
    propositions: Object.fromEntries(PROPOSITIONS.map((name) => [name, (state) => model[state].labels.includes(name)])),
  };
}

/** Only a limit may leave a verdict unknown. Returns whether the search ended early with all of them certain. */
function expectSame(part, whole, suite, options) {
  const expected = outcomes(check(whole, suite, options));
  const report = check(part, suite, options);
  const isAtLimit = report.diagnostics.some(({ code }) => code === "limit");
  outcomes(report).forEach((outcome, index) => {
    if (!isAtLimit || outcome[0] !== "unknown") expect(outcome, suite[index]).toEqual(expected[index]);
  });
  return !isAtLimit && report.model.frontier !== undefined;
}

describe("exploring on the fly", () => {
  it("changes no verdict or value of a random system, and its traces are paths of the whole graph", async () => {
    let early = 0;
    const cases = [graphs({ most: 150 }), suites, semantics, limits, fc.boolean()] as const;
    const property = fc.asyncProperty(...cases, async (model, given, chosen, maxStates, fold) => {
      const [system, suite] = [systemOf(model), [...given, "EF<=? q"]];
      const options = { ...chosen, fold, engine: "js" } as const;
      const whole = await explore(system, options).catch((error) => void expect(error.message).toMatch(/cycle/));
      if (!whole) return;
      const part = await explore(system, { ...options, maxStates, exploreFor: suite });
      if (expectSame(part, whole, suite, options)) early++;
      for (const { trace } of check(part, suite, { ...options, trace: true }).results)
        if (trace) expect(replay(whole, trace, options)).toBeUndefined();
    });
    await fc.assert(property, runs(150));
    expect(early).toBeGreaterThan(5);
  });

  it("changes no verdict or value of a random Rebeca model", async () => {
    let early = 0;
    const definitions = { p: "(a0.n < 2)", q: "(a1.n == 1)", r: "a1.flag" };
    const cases = [rebecaModels({ most: 3 }), suites, semantics, limits, fc.boolean()] as const;
    const property = fc.asyncProperty(...cases, async (source, given, chosen, maxStates, fold) => {
      const suite = [...given, "AG<=3 (r -> EF<=? p)"].map((text) =>
        text.replace(/\b[pqr]\b/g, (name) => definitions[name]),
      );
      const options = { ...chosen, fold, format: "rebeca", allowDeadlock: true, engine: "js", jobs: 1 } as const;
      const whole = await load(source, { ...options, maxStates: 5000 }).catch(
        (error) => void expect(error).toBeInstanceOf(DtgError),
      );
      if (!whole) return;
      if (expectSame(await load(source, { ...options, maxStates, exploreFor: suite }), whole, suite, options)) early++;
    });
    await fc.assert(property, runs(80));
    expect(early).toBeGreaterThan(3);
  });

  it("decides bounded formulas of systems that never end", async () => {
    const suite = ["AG<=200 count <= 100", "EF<=? count == 70", "AG count < 90"];
    const graph = await explore(counter, { exploreFor: suite });
    expect(outcomes(check(graph, suite))).toEqual([
      ["holds", undefined],
      ["holds", 140],
      ["fails", undefined],
    ]);
    expect(graph.stateCount).toBe(129);
    const packed = await explorePacked(
      {
        initial: new Uint8Array(1),
        successors: (state, emit) => emit(new Uint8Array(state.length + 1), 1),
        propositions: { long: (state) => state.length > 40 },
      },
      { exploreFor: "AF<=? long" },
    );
    expect(check(packed, "AF<=? long").results[0].value).toBe(40);
  });

  it.each([{}, { fair: true }])("refutes an LTL safety formula of an endless model, with %j", async (options) => {
    const suite = ["G(wheel.distance > 60 -> X X !wheel.turning)", "F wheel.distance > 30"];
    const graph = await loadGraph(ODOMETER, { ...options, exploreFor: suite, maxStates: 2000 });
    const { results, warnings } = check(graph, suite, { ...options, trace: true });
    expect([...results.map(({ verdict }) => verdict), warnings.join()]).toEqual([
      "fails",
      "holds",
      expect.not.stringMatching(/limit/),
    ]);
    expect(replay(graph, results[0].trace)).toBeUndefined();
  });

  it("waits for a string that no state has had yet", async () => {
    const variables = { phase: (count) => (count < 100 ? "early" : "late") };
    const formula = 'EF<=? phase == "late"';
    expect(check(await explore({ ...counter, variables }, { exploreFor: formula }), formula).results[0].value).toBe(
      200,
    );
  });

  it("ends at a limit with what is decided", async () => {
    const suite = ["EF count == 5", "AG count >= 0"];
    const report = check(await explore(counter, { exploreFor: suite, maxStates: 100 }), suite);
    expect(report).toMatchObject({
      model: { states: 101, frontier: 1 },
      results: [{ verdict: "holds" }, { verdict: "unknown" }],
      warnings: ["the search ended at its limit of 100 states, at time 198"],
    });
  });

  it("falls back on the last graph that was checked at any other limit", async () => {
    const successors = (state, emit) => emit(new Uint8Array(state.length < 100 ? state.length + 1 : 2 ** 21), 1);
    const graph = await explorePacked({ initial: new Uint8Array(1), successors }, { exploreFor: "AG !deadlock" });
    expect([graph.stateCount, graph.warnings]).toEqual([65, [expect.stringMatching(/at a limit: too many bytes/)]]);
  });

  it("ends while there is still memory to check what it has", async () => {
    const free = vi.spyOn(host, "freeMemory").mockReturnValue(30e6);
    onTestFinished(() => free.mockRestore());
    const report = check(await explore(counter, { exploreFor: "AG !deadlock" }), ["AG !deadlock", "EF count == 9"]);
    expect(outcomes(report).map(([verdict]) => verdict)).toEqual(["unknown", "holds"]);
    expect(report.warnings).toEqual([expect.stringMatching(/doubling it again needs about .* of memory/)]);
  });

  it("stops at stopAt, can be aborted, and refuses an unknown name at once", async () => {
    const stopped = await explore({ ...counter, stopAt: (count) => count === 70 }, { exploreFor: "EF<=? stopped" });
    expect(check(stopped, "EF<=? stopped").results[0].value).toBe(140);
    await expect(explore(counter, { exploreFor: "AG count >= 0", signal: AbortSignal.timeout(30) })).rejects.toThrow(
      /abort/,
    );
    expect((await refusal(() => explore(counter, { exploreFor: "EF cuont > 1" }))).code).toBe("name");
    expect((await refusal(() => loadGraph(ODOMETER, { exploreFor: RESPONSE, init: "s1" }))).code).toBe("usage");
  });

  it("knows that a state on the frontier is one to stop at", async () => {
    const system = {
      ...counter,
      successors: (count) => [...counter.successors(count), ...(count === 0 ? [{ state: -1, duration: 999 }] : [])],
      stopAt: (count) => count < 0,
    };
    const suite = ["EX stopped", "EF(count < 0 && !stopped)"];
    const { results } = check(await explore(system, { exploreFor: suite, maxStates: 100 }), suite);
    expect(results.map(({ verdict }) => verdict)).toEqual(["holds", "unknown"]);
  });

  it("gives a system's exception its state and a trace", async () => {
    const successors = (count) => (count === 40 ? JSON.parse("{") : counter.successors(count));
    const error = await explore({ ...counter, successors }, { exploreFor: "AG count >= 0" }).catch((thrown) => thrown);
    expect([error.name, error.state, error.trace.steps.at(-1).time]).toEqual(["SyntaxError", 40, 80]);
  });

  it("meets a finding that lies within the explored part", async () => {
    const source = readFileSync(ODOMETER, "utf8").replace(
      "turning = false;",
      "turning = false; assertion(distance < 40);",
    );
    const error = await refusal(() => load(source, { exploreFor: "AG wheel.distance >= 0" }));
    expect(error).toBeInstanceOf(FindingError);
    expect(replay(error.graph, error.finding.trace)).toBeUndefined();
  });
});

describe("--on-the-fly", () => {
  it.each([[[]], [["--fold"]]])("checks an endless model, and its traces replay %j", (flags) => {
    const { status, stdout } = dtg(["check", ODOMETER, "-f", RESPONSE, "--on-the-fly", "--trace", "--json", ...flags]);
    const report = JSON.parse(stdout);
    expect([status, report.results[0].value, schemaErrors("check", report)]).toEqual([0, 3, []]);
    expect(report.warnings).toEqual([expect.stringMatching(/findings were sought only/)]);
    expect(dtg(["replay", ODOMETER, scratch()("result.json", stdout)])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^valid/),
    });
  });

  it("exits with 3 if a limit ends a search for findings alone", () => {
    const { status, stdout } = dtg(["check", ODOMETER, "--on-the-fly", "--max-states", "200"]);
    expect([status, stdout]).toEqual([3, expect.stringContaining("no finding so far")]);
  });

  it("says that it does nothing for a graph that is read whole", () => {
    const { status, stderr } = dtg(["check", "crossing.dtg", "-f", "EF down", "--on-the-fly"]);
    expect([status, stderr]).toEqual([0, expect.stringContaining("--on-the-fly has no effect")]);
  });

  it("is an option of a campaign", async () => {
    const run = (formulas) => ({ model: ODOMETER, formulas, options: { onTheFly: true, maxStates: 2000 } });
    const campaign = { runs: [run([RESPONSE]), run(["AG wheel.distance >= 0"]), run([])] };
    const path = scratch()("campaign.json", JSON.stringify(campaign));
    expect(schemaErrors("campaign", campaign)).toEqual([]);
    expect((await runCampaign(path, { jobs: 1 })).runs).toMatchObject(
      [true, false, false].map((asExpected) => ({ asExpected })),
    );
    expect(dtg(["batch", path])).toMatchObject({
      status: 3,
      stdout: expect.stringContaining("1 as expected, 0 not, 2 unknown"),
    });
  });
});
