import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { Draft } from "../../src/graph/draft.js";
import { generate, loadGraph, saveGraph } from "../../src/index.js";
import { variablesOf } from "../naive/export.js";
import { runs } from "../support/arbitrary.js";
import { exportedStates, exportOf, render } from "../support/export.js";
import { contents, refusal, scratch } from "../support/tools.js";

describe("reading in ranges", () => {
  const inOrder = (graph) => [
    Array.from({ length: graph.stateCount }, (_, state) => graph.stateName(state)),
    graph.propositions,
    [...graph.parts.edges.sources],
    contents(graph),
    variablesOf(graph),
    graph.warnings,
  ];

  /** Also says whether the parts were joined, rather than the file read again. */
  async function expectSame(path) {
    const absorb = vi.spyOn(Draft.prototype, "absorb");
    const split = await loadGraph(path, { jobs: 3, worthSplitting: 1 });
    const joined = absorb.mock.contexts.some((draft) => draft.states.names === split.parts.names());
    absorb.mockRestore();
    expect(inOrder(split)).toEqual(inOrder(await loadGraph(path, { jobs: 1 })));
    return joined;
  }

  it("gives the graph that one thread reads", async () => {
    const file = scratch();
    await saveGraph(generate("random", { states: 3000 }).graph, file("plain.dtg"));
    const lines = readFileSync(file("plain.dtg"), "utf8")
      .split("\n")
      .map((line, at) => (line.includes("->") ? `${line} "é${at % 300}"` : line));
    expect(await expectSame(file("m.dtg", lines.reverse().join("\r\n")))).toBe(true);
    for (const states of fc.sample(
      exportedStates.filter(({ length }) => length > 4),
      runs(4),
    )) {
      expect(await expectSame(file("m.statespace", render(exportOf(states))))).toBe(true);
    }
  });

  it("falls back when a range starts inside a comment, and for the line of an error", async () => {
    const file = scratch();
    const xml = render(exportOf(fc.sample(exportedStates, runs(1))[0]));
    const ghosts = '\n<state id="ghost" atomicpropositions=""/>'.repeat(2000);
    expect(await expectSame(file("m.statespace", xml.replace("</state>", `</state><!--${ghosts}\n-->`)))).toBe(false);
    const broken = file("m.dtg", `${"a -> b 1\n".repeat(999)}a -> b\n`);
    expect((await refusal(() => loadGraph(broken, { jobs: 3, worthSplitting: 1 }))).place.line).toBe(1000);
  });
});
