// Loading, and whole processes. Files are in the page cache.
import assert from "node:assert/strict";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { formatBytes } from "../../src/base/text.js";
import { graphOf } from "../../src/graph/graph.js";
import { check, type Dtg, fold, generate, loadGraph, saveGraph } from "../../src/index.js";
import { FAR } from "../graphs.js";
import {
  type Bench,
  caseFile,
  dtg,
  measured,
  power,
  race,
  run,
  scratchFile,
  type Trial,
  trial,
  verifiedRace,
} from "../harness.js";
import { countExactly, verdictsOf, verifySameEdges } from "../verify.js";

/** In one process the allocator gives only `readFileSync` pages that are already mapped, which is most of the time. */
function inNewProcess(expression: string, expected: number): number {
  const program = `import { readFileSync } from "node:fs";
    import { loadGraph } from "dtg-check";
    const start = performance.now();
    console.log(JSON.stringify([${expression}, performance.now() - start]));`;
  const [value, milliseconds] = JSON.parse(run(process.execPath, "--input-type=module", "-e", program));
  assert.equal(value, expected);
  return milliseconds;
}

async function snapshots({ states, add }: Bench): Promise<void> {
  for (const family of ["actor", "random"] as const) {
    const path = scratchFile(`${family}.dtgb`);
    const { graph } = generate(family, { states });
    await saveGraph(graph, path);
    if (family === "actor") {
      verifySameEdges(await loadGraph(path), graph);
      const rounds = Array.from({ length: 7 }, () => [
        inNewProcess(`(await loadGraph("${path}")).transitionCount`, graph.transitionCount),
        inNewProcess(`readFileSync("${path}").length`, statSync(path).size),
      ]);
      const [ours, theirs] = [0, 1].map((side) => Math.min(...rounds.map((round) => round[side])));
      add({
        what: `opening a snapshot of ${formatBytes(statSync(path).size)}`,
        ours,
        against: "reading its bytes",
        theirs,
        target: { timesTheirs: 2 },
      });
    }
    const formulas = [`EF<=${FAR} goal`, `EF>=${FAR} goal`, `AF<=${FAR} p0`, `A(safe U>=${FAR} p0)`];
    const flags = formulas.flatMap((formula) => ["-f", formula]);
    const { stdout, megabytes } = measured("dist/cli.cjs", "check", path, "--jobs", "1", "--json", ...flags);
    assert.deepEqual(verdictsOf(JSON.parse(stdout)), verdictsOf(check(graph, formulas, { engine: "js" })));
    add({
      what: `peak memory a state, four operators, one job, whole process, ${family}`,
      ours: (megabytes * 1e6) / states,
      unit: "bytes",
      target: { atMost: 64 },
      isDetail: true,
    });
  }
}

async function text({ states, add }: Bench): Promise<void> {
  for (const family of ["actor", "random"] as const) {
    const path = scratchFile(`${family}.dtg`);
    const { graph } = generate(family, { states: Math.ceil(states / 3) });
    await saveGraph(graph, path);
    const parse = (jobs?: number): Trial =>
      trial(
        () => loadGraph(path, { jobs }),
        (loaded) => verifySameEdges(loaded, graph),
      );
    const grep = trial(
      () => run("grep", "-c", "--", "->", path),
      (lines) => assert.equal(Number(lines), graph.transitionCount),
    );
    const [ours, alone, theirs] = await verifiedRace(3, parse(), parse(1), grep);
    add({
      what: `parsing ${power(states)} transitions of .dtg text, ${family}`,
      ours,
      against: "`grep -c -- '->'`",
      theirs,
      target: { timesTheirs: 10 },
    });
    add({ what: "the same with one job", ours: alone, against: "`grep -c -- '->'`", theirs, isDetail: true });
  }
}

async function exports(bench: Bench): Promise<void> {
  for (const [name, states, folded, holds] of [
    ["ticket-6", 73_461, 6997, false],
    ["yarn-3", 152_097, 17_260, true],
  ] as const) {
    const [zipped, property] = [caseFile(bench, `${name}.statespace.gz`), caseFile(bench, `${name}.property`)];
    if (!zipped || !property) continue;
    const path = scratchFile(`${name}.statespace`);
    writeFileSync(path, gunzipSync(readFileSync(zipped)));
    const verify = (json: string): void =>
      assert.deepEqual([JSON.parse(json).model.states, verdictsOf(JSON.parse(json))], [states, [holds]]);
    const [whole, grep] = await verifiedRace(
      10,
      trial(() => dtg("check", path, property, "--json"), verify),
      trial(
        () => run("grep", "-c", "<state ", path),
        (lines) => assert.equal(Number(lines), states),
      ),
    );
    const { stdout, megabytes } = measured("dist/cli.cjs", "check", path, property, "--json");
    verify(stdout);
    const isTarget = name === "ticket-6";
    const headline = isTarget ? "an Afra export of 73,461 states and 191 MB, to a verdict" : undefined;
    const what = `${name}'s export (${formatBytes(statSync(path).size)}), whole process`;
    bench.add({
      what,
      ours: whole,
      against: "`grep -c '<state '`",
      theirs: grep,
      headline,
      target: isTarget ? { timesTheirs: 3 } : undefined,
    });
    bench.add({
      what: "its peak memory",
      ours: megabytes,
      unit: "MB",
      headline,
      target: isTarget ? { atMost: 200 } : undefined,
    });
    const load = (): Promise<Dtg> => loadGraph(path, { variablesFor: [] });
    const graph = await load();
    const [goal] = graph.propositions;
    const count = countExactly(graphOf(graph), goal, 250);
    const [loading, folding, exact] = await verifiedRace(
      3,
      trial(load, (loaded) => assert.equal(loaded.stateCount, states)),
      trial(
        () => fold(graph),
        (reduced) => assert.equal(reduced.stateCount, folded),
      ),
      trial(
        () => check(graph, `EF=250 ${goal}`, { count: true }),
        ({ results }) => assert.equal(results[0].satisfyingCount, count),
      ),
    );
    bench.add({
      what: `folding ${name}`,
      ours: folding,
      against: "loading it",
      theirs: loading,
      target: { timesTheirs: 1 },
      isDetail: true,
    });
    bench.add({ what: `\`EF=250\` on ${name}, not folded`, ours: exact, target: { atMost: 1000 }, isDetail: true });
  }
}

export async function files(bench: Bench): Promise<void> {
  const small = scratchFile("small.dtg");
  dtg("generate", "grid", "--states", "10", "-o", small);
  const checkSmall = (): void => assert.match(dtg("check", small, scratchFile("small.tctl")), /4 of 4 hold/);
  const [ours, theirs] = await race(20, checkSmall, () => run(process.execPath, "-e", "0"));
  bench.add({
    what: "a ten-state model, whole process",
    ours,
    against: "`node -e 0`",
    theirs,
    target: { timesTheirs: 2.5 },
  });
  await exports(bench);
  await snapshots(bench);
  await text(bench);
}
