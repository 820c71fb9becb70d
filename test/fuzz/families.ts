// For each family of parsers: mutate one of the project's files, read it, and use whatever comes out.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { campaignOf } from "../../src/campaign/file.js";
import { readJournal } from "../../src/campaign/journal.js";
import { judged } from "../../src/campaign/outcome.js";
import { campaignCsv } from "../../src/campaign/report/text.js";
import { readDocument } from "../../src/formats/io/document.js";
import {
  check,
  DtgError,
  describe,
  fold,
  formatReport,
  loadGraph,
  loadSuite,
  minimize,
  replay,
} from "../../src/index.js";
import { readSuite as readQueries } from "../../src/lang/automata/syntax/queries.js";
import { suitesOf } from "../../src/logic/parse.js";
import { savedTraces } from "../../src/report/saved.js";
import { FORMATS } from "../../src/run/registry.js";
import { sourceOf } from "../../src/syntax/source.js";
import { seeded } from "../support/export.js";
import { runCheck } from "../support/run.js";
import { forged } from "../support/snapshot.js";
import { mutate } from "./mutate.js";

const fixture = (name) => readFileSync(name.includes("/") ? name : `test/fixtures/${name}`);
const pick = (choose, ...items) => items[choose(items.length)];

async function use(graph, choose) {
  if (graph.stateCount > 3000) return;
  const variable = [...graph.parts.variables.columns].find(([, { open, shape }]) => open && shape.length === 0)?.[0];
  const goal = variable ? `${JSON.stringify(variable)} == ${JSON.stringify(variable)}` : "deadlock";
  const uses = [
    () =>
      formatReport(
        check(graph, [`EF>=9 (${goal})`, "AF<=? deadlock", 'AF=7 enabled("*a*")', `F G (${goal})`], {
          trace: true,
          workLimit: 1e6,
          fair: choose(2) === 0,
        }),
        "html",
      ),
    () => describe(minimize(fold(graph))),
    async () => [
      ...(await FORMATS[pick(choose, "dtg", "dtgb", "aut", "csv", "json", "dot")].writer()).write(graph, {}).pieces,
    ],
  ];
  await pick(choose, ...uses)();
}

const engineFor = (choose) => (choose(20) === 0 ? "wasm" : "js");
const reading =
  (...files) =>
  async (choose, keep) => {
    const [name, format] = pick(choose, ...files);
    await use(
      await loadGraph(keep(mutate(fixture(name), choose)), {
        format: choose(8) ? format : undefined,
        engine: engineFor(choose),
        partial: choose(2) === 0,
        maxStates: 300,
        rewards: format === "drn" ? "time" : undefined,
      }),
      choose,
    );
  };

const EXTRA_SUITE = `define big = b.count * 2 / (a.count + 1) % 7 > -3 && a.flags[a.count] ? a.peer != null : (byte) b.count << 1 >= 0
one: E[idle U[1,9] done] <-> !EG>2 "idle" || AX AU(time < 2*3, big, deadlock)
idle -->[<=?] (done ∧ enabled("b.*"))
most: sup{EF big}: a.count / b.count, -b.count
inf: a.count
AG(done -> EF=12 big)
whenever idle, done within ?
between action "a*" and done becomes false, whenever big, idle then done within 7
after idle, big at most 2 times in any 5
before done, big only within 3 after idle
big no sooner than 2 after idle
always idle || done for at least 4
define live = GF done -> []<>(idle W !big)
LTLSPEC NAME two := G (b.count = 1 -> X (idle V done)) & F G !big
ltl three { always (idle implies eventually (big until done)) /\\ live }
E [ (G F "idle") & (F G AF<=? done) ] || A(G(idle -> (F<=3 big) && U(big, done)) && (live <-> X live))`;
let graphs: unknown[];

export const FAMILIES = {
  async suites(choose, keep) {
    graphs ??= await Promise.all(
      ["datasets/crossing.dtg", "datasets/pump.rebeca", "test/fixtures/small.statespace"].map((path) =>
        loadGraph(path),
      ),
    );
    const index = choose(3);
    const text = [fixture("datasets/crossing.tctl"), fixture("datasets/pump.property"), Buffer.from(EXTRA_SUITE)][
      index
    ];
    const options = {
      trace: true,
      count: true,
      workLimit: 1e6,
      paths: pick(choose, "maximal", "divergent"),
      fair: choose(2) === 0,
    };
    for (const { trace } of check(graphs[index], await loadSuite(keep(mutate(text, choose))), options).results) {
      if (trace && replay(graphs[index], trace)) throw new Error("a trace is no path");
    }
  },
  rebeca: reading(
    ["datasets/pump.rebeca", "rebeca"],
    ["datasets/retry.rebeca", "rebeca"],
    ["features.rebeca", "rebeca"],
    ["features.rebeca", "rebeca"],
  ),
  xml: reading(["small.statespace", "afra"]),
  /** A whole run, so that the queries, the regions and the traces are reached too. */
  async automata(choose, keep) {
    const [name, format] = pick(
      choose,
      ["datasets/fischer.xml", "uppaal"],
      ["workshop.xta", "xta"],
      ["workshop.xta", "xta"],
      ["relay.tck", "tck"],
      ["workshop.q", "xta"],
    );
    const changed = keep(mutate(fixture(name), choose));
    const isSuite = name.endsWith(".q");
    const formulas = isSuite ? readQueries(sourceOf(String(changed), name)) : format === "uppaal" ? [] : "AG !deadlock";
    const options = { format, engine: "js", jobs: 1, maxStates: 600, trace: true, workLimit: 1e6 };
    await runCheck(isSuite ? fixture("workshop.xta") : changed, suitesOf(formulas), options);
  },
  async nets(choose, keep) {
    if (choose(5))
      return reading(
        ["datasets/crossing.net", "net"],
        ["buffer.net", "net"],
        ["buffer.pnml", "net"],
        ["buffer-romeo.xml", "net"],
      )(choose, keep);
    const suite = await loadSuite(keep(mutate(fixture("buffer-properties.xml"), choose)));
    check(await loadGraph("test/fixtures/buffer.pnml", { engine: "js" }), suite, { trace: true, engine: "js" });
  },
  async logs(choose, keep) {
    const [name, timeUnit] = pick(choose, ["datasets/pump-run.csv", "s"], ["pump-run.jsonl", "0.25"]);
    const options = { format: "log", engine: "js", timeUnit, roundTimes: choose(2) === 0, ended: choose(2) === 0 };
    const graph = await loadGraph(keep(mutate(fixture(name), choose)), options);
    if (choose(2)) return use(graph, choose);
    check(graph, await loadSuite("datasets/pump.property"), { trace: true });
  },
  json: reading(["kettle.json", "json"]),
  async lines(choose, keep, folder) {
    if (choose(3))
      return reading(
        ["datasets/crossing.dtg", "dtg"],
        ["kettle.aut", "aut"],
        ["kettle.csv", "csv"],
        ["prism.tra", "tra"],
        ["storm.tra", "tra"],
        ["prism.pexp", "tra"],
        ["storm.drn", "drn"],
      )(choose, keep);
    const [model, option, name] = pick(
      choose,
      ["kettle.csv", "labels", "kettle.labels.csv"],
      ["prism.tra", "labels", "prism.lab"],
      ["storm.tra", "labels", "storm.lab"],
      ["prism.tra", "stateRewards", "prism.srew"],
      ["prism.tra", "transitionRewards", "prism.trew"],
      ["storm.tra", "transitionRewards", "storm.tra.rew"],
    );
    writeFileSync(join(folder, "companion"), keep(mutate(fixture(name), choose)));
    await use(await loadGraph(`test/fixtures/${model}`, { [option]: join(folder, "companion"), engine: "js" }), choose);
  },
  /** Campaigns, saved results and journals. Nothing is run. */
  async documents(choose, keep, folder) {
    const path = join(folder, "document");
    const [name, read] = pick(
      choose,
      ["datasets/campaign.json", async () => campaignOf(await readDocument(path), path, folder)],
      [
        "version-1.journal",
        async () => [
          ...campaignCsv({
            runs: [...(await readJournal(path)).values()].map((outcome) =>
              judged({ name: "run", expect: true }, outcome),
            ),
          }),
        ],
      ],
      [
        "result.json",
        async () => {
          const graph = await loadGraph("datasets/crossing.dtg", { engine: "js" });
          for (const { trace } of savedTraces(await readDocument(path), path).traces) replay(graph, trace);
        },
      ],
    );
    // A glob made at random could walk the whole disk.
    writeFileSync(
      path,
      keep(
        mutate(
          Buffer.from(
            String(fixture(name))
              .replace("*.dtg", "bridge.dtg")
              .replace(/"\$schema".*/, ""),
          ),
          choose,
        ),
      ),
    );
    await read();
  },
  /** With the checksums put right, or nearly every change would end at them. */
  async snapshots(choose, keep) {
    const original = fixture(pick(choose, "version-1.dtgb", "version-1-intervals.dtgb"));
    const change = (sections, directory) => {
      const bytes = pick(choose, ...Object.values(sections));
      const owner = pick(choose, directory, directory.origin, ...directory.sections, ...directory.variables);
      if (choose(3)) bytes[choose(1 + choose(bytes.length))] = pick(choose, 0, 1, 2, 3, 127, 255, choose(256));
      else
        owner[pick(choose, ...Object.keys(owner))] = pick(
          choose,
          0,
          1,
          3,
          -1,
          2 ** 31,
          1e9,
          0.5,
          "",
          "i8",
          "f64",
          "real",
          "actor",
          null,
          [],
          [0],
          [1e9],
          {},
          undefined,
        );
    };
    await use(
      await loadGraph(keep(choose(10) ? forged(original, change) : mutate(original, choose)), {
        engine: pick(choose, "js", engineFor(choose)),
      }),
      choose,
    );
  },
};

/** A result or a typed error is in order. Anything else is returned as a find, with the input that caused it. */
export async function fuzzOnce(family, seed, folder) {
  let input: Buffer;
  const keep = (bytes) => {
    input = bytes;
    return bytes;
  };
  try {
    await FAMILIES[family](seeded(Math.imul(seed, 0x9e3779b1)), keep, folder);
    return { outcome: "result" };
  } catch (error) {
    return error instanceof DtgError && error.remedy ? { outcome: "refusal" } : { outcome: "find", error, input };
  }
}
