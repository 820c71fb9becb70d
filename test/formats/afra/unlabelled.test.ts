import { expect, it } from "vitest";
import { load, refusal } from "../../support/tools.js";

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

it("such a file is not RMC's, so a state without a transition is a deadlock", async () => {
  const text = (attributes) => `<transitionsystem>
    <state id="x" atomicpropositions=""/><state id="y" atomicpropositions=""/>
    <transition source="x" destination="y" ${attributes}/>
    <transition source="x" destination="y" ${attributes}><time value="2"/></transition></transitionsystem>`;
  expect((await load(text(""))).deadlockCount).toBe(1);
  expect((await refusal(() => load(text('executionTime="0"')))).code).toBe("incomplete");
});
