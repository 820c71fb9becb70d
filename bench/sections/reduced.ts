// What slicing, symmetry and partial orders gain, from source to verdict, and what they cost where they gain nothing.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import type { VerifyReport } from "../../src/index.js";
import { type Bench, caseFile, dtg, scratchFile, type Trial, trial, verifiedRace } from "../harness.js";

const ROUNDS = 7;

const TEN_STATES = `reactiveclass Dial(2) { statevars { int at; } Dial() { self.turn(); }
  msgsrv turn() { at = (at + 1) % 5; self.turn() after(1); } } main { Dial dial():(); }`;

interface Study {
  readonly what: string;
  /** A path that starts with a dot is among the case studies. */
  readonly files: readonly string[];
  readonly flags?: readonly string[];
  /** The greatest share of the whole graph's states that may be stored. */
  readonly share?: number;
  readonly isLong?: boolean;
}

const published = (name: string, more?: Partial<Study>): Study => ({
  what: name,
  files: [`./${name}.rebeca`, `./${name}.property`],
  ...more,
});
const bundled = (what: string, model: string, suite: string, ...flags: string[]): Study => ({
  what,
  files: [`datasets/${model}`, `datasets/${suite}`],
  flags,
});

const IRREDUCIBLE: readonly Study[] = [
  bundled("TTA, 4 nodes", "tta.rebeca", "tta.property", "-D", "nodes=4"),
  bundled("TTCAN, 4 masters", "ttcan.rebeca", "ttcan.property", "-D", "masters=4"),
  bundled("the serial line", "serial.rebeca", "serial.tctl"),
];

const STUDIES: readonly Study[] = [
  published("ticket-8", { isLong: true }),
  published("yarn-4", { isLong: true }),
  published("noc-8", { flags: ["--lenient-index"], share: 1 / 20 }),
  { what: "with_time", files: ["./wild/with_time-0d1f23.rebeca"], share: 1 / 20 },
  published("tinyos-TDMA-25-5-3-10"),
  published("nrpfd-leasing"),
  { what: "Raft", files: ["./../actors/raft.rebeca", "./../actors/raft.tctl"], isLong: true },
  ...IRREDUCIBLE,
];

function written(name: string, text: string): string {
  writeFileSync(scratchFile(name), text);
  return scratchFile(name);
}

function answering(args: readonly string[], expect: (report: VerifyReport) => void): Trial {
  return trial(
    () => dtg(...args, "--json"),
    (output) => expect(JSON.parse(output)),
  );
}

function verdictsIn({ results, findings }: VerifyReport): unknown {
  return [results.map(({ verdict, value }) => [verdict, value]), findings !== undefined];
}

async function gain(bench: Bench, { what, files, flags = [], share }: Study): Promise<void> {
  const paths = files.map((file) => (file.startsWith(".") ? caseFile(bench, file) : file));
  if (!paths.every((path) => path !== undefined)) return;
  const reports: VerifyReport[] = [];
  const by = (method: string): Trial =>
    answering(["verify", ...paths, ...flags, "--method", method], (report) => reports.push(report));
  const [ours, theirs] = await verifiedRace(1, by("reduced"), by("graph"));
  const [reduced, whole] = reports;
  assert.deepEqual(verdictsIn(reduced), verdictsIn(whole));
  bench.add({
    what: `${what}, stored by \`--method reduced\``,
    ours: reduced.model.states,
    unit: "states",
    against: "the whole graph",
    theirs: whole.model.states,
    ...(share && { target: { timesTheirs: share } }),
  });
  bench.add({ what: "source to verdict", ours, against: "the whole graph", theirs });
}

async function besideTenStates(bench: Bench, ten: Trial): Promise<void> {
  for (const [name, holds] of [
    ["ticket-8", false],
    ["yarn-4", true],
  ] as const) {
    const [model, suite] = [caseFile(bench, `${name}.rebeca`), caseFile(bench, `${name}.property`)];
    if (!model || !suite) continue;
    const study = answering(["verify", model, suite], ({ results }) => assert.equal(results[0].holds, holds));
    const [ours, theirs] = await verifiedRace(ROUNDS, study, ten);
    const target = { timesTheirs: 3 };
    bench.add({ what: `\`dtg verify\` of ${name}`, ours, against: "a model of ten states", theirs, target });
  }
}

/** The published ticket service, with more customers and room for them in its queues. */
function ticketService(text: string, customers: number): string {
  const all = Array.from({ length: customers }, (_, at) => `Customer c${at + 1}(a):(${at + 1});`);
  const enlarged = text.replaceAll("(10) {", `(${2 * customers}) {`).replace(/(?:\s*Customer c\d.*)+/, all.join("\n"));
  return written(`ticket-${customers}.rebeca`, enlarged);
}

async function manyCustomers(bench: Bench): Promise<void> {
  const file = caseFile(bench, "ticket-8.rebeca");
  if (!file) return;
  const [enough, tooMany] = [13, 14].map((customers) => ticketService(readFileSync(file, "utf8"), customers));
  const formula = ["-f", "AG(c1.sent -> AF<=? !c1.sent)"];
  const [bounded, missed] = await verifiedRace(
    3,
    answering(["verify", enough, ...formula], ({ results }) => assert.equal(results[0].value, 26)),
    answering(["verify", tooMany, ...formula], (report) => {
      assert.equal(report.findings?.[0].kind, "deadline-missed");
      assert.match(dtg("replay", tooMany, written("ticket-14.json", JSON.stringify(report))), /^valid\b/m);
    }),
  );
  bench.add({ what: "the longest wait among 13 customers", ours: bounded, target: { atMost: 2000 } });
  bench.add({ what: "the deadline that 14 miss", ours: missed });
}

async function withNothingToGain(bench: Bench, what: string, args: readonly string[]): Promise<void> {
  const reports: VerifyReport[] = [];
  const by = (command: string): Trial => answering([command, ...args], (report) => reports.push(report));
  const [ours, theirs] = await verifiedRace(ROUNDS, by("verify"), by("check"));
  for (const report of reports)
    assert.deepEqual([report.model.states, verdictsIn(report)], [reports[0].model.states, verdictsIn(reports[0])]);
  const target = { timesTheirs: 1.2 };
  bench.add({ what: `\`dtg verify\` of ${what}, which nothing reduces`, ours, against: "`dtg check`", theirs, target });
}

export async function reduced(bench: Bench): Promise<void> {
  const ten = [written("ten.rebeca", TEN_STATES), "-f", "AG dial.at < 5"];
  await besideTenStates(
    bench,
    answering(["verify", ...ten], ({ model }) => assert.equal(model.states, 10)),
  );
  await manyCustomers(bench);
  for (const study of STUDIES) if (bench.isFull || !study.isLong) await gain(bench, study);
  await withNothingToGain(bench, "ten states", ten);
  const long = written("long.rebeca", TEN_STATES.replace("% 5", "% 200000"));
  await withNothingToGain(bench, "400,000 states", [long, "-f", "AG dial.at >= 0"]);
  for (const { what, files, flags = [] } of IRREDUCIBLE) await withNothingToGain(bench, what, [...files, ...flags]);
}
