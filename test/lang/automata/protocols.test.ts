import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { check, describe as factsOf, loadGraph, loadSuite } from "../../../src/index.js";
import { schemaErrors } from "../../support/schema.js";
import { root } from "../../support/tools.js";

const SUITES = { tta: "tta.property", ttcan: "ttcan.property", serial: "serial.tctl" };
const textOf = (name) => readFileSync(root(`datasets/${name}`), "utf8");

/** Checks a bundled protocol against its suite. `edit` is a pattern in the model and its replacement. */
async function study(name, env = {}, { edit = undefined, formulas = [], fold = false } = {}) {
  const source = textOf(`${name}.rebeca`);
  const text = edit ? source.replace(...edit) : source;
  if (edit) expect(text).not.toBe(source);
  const graph = await loadGraph(Buffer.from(text), { format: "rebeca", env, maxStates: 500_000 });
  const suite = await loadSuite(root(`datasets/${SUITES[name]}`));
  const { results, warnings } = check(graph, [suite, ...formulas], { fold });
  return {
    graph,
    states: graph.stateCount,
    warnings,
    failing: results.filter((result) => !result.holds).map((result) => result.name),
    values: Object.fromEntries(results.filter(({ value }) => value != null).map(({ name, value }) => [name, value])),
  };
}

const SOUND = { failing: [], warnings: [] };
/** Lets the nodes move in any order within an instant. */
const ANY_ORDER = [/@priority\(\d+\) Node/g, "@priority(2) Node"];

describe("TTA start-up", () => {
  it.each([
    [2, 73],
    [3, 344],
    [4, 3205],
    [5, 38_619],
  ])("takes three rounds, a slot and a propagation with %i nodes", async (nodes, states) => {
    expect(await study("tta", { nodes })).toMatchObject({ ...SOUND, states, values: { startup: 9 * nodes + 4 } });
  });

  it("lets time pass for ever on every path", async () => {
    expect(factsOf((await study("tta")).graph)).toMatchObject({ zeno: false, timelocks: 0 });
  });

  it("takes in a node that is switched on at any later time", async () => {
    const formulas = ["late: EF(n0.phase == LISTENING && n1.phase == ACTIVE && n2.phase == ACTIVE)"];
    expect(await study("tta", { nodes: 3, window: 0 }, { formulas })).toMatchObject({
      ...SOUND,
      states: 55_109,
      values: { startup: 31 },
    });
  });

  it("gives the same answers in any order of the nodes, and folded", async () => {
    const expected = { ...SOUND, values: { startup: 40 } };
    expect(await study("tta", {}, { edit: ANY_ORDER })).toMatchObject(expected);
    expect(await study("tta", {}, { fold: true })).toMatchObject(expected);
  });

  it.each([
    [{ staggered: false }, ["live", "startup"]],
    [{ compensated: false }, ["synchronised"]],
  ])("fails with %j", async (env, failing) => {
    expect((await study("tta", env)).failing).toEqual(failing);
  });

  it.each([
    ["sends in another's slot", ["if (slot == id)", "if (slot == id || slot == 0)"], "orderly"],
    ["takes the wrong slot from a frame", ["slot = origin;", "slot = id;"], "synchronised"],
    ["accepts no cold-start frame", ["|| phase == COLD)", "|| phase == COLD && !isColdStart)"], "live"],
  ])("fails if a node %s", async (_, edit, formula) => {
    expect((await study("tta", {}, { edit })).failing).toContain(formula);
  });
});

describe("TTCAN start-up", () => {
  it.each([
    [{ masters: 2 }, 911],
    [{}, 3833],
    [{ masters: 4 }, 13_722],
    [{ window: 0 }, 19_186],
  ])("survives the failure of all masters but one, with %j", async (env, states) => {
    expect(await study("ttcan", env)).toMatchObject({ ...SOUND, states, values: { takeover: 4, settling: 7 } });
  });

  it("lets time pass for ever on every path", async () => {
    expect(factsOf((await study("ttcan")).graph)).toMatchObject({ zeno: false, timelocks: 0 });
  });

  it("is without a master from just after one message until the next is missed", async () => {
    const [cycle, latency] = [6, 2];
    expect(await study("ttcan", { masters: 2, cycle, latency })).toMatchObject({
      ...SOUND,
      values: { takeover: cycle + latency - 1 },
    });
  });

  it("ends with the first node as master if none fails, whichever began", async () => {
    const formulas = ["first: AF AG m0.phase == LEADING", "began: EF(m2.phase == LEADING && m0.phase == CHALLENGING)"];
    expect(await study("ttcan", { failures: 0 }, { formulas })).toMatchObject(SOUND);
  });

  it("needs path formulas, since a master may always fail later", async () => {
    const formulas = ["branching: AF AG bus.master == best"];
    expect((await study("ttcan", {}, { formulas })).failing).toEqual(["branching"]);
  });

  it("gives the same answers in any order of the nodes, and folded", async () => {
    const expected = { ...SOUND, values: { takeover: 4, settling: 7 } };
    expect(await study("ttcan", {}, { edit: ANY_ORDER })).toMatchObject(expected);
    expect(await study("ttcan", {}, { fold: true })).toMatchObject(expected);
  });

  it.each([
    [{ watchdog: false }, ["takeover", "settling", "bestLeads"]],
    [{ reclaim: false }, ["settling", "bestLeads"]],
    [{ failures: 3 }, ["takeover", "settling", "bestLeads", "generalFollows"]],
  ])("fails with %j", async (env, failing) => {
    expect((await study("ttcan", env)).failing).toEqual(expect.arrayContaining(failing));
  });

  it.each([
    [
      "keeps its own time",
      ["    clock = 0;\n    if (master", "    if (phase != WAITING) clock = 0;\n    if (master"],
      "synchronised",
    ],
    ["never steps down", ["if (master == id)", "if (master == id || phase == LEADING)"], "synchronised"],
    ["challenges a better master", ["id < master && reclaim", "id != GENERAL"], "mastersFollow"],
  ])("fails if a node %s", async (_, edit, formula) => {
    expect((await study("ttcan", {}, { edit })).failing).toContain(formula);
  });
});

/** Brown and Pike's constraints on a receiver that scans once a tick, and waits 16 ticks between samples. */
function isTolerated({ tick, drift = 0, fast = drift, slow = drift, settling = 0, firstSample = 24 }) {
  const [bit, shortest, longest] = [16 * tick, tick - fast, tick + slow];
  return (
    longest < bit - settling &&
    bit + settling < firstSample * shortest &&
    firstSample * longest < 2 * bit - settling - longest &&
    9 * bit + settling < (firstSample + 8 * 16) * shortest &&
    settling + (1 + firstSample + 8 * 16) * longest < 10 * bit
  );
}

describe("8N1 decoding", () => {
  it("reads every byte, and the stop bit within 153 slow ticks", async () => {
    const formulas = ["zero: EF(rx.position == 8 && !rx.bit)", "one: EF(rx.position == 8 && rx.bit)"];
    expect(await study("serial", {}, { formulas })).toMatchObject({
      ...SOUND,
      states: 94_549,
      values: { latency: 153 * 103 },
    });
  });

  it.each([
    [{ tick: 20, drift: 1 }, ["faithful", "inStep", "framed", "latency"]],
    [{ tick: 25, drift: 1, firstSample: 16 }, ["faithful", "inStep", "framed"]],
  ])("fails with %j", async (env, failing) => {
    expect((await study("serial", env)).failing).toEqual(failing);
  });

  it.each([
    ["drift", { tick: 22, drift: 1 }, { tick: 21, drift: 1 }],
    ["a fast clock", { tick: 20, fast: 1, slow: 0 }, { tick: 19, fast: 1, slow: 0 }],
    ["a slow clock's settling", { tick: 25, drift: 1, settling: 21 }, { tick: 25, drift: 1, settling: 22 }],
    [
      "a fast clock's settling",
      { tick: 25, fast: 1, slow: 0, settling: 47 },
      { tick: 25, fast: 1, slow: 0, settling: 48 },
    ],
    ["an early sample", { tick: 4, drift: 0, firstSample: 17 }, { tick: 4, drift: 0, firstSample: 16 }],
    ["a late sample", { tick: 4, drift: 0, firstSample: 30 }, { tick: 4, drift: 0, firstSample: 31 }],
  ])("meets the published limit on %s to the unit", async (_, within, beyond) => {
    expect([isTolerated(within), isTolerated(beyond)]).toEqual([true, false]);
    expect(await study("serial", within)).toMatchObject(SOUND);
    expect((await study("serial", beyond)).failing).toContain("framed");
  });

  it("has a campaign that expects what the published limits say", () => {
    const campaign = JSON.parse(textOf("serial-drift.json"));
    expect(schemaErrors("campaign", campaign)).toEqual([]);
    for (const { env, expect: expected = true } of campaign.runs)
      for (const drift of [env.drift].flat()) expect(isTolerated({ tick: 100, ...env, drift })).toBe(expected === true);
  });
});
