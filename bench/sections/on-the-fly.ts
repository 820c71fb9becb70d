// What a verdict costs that needs only the start of a state space, beside the least that any model costs.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { formatCount } from "../../src/base/text.js";
import { type Bench, caseFile, dtg, race, scratchFile } from "../harness.js";

const TEN_STATES = `reactiveclass Clock(2) {
  statevars { int hour; }
  Clock() { self.tick(); }
  msgsrv tick() { hour = (hour + 1) % 5; self.tick() after(1); }
}
main { Clock clock():(); }`;

const CASES = [
  { file: "ticket-8.rebeca", formula: "AG !(c1.sent && c2.sent)", verdict: "fails", value: undefined },
  { file: "../faults/endless.rebeca", formula: "AG<=50 (m.busy -> AF<=? !m.busy)", verdict: "holds", value: 2 },
];

export async function onTheFly(bench: Bench): Promise<void> {
  const small = scratchFile("ten-states.rebeca");
  writeFileSync(small, TEN_STATES);
  const checkSmall = (): string => dtg("check", small, "-f", "AG clock.hour < 5", "--json");
  assert.equal(JSON.parse(checkSmall()).model.states, 10);
  for (const { file, formula, verdict, value } of CASES) {
    const model = caseFile(bench, file);
    if (!model) continue;
    let output = "";
    const checkLarge = (): void => {
      output = dtg("check", model, "-f", formula, "--on-the-fly", "--json");
    };
    const [ours, theirs] = await race(10, checkLarge, checkSmall);
    const report = JSON.parse(output);
    assert.deepEqual([report.results[0].verdict, report.results[0].value], [verdict, value]);
    bench.add({
      what: `\`${formula}\` on ${/[\w-]+(?=\.rebeca)/.exec(file)}, ${formatCount(report.model.states)} states explored`,
      ours,
      against: "a model of ten states",
      theirs,
      target: { timesTheirs: 2 },
    });
  }
  await wholeSearch(bench);
}

/** The loss: an invariant that holds is decided only by the last state. */
async function wholeSearch(bench: Bench): Promise<void> {
  const model = caseFile(bench, "ticket-7.rebeca");
  if (!model) return;
  const outputs: string[] = [];
  const checks = [["--on-the-fly"], []].map(
    (flags) => (): unknown =>
      outputs.push(dtg("check", model, "-f", "AG ts.issueDelay == 2", "--json", "--jobs", "1", ...flags)),
  );
  const [ours, theirs] = await race(2, ...checks);
  for (const { model: size, results } of outputs.map((output) => JSON.parse(output)))
    assert.deepEqual([size.states, results[0].verdict], [581_962, "holds"]);
  bench.add({ what: "an invariant that needs all of ticket-7", ours, against: "the full search, one thread", theirs });
}
