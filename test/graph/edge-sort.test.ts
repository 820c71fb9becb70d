import { describe, expect, it } from "vitest";
import "../../src/node/host.js";
import { runSliced } from "../../src/base/work.js";
import { EdgeList } from "../../src/graph/edge-list.js";

const STATES = 3000;
const degreeOf = (state) => (state * 7) % 23;
const stepsOf = (from) =>
  Array.from({ length: degreeOf(from) }, (_, at) => {
    const to = at % 5 === 0 ? at : (from * at + 1) % STATES;
    return { from, to, min: at % 3, max: (at % 3) + (from % 2), action: ((from + at) % 200) - 1 };
  });

describe("sorting transitions", () => {
  it.each([1, 2, 4])("keeps their order within each target, on %i threads", async (jobs) => {
    const list = new EdgeList();
    const steps = Array.from({ length: STATES }, (_, from) => stepsOf(from)).flat();
    for (let first = 0; first < STATES; first += 10) {
      const some = steps.filter(({ from }) => from >= first && from < first + 10);
      const [to, min, max, actions] = ["to", "min", "max", "action"].map((name) =>
        Int32Array.from(some, (step) => step[name]),
      );
      list.addRun({
        first,
        degrees: Int32Array.from({ length: 10 }, (_, at) => degreeOf(first + at)),
        to,
        min,
        max,
        actions,
      });
    }
    const { edges, actionIds } = await runSliced(list.sort(STATES, "auto", jobs));
    const found = [];
    for (let to = 0; to < STATES; to++)
      for (let at = edges.offsets[to]; at < edges.offsets[to + 1]; at++)
        found.push({ from: edges.sources[at], to, min: edges.min[at], max: edges.max[at], action: actionIds[at] });
    expect(JSON.stringify(found)).toBe(JSON.stringify(steps.toSorted((left, right) => left.to - right.to)));
    expect([...edges.outDegrees]).toEqual(Array.from({ length: STATES }, (_, state) => degreeOf(state)));
  });
});
