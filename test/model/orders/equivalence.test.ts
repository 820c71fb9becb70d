import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Onlooker } from "../../../src/engines/reduced/observe.js";
import "../../../src/index.js";
import { suitesOf } from "../../../src/logic/parse.js";
import { ampleSetsOf } from "../../../src/model/orders/reducer.js";
import { LOGICS } from "../../../src/model/reduce/observation.js";
import { withModel } from "../../../src/run/load.js";
import { areBisimilar, haveSameTraces, stateSpace } from "../../naive/stuttering.js";
import { runs } from "../../support/arbitrary.js";
import { CLOSE_CALLS } from "../../support/close-calls.js";
import { burstModels } from "../../support/random-bursts.js";
import { looseActors, looseNets, looseNetworks } from "../../support/random-independence.js";
import { expectSameWhenReduced, Tally } from "../../support/reduced.js";

const MOST_STATES = 300;

/** A text for all that is observed of a state. */
function viewOf(model, { variables, propositions }) {
  return (state) => {
    const reader = { field: (_, field) => state[field], column: (field) => () => state[field] };
    const seen = [...variables].map(([name, [element]]) =>
      model.variables.get(name).reader(reader)(0, Number(element) || 0),
    );
    model.labels?.(state, { label: (at) => propositions.includes(model.propositions[at]) && seen.push(`@${at}`) });
    return String(seen);
  };
}

const sizeOf = (states) => states.reduce((sum, { exits }) => sum + exits.length, 0);
const setOf = (states, of) => [...new Set(states.flatMap((state) => of(state) ?? []))].sort();

/** Returns the logics for which states were saved, or undefined if the model is too large. */
async function expectEquivalent({ text, options, conditions }) {
  const suites = suitesOf(`EF (${conditions.join(" && ")})`);
  const { model } = await withModel(Buffer.from(text), options, ({ compile }) => compile({ suites }));
  const observation = new Onlooker(model, suites, {}).observe(suites[0].properties[0], suites[0]);
  const view = viewOf(model, observation);
  const whole = stateSpace(model, (state, out) => model.successors(state, out), view, MOST_STATES);
  if (!whole) return undefined;
  // A network gives up on a state at its first fault, so which ones it meets depends on the order.
  const findingsIn = (states) => setOf(states, ({ finding }) => (model.interpreter ? finding && "some" : finding));
  // A committed location may stop a network before an unseen step, or after it.
  const deadlocksIn = (states) =>
    setOf(states, ({ key, exits }) => (exits.length > 0 ? undefined : /commit \w/.test(text) ? "some" : key));
  return LOGICS.filter((logic) => {
    const sets = ampleSetsOf(model, { ...observation, logic });
    const reduced = stateSpace(model, (state, out) => sets.successors(state, out), view, MOST_STATES);
    const story = `${logic} on ${conditions} in\n${text}`;
    expect(findingsIn(reduced), story).toEqual(findingsIn(whole));
    if (findingsIn(whole).length === 0 && sizeOf(reduced) < sizeOf(whole)) {
      expect(deadlocksIn(reduced), story).toEqual(deadlocksIn(whole));
      const spaces = [whole, reduced];
      expect(logic === "branching" ? areBisimilar(spaces) : haveSameTraces(spaces, logic === "linear"), story).toBe(
        true,
      );
    }
    return reduced.length < whole.length;
  });
}

const bursts = burstModels.map((text) => ({
  text,
  options: { format: "rebeca", allowDeadlock: true },
  conditions: ["a0.n == 1", "a0.n == 2"],
}));

describe("a model with fewer orders", () => {
  it.each(Object.entries(CLOSE_CALLS))("keeps both orders of %s", async (_, model) => {
    expect(await expectEquivalent(model)).toBeDefined();
  });

  it.each([
    ["actors that seldom meet", looseActors, 50, 0.3],
    ["actors in bursts", bursts, 15, 0.1],
    ["nets", looseNets, 120, 0.3],
    ["automata", looseNetworks, 100, 0.3],
  ])("differs from the whole only in unseen steps: %s", { timeout: 600_000 }, async (_, models, count, share) => {
    const savings = [];
    await fc.assert(
      fc.asyncProperty(models, async (model) => void savings.push(await expectEquivalent(model))),
      runs(count),
    );
    const compared = savings.filter(Boolean);
    expect(compared.length).toBeGreaterThan(savings.length / 2);
    for (const logic of LOGICS)
      expect(compared.filter((some) => some.includes(logic)).length, logic).toBeGreaterThan(share * compared.length);
  });

  it.each([
    ["actors", looseActors],
    ["nets", looseNets],
    ["automata", looseNetworks],
  ])("gives the same verdicts and values, with traces that replay: %s", { timeout: 600_000 }, async (_, models) => {
    const tally = new Tally();
    const semantics = fc.constantFrom({}, {}, { paths: "divergent", deadlock: "idle" }, { paths: "divergent" });
    await fc.assert(
      fc.asyncProperty(models, semantics, async ({ text, options, conditions }, given) => {
        const [p, q] = conditions.map((condition) => `(${condition})`);
        const formulas = [
          `EF (${p} && !${q})`,
          `EF<=? ${p}`,
          "AG !deadlock",
          `EF (${p} && !deadlock)`,
          `AG (${q} -> AF<=? ${p})`,
          `A (G F ${p} -> F G ${q})`,
          `EF (!${p} && AF<=1 ${q} && EG !${p})`,
          `AX AX !${p}`,
        ];
        await expectSameWhenReduced(
          text,
          formulas,
          { ...options, ...given, maxStates: 2000 },
          { only: ["orders"], tally },
        );
      }),
      runs(8),
    );
    tally.expectSmaller(0.04);
    expect(tally.traces).toBeGreaterThan(0);
  });
});
