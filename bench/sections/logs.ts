// A long log of the pump, from its text to the line of its one late draining. Files are in the page cache.
import assert from "node:assert/strict";
import { closeSync, openSync, rmSync, statSync, writeFileSync } from "node:fs";
import { formatBytes } from "../../src/base/text.js";
import type { CheckResult } from "../../src/check/results.js";
import { type Bench, measured, power, run, scratchFile, trial, verifiedRace } from "../harness.js";

interface Style {
  readonly title: string;
  readonly header: string;
  row(seconds: number, flooded: boolean, level: number, running: boolean): string;
}

const TIMES_OF_DAY = Array.from({ length: 86_400 }, (_, second) => new Date(second * 1000).toISOString().slice(10));
const dates: string[] = [];

function timestamp(seconds: number): string {
  const day = Math.floor(seconds / 86_400);
  dates[day] ??= new Date(Date.UTC(2025, 0, 1 + day)).toISOString().slice(0, 10);
  return dates[day] + TIMES_OF_DAY[seconds % 86_400];
}

const STYLES: readonly Style[] = [
  {
    title: "CSV with timestamps",
    header: "time,sensor.flooded,sensor.level,pump.running\n",
    row: (seconds, flooded, level, running) => `${timestamp(seconds)},${+flooded},${level},${+running}\n`,
  },
  {
    title: "JSON Lines",
    header: "",
    row: (seconds, flooded, level, running) =>
      `{"time_s":${seconds},"sensor":{"flooded":${flooded},"level":${level}},"pump":{"running":${running}}}\n`,
  },
];

function writeRows(path: string, header: string, rows: number, rowAt: (at: number) => string): void {
  const file = openSync(path, "w");
  let text = header;
  for (let at = 0; at < rows; at++) {
    text += rowAt(at);
    if (text.length < 2 ** 16 && at < rows - 1) continue;
    writeFileSync(file, text);
    text = "";
  }
  closeSync(file);
}

/** A flood in every ten rows, 3 s apart. It lasts for five rows, but for nine from the row `late`. */
function writeLog(path: string, { header, row }: Style, rows: number, late: number): void {
  writeRows(path, header, rows, (at) => {
    const phase = at % 10;
    const flooded = phase < (at - phase === late ? 9 : 5);
    return row(3 * at, flooded, flooded ? phase >> 2 : 0, flooded && phase > 1);
  });
}

const CASES = 100_000;

/** The cases take turns, and each asks and is answered in turn. One answer, in the row `lost`, never comes. */
function writeCases(path: string, rows: number, lost: number): void {
  writeRows(path, "time,request,event\n", rows, (at) => {
    const event = at === lost ? "drop" : Math.floor(at / CASES) % 2 === 0 ? "ask" : "answer";
    // A prime factor scatters the names, as real identifiers are.
    return `${timestamp(at)},r${((at % CASES) * 2_654_435_761).toString(16)},${event}\n`;
  });
}

async function cases(path: string, rows: number, add: Bench["add"]): Promise<void> {
  const lost = rows - CASES / 2;
  writeCases(path, rows, lost);
  const formula = `AG(enabled("ask") -> AF<=${CASES} enabled("answer"))`;
  const command = ["check", path, "-f", formula, "--format", "log", "--time-unit", "s", "--ended", "--json"];
  const resultOf = ({ stdout }: { stdout: string }): CheckResult => JSON.parse(stdout).results[0];
  const [ours, theirs] = await verifiedRace(
    2,
    trial(
      () => measured("dist/cli.cjs", ...command, "--case", "request"),
      (output) => {
        const { lines, failsIn } = resultOf(output);
        assert.deepEqual([lines, failsIn?.count, failsIn?.of], [[lost - CASES + 2, lost + 2], 1, CASES]);
      },
    ),
    trial(
      () => measured("dist/cli.cjs", ...command),
      (output) => assert.equal(resultOf(output).verdict, "holds"),
    ),
  );
  const what = `a log of ${power(rows)} rows in ${power(CASES)} interleaved cases, with \`--case\`, whole process`;
  add({ what, ours, against: "the same log as one run", theirs });
}

export async function logs({ isFull, add }: Bench): Promise<void> {
  const rows = isFull ? 1e7 : 1e6;
  const late = rows - 100;
  const path = scratchFile("run.log");
  for (const style of STYLES) {
    writeLog(path, style, rows, late);
    const line = late + (style.header ? 2 : 1);
    const command = ["check", path, "datasets/pump.property", "--format", "log", "--time-unit", "s", "--json"];
    let peak = 0;
    const [ours, theirs] = await verifiedRace(
      2,
      trial(
        () => measured("dist/cli.cjs", ...command),
        ({ stdout, megabytes }) => {
          const { model, results } = JSON.parse(stdout);
          assert.deepEqual([model.states, results[0].verdict, results[1].lines], [rows, "unknown", [line, line + 9]]);
          peak = megabytes;
        },
      ),
      trial(
        () => run("awk", "-F,", "{ cells += NF } END { print NR }", path),
        (lines) => assert.equal(Number(lines), rows + (style.header ? 1 : 0)),
      ),
    );
    const what = `a log of ${power(rows)} rows of ${style.title} (${formatBytes(statSync(path).size)}), whole process`;
    add({ what, ours, against: "`awk` splitting it at commas", theirs });
    add({ what: "its peak memory", ours: peak, unit: "MB" });
  }
  await cases(path, rows, add);
  rmSync(path);
}
