import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { check, loadGraph, loadSuite } from "../../../src/index.js";
import { checkProject, graphOfCheck } from "../../../src/playground/worker/checked.js";
import { dtg, refusal, scratch } from "../../support/tools.js";

const DOOR = "int n; clock x, y; process Door() { state shut, open; init shut; trans shut -> open {}; } system Door;";
const QUERIES = [
  "E<> Door.open",
  "E<> Door.ajar",
  "A[] (n == /* a comment",
  "   that goes on */",
  "E<> x - y > 1",
  "A[] 1 / n == 0",
  "sup: n, m",
  "A[] Door.shut",
].join("\n");
const verdicts = ({ results }) => results.map(({ formula, holds }) => [formula, holds]);
const CHECKED = [
  ["E<> Door.open", true],
  ["A[] Door.shut", false],
];

it.each([[[]], [["--on-the-fly"]]])("reports each faulty query of a .q file, and checks the others %j", (flags) => {
  const file = scratch();
  const reports = ["--json", "--junit", file("r.xml"), "--html", file("r.html")];
  const { status, stdout, stderr } = dtg([
    "check",
    file("door.xta", DOOR),
    file("door.q", QUERIES),
    ...reports,
    ...flags,
  ]);
  const report = JSON.parse(stdout);
  expect([status, verdicts(report)]).toEqual([2, CHECKED]);
  expect(report.errors.map(({ place, reason }) => `${place.line}: ${reason}`)).toEqual([
    expect.stringMatching(/^2: .*"ajar"/),
    expect.stringMatching(/^3: expected .*found the end/),
    "5: clock differences are not supported",
    expect.stringMatching(/^6: .*has no value/),
    expect.stringMatching(/^7: .*"m"/),
  ]);
  expect(stderr).toMatch(/error: .*door.q:5:\d+: clock differences/);
  expect(readFileSync(file("r.xml"), "utf8")).toContain('tests="7" failures="1" errors="5"');
  expect(readFileSync(file("r.html"), "utf8")).toContain("1 of 7");
});

it("tells apart the queries of a model that is written on one line", () => {
  const queries = ["A[] true", "E&lt;&gt; 1 &lt; lost", "E&lt;&gt; P.a"];
  const text = `<nta><template><name>P</name><location id="a"><name>a</name></location><init ref="a"/></template>${" ".repeat(1000)}<system>system P;</system><queries>${queries.map((query) => `<query><formula>${query}</formula></query>`).join("")}</queries></nta>`;
  const { status, stdout, stderr } = dtg(["check", scratch()("m.xml", text)]);
  expect([status, /2 of 3 hold, 1 faulty/.test(stdout)]).toEqual([2, true]);
  expect(stderr).toContain(`m.xml:1:${text.indexOf("lost") + 1}: `);
});

it("refuses the run if no query is left, or if the fault is in a formula of another kind", () => {
  const file = scratch();
  for (const rest of [[file("a.q", "E<> lost")], [file("b.q", "E<> true"), "-f", "EF lost"]])
    expect(dtg(["check", file("door.xta", DOOR), ...rest])).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining('"lost"'),
    });
});

it("makes the run of a campaign an error, beside what was checked", () => {
  const file = scratch();
  const runs = [{ model: file("door.xta", DOOR), suites: [file("door.q", QUERIES)], expect: "any" }];
  const { status, stdout } = dtg(["batch", file("c.json", JSON.stringify({ runs })), "--json"]);
  const [{ error, checked }] = JSON.parse(stdout).runs;
  expect([status, error, verdicts(checked)]).toEqual([2, expect.stringMatching(/door.q:2:/), CHECKED]);
});

it("shows them in the playground, which can still walk the model", async () => {
  const project = { model: { name: "door.xta", text: DOOR }, suite: { name: "door.q", text: QUERIES }, settings: {} };
  const checked = await checkProject(project, "xta", {});
  expect([checked.report.errors.length, verdicts(checked.report)]).toEqual([5, CHECKED]);
  expect((await graphOfCheck(checked, undefined)).stateCount).toBe(2);
});

it("lets the library throw at the first", async () => {
  const file = scratch();
  expect((await refusal(() => loadSuite(file("a.q", QUERIES)))).place.line).toBe(3);
  const [graph, suite] = [await loadGraph(file("door.xta", DOOR)), await loadSuite(file("b.q", "A[] true\nE<> lost"))];
  expect((await refusal(() => check(graph, suite))).reason).toContain('"lost"');
});
