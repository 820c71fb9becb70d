// A trace on regions has the exact times of one real run.
import fc from "fast-check";
import { expect, it } from "vitest";
import { check, replay } from "../../../src/index.js";
import { semantics } from "../../naive/automata.js";
import { runs } from "../../support/arbitrary.js";
import { networks, networkText } from "../../support/random-automata.js";
import { dtg, load, scratch } from "../../support/tools.js";

const THREE_IN_ONE = `clock x, y; process P() { state a, b, c, d; init a;
  trans a -> b { guard x > 2; assign y = 0; }, b -> c { guard y > 0 && x < 3; }, c -> d { guard x == 3 && y < 1; }; }
  system P;`;

it("shows the times and the delays between strict bounds", () => {
  const { stdout } = dtg(["check", scratch()("m.xta", THREE_IN_ONE), "-f", "EF P.d", "--trace"]);
  expect(stdout).toMatch(/ 2\+1\/3 +s\d+ +\(\+2\+1\/3\).*\n.* 2\+1\/3 +s\d+ +P\.a->b.*\n.* 2\+2\/3 +s\d+ +\(\+1\/3\)/);
  expect(stdout).toMatch(/ 3 +s\d+ +P\.c->d/);
});

it("is rejected by a replay once a fraction is changed", async () => {
  const graph = await load(THREE_IN_ONE, { format: "xta", time: "regions" });
  const [{ trace }] = check(graph, "EF P.d", { trace: true }).results;
  expect(replay(graph, trace)).toBeUndefined();
  const steps = trace.steps.map((step) => (step.fraction === "2/3" ? { ...step, fraction: "1/3" } : step));
  expect(replay(graph, { ...trace, steps })).toMatch(/time/);
});

/** Whether the naive semantics can take a trace's actions at its times. */
function isRealRun(network, steps) {
  const parts = steps.map(({ fraction = "0/1" }) => fraction.split("/").map(Number));
  const ticks = parts.reduce((unit, [, denominator]) => (unit % denominator === 0 ? unit : unit * denominator), 1);
  const moments = steps.map(({ time }, at) => time * ticks + (parts[at][0] * ticks) / parts[at][1]);
  const { steps: moves, tick, initial } = semantics(network, ticks);
  let states = [initial];
  const shown = {};
  for (const [at, { action, variables, propositions }] of steps.entries()) {
    const delay = at === 0 ? 0 : moments[at] - moments[at - 1];
    if (at > 0 && (action === undefined ? delay <= 0 : delay !== 0)) return false;
    for (let waited = 0; waited < delay; waited++) states = states.flatMap((state) => tick(state) ?? []);
    Object.assign(shown, variables, propositions);
    const isShown = (state) => {
      const names = [...network.map((_, process) => `P${process}.x`), "g"];
      const fits = (value, clock) => {
        const region = shown[names[clock]] ?? "inactive";
        if (typeof region === "number") return value === region * ticks;
        const [, from, to] = /\((\d+),(\w+)\)/.exec(region) ?? [];
        return region === "inactive" || (value > from * ticks && (to === "inf" || value < to * ticks));
      };
      return (
        state.v === shown.v && state.at.every((l, process) => shown[`P${process}.l${l}`]) && state.clocks.every(fits)
      );
    };
    const next = (action === undefined ? states : states.flatMap(moves)).filter(isShown);
    states = [...new Map(next.map((state) => [JSON.stringify(state), state])).values()];
  }
  return states.length > 0;
}

it("is a run of the naive semantics, with each clock in its region", async () => {
  const formulas = [
    "EF(g > 1 && g < 2 && P0.x > 0 && P0.x < 1)",
    "EF(P0.x > 0 && P0.x < 1 && P1.x > 1 && P1.x < 2 && g > 2)",
    "EF(P0.l2 && v > 0 && P1.x > 0 && P1.x < 1 && EF(P0.l0 && P0.x > 1))",
    "AG(g > 1 && g < 2 -> AF P1.l2)",
  ];
  const fractions = new Set();
  await fc.assert(
    fc.asyncProperty(networks(), fc.constantFrom("maximal", "divergent"), async (network, paths) => {
      const graph = await load(networkText(network), {
        format: "xta",
        time: "regions",
        paths,
        variablesFor: formulas,
        jobs: 1,
      });
      for (const { trace } of check(graph, formulas, { trace: true, paths }).results) {
        expect(!trace || isRealRun(network, trace.steps)).toBe(true);
        for (const { fraction } of trace?.steps ?? []) fractions.add(fraction);
      }
    }),
    runs(50),
  );
  expect([...fractions]).toEqual(expect.arrayContaining(["1/2", "2/3", "1/4"]));
});
