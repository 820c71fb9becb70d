import { readdirSync, readFileSync } from "node:fs";
import { basename, extname } from "node:path";
import { describe, expect, it } from "vitest";
import { examplesIn } from "../../src/playground/examples.js";
import { NO_SUITE } from "../../src/playground/project.js";
import { Workbench } from "../../src/playground/worker/workbench.js";
import { browserPath, openPage } from "../support/browser.js";
import { dtg, root, scratch } from "../support/tools.js";

const datasets = readdirSync(root("datasets"), { recursive: true, encoding: "utf8" })
  .filter((path) => extname(path))
  .map((path) => ({ name: basename(path), text: readFileSync(root(`datasets/${path}`), "utf8") }));
const examples = examplesIn(datasets);
const exampleOf = (name) => examples.find(({ model }) => model.name === name);

describe("the playground's worker", () => {
  it("pairs each model with its own suite", () => {
    const pairs = examples.map(({ model, suite }) => `${model.name} ${suite.name}`);
    const expected = ["crossing.dtg crossing.tctl", "crossing.net crossing-net.tctl", "tta.rebeca tta.property"];
    expect(pairs).toEqual(
      expect.arrayContaining([...expected, "server.dtg server.tctl", "pump-run.csv pump.property"]),
    );
    expect(pairs.join()).not.toMatch(/campaign|\.js /);
  });

  it.each(examples)("checks $title, and goes on from its traces", async (example) => {
    const workbench = new Workbench(undefined);
    const { results } = await workbench.check({ ...example, settings: { ...example.settings, maxStates: 5000 } });
    expect(results.length).toBeGreaterThan(0);
    for (const origin of [undefined, ...results.flatMap(({ traceKind }, index) => (traceKind ? index : []))]) {
      const at = (await workbench.begin(origin)).steps >> 1;
      const { choices } = await workbench.view(at);
      expect((await workbench.take(at, 0, choices[0].min)).steps).toBe(at + 1);
      expect((await workbench.view(at + 1)).state).toBe(choices[0].to);
    }
  });

  it("follows a finding's trace to where the model stops", async () => {
    const workbench = new Workbench(undefined);
    const text = "reactiveclass A(2) { A() { self.m(); } msgsrv m() { assertion(false); } }\nmain { A a():(); }";
    const { finding } = await workbench.check({ model: { name: "a.rebeca", text }, suite: NO_SUITE, settings: {} });
    expect(finding).toMatchObject({ kind: "assertion", place: { line: 1 } });
    expect((await workbench.view((await workbench.begin("finding")).steps)).ending).toBe("finding");
  });

  it("gives a run through regions the times of its clocks", async () => {
    const workbench = new Workbench(undefined);
    const { model } = exampleOf("fischer.xml");
    await workbench.check({ model, suite: { name: "suite", text: "EF P(1).critical" }, settings: { time: "regions" } });
    const { steps, time } = await workbench.begin(0);
    const last = (await workbench.view(steps - 1)).choices.findIndex(({ taken }) => taken !== undefined);
    expect(time).toBe(3);
    expect(await workbench.take(steps - 1, last, 0)).toMatchObject({ steps, time });
  });

  it("explores further when a run leaves what a check on the fly needed", async () => {
    const workbench = new Workbench(undefined);
    const { model } = exampleOf("odometer.rebeca");
    await workbench.check({ model, suite: { name: "suite", text: "EF wheel.turning" }, settings: { onTheFly: true } });
    await workbench.begin(undefined);
    let [view, seen] = [await workbench.view(0), ""];
    for (let at = 0; at < 40; at++) {
      seen += view.choices[0].changes;
      await workbench.take(at, 0, view.choices[0].min);
      view = await workbench.view(at + 1);
    }
    const distances = [...seen.matchAll(/distance = (\d+)/g)].map((match) => Number(match[1]));
    expect(distances.slice(0, 8)).toEqual([4, 8, 12, 16, 20, 24, 28, 32]);
  });

  it("draws a loop from its state and back to it", async () => {
    const workbench = new Workbench(undefined);
    await workbench.check({ model: { name: "a.dtg", text: "a -> a 1" }, suite: NO_SUITE, settings: {} });
    await workbench.begin(undefined);
    const { svg } = (await workbench.view(0)).drawing;
    const numbers = (pattern) => pattern.exec(svg).slice(1).map(Number);
    const [x, y, width, height] = numbers(/<\/title>\s*<rect x="(.*?)" y="(.*?)" width="(.*?)" height="(.*?)"/);
    const [x1, y1, x2, y2] = numbers(/data-edge="0"><path d="M(\S+) ([\d.]+)[^"]* (\S+) ([\d.]+)"/);
    expect([y1, y2, x < x1 && x1 < x2 && x2 < x + width]).toEqual([y + height, y + height, true]);
  });
});

describe("dtg playground", () => {
  it("refuses what the page cannot hold, and spares the model", () => {
    const file = scratch();
    const model = file("model.dtg", "a -> b 1\n");
    for (const [args, reason] of [
      [[file("big.dtg", "a -> b 1\n".repeat(500_000)), "-o", file("page.html")], "too many bytes"],
      [["crossing.tctl", "crossing.dtg", "-o", file("page.html")], "this is a suite"],
      [[model, "-o", model], "would replace"],
    ])
      expect(dtg(["playground", ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
  });

  it("keeps its libraries out of the command, and carries their licences", () => {
    const built = (name) => readFileSync(root(`dist/${name}`), "utf8");
    expect(built("command.cjs")).not.toMatch(/cm-editor|rankdir:"LR"/);
    for (const name of ["playground.html", "third-party-licences.txt"])
      expect(built(name)).toMatch(/@codemirror\/view\n[\s\S]*@dagrejs\/graphlib\n/);
  });
});

describe.skipIf(!browserPath)("the playground in a browser", () => {
  async function open(...args) {
    const path = scratch()("page.html");
    expect(dtg(["playground", ...args, "-o", path]).status).toBe(0);
    const { page, incidents } = await openPage(path);
    const shows = (selector, text) =>
      expect.poll(() => page.textContent(selector), { timeout: 60_000 }).toContain(text);
    // The worker starts from a blob that the page has made.
    return { page, shows, incidents: () => incidents.filter((incident) => !incident.startsWith("blob:")) };
  }

  it("leaves a counterexample by keyboard, marks an error, and cancels an endless model", async () => {
    const { page, incidents, shows } = await open();
    await shows("#status", "2 of 3 hold");
    await shows("#verdicts", "? = 51");
    await shows("#drawing", "boiler.heat");
    await page.locator(".timeline button").nth(1).click();
    await shows("#choices", "→ heating");
    await page.locator(".choice button", { hasText: "→ brewing" }).focus();
    await page.keyboard.press("Enter");
    await shows("#caption", "Your run: 2 steps, to time 4");
    await shows("#drawing .current", "brewing");
    await page.keyboard.press("ArrowLeft");
    await shows(".state", "state grinding");

    await page.fill("#suite .cm-content", "whenever ordered, served within 51");
    await shows("#verdicts", "means AG");
    await page.fill("#suite .cm-content", "EF srved");
    await shows("#problem", 'did you mean "served"?');
    await shows("#suite .cm-lintRange-error", "srved");

    await page.selectOption("#example", { label: exampleOf("odometer.rebeca").title });
    await page.click("#options summary");
    await shows("#options", "--allow-deadlock");
    await page.fill("[name=maxStates]", "100000000");
    await page.keyboard.press("Enter");
    await shows("#status", "Exploring");
    await page.keyboard.press("Escape");
    expect(await page.textContent("#status")).toBe("Cancelled");
    await expect.poll(() => page.workers().length, { timeout: 60_000 }).toBe(0);
    await page.fill("[name=maxStates]", "2000");
    await page.keyboard.press("Enter");
    await shows("#verdicts", "too many states");
    await page.setViewportSize({ width: 360, height: 700 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect(incidents()).toEqual([]);
  });

  it("marks a log's failure, tells a pasted model's language, and opens and saves files", async () => {
    const { page, incidents, shows } = await open();
    const file = scratch();
    const paste = async (editor, text) => {
      await page.focus(`${editor} .cm-content`);
      await page.keyboard.press("ControlOrMeta+a");
      await page.locator(`${editor} .cm-content`).evaluate((content, pasted) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", pasted);
        content.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
      }, text);
    };
    await page.selectOption("#example", { label: exampleOf("pump-run.csv").title });
    await shows("#status", "a log of 14 rows");
    await shows("#model .cm-lintRange-error", "06:00:40Z");
    await paste("#model", exampleOf("pump.rebeca").model.text);
    await shows("#status", "2 of 2 hold · 92 states");
    expect(await page.textContent("#model .name")).toBe("model");
    await page.keyboard.press("ControlOrMeta+z");
    await shows("#model .name", "pump-run.csv");
    await shows("#problem", "give --format log");

    const choose = (editor, path) => page.setInputFiles(`${editor} input`, path);
    await choose("#suite", file("latin.tctl", Buffer.from("EF \xe9", "latin1")));
    await shows("#problem", "not UTF-8");
    await choose("#suite", file("mine.tctl", Buffer.from("\ufeffEF été", "utf16le")));
    const wide = JSON.stringify({ t_s: 0, x: Array(2000).fill(0.5) });
    await choose("#model", file("sparse.jsonl", wide + '\n{"t_s":0}'.repeat(40_000)));
    await shows("#problem", "all of the machine's memory");
    const text = "state b été\na -> b [1,inf)\nb -> a 1\n";
    await choose("#model", file("mine.dtg", text));
    await shows("#status", "1 of 1 hold · 2 states");
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#model .save-file")]);
    expect([download.suggestedFilename(), readFileSync(await download.path(), "utf8")]).toEqual(["mine.dtg", text]);
    expect(incidents()).toEqual([]);
  });

  it("keeps users' text", async () => {
    const file = scratch();
    const text = "</script><!--<img src=x>$&";
    const model = file("<img src=x>.dtg", `state "${text}" "${text}!"\n"${text}" -> "${text}" 1 "${text}"\n`);
    const { page, incidents, shows } = await open(model, file("suite.tctl", `"${text}": AG<=3 AF !"${text}!"\n`));
    for (const part of ["#model", "#suite", "#verdicts", "#caption", "#timeline", "#choices", "#drawing"])
      await shows(part, text);
    await shows("#model .name", "<img src=x>.dtg");
    expect(await page.locator("img[src]").count()).toBe(0);
    expect(incidents()).toEqual([]);
  });
});
