import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Dictionary } from "../../../src/explore/dictionary.js";
import { Outgoing } from "../../../src/explore/outgoing.js";
import { systemOf } from "../../../src/lang/rebeca/compile.js";
import { FACTS, WAIT } from "../../../src/model/actors/locals.js";
import { ActorModel } from "../../../src/model/actors/model.js";
import { sourceOf } from "../../../src/syntax/source.js";
import { runs } from "../../support/arbitrary.js";
import { rebecaModels } from "../../support/random-rebeca.js";
import { root } from "../../support/tools.js";

/** Compares each step on a random run with one that runs the server on the whole local state. Counts the long queues. */
function compareOnRun(text, choices) {
  const model = new ActorModel(systemOf(sourceOf(text, "m.rebeca"), {}), true, new Dictionary());
  const [{ locals }, state, outgoing] = [model, model.initial.slice(), new Outgoing(model)];
  let long = 0;
  for (const choice of choices) {
    if (outgoing.find(state).count === 0) break;
    for (const [actor, id] of state.subarray(0, -1).entries()) {
      const local = locals.read(actor, id);
      expect(locals.intern({ ...local, queue: local.queue.map((message) => ({ ...message })) })).toBe(id);
      if (locals.factsWith(actor, id)[FACTS * id + WAIT] !== 0) continue;
      const targets = [];
      locals.stepper.forEachOutcome(local, (outcome) => outcome.fault || targets.push(locals.intern(outcome.local)));
      expect(locals.targetsOf(actor, id)).toEqual(targets);
      long += Number(local.queue.length >= 3);
    }
    outgoing.take(choice % outgoing.count, state);
  }
  return long;
}

/** It sends itself none, one or two messages, before or after a delay, until its queue overflows. */
const busy = (capacity, wait) => `reactiveclass Desk(${capacity}) {
  statevars { byte last; }
  Desk() { self.file(0); self.file(1); self.file(2); }
  msgsrv file(byte paper) {
    if (?(true, false)) self.file((byte) ((paper + last) % 3))${wait ? " after(?(0, 1))" : ""};
    ${wait ? "if (paper == 1) delay(1);" : ""}
    last = paper;
    if (?(true, false)) self.file(1);
  }
}
main { Desk desk():(); }`;

describe("the steps of a local state are those of its servers", () => {
  const choices = fc.array(fc.noBias(fc.nat(99)), { minLength: 60, maxLength: 60 });
  const desks = fc.tuple(fc.integer({ min: 3, max: 6 }), fc.boolean()).map((given) => busy(...given));

  it.each([
    ["in random models", rebecaModels({ faults: true }), 0],
    ["where an actor fills its own queue", desks, 50],
    ["where others fill it", fc.constant(readFileSync(root("datasets/roll-call.rebeca"), "utf8")), 50],
  ])("%s", (_, texts, least) => {
    let long = 0;
    const agrees = (text, run) => {
      long += compareOnRun(text, run);
    };
    fc.assert(fc.property(texts, choices, agrees), runs(30));
    expect(long).toBeGreaterThanOrEqual(least);
  });
});
