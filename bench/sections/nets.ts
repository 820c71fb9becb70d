// Two of the Model Checking Contest's nets: generating them beside Spin, and the contest's formulas on them.
import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { formatCount } from "../../src/base/text.js";
import { readNet } from "../../src/lang/nets/read.js";
import type { CheckJson } from "../../src/report/json.js";
import { sourceOf } from "../../src/syntax/source.js";
import { promelaOf } from "../baselines/promela.js";
import { ALL_STATES, spinVerifier } from "../baselines/spin.js";
import { type Bench, dtg, scratchFile, type Trial, trial, verifiedRace } from "../harness.js";
import { besideRelease } from "./exploring.js";

const NETS = { "Kanban-5": "mcc/Kanban-PT-00005", "FMS-5": "mcc/FMS-PT-00005" };
const SUITES = ["CTLCardinality", "CTLFireability", "ReachabilityCardinality", "ReachabilityFireability"];
const KANBAN_6 = { states: 11_261_376, transitions: 115_708_992 };

interface Expected {
  readonly stateSpace: { readonly states: number; readonly edges: number };
  readonly verdicts: Record<string, Record<string, boolean | null>>;
}

type Size = typeof KANBAN_6;

const SPIN = "Spin, which stores no transitions";

function verifierOf(size: Size): (found: Size) => void {
  return ({ states, transitions }) => assert.deepEqual({ states, transitions }, size);
}

/** None without Spin. */
function spinTrials(name: string, pnml: string, size: Size): Trial[] {
  const spin = spinVerifier(name, promelaOf(readNet(sourceOf(pnml, `${name}.pnml`)).net), ALL_STATES);
  // Spin prints eight digits of its count, which has one more transition.
  const transitions = Number((size.transitions + 1).toPrecision(8)) - 1;
  return spin ? [trial(spin, verifierOf({ ...size, transitions }))] : [];
}

function textOf(model: string): string {
  return String(gunzipSync(readFileSync(model)));
}

async function generation({ add }: Bench, name: string, model: string, { stateSpace }: Expected): Promise<void> {
  const size = { states: stateSpace.states, transitions: stateSpace.edges };
  const ours = ["1", "2"].map((jobs) =>
    trial(
      () => dtg("check", model, "-f", "true", "--json", "--jobs", jobs),
      (output) => verifierOf(size)(JSON.parse(output).model),
    ),
  );
  const [alone, together, theirs] = await verifiedRace(1, ...ours, ...spinTrials(name, textOf(model), size));
  const beside = theirs === undefined ? {} : { against: SPIN, theirs };
  add({ what: `${name}, ${formatCount(size.states)} states, generated on one thread`, ours: alone, ...beside });
  add({ what: "the same on two", ours: together, ...beside });
}

/** Kanban-5 with one more token in each cell. */
async function largerKanban(bench: Bench, smaller: string): Promise<void> {
  const [name, model] = ["Kanban-6", scratchFile("kanban-6.pnml")];
  const pnml = textOf(smaller).replaceAll("<text>5</text>", "<text>6</text>");
  writeFileSync(model, pnml);
  const known = { name, args: [model, "-f", "true"], states: KANBAN_6.states, holds: [true], runs: 1 };
  const { milliseconds: ours } = await besideRelease(bench, known);
  const [theirs] = await verifiedRace(1, ...spinTrials(name, pnml, KANBAN_6));
  if (theirs) bench.add({ what: `${name} on two threads`, ours, against: SPIN, theirs, target: { timesAsFast: 5 } });
}

/** A step changes two places, however many there are. */
async function rings({ add }: Bench): Promise<void> {
  const trials = [10_000, 1000].map((places) => {
    const model = scratchFile(`ring-${places}.net`);
    const steps = Array.from({ length: places }, (_, at) => `tr t${at} p${at} -> p${(at + 1) % places}\n`);
    writeFileSync(model, `pl p0 (1)\n${steps.join("")}`);
    return trial(
      () => dtg("check", model, "-f", "true", "--json"),
      (output) => verifierOf({ states: places, transitions: places })(JSON.parse(output).model),
    );
  });
  const [ours, theirs] = await verifiedRace(3, ...trials);
  const what = "a ring of 10,000 places with one token";
  add({ what, ours, against: "one of 1,000", theirs, target: { timesTheirs: 10 }, isDetail: true });
}

function formulas({ add }: Bench, folder: string, model: string, { verdicts }: Expected): void {
  const suites = SUITES.map((suite) => join(folder, `${suite}.xml.gz`));
  const answers = Object.assign({}, ...SUITES.map((suite) => verdicts[suite]));
  for (const jobs of ["1", "2"]) {
    const { results, timings }: CheckJson = JSON.parse(dtg("check", model, ...suites, "--json", "--jobs", jobs));
    assert.equal(results.length, 64);
    for (const { name, holds } of results) if (answers[name] !== null) assert.equal(holds, answers[name], name);
    add({
      what: jobs === "1" ? "its 64 CTL and reachability formulas, on one thread" : "the same on two",
      ours: timings.checkMs,
      against: "its generation",
      isDetail: true,
      theirs: timings.loadMs,
      target: { timesTheirs: 1 },
    });
  }
}

export async function nets(bench: Bench): Promise<void> {
  await rings(bench);
  const root = join(bench.cases ?? "", "../nets");
  if (!existsSync(join(root, "expected.json"))) {
    console.error(`skipped: the contest's nets are not in ${root}, beside the folder that --cases names`);
    return;
  }
  const expected: Record<string, Expected> = JSON.parse(readFileSync(join(root, "expected.json"), "utf8")).mcc;
  for (const [name, path] of Object.entries(NETS)) {
    const model = join(root, path, "model.pnml.gz");
    await generation(bench, name, model, expected[path]);
    formulas(bench, join(root, path), model, expected[path]);
  }
  if (bench.isFull) await largerKanban(bench, join(root, NETS["Kanban-5"], "model.pnml.gz"));
}
