// What a descriptor brings about, shown on a language that is made up here.
import { readFileSync } from "node:fs";
import { Command } from "commander";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { estimatedBytes } from "../../src/campaign/inputs.js";
import { optionSchemas } from "../../src/campaign/schema.js";
import { withModelFlags } from "../../src/cli/flags.js";
import { loadGraph, loadSuite, parseFormula, parseSuite } from "../../src/index.js";
import { SHARED_OPTIONS } from "../../src/lang/descriptor.js";
import { compile } from "../../src/lang/rebeca/compile.js";
import { CHECK_GROUPS, merged, modelGroups } from "../../src/run/options.js";
import { FORMATS } from "../../src/run/registry.js";
import { runCheck } from "../support/run.js";
import { dtg, refusal, root, scratch } from "../support/tools.js";

const inside = (tag, { lines }) => new RegExp(`<${tag}>(.*)</${tag}>`, "s").exec(lines.join("\n"))?.[1] ?? "";

/** Rebeca in an XML wrapper. */
const WRAPPED = {
  title: "Wrapped models",
  extensions: ["xml"],
  signature: /<wrapped>/,
  options: { env: SHARED_OPTIONS.env, lidCount: { type: "whole", help: "how many lids" } },
  module: async () => ({
    compile: (source, ...rest) => compile({ ...source, lines: inside("model", source).split("\n") }, ...rest),
    queriesIn: (source) => parseSuite(inside("queries", source), source.file),
  }),
  suites: [
    {
      extensions: ["xml", "asked"],
      signature: /<asked>/,
      reader: async () => ({ readSuite: (source) => parseSuite(inside("asked", source) || source.lines[0].slice(1)) }),
    },
  ],
};
const MODEL = {
  name: "m.xml",
  text: `<wrapped><model>env int top = 2;
    reactiveclass C(2) { statevars { int n; } C() { self.go(); } msgsrv go() { n = (n + 1) % top; self.go() after(1); } }
    main { C c():(); }</model><queries>low: AG 2 > c.n</queries></wrapped>`,
};

describe("a language's descriptor", () => {
  const registered = { ...FORMATS };
  const register = (formats) => {
    for (const name in FORMATS) delete FORMATS[name];
    Object.assign(FORMATS, formats);
  };
  beforeEach(() => register({ wrapped: WRAPPED, ...registered }));
  afterEach(() => register(registered));
  const verdicts = async (...given) => (await runCheck(...given)).results.map(({ name, holds }) => [name, holds]);

  it("shares an extension, where the content decides", async () => {
    const exported = readFileSync(root("test/fixtures/small.statespace"), "utf8");
    expect((await loadGraph({ name: "m.xml", text: exported })).stateCount).toBeGreaterThan(1);
    expect((await loadGraph(MODEL)).stateCount).toBeGreaterThan(1);
    expect((await refusal(() => loadGraph({ name: "m.xml", text: "<asked>EF true</asked>" }))).reason).toMatch(/suite/);
  });

  it("has the model's own queries checked when no formula is given", async () => {
    expect(await verdicts(MODEL, [], {})).toEqual([["low", true]]);
    expect(await verdicts(MODEL, [], { env: { top: 3 }, onTheFly: true })).toEqual([["low", false]]);
    expect(await verdicts(MODEL, [parseFormula("mine: EF c.n == 1")], {})).toEqual([["mine", true]]);
    expect((await loadSuite(MODEL)).properties).toMatchObject([{ name: "low" }]);
  });

  it("brings readers of suites, by content or by an extension of their own", async () => {
    for (const source of [
      { name: "s.xml", text: "<asked>a: EF true</asked>" },
      { name: "s.asked", text: "?a: EF true" },
    ])
      expect((await loadSuite(source)).properties).toMatchObject([{ name: "a" }]);
    expect((await refusal(() => loadSuite({ name: "s.xml", text: "<transitionsystem>" }))).reason).toMatch(/a model/);
  });

  it("gives flags, each once, that other formats refuse", async () => {
    const flags = withModelFlags(new Command()).parse(["--lid-count", "1e3", "-D", "top=3"], { from: "user" }).opts();
    expect(flags).toEqual({ lidCount: 1000, env: { top: 3 } });
    const { reason } = await refusal(() => loadGraph(root("datasets/pump.rebeca"), { lidCount: 1 }));
    expect(reason).toBe("--lid-count does not apply to the rebeca format");
  });
});

describe("the options", () => {
  it("are those of the campaign's schema; npm run schema writes them there", () => {
    const schema = JSON.parse(readFileSync(root("docs/schemas/campaign.json"), "utf8"));
    expect(schema.properties.runs.items.properties.options.properties).toEqual(optionSchemas());
  });

  it("are all in the library's manual", () => {
    const page = readFileSync(root("docs/reference/api.md"), "utf8");
    const names = Object.keys(merged([...CHECK_GROUPS, ...modelGroups()])).filter((name) => name !== "onTheFly");
    expect(names.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
  });
});

it("estimates a campaign's run by its format", () => {
  const file = scratch();
  const extra = (model, options = {}) => estimatedBytes({ model: file(model, " ".repeat(1000)), options }, "") - 100e6;
  expect([extra("m.dtg"), extra("m.statespace"), extra("m.statespace.gz")]).toEqual([3000, 200, 10_000]);
  expect(extra("m.rebeca", { maxStates: 1e8 })).toBe(5e9 + 1000);
});

it("keeps a model's warnings beside a finding, in every command", () => {
  const model = scratch()(
    "m.rebeca",
    Buffer.from("// caf\xe9\nreactiveclass C(1) { C() {} } main { C c():(); }", "latin1"),
  );
  for (const command of ["check", "info"]) {
    const { status, stdout, stderr } = dtg([command, model]);
    expect([status, stdout + stderr, stderr]).toEqual([
      1,
      expect.stringContaining("deadlock"),
      expect.stringContaining("windows-1252"),
    ]);
  }
});
