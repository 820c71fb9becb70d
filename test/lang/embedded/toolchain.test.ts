import { describe, expect, it } from "vitest";
import { check, explore, explorePacked, fold, formatReport, loadGraph, replay, saveGraph } from "../../../src/index.js";
import { holds, refusal, scratch } from "../../support/tools.js";

const PHASES = ["idle", "busy", "done"];
const machine = (parts = {}) => ({
  initial: { at: 0, slots: [0, 0] },
  successors: ({ at, slots }) => [
    { state: { at: (at + 1) % 3, slots: [slots[1], at] }, duration: at === 1 ? 0 : 2, action: "m.step" },
  ],
  propositions: { idle: ({ at }) => at === 0 },
  variables: { phase: ({ at }) => PHASES[at], slots: ({ slots }) => slots },
  ...parts,
});

describe("a toolchain's own states", () => {
  it("come back from a number, also after folding", async () => {
    const graph = await explore(machine());
    expect(graph.stateValue(2)).toEqual({ at: 2, slots: [0, 1] });
    expect(fold(graph).stateValue(1)).toEqual({ at: 2, slots: [0, 1] });
    expect((await refusal(() => graph.stateValue(99))).reason).toMatch("there is no state 99");
    const packed = await explorePacked({
      initial: Uint8Array.of(4, 0),
      successors: (_, emit) => emit(Uint8Array.of(5)),
    });
    expect([packed.stateValue(0), packed.stateValue(1)]).toEqual([Uint8Array.of(4, 0), Uint8Array.of(5)]);
  });

  it("are in each step of a trace, and stay out of its JSON", async () => {
    const report = check(await explore(machine()), 'EF phase == "done"', { trace: true });
    expect(report.results[0].trace.steps.map(({ value }) => value.at)).toEqual([0, 1, 2]);
    expect(JSON.parse(formatReport(report, "json")).results[0].trace.steps[0]).not.toHaveProperty("value");
  });
});

describe("the easy form's variables", () => {
  it("may be strings, arrays and reals, beside constants", async () => {
    const variables = {
      ...machine().variables,
      half: { type: "real", read: ({ at }) => at / 2 },
      grid: ({ at }) => [
        [true, at > 0],
        [false, at > 1],
      ],
    };
    const graph = await explore(machine({ variables, constants: { LAST: 2 } }));
    const file = scratch()("machine.dtgb");
    await saveGraph(graph, file);
    const facts = [
      'AG(idle <-> phase == "idle")',
      "AF<=2 phase == done",
      "EF slots[1] == LAST",
      "EF half == 0.5",
      "AG(grid[1][1] <-> phase == done)",
    ];
    for (const model of [graph, await loadGraph(file)])
      for (const fact of facts) expect(holds(model, fact), fact).toBe(true);
    expect(check(graph, "EF !idle", { trace: true }).results[0].trace.steps[1].variables).toMatchObject({
      phase: "busy",
    });
  });

  it("know a value that never occurs only if it is declared", async () => {
    const phase = { values: [...PHASES, "error"], read: ({ at }) => PHASES[at] };
    expect(holds(await explore(machine({ variables: { phase } })), 'AG phase != "error"')).toBe(true);
    const undeclared = await explore(machine());
    expect((await refusal(() => check(undeclared, 'AG phase != "error"'))).code).toBe("name");
  });

  it("get a warning if a formula would take a string for one of them", async () => {
    const variables = { turn: ({ at }) => (at ? "left" : "right"), left: () => "idle", right: () => 1 };
    expect((await explore(machine({ variables }))).warnings).toEqual([expect.stringMatching(/^"left" is both/)]);
    const { results } = check(await explore(machine({ variables })), ['EF turn == "left"', "EF turn == left"]);
    expect(results.map(({ holds }) => holds)).toEqual([true, false]);
  });

  it.each([
    ["a string outside its values", { values: ["idle"], read: ({ at }) => PHASES[at] }, "v == idle"],
    ["an array that changes length", ({ at }) => Array(at + 1).fill(0), "v[0] == 0"],
    ["an empty array", () => [], "true"],
    ["a string that becomes a number", ({ at }) => at || "none", "v == none"],
    ["an object", () => ({ at: 1 }), "v == 1"],
  ])("refuse %s", async (_, v, formula) => {
    const { message } = await refusal(async () => check(await explore(machine({ variables: { v } })), `AG ${formula}`));
    expect(message).toMatch(/the variable "v"/);
  });
});

describe("an exception in a system", () => {
  class Jam extends Error {}
  const jamming = machine({
    successors(state) {
      if (state.at === 2) throw new Jam("jammed");
      return machine().successors(state);
    },
  });

  it("arrives as it is, with the state and a trace to it", async () => {
    const error = await explore(jamming).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(Jam);
    expect(error.state).toEqual({ at: 2, slots: [0, 1] });
    expect(error.trace.steps.map(({ value, time }) => [value.at, time])).toEqual([
      [0, 0],
      [1, 2],
      [2, 2],
    ]);
    expect(replay(await explore(machine()), error.trace)).toBeUndefined();
  });

  it.each([{}, { fold: true }, { exploreFor: "AG p" }, { stopAt: 1 }])(
    "has the state if a proposition throws it, with %j",
    async ({ stopAt, ...options }) => {
      const system = {
        initial: 0,
        successors: () => [1, 2].map((state) => ({ state, duration: 1 })),
        propositions: { p: (at) => at < 2 || JSON.parse("{") },
        stopAt: (at) => at === stopAt,
      };
      const { name, state, trace } = await explore(system, options).catch((thrown) => thrown);
      expect([name, state, trace.steps.map(({ value }) => value)]).toEqual(["SyntaxError", 2, [0, 2]]);
    },
  );

  it("has the state when folding, and may be anything", async () => {
    expect((await explore(jamming, { fold: true }).catch((thrown) => thrown)).state.at).toBe(2);
    for (const thrown of ["text", Object.freeze(new Jam())]) {
      const successors = () => {
        throw thrown;
      };
      await expect(explore(machine({ successors }))).rejects.toBe(thrown);
    }
  });
});
