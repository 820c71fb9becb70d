import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, fold, loadGraph, loadSuite, replay } from "../../../src/index.js";
import { naiveCheck } from "../../naive/checker.js";
import { proves } from "../../naive/trace.js";
import { anyBounds, build, formulas, formulaText, graphs, runs, semantics } from "../../support/arbitrary.js";
import { hasShared, shared } from "../../support/shared.js";
import { dtg, load, root, scratch } from "../../support/tools.js";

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
      runs(125),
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
    await fc.assert(property, runs(30));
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
    expect(dtg(["replay", "crossing.dtg", file("other.json", "{}")])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("this is not a saved result"),
    });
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
