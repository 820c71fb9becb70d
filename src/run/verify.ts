// One whole run, from a model's bytes to a report. The commands, the library, campaigns and the playground all come here.
import { DtgError, requireChoice } from "../base/errors.js";
import { validateOptions } from "../check/options.js";
import { ENGINES, METHODS, type Method } from "../engines/engines.js";
import { Inquiry, type InquiryOptions } from "../engines/inquiry.js";
import type { Interruption, VerifyReport } from "../engines/report.js";
import { Schedule } from "../engines/schedule.js";
import type { Subject } from "../engines/subject.js";
import { noReduction } from "../explore/reduction.js";
import { type InputSource, sourceName } from "../formats/io/input.js";
import type { Dtg } from "../graph/dtg.js";
import { Graph } from "../graph/graph.js";
import { requireFaultless } from "../lang/query-list.js";
import { type Formulas, suitesOf } from "../logic/parse.js";
import type { ParsedSuite } from "../logic/suite.js";
import { type CheckJson, checkJson } from "../report/json.js";
import { Deadline } from "./deadline.js";
import { FaultyQueries } from "./faulty-queries.js";
import { formatByExtension, formatNamed, formatNames, languageNamed } from "./formats.js";
import { type LoadOptions, type OpenModel, withModel } from "./load.js";
import type { FormatName } from "./registry.js";

export interface VerifyOptions extends Omit<LoadOptions, "variablesFor" | "exploreFor">, InquiryOptions {
  /** By default `auto`: whichever can help, the cheap ones first. */
  readonly method?: Method;
}

export interface RunOptions extends VerifyOptions {
  /** Ends the work as the time limit does, where `signal` would reject. */
  readonly interrupt?: AbortSignal;
}

/** Whoever says what a deadlock means to formulas expects one, so by default it is then no finding. */
export function allowsDeadlock({ deadlock, allowDeadlock }: VerifyOptions): boolean {
  return allowDeadlock ?? (deadlock === "end" || deadlock === "idle");
}

function hasFormula(suites: readonly ParsedSuite[]): boolean {
  return suites.some((suite) => suite.properties.length > 0);
}

function requireFormula(suites: readonly ParsedSuite[], format: FormatName | undefined): void {
  // A model in a language has its run-time errors to be checked for.
  if ((format && languageNamed(format)) || hasFormula(suites)) return;
  requireFaultless(suites);
  const [unchecked] = suites.flatMap((suite) => suite.warnings);
  throw new DtgError("usage", `there is no formula to check${unchecked ? ` (${unchecked})` : ""}`, {
    remedy: "give a suite file, or a formula with -f",
  });
}

class Verification {
  readonly faulty = new FaultyQueries();
  inquiry: Inquiry;
  schedule: Schedule | undefined;
  private readonly options: RunOptions & { readonly method: Method };

  constructor(
    public suites: readonly ParsedSuite[],
    given: RunOptions,
    private readonly signal: AbortSignal,
  ) {
    this.options = { ...given, allowDeadlock: allowsDeadlock(given), method: given.method ?? "auto", signal };
    this.inquiry = new Inquiry(undefined, suites, this.options);
  }

  async run(source: InputSource | Dtg): Promise<void> {
    const { options, signal } = this;
    const subject = source instanceof Graph ? this.given(source) : await this.open(source as InputSource);
    const engines = ENGINES.filter(({ method }) => options.method === "auto" || method === options.method);
    await this.faulty.without(this.suites, async (suites) => {
      this.inquiry = new Inquiry(subject, suites, options);
      this.schedule = new Schedule(engines, this.inquiry, signal);
      await this.schedule.run();
    });
  }

  private given(graph: Graph): Subject {
    requireFormula(this.suites, undefined);
    if (this.options.por) throw noReduction();
    return { kind: "graph", graph, mayHaveStrays: false };
  }

  private open(source: InputSource): Promise<Subject> {
    const { options } = this;
    requireChoice("format", options.format, formatNames("reader"));
    const named = options.format ?? formatByExtension(sourceName(source));
    if (named) requireFormula(this.suites, named);
    return withModel(source, options, async (model) => {
      requireFormula(this.suites, model.format);
      const own = hasFormula(this.suites) ? undefined : await model.queries();
      if (own) this.suites = [...this.suites, own];
      if (model.compile) return this.compiled(model.compile);
      const graph = await model.graph({ variablesFor: options.trace ? undefined : this.suites });
      const mayHaveStrays = !formatNamed(model.format)?.isExplored || options.init !== undefined;
      return { kind: "graph", graph, mayHaveStrays };
    });
  }

  /** It is compiled while its file is open, where a refusal can say what else the file may be. */
  private async compiled(compile: NonNullable<OpenModel["compile"]>): Promise<Subject> {
    const { requireBound } = await import("../engines/bind.js");
    return this.faulty.without(this.suites, async (suites): Promise<Subject> => {
      const compiled = await compile({ suites });
      requireBound(compiled.model, suites, this.options);
      return { kind: "model", ...compiled, compile: (some, changes) => compile({ suites: some }, changes) };
    });
  }
}

const ENDINGS = {
  "time-limit": "the time limit came first",
  interrupt: "the run was interrupted first",
  finding: "the search stopped at a finding",
} as const;

async function verifying(
  source: InputSource | Dtg,
  formulas: Formulas,
  options: RunOptions,
): Promise<[VerifyReport, loadedAt: number]> {
  requireChoice("method", options.method, METHODS);
  validateOptions(options);
  const [suites, deadline] = [suitesOf(formulas), new Deadline(options)];
  const verification = new Verification(suites, options, deadline.signal);
  let endedBy: Interruption | undefined;
  try {
    await verification.run(source);
  } catch (error) {
    if (!deadline.explains(error)) throw error;
    endedBy = deadline.cause;
  } finally {
    deadline.clear();
  }
  const { inquiry, schedule, faulty } = verification;
  const report = inquiry.report((question) => {
    const { method, reason } = schedule?.excuseFor(question) ?? { method: options.method ?? "auto" };
    return { method, reason: reason ?? ENDINGS[endedBy ?? "finding"] };
  });
  const property = verification.suites.flatMap(({ properties }) => properties).at(0)?.name;
  const diagnostics = report.diagnostics.map((one) => (one.code === "stopped-at-finding" ? { ...one, property } : one));
  return [faulty.addTo({ ...report, diagnostics, ...(endedBy && { endedBy }) }), inquiry.loadedAt];
}

/** Answers formulas about a model or a graph, and looks for a model's findings, by the cheapest sound way. */
export async function verify<State>(
  source: InputSource | Dtg<State>,
  formulas: Formulas = [],
  options: VerifyOptions = {},
): Promise<VerifyReport<State>> {
  const [report] = await verifying(source, formulas, options);
  return report as VerifyReport<State>;
}

/** The same with its timings, as the command prints it. */
export async function verifyToJson(
  source: InputSource | Dtg,
  formulas: Formulas,
  options: RunOptions,
): Promise<CheckJson> {
  const start = performance.now();
  const [report, loadedAt] = await verifying(source, formulas, options);
  return checkJson(report, { loadMs: loadedAt - start, checkMs: performance.now() - loadedAt });
}
