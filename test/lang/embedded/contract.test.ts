// What the author of a toolchain may hand to `explore` and `explorePacked`.
import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { explore, explorePacked, loadGraph, saveGraph } from "../../../src/index.js";
import { contents, holds, refusal, scratch } from "../../support/tools.js";

const easy = (parts = {}, options = {}) =>
  explore({ initial: 0, successors: (at) => [{ state: (at + 1) % 3, duration: 1 }], ...parts }, options);
const packed = (parts = {}, options = {}) =>
  explorePacked(
    { initial: Uint8Array.of(0), successors: ([at], emit) => emit(Uint8Array.of((at + 1) % 3), 1), ...parts },
    options,
  );
const DEFERRING = {
  "an async function": async () => false,
  "a generator": function* () {},
  "an async generator": async function* () {},
  "a promise": () => Promise.resolve(false),
  "a rejected promise": () => Promise.reject(new Error("late")),
  "a promise from node:vm": runInNewContext("() => Promise.resolve(false)"),
  "an iterator": () => [].values(),
  "no function": 5,
};

describe.each([
  ["the easy form", easy, (state) => state],
  ["the packed form", packed, (state) => state[0]],
])("%s", (_, make, numberOf) => {
  it.each(Object.entries(DEFERRING))("refuses %s as a proposition, stopAt or name", async (_, given) => {
    for (const fold of [false, true]) {
      for (const parts of [{ propositions: { p: given } }, { stopAt: given }, { name: given }])
        expect((await refusal(() => make(parts, { fold }))).code).toBe("usage");
    }
  });

  it("takes a test's result as an if would, unless that cannot be meant", async () => {
    const propositions = {
      odd: (state) => numberOf(state) & 1,
      last: (state) => [null, undefined, "x"][numberOf(state)],
    };
    const graph = await make({ propositions });
    expect([[...graph.statesWith("odd")], [...graph.statesWith("last")], graph.warnings]).toEqual([[1], [2], []]);
    for (const result of [Number.NaN, [], () => false]) {
      expect((await refusal(() => make({ propositions: { p: () => result } }))).reason).toMatch(
        /^the proposition "p" returned /,
      );
      expect((await refusal(() => make({ stopAt: () => result }))).reason).toMatch(/^stopAt returned /);
    }
    expect((await make({ propositions: { p() {} } })).warnings).toEqual([expect.stringMatching(/"p" returned undef/)]);
  });

  it("refuses tables that are no plain objects", async () => {
    for (const key of ["propositions", "variables"]) await refusal(() => make({ [key]: new Map([["p", () => true]]) }));
  });

  it("refuses names that do not tell states apart", async () => {
    expect((await refusal(() => make({ name: (state) => `n${numberOf(state) % 2}` }))).message).toMatch(/name "n0"/);
    for (const name of [undefined, "", {}, Number.NaN]) await refusal(() => make({ name: () => name }));
    expect((await make({ name: numberOf })).stateName(2)).toBe("2");
  });

  it("knows the proposition stopped when nothing stopped", async () => {
    const graph = await make({ stopAt: () => false });
    expect([holds(graph, "EF stopped"), graph.warnings, (await make()).propositions]).toEqual([false, [], []]);
    const clash = await make({ stopAt: () => true, propositions: { stopped: () => false } });
    expect(clash.warnings).toContainEqual(expect.stringMatching(/"stopped" of its own/));
  });

  it.each([false, true])("calls each function as a method (fold: %s)", async (fold) => {
    const parts = {
      last: 2,
      name(state) {
        return `${numberOf(state)} of ${this.last}`;
      },
      stopAt(state) {
        return numberOf(state) === this.last;
      },
      propositions: {
        first: (state) => numberOf(state) === 0,
        later(state) {
          return !this.first(state);
        },
      },
    };
    expect(contents(await make(parts, { fold })).labels).toEqual({
      first: ["0 of 2"],
      later: ["1 of 2", "2 of 2"],
      stopped: ["2 of 2"],
    });
  });
});

describe("the easy form", () => {
  it.each([
    ["async", async () => [], "successors returned a promise"],
    ["an async generator", async function* () {}, "successors returned an AsyncGenerator"],
    ["missing", undefined, "successors cannot be undefined"],
    ["without a result", () => {}, "successors returned undefined"],
    ["one successor", () => ({ state: 1 }), "successors returned an Object"],
    ["bare states", () => [1, null], "a successor needs a state, and this one is 1"],
    ["promises", () => [Promise.resolve({ state: 1 })], "a successor needs a state, and this one is a promise"],
    ["with a promised state", () => [{ state: Promise.resolve(1) }], "a state cannot contain a promise"],
    ["with a duration of NaN", () => [{ state: 1, duration: Number.NaN }], "the duration NaN is not a whole number"],
    ["with three durations", () => [{ state: 1, duration: [1, 2, 3] }], "a duration cannot be an array of length 3"],
    ["with a bigint duration", () => [{ state: 1, duration: 1n }], "a duration cannot be 1n"],
    [
      "with an action that is no string",
      () => [{ state: 1, action: ["go"] }],
      "an action cannot be an array of length 1",
    ],
  ])("refuses successors that are %s", async (_, successors, reason) => {
    expect((await refusal(() => easy({ successors }))).reason).toMatch(reason);
  });

  it.each([
    [{ time: 3 }, ['a successor has "time" but no "duration", so it takes no time']],
    [{ delay: [1, 2] }, [expect.stringContaining('"delay"')]],
    [{ cost: 3, duration: 0 }, []],
    [{ note: "first", action: "go" }, []],
  ])("warns of a successor with %j only if that may be its duration", async (rest, warnings) => {
    expect((await easy({ successors: () => [{ state: 1, ...rest }] })).warnings).toEqual(warnings);
  });

  it("names a missing initial state", async () => {
    for (const initial of [undefined, () => 0])
      expect((await refusal(() => easy({ initial }))).message).toMatch(/^initial cannot be/);
  });

  it("refuses a promised system, and variables that are no 32-bit integers", async () => {
    expect((await refusal(() => explore(Promise.resolve({})))).reason).toMatch("a system cannot be a promise");
    for (const x of [...Object.values(DEFERRING), () => 2 ** 31, () => Number.NaN, () => "1"])
      expect((await refusal(async () => holds(await easy({ variables: { x } }), "AG x >= 0"))).reason).toMatch(
        /^the variable "x" (cannot be|has the value) |^"x" is an actor/,
      );
  });

  it("calls variables as methods, on a copy", async () => {
    const variables = {
      size: (list) => list.splice(0).length,
      twice(list) {
        return 2 * this.size(list);
      },
    };
    const initial = [1, 2];
    expect([holds(await easy({ initial, successors: () => [], variables }), "twice == 4"), initial]).toEqual([
      true,
      [1, 2],
    ]);
  });

  it("takes states from node:vm, and refuses the same kinds as from here", async () => {
    const successors = runInNewContext("() => new Set([{ state: { at: [{ x: 1 }] }, duration: [1, 2] }])");
    const graph = await easy({ initial: { at: [{ x: 1 }] }, successors });
    expect(graph.transitionsFrom(0)).toEqual([{ to: 0, min: 1, max: 2 }]);
    for (const text of ["new Map()", "new Uint8Array(1)", "new (class Point {})()", "Object.create({ x: 1 })"])
      expect((await refusal(() => easy({ initial: runInNewContext(text), successors: () => [] }))).reason).toMatch(
        /^a state cannot contain /,
      );
  });
});

describe("the packed form", () => {
  const one = Uint8Array.of(1);
  const withVariable = (type, read) => packed({ actors: ["only"], variables: { x: { type, read } } });

  it.each([
    ...Object.entries(DEFERRING),
    ["a list of successors", () => [{ state: one }]],
    ["a returned state", () => one],
    ["an emit from a promise", (_, emit) => void Promise.resolve().then(() => emit(one))],
    ["an emit from a timer", (_, emit) => void setTimeout(() => emit(one))],
    ["a wider array", (_, emit) => emit(Int32Array.of(1))],
  ])("refuses %s as successors", async (_, successors) => {
    for (const fold of [false, true])
      expect((await refusal(() => packed({ successors }, { fold }))).code).toBe("usage");
  });

  it("refuses an emit after the search, and minds no accidental result", async () => {
    let kept = (_) => {};
    const successors = (_, emit) => {
      kept = emit;
      return [one].map((next) => emit(next));
    };
    const graph = await packed({ successors });
    expect((await refusal(() => kept(one))).message).toMatch(/after its call/);
    expect(graph.transitionCount).toBe(2);
  });

  it("takes bytes from node:vm", async () => {
    const text = "({ initial: Uint8Array.of(0), successors(_, emit) { emit(Uint8Array.of(1), [1, 2]); } })";
    expect((await explorePacked(runInNewContext(text))).stateCount).toBe(2);
  });

  it("checks an integer beyond 32 bits, and saves it only as a real", async () => {
    const [path, formula] = [scratch()("wide.dtgb"), "AG x > 2147483647.5"];
    const graph = await withVariable("integer", () => 2 ** 31);
    expect(holds(graph, formula)).toBe(true);
    expect((await refusal(() => saveGraph(graph, path))).message).toMatch(/"x".*32 bits/);
    await saveGraph(await withVariable("real", () => 2 ** 31), path);
    expect(holds(await loadGraph(path), formula)).toBe(true);
  });

  it.each([
    ["integer", 0.5],
    ["integer", Number.NaN],
    ["real", undefined],
    ["real", Promise.resolve(1)],
    ["boolean", Number.NaN],
    ["actor", 1],
    ["actor", null],
    ["int", 1],
  ])("refuses a variable of type %s with the value %s", async (type, value) => {
    expect((await refusal(async () => holds(await withVariable(type, () => value), "AG x == x"))).reason).toMatch(
      type === "int" ? /^the type of the variable "x"/ : /^the variable "x" has the value /,
    );
  });

  it("takes any other number than 0 for true", async () => {
    expect(holds(await withVariable("boolean", () => 4), "AG x == true")).toBe(true);
  });

  it("keeps a variable named stopped while nothing stops", async () => {
    const variables = { stopped: { type: "boolean", read: () => true } };
    expect(holds(await packed({ variables, stopAt: () => false }), "AG stopped")).toBe(true);
  });

  it("takes a constant's type from its declaration, if it has one", async () => {
    const graph = await packed({ constants: { whole: 2, real: { type: "real", value: 2 } } });
    expect(holds(graph, "1 / whole == 0 && 1 / real == 0.5")).toBe(true);
    for (const c of [Number.NaN, "2", { type: "integer", value: 0.5 }])
      expect((await refusal(() => packed({ constants: { c } }))).reason).toMatch(/^the constant "c" has the value /);
  });
});

describe("an abort", () => {
  it.each([
    ["successors", 1, false],
    ["successors", 1, true],
    ["successors", 0, true],
    ["proposition", 1, false],
    ["name", 1, false],
  ])("is heeded within a few calls of a slow %s (duration %i, fold: %s)", async (slow, duration, fold) => {
    const controller = new AbortController();
    let slowCalls = 0;
    // Quick at first, so that no estimate from earlier calls will do.
    const visit = (kind, at) => {
      if (kind !== slow || at < 1030) return at;
      if (slowCalls++ === 0) setImmediate(() => controller.abort(new Error("enough")));
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
      return at;
    };
    const system = {
      successors: (at) => (visit("successors", at) < 1200 ? [{ state: at + 1, duration }] : []),
      propositions: { p: (at) => visit("proposition", at) > 0 },
      name: (at) => visit("name", at),
    };
    await expect(easy(system, { fold, signal: controller.signal })).rejects.toThrow("enough");
    expect(slowCalls).toBeLessThan(10);
  });
});
