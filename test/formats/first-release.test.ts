// Text files as release 0.1 wrote them.
import { describe, expect, it } from "vitest";
import { loadGraph } from "../../src/index.js";
import { contents, load, refusal, scratch } from "../support/tools.js";

async function table(edges, labels) {
  const file = scratch();
  if (labels) file("m.labels.csv", `state,labels,initial\n${labels}`);
  const graph = await loadGraph(file("m.csv", edges));
  return { ...contents(graph), warnings: graph.warnings };
}

describe.each(["%a", "//a", "% a"])("a table with the state %s", (name) => {
  const edges = `from,to,duration\nb,b,1\n${name},b,2\n`;
  const whole = { states: [name, "b"].sort(), transitions: [`${name} b 2 2 `, "b b 1 1 "] };

  it("opens whole although no row leads to that state", async () => {
    const labelled = await table(edges, `,p,\nb,,1\n${name},p,\n`);
    expect(labelled).toEqual({ ...whole, initial: "b", labels: { p: [name] }, warnings: [] });
    expect(await table(edges, "b,,1\n")).toMatchObject({ ...whole, warnings: [] });
  });

  it("opens whole without its labels, with a warning", async () => {
    const warnings = [expect.stringMatching(/m.csv:3: .* was read as a state/)];
    expect(await table(edges)).toMatchObject({ ...whole, warnings });
    expect((await table(`from,to,duration\n${name},b,2\nb,b,1\n`)).initial).toBe(name);
  });

  it("keeps that state without transitions, and its action of two lines", async () => {
    expect((await table(`from,to,duration\nb,b,1\n${name},,\n`, "b,,1\n")).states).toEqual(whole.states);
    const { transitions } = await table(`from,to,min,max,action\n${name},b,2,inf,"x\ny"\n`, `${name},,1\n`);
    expect(transitions).toEqual([`${name} b 2 Infinity x\ny`]);
  });

  it("warns if the row could be one of a, commented out", async () => {
    const both = `from,to,duration\na,a,1\n${name},a,2\n`;
    expect(await table(both, ",p,\na,p,1\n")).toMatchObject({
      states: [name, "a"],
      warnings: [expect.stringMatching(/m.csv:3: .* was read as a state/)],
    });
    for (const typed of ["a,p,1\n", undefined])
      expect(await table(both, typed)).toMatchObject({
        states: ["a"],
        warnings: [expect.stringMatching(/m.csv:3: this row was skipped as a comment/)],
      });
  });
});

describe("an .aut action with a time label in it", () => {
  const read = async (label, options = {}) => {
    const graph = await load(`des (0,1,1)\n(0,"${label}",0)\n`, options);
    return [graph.transitionsFrom(0)[0].min, ...graph.warnings];
  };

  it("takes that time only with a warning, unless the time label was named", async () => {
    expect(await read("go|time +=3")).toEqual([3, expect.stringMatching(/:2: the multi-action .* takes 3/)]);
    expect(await read("go|time +=3", { timeLabel: "time +=*" })).toEqual([3]);
    expect(await read("go|_time +=3")).toEqual([0]);
  });

  it.each(["go|time +=x", "go|time +=1|time +=2", "go|time +=-1"])("opens as %s, and takes no time", async (label) => {
    expect(await read(label)).toEqual([0, expect.stringMatching(/:2: .* an action that takes no time/)]);
  });

  it("is refused where that release would have marked it as an action", async () => {
    expect((await refusal(() => read("time +=1|time +=2"))).reason).toMatch(/takes both 1 and 2/);
  });
});
