import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, fold, loadGraph, loadSuite, replay, tightestBounds } from "../../../src/index.js";
import { naiveCheck } from "../../naive/checker.js";
import { proves } from "../../naive/trace.js";
import {
  anyBounds,
  build,
  formulas,
  formulaText,
  graphs,
  graphText,
  oneSidedBounds,
  runs,
  semantics,
} from "../../support/arbitrary.js";
import { hasShared, shared, sharedJson } from "../../support/shared.js";
import { dtg, load, refusal, root, scratch } from "../../support/tools.js";

const traceOf = (graph, formula, options = {}) => check(graph, formula, { ...options, trace: true }).results[0].trace;
const modalities = (bounds) =>
  fc.record({
    op: fc.constantFrom("EU", "AU", "EF", "AF", "EG", "AG"),
    left: formulas(bounds, 0),
    right: formulas(bounds, 0),
    bound: bounds,
  });

describe("traces", () => {
  const expectProof = async (model, suite, options) => {
    const graph = await build(model);
    check(graph, suite.map(formulaText), { ...options, trace: true }).results.forEach(
      ({ holds, trace, traceNote, formula }, index) => {
        const { op } = suite[index];
        if (/^[EA]/.test(op)) expect(trace !== undefined, formula).toBe(holds === (op[0] === "E"));
        if (!trace) {
          expect(traceNote).toMatch(/^no single path/);
          return;
        }
        expect(trace.kind).toBe(holds ? "witness" : "counterexample");
        expect(replay(graph, trace, options)).toBeUndefined();
        expect(proves(model, suite[index], trace, options, !traceNote), `${formula} ${JSON.stringify(trace)}`).toBe(
          true,
        );
      },
    );
  };

  it("are paths of their graph and prove their verdict", async () => {
    await fc.assert(
      fc.asyncProperty(graphs(), fc.array(formulas(anyBounds), { minLength: 8 }), semantics, expectProof),
      runs(250),
    );
  });

  it("still do when a cycle is written once", async () => {
    const large = fc.record({ relation: fc.constantFrom("=", ">="), limit: fc.integer({ min: 1500, max: 2000 }) });
    const finite = fc.constantFrom([0, 0], [1, 1], [2, 2], [3, 3], [2, 3]);
    await fc.assert(
      fc.asyncProperty(
        graphs({ most: 5, intervals: finite }),
        fc.array(modalities(large), { minLength: 2, maxLength: 2 }),
        semantics,
        expectProof,
      ),
      runs(25),
    );
  });

  it("are the earliest for <=", async () => {
    const property = fc.asyncProperty(graphs(), async (model) => {
      const earliest = [...Array(50).keys()].find(
        (limit) =>
          naiveCheck(model, { op: "EF", left: { op: "atom", name: "q" }, bound: { relation: "<=", limit } })[0],
      );
      expect(traceOf(await build(model), "EF<=49 q")?.steps.at(-1).time).toBe(earliest);
    });
    await fc.assert(property, runs(60));
  });

  it.each(["EF>=1000000000 p", "EF=1000000005 p", "AF=1000000000 p", "AG[1000000000,1000000020] !p"])(
    "are short for %s",
    async (formula) => {
      const graph = await load("a -> b 4\nb -> a 3\nb -> b 7\na -> a 2\nstate b p");
      const trace = traceOf(graph, formula);
      expect(trace.steps.length).toBeLessThan(100);
      expect(trace.steps.at(-1).time).toBeGreaterThanOrEqual(1e9);
      expect(trace.repeats[0].count).toBeGreaterThan(1e5);
      expect(replay(graph, trace)).toBeUndefined();
    },
  );

  it("lead to the request, go past the deadline, and mark both", async () => {
    const { steps } = traceOf(await loadGraph(root("datasets/crossing.dtg")), "true && AG(approach -> AF<=1 down)");
    expect(steps).toMatchObject([
      { state: "far", time: 0, propositions: { up: true }, marks: [expect.stringMatching(/^conjunct 2 of 2 fails/)] },
      {
        state: "signal",
        time: 10,
        action: "train.announce",
        deadline: 11,
        marks: ["approach is true", expect.stringMatching(/deadline is time 11/)],
      },
      { state: "lowering", time: 10, propositions: { up: false } },
      { state: "waiting", time: 12, marks: [expect.stringMatching(/deadline has passed/)] },
    ]);
  });

  it("work on folded graphs, and replay finds a forged one", () => {
    const file = scratch();
    const { stdout } = dtg(["check", "crossing.dtg", "-f", "EF>=20 train", "--fold", "--trace", "--json"]);
    expect(dtg(["replay", "crossing.dtg", file("good.json", stdout)])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^valid/),
    });
    const unfolded = file("bad.json", stdout.replace('"folded": true', '"folded": false'));
    expect(dtg(["replay", "crossing.dtg", unfolded])).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/step 1: no transition/),
    });
    expect(dtg(["replay", "crossing.dtg", file("other.json", "{}")]).status).toBe(2);
  });

  it.each([
    [{ steps: [{ state: "b", time: 0 }] }, /not the initial/],
    [
      {
        steps: [
          { state: "a", time: 0 },
          { state: "x", time: 1 },
        ],
      },
      /no state "x"/,
    ],
    [
      {
        steps: [
          { state: "a", time: 0 },
          { state: "b", time: 4 },
        ],
      },
      /takes 4/,
    ],
    [
      {
        steps: [
          { state: "a", time: 0 },
          { state: "b", time: 3, duration: 2 },
        ],
      },
      /does not add up/,
    ],
    [
      {
        steps: [
          { state: "a", time: 0 },
          { state: "b", time: 2, action: "stop" },
        ],
      },
      /action "stop"/,
    ],
    [
      {
        steps: [
          { state: "a", time: 0 },
          { state: "b", time: 2 },
        ],
        loop: 0,
      },
      /does not return/,
    ],
    [
      {
        steps: [
          { state: "a", time: 0 },
          { state: "b", time: 4, duration: 2 },
        ],
        repeats: [{ from: 0, to: 1, count: 2 }],
      },
      /not a cycle/,
    ],
    [{ steps: [{ state: "a", time: 0 }], deadlock: true }, /not a deadlock/],
  ])("are rejected by replay when wrong: %#", async (trace, fault) => {
    expect(replay(await load('a -> b [2,3] "go"'), trace)).toMatch(fault);
  });

  it.skipIf(!hasShared)("show a customer of ticket-6 waiting longer than 10", async () => {
    const graph = await loadGraph(shared("rebeca/ticket-6.statespace.gz"));
    for (const checked of [graph, fold(graph)]) {
      const trace = traceOf(checked, await loadSuite(shared("rebeca/ticket-6.property")));
      const request = trace.steps.find((step) => step.deadline !== undefined);
      expect(trace.steps.at(-1).time - request.time).toBe(12);
      expect([trace.steps.length < 60, replay(checked, trace)]).toEqual([true, undefined]);
    }
  });
});

describe("tightest bounds", () => {
  const asked = fc.constantFrom("<", "<=", ">=", ">").map((relation) => ({ relation, limit: "?" }));
  const withValue = (formula, value) => JSON.parse(JSON.stringify(formula).replaceAll('"?"', value));
  // No finite time in these graphs is longer than this.
  const CEILING = 75;

  it("hold, while the next tighter value fails", async () => {
    const nested = formulas(fc.oneof(asked, oneSidedBounds)).filter((formula) => formulaText(formula).includes("?"));
    let solved = 0;
    const property = fc.asyncProperty(graphs({ most: 4 }), nested, semantics, async (model, formula, options) => {
      const graph = await build(model);
      let result: { value: number; holds: boolean; trace: unknown };
      try {
        [result] = check(graph, formulaText(formula), { ...options, trace: true }).results;
      } catch (error) {
        return void expect(error.message).toMatch(/not monotone/);
      }
      const holdsAt = (value) => naiveCheck(model, withValue(formula, value), options)[0];
      const { value, holds, trace } = result;
      expect(holds).toBe(value !== null);
      if (trace) expect(replay(graph, trace, options)).toBeUndefined();
      if (value === null || value === Infinity)
        return void expect([holdsAt(0), holdsAt(CEILING)]).toEqual([holds, holds]);
      solved++;
      expect(holdsAt(value)).toBe(true);
      expect(holdsAt(CEILING) ? value > 0 && holdsAt(value - 1) : holdsAt(value + 1)).toBe(false);
    });
    await fc.assert(property, runs(600));
    expect(solved).toBeGreaterThan(100);
  });

  it("are offered for all states", async () => {
    const property = fc.asyncProperty(graphs(), modalities(asked), semantics, async (model, formula, options) => {
      const bounds = tightestBounds(await build(model), formulaText(formula), options);
      const state = model.length - 1;
      const { value } = check(await load(`${graphText(model)}\ninit s${state}`), formulaText(formula), options)
        .results[0];
      expect([bounds.length, bounds[state]]).toEqual([model.length, value ?? Number.NaN]);
    });
    await fc.assert(property, runs(300));
  });

  it("ignore states that cannot be reached", async () => {
    const graph = await load("state a req\nstate x req\na -> b 3\nx -> b 900\nb -> b 1");
    expect(check(graph, "AG(req -> AF<=? !req)").results[0].value).toBe(3);
  });

  it.each(["EF=? p", "EF<=? p && AG<=? p", "p <-> EF<=? p"])("refuse %s, which is not monotone", async (formula) => {
    const graph = await load("state a p\na -> a 1");
    expect((await refusal(() => check(graph, formula))).message).toMatch(/not monotone/);
  });

  it("are a number, inf or null in JSON", () => {
    const { stdout } = dtg([
      "check",
      "bridge.dtg",
      "--json",
      ...["EF<=? safe", "EF>=? safe", "AF<=? safe"].flatMap((formula) => ["-f", formula]),
    ]);
    expect(JSON.parse(stdout).results).toMatchObject([{ value: 60 }, { value: "inf" }, { value: null, holds: false }]);
  });

  it.skipIf(!hasShared).each(Object.entries(sharedJson("rebeca/expected.json")).filter(([, { tightest }]) => tightest))(
    "match on %s",
    async (name, { tightest }) => {
      const graph = await loadGraph(shared(`rebeca/${name}.statespace.gz`), { variablesFor: [] });
      expect(check(graph, tightest.formula).results[0]).toMatchObject(tightest);
    },
  );
});

describe("vacuity", () => {
  it.each([
    ["AG(req -> AF<=1 false)", true],
    ["req -->[<=?] false", true],
    ["AG<=9 ((!req || AF<=1 false) && (!idle || AF idle))", true],
    ["AG(idle -> AF<=1 idle)", false],
    ["AG(idle -> AF req)", false],
    ["AG(req || idle)", false],
  ])("of %s is %s", async (formula, isVacuous) => {
    const { warnings } = check(await load("state a idle\nstate b req\na -> a 1\nb -> a 1"), formula);
    expect(warnings).toEqual(
      isVacuous ? [expect.stringMatching(/vacuously: no reachable state satisfies "req"$/)] : [],
    );
  });
});
