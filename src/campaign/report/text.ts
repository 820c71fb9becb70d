// A campaign's results as text, CSV and JUnit.
import { formatCount, listSome, plural } from "../../base/text.js";
import { cell } from "../../formats/csv/cell.js";
import { junitXml, suiteOf, type TestSuite } from "../../report/junit.js";
import { type Paint, padded, printable, widest } from "../../report/terminal.js";
import { formatTime, INEXACT, isInexact, isUnfinished, tallyOf } from "../../report/text.js";
import type { CampaignReport, RunReport } from "../outcome.js";

type Status = "ok" | "unexpected" | "unknown" | "error";

const SURPRISES = { holds: "holds unexpectedly", fails: "fails", unknown: "is unknown" } as const;

export function statusOf(run: RunReport): Status {
  if ("error" in run) return "error";
  if (run.asExpected) return "ok";
  const isWrong = run.findings || run.results.some(({ asExpected, verdict }) => !asExpected && verdict !== "unknown");
  return isWrong ? "unexpected" : "unknown";
}

export function millisecondsOf(run: RunReport): number | undefined {
  return "error" in run ? undefined : run.timings.loadMs + run.timings.checkMs;
}

export function summaryOf(run: RunReport): string {
  if ("error" in run)
    return run.checked ? `${tallyOf(run.checked.results, run.checked.errors)}; ${run.error}` : run.error;
  const { results, findings } = run;
  if (findings) return `finding: ${findings[0].message}`;
  if (results.length === 0) return isUnfinished(run) ? "no finding so far" : "no finding";
  const surprises = results.flatMap(({ name, verdict, asExpected }) =>
    asExpected ? [] : `${name} ${SURPRISES[verdict]}`,
  );
  const foreseen = results.flatMap(({ name, verdict, asExpected }) =>
    asExpected && verdict === "fails" ? `${name} fails as expected` : [],
  );
  const values = results.flatMap(({ name, value }) => (value === undefined ? [] : `${name} = ${value ?? "none"}`));
  const inexact = results.filter(isInexact).length;
  const tally = [tallyOf(results), inexact > 0 && `${formatCount(inexact)} ${INEXACT}`, run.folded && "folded"];
  const lists = [surprises, foreseen, values].map((list) => listSome(list, 3));
  return [tally.filter(Boolean).join(", "), ...lists].filter(Boolean).join("; ");
}

export function totalsOf({ runs }: CampaignReport): Record<Status, number> {
  const count = (status: Status): number => runs.filter((run) => statusOf(run) === status).length;
  return { ok: count("ok"), unexpected: count("unexpected"), unknown: count("unknown"), error: count("error") };
}

export function* campaignText(report: CampaignReport, paint: Paint): Generator<string> {
  const rows = report.runs.map((run) => {
    const figures =
      "error" in run ? ["", ""] : [plural(run.model.states, "state"), formatTime(millisecondsOf(run) ?? 0)];
    const remedy = "error" in run && run.remedy ? `; ${run.remedy}` : "";
    return [statusOf(run), printable(run.name), ...figures, printable(summaryOf(run) + remedy)];
  });
  const widths = [0, 1, 2, 3].map((column) => Math.min(60, widest(rows.map((row) => row[column]))));
  for (const [status, name, states, time, summary] of rows) {
    const painted = paint(
      status === "ok" ? "green" : status === "unknown" ? "yellow" : "red",
      padded(status, widths[0]),
    );
    yield `${[painted, padded(name, widths[1]), states.padStart(widths[2]), time.padStart(widths[3]), summary].join("  ")}\n`;
  }
  const { ok, unexpected, unknown, error } = totalsOf(report);
  yield `\n${plural(rows.length, "run")}: ${formatCount(ok)} as expected, ${formatCount(unexpected)} not, ${unknown > 0 ? `${formatCount(unknown)} unknown, ` : ""}${plural(error, "error")}\n`;
}

/** A row for each formula of each run, and one for a run that has none. */
export function* campaignCsv({ runs }: CampaignReport): Generator<string> {
  const line = (values: readonly unknown[]): string =>
    `${values.map((value) => cell(String(value ?? ""))).join(",")}\r\n`;
  // The byte-order mark tells a spreadsheet that this is UTF-8.
  yield "\ufeffrun,status,states,transitions,folded,load_ms,check_ms,name,formula,holds,as_expected,value,message\r\n";
  for (const run of runs) {
    const figures =
      "error" in run
        ? Array(5)
        : [run.model.states, run.model.transitions, run.folded, run.timings.loadMs, run.timings.checkMs];
    const start = [run.name, statusOf(run), ...figures];
    const results = "error" in run ? [] : run.results;
    for (const result of results) {
      const { name, formula, holds, asExpected, value, verdict } = result;
      const message = verdict === "unknown" ? verdict : isInexact(result) ? INEXACT : "";
      yield line([...start, name, formula, holds, asExpected, value, message]);
    }
    if (results.length === 0) yield line([...start, ...Array(5), summaryOf(run)]);
  }
}

export function campaignJunit({ runs }: CampaignReport): Generator<string> {
  return junitXml(
    runs.map((run): TestSuite => {
      if (!("error" in run)) return suiteOf(run.name, run, (index) => (run.results[index] ?? run).asExpected);
      if (run.checked) return suiteOf(run.name, run.checked);
      const problem = { kind: "error", message: run.error } as const;
      return {
        name: run.name,
        milliseconds: 0,
        warnings: [],
        cases: [{ name: run.name, problem, details: [run.remedy, run.stderr].filter(Boolean).join("\n") }],
      };
    }),
  );
}
