import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { runSliced } from "../../src/base/work.js";
import { runBreadthFirst } from "../../src/explore/breadth-first.js";
import { Dictionary } from "../../src/explore/dictionary.js";
import { runFolded } from "../../src/explore/folding.js";
import { Round } from "../../src/explore/round.js";
import { RoundWorker } from "../../src/explore/round-worker.js";
import { Search } from "../../src/explore/search.js";
import { explorePacked } from "../../src/index.js";
import { runs } from "../support/arbitrary.js";
import { load, refusal } from "../support/tools.js";

/** A system of `size` states, each spread over many fields of every width. */
const vectors = fc.record({
  size: fc.constantFrom(1, 30, 300, 1500),
  fields: fc.constantFrom(1, 3, 12, 40, 150),
  salt: fc.nat(1000),
});

/** With `fault`, the model stops at that state. With `ticks`, time passes only in the multiples of that number. */
function modelOf({ size, fields, salt, fault, ticks }) {
  const mix = (left, right) => Math.imul((left * 7919 + right + salt) ^ (left >> 3), 0x9e3779b1);
  // Later states need more bits, and some need all 32.
  const fieldsOf = (at) =>
    Int32Array.from({ length: fields }, (_, field) =>
      field === 0 ? at : at % (field + 1) ? 0 : mix(at % 5, field) >> Math.max(0, 31 - (at >> (field % 6))),
    );
  const isInstant = (at) => at % ticks > 0 && at + 3 * ticks < size;
  const candidates = (at) => (isInstant(at) ? [at + 2, at + 1, at + ticks] : [at + 1, 2 * at, mix(at, 1) >>> 8]);
  const targetsOf = (at) =>
    candidates(at)
      .slice(0, 1 + (at % 3))
      .map((to) => to % size);
  const durationOf = (at, to) => (isInstant(at) ? 0 : (to % 3) + (ticks ? 1 : 0));
  return {
    targetsOf,
    fieldsOf,
    initial: fieldsOf(0),
    actionName: (action) => `go${action}`,
    hasMaximalProgress: ticks !== undefined,
    propositions: ["odd"],
    labels: (state, out) => state[0] % 2 === 1 && out.label(0),
    successors(state, out) {
      if (state[0] === fault) return out.stop();
      for (const to of targetsOf(state[0])) {
        out.setAll(fieldsOf(to));
        out.emit(durationOf(state[0], to), durationOf(state[0], to), to % 4);
      }
    },
  };
}

function naiveSearch({ targetsOf }) {
  const numbers = new Map([[0, 0]]);
  return Array.from(numbers.keys(), (at) => ({
    at,
    steps: targetsOf(at).map((to) => ({
      to: numbers.get(to) ?? numbers.set(to, numbers.size).get(to),
      min: to % 3,
      max: to % 3,
      action: `go${to % 4}`,
    })),
  }));
}

/** Workers on this thread, which share out a phase's jobs, and then work one after the other. */
function threadsOf(model, batchSize, salt) {
  let running = null;
  const start = (memory) => {
    const { board } = new Round(memory);
    let taken = -1;
    const workers = [0, 1, 2].map(() => {
      const round = new Round(memory);
      round.board.take = () => taken;
      return new RoundWorker(model, round);
    });
    const work = () => {
      const jobs = [];
      for (let job = board.take(); job >= 0; job = board.take()) jobs.push(job);
      const workerOf = (job) => ((salt + job * job) >> 1) % workers.length;
      for (taken of jobs.sort((left, right) => workerOf(left) - workerOf(right))) workers[workerOf(taken)].doNext();
      running = setImmediate(work);
    };
    work();
    return true;
  };
  return { count: 1, batchSize, start, stop: () => clearImmediate(running) };
}

async function contents(model, run) {
  const search = new Search(model, {});
  await runSliced(run(search));
  const graph = await runSliced(search.finish({ warnings: [] }));
  const stored = search.stored();
  return JSON.stringify([
    Array.from({ length: graph.stateCount }, (_, state) => [stored.field(state, 0), graph.transitionsFrom(state)]),
    [search.stoppedAt, graph.frontierCount, [...graph.statesWith("odd")], graph.parts.actions?.().names.toArray()],
  ]);
}

describe("the explorer", () => {
  it("stops at the same fault, with the same states so far, on any threads", async () => {
    const agrees = async (shape, fault, batchSize) => {
      const model = modelOf({ ...shape, fault: fault % shape.size });
      const threads = threadsOf(model, batchSize, shape.salt);
      expect(await contents(model, (search) => runBreadthFirst(search, threads))).toBe(
        await contents(model, (search) => runBreadthFirst(search)),
      );
    };
    await fc.assert(fc.asyncProperty(vectors, fc.nat(1500), fc.constantFrom(1, 7), agrees), runs(15));
  });

  it("folds to the same numbers on any threads", async () => {
    const agrees = async (shape, ticks, batchSize) => {
      const model = modelOf({ ...shape, size: Math.min(shape.size, 300), ticks });
      const threads = threadsOf(model, batchSize, shape.salt);
      expect(await contents(model, (search) => runFolded(search, undefined, 20, threads))).toBe(
        await contents(model, (search) => runFolded(search)),
      );
    };
    await fc.assert(fc.asyncProperty(vectors, fc.integer({ min: 2, max: 6 }), fc.constantFrom(1, 7), agrees), runs(15));
  });

  it("numbers states as a plain breadth-first search does, whatever their width and the threads", async () => {
    const byTarget = (steps) => steps.toSorted((left, right) => left.to - right.to);
    const agrees = async (shape, batchSize) => {
      const model = modelOf(shape);
      const search = new Search(model, {});
      await runSliced(runBreadthFirst(search, batchSize && threadsOf(model, batchSize, shape.salt)));
      const graph = await runSliced(search.finish({ warnings: [] }));
      const stored = search.stored();
      const found = Array.from({ length: graph.stateCount }, (_, state) => [
        [...stored.fields(state)],
        graph.transitionsFrom(state),
      ]);
      const expected = naiveSearch(model).map(({ at, steps }) => [[...model.fieldsOf(at)], byTarget(steps)]);
      const last = stored.column(shape.fields - 1);
      expect(found.map((_, state) => last(state))).toEqual(expected.map(([fields]) => fields.at(-1)));
      expect(JSON.stringify(found)).toBe(JSON.stringify(expected));
    };
    await fc.assert(fc.asyncProperty(vectors, fc.constantFrom(undefined, 1, 7), agrees), runs(40));
  });

  it("stores byte strings of any length as a Map would", async () => {
    const strings = fc.array(fc.tuple(fc.constantFrom(0, 0, 250, 600), fc.uint8Array({ max: 1, maxLength: 9 })), {
      minLength: 100,
    });
    const agrees = async (parts) => {
      const all = parts.map(([length, tail]) => Uint8Array.of(...Array(length).fill(7), ...tail));
      const successors = (_, emit) => all.map((bytes) => emit(bytes));
      const graph = await explorePacked({ initial: all[0], successors, name: (bytes) => `[${bytes}]` });
      const names = Array.from({ length: graph.stateCount }, (_, state) => graph.stateName(state));
      expect(names).toEqual([...new Set(all.map((bytes) => `[${bytes}]`))]);
    };
    await fc.assert(fc.asyncProperty(strings, agrees), runs(10));
  });

  it("gives one entry one number in dictionaries that share a log", () => {
    const additions = fc.array(
      fc.tuple(fc.nat(1), fc.nat(2), fc.array(fc.integer({ min: -1, max: 1 }), { maxLength: 5 })),
      { minLength: 300 },
    );
    const agrees = (all) => {
      const first = new Dictionary();
      const maps = [0, 1, 2].map(() => new Map());
      for (const _ of maps) first.kind();
      first.intern(0, [9]);
      maps[0].set("9", 0);
      const both = [first, new Dictionary(first.share())];
      for (const _ of maps) both[1].kind();
      for (const [side, kind, words] of all) {
        const map = maps[kind];
        if (!map.has(String(words))) map.set(String(words), map.size);
        expect(both[side].intern(kind, words)).toBe(map.get(String(words)));
        expect([...both[1 - side].read(kind, map.get(String(words)))]).toEqual(words);
      }
    };
    fc.assert(fc.property(additions, agrees), runs(10));
  });

  it("names what keeps growing at a limit", async () => {
    const model = `reactiveclass Till(2) { statevars { int takings; int mode; } Till() { self.sell(); }
      msgsrv sell() { takings += ?(1, 2); mode = (mode + 1) % 3; self.sell() after(1); } } main { Till till():(); }`;
    const { remedy } = await refusal(() => load(model, { maxStates: 20_000 }));
    expect(remedy).toMatch(/keeps growing: till\.takings \(to [\d,]+\); --on-the-fly/);
  });
});
