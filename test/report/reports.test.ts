import { readdirSync, readFileSync } from "node:fs";
import { SaxesParser } from "saxes";
import { describe, expect, it } from "vitest";
import { check, DtgBuilder, formatReport, parseSuite, saveGraph } from "../../src/index.js";
import { browserPath, openPage } from "../support/browser.js";
import { exportOf, render } from "../support/export.js";
import { schemaErrors } from "../support/schema.js";
import { dtg, load, refusal, scratch } from "../support/tools.js";

const HOSTILE = `</script><script>alert(1)</script><img src=x onerror=alert(2)>"'&amp;]]>\x01`;
const hostile = () =>
  new DtgBuilder().transition(HOSTILE, "b", 5, `${HOSTILE}.${HOSTILE}`).state("b", [HOSTILE]).build();
const hostileReport = () =>
  check(hostile(), [`"${HOSTILE.replace('"', '\\"')}": AF<=2 deadlock`, "EF true"], { trace: true });

describe("reports", () => {
  it("JSON follows the published schema", () => {
    const formulas = [
      "EF>=1000000000 train",
      "AG(approach -> AF<=? down)",
      "AF up && AG EF up",
      "EG !up",
      "AG(train -> AF up)",
    ];
    const json = JSON.parse(
      dtg([
        "check",
        "crossing.dtg",
        "--json",
        "--trace",
        "--sat",
        "--fold",
        ...formulas.flatMap((formula) => ["-f", formula]),
      ]).stdout,
    );
    expect(schemaErrors("check", json)).toEqual([]);
    expect(schemaErrors("check", { ...json, results: [{ holds: 1 }] })).not.toEqual([]);
  });

  it("JUnit gives every case a name of its own", async () => {
    const suites = [parseSuite("safe: true"), parseSuite("safe: false"), parseSuite("safe: true")];
    const xml = formatReport(check(await load("a -> a 1"), suites), "junit");
    expect(xml.match(/(?<=<testcase .* name=")[^"]*/g)).toEqual(["safe", "safe (2)", "safe (3)"]);
  });

  it("JUnit is well-formed, with a failure for each formula that fails", () => {
    const tags = [];
    const parser = new SaxesParser();
    parser.on("opentag", (tag) => tags.push(tag));
    parser.write(formatReport(hostileReport(), "junit", { title: HOSTILE })).close();
    expect(tags.map((tag) => tag.name)).toEqual([
      "testsuites",
      "testsuite",
      "testcase",
      "failure",
      "testcase",
      "system-out",
      "system-err",
    ]);
    expect(tags[1].attributes).toMatchObject({ tests: "2", failures: "1", name: HOSTILE.replace("\x01", "\ufffd") });
  });

  it("the command writes both files", () => {
    const file = scratch();
    expect(dtg(["check", "bridge.dtg", "bridge.tctl", "--junit", file("r.xml"), "--html", file("r.html")]).status).toBe(
      0,
    );
    expect(readFileSync(file("r.xml"), "utf8")).toContain('tests="2" failures="0"');
    expect(readFileSync(file("r.html"), "utf8")).toContain('class="timeline"');
  });

  it("speak of a log as one, and give a finding its remedy", async () => {
    const report = check(await load("t,p\n0,1\n1,1", { format: "log" }), "AG p");
    for (const format of ["text", "junit", "html"]) expect(formatReport(report, format)).toContain("give --ended");
    expect(formatReport(report, "html")).toContain("<dt>rows</dt><dd>2</dd>");
    const model = scratch()("a.rebeca", "reactiveclass A(2) { A() {} }\nmain { A a():(); }");
    expect(dtg(["check", model, "--html", "-"]).stdout).toMatch(/<dt>findings<[\s\S]*--allow-deadlock/);
  });

  it("DOT keeps names inside their quotes, and refuses a large graph", async () => {
    const file = scratch();
    await saveGraph(await load(String.raw`"a\"]; \\N" -> b [1,inf) "&lt;"`), file("g.dot"));
    expect(readFileSync(file("g.dot"), "utf8")).toContain(String.raw`0 [label="a\"]; \\N"];`);
    expect(readFileSync(file("g.dot"), "utf8")).toContain(String.raw`0 -> 1 [label="[1,inf)\n&amp;lt;"];`);
    const builder = new DtgBuilder();
    for (let state = 0; state <= 5000; state++) builder.state(state);
    expect((await refusal(() => saveGraph(builder.build(), file("large.dot")))).message).toMatch(/too many to draw/);
    expect(readdirSync(file())).toEqual(["g.dot"]);
  });
});

describe.skipIf(!browserPath)("the page in a browser", () => {
  it("shows hostile names as text, and loads nothing", async () => {
    const { page, incidents } = await openPage(
      scratch()("r.html", formatReport(hostileReport(), "html", { title: HOSTILE })),
    );
    await page.locator(".timeline button").first().click();
    expect(await page.locator(".state strong").first().textContent()).toContain(HOSTILE);
    expect(await page.locator("h1").textContent()).toContain("<script>alert(1)</script>");
    expect([await page.locator("script").count(), await page.locator("img").count(), incidents]).toEqual([1, 0, []]);
  });

  it("has lanes and a deadline, shows a selected step's variables, and fits a phone", async () => {
    const node = (count) => ({ count, flags: [true, false], peer: "NULL" });
    const states = [0, 1, 2].map((at) => ({
      labels: [],
      a: node(at),
      b: node(7),
      steps: [{ to: (at + 1) % 3, time: at * 4 }],
    }));
    const report = check(await load(render(exportOf(states))), "AF<=3 a.count == 2", { trace: true });
    const { page, incidents } = await openPage(scratch()("r.html", formatReport(report, "html")));
    expect(await page.locator(".lane").allTextContents()).toEqual(["time", "(time)", "a"]);
    expect(await page.locator(".deadline").textContent()).toBe("deadline3");
    await page.locator(".timeline button").nth(1).click();
    expect(await page.locator(".state .changed").allTextContents()).toEqual(["a.count = 1"]);
    expect(await page.locator(".state").textContent()).toContain("b.count = 7");
    await page.setViewportSize({ width: 360, height: 700 });
    expect([await page.evaluate("document.documentElement.scrollWidth"), incidents]).toEqual([360, []]);
  });
});
