import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Onlooker } from "../../../src/engines/reduced/observe.js";
import { suitesOf } from "../../../src/logic/parse.js";
import { analyseNetwork } from "../../../src/model/automata/symmetry/analysis.js";
import { NOTHING } from "../../../src/model/reduce/observation.js";
import { withModel } from "../../../src/run/load.js";
import { statesOf } from "../../naive/symmetry.js";
import { runs } from "../../support/arbitrary.js";
import { peerNetworks } from "../../support/random-peers.js";
import { expectSameWhenReduced, Tally } from "../../support/reduced.js";
import { countsOf, expectSound, quotient } from "../../support/symmetry.js";

async function analysed(text, formula = undefined, options = {}) {
  const suites = suitesOf(formula ?? []);
  const { model } = await withModel(Buffer.from(text), { format: "xta", ...options }, ({ compile }) =>
    compile({ suites }),
  );
  const observation = formula ? new Onlooker(model, suites, {}).observe(suites[0].properties[0], suites[0]) : NOTHING;
  const analysis = analyseNetwork(model, observation);
  return { model, analysis, note: quotient(model, analysis, observation).note };
}

const mutex = ({ ids = "int[1,3]", parameter = "const id_t id", wait = "2" } = {}) => `typedef ${ids} id_t;
id_t owner${ids.startsWith("int") ? " = 1" : ""}; bool taken;
process P(${parameter}) { clock x; state idle, claim { x <= 1 }, wait, inside; init idle; trans
  idle -> claim { guard !taken; assign x = 0; },
  claim -> wait { assign owner = id, taken = true, x = 0; },
  wait -> inside { guard x >= ${wait} && taken && owner == id; },
  wait -> idle { guard !taken; },
  inside -> idle { assign taken = false; }; }
system P;`;

const station = (n) => `process:S${n}
clock:1:x${n}
location:S${n}:rest{initial:}
location:S${n}:send{invariant:x${n}<=2 : labels:sends${n}}
edge:S${n}:rest:send:begin{provided:turn==0 : do:x${n}=0;turn=${n}}
edge:S${n}:send:rest:end{provided:turn==${n} : do:turn=0}
sync:Bus@begin:S${n}@begin`;
const STATIONS = `system:stations
event:begin
event:end
int:1:0:3:0:turn
process:Bus
location:Bus:on{initial:}
edge:Bus:on:on:begin
${[1, 2, 3].map(station).join("\n")}`;

const ALL = "P(1), P(2), P(3) are interchangeable";

describe("the symmetry of automata", () => {
  it.each([
    ["ids in a range", mutex(), {}, ALL],
    ["regions", mutex(), { time: "regions" }, ALL],
    ["ids in variables", mutex({ parameter: "id_t id" }), {}, ALL],
    ["a scalar set", mutex({ ids: "scalar[3]" }), {}, "P(0), P(1), P(2) are interchangeable"],
    ["processes that are written out", STATIONS, { format: "tck" }, "S1, S2, S3 are interchangeable"],
  ])("keeps one state of each orbit, with %s", async (_, text, options, expected) => {
    const { model, analysis, note } = await analysed(text, undefined, options);
    expect(note).toBe(expected);
    const { states, orbits } = countsOf(model, analysis);
    expect(states).toBe(orbits);
    expect(2 * states).toBeLessThan(statesOf(model).length);
    expectSound(model, analysis);
  });

  it.each([
    ["AG forall (i : id_t) forall (j : id_t) (P(i).inside && P(j).inside -> i == j)", ALL],
    ["AG (sum (i : id_t) P(i).inside) <= 1", ALL],
    ["EF (P(1).inside || P(3).inside || P(2).inside)", ALL],
    ["AG !(P(1).inside && P(2).inside)", "P(1), P(2) are interchangeable"],
    ["AG (P(1).claim -> AF P(1).wait)", "P(2), P(3) are interchangeable"],
    ["EF owner == 2", "P(1), P(3) are interchangeable"],
    ["EF P(3).x > 4", "P(1), P(2) are interchangeable"],
    ["EF owner > 1", undefined],
  ])("keeps what %s sees", async (formula, expected) => {
    expect((await analysed(mutex(), formula)).note).toBe(expected);
  });

  it("names the line that tells processes apart", async () => {
    expect((await analysed(mutex({ wait: "1 + id" }))).note).toBe("line 6 tells P(1), P(2), P(3) apart");
  });

  it("claims only true symmetries of random networks", async () => {
    const found = [];
    const property = fc.asyncProperty(peerNetworks, fc.constantFrom("integer", "regions"), async (text, time) => {
      const { model, analysis } = await analysed(text, undefined, { time });
      found.push(expectSound(model, analysis));
    });
    await fc.assert(property, runs(40));
    expect(found.filter(Boolean).length).toBeGreaterThan(found.length / 3);
    expect(found).toContain(false);
  });

  it("changes no verdict, value or finding of random networks", async () => {
    const formulas = [
      "AG (sum (i : id_t) P(i).s2) <= 1",
      "AG (P(1).s1 -> AF<=? P(1).s2)",
      "EF (P(2).s2 && P(2).x >= 2 && flag[2])",
      "AG EF (exists (i : id_t) P(i).s0)",
      "EF (owner == 3 && P(1).s2)",
      "AG !deadlock",
      "forall (i : id_t) EF P(i).s2",
      "A(G F Arbiter.idle)",
    ];
    const tally = new Tally();
    const some = fc.subarray(formulas, { minLength: 1, maxLength: 2 });
    const property = fc.asyncProperty(peerNetworks, some, async (text, asked) => {
      await expectSameWhenReduced(text, asked, { format: "xta", maxStates: 5000 }, { only: ["symmetry"], tally });
    });
    await fc.assert(property, runs(15));
    tally.expectSmaller(0.2);
  }, 60_000);
});
