import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Outgoing } from "../../../src/explore/outgoing.js";
import { firingOf } from "../../../src/lang/nets/firing.js";
import { readNet } from "../../../src/lang/nets/read.js";
import { sourceOf } from "../../../src/syntax/source.js";
import { runs } from "../../support/arbitrary.js";
import { nets, PLACES, pnmlText } from "../../support/nets.js";

function movesOf(firing, marking) {
  const outgoing = new Outgoing(firing).find(marking);
  return Array.from({ length: outgoing.count }, (_, transition) => {
    const target = marking.slice();
    outgoing.take(transition, target);
    return [outgoing.action(transition), ...target];
  });
}

describe("a net that is fired from tables", () => {
  it("has the transitions of its straight-line code, whatever marking came before", () => {
    const markings = fc.array(fc.int32Array({ min: 0, max: 3, minLength: PLACES, maxLength: PLACES }), {
      minLength: 5,
    });
    const property = fc.property(nets(), markings, fc.boolean(), (written, some, hasPriority) => {
      const read = readNet(sourceOf(pnmlText(written), "n.pnml"), {}).net;
      const untimed = { from: 0, to: Infinity, excludesFrom: false, excludesTo: false };
      const transitions = read.transitions.map((one, at) => ({
        ...one,
        interval: untimed,
        yieldsTo: hasPriority && at > 0 ? [0] : [],
      }));
      const [tabled, compiled] = [0, Infinity].map((most) => firingOf({ ...read, transitions, isTimed: false }, most));
      for (const marking of some)
        expect([movesOf(tabled, marking), tabled.isAlive(marking)]).toEqual([
          movesOf(compiled, marking),
          compiled.isAlive(marking),
        ]);
    });
    fc.assert(property, runs(300));
  });
});
