import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Agenda } from "../../src/explore/agenda.js";
import { graphs, runs } from "../support/arbitrary.js";

describe("the agenda", () => {
  it("gives each state once, in order of earliest time, however many are taken at once", () => {
    const orderOf = (model, most) => {
      const [agenda, found, order] = [new Agenda(), [0], []];
      agenda.offer(0, 0);
      for (let due = [...agenda.peek(most)]; due.length > 0; due = [...agenda.peek(most)]) {
        for (const { to, min } of due.flatMap((state) => model[found[state]].steps)) {
          if (!found.includes(to)) found.push(to);
          agenda.offer(found.indexOf(to), min);
        }
        agenda.drop(due.length);
        order.push(...due.map((state) => found[state]));
      }
      return order;
    };
    const property = fc.property(graphs({ most: 80 }), (model) => {
      const times = model.map((_, state) => (state === 0 ? 0 : Infinity));
      for (const _ of model)
        for (const [state, { steps }] of model.entries())
          for (const { to, min } of steps) times[to] = Math.min(times[to], times[state] + min);
      const order = orderOf(model, 1);
      expect(order.map((state) => times[state])).toEqual(times.filter(Number.isFinite).sort((a, b) => a - b));
      expect(orderOf(model, 5)).toEqual(order);
    });
    fc.assert(property, runs(100));
  });
});
