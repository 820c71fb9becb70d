import { describe, expect, it } from "vitest";
import { check, loadGraph, saveGraph } from "../../../src/index.js";
import { refusal, scratch } from "../../support/tools.js";
import { gapsOf, log, verdicts } from "./support.js";

const allHold = (graph, ...formulas) => expect(verdicts(graph, ...formulas)).toEqual(formulas.map(() => "holds"));
const column = (cells, options = {}) => log(`t,x\n${cells.map((cell, row) => `${row},${cell}\n`).join("")}`, options);

describe("a column", () => {
  it("has nan and inf among its numbers, wherever they come", async () => {
    const graph = await column(["NaN", "1.5", "-inf", "Infinity"]);
    allHold(graph, "x != x && !(x < 2)", "AF=1 x == 1.5", "AF=2 x < -1e300", "AF=3 x > 1e300");
    allHold(await column(["INF", "WRN"]), "x == INF && EX x == WRN");
  });

  it("of whole numbers divides as one, however large they get, also in a snapshot", async () => {
    const [graph, path] = [await column(["3", "5000000001", "null"]), scratch()("long.dtgb")];
    await saveGraph(graph, path);
    for (const each of [graph, await loadGraph(path)])
      allHold(each, "x / 2 == 1", "AF=1 (x / 2 == 2500000000 && x + 1 > x)", "AF=2 x + 1 != x + 1");
    for (const formula of ["AG (x >> 1) > 0", "AG (int) x > 0"])
      expect((await refusal(() => check(graph, formula))).reason).toMatch(/overflows an int/);
  });

  it("has hexadecimal identifiers as they are written", async () => {
    const graph = await column(["120", "007", "1E3", "12345678901234567890", "1A0", "7"]);
    allHold(graph, 'x == "120"', 'AF=1 x == "007"', 'AF=2 x == "1E3"', 'AF=3 x == "12345678901234567890"');
    allHold(graph, 'AF=4 x == "1A0"', 'AF=5 x == "7"');
  });

  it.each([[["1.5", "AB"]], [["AB", "-1"]], [["1", "AB", "oops"]], [["nan", "1", "AB"]]])(
    "mixes no other numbers and texts: %j",
    async (cells) => {
      const graph = await column(cells);
      expect((await refusal(() => check(graph, "x == x"))).reason).toMatch(/it has both/);
    },
  );

  it("keeps no number through a null, and keeps the null", async () => {
    const graph = await column(["7", "null", "", "8"], { emptyCells: "keep" });
    allHold(graph, "x == 7", "AG[1,2] (x != 7 && x != 0)", "AF=3 x == 8");
    expect(graph.warnings).toEqual([expect.stringMatching(/null is neither .* "x" \(first in line 3/)]);
    allHold(await column(["true", "null"]), "x && EX !x");
    allHold(await column(["7", "null"], { emptyCells: "zero" }), "EX x == 0");
  });

  it("loses what a shorter list or a null object no longer has", async () => {
    const text = '{"t":0,"q":[5,6],"job":{"id":3}}\n{"t":1,"q":[5],"job":null}\n{"t":2,"q":[]}';
    allHold(await log(text, { emptyCells: "keep" }), "EX(q[0] == 5 && q[1] != 6 && job.id != 3 && EX q[0] != 5)");
  });

  it.each(["what,t,event\nask,0,1\nget,2,1", '{"t":0,"what":"ask"}\n{"t":2,"what":"get"}'])(
    "holds the events if it is named so, in %j",
    async (text) => {
      allHold(await log(text, { eventColumn: "what" }), 'enabled("ask") && AF=2 enabled("get")');
      expect((await refusal(() => log(text, { eventColumn: "wat" }))).reason).toMatch(/no column "wat"/);
    },
  );

  it.each(["time:timestamp", "Complete Timestamp", "event_time"])("holds the times under %s", async (title) => {
    expect(gapsOf(await log(`p,${title}\n0,3\n1,5`))).toEqual([2]);
  });
});

describe("OpenTelemetry's batches", () => {
  const attribute = (key, value) => ({ key, value });
  const resource = { attributes: [attribute("service.name", { stringValue: "shop" })] };
  const batches = (...all) => ({ name: "otel.json", text: all.map((batch) => JSON.stringify(batch)).join("\n") });

  it("have a row for each record, in the order of time", async () => {
    const logs = (...logRecords) => ({ resourceLogs: [{ scopeLogs: [{ logRecords }], resource }] });
    const late = { timeUnixNano: "1741932000000000009", severityText: "ERROR", eventName: "lost" };
    const early = {
      observedTimeUnixNano: "1741932000000000001",
      body: { stringValue: "hello" },
      attributes: [attribute("tries", { intValue: "3" })],
    };
    const graph = await loadGraph(batches(logs(late), logs(early, { timeUnixNano: "1741932000000000003" })));
    expect([gapsOf(graph), [0, 1, 2].map((state) => graph.stateName(state))]).toEqual([
      [2, 6],
      ["line 2", "line 2, row 2", "line 1"],
    ]);
    allHold(graph, "body == hello && attributes.tries == 3 && resource.service.name == shop");
    allHold(graph, "EX(body == null && attributes.tries != 3)", 'AF=8 (severityText == ERROR && enabled("lost"))');
  });

  it("have the start, the events and the end of a span", async () => {
    const span = (traceId, startTimeUnixNano, endTimeUnixNano, events = []) => {
      return { traceId, name: "pay", startTimeUnixNano, endTimeUnixNano, events };
    };
    const spans = [span("0a", 1000, 9000, [{ name: "retry", timeUnixNano: 3000 }]), span("0b", 2000, 4000)];
    const source = batches({ resourceSpans: [{ resource, scopeSpans: [{ spans }] }] });
    const graph = await loadGraph(source, { case: "traceId", timeUnit: "us", ended: true });
    const { results } = check(graph, ['AF<=? enabled("pay.end")', 'traceId == "0a" -> AF=2 enabled("retry")']);
    expect([results[0].value, results[1].verdict]).toEqual([8, "holds"]);
  });

  it.each([
    ['{"resourceMetrics":[]}', /not a batch of/],
    ['{"resourceLogs":[', /not one whole batch/],
    ['{"resourceLogs":[{"scopeLogs":[{"logRecords":[{}]}]}]}', /no "timeUnixNano"/],
  ])("are refused in %s", async (text, reason) => {
    expect((await refusal(() => log(text))).reason).toMatch(reason);
  });
});
