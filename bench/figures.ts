// The figures on file, and the pages that are made from them.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, totalmem } from "node:os";
import { power, type Row, type Series } from "./harness.js";
import { chart, headlines, pageTable, published } from "./report.js";

export const MANUAL = "docs/reference";

/** These compare dtg-check with itself or serve another page, so their rows are in the data alone. */
const DETAILED = [
  "threads",
  "growth",
  "suites",
  "reductions",
  "partial-order",
  "on-the-fly",
  "start",
  "scale",
  "campaigns",
  "protocols",
];

interface Section {
  readonly machine: string;
  readonly rows: readonly Row[];
}

interface Figures {
  readonly states: number;
  readonly sections: Record<string, Section>;
  growth: Series[];
}

/** Those in `folder`, unless they were measured at another size. */
export function readFigures(folder: string, states: number): Figures {
  const path = `${folder}/performance.json`;
  const stored: Figures | undefined = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
  return stored?.sections && stored.states === states ? stored : { states, sections: {}, growth: [] };
}

/** Each section names its own machine, so that measuring one leaves the others as they are. */
export function measuredHere(rows: readonly Row[]): Section {
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`;
  return { machine, rows: rows.map(published) };
}

export function replaceMeasured(path: string, text: string): void {
  const marked = /(<!-- measured -->\n)[\s\S]*(<!-- end of measured -->)/;
  writeFileSync(
    path,
    readFileSync(path, "utf8").replace(marked, (_, start, end) => `${start}${text}\n${end}`),
  );
  // The linter wants the columns aligned.
  execFileSync("node_modules/.bin/biome", ["format", "--write", path], { stdio: "pipe" });
}

function rounded(_: string, value: unknown): unknown {
  return typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(4)) : value;
}

/** Writes the data, the chart and the tables, with the sections in the order given. */
export function writeFigures(folder: string, figures: Figures, order: readonly string[]): void {
  const measured = order.flatMap((name) => (figures.sections[name] ? [[name, figures.sections[name]] as const] : []));
  const data = { ...figures, sections: Object.fromEntries(measured) };
  writeFileSync(`${folder}/performance.json`, `${JSON.stringify(data, rounded, 1)}\n`);
  if (figures.growth.length > 0) writeFileSync(`${folder}/performance.svg`, chart(figures.growth));
  const usual = measured[0]?.[1].machine;
  const tables = [
    `Measured on ${usual}. Generated graphs have ${power(figures.states)} states.`,
    ...measured
      .filter(([name]) => folder !== MANUAL || !DETAILED.includes(name))
      .map(
        ([name, { machine, rows }]) =>
          `### \`${name}\`\n\n${machine === usual ? "" : `On ${machine}.\n\n`}${pageTable(rows)}`,
      ),
  ].join("\n\n");
  const summary = headlines(measured.flatMap(([, { rows }]) => rows));
  if (folder === MANUAL) {
    replaceMeasured(`${MANUAL}/performance.md`, tables);
    replaceMeasured("README.md", summary);
  } else writeFileSync(`${folder}/performance.md`, `${summary}\n\n${tables}\n`);
}
