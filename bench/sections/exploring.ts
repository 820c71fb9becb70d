// From a model's source to its verdict, beside the last release, and on one thread against two.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { formatCount } from "../../src/base/text.js";
import { RELEASE, releasedCommand } from "../baselines/release.js";
import { type Bench, caseFile, measured, scratchFile, trial, verifiedRace } from "../harness.js";

/** The counts and verdicts are those of the last release. */
export interface Exploration {
  readonly name: string;
  /** Those of `dtg check`. */
  readonly args: readonly string[];
  readonly states: number;
  readonly holds: readonly boolean[];
  readonly runs: number;
  /** Too small or too narrow to gain by threads, so it need only be no slower. */
  readonly isSerial?: boolean;
  readonly headline?: string;
}

interface Cost {
  readonly milliseconds: number;
  readonly megabytes: number;
}

async function costs(
  { args, states, holds, runs }: Exploration,
  ...commands: (readonly [command: string, jobs: number])[]
): Promise<Cost[]> {
  const peaks = commands.map(() => 0);
  const trials = commands.map(([command, jobs], index) =>
    trial(
      () => measured(command, "check", ...args, "--json", "--jobs", String(jobs)),
      ({ stdout, megabytes }) => {
        const { model, results } = JSON.parse(stdout);
        assert.deepEqual([model.states, results.map((result: { holds: boolean }) => result.holds)], [states, holds]);
        peaks[index] = Math.max(peaks[index], megabytes);
      },
    ),
  );
  const times = await verifiedRace(runs, ...trials);
  return times.map((milliseconds, index) => ({ milliseconds, megabytes: peaks[index] }));
}

/** Adds its rows, and returns what it costs on two threads. */
export async function besideRelease({ add }: Bench, known: Exploration): Promise<Cost> {
  const { name, states, isSerial, headline } = known;
  const released = releasedCommand();
  const [ours, alone, theirs] = await costs(
    known,
    ["dist/cli.cjs", 2],
    ["dist/cli.cjs", 1],
    ...(released ? [[released, 2] as const] : []),
  );
  const against = `commit ${RELEASE}`;
  add({
    what: `${name}, ${formatCount(states)} states, source to verdict`,
    ours: ours.milliseconds,
    ...(theirs && { against, theirs: theirs.milliseconds, target: { timesAsFast: isSerial ? 1 : 2 } }),
    headline,
  });
  if (isSerial) return ours;
  add({
    what: "on two threads",
    ours: ours.milliseconds,
    against: "one thread",
    theirs: alone.milliseconds,
    target: { timesAsFast: 1.6 },
    isDetail: true,
  });
  add({
    what: "its peak memory",
    ours: ours.megabytes,
    unit: "MB",
    ...(theirs && { against, theirs: theirs.megabytes, target: { timesTheirs: 1 } }),
    headline,
  });
  return ours;
}

function caseStudy(bench: Bench, name: string): string[] | undefined {
  const model = caseFile(bench, `${name}.rebeca`);
  return model ? [model, model.replace(/rebeca$/, "property")] : undefined;
}

async function foldedToo(bench: Bench, name: string, states: number, holds: boolean, kept: number): Promise<void> {
  const args = caseStudy(bench, name);
  if (!args) return;
  const headline = "a Timed Rebeca model of five million states, from its source";
  const known = { name, args, states, holds: [holds], runs: 1, headline };
  const whole = await besideRelease(bench, known);
  const [folded] = await costs({ ...known, args: [...args, "--fold"], states: kept }, ["dist/cli.cjs", 2]);
  const beside = { against: "unfolded", target: { timesTheirs: 1 }, isDetail: true } as const;
  const what = `the same with \`--fold\`, ${formatCount(kept)} states`;
  bench.add({ what, ours: folded.milliseconds, theirs: whole.milliseconds, ...beside });
  bench.add({ what: "its peak memory", ours: folded.megabytes, unit: "MB", theirs: whole.megabytes, ...beside });
}

/** ticket-8 with one more customer, and the property about that one too. */
function nineCustomers(bench: Bench): string[] | undefined {
  const [model, property] = caseStudy(bench, "ticket-8") ?? [];
  if (!model) return undefined;
  const [larger, longer] = ["rebeca", "property"].map((extension) => scratchFile(`ticket-9.${extension}`));
  writeFileSync(larger, readFileSync(model, "utf8").replace(/Customer c8.*/, "$& Customer c9(a):(9);"));
  writeFileSync(
    longer,
    readFileSync(property, "utf8").replace("(!cc8 ||", "(!c9.sent || AF(time <= 10, !c9.sent)) && $&"),
  );
  return [larger, longer];
}

function raft(bench: Bench): string[] | undefined {
  const model = caseFile(bench, "../actors/raft.rebeca");
  return model ? [model, model.replace(/rebeca$/, "tctl"), "-D", "N=4", "-D", "STAGGER=3"] : undefined;
}

/** Nearly every state has a local state of its own, since one actor keeps a flag and a message for each sender. */
function rollCall(senders: number): string[] {
  const file = scratchFile("roll-call.rebeca");
  const members = Array.from({ length: senders }, (_, id) => `Member m${id}(clerk):(${id});`);
  writeFileSync(
    file,
    `reactiveclass Clerk(${senders}) {
      statevars { boolean[${senders}] heard; }
      msgsrv here(int id) { heard[id] = !heard[id]; }
    }
    reactiveclass Member(2) {
      knownrebecs { Clerk clerk; }
      statevars { int id; }
      Member(int given) { id = given; self.answer(); }
      msgsrv answer() { if (?(true, false)) clerk.here(id) after(1); self.answer() after(2); }
    }
    main { Clerk clerk():(); ${members.join(" ")} }`,
  );
  return [file, "-f", "AG EF clerk.heard[0]"];
}

export async function exploring(bench: Bench): Promise<void> {
  const compare = async (args: string[] | undefined, known: Omit<Exploration, "args">): Promise<unknown> =>
    args && besideRelease(bench, { ...known, args });
  await compare(caseStudy(bench, "ticket-7"), {
    name: "ticket-7",
    states: 581_962,
    holds: [false],
    runs: 3,
    isSerial: true,
  });
  if (!bench.isFull) return;
  const counter = caseFile(bench, "../faults/counter.rebeca");
  const chain = counter ? [counter, "-f", "AG(a.n == 7 -> AF<=1 a.n == 8)"] : undefined;
  await compare(chain, { name: "counter", states: 1_000_000, holds: [true], runs: 2, isSerial: true });
  await foldedToo(bench, "ticket-8", 5_226_433, false, 472_481);
  await foldedToo(bench, "yarn-4", 5_105_280, true, 361_257);
  await compare(raft(bench), { name: "Raft with four nodes", states: 7_461_261, holds: [true, true, false], runs: 1 });
  await compare(rollCall(8), { name: "a roll call of eight", states: 1_745_152, holds: [true], runs: 1 });
  await compare(nineCustomers(bench), { name: "ticket-9", states: 52_343_568, holds: [false], runs: 1 });
}
