// Folding with partial-order reduction, beside folding without it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { formatCount } from "../../src/base/text.js";
import { runNow } from "../../src/base/work.js";
import { Dictionary } from "../../src/explore/dictionary.js";
import { runFolded } from "../../src/explore/folding.js";
import { Search } from "../../src/explore/search.js";
import { compile } from "../../src/lang/rebeca/compile.js";
import { sourceOf } from "../../src/syntax/source.js";
import { type Bench, caseFile, measured } from "../harness.js";

const MODELS = [
  { name: "noc-8", states: 136_666, target: { timesTheirs: 0.1 } },
  { name: "ticket-8", states: 5_226_433 },
  { name: "yarn-4", states: 5_105_280 },
];

/** Matches the states of the two graphs by their contents, compares every transition, and returns the states visited. */
function verify(file: string): number {
  const model = compile(sourceOf(readFileSync(file, "utf8"), file), { lenientIndex: true }, new Dictionary());
  const [plain, reduced] = [new Search(model, { fold: true }), new Search(model, { fold: true })];
  runNow(runFolded(plain));
  const visited = runNow(runFolded(reduced, model.reduction?.()));
  assert.equal(reduced.states.count, plain.states.count);
  const stored = reduced.stored();
  const twins = Int32Array.from({ length: plain.states.count }, (_, state) =>
    plain.states.find(plain.layout.pack(stored.fields(state)), 0),
  );
  const [expected, actual] = [plain, reduced].map((search) => runNow(search.finish({ warnings: [] })));
  for (const [state, twin] of twins.entries()) {
    const renamed = actual.transitionsFrom(state).map((step) => ({ ...step, to: twins[step.to] }));
    const [ours, theirs] = [renamed, expected.transitionsFrom(twin)].map((steps) =>
      steps.map(({ to, min, max, action }) => `${to} ${min} ${max} ${action}`).sort(),
    );
    assert.equal(ours.join(), theirs.join());
  }
  return visited;
}

export function por(bench: Bench): void {
  for (const { name, states, target } of MODELS.filter((model) => bench.isFull || model.target)) {
    const [file, property] = [caseFile(bench, `${name}.rebeca`), caseFile(bench, `${name}.property`)];
    if (!file || !property) continue;
    const [plain, reduced] = [[], ["--por"]].map((flags) =>
      measured("dist/cli.cjs", "check", file, property, "--json", "--lenient-index", "--fold", ...flags),
    );
    const [expected, { model, results }] = [plain, reduced].map(({ stdout }) => JSON.parse(stdout));
    assert.deepEqual(results, expected.results);
    assert.deepEqual(model, { ...expected.model, visited: verify(file) });
    bench.add({
      what: `${name} with \`--fold --por\`, visited to keep ${formatCount(model.states)}`,
      ours: model.visited,
      unit: "states",
      against: "unfolded",
      theirs: states,
      target,
    });
    bench.add({
      what: "source to verdict",
      ours: reduced.milliseconds,
      against: "`--fold`",
      theirs: plain.milliseconds,
    });
  }
}
