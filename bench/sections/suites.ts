// Workers, series of bounds, traces and tightest bounds.
import assert from "node:assert/strict";
import { graphOf } from "../../src/graph/graph.js";
import { type CheckReport, check, checkAsync, generate, replay } from "../../src/index.js";
import { FAR } from "../graphs.js";
import { type Bench, trial, verifiedRace } from "../harness.js";
import { verdictsOf } from "../verify.js";

async function workers({ states, add }: Bench): Promise<void> {
  for (const family of ["actor", "random"] as const) {
    const { graph } = generate(family, { states });
    const suite = Array.from({ length: 16 }, (_, signs) => {
      const corner = [0, 1, 2, 3].map((bit) => `${(signs >> bit) & 1 ? "!" : ""}p${bit}`).join(" && ");
      return `E(safe U${signs % 4 === 0 ? ">=" : "<="}${FAR} goal && ${corner})`;
    });
    const expected = check(graph, suite, { count: true });
    const [one, two] = await verifiedRace(
      2,
      ...[1, 2].map((jobs) =>
        trial(
          () => checkAsync(graph, suite, { jobs, count: true }),
          (report) => assert.deepEqual(report, expected),
        ),
      ),
    );
    add({
      what: `16 independent formulas, two workers, ${family}`,
      ours: two,
      against: "one worker",
      theirs: one,
      target: { timesAsFast: 1.7 },
    });
  }
}

export async function suites(bench: Bench): Promise<void> {
  const { states, add } = bench;
  await workers(bench);
  const graph = graphOf(generate("actor", { states }).graph);
  for (const shape of ["EF<=c goal", "AG(p0 -> AF<=c (tick && EX !tick))", "AG(p0 -> EF<=c goal)"]) {
    const series = Array.from({ length: 1000 }, (_, bound) => shape.replace("<=c", `<=${bound}`));
    const { value } = check(graph, shape.replace("<=c", "<=?")).results[0];
    const expected = series.map((_, bound) => bound >= (value ?? Infinity));
    const [ours, theirs] = await verifiedRace(
      3,
      trial(
        () => check(graph, series),
        (report) => assert.deepEqual(verdictsOf(report), expected),
      ),
      trial(
        () => check(graph, series[999]),
        (report) => assert.deepEqual(verdictsOf(report), [expected[999]]),
      ),
    );
    add({
      what: `1,000 bounds in \`${shape}\``,
      ours,
      against: "the largest alone",
      theirs,
      target: { timesTheirs: 2 },
    });
  }
  for (const formula of [`EF<=${FAR} (goal && tick)`, `EF>=${FAR} goal`, "AG(goal -> AF<=20 (tick && p0))"]) {
    const traced = (): CheckReport => {
      // The first trace of a graph pays for its successor lists, so each of these does.
      if (graph.successorIndex) graph.parts.memory.release(...Object.values(graph.successorIndex));
      graph.successorIndex = undefined;
      return check(graph, formula, { trace: true });
    };
    const { holds } = traced().results[0];
    const [ours, theirs] = await verifiedRace(
      3,
      trial(traced, ({ results: [{ trace }] }) => assert(trace && replay(graph, trace) === undefined)),
      trial(
        () => check(graph, formula),
        (report) => assert.deepEqual(verdictsOf(report), [holds]),
      ),
    );
    add({
      what: `a trace for \`${formula.replace(String(FAR), "c")}\``,
      ours,
      against: "the plain check",
      theirs,
      target: { timesTheirs: 2 },
    });
  }
  for (const formula of ["EF<=? (goal && tick)", "AG(p0 -> EF<=? goal)", "AG(p0 -> AF<=? tick)"]) {
    const value = check(graph, formula).results[0].value as number;
    const [ours, theirs] = await verifiedRace(
      3,
      trial(
        () => check(graph, formula),
        ({ results }) => assert.equal(results[0].value, value),
      ),
      trial(
        () => check(graph, formula.replace("?", `${value}`)),
        ({ results }) => assert(results[0].holds),
      ),
    );
    assert(!check(graph, formula.replace("<=?", `<${value}`)).results[0].holds);
    add({ what: `\`${formula}\``, ours, against: "the plain check at that bound", theirs, target: { timesTheirs: 2 } });
  }
}
