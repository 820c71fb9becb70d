import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, DtgBuilder, describe as describeGraph, fold, loadGraph, loadSuite, minimize } from "../../src/index.js";
import { divergentStates } from "../naive/checker.js";
import { naiveClassCount, naiveFold } from "../naive/reduce.js";
import {
  anyBounds,
  build,
  formulas,
  formulaText,
  graphs,
  PROPOSITIONS,
  runs,
  semantics,
} from "../support/arbitrary.js";
import { hasShared, shared, sharedJson, sharedLines } from "../support/shared.js";
import { contents, dtg, ENGINES, holds, load, refusal, scratch } from "../support/tools.js";

const mostlyInstant = fc.constantFrom([0, 0], [0, 0], [0, 0], [0, 0], [2, 2], [0, 1]);

async function expectFolded(graph, expected) {
  if (expected === null) expect((await refusal(() => fold(graph))).message).toMatch(/takes no time: (s\d+) -> .*\1$/);
  else expect(contents(fold(graph))).toMatchObject(expected);
}

describe("folding", () => {
  it.skipIf(!hasShared).each(ENGINES)("passes the conformance cases on the %s engine", async (engine) => {
    for (const { model, folded } of sharedLines("conformance/folding.jsonl")) {
      const transitions = folded?.transitions
        .map(([from, min, max, to]) => `${from} ${to} ${min} ${max ?? Infinity} `)
        .sort();
      await expectFolded(await load(model, { engine }), folded && { states: folded.states.sort(), transitions });
    }
  });

  it("agrees with the definition", async () => {
    const forwards = (model) =>
      model.map((state, at) => ({ ...state, steps: state.steps.filter(({ to, max }) => to > at || max > 0) }));
    const large = graphs({ most: 150, intervals: mostlyInstant });
    const models = fc.oneof(graphs(), large, large.map(forwards));
    await fc.assert(
      fc.asyncProperty(models, async (model) => expectFolded(await build(model), naiveFold(model))),
      runs(150),
    );
  });

  it("stays linear on a long chain with an exit at every link", () => {
    const builder = new DtgBuilder().transition("start", 0, 1).transition("start", 100_000, 2);
    for (let link = 0; link < 200_000; link++) builder.transition(link, link + 1, 0).transition(link, `exit${link}`, 0);
    expect(fold(builder.build())).toMatchObject({ stateCount: 200_002, transitionCount: 300_002 });
  });

  it("refuses a result too large for memory before making it", async () => {
    const builder = new DtgBuilder();
    for (let state = 0; state < 200_000; state++) builder.transition(state, "hub", 1).transition("hub", state, 0);
    expect((await refusal(() => fold(builder.build()))).message).toMatch(
      /40,000,000,000 transitions, needs about 640.0 GB/,
    );
  });

  it("can change a verdict, and says that it was done", () => {
    expect(dtg(["check", "blink.dtg", "-f", "AG !alarm"]).status).toBe(1);
    const { status, stdout } = dtg(["check", "blink.dtg", "-f", "AG !alarm", "--fold"]);
    expect([status, stdout]).toEqual([
      0,
      expect.stringContaining("folded graph was checked: 1 state, 1 transition (from 2 states"),
    ]);
    expect(dtg(["fold", "blink.dtg", "-"])).toMatchObject({
      stdout: "props alarm\nstate quiet\ninit quiet\nquiet -> quiet 5\n",
      stderr: expect.stringMatching(/is folded.*\n2 states, 2 transitions folded to 1 state, 1 transition\n$/),
    });
  });

  it.skipIf(!hasShared).each(Object.entries(sharedJson("rebeca/expected.json")))(
    "gives %s its folded size and verdict",
    async (name, expected) => {
      const suite = await loadSuite(shared(`rebeca/${name}.property`));
      const { model, results } = check(
        await loadGraph(shared(`rebeca/${name}.statespace.gz`), { variablesFor: suite }),
        suite,
        { fold: true },
      );
      expect(model).toMatchObject({ states: expected.foldedStates, transitions: expected.foldedTransitions });
      expect(results.find((result) => result.name === "prop1")?.holds).toBe(expected.prop1?.holdsFolded);
    },
  );
});

describe("minimising", () => {
  it("finds the coarsest bisimulation", async () => {
    const models = fc.oneof(
      graphs(),
      graphs({ most: 40, intervals: fc.constant([1, 1]) }),
      graphs({ most: 40, intervals: mostlyInstant }),
    );
    const property = fc.asyncProperty(models, fc.subarray(PROPOSITIONS), async (model, keep) => {
      expect(minimize(await build(model), { keep }).stateCount).toBe(naiveClassCount(model, keep));
    });
    await fc.assert(property, runs(200));
  });

  it("changes no verdict", async () => {
    // Each state gets a twin, so that there is always something to merge.
    const doubled = graphs().map((model) =>
      [...model, ...model].map((state, at) => ({
        ...state,
        steps: state.steps.map((step, index) => ({ ...step, to: step.to + ((at + index) % 2) * model.length })),
      })),
    );
    const property = fc.asyncProperty(
      doubled,
      fc.array(formulas(anyBounds).map(formulaText), { minLength: 6 }),
      semantics,
      async (model, suite, options) => {
        const graph = await build(model);
        const small = minimize(graph);
        expect(small.stateCount).toBeLessThanOrEqual(model.length / 2);
        expect(check(small, suite, options).results).toEqual(check(graph, suite, options).results);
      },
    );
    await fc.assert(property, runs(75));
  });

  it("is quick on a long chain, even with a state that leads to every link", () => {
    const builder = new DtgBuilder();
    for (let link = 0; link < 200_000; link++)
      builder
        .transition(link, link + 1, 1)
        .transition("hub", link, 1)
        .transition("twin", link, 1);
    expect(minimize(builder.build()).stateCount).toBe(200_002);
  });

  it("keeps only the propositions asked for", () => {
    const model = scratch()("m.dtg", "state a p\nstate b q\na -> b 1\nb -> a 1\nprops r");
    expect(dtg(["minimize", model, "-", "--keep", "r"]).stdout).toBe("props r\nstate a\ninit a\na -> a 1\n");
    expect(dtg(["minimize", model, "-", "--keep", "p,x"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('"x"'),
    });
  });
});

describe("Zeno behaviour", () => {
  it("is found with its cycle, and timelocks are counted", async () => {
    const property = fc.asyncProperty(graphs(), async (model) => {
      const closure = (starts, allow) => {
        const found = new Set(starts);
        for (const state of found) for (const step of model[state].steps) if (allow(step)) found.add(step.to);
        return [...found];
      };
      const instant = ({ min }) => min === 0;
      const instantNext = (state) => model[state].steps.filter(instant).map(({ to }) => to);
      const reachable = closure([0], () => true);
      const info = describeGraph(await build(model));
      expect(info).toMatchObject({
        reachable: reachable.length,
        zeno: reachable.some((state) => closure(instantNext(state), instant).includes(state)),
        timelocks: reachable.filter((state) => !divergentStates(model)[state]).length,
      });
      const cycle = (info.zenoCycle ?? []).map((name) => Number(name.slice(1)));
      for (const [at, state] of cycle.entries()) expect(instantNext(state)).toContain(cycle[(at + 1) % cycle.length]);
      expect(cycle.length > 0).toBe(info.zeno);
    });
    await fc.assert(property, runs(150));
  });

  it("is warned of when it makes every A formula vacuous", async () => {
    const { results, warnings } = check(await load("a -> a 0"), "AF false", { paths: "divergent" });
    expect([results[0].holds, warnings]).toEqual([true, [expect.stringMatching(/no divergent path/)]]);
  });
});

describe("exact time", () => {
  const loops = (durations) => load(`state a p\n${durations.map((duration) => `a -> a ${duration}`).join("\n")}`);

  it("skips whole periods of a huge bound", async () => {
    const graph = await loops([6, 10]);
    const suite = [
      "EF=1000000000 p",
      "EF=1000000001 p",
      "EF=14 p",
      "EF=9007199254740990 p",
      "AF[1000000000,1000000009] p",
      "AF[1000000000,1000000007] p",
    ];
    expect(check(graph, suite).results.map((result) => result.holds)).toEqual([true, false, false, true, true, false]);
    expect(holds(await load("state a p\na -> b 3\nb -> a 4"), "EF=7000000000007 p && !EF=7000000000008 p")).toBe(true);
  });

  it("is refused past the work limit, which can be raised", async () => {
    const graph = await loops([1009, 1013]);
    expect((await refusal(() => check(graph, "EF=1000000000 p", { workLimit: 1e6 }))).remedy).toMatch(/--work-limit/);
    expect(holds(graph, "EF=1000000000 p")).toBe(true);
  });
});
