import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { runOf } from "../../../src/campaign/run.js";
import {
  check,
  explore,
  formatReport,
  loadGraph,
  loadSuite,
  parseSuite,
  replay,
  tightestBounds,
} from "../../../src/index.js";
import { naiveCheck } from "../../naive/checker.js";
import { expectLoopCounts } from "../../naive/ltl.js";
import { proves } from "../../naive/trace.js";
import { anyBounds, build, formulas, formulaText, runs, semantics } from "../../support/arbitrary.js";
import { buildCut, cuts } from "../../support/cut.js";
import { actorGraphs } from "../../support/paths.js";
import { schemaErrors } from "../../support/schema.js";
import { hasShared, shared, sharedJson } from "../../support/shared.js";
import { dtg, holds, load, refusal, scratch } from "../../support/tools.js";

const suites = fc.array(formulas(anyBounds), { minLength: 6, maxLength: 6 });
const fairly = semantics.map((options) => ({ ...options, fair: true }));
const js = { engine: "js" } as const;

/** One actor spins in zero time, while another could finish. */
const SPIN = 'state busy p\nstate done q\nbusy -> busy 0 "a.spin"\nbusy -> done 4 "b.finish"\ndone -> done 1 "a.rest"';

describe("fairness", () => {
  it("agrees with the naive twin under every bound, and its traces are fair", async () => {
    const agrees = async (model, suite, options) => {
      const graph = await build(model, js);
      const { results } = check(graph, suite.map(formulaText), { ...options, sat: true, trace: true });
      for (const [at, { satisfying, trace, traceNote, formula }] of results.entries()) {
        const truth = model.map((_, state) => satisfying.has(state));
        expect(truth, formula).toEqual(naiveCheck(model, suite[at], options));
        if (!trace) continue;
        expect(replay(graph, trace, options)).toBeUndefined();
        expect(proves(model, suite[at], trace, options, traceNote === undefined), formula).toBe(true);
        expectLoopCounts(model, trace, options);
      }
    };
    await fc.assert(fc.asyncProperty(actorGraphs({ most: 6 }), suites, fairly, agrees), runs(125));
  });

  it("is never wrong on a graph with a frontier", async () => {
    const isSound = async (model, cut, suite, options) => {
      const whole = await build(model, js);
      const expected = check(whole, suite.map(formulaText), options).results;
      const { results } = check(await buildCut(model, cut, js), suite.map(formulaText), { ...options, trace: true });
      for (const [at, { verdict, trace, formula }] of results.entries()) {
        expect([expected[at].verdict, "unknown"], formula).toContain(verdict);
        if (trace) expect(replay(whole, trace, options)).toBeUndefined();
      }
    };
    await fc.assert(fc.asyncProperty(actorGraphs(), cuts, suites, fairly, isSound), runs(150));
  });

  it.each(["AF q", "AF<=4 q", "AF=4 q", "A(p U>=3 q)", "F G q", "!EG p"])("makes %s hold", async (formula) => {
    const graph = await load(SPIN);
    expect([holds(graph, formula), holds(graph, formula, { fair: true })]).toEqual([false, true]);
  });

  it("gives tightest bounds", async () => {
    const graph = await load(SPIN);
    expect(check(graph, "AF<=? q", { fair: true }).results[0].value).toBe(4);
    expect([...tightestBounds(graph, "AF<=? q", { fair: true })]).toEqual([4, 0]);
  });

  it("is weak, and is between actors and not between one actor's choices", async () => {
    const sometimes = 'props q\nx -> y 1 "a.go"\ny -> x 1 "a.back"\ny -> z 1 "b.leave"\nstate z q';
    for (const model of [sometimes, SPIN.replace("b.finish", "a.finish"), SPIN.replace("b.finish", "finish(1.5)")])
      expect(holds(await load(model), "AF q", { fair: true })).toBe(false);
  });

  it("copes with more actors than a word has bits", async () => {
    const loops = Array.from({ length: 100 }, (_, actor) => `s -> s 1 "a${actor}.tick"`);
    const graph = await load(["state s p", ...loops].join("\n"));
    const { steps, loop } = check(graph, "EG p", { fair: true, trace: true }).results[0].trace;
    expect(new Set(steps.slice(loop + 1).map(({ action }) => action)).size).toBe(100);
  });

  it("says when it has no actors to go by", async () => {
    const { warnings } = check(await load('a -> a 1 "tick"'), "AF false", { fair: true });
    expect(warnings).toEqual([expect.stringMatching(/no action names an actor/)]);
    const folded = check(await load('a -> a 1 "x.tick"'), "AF false", { fair: true, fold: true });
    expect(folded.warnings).toEqual([expect.stringMatching(/folding hides actions/)]);
    expect((await refusal(async () => check(await load(SPIN), "AF q", { fair: "no" }))).reason).toMatch(
      'fair cannot be "no"',
    );
  });

  it("is honoured on the fly, where an unfair loop must not end the search", async () => {
    const system = {
      initial: 0,
      successors: (count) => [
        { state: count, action: "idler.wait" },
        { state: count + 1, duration: 1, action: "counter.add" },
      ],
      variables: { count: (count) => count },
    };
    for (const [formula, verdict] of [
      ["F count == 200", "holds"],
      ["G(count == 100 -> X count == 100 || X X count == 100)", "fails"],
    ]) {
      const graph = await explore(system, { exploreFor: formula, fair: true, maxStates: 10_000 });
      expect([check(graph, formula, { fair: true }).results[0].verdict, graph.stateCount < 1000]).toEqual([
        verdict,
        true,
      ]);
    }
  });

  it("is a flag of the command and an option of a campaign, and is in the JSON only when set", () => {
    const args = ["check", scratch()("spin.dtg", SPIN), "-f", "AF q", "--json"];
    const [plain, fair] = [dtg(args), dtg([...args, "--fair"])];
    expect([plain.status, fair.status]).toEqual([1, 0]);
    expect(JSON.parse(plain.stdout).semantics).toEqual({ deadlock: "end", paths: "maximal" });
    expect(JSON.parse(fair.stdout).semantics).toEqual({ deadlock: "end", paths: "maximal", fair: true });
    expect(schemaErrors("check", JSON.parse(fair.stdout))).toEqual([]);
    const run = { model: "spin.dtg", options: { fair: true } };
    expect([runOf(run).options, schemaErrors("campaign", { runs: [run] })]).toEqual([{ fair: true }, []]);
  });
});

describe("an LTL block", () => {
  it("is checked with fairness, and the other blocks without", async () => {
    const report = check(await load(SPIN), parseSuite("property { TCTL { a: AF q; } LTL { b: F(q); c: U(p, q); } }"));
    expect(report.results.map(({ holds, fair }) => [holds, fair])).toEqual([
      [false, undefined],
      [true, true],
      [true, true],
    ]);
    expect([report.semantics.fair, report.warnings]).toEqual([undefined, []]);
    expect(formatReport(report, "text")).toMatch(/holds +b +fair +F q/);
  });

  it("gets a warning where RMC, which skips the initial state, says otherwise", async () => {
    const graph = await load('state a p\nstate b\na -> b 0 "x.go"\nb -> b 0 "x.stay"');
    const { warnings } = check(graph, parseSuite("property { LTL { once: F(p); never: G(!p); rests: F(G(!p)); } }"));
    expect(warnings).toEqual([
      expect.stringContaining('"once" holds here but fails in RMC'),
      expect.stringContaining('"never" fails here but holds in RMC'),
    ]);
  });

  const cases = ["wild", "language"].flatMap((folder) =>
    Object.values(sharedJson(`rebeca/${folder}/expected.json`))
      .filter(({ ltl }) => ltl)
      .map((entry) => ({ ...entry, folder })),
  );

  it.skipIf(!hasShared)("gives RMC's verdicts on public models, or says that it does not", async () => {
    expect(cases.length).toBeGreaterThan(7);
    for (const { folder, model, property, dialect, ltl } of cases) {
      const graph = await loadGraph(shared(`rebeca/${folder}/${model}`), { dialect });
      const { results, warnings } = check(graph, await loadSuite(shared(`rebeca/${folder}/${property}`)), {
        trace: true,
      });
      const differs = (name) =>
        warnings.some((warning) => warning.startsWith(`"${name}" `) && warning.includes("in RMC"));
      const verdicts = results.filter(({ fair }) => fair).map(({ name, holds }) => [name, holds !== differs(name)]);
      expect(Object.fromEntries(verdicts), model).toEqual(ltl);
      for (const { trace } of results) if (trace) expect(replay(graph, trace)).toBeUndefined();
    }
  });
});
