// The figures on file, and the pages that are made from them.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, totalmem } from "node:os";
import { power, type Row, type Series } from "./harness.js";
import { chart, headlines, TABLE_HEAD, tableRow } from "./report.js";

interface Figures {
  readonly machine: string;
  readonly states: number;
  readonly results: Record<string, Row[]>;
  growth: Series[];
}

/** Those in `folder`, unless they were measured on another kind of machine or at another size. */
export function readFigures(folder: string, states: number): Figures {
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`;
  const path = `${folder}/performance.json`;
  const stored: Figures | undefined = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
  return stored?.machine === machine && stored.states === states
    ? stored
    : { machine, states, results: {}, growth: [] };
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
export function writeFigures(folder: string, figures: Figures, sections: readonly string[]): void {
  const measured = sections.flatMap((name) => (figures.results[name] ? [[name, figures.results[name]] as const] : []));
  const data = { ...figures, results: Object.fromEntries(measured) };
  writeFileSync(`${folder}/performance.json`, `${JSON.stringify(data, rounded, 1)}\n`);
  if (figures.growth.length > 0) writeFileSync(`${folder}/performance.svg`, chart(figures.growth));
  const tables = [
    `Measured on ${figures.machine}, at ${power(figures.states)} states unless a row says otherwise.`,
    ...measured.map(([name, rows]) => `### \`${name}\`\n\n${TABLE_HEAD}\n${rows.map(tableRow).join("\n")}`),
  ].join("\n\n");
  const summary = headlines(measured.flatMap(([, rows]) => rows));
  if (folder === "docs/reference") {
    replaceMeasured("docs/reference/performance.md", tables);
    replaceMeasured("README.md", summary);
  } else writeFileSync(`${folder}/performance.md`, `${summary}\n\n${tables}\n`);
}
