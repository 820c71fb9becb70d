// Two of the Model Checking Contest's nets: generating them beside Spin, and the contest's formulas on them.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { formatCount } from "../../src/base/text.js";
import { readNet } from "../../src/lang/nets/read.js";
import type { CheckJson } from "../../src/report/json.js";
import { sourceOf } from "../../src/syntax/source.js";
import { promelaOf } from "../baselines/promela.js";
import { ALL_STATES, spinVerifier } from "../baselines/spin.js";
import { type Bench, dtg, trial, verifiedRace } from "../harness.js";

const NETS = { "Kanban-5": "mcc/Kanban-PT-00005", "FMS-5": "mcc/FMS-PT-00005" };
const SUITES = ["CTLCardinality", "CTLFireability", "ReachabilityCardinality", "ReachabilityFireability"];
const TIMES_AS_FAST = [3, 4.5];

interface Expected {
  readonly stateSpace: { readonly states: number; readonly edges: number };
  readonly verdicts: Record<string, Record<string, boolean | null>>;
}

async function generation({ add, isFull }: Bench, name: string, model: string, expected: Expected): Promise<void> {
  const size = { states: expected.stateSpace.states, transitions: expected.stateSpace.edges };
  const verify = ({ states, transitions }: typeof size): void => assert.deepEqual({ states, transitions }, size);
  const { net } = readNet(sourceOf(String(gunzipSync(readFileSync(model))), model));
  const spin = spinVerifier(name, promelaOf(net), ALL_STATES);
  const ours = ["1", "2"].map((jobs) =>
    trial(
      () => dtg("check", model, "-f", "true", "--json", "--jobs", jobs),
      (output) => verify(JSON.parse(output).model),
    ),
  );
  const times = await verifiedRace(isFull ? 3 : 1, ...ours, ...(spin ? [trial(spin, verify)] : []));
  for (const [index, timesAsFast] of TIMES_AS_FAST.entries()) {
    add({
      what: index === 0 ? `${name}, ${formatCount(size.states)} states, generated on one thread` : "the same on two",
      ours: times[index],
      ...(spin && { against: "Spin, which stores no transitions", theirs: times[2], target: { timesAsFast } }),
    });
  }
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
}
