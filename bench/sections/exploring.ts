// From a model's source to its verdict, beside the first release, and on one thread against two.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { formatCount } from "../../src/base/text.js";
import { RELEASE, releasedCommand } from "../baselines/release.js";
import { type Bench, caseFile, measured, scratchFile, trial, verifiedRace } from "../harness.js";

interface Case {
  readonly name: string;
  readonly formula?: string;
  readonly states: number;
  readonly holds: boolean;
  readonly megabytes?: number;
  /** Given for the models of five million states, which are also folded, and quoted in the README. */
  readonly foldedStates?: number;
}

const CASES: readonly Case[] = [
  { name: "ticket-8", states: 5_226_433, holds: false, megabytes: 300, foldedStates: 472_481 },
  { name: "yarn-4", states: 5_105_280, holds: true, foldedStates: 361_257 },
  { name: "../faults/counter", formula: "AG(a.n == 7 -> AF<=1 a.n == 8)", states: 1_000_000, holds: true },
];
const QUICK: readonly Case[] = [{ name: "ticket-7", states: 581_962, holds: false }];
/** Counted by the first release. */
const TICKET_9: Case = { name: "ticket-9", states: 52_343_568, holds: false };

function verify(stdout: string, { states, holds }: Case): void {
  const { model, results } = JSON.parse(stdout);
  assert.deepEqual([model.states, results.map((result: Case) => result.holds)], [states, [holds]]);
}

async function compare(bench: Bench, released: string, known: Case): Promise<void> {
  const model = caseFile(bench, `${known.name}.rebeca`);
  if (!model) return;
  const suite = known.formula ? ["-f", known.formula] : [model.replace(/rebeca$/, "property")];
  const peaks = [0, 0, 0];
  const commands = [
    ["dist/cli.cjs", "2"],
    ["dist/cli.cjs", "1"],
    [released, "2"],
  ];
  const trials = commands.map(([command, jobs], index) =>
    trial(
      () => measured(command, "check", model, ...suite, "--json", "--jobs", jobs),
      ({ stdout, megabytes }) => {
        verify(stdout, known);
        peaks[index] = Math.max(peaks[index], megabytes);
      },
    ),
  );
  const [ours, alone, theirs] = await verifiedRace(3, ...trials);
  const what = `${known.name.replace(/.*\//, "")}, ${formatCount(known.states)} states, source to verdict`;
  const against = `commit ${RELEASE}`;
  const headline = known.foldedStates ? "a Timed Rebeca model of five million states, from its source" : undefined;
  bench.add({ what, ours, against, theirs, target: { timesAsFast: 3 }, headline });
  bench.add({
    what: "on two threads",
    ours,
    against: "one thread",
    theirs: alone,
    target: { timesAsFast: 1.5 },
    isDetail: true,
  });
  const target = known.megabytes ? { atMost: known.megabytes } : undefined;
  bench.add({ what: "its peak memory", ours: peaks[0], unit: "MB", against, theirs: peaks[2], target, headline });
  if (!known.foldedStates) return;
  const folded = measured("dist/cli.cjs", "check", model, ...suite, "--json", "--fold");
  assert.equal(JSON.parse(folded.stdout).model.states, known.foldedStates);
  bench.add({
    what: `the same with \`--fold\`, ${formatCount(known.foldedStates)} states`,
    ours: folded.megabytes,
    unit: "MB",
    against: "unfolded",
    isDetail: true,
    theirs: peaks[0],
  });
}

/** ticket-8 with one more customer, and the property about that one too. */
function nineCustomers(bench: Bench): void {
  const [model, property] = ["rebeca", "property"].map((extension) => caseFile(bench, `ticket-8.${extension}`));
  if (!model || !property) return;
  const [larger, longer] = ["rebeca", "property"].map((extension) => scratchFile(`ticket-9.${extension}`));
  writeFileSync(larger, readFileSync(model, "utf8").replace(/Customer c8.*/, "$& Customer c9(a):(9);"));
  writeFileSync(
    longer,
    readFileSync(property, "utf8").replace("(!cc8 ||", "(!c9.sent || AF(time <= 10, !c9.sent)) && $&"),
  );
  const { stdout, milliseconds, megabytes } = measured("dist/cli.cjs", "check", larger, longer, "--json");
  verify(stdout, TICKET_9);
  bench.add({ what: `ticket-9, ${formatCount(TICKET_9.states)} states, source to verdict`, ours: milliseconds });
  bench.add({ what: "its peak memory", ours: megabytes, unit: "MB", target: { atMost: 3000 } });
}

export async function exploring(bench: Bench): Promise<void> {
  const released = releasedCommand();
  if (released) for (const known of bench.isFull ? CASES : QUICK) await compare(bench, released, known);
  if (bench.isFull) nineCustomers(bench);
}
