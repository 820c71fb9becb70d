import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { LIMITS } from "../../src/base/limits.js";
import { formatCount } from "../../src/base/text.js";
import { check, DtgBuilder, loadGraph, parseFormula, parseSuite } from "../../src/index.js";
import { holds, load, refusal, root } from "../support/tools.js";

describe("limits", () => {
  it("leave room for 10,000 conjuncts over 10,000 propositions", async () => {
    const names = Array.from({ length: 10_000 }, (_, at) => `p${at}`);
    const builder = new DtgBuilder();
    for (const [at, name] of names.entries()) builder.state(at, [name]).transition(at, (at + 1) % names.length, 1);
    const [result] = check(builder.build(), names.map((name) => `EF<=9998 ${name}`).join(" && "), {
      trace: true,
    }).results;
    expect([result.holds, result.traceNote]).toEqual([false, expect.stringContaining("p9999")]);
  });

  it("leave room for the deepest formula allowed", async () => {
    const graph = await load("state a p\na -> a 1");
    for (const prefix of ["EX ", "AG<=? ", "EG>=1 ", "!"]) {
      expect(check(graph, `${prefix.repeat(LIMITS.nesting - 4)}p`, { trace: true }).results[0].holds).toBe(true);
    }
  });

  it("count a leads-to as two levels", async () => {
    const graph = await load("state a p\na -> a 1");
    expect(holds(graph, `${"p --> ".repeat(240)}!p`, { trace: true })).toBe(false);
    expect((await refusal(() => check(graph, `${"p --> ".repeat(260)}p`))).code).toBe("limit");
  });

  it.each([
    ["a header with 4e9 states", () => load("des (0,1,4000000000)")],
    ["PRISM's too", () => load("4000000000 1\n0 0 1\n")],
    ["a million open brackets", () => parseFormula("(".repeat(1e6))],
    ["in a model", () => load(`reactiveclass A(1) { A() { ${"(".repeat(1e6)}`)],
    ["in JSON", () => load(`{"initial": ${"[".repeat(1e6)}`)],
    ["sums of sums", () => parseFormula(`${"(".repeat(300)}1${`${"+1".repeat(150)})`.repeat(300)} > 0`)],
    [
      "definitions that double",
      async () =>
        check(
          await load("state a p"),
          parseSuite(
            `define d0 = p\n${Array.from({ length: 60 }, (_, at) => `define d${at + 1} = d${at} && d${at}`).join("\n")}\nd60`,
          ),
        ),
    ],
    ["entity definitions", () => load('<!DOCTYPE t [<!ENTITY a "b">]><transitionsystem/>')],
    ["a long name", () => load(`${"a".repeat(70_000)} -> b 1`, { format: "dtg" })],
  ])("refuse %s", async (_, action) => {
    expect((await refusal(action)).code).toBe("limit");
  });

  it.each([
    ["dtg", "a"],
    ["csv", "a"],
    ["aut", "("],
    ["afra", "<a"],
    ["json", '{"'],
    ["rebeca", "a"],
  ])("refuse a gigabyte on one line of %s, early", async (format, start) => {
    let megabytes = 0;
    async function* endless() {
      for (yield start; megabytes < 1000; megabytes++) yield Buffer.alloc(2 ** 20, "a");
    }
    expect([(await refusal(() => loadGraph(endless(), { format }))).code, megabytes < 40]).toEqual(["limit", true]);
  });

  it("are all in the manual", () => {
    const page = readFileSync(root("docs/reference/limits.md"), "utf8");
    for (const limit of Object.values(LIMITS)) expect(page).toContain(formatCount(limit));
  });
});
