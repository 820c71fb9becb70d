import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { runNow } from "../../../src/base/work.js";
import { operandsOf } from "../../../src/check/bind/normal-form.js";
import { Automaton } from "../../../src/check/ltl/automaton.js";
import { productOf } from "../../../src/check/ltl/product.js";
import { prepare } from "../../../src/check/prepare.js";
import { Sessions } from "../../../src/check/run/session.js";
import { Path } from "../../../src/check/trace/path.js";
import { decorate } from "../../../src/evidence/decorate.js";
import { graphOf } from "../../../src/graph/graph.js";
import { check, checkAsync, formatReport, generate, replay } from "../../../src/index.js";
import { naiveLtl, valueOnLasso } from "../../naive/ltl.js";
import { build, runs } from "../../support/arbitrary.js";
import { buildCut, cuts, withFrontier } from "../../support/cut.js";
import { actorGraphs, fairSemantics, pathFormulas, pathText } from "../../support/paths.js";
import { hasShared, sharedLines } from "../../support/shared.js";
import { ENGINES, holds, load, refusal, sat } from "../../support/tools.js";

const suites = fc.array(fc.tuple(fc.constantFrom("A", "E"), pathFormulas), { minLength: 4, maxLength: 4 });
const textsOf = (suite) => suite.map(([quantifier, formula]) => `${quantifier}(${pathText(formula)})`);
const namesOf = (truth) => truth.flatMap((value, state) => (value ? `s${state}` : []));
const js = { engine: "js" } as const;

/** Waits at will, and then blinks for ever. */
const BLINK = "state wait p\nstate on q\nstate off r\nwait -> wait 1\nwait -> on 2\non -> off 3\noff -> on 4";

describe("path formulas", () => {
  it.skipIf(!hasShared).each(ENGINES)("give the reference answers on %s", async (engine) => {
    for (const { model, paths, checks } of sharedLines("conformance/ltl.jsonl")) {
      const graph = await load(model, { engine });
      for (const { formula, sat: expected } of checks)
        expect(sat(graph, formula, { paths, engine }), `${formula} on\n${model}`).toEqual(expected.sort());
    }
  });

  it("agree with the naive twin, and each lasso shows its verdict", async () => {
    const agrees = async (model, suite, options) => {
      const graph = await build(model, js);
      const everywhere = check(graph, textsOf(suite), { ...options, sat: true }).results;
      const traced = check(graph, textsOf(suite), { ...options, trace: true }).results;
      for (const [at, [quantifier, formula]] of suite.entries()) {
        const expected = naiveLtl(model, quantifier, formula, options);
        const { holds, trace } = traced[at];
        expect([...everywhere[at].satisfying.names()], traced[at].formula).toEqual(namesOf(expected));
        expect([holds, trace !== undefined]).toEqual([expected[0], holds === (quantifier === "E")]);
        if (!trace) continue;
        expect(replay(graph, trace, options)).toBeUndefined();
        expect(valueOnLasso(model, formula, trace, options), traced[at].formula).toBe(holds);
      }
    };
    await fc.assert(fc.asyncProperty(actorGraphs({ most: 6 }), suites, fairSemantics, agrees), runs(200));
  });

  it("are never wrong on a graph with a frontier", async () => {
    const verdicts = new Set();
    const isSound = async (model, cut, suite, options) => {
      const graph = await buildCut(model, cut, js);
      const whole = await build(model, js);
      const expected = check(whole, textsOf(suite), options).results;
      for (const [at, { verdict, trace }] of check(graph, textsOf(suite), {
        ...options,
        trace: true,
      }).results.entries()) {
        verdicts.add(verdict);
        expect([expected[at].verdict, "unknown"], expected[at].formula).toContain(verdict);
        if (trace) expect(replay(whole, trace, options)).toBeUndefined();
        if (trace?.loop !== undefined)
          expect(valueOnLasso(model, suite[at][1], trace, options)).toBe(verdict === "holds");
      }
    };
    await fc.assert(fc.asyncProperty(actorGraphs(), cuts, suites, fairSemantics, isSound), runs(200));
    expect(verdicts.size).toBe(3);
  });

  it.each([
    ["G(p -> X X !q)", "fails"],
    ["G(q -> X q) || G(p -> X p)", "fails"],
    ["X p || X q", "holds"],
    ["F G !p", "fails"],
    ["G F r -> G F q", "unknown"],
  ])("find before the frontier that %s: %s", async (formula, verdict) => {
    const graph = withFrontier(await load(BLINK.replace("\noff -> on 4", "")), ["off"]);
    expect(check(graph, formula).results[0].verdict).toBe(verdict);
  });

  it("let a deadlock repeat, where AX and EX see no next state", async () => {
    const graph = await load("state a p");
    const suite = ["A(X !p)", "AX !p", "A [ X !p ]", "E(X p)", "EX p", "G F p", "F>=1 p"];
    const { results, warnings } = check(graph, suite);
    expect(results.map((result) => result.holds)).toEqual([false, true, true, true, false, true, false]);
    expect(warnings).toContainEqual(expect.stringContaining("A(X f) differs from AX f"));
  });

  it("may be defined, and stand under CTL's operators", async () => {
    const graph = await load(BLINK);
    const suite = [
      "define blinks = G F q",
      "blinks",
      "!blinks",
      "E(blinks)",
      "AG(q -> blinks)",
      "EF G p",
      "r --> G !p",
    ];
    expect(check(graph, suite).results.map((result) => result.holds)).toEqual([false, false, true, true, true, true]);
  });

  it("take time bounds and ? where CTL can say the same, and in their atoms", async () => {
    const graph = await load(BLINK);
    const suite = ["G(q -> F<=? r)", "G(r -> X(q U<=? r))", "G F q -> F G AF<=? q", "G F q -> G !AF<=? (q && r)"];
    expect(check(graph, suite).results.map(({ value }) => value)).toEqual([3, 3, 4, Infinity]);
    expect([holds(graph, "G(q -> F<=3 r)"), holds(graph, "G(q -> F<3 r)")]).toEqual([true, false]);
    for (const formula of ["G F q -> G(q -> F<=3 r)", "F G<=? p"])
      expect((await refusal(() => check(graph, formula))).remedy).toMatch(/quantifier of its own/);
  });

  it("are told apart in a series of bounds", async () => {
    const graph = await load(BLINK);
    const suite = [1, 2, 3, 4, 5, 6].flatMap((bound) =>
      ["A(F G", "E(F G", "A(G F", "E(G F"].map((start) => `${start} (r || AF<=${bound} r && q) || X X X false)`),
    );
    expect(check(graph, suite).results.map((result) => result.holds)).toEqual(suite.map((text) => holds(graph, text)));
  });

  it("get the warning about vacuity", async () => {
    const { warnings } = check(await load(BLINK), "G(p && q -> F G r)");
    expect(warnings).toEqual([expect.stringContaining('no reachable state satisfies "p && q"')]);
  });

  it("give the same on workers, and the timeline draws their lassos", async () => {
    const report = await checkAsync(await load(BLINK), "G F q -> F G !r", { trace: true, jobs: 2 });
    const { steps, loop } = report.results[0].trace;
    expect([steps.at(-1).time - steps[loop].time, steps.length - loop]).toEqual([7, 3]);
    expect(formatReport(report, "html")).toContain(`back in the state of step ${loop}`);
  });
});

describe("a formula's automaton", () => {
  const NAMES = Array.from({ length: 40 }, (_, at) => `a${at}`);
  const each = (count, text, joint) => NAMES.slice(0, count).map(text).join(` ${joint} `);
  const labelled = () => load(`props p q r ${NAMES.join(" ")}\ns -> s 1`);

  async function sizesOf(formula) {
    const { forms } = runNow(prepare(await labelled(), formula, js, new Sessions()));
    const sizes = (form) => [
      ...(form.automaton instanceof Automaton ? [form.automaton.states.length] : []),
      ...operandsOf(form).flatMap(sizes),
    ];
    return sizes(forms[0].form);
  }

  it.each(["G(p -> F q)", "G F p && G(q -> X(p W r))", "E(F(p && X(q U G r)))", "p R (q || X r)"])(
    "is not needed for %s",
    async (formula) => expect(await sizesOf(formula)).toEqual([]),
  );

  it.each([
    ["F G p", 1],
    ["G F p -> G F q", 2],
    [`E(${each(40, (name) => `G F ${name}`, "&&")})`, 1],
    [`E(G(${each(30, (name) => `F ${name}`, "&&")}))`, 1],
    [`E(${each(30, (name) => `F G ${name}`, "&&")})`, 2],
    ["E(G(p -> F q))", 2],
    ["E(G p && F G !p)", 1],
  ])("is small for %s", async (formula, states) => expect(await sizesOf(formula)).toEqual([states]));

  it.each([
    [`E(${each(20, (name) => `F ${name}`, "&&")})`, /too many steps/],
    [`E(G(p -> ${"X ".repeat(12)}q))`, /too many states/],
    [
      `E(${NAMES.map((_, at) => each(40, (name) => `(${name} U a${at})`, "||")).join(" || X ")} <-> F p)`,
      /too many parts/,
    ],
  ])("is refused past a limit (%#)", async (formula, message) => {
    const error = await refusal(async () => check(await labelled(), formula));
    expect([error.code, error.place.line, error.message]).toEqual(["limit", 1, expect.stringMatching(message)]);
  });
});

describe("a search of part of the product", () => {
  it("gives the verdicts of the whole, whether or not the part has an accepted run", () => {
    const { graph } = generate("chain", { states: 70_000 });
    const { graph: cyclic } = generate("actor", { states: 70_000 });
    const texts = [
      "F G p0 || G F goal",
      "G F p0 -> G F true",
      "F G !goal",
      "F goal && F p1 && X X p2",
      "E(G F p0 && F goal)",
    ];
    const verdicts = (options) =>
      [graph, cyclic].flatMap((model) => check(model, texts, options).results.map((result) => result.holds));
    const whole = verdicts({ count: true });
    expect(verdicts({})).toEqual(whole);
    expect(new Set(whole).size).toBe(2);
  });
});

describe("the product with an observer", () => {
  it("has paths that map back to the model", async () => {
    const model = graphOf(await load('state a\nstate b\na -> b [1,2] "go"\nb -> a 3 "back"'));
    const { starts } = model.successors();
    const counter = (state, steps, move) => {
      for (let slot = starts[state]; slot < starts[state + 1] && steps < 5; slot++) move(slot, steps + 1);
    };
    const product = runNow(productOf(model, counter, model.initial, undefined));
    const [walked, path] = [new Path(product.graph), new Path(model)];
    const isThird = (pair) => product.observed[pair] === 3;
    walked.follow(runNow(walked.finder.shortest(0, () => true, isThird)));
    product.project(walked, path);
    const trace = decorate(path, "witness");
    expect(trace.steps.map(({ state, time }) => state + time)).toEqual(["a0", "b1", "a4", "b5"]);
    expect(replay(model, trace)).toBeUndefined();
  });
});
