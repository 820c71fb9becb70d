import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Onlooker } from "../../../src/engines/reduced/observe.js";
import { Dictionary } from "../../../src/explore/dictionary.js";
import { verify } from "../../../src/index.js";
import { systemOf } from "../../../src/lang/rebeca/compile.js";
import { suitesOf } from "../../../src/logic/parse.js";
import { ActorModel } from "../../../src/model/actors/model.js";
import { analyseActors } from "../../../src/model/actors/symmetry/analysis.js";
import { NOTHING } from "../../../src/model/reduce/observation.js";
import { sourceOf } from "../../../src/syntax/source.js";
import { statesOf } from "../../naive/symmetry.js";
import { runs } from "../../support/arbitrary.js";
import { peerSystems } from "../../support/random-peers.js";
import { expectSameWhenReduced, Tally } from "../../support/reduced.js";
import { countsOf, expectSound, quotient } from "../../support/symmetry.js";

function analysed(text, observed = {}) {
  const model = new ActorModel(systemOf(sourceOf(text, "m.rebeca"), {}), true, new Dictionary());
  const observation = { ...NOTHING, ...observed };
  const analysis = analyseActors(model, observation);
  return { model, analysis, reduced: quotient(model, analysis, observation) };
}

const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join(" ");

const lock = ({ clients = 3, grant = "" } = {}) => `reactiveclass Lock(9) {
  statevars { Client[${clients}] clients; boolean[${clients}] waits; int holder; }
  Lock() { holder = -1; }
  msgsrv ask(int id) { clients[id] = (Client) sender; waits[id] = true; self.grant(id); }
  msgsrv grant(int id) {
    ${grant}
    if (holder != -1) { self.grant(id) after(1); return; }
    holder = id; waits[id] = false; clients[id].enter();
  }
  msgsrv leave(int id) { assertion(holder == id); holder = -1; }
}
reactiveclass Client(2) {
  knownrebecs { Lock lock; }
  statevars { int id; boolean inside; }
  Client(int me) { id = me; lock.ask(id); }
  msgsrv enter() { inside = true; delay(2); inside = false; lock.leave(id); lock.ask(id) after(?(1, 3)); }
}
main { Lock lock():(); ${lines(clients, (at) => `Client c${at}(lock):(${at});`)} }`;

const ring = (size) => `reactiveclass Node(3) {
  knownrebecs { Node next; }
  statevars { boolean on; }
  Node() { self.flip(); }
  msgsrv flip() { on = ?(true, false); next.flip() after(1); }
}
main { ${lines(size, (at) => `Node n${at}(n${(at + 1) % size}):();`)} }`;

const PAIRS = `reactiveclass Ping(2) { knownrebecs { Pong pong; } Ping() { self.go(); } msgsrv go() { pong.hit(); } }
reactiveclass Pong(2) { statevars { boolean on; } msgsrv hit() { on = !on; ((Ping) sender).go(); } }
main { ${lines(3, (at) => `Ping a${at}(b${at}):(); Pong b${at}():();`)} }`;

describe("the symmetry of actors", () => {
  it.each([
    [lock(), "c0, c1, c2 are interchangeable"],
    [ring(4), "n0, n1, n3, n2 can change places in 4 ways"],
    [PAIRS, "(a0, b0), (a1, b1), (a2, b2) are interchangeable"],
  ])("keeps one state of each orbit, %#", (text, note) => {
    const { model, analysis, reduced } = analysed(text);
    expect(reduced.note).toBe(note);
    const { states, orbits } = countsOf(model, analysis);
    expect(states).toBe(orbits);
    expect(2 * states).toBeLessThan(statesOf(model).length);
    expectSound(model, analysis);
  });

  it.each([
    ["if (id == 0) return;", "c1, c2 are interchangeable; line 6 tells c0, c1, c2 apart"],
    ["if (id > holder) return;", "line 6 tells c0, c1, c2 apart"],
    ["for (int i = 0; i < 3; i++) if (waits[i]) id = i;", "line 6 tells c0, c1, c2 apart"],
    ["for (int i = 0; i < 2; i++) waits[i] = false;", "c0, c1 are interchangeable; line 6 tells c0, c1, c2 apart"],
    ["for (int i = 0; i < 3; i++) waits[i] = false;", "c0, c1, c2 are interchangeable"],
  ])("says what %s does to it", (grant, note) => {
    expect(analysed(lock({ grant })).reduced.note).toBe(note);
  });

  it("leaves in place what a formula sees", () => {
    expect(analysed(lock(), { actors: ["c1"] }).reduced.note).toBe("c0, c2 are interchangeable");
    for (const name of ["lock.holder", "lock.waits"])
      expect(analysed(lock(), { variables: new Map([[name, "all"]]) }).reduced.model).toBeUndefined();
  });

  it.each([
    ["AG !(c0.inside && c1.inside || c2.inside && c0.inside || c1.inside && c2.inside)", "c0, c1, c2 are"],
    ["EF (c0.inside || c1.inside)", "c0, c1 are"],
    ["EF (c0.inside && !c1.inside && !c2.inside)", "c1, c2 are"],
    ["EF (c0.inside && EF c1.inside)", undefined],
    ["AG ((c0.inside -> !c1.inside) && (c1.inside -> !c0.inside))", undefined],
  ])("moves the actors that %s treats alike", (formula, moved) => {
    const [suite] = suitesOf(formula);
    const observed = new Onlooker(analysed(lock()).model, [suite], {}).observe(suite.properties[0], suite);
    expect(analysed(lock(), observed).reduced.note).toBe(moved && `${moved} interchangeable`);
  });

  it("names no part of a symmetric condition in a trace, where it might be another actor's", async () => {
    const formula = "EF (c0.inside || c1.inside || c2.inside)";
    for (const deadlock of ["end", "idle"]) {
      const options = { format: "rebeca", method: "reduced", trace: true, deadlock };
      const { results } = await verify(Buffer.from(lock()), formula, options);
      expect(results[0].trace.steps.at(-1).marks).toEqual(["c0.inside || c1.inside || c2.inside is true"]);
    }
  });

  it("is left out for fairness and for actions", () => {
    expect(analysed(lock(), { isFair: true }).reduced).toEqual({ note: expect.stringContaining("fairness") });
    expect(analysed(lock(), { actions: ["c0.*"] }).reduced).toEqual({ note: expect.stringContaining("action") });
  });

  it("knows which renamings keep the initial state", () => {
    const holds = (text, renaming) => analysed(text).reduced.isSymmetry(new Map(Object.entries(renaming)));
    expect(holds(lock(), { c0: "c2", c2: "c1", lock: "lock" })).toBe(true);
    expect(holds(lock({ grant: "if (id == 0) return;" }), { c0: "c1" })).toBe(false);
    expect(holds(lock().replace("id = me;", "id = me; inside = me == 0;"), { c0: "c1" })).toBe(false);
    expect(holds(ring(4), { n0: "n1", n1: "n2" })).toBe(true);
    expect(holds(ring(4), { n0: "n1", n1: "n0" })).toBe(false);
  });

  it("claims only true symmetries of random systems", () => {
    const found = [];
    const property = fc.property(peerSystems, (text) => {
      const { model, analysis } = analysed(text);
      found.push(expectSound(model, analysis));
    });
    fc.assert(property, runs(40));
    expect(found.filter(Boolean).length).toBeGreaterThan(found.length / 3);
    expect(found).toContain(false);
  });

  it("changes no verdict, value or finding of random systems", async () => {
    const formulas = [
      "AG EF hub.count == 0",
      "AG(n0.busy -> AF<=? !n0.busy)",
      "AG(n0.busy -> EX !n0.busy) && AG(n1.busy -> EX !n1.busy) && AG(n2.busy -> EX !n2.busy)",
      "EF hub.owner == 1",
      "AG !(n0.busy && n1.busy || n0.busy && n2.busy || n2.busy && n1.busy)",
      "AG(n0.busy || n1.busy -> AF<=? hub.last == n2)",
      "EF(n0.busy && !n1.busy && !n2.busy)",
      "A(G F hub.last != n1)",
    ];
    const tally = new Tally();
    const options = { format: "rebeca", deadlock: "end", maxStates: 3000 };
    const property = fc.asyncProperty(
      peerSystems,
      fc.subarray(formulas, { minLength: 1, maxLength: 2 }),
      async (text, some) => {
        await expectSameWhenReduced(text, some, options, { only: ["symmetry"], tally });
      },
    );
    await fc.assert(property, runs(15));
    tally.expectSmaller(0.2);
  }, 60_000);
});
