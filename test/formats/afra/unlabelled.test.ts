import { expect, it } from "vitest";
import { load } from "../../support/tools.js";

it("a transition without a label takes no time, and has no action", async () => {
  const graph = await load(`<transitionsystem>
    <state id="x" atomicpropositions=""/><state id="y" atomicpropositions=""/>
    <transition source="x" destination="y"> </transition>
    <transition source="y" destination="y"><time value="2"/></transition>
    <transition source="y" destination="x"/></transitionsystem>`);
  const steps = [0, 1].flatMap((state) =>
    graph.transitionsFrom(state).map(({ to, min, action }) => [state, to, min, action]),
  );
  expect(steps.sort()).toEqual([
    [0, 1, 0, undefined],
    [1, 0, 0, undefined],
    [1, 1, 2, undefined],
  ]);
});
