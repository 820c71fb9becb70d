import { readFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fischer } from "../../datasets/fischer.js";
import { check, explore, exploreModule } from "../../src/index.js";
import { runs } from "../support/arbitrary.js";
import { rebecaModels } from "../support/random-rebeca.js";
import { load, refusal, root, scratch } from "../support/tools.js";

/** With the numbers of its states, and the order of its actions. */
const exactly = (graph) =>
  JSON.stringify([
    Array.from({ length: graph.stateCount }, (_, state) => [graph.stateName(state), graph.transitionsFrom(state)]),
    graph.propositions.map((name) => [...graph.statesWith(name)]),
    graph.parts.actions?.().names.toArray(),
  ]);
const THREADED = { jobs: 3, batchSize: 5 };

describe("a module's system", () => {
  it("gives the graph of one thread", async () => {
    const data = { processes: 3, write: 2, wait: 3 };
    const graph = await exploreModule(root("datasets/fischer.js"), { data, ...THREADED });
    expect(exactly(graph)).toBe(exactly(await explore(fischer(data))));
  });

  const grid = (body) => `import { appendFileSync } from "node:fs";
    import { threadId } from "node:worker_threads";
    export default ({ log }) => ({
      initial: new Uint8Array(300),
      successors(state, emit) {
        if (log && state[299] === 0) appendFileSync(log, threadId + "\\n");
        ${body}
        for (const at of [0, 299]) if (state[at] < 40) emit(state.with(at, state[at] + 1), 1, "to " + state[at]);
      },
      propositions: { even: (state) => state[0] % 2 === 0 },
    });`;

  it("runs on other threads, with long states too", async () => {
    const file = scratch();
    const module = file("grid.mjs", grid(""));
    writeFileSync(file("log"), "");
    const graph = await exploreModule(module, { data: { log: file("log") }, ...THREADED });
    expect(exactly(graph)).toBe(exactly(await exploreModule(module, { data: {}, jobs: 1 })));
    expect(new Set(readFileSync(file("log"), "utf8").trim().split("\n")).size).toBeGreaterThan(1);
  });

  it("throws from the first state that one thread would throw from", async () => {
    const module = scratch()("grid.mjs", grid("if (state[0] + state[299] === 30) throw new RangeError('too far');"));
    const error = await exploreModule(module, { data: {}, ...THREADED }).catch((thrown) => thrown);
    expect([error.name, error.state[0], error.trace.steps.length]).toEqual(["RangeError", 30, 31]);
  });

  it("may have been compiled to CommonJS, but cannot be given in place of its module", async () => {
    const text = `Object.defineProperty(exports, "__esModule", { value: true });
      exports.default = { initial: 0, successors: (at) => [{ state: (at + 1) % 9 }] };`;
    expect((await exploreModule(scratch()("compiled.cjs", text), THREADED)).stateCount).toBe(9);
    expect((await refusal(() => exploreModule({ initial: 0 }))).remedy).toMatch(/path or URL/);
  });

  it("is refused if the module has none", async () => {
    expect((await refusal(() => exploreModule(scratch()("none.mjs", "export const x = 1;")))).remedy).toMatch(
      /default/,
    );
  });
});

describe("a Rebeca model", () => {
  const outcome = (text, options) =>
    load(text, { format: "rebeca", allowDeadlock: true, maxStates: 4000, ...options }).then(
      (graph) => [
        exactly(graph),
        check(graph, ["AG(a0.n == 1 -> AF<=? !a1.flag)", "EF a0.n + a1.n > 2"], { trace: true }),
      ],
      (error) => [error.message, error.finding],
    );

  it("has the same graph, verdicts and findings on any number of threads", async () => {
    const agrees = async (text) => {
      expect(await outcome(text, THREADED)).toEqual(await outcome(text, { jobs: 1 }));
    };
    await fc.assert(fc.asyncProperty(fc.oneof(rebecaModels(), rebecaModels({ faults: true })), agrees), runs(8));
  });

  it("folds to the same graph on any number of threads", async () => {
    const crowd = `reactiveclass Desk(9) { statevars { int served; }
        msgsrv ask() { served = (served + 1) % 3; ((Guest) sender).answer() after(?(0, 1)); } }
      reactiveclass Guest(2) { knownrebecs { Desk desk; } statevars { int waits; } Guest() { desk.ask(); }
        msgsrv answer() { waits = ?(1, 2, 3); desk.ask() after(waits); } }
      main { Desk desk():(); Guest a(desk):(); Guest b(desk):(); Guest c(desk):(); }`;
    const [alone, threaded] = [{ jobs: 1 }, THREADED].map((options) => load(crowd, { fold: true, ...options }));
    expect((await alone).stateCount).toBeGreaterThan(300);
    expect(exactly(await threaded)).toBe(exactly(await alone));
  });
});
