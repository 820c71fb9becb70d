// npm run bench -- [--full] [--only SECTION,...] [--cases FOLDER]
// Each section's rows replace its earlier ones: in the manual with --full, else in build/. `--only=` just rewrites the pages.
// A new section is a function in sections/ that calls `add` for each row, and a line in SECTIONS.

import { rmSync } from "node:fs";
import { parseArgs } from "node:util";
import { requireChoice } from "../src/base/errors.js";
import { MANUAL, measuredHere, readFigures, writeFigures } from "./figures.js";
import { type Bench, type Row, SCRATCH, type Series, tidy } from "./harness.js";
import { TABLE_HEAD, tableRow } from "./report.js";
import { automata } from "./sections/automata.js";
import { campaigns } from "./sections/campaigns.js";
import { exploring } from "./sections/exploring.js";
import { files } from "./sections/files.js";
import { growth } from "./sections/growth.js";
import { kernels } from "./sections/kernels.js";
import { logs } from "./sections/logs.js";
import { ltl } from "./sections/ltl.js";
import { nets } from "./sections/nets.js";
import { onTheFly } from "./sections/on-the-fly.js";
import { por } from "./sections/por.js";
import { protocols } from "./sections/protocols.js";
import { rebeca } from "./sections/rebeca.js";
import { reduced } from "./sections/reduced.js";
import { reductions } from "./sections/reductions.js";
import { billion, child, scale } from "./sections/scale.js";
import { billionStates, search } from "./sections/search.js";
import { start } from "./sections/start.js";
import { studies } from "./sections/studies.js";
import { suites } from "./sections/suites.js";
import { threads } from "./sections/threads.js";
import { walks } from "./sections/walks.js";

const SECTIONS: Record<string, (bench: Bench) => unknown> = {
  kernels,
  threads,
  growth,
  suites,
  files,
  reductions,
  exploring,
  rebeca,
  "partial-order": por,
  reduced,
  search,
  ltl,
  logs,
  "on-the-fly": onTheFly,
  walks,
  start,
  nets,
  automata,
  scale,
  billion,
  "billion-states": billionStates,
  campaigns,
  protocols,
  studies,
};

async function measure(name: string, settings: Omit<Bench, "add">): Promise<Row[]> {
  const rows: Row[] = [];
  console.log(`\n${name}\n\n${TABLE_HEAD}`);
  const add = (row: Row): void => {
    rows.push(row);
    console.log(tableRow(row));
  };
  const began = performance.now();
  await SECTIONS[name]({ ...settings, add });
  console.log(`\n${name} took ${Math.round((performance.now() - began) / 1000)} s`);
  return rows;
}

async function main(isFull: boolean, names: readonly string[], cases: string): Promise<void> {
  for (const name of names) requireChoice("a section", name, Object.keys(SECTIONS));
  const [folder, states] = isFull ? [MANUAL, 5e6] : ["build", 1e6];
  const figures = readFigures(folder, states);
  rmSync(SCRATCH, { recursive: true, force: true });
  for (const name of names) {
    const growth: Series[] = [];
    const rows = await measure(name, { isFull, states, cases, growth });
    // A section that had nothing to run on leaves its figures as they were.
    if (rows.length > 0) figures.sections[name] = measuredHere(rows);
    if (growth.length > 0) figures.growth = growth;
    writeFigures(folder, figures, Object.keys(SECTIONS));
    await tidy();
  }
  writeFigures(folder, figures, Object.keys(SECTIONS));
  rmSync(SCRATCH, { recursive: true, force: true });
  console.log(`\nWritten to ${folder}/performance.*${isFull ? "" : "; the targets are set for --full"}`);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    full: { type: "boolean" },
    only: { type: "string" },
    cases: { type: "string" },
    child: { type: "boolean" },
  },
});
if (values.child) await child(positionals);
else
  await main(
    values.full === true,
    values.only?.split(",").filter(Boolean) ?? Object.keys(SECTIONS).filter((name) => !name.startsWith("billion")),
    values.cases ?? "../shared/rebeca",
  );
