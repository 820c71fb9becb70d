// What walks alone settle in a few seconds, on the contest's nets that no graph can hold.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Bench, caseFile, dtg, scratchFile } from "../harness.js";

const SECONDS = 5;

interface Known {
  readonly net: string;
  readonly answers: Readonly<Record<string, boolean>>;
}

interface Result {
  readonly name: string;
  readonly formula: string;
  readonly verdict: string;
  readonly holds: boolean;
}

/** How many of a net's formulas a run can settle, and how many were. Each answer is compared, and each trace replayed. */
function settled(folder: string, { answers }: Known): [possible: number, found: number] {
  const model = join(folder, "model.pnml.gz");
  const suites = readdirSync(folder).flatMap((name) => (name.startsWith("Reachability") ? join(folder, name) : []));
  const flags = ["--method", "walk", "--time-limit", `${SECONDS}`, "--trace", "--json"];
  const output = dtg("verify", model, ...suites, ...flags);
  const results: Result[] = JSON.parse(output).results;
  const found = results.filter(({ verdict }) => verdict !== "unknown");
  for (const { name, holds } of found) assert.equal(holds, answers[name] ?? holds, name);
  const saved = scratchFile("walks.json");
  writeFileSync(saved, output);
  assert.equal(dtg("replay", model, saved).match(/^valid/gm)?.length ?? 0, found.length);
  const canSettle = ({ name, formula }: Result): boolean => formula.startsWith("EF") === answers[name];
  return [results.filter(canSettle).length, found.filter(canSettle).length];
}

export function walks(bench: Bench): void {
  const expected = caseFile(bench, "../contest/expected.json");
  if (!expected) return;
  const nets: Known[] = JSON.parse(readFileSync(expected, "utf8")).filter(({ net }: Known) => net.includes("-PT-"));
  const tallies = nets
    .slice(0, bench.isFull ? undefined : 2)
    .map((known) => settled(join(dirname(expected), known.net), known));
  const [possible, found] = [0, 1].map((column) => tallies.reduce((sum, tally) => sum + tally[column], 0));
  bench.add({
    what: `settled by \`--method walk\` on ${tallies.length} large nets of the contest, in ${SECONDS} s each`,
    ours: found,
    unit: "formulas",
    against: "those that a run can settle",
    theirs: possible,
    target: { atLeast: Math.ceil(0.9 * possible) },
  });
}
