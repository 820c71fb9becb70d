// LTL against Spin, on one system written for both. Spin explores as it checks, so our time includes exploring too.
import assert from "node:assert/strict";
import { formatCount } from "../../src/base/text.js";
import { check, type Dtg, explorePacked } from "../../src/index.js";
import { acceptanceCycles, spinVerifier } from "../baselines/spin.js";
import { type Bench, caseFile, measured, trial, verifiedRace } from "../harness.js";

/** A pipeline of buffers. Each stage passes a job on when the next has room, so all 10^6 fillings are reachable. */
const BUFFERS = 6;
const CAPACITY = 9;
const STATES = (CAPACITY + 1) ** BUFFERS;
const STAGES = Array.from({ length: BUFFERS + 1 }, (_, stage) => `stage${stage}`);

/** All of them hold, so neither tool can stop early. */
const PROPERTIES = [
  { what: "response", formula: "G(full -> F !full)", spin: "[] (full -> <> !full)", depth: 3e6 },
  {
    what: "response under an assumption, which needs an automaton",
    formula: "G F waiting -> G(full -> F !full)",
    spin: "([] <> waiting) -> [] (full -> <> !full)",
    depth: 6e6,
  },
];

function promela(formula: string): string {
  const processes = STAGES.map((name, stage) => {
    const [from, to] = [stage > 0 && `b[${stage - 1}]`, stage < BUFFERS && `b[${stage}]`];
    const guard = [from && `${from} > 0`, to && `${to} < ${CAPACITY}`].filter(Boolean).join(" && ");
    const effect = [from && `${from}--`, to && `${to}++`].filter(Boolean).join("; ");
    return `active proctype ${name}() { do :: d_step { ${guard} -> ${effect} } od }`;
  });
  const defines = [`#define full (b[${BUFFERS - 1}] == ${CAPACITY})`, "#define waiting (b[0] > 0)"];
  return [`byte b[${BUFFERS}];`, ...defines, ...processes, `ltl property { ${formula} }`, ""].join("\n");
}

function pipeline(): Promise<Dtg> {
  const next = new Uint8Array(BUFFERS);
  const actions = STAGES.map((name) => `${name}.pass`);
  return explorePacked({
    initial: new Uint8Array(BUFFERS),
    successors(state, emit): void {
      for (let at = 0; at < BUFFERS; at++) next[at] = state[at];
      for (let stage = 0; stage <= BUFFERS; stage++) {
        if ((stage > 0 && state[stage - 1] === 0) || (stage < BUFFERS && state[stage] === CAPACITY)) continue;
        if (stage > 0) next[stage - 1]--;
        if (stage < BUFFERS) next[stage]++;
        emit(next, 0, actions[stage]);
        if (stage > 0) next[stage - 1]++;
        if (stage < BUFFERS) next[stage]--;
      }
    },
    propositions: { full: (state) => state[BUFFERS - 1] === CAPACITY, waiting: (state) => state[0] > 0 },
  });
}

export async function ltl(bench: Bench): Promise<void> {
  const explored = await pipeline();
  assert.equal(explored.stateCount, STATES);
  for (const [index, { what, formula, spin, depth }] of PROPERTIES.entries()) {
    const verifier = spinVerifier(String(index), promela(spin), acceptanceCycles(depth));
    const holds = (graph: Dtg, fair = false): boolean => check(graph, formula, { fair }).results[0].holds;
    const [ours, checking, fairly, theirs] = await verifiedRace(
      bench.isFull ? 2 : 1,
      trial(async () => holds(await pipeline()), assert),
      trial(() => holds(explored), assert),
      trial(() => holds(explored, true), assert),
      ...(verifier ? [trial(verifier, (result) => assert(result.holds && result.states >= STATES))] : []),
    );
    const baseline = { against: "Spin's verifier", theirs, target: { timesAsFast: 1 } };
    bench.add({ what: `${what}, ${formatCount(STATES)} states, exploring and checking`, ours, ...baseline });
    bench.add({ what: "the check alone", ours: checking, isDetail: true });
    bench.add({ what: "the check with `--fair`", ours: fairly, against: "without", theirs: checking, isDetail: true });
  }
  const [model, property] = ["rebeca", "property"].map((ending) => caseFile(bench, `wild/no_time-31655e.${ending}`));
  if (!model || !property) return;
  const { stdout, milliseconds } = measured("dist/cli.cjs", "check", model, property, "--json");
  const report = JSON.parse(stdout);
  assert.deepEqual([report.model.states, report.results.at(-1).fair], [126_217, true]);
  bench.add({ what: "no_time, 126,217 states, source to LTL verdict", ours: milliseconds, target: { atMost: 3000 } });
}
