import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { runNow } from "../../src/base/work.js";
import { Random } from "../../src/generate/random.js";
import { EdgeList } from "../../src/graph/edge-list.js";
import { runs } from "../support/arbitrary.js";

const STATES = 5000;

const stretch = fc.record({
  how: fc.constantFrom("shuffled", "in order", "as a run", "from another list"),
  length: fc.constantFrom(0, 1, 70, 1500, 9000),
  sources: fc.constantFrom(1, 40, 3000),
  longest: fc.constantFrom(0, 5, 300, 2 ** 30),
  hasIntervals: fc.boolean(),
  actions: fc.constantFrom(0, 3, 500),
});

function transitionsOf({ how, length, sources, longest, hasIntervals, actions }, random) {
  const first = random.below(STATES - sources);
  const list = Array.from({ length }, () => {
    const min = random.below(longest + 1);
    const max = hasIntervals ? [min, min + 200, -1][random.below(3)] : min;
    return [first + random.below(sources), random.below(STATES), min, max, random.below(actions + 1) - 1];
  });
  return { first, list: how === "shuffled" ? list : list.sort((left, right) => left[0] - right[0]) };
}

function addAll(edges, { how, sources, longest, hasIntervals }, { first, list }) {
  if (how === "as a run") {
    const [to, min, max, actions] = [1, 2, 3, 4].map((column) => Int32Array.from(list, (row) => row[column]));
    const degrees = new Int32Array(sources);
    for (const [from] of list) degrees[from - first]++;
    edges.addRun({ first, degrees, to, actions, ...(longest > 0 && { min }), ...(hasIntervals && { max }) });
    for (const reused of [degrees, to, min, max, actions]) reused.fill(7);
    return;
  }
  const receiver = how === "from another list" ? new EdgeList() : edges;
  for (const row of list) receiver.add(...row);
  if (receiver !== edges) for (const block of receiver.sealed()) edges.addBlock(block);
}

describe("a list of transitions", () => {
  it("sorts by target, and keeps the order of arrival, however they were added", () => {
    const property = fc.property(fc.array(stretch, { maxLength: 5 }), fc.nat(), (stretches, seed) => {
      const [random, list] = [new Random(seed), new EdgeList()];
      const expected = stretches.flatMap((shape) => {
        const transitions = transitionsOf(shape, random);
        addAll(list, shape, transitions);
        return transitions.list;
      });
      expect(list.count).toBe(expected.length);
      const { edges, actionIds } = runNow(list.sort(STATES, "js"));
      const [rows, degrees] = [[], new Int32Array(STATES)];
      for (let to = 0; to < STATES; to++) {
        for (let at = edges.offsets[to]; at < edges.offsets[to + 1]; at++)
          rows.push([edges.sources[at], to, edges.min[at], edges.max[at], actionIds?.[at] ?? -1]);
      }
      for (const [from] of expected) degrees[from]++;
      expect(rows.join(";")).toBe(expected.sort((left, right) => left[1] - right[1]).join(";"));
      expect(edges.outDegrees.join()).toBe(degrees.join());
    });
    fc.assert(property, runs(60));
  });
});
