// Rebeca models from source to verdict, and the search behind them.
import assert from "node:assert/strict";
import { formatCount } from "../../src/base/text.js";
import { explorePacked } from "../../src/index.js";
import { type Bench, caseFile, measured, power, race } from "../harness.js";

/** RMC 2.14's run time without compiling, exporting or TCTL. These are recorded figures, not part of this run. */
const MODELS = [
  { name: "ticket-7", states: 581_962, holds: false, rmc: 4600 },
  { name: "yarn-3", states: 152_097, holds: true, rmc: 1300 },
  { name: "noc-7", states: 35_746, holds: false, rmc: 16_000 },
];

export function checkModel(
  bench: Bench,
  name: string,
  ...flags: string[]
): (ReturnType<typeof measured> & { states: number; holds: boolean }) | undefined {
  const [model, property] = [caseFile(bench, `${name}.rebeca`), caseFile(bench, `${name}.property`)];
  if (!model || !property) return undefined;
  const outcome = measured(
    "dist/cli.cjs",
    "check",
    model,
    property,
    "--json",
    ...(name.startsWith("noc") ? ["--lenient-index"] : []),
    ...flags,
  );
  const report = JSON.parse(outcome.stdout);
  assert.equal(report.results.length, 1);
  return { ...outcome, states: report.model.states, holds: report.results[0].holds };
}

export async function rebeca(bench: Bench): Promise<void> {
  const { add } = bench;
  for (const { name, states, holds, rmc } of MODELS) {
    const outcome = checkModel(bench, name);
    if (!outcome) continue;
    assert.deepEqual([outcome.states, outcome.holds], [states, holds]);
    add({
      what: `${name}, ${formatCount(states)} states, source to verdict`,
      ours: outcome.milliseconds,
      against: "RMC's search (recorded)",
      theirs: rmc,
      target: { timesAsFast: 1 },
    });
    add({ what: "its peak memory", ours: outcome.megabytes, unit: "MB", target: { atMost: 700 } });
  }
  const states = 2 * bench.states;
  const next = new Int32Array(1);
  const bytes = new Uint8Array(next.buffer);
  const [ours] = await race(1, async () => {
    const graph = await explorePacked({
      initial: bytes,
      successors(state, emit): void {
        next[0] = ((state[0] | (state[1] << 8) | (state[2] << 16) | (state[3] << 24)) + 1) % states;
        emit(bytes, 1);
      },
    });
    assert.equal(graph.stateCount, states);
  });
  add({ what: `\`explorePacked\`, a ring of ${power(states)} states`, ours });
}
