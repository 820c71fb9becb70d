import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, loadGraph, replay, tightestBounds } from "../../../src/index.js";
import { naiveCheck } from "../../naive/checker.js";
import {
  build,
  formulas,
  formulaText,
  graphs,
  graphText,
  oneSidedBounds,
  runs,
  semantics,
} from "../../support/arbitrary.js";
import { hasShared, shared, sharedJson } from "../../support/shared.js";
import { dtg, load, refusal } from "../../support/tools.js";

const modalities = (bounds) =>
  fc.record({
    op: fc.constantFrom("EU", "AU", "EF", "AF", "EG", "AG"),
    left: formulas(bounds, 0),
    right: formulas(bounds, 0),
    bound: bounds,
  });

describe("tightest bounds", () => {
  const asked = fc.constantFrom("<", "<=", ">=", ">").map((relation) => ({ relation, limit: "?" }));
  const withValue = (formula, value) => JSON.parse(JSON.stringify(formula).replaceAll('"?"', value));
  // No finite time in these graphs is longer than this.
  const CEILING = 75;

  it("hold, while the next tighter value fails", async () => {
    const nested = formulas(fc.oneof(asked, oneSidedBounds)).filter((formula) => formulaText(formula).includes("?"));
    let solved = 0;
    const property = fc.asyncProperty(graphs({ most: 4 }), nested, semantics, async (model, formula, options) => {
      const graph = await build(model);
      let result: { value: number; holds: boolean; trace: unknown };
      try {
        [result] = check(graph, formulaText(formula), { ...options, trace: true }).results;
      } catch (error) {
        return void expect(error.message).toMatch(/not monotone/);
      }
      const holdsAt = (value) => naiveCheck(model, withValue(formula, value), options)[0];
      const { value, holds, trace } = result;
      expect(holds).toBe(value !== null);
      if (trace) expect(replay(graph, trace, options)).toBeUndefined();
      if (value === null || value === Infinity)
        return void expect([holdsAt(0), holdsAt(CEILING)]).toEqual([holds, holds]);
      solved++;
      expect(holdsAt(value)).toBe(true);
      expect(holdsAt(CEILING) ? value > 0 && holdsAt(value - 1) : holdsAt(value + 1)).toBe(false);
    });
    await fc.assert(property, runs(600));
    expect(solved).toBeGreaterThan(100);
  });

  it("are offered for all states", async () => {
    const property = fc.asyncProperty(graphs(), modalities(asked), semantics, async (model, formula, options) => {
      const bounds = tightestBounds(await build(model), formulaText(formula), options);
      const state = model.length - 1;
      const { value } = check(await load(`${graphText(model)}\ninit s${state}`), formulaText(formula), options)
        .results[0];
      expect([bounds.length, bounds[state]]).toEqual([model.length, value ?? Number.NaN]);
    });
    await fc.assert(property, runs(300));
  });

  it("ignore states that cannot be reached", async () => {
    const graph = await load("state a req\nstate x req\na -> b 3\nx -> b 900\nb -> b 1");
    expect(check(graph, "AG(req -> AF<=? !req)").results[0].value).toBe(3);
  });

  it.each(["EF=? p", "EF<=? p && AG<=? p", "p <-> EF<=? p"])("refuse %s, which is not monotone", async (formula) => {
    const graph = await load("state a p\na -> a 1");
    expect((await refusal(() => check(graph, formula))).message).toMatch(/not monotone/);
  });

  it("are a number, inf or null in JSON", () => {
    const { stdout } = dtg([
      "check",
      "bridge.dtg",
      "--json",
      ...["EF<=? safe", "EF>=? safe", "AF<=? safe"].flatMap((formula) => ["-f", formula]),
    ]);
    expect(JSON.parse(stdout).results).toMatchObject([{ value: 60 }, { value: "inf" }, { value: null, holds: false }]);
  });

  it.skipIf(!hasShared).each(Object.entries(sharedJson("rebeca/expected.json")).filter(([, { tightest }]) => tightest))(
    "match on %s",
    async (name, { tightest }) => {
      const graph = await loadGraph(shared(`rebeca/${name}.statespace.gz`), { variablesFor: [] });
      expect(check(graph, tightest.formula).results[0]).toMatchObject(tightest);
    },
  );
});
