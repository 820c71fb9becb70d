import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { fischer } from "../../../datasets/fischer.js";
import { trainGate } from "../../../datasets/train-gate.js";
import { runNow } from "../../../src/base/work.js";
import { check, explore, explorePacked, fold } from "../../../src/index.js";
import { packedForm } from "../../../src/lang/embedded/values.js";
import { exploring } from "../../../src/run/explore.js";
import { graphs, PROPOSITIONS, runs } from "../../support/arbitrary.js";
import { contents, holds, refusal, root } from "../../support/tools.js";

const systemOf = (model) => ({
  initial: 0,
  successors: (state) => model[state].steps.map(({ to, min, max }) => ({ state: to, duration: [min, max] })),
  propositions: Object.fromEntries(PROPOSITIONS.map((name) => [name, (state) => model[state].labels.includes(name)])),
});
const counter = (last, duration = 1) => ({
  initial: 0,
  successors: (count) => (count < last ? [{ state: count + 1, duration }] : []),
});

describe("explore", () => {
  it("folds while generating as folding afterwards does, however often it forgets", async () => {
    const mostlyInstant = fc.constantFrom([0, 0], [0, 0], [0, 0], [2, 2], [0, 1]);
    const forwards = graphs({ most: 100, intervals: mostlyInstant }).map((model) =>
      model.map((state, at) => ({ ...state, steps: state.steps.filter(({ to, max }) => to > at || max > 0) })),
    );
    const outcome = (make) => {
      try {
        return contents(make());
      } catch (error) {
        return error.reason.split(":")[0];
      }
    };
    const property = fc.asyncProperty(
      fc.oneof(graphs(), forwards),
      fc.constantFrom(0, undefined),
      async (model, smallestDropped) => {
        const whole = await explore(systemOf(model));
        expect(outcome(() => runNow(exploring(packedForm(systemOf(model)), { fold: true }, smallestDropped)))).toEqual(
          outcome(() => fold(whole)),
        );
      },
    );
    await fc.assert(property, runs(500));
  });

  it("drops transient states, so that a state limit follows the folded size", async () => {
    const length = 300_000;
    const system = {
      initial: 0,
      successors: (at) => [{ state: (at + 1) % length, duration: at % 1000 === 0 ? 1 : 0 }],
    };
    expect((await explore(system, { fold: true, maxStates: 70_000 })).stateCount).toBe(300);
    expect((await refusal(() => explore(system, { maxStates: 70_000 }))).message).toMatch(
      /too many states: the limit is 70,000/,
    );
    expect((await refusal(() => explore(counter(Infinity, 0), { fold: true, maxStates: 1000 }))).reason).toMatch(
      "too many states: the limit is 1,000",
    );
  });

  it("shows a Zeno cycle", async () => {
    const system = {
      initial: "a",
      successors: (state) => [{ state: { a: "b", b: "c", c: "b" }[state] }],
      name: String,
    };
    expect((await refusal(() => explore(system, { fold: true }))).message).toMatch(/b -> c -> b$/);
  });

  it("takes states with the same contents for one, and refuses what it cannot tell apart", async () => {
    const successors = () => [{ state: { y: [Infinity], x: 1, z: undefined }, action: "swap" }];
    const graph = await explore({
      initial: { x: 1, y: [Infinity] },
      successors,
      propositions: { off: ({ y }) => y[0] === Infinity },
    });
    expect([graph.stateCount, holds(graph, "AG off"), graph.transitionsFrom(0)]).toEqual([
      1,
      true,
      [{ to: 0, min: 0, max: 0, action: "swap" }],
    ]);
    for (const initial of [new Set([1]), [Number.NaN], [undefined], new Date(0)])
      expect((await refusal(() => explore({ initial, successors }))).reason).toMatch(/^a state cannot contain /);
    expect((await refusal(() => explore(counter(1, 0.5)))).reason).toMatch("the duration 0.5 is not a whole number");
  });

  it("stops where asked, reports progress, and can be aborted", async () => {
    const stopped = await explore({ ...counter(Infinity), stopAt: (count) => count === 5 });
    expect([stopped.stateCount, check(stopped, "EF<=? stopped").results[0].value]).toEqual([6, 5]);
    const controller = new AbortController();
    const onProgress = vi.fn(({ done }) => done > 20_000 && controller.abort(new Error("enough")));
    await expect(explore(counter(Infinity), { signal: controller.signal, onProgress })).rejects.toThrow("enough");
    expect(onProgress).toHaveBeenCalledWith({ phase: "explore", done: expect.any(Number) });
    expect(structuredClone(onProgress.mock.calls[0])).toEqual([{ phase: "explore", done: 1 }]);
  });
});

describe("the examples", () => {
  it("Fischer's protocol is safe exactly when the longest write is shorter than the shortest wait", async () => {
    for (const write of [1, 2, 3]) {
      for (const wait of [1, 2, 3, 4]) {
        expect(
          holds(await explore(fischer({ processes: 2, write, wait })), "AG inside <= 1 && EF inside == 1"),
          `${write} ${wait}`,
        ).toBe(write < wait);
      }
    }
  });

  it("the gate is safe exactly when it is down before the train comes", async () => {
    for (const lowering of [3, 4, 5, 6]) {
      expect(holds(await explorePacked(trainGate({ trains: 2, warning: 5, lowering })), "AG(crossing -> down)")).toBe(
        lowering < 5,
      );
    }
  });

  it("run as programs", () => {
    const output = (name) => execFileSync(process.execPath, [root(`datasets/${name}.js`)], { encoding: "utf8" });
    expect(output("fischer")).toMatch(/wait 2: \d+ states, not safe\n.*wait 3: \d+ states, safe\n/);
    expect(output("train-gate")).toMatch(/safe, down within 4/);
  });
});
