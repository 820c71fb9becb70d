// What 0.2 wrote, on copies of its models. Never rewrite these fixtures.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { loadGraph } from "../src/index.js";
import { contents, root, scratch, startDtg } from "./support/tools.js";

const pinned = (name = "") => root(`test/fixtures/release-0.2/${name}`);
const readJson = (name) => JSON.parse(readFileSync(pinned(name), "utf8"));
const run = (...args) => startDtg(args, { cwd: pinned() }).ended;
const CASES = readJson("cases.json");

/** The keys that the JSON has gained since. */
const ADDED = ["method", "run", "fraction", "diagnostics", "failsIn", "findingsInPart", "endColumn", "property"];
const asReleased = (text) =>
  JSON.parse(text, (key, value) => (["timings", ...ADDED].includes(key) ? undefined : value));

describe.each(CASES)("0.2 on $name", ({ name, model, suite, loading = [], flags = [], formulas, snapshot }) => {
  it("printed what dtg check prints", async () => {
    const asked = [...(suite ? [suite] : []), ...formulas.flatMap((formula) => ["-f", formula])];
    const { stdout, stderr } = await run("check", model, ...asked, ...loading, ...flags, "--trace", "--json");
    expect(asReleased(stdout || "null"), stderr).toEqual(asReleased(readFileSync(pinned(`${name}.json`), "utf8")));
  });

  it("saved traces that replay", async () => {
    const { results, findings = [] } = readJson(`${name}.json`);
    const { status, stdout } = await run("replay", model, `${name}.json`, ...loading);
    expect(stdout.match(/^valid/gm), stdout).toHaveLength(
      [...results, ...findings].filter(({ trace }) => trace).length,
    );
    expect(status).toBe(0);
  });

  if (snapshot) {
    it("saved a snapshot that has today's states, by number", async () => {
      const today = scratch()("today.dtgb");
      await run(snapshot[0] ?? "convert", model, today);
      const now = contents(await loadGraph(today));
      // 0.2 did not keep the deadlocks of automata.
      delete now.labels["deadlock()"];
      expect(contents(await loadGraph(pinned(`${name}.dtgb`)))).toEqual(now);
    });
  }
});

describe.each(["scratch", "shift"])("0.2 on %s.xta, whose states have other numbers today", (name) => {
  it("saved a trace that replays, with a warning", async () => {
    const { status, stderr } = await run("replay", `${name}.xta`, `${name}.json`);
    expect([status, stderr]).toEqual([0, expect.stringContaining("was replayed on the model as 0.2 read it")]);
  });

  it("does not vouch for a trace that was changed", async () => {
    const saved = readJson(`${name}.json`);
    saved.results[0].trace.steps.splice(1, 1);
    const { stdout } = await run("replay", `${name}.xta`, scratch()("changed.json", JSON.stringify(saved)));
    expect(stdout).toMatch(/^INVALID/);
  });
});
