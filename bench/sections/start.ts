// What a new process pays: the command before its first verdict, and the library in its first large pass.
import assert from "node:assert/strict";
import { RELEASE, releasedCommand } from "../baselines/release.js";
import { type Bench, run, type Trial, trial, verifiedRace } from "../harness.js";

const ROUNDS = 3;

function firstPass(formula: string, states: number, ...flags: string[]): { milliseconds: number; count: number } {
  const program = `import { check, generate } from "dtg-check";
    const { graph } = generate("actor", { states: ${states} });
    const start = performance.now();
    const count = check(graph, "${formula}", { count: true }).results[0].satisfyingCount;
    console.log(JSON.stringify({ milliseconds: performance.now() - start, count }));`;
  return JSON.parse(run(process.execPath, ...flags, "--input-type=module", "-e", program));
}

export async function start({ states, add }: Bench): Promise<void> {
  const released = releasedCommand();
  for (const [model, suite] of [
    ["crossing.dtg", "crossing.tctl"],
    ["pump.rebeca", "pump.property"],
  ]) {
    const answering = (command: string, verb: string): Trial =>
      trial(
        () => run(process.execPath, command, verb, `datasets/${model}`, `datasets/${suite}`),
        (output) => assert.match(output, /\b(\d+) of \1 hold/),
      );
    const [ours, checking, theirs, before] = await verifiedRace(
      15,
      answering("dist/cli.cjs", "verify"),
      answering("dist/cli.cjs", "check"),
      trial(
        () => run(process.execPath, "-e", "console.log(1)"),
        (output) => assert.equal(output, "1\n"),
      ),
      ...(released ? [answering(released, "check")] : []),
    );
    add({ what: `\`dtg verify ${model}\`, the whole process`, ours, against: "Node printing a line", theirs });
    const baseline = released && { against: `commit ${RELEASE}`, theirs: before, target: { timesTheirs: 1 } };
    add({ what: `\`dtg check ${model}\``, ours: checking, ...baseline, isDetail: true });
  }
  for (const formula of ["E(safe U<=1000000 goal)", "E(safe U>=1000000 goal)"]) {
    const rounds = Array.from({ length: ROUNDS }, () => [
      firstPass(formula, states),
      firstPass(formula, states, "--no-liftoff", "--no-wasm-lazy-compilation"),
    ]);
    assert.equal(new Set(rounds.flat().map(({ count }) => count)).size, 1);
    const [ours, theirs] = [0, 1].map((side) => Math.min(...rounds.map((round) => round[side].milliseconds)));
    add({
      what: `the library's first pass, \`${formula.replace("1000000", "c")}\``,
      ours,
      against: "V8 told to optimise all at once",
      theirs,
      target: { timesTheirs: 1.15 },
    });
  }
}
