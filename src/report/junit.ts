import { describePlace } from "../base/errors.js";
import type { CheckJson, ResultJson } from "./json.js";
import { type Markup, markup } from "./markup.js";
import { formatError } from "./message.js";
import { plain } from "./terminal.js";
import { explanationLines, figuresOf, findingText, whyUnknown } from "./text.js";

interface TestCase {
  readonly name: string;
  readonly problem?: { readonly kind: "failure" | "error" | "skipped"; readonly message: string };
  readonly details: string;
}

export interface TestSuite {
  readonly name: string;
  readonly milliseconds: number;
  readonly cases: readonly TestCase[];
  readonly warnings: readonly string[];
}

function problemOf(result: ResultJson, report: CheckJson): TestCase["problem"] {
  const { formula, verdict } = result;
  if (verdict === "unknown")
    return { kind: "skipped", message: `${formula} is unknown: ${whyUnknown(report, result)}` };
  return {
    kind: "failure",
    message: `${formula} ${verdict === "holds" ? "holds, and was expected not to" : "does not hold"}`,
  };
}

/** `passes` judges the cases by their index: the results, then the findings. By default a formula must hold. */
export function suiteOf(
  name: string,
  report: CheckJson,
  passes = (index: number): boolean => report.results[index]?.holds === true,
): TestSuite {
  const cases = report.results.map((result, index): TestCase => {
    const details = [figuresOf(result), ...explanationLines(result, plain)].filter(Boolean).join("\n");
    return {
      name: result.name,
      details,
      ...(!passes(index) && { problem: problemOf(result, report) }),
    };
  });
  for (const finding of report.findings ?? []) {
    cases.push({
      name: finding.kind,
      ...(!passes(cases.length) && { problem: { kind: "failure", message: finding.message } }),
      details: findingText(finding, plain),
    });
  }
  for (const error of report.errors ?? []) {
    cases.push({
      name: error.place ? `query at ${describePlace(error.place)}` : "query",
      problem: { kind: "error", message: error.reason },
      details: formatError(error, plain),
    });
  }
  const { loadMs, checkMs } = report.timings;
  const warnings = [...(report.folded ? ["the folded graph was checked"] : []), ...report.warnings];
  return { name, milliseconds: loadMs + checkMs, cases, warnings };
}

/** GitLab keeps only the first of two cases with one name, and so could hide a failure. */
function* distinctlyNamed(cases: readonly TestCase[]): Generator<TestCase> {
  const taken = new Set(cases.map(({ name }) => name));
  const lastNumbers = new Map<string, number>();
  for (const testCase of cases) {
    const { name } = testCase;
    let number = (lastNumbers.get(name) ?? 0) + 1;
    while (number > 1 && taken.has(`${name} (${number})`)) number++;
    lastNumbers.set(name, number);
    yield number === 1 ? testCase : { ...testCase, name: `${name} (${number})` };
  }
}

function counts(cases: readonly TestCase[]): Markup {
  const count = (kind: string): number => cases.filter(({ problem }) => problem?.kind === kind).length;
  return markup`tests="${cases.length}" failures="${count("failure")}" errors="${count("error")}"${count("skipped") > 0 && markup` skipped="${count("skipped")}"`}`;
}

function caseXml(suite: string, { name, problem, details }: TestCase): Markup {
  const body = problem
    ? markup`<${problem.kind} message="${problem.message}">${details}</${problem.kind}>`
    : details && markup`<system-out>${details}</system-out>`;
  return markup`    <testcase classname="${suite}" name="${name}">${body}</testcase>\n`;
}

export function* junitXml(suites: readonly TestSuite[]): Generator<string> {
  yield markup`<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="dtg" ${counts(suites.flatMap((suite) => suite.cases))}>\n`
    .text;
  for (const { name, milliseconds, cases, warnings } of suites) {
    yield markup`  <testsuite name="${name}" ${counts(cases)} time="${(milliseconds / 1000).toFixed(3)}">\n`.text;
    for (const testCase of distinctlyNamed(cases)) yield caseXml(name, testCase).text;
    if (warnings.length > 0) yield markup`    <system-err>${warnings.join("\n")}</system-err>\n`.text;
    yield "  </testsuite>\n";
  }
  yield "</testsuites>\n";
}
