import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, DtgBuilder, parseSuite, replay } from "../../../src/index.js";
import { naiveGraph, semantics } from "../../naive/automata.js";
import { anyBounds, formulas, formulaText, oneSidedBounds, runs } from "../../support/arbitrary.js";
import { discreteStates, run } from "../../support/automata.js";
import { networks, networkText } from "../../support/random-automata.js";
import { sentences } from "../../support/random-sentences.js";
import { load } from "../../support/tools.js";

/** The meanings of p, q and r: for the product, and for a naive state whose unit has `ticks` ticks. */
const ATOMS = [
  ["P0.l1", ({ at }) => at[0] === 1],
  ["!P1.l0", ({ at }) => at[1] !== 0],
  ["v == 1 || P0.l2", ({ v, at }) => v === 1 || at[0] === 2],
  ["P0.l0 && P0.x >= 1", ({ at, clocks }, ticks) => at[0] === 0 && clocks[0] >= ticks],
  ["g > 1 && v > 0", ({ v, clocks }, ticks) => clocks.at(-1) > ticks && v > 0],
  ["P1.x < 2 && g > 0", ({ clocks }, ticks) => clocks[1] < 2 * ticks && clocks.at(-1) > 0],
];
const atomChoices = fc.array(fc.constantFrom(...ATOMS), { minLength: 3, maxLength: 3 });
const manyFormulas = (bounds) => fc.array(formulas(bounds), { minLength: 8, maxLength: 8 });
const paths = fc.constantFrom("maximal", "divergent");

const suiteOf = (atoms, trees) =>
  parseSuite([...atoms.map(([text], at) => `define ${"pqr"[at]} = ${text}`), ...trees.map(formulaText)].join("\n"));
const compiled = (network, options) => load(networkText(network), { format: "xta", engine: "js", jobs: 1, ...options });

/** `stuck` stands for UPPAAL's deadlock. */
function naiveDtg(network, ticks, atoms) {
  const { states, transitions } = naiveGraph(network, ticks);
  const { isDeadlock } = semantics(network, ticks);
  const builder = new DtgBuilder().propositions("p", "q", "r", "stuck");
  for (const [number, state] of states.entries())
    builder.state(
      number,
      [..."pqr"].filter((_, at) => atoms[at][1](state, ticks)).concat(isDeadlock(state) ? "stuck" : []),
    );
  for (const [from, outgoing] of transitions.entries())
    for (const [to, duration] of outgoing) builder.transition(from, to, duration);
  return builder.build();
}

function scaled(tree, ticks) {
  if (tree.op === "atom") return tree.name === "deadlock" ? { ...tree, name: "stuck" } : tree;
  const bound =
    tree.bound &&
    Object.fromEntries(
      Object.entries(tree.bound).map(([key, value]) => [key, key === "relation" ? value : value * ticks]),
    );
  return { ...tree, bound, left: scaled(tree.left, ticks), right: scaled(tree.right, ticks) };
}

const naiveVerdicts = (network, ticks, atoms, trees, options) =>
  check(
    naiveDtg(network, ticks, atoms),
    trees.map((tree) => formulaText(scaled(tree, ticks))),
    options,
  ).results.map(({ holds }) => holds);
const discreteOf = ({ v, at }) => `${v},${at}`;
const countsSteps = (tree) => /[EA]X/.test(formulaText(tree));

describe("timed automata against a naive interpreter", () => {
  it("has the same states and verdicts in integer time, although it caps its clocks", async () => {
    const anyNetwork = fc.oneof(networks(), networks({ processes: 3 }));
    await fc.assert(
      fc.asyncProperty(
        anyNetwork,
        atomChoices,
        manyFormulas(anyBounds),
        paths,
        async (network, atoms, trees, paths) => {
          const suite = suiteOf(atoms, trees);
          const graph = await compiled(network, { variablesFor: suite });
          expect(discreteStates(graph)).toEqual(new Set(naiveGraph(network, 1).states.map(discreteOf)));
          const verdicts = check(graph, suite, { paths }).results.map(({ holds }) => holds);
          expect(verdicts).toEqual(naiveVerdicts(network, 1, atoms, trees, { paths }));
        },
      ),
      runs(50),
    );
  });

  it("has in its regions the states and deadlocks that ever finer ticks reach", async () => {
    let needFinerTicks = 0;
    await fc.assert(
      fc.asyncProperty(networks(), async (network) => {
        const graph = await compiled(network, { time: "regions" });
        const { fieldsOf, by } = graph.parts.variables.interpreted;
        const fields = [by.model.variables.get("v").fields[0], ...by.model.network.processes.map(({ field }) => field)];
        const deadlocks = [...check(graph, "deadlock", { sat: true }).results[0].satisfying];
        const inRegions = new Set([
          ...discreteStates(graph),
          ...deadlocks.map((state) => `${fields.map((field) => fieldsOf(state)[field])} stuck`),
        ]);
        const found = new Set();
        for (let ticks = 1; found.size < inRegions.size || ticks <= 2; ticks++) {
          expect(ticks).toBeLessThan(9);
          // Between two of its ticks a state needs one more to show all that it can do.
          const { isDeadlock } = semantics(network, 2 * ticks);
          for (const state of naiveGraph(network, ticks).states) {
            found.add(discreteOf(state));
            if (isDeadlock({ ...state, clocks: state.clocks.map((value) => 2 * value) }))
              found.add(`${discreteOf(state)} stuck`);
          }
          expect([...found].filter((text) => !inRegions.has(text))).toEqual([]);
          if (ticks === 1 && found.size < inRegions.size) needFinerTicks++;
        }
      }),
      runs(100),
    );
    expect(needFinerTicks).toBeGreaterThan(0);
  });

  it("calls a verdict of integer time exact only if the regions agree", async () => {
    const anyNetwork = fc.oneof(networks(), networks({ isClosed: true }));
    let differences = 0;
    await fc.assert(
      fc.asyncProperty(
        anyNetwork,
        atomChoices,
        manyFormulas(fc.constant(undefined)),
        paths,
        async (network, atoms, trees, paths) => {
          const suite = suiteOf(
            atoms,
            trees.filter((tree) => !countsSteps(tree)),
          );
          const [integer, regions, chosen] = await Promise.all(
            ["integer", "regions", undefined].map((time) =>
              run(networkText(network), suite, { time, paths, engine: "js" }),
            ),
          );
          for (const [at, { holds, exact }] of regions.results.entries()) {
            expect(exact).toBe(true);
            expect(chosen.results[at]).toMatchObject({ holds, exact });
            if (integer.results[at].holds === holds) continue;
            expect(integer.results[at].exact).toBe(false);
            differences++;
          }
        },
      ),
      runs(50),
    );
    expect(differences).toBeGreaterThan(0);
  });

  it("calls a verdict with time bounds exact only if finer ticks agree", async () => {
    const bounds = oneSidedBounds.map((bound) => bound && { ...bound, limit: bound.limit % 4 });
    await fc.assert(
      fc.asyncProperty(
        networks({ isClosed: true }),
        atomChoices,
        manyFormulas(bounds),
        paths,
        async (network, atoms, trees, paths) => {
          const { results } = await run(networkText(network), suiteOf(atoms, trees), {
            time: "integer",
            paths,
            engine: "js",
          });
          const finer = naiveVerdicts(network, 3, atoms, trees, { paths });
          expect(results.filter(({ exact, holds }, at) => exact && holds !== finer[at])).toEqual([]);
        },
      ),
      runs(40),
    );
  });

  it("calls the verdict of a sentence exact only if finer ticks agree", async () => {
    const lines = sentences({ conditions: fc.constantFrom(..."pqr"), actions: ["P0.*", "* on b", "*P1.l0->*"] });
    const someLines = fc.array(lines, { minLength: 6, maxLength: 6 });
    const scaledText = (text, ticks) => text.replace(/\b([xg]) ([<>=]=?) ([\dv])/g, `$1 $2 ${ticks} * $3`);
    let exactCount = 0;
    await fc.assert(
      fc.asyncProperty(
        networks({ isClosed: true }),
        atomChoices,
        someLines,
        paths,
        async (network, atoms, texts, paths) => {
          const resultsAt = async (ticks) => {
            const definitions = atoms.map(([text], at) => `define ${"pqr"[at]} = ${scaledText(text, ticks)}`);
            const asked = texts.map((text) => text.replace(/#(\d)/g, (_, time) => ticks * time));
            const suite = parseSuite([...definitions, ...asked].join("\n"));
            return (await run(scaledText(networkText(network), ticks), suite, { time: "integer", paths, engine: "js" }))
              .results;
          };
          const [whole, fine] = [await resultsAt(1), await resultsAt(3)];
          expect(whole.filter(({ exact, holds }, at) => exact && holds !== fine[at].holds)).toEqual([]);
          exactCount += whole.filter(({ exact }) => exact).length;
        },
      ),
      runs(12),
    );
    expect(exactCount).toBeGreaterThan(10);
  });

  it("gives the extremes of a clock that a far higher cap gives", async () => {
    await fc.assert(
      fc.asyncProperty(networks(), atomChoices, async (network, [[condition]]) => {
        const asked = [`sup{${condition}}: P0.x`, `inf{${condition}}: P0.x`];
        const [low, high] = await Promise.all(
          [asked, [...asked, "EF P0.x > 30"]].map((all) =>
            run(networkText(network), all, { time: "integer", engine: "js" }),
          ),
        );
        expect(low.results.map(({ value }) => value)).toEqual(high.results.slice(0, 2).map(({ value }) => value));
        expect(low.results[0].value === Infinity).toBe(
          (await run(networkText(network), `EF((${condition}) && P0.x > 60)`, { time: "integer" })).results[0].holds,
        );
      }),
      runs(30),
    );
  });

  it("gives traces through regions whose times agree with a clock that is never reset", async () => {
    await fc.assert(
      fc.asyncProperty(networks(), atomChoices, async (network, [[condition]]) => {
        const formula = `EF((${condition}) && now > 3 && now < 9)`;
        const options = { format: "xta", time: "regions", engine: "js", jobs: 1, variablesFor: formula };
        const graph = await load(`clock now; ${networkText(network)}`, options);
        const { trace } = check(graph, formula, { trace: true }).results[0];
        if (!trace) return;
        expect(replay(graph, trace)).toBeUndefined();
        for (const { time, variables: { now = time } = {} } of trace.steps)
          expect(Number(/\d+/.exec(now)[0])).toBe(time);
      }),
      runs(30),
    );
  });
});
