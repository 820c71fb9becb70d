import { existsSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { verify } from "../../../src/index.js";
import { readSuite } from "../../../src/lang/automata/syntax/queries.js";
import { sourceOf } from "../../../src/syntax/source.js";
import { runs } from "../../support/arbitrary.js";
import { slicedInTicks, slicedOnRegions, slicedTwins } from "../../support/random-slices.js";
import { expectSameWhenReduced, Tally } from "../../support/reduced.js";
import { shared } from "../../support/shared.js";

const reduced = (text, formulas, options = {}) =>
  verify(Buffer.from(text), formulas, { format: "xta", method: "reduced", jobs: 1, ...options });
const sliceIn = ({ notes }) => notes.join("; ").match(/(?:dropped|reset) [^;]*/g) ?? [];
const looping = (declarations, update) =>
  `${declarations} process P() { state a; init a; trans a -> a { assign ${update}; }; } system P;`;

describe("a slice of a network", () => {
  it.each([
    ["a counter that wraps round", "int[0,7] n;", "n = (n + 1) % 8", ["dropped n"]],
    ["a counter that stops", "int[0,7] n; void f() { if (n < 7) n++; }", "f()", ["dropped n"]],
    ["a copy, but not what may not fit it", "int[0,3] n; int k;", "k = (k + 1) % 4, n = k", ["dropped n"]],
    ["an array, but not its index", "bool a[3]; int i;", "i = (i + 1) % 3, a[i] = true", ["dropped a"]],
    ["no counter that may leave its range", "int[0,7] n;", "n++", []],
    ["no counter whose test is outdated", "int[0,7] n; void f() { if (n < 7) { n++; n++; } }", "f()", []],
    ["nothing that an assertion reads", "int[0,7] n;", "n = (n + 1) % 8, assert(n < 7)", []],
  ])("drops %s", async (_, declarations, update, expected) => {
    expect(sliceIn(await reduced(looping(declarations, update), []))).toEqual(expected);
  });

  it.each([
    ["EF n[0] == 3", ["dropped n[1], s"]],
    ["EF s.q", ["dropped n, s.p"]],
    ["EF second() == 3", ["dropped s"]],
    ["forall (i : int[0,1]) EF n[i] == 3", ["dropped s"]],
  ])("keeps what %s reads", async (formula, expected) => {
    const text = looping(
      "int[0,3] n[2]; struct { bool p; bool q; } s; int second() { return n[1]; }",
      "n[0] = (n[0] + 1) % 4, n[1] = (n[1] + 3) % 4, s.p = !s.p, s.q = !s.q",
    );
    const report = await reduced(text, [formula]);
    expect([sliceIn(report), report.results[0].verdict]).toEqual([expected, "holds"]);
  });

  it("keeps what a function reads that is named like a modality", async () => {
    const text = looping("int[0,3] n, k; bool AF(bool b) { return n < 3; }", "n = (n + 1) % 4, k = n");
    const report = await reduced(text, readSuite(sourceOf("A[] AF(true)", "queries")));
    expect([sliceIn(report), report.results[0].verdict]).toEqual([["dropped k"], "fails"]);
  });

  it("resets a variable that is written before it is read again", async () => {
    const text = `int[0,9] sent; chan go;
      process P() { state a; init a; trans a -> a { select i : int[0,9]; sync go!; assign sent = i; }; }
      process Q() { int[0,9] got; state a, b; init a;
        trans a -> b { sync go?; assign got = sent; }, b -> a { guard got > 0; }; }
      system P, Q;`;
    const report = await reduced(text, ["AG EF Q.a"]);
    expect(sliceIn(report)).toEqual(["reset sent, Q.got where no longer read"]);
    expect([report.model.states, report.results[0].verdict]).toEqual([11, "fails"]);
  });

  it("serves TChecker's models", async () => {
    const text = `system:s\nevent:e\nint:1:0:7:0:n\nprocess:P\nlocation:P:a{initial:}\nedge:P:a:a:e{do: n = (n + 1) % 8}\n`;
    const report = await reduced(text, ["AG P.a"], { format: "tck" });
    expect([sliceIn(report), report.model.states]).toEqual([["dropped n"], 1]);
  });

  it.each(["reduced", "auto"])("is also taken for the regions that make a result exact, by %s", async (method) => {
    const text = `int[0,999] n, k; process P() { clock x; state a, b; init a;
      trans a -> a { assign n = (n + 1) % 1000; }, a -> a { assign k = (k + 1) % 1000; }, a -> b { guard x > 0 && x < 1; }; }
      system P;`;
    const { results, regions } = await reduced(text, ["AG !P.b"], { method, trace: true });
    expect(results[0]).toMatchObject({ verdict: "fails", exact: true, trace: { graph: { time: "regions" } } });
    expect(regions.states).toBeLessThan(10);
  });
});

describe("on random networks the whole graph agrees with", () => {
  it.each([
    ["a slice in whole units of time", slicedInTicks, ["slice"]],
    ["a slice on regions", slicedOnRegions, ["slice"]],
    ["all reductions together", slicedTwins, undefined],
  ])("%s", { timeout: 600_000 }, async (_, networks, only) => {
    const tally = new Tally();
    await fc.assert(
      fc.asyncProperty(networks, async ({ text, formulas, options }) => {
        await expectSameWhenReduced(text, formulas, { ...options, format: "xta", maxStates: 3000 }, { only, tally });
      }),
      runs(10),
    );
    tally.expectSmaller(0.2);
    expect(tally.traces).toBeGreaterThan(tally.compared / 3);
  });
});

const isThere = existsSync(shared("automata"));
const { models } = isThere ? JSON.parse(readFileSync(shared("automata/expected.json"), "utf8")) : { models: [] };
const mostStates = Number(process.env.DTG_EFFORT) >= 10 ? 200_000 : 3000;

describe.skipIf(!isThere)("a reduced search gives the results of the whole graph for", () => {
  it.each(models.filter(({ integerTimeProbe }) => integerTimeProbe?.states < mostStates).map((one) => [one.file, one]))(
    "%s",
    { timeout: 180_000 },
    async (file, { queries }) => {
      const lines = queries
        .filter(({ expected, query }) => expected !== null && !query.includes("Semaforo1."))
        .map(({ query }) => query.replace(/^reachable labels (.*)/, (_, all) => `E<> ${all.replaceAll(",", " && ")}`));
      const by = async (method) => {
        const suite = readSuite(sourceOf(lines.join("\n"), "queries"));
        const { results, findings } = await verify(shared(`automata/${file}`), suite, { method, jobs: 1 });
        return [results.map(({ verdict, value, exact }) => [verdict, value, exact]), findings?.length];
      };
      expect(await by("reduced")).toEqual(await by("graph"));
    },
  );
});
