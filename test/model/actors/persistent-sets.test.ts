import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, explorePacked, loadGraph } from "../../../src/index.js";
import { runs } from "../../support/arbitrary.js";
import { compiled, folded } from "../../support/folded.js";
import { RACES } from "../../support/races.js";
import { burstModels } from "../../support/random-bursts.js";
import { rebecaModels } from "../../support/random-rebeca.js";
import { hasShared, shared } from "../../support/shared.js";
import { dtg, load, refusal, root, scratch } from "../../support/tools.js";

const REBECA = { format: "rebeca", allowDeadlock: true, fold: true };

/** Twelve actors that tick together and ignore each other. */
const CLOCKS = `reactiveclass Clock(2) { statevars { int n; } Clock() { self.tick() after(1); }
  msgsrv tick() { n = (n + 1) % 3; self.tick() after(1); } }
  main { ${Array.from({ length: 12 }, (_, at) => `Clock c${at}():();`).join(" ")} }`;

/** Returns how the plain search ended, or "reduced" if it was whole and the reduction saved something. */
async function expectSameGraph(model, maxStates = 3000, smallestDropped = undefined) {
  const plain = await folded(model, undefined, maxStates);
  if (plain.end === "limit") return plain.end;
  const reduced = await folded(model, model.reduction(), 20 * maxStates, smallestDropped);
  // A model with both a finding and a cycle may be stopped by either.
  if (plain.end !== "whole") expect(["stop", "cycle"]).toContain(reduced.end);
  else expect(reduced.transitions).toEqual(plain.transitions);
  return reduced.visited < plain.visited ? "reduced" : plain.end;
}

describe("partial-order reduction", () => {
  it("keeps the graph, findings and cycles of models in which order matters", async () => {
    const ends = {};
    await fc.assert(
      fc.asyncProperty(burstModels, fc.constantFrom(undefined, 0), async (text, smallestDropped) => {
        const end = await expectSameGraph(compiled(text, { allowDeadlock: true }), 3000, smallestDropped);
        ends[end] = (ends[end] ?? 0) + 1;
      }),
      runs(250),
    );
    expect(ends.reduced).toBeGreaterThan(30);
    expect(ends.stop).toBeGreaterThan(10);
  });

  it("changes no verdict and no finding of models that run for ever", async () => {
    const formulas = ["AG (a0.n == 1 -> AF<=4 a1.flag)", "EF<=? a1.n == 2", "EG !a0.flag", "AF>=3 a0.n != a1.n"];
    const outcome = (text, por) =>
      load(text, { ...REBECA, por, maxStates: 50_000 }).then(
        (graph) => check(graph, formulas, { count: true }).results,
        (error) => error.finding ?? Promise.reject(error),
      );
    await fc.assert(
      fc.asyncProperty(fc.oneof(rebecaModels({ most: 3 }), rebecaModels({ faults: true, most: 3 })), async (text) => {
        fc.pre((await expectSameGraph(compiled(text, { allowDeadlock: true }), 2000)) !== "limit");
        expect(await outcome(text, true)).toEqual(await outcome(text, false));
      }),
      runs(40),
    );
  });

  it.each(Object.entries(RACES))("follows both orders of %s", async (name, text) => {
    const end = await expectSameGraph(compiled(text, { allowDeadlock: true }));
    expect(end.replace("reduced", "whole")).toBe(
      /overflow/.test(name) ? "stop" : /cycle/.test(name) ? "cycle" : "whole",
    );
  });

  it("numbers the states the same, whichever steps it leaves out", async () => {
    await fc.assert(
      fc.asyncProperty(burstModels, async (text) => {
        const model = compiled(text, { allowDeadlock: true });
        const reduction = model.reduction();
        const idle = {
          successors: (state, out) => model.successors(state, out),
          hasGuessedWrong: () => false,
          compare: (left, right) => reduction.compare(left, right),
        };
        const whole = await folded(model, idle, 2000);
        fc.pre(whole.end === "whole");
        expect((await folded(model, reduction, 40_000)).states).toEqual(whole.states);
      }),
      runs(40),
    );
  });

  it("follows one order of independent steps", async () => {
    const { model } = check(await load(CLOCKS, { ...REBECA, por: true }), "true");
    expect(model).toMatchObject({ states: 3, transitions: 3 });
    expect(model.visited).toBeLessThan(60);
    expect(check(await load(CLOCKS, REBECA), "true").model).not.toHaveProperty("visited");
  });

  it("names a finding whose trace is out of reach", async () => {
    const text = CLOCKS.replace("n = (n + 1) % 3;", "n++; assertion(n < 3);");
    const error = await refusal(() => load(text, { ...REBECA, por: true, maxStates: 1000 }));
    expect(error.reason).toMatch(/^an assertion fails, but the unfolded search for its trace met a limit/);
  });

  it("is refused where it cannot work", async () => {
    const packed = { initial: new Uint8Array(1), successors: () => {} };
    expect((await refusal(() => load(CLOCKS, { format: "rebeca", por: true }))).remedy).toMatch(/add --fold/);
    for (const [action, reason] of [
      [() => load(CLOCKS, { ...REBECA, por: true, exploreFor: "true" }), /--on-the-fly/],
      [() => loadGraph(root("datasets/blink.dtg"), { fold: true, por: true }), /--por does not apply/],
      [() => explorePacked(packed, { fold: true, por: true }), /--por does not apply/],
    ])
      expect((await refusal(action)).reason).toMatch(reason);
  });

  it("works in check, replay, fold and campaigns", () => {
    const file = scratch();
    const model = file("m.rebeca", RACES["a message that is due at once"]);
    const flags = ["--allow-deadlock", "--por"];
    const { stdout } = dtg(["check", model, "-f", "AG a.n != 7", "--fold", ...flags, "--trace", "--json"]);
    const { visited } = JSON.parse(stdout).model;
    expect(dtg(["replay", model, file("r.json", stdout)]).stdout).toMatch(/^valid/);
    expect(dtg(["fold", model, file("m.dtgb"), ...flags]).stdout).toBe(
      `${visited} visited states folded to 3 states, 2 transitions\n`,
    );
    expect(dtg(["check", file("m.dtgb"), "-f", "true"]).stdout).toMatch(/3 states, 2 transitions\n/);
    const run = { name: "m", model, formulas: ["true"], options: { fold: true, por: true, allowDeadlock: true } };
    const campaign = file("c.json", JSON.stringify({ runs: [run] }));
    expect(dtg(["batch", campaign, "--json"], { cwd: file() }).stdout).toMatch(new RegExp(`"visited": ?${visited}\\b`));
  });

  it.skipIf(!hasShared)("keeps the graphs of other people's models", async () => {
    const wild = readdirSync(shared("rebeca/wild")).filter((name) => name.endsWith(".rebeca"));
    const names = ["noc-5", "ticket-4", "yarn-2"].map((name) => `${name}.rebeca`);
    let reduced = 0;
    for (const name of [...names, ...wild.map((name) => `wild/${name}`)]) {
      const text = readFileSync(shared(`rebeca/${name}`), "utf8");
      const model = await (async () => compiled(text, { lenientIndex: true, allowDeadlock: true }))().catch(() => {});
      if (model && (await expectSameGraph(model, 3000 * runs(1).numRuns)) === "reduced") reduced++;
    }
    expect(reduced).toBeGreaterThan(15);
  });
});

describe("folding while generating", () => {
  it("numbers the states depth first, as saved traces expect", async () => {
    // From 1, the exit 5 is nearer than 6, but found later.
    const steps = [
      [[1, 1]],
      [
        [2, 0],
        [3, 0],
      ],
      [[4, 0]],
      [[5, 0]],
      [[6, 0]],
      [[5, 5]],
      [[6, 6]],
    ];
    const successors = ([state], emit) => {
      for (const [to, time] of steps[state]) emit(Uint8Array.of(to), time);
    };
    const graph = await explorePacked({ initial: Uint8Array.of(0), successors }, { fold: true });
    expect([1, 2].map((state) => graph.transitionsFrom(state)[0].min)).toEqual([6, 5]);
  });
});
