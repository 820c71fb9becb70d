import { describe, expect, it } from "vitest";
import { verify } from "../../../src/index.js";
import { expectSameWhenReduced } from "../../support/reduced.js";
import { hasShared, shared } from "../../support/shared.js";

const SKIPPED = "independent steps that no formula sees are taken in one order";
const each = (count, text) => Array.from({ length: count }, (_, at) => text(at)).join("\n");

/** Each has a class of its own, so no two are interchangeable. */
const CLOCKS = `${each(
  8,
  (at) => `reactiveclass C${at}(2) { statevars { int n; } C${at}() { self.tick() after(1); }
    msgsrv tick() { n = (n + 1) % 3; self.tick() after(1); } }`,
)} main { ${each(8, (at) => `C${at} c${at}():();`)} }`;
const CHAINS = each(8, (at) => `pl a${at} (1)\ntr s${at} a${at} -> b${at}\ntr t${at} b${at} -> c${at}`);
const WORKERS = `${each(7, (at) => `process P${at}() { state a, b, c${at}; init a; trans a -> b { }, b -> c${at} { }; }`)}
  system ${each(7, (at) => `P${at}`).replaceAll("\n", ", ")};`;

async function reduced(text, formulas, options) {
  const report = await verify(Buffer.from(text), formulas, { method: "reduced", jobs: 1, ...options });
  return { ...report, said: report.notes?.join("\n") ?? "" };
}

describe("skipping orders", () => {
  it.each([
    ["actors", CLOCKS, "rebeca", "AG (c0.n == 1 -> AF<=1 c0.n == 2)"],
    ["a net", CHAINS, "net", "AG (b0 > 0 -> EF c0 > 0)"],
    ["automata", WORKERS, "xta", "AG (P0.b -> EF P0.c0)"],
  ])("follows one order of the independent steps of %s", async (_, text, format, formula) => {
    const { results, model, said } = await reduced(text, formula, { format });
    expect(results[0].holds).toBe(true);
    expect(model.states).toBeLessThan(40);
    expect(said).toContain(SKIPPED);
  });

  it.each([
    ["AX a0 + b0 > 0", {}, "a formula counts single steps"],
    ["AF c0 > 0", { fair: true }, "fairness depends on every step that could be taken"],
    ['EF enabled("t0")', {}, "a formula names actions"],
    ["EF (c0 > 0 && !deadlock)", {}, "a formula asks more of deadlocks than whether there is one"],
  ])("is left out for %s, and says why", async (formula, options, reason) => {
    const { results, model, said } = await reduced(CHAINS.split("\n").slice(0, 12).join("\n"), formula, {
      format: "net",
      ...options,
    });
    expect(results[0].holds).toBe(true);
    expect(model.states).toBe(3 ** 4);
    expect(said).toContain(`every order of steps is followed, since ${reason}`);
  });

  it("is dropped where all steps are rivals", async () => {
    const { said } = await reduced(`pl a (3)\n${each(4, (at) => `tr t${at} a -> b${at}`)}`, "EF b0 == 3", {
      format: "net",
    });
    expect(said).not.toContain(SKIPPED);
  });

  it("sees the processes that a quantifier over formulas names", async () => {
    const text = `process P(const int[0,1] i) { state a, b, c; init a; trans a -> b { }, b -> c { }; } ${WORKERS.replace("system", "system P,")}`;
    const { results, said } = await reduced(text, "forall (i : int[0,1]) EF (P(i).c && P(1 - i).a)", { format: "xta" });
    expect(results[0].holds).toBe(true);
    expect(said).toContain(SKIPPED);
  });

  it("puts no step off behind a cycle that closes only up to a renaming", async () => {
    const text = `reactiveclass Player(2) { knownrebecs { Player other; }
        Player(boolean serves) { if (serves) self.hit(); } msgsrv hit() { other.hit(); } }
      reactiveclass Lamp(1) { statevars { boolean on; } Lamp() { self.light(); } msgsrv light() { on = true; } }
      ${CLOCKS.replace("main {", "main { Player p(q):(true); Player q(p):(false); Lamp lamp():();").replaceAll("self.tick() after(1); } }", "} }").replaceAll(" after(1)", "")}`;
    const tally = await expectSameWhenReduced(text, ["EF lamp.on", "AF lamp.on"], { format: "rebeca" });
    tally.expectSmaller(1);
  });

  it.skipIf(!hasShared).each([
    ["rebeca/noc-8.rebeca", "E(!(r11.received > 3) U<=10 r11.received > 3)", 136_666],
    ["rebeca/wild/with_time-0d1f23.rebeca", "AG !deadlock", 175_688],
  ])("stores less than a twentieth of %s", async (file, formula, states) => {
    const { model } = await verify(shared(file), formula, { method: "reduced", jobs: 1, lenientIndex: true });
    expect(model.states).toBeLessThan(states / 20);
  });
});
