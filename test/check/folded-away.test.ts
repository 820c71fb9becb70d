import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, fold, loadGraph, saveGraph } from "../../src/index.js";
import { build, graphs, runs } from "../support/arbitrary.js";
import { load, refusal, scratch } from "../support/tools.js";

const KILN = `reactiveclass Kiln(2) {
  statevars { Timer baked; Timer[2] rests; boolean hot; }
  Kiln() { self.fill(); }
  msgsrv fill() { startTimer(baked); startTimer(rests[0]); startTimer(rests[1]); hot = !hot; self.empty() after(6); }
  msgsrv empty() { self.fill(); }
}
main { Kiln kiln():(); }`;
const kiln = (options = {}) => load(KILN, { format: "rebeca", ...options });
const outcomes = ({ results }) => results.map(({ verdict, value }) => value ?? verdict);

const ASKED = [
  "AG kiln.baked <= 2",
  "AG kiln.rests[1] <= 2",
  "sup: kiln.baked",
  "after kiln.hot, never kiln.baked > 2",
  'never action "kiln.empty"',
  'AG !enabled("kiln.empty")',
  'action "kiln.empty" within ?',
];

describe("a timer or an action that folding hides", () => {
  it("is read from the unfolded graph, if that is at hand", async () => {
    const report = check(await kiln(), ASKED, { fold: true, trace: true });
    expect(outcomes(report)).toEqual(["fails", "fails", 6, "fails", "fails", "fails", 6]);
    expect(report.results.filter(({ trace }) => trace)).toEqual([]);
    expect(report.warnings[0]).toMatch(/folding hides the growth of the timer kiln.baked, .* on the unfolded graph/);
  });

  it("leaves the answer unknown on a graph that is folded already, or saved so", async () => {
    const path = scratch()("kiln.dtgb");
    await saveGraph(await kiln({ fold: true }), path);
    for (const graph of [fold(await kiln()), await kiln({ fold: true, por: true }), await loadGraph(path)]) {
      const report = check(graph, [...ASKED, "AG EF kiln.hot"]);
      expect(outcomes(report)).toEqual([...ASKED.map(() => "unknown"), "holds"]);
      expect(report.warnings.filter((warning) => /^folding hides .* is unknown/.test(warning))).toHaveLength(7);
    }
  });

  it("does not doubt what was seen", async () => {
    const asked = ["AG kiln.baked > 0", 'never action "kiln.fill"', 'EF enabled("kiln.fill")'];
    const report = check(await kiln({ fold: true }), asked);
    expect([outcomes(report), report.warnings]).toEqual([["fails", "fails", "holds"], []]);
  });

  it("is not called vacuous", async () => {
    const asked = ["AG(kiln.baked > 2 -> kiln.hot)", "after kiln.baked > 2, never kiln.hot"];
    expect(check(await kiln({ fold: true }), asked).warnings.join()).not.toContain("vacuous");
  });

  it("changes no certain verdict on actions", async () => {
    const asked = [
      'never action "a.move"',
      'action "a.move" within 4',
      'eventually action "b.move"',
      'action "a.move" at most 2 times',
      'action "a.move" only after action "b.move"',
      'whenever action "a.move", action "b.move" within 3',
      'AG<=5 !enabled("a.move")',
      'AF<=3 enabled("b.move")',
      'EF !enabled("a.move")',
    ];
    const agree = async (model, actors) => {
      let next = 0;
      const named = (step) => ({ ...step, actor: actors[next++ % actors.length] });
      const graph = await build(model.map((state) => ({ ...state, steps: state.steps.map(named) })));
      const folded = await (async () => fold(graph))().catch(() => undefined);
      fc.pre(folded !== undefined);
      const right = outcomes(check(graph, asked));
      expect(outcomes(check(graph, asked, { fold: true }))).toEqual(right);
      expect(outcomes(check(folded, asked)).map((found, at) => (found === "unknown" ? right[at] : found))).toEqual(
        right,
      );
    };
    const actors = fc.array(fc.constantFrom("a", "b", undefined), { minLength: 3, maxLength: 9 });
    await fc.assert(fc.asyncProperty(graphs(), actors, agree), runs(50));
  });
});

describe.each([{ fold: true }, { fold: true, por: true }])("with %o", (options) => {
  it.each([
    ["assertion", "assertion(getTimerValue(baked) < 6); self.fill();"],
    ["deadlock", ""],
  ])("a finding at the end of a wait is found: %s", async (kind, body) => {
    const source = KILN.replace("empty() { self.fill(); }", `empty() { ${body} }`);
    const { finding } = await refusal(() => load(source, { format: "rebeca", ...options }));
    expect([finding.kind, finding.trace.steps.at(-1).time]).toEqual([kind, 6]);
  });
});
