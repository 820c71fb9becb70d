import { writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { check, describe as info, loadGraph, minimize, replay, saveGraph } from "../../../src/index.js";
import { seeded } from "../../support/export.js";
import { dtg, refusal, scratch } from "../../support/tools.js";
import { EFFORT, log, SEED, verdicts } from "./support.js";

const ORDERS = "time,event,order,items\n10,pay,A7,2\n11,pay,B2,5\n14,ship,A7,\n40,ship,B2,\n41,pay,C9,1\n";
const PROMPT = 'whenever action "pay", action "ship" within 20';
const orders = (options = {}) => log(ORDERS, { case: "order", emptyCells: "keep", ...options });

describe("a log's cases", () => {
  it.each([PROMPT, 'AG(enabled("pay") -> AF<=20 enabled("ship"))'])(
    "are named where they fail, with their own trace: %s",
    async (formula) => {
      const graph = await orders();
      const [result] = check(graph, formula, { trace: true }).results;
      expect(result).toMatchObject({ case: "B2", lines: [3, 5], failsIn: { count: 1, of: 3 } });
      expect(result.trace.steps.map(({ state, time }) => `${state} at ${time}`)).toEqual([
        "line 3 at 0",
        "line 5 at 29",
      ]);
      expect(result.trace.steps[0]).toMatchObject({ variables: { event: "pay", order: "B2", items: 5 } });
      expect(replay(graph, result.trace)).toBeUndefined();
      expect(check(await orders({ ended: true }), formula).results[0].failsIn.count).toBe(2);
    },
  );

  it("are counted in the report, and shown in its text", () => {
    const path = scratch()("orders.csv");
    writeFileSync(path, ORDERS);
    const run = (...args) => dtg(["check", path, "--format", "log", "--case", "order", "-f", PROMPT, ...args]).stdout;
    expect(run("--ended")).toMatch(/5 rows in 3 cases.*FAILS {2}case B2 and 1 more, lines 3 to 5/s);
    expect(JSON.parse(run("--json"))).toMatchObject({ log: { cases: 3 }, model: { states: 5, transitions: 2 } });
  });

  it("last through a snapshot", async () => {
    const path = scratch()("orders.dtgb");
    await saveGraph(await orders(), path);
    expect(check(await loadGraph(path), PROMPT).results[0]).toMatchObject({ case: "B2", lines: [3, 5] });
  });

  it("are told apart as they are written, and leave out a row that has none", async () => {
    const graph = await log('{"t":0}\n{"t":1,"id":"007"}\n{"t":2,"id":7}\n{"t":3,"id":null}', { case: "id" });
    expect(check(graph, 'id == "7"').results[0]).toMatchObject({ case: "007", failsIn: { of: 2 } });
    expect(graph.warnings).toEqual([expect.stringMatching(/2 rows with no "id", the first in line 1/)]);
  });

  it("may be one", async () => {
    const graph = await log("t,id\n0,4\n1,4", { case: "id" });
    expect([verdicts(graph, "id == 4"), check(graph, "false").results[0].case]).toEqual([["holds"], "4"]);
  });

  it.each([
    ["t,p\n0,1", /no column "id"/, 1],
    ['{"t":0}', /no column "id"/, undefined],
    ["t,id\n5,a\n3,b\n4,a", /before the row above in its case/, 4],
  ])("are refused in %j", async (text, reason, line) => {
    const error = await refusal(() => log(text, { case: "id" }));
    expect([error.reason, error.place.line]).toEqual([expect.stringMatching(reason), line]);
  });

  it("get the results of each by itself", async () => {
    const choose = seeded(SEED);
    const pick = (...items) => items[choose(items.length)];
    const formulas = [
      ...["p", "EX p", "AX AX !p", "EF<=3 n > 1", "AG(p -> AF<=4 !p)", "AG[2,5] n < 2", "G(p -> X p) || F G n == 0"],
      ...["G(p -> F<=3 G<=2 n > 0)", "G(n == 2 -> once p)", "deadlock"],
      ...['whenever action "a", action "b" within 3', 'action "a" at most once every 3', "never p"],
    ];
    const values = ["AF<=? p", "AG(p -> AF<=? (!p || deadlock))", "sup: n"];
    for (let round = 0; round < 8 * EFFORT; round++) {
      const options = { ended: choose(2) === 0, sort: choose(2) === 0, emptyCells: "keep" };
      let time = 0;
      const rows = Array.from({ length: 2 + choose(12) }, () => {
        time = options.sort ? choose(12) : time + choose(3);
        return [pick("x", "y", "z"), time, pick(0, 1, ""), pick(0, 1, 2, ""), pick("a", "b", "")];
      });
      // The rows of other cases are left blank, so that each row keeps its line.
      const textOf = (id) =>
        ["id,t,p,n,event", ...rows.map((row) => (id && row[0] !== id ? "" : row.join()))].join("\n");
      const resultsOf = async (id) => {
        const graph = await log(textOf(id), { ...options, ...(!id && { case: "id" }) });
        const { results } = check(graph, [...formulas, ...values], { count: true, trace: !id });
        for (const { trace, case: failing } of results.filter((result) => result.trace)) {
          expect(replay(graph, trace)).toBeUndefined();
          if (failing) expect(trace.steps[0].variables.id).toBe(failing);
        }
        return results;
      };
      const ids = [...new Set(rows.map(([id]) => id))];
      const [whole, ...each] = await Promise.all([undefined, ...ids].map(resultsOf));
      for (const [at, formula] of formulas.entries()) {
        const own = each.map((results) => results[at]);
        const failing = own.findIndex(({ verdict }) => verdict === "fails");
        const { verdict, lines, satisfyingCount } = whole[at];
        expect([formula, rows, verdict, whole[at].case, lines, satisfyingCount]).toEqual([
          formula,
          rows,
          failing >= 0 ? "fails" : own.every(({ holds }) => holds) ? "holds" : "unknown",
          ids[failing],
          own[failing]?.lines,
          own.reduce((sum, result) => sum + result.satisfyingCount, 0),
        ]);
      }
      for (let at = formulas.length; options.ended && at < whole.length; at++) {
        const own = each.map((results) => results[at].value);
        expect(whole[at].value).toBe(own.includes(null) ? null : Math.max(...own));
      }
    }
  });
});

describe("the entry to a log's cases", () => {
  it("is neither counted nor named", async () => {
    expect(info(await orders({ ended: true }))).toMatchObject({ initial: "line 2", reachable: 5, timelocks: 5 });
    const report = check(await orders({ init: "line 3" }), "true", { count: true });
    expect(report).toMatchObject({ model: { states: 5, transitions: 2 }, log: { cases: 3 }, warnings: [] });
    expect(report.results[0].satisfyingCount).toBe(5);
  });

  it("keeps the verdicts through minimising, which merges cases", async () => {
    const graph = await log("time,id,up\n0,a,1\n1,b,0\n2,b,1\n3,a,0\n5,b,0\n", { case: "id", ended: true });
    const asked = ["up", "EF up", "AF<=3 !up", "AF<=2 !up"];
    expect(minimize(graph).stateCount).toBe(4);
    expect(verdicts(minimize(graph), ...asked)).toEqual(verdicts(graph, ...asked));
    // A merged state has two pasts.
    expect(verdicts(graph, "AG(up -> once(!up))")).toEqual(["fails"]);
    expect(() => check(minimize(graph), "AG(up -> once(!up))")).toThrow(/one run starts in .* and another enters it/);
  });
});

describe("a title that is nearly right", () => {
  const texts = ["When,Order,Step\n1,a,pay\n", '{"When":1,"Order":"a","Step":"pay"}\n'];
  it.each([
    [{ timeColumn: "when" }, "When"],
    [{ case: "order" }, "Order"],
    [{ eventColumn: "step" }, "Step"],
  ])("is offered for %o", async (options, title) => {
    for (const text of texts) {
      const { remedy } = await refusal(() => log(text, { timeColumn: "When", ...options }));
      expect(remedy).toBe(`did you mean "${title}"?`);
    }
  });
});
