// What the page may ask of its worker. Each check has a worker of its own.
import { DtgError } from "../../base/errors.js";
import type { Control } from "../../base/work.js";
import type { Finding } from "../../evidence/finding.js";
import { withRun } from "../../evidence/run.js";
import type { Trace } from "../../evidence/trace.js";
import type { Graph } from "../../graph/graph.js";
import { MOST_STEPS, timeline } from "../../report/html/timeline.js";
import type { CheckJson, ResultJson } from "../../report/json.js";
import { withModel } from "../../run/load.js";
import { merged, type OptionGroup } from "../../run/options.js";
import type { FormatName } from "../../run/registry.js";
import { offeredGroups } from "../options.js";
import type { Project, TextFile } from "../project.js";
import { type Checked, checkProject, graphOfCheck, graphOfRun } from "./checked.js";
import { type Drawing, drawingOf } from "./drawing.js";
import { Simulation, type StepOutlook } from "./simulation.js";

/** A `?` that holds is explained by a counterexample to any tighter bound, which is its worst case. */
type TraceKind = Trace["kind"] | "worst case";

/** A report whose traces, which can be long, stay in the worker. */
export interface Summary extends Omit<CheckJson, "results" | "findings"> {
  readonly results: readonly (Omit<ResultJson, "trace"> & { readonly traceKind?: TraceKind })[];
  readonly finding?: Omit<Finding, "trace">;
}

/** The path that the simulator shows. */
export interface ShownPath {
  /** HTML. */
  readonly timeline: string;
  readonly steps: number;
  readonly time: number;
}

export interface SimulatorView extends StepOutlook {
  readonly drawing: Drawing;
}

/** The index of a result, the finding, or nothing for a run that has only the initial state. */
export type TraceSource = number | "finding" | undefined;

/** By which a search on the fly grows, when a run reaches its frontier. */
const GROWTH = 4;

function kindOf({ kind }: Trace, { holds, value }: ResultJson): TraceKind {
  return kind === "counterexample" && holds && value !== undefined ? "worst case" : kind;
}

function runOf(trace: Trace): ShownPath {
  const { steps } = trace;
  return { timeline: timeline(trace).text, steps: steps.length - 1, time: steps[steps.length - 1].time };
}

export class Workbench {
  private checked!: Checked;
  private trace!: Trace;
  private simulation: Simulation | undefined;
  /** Whether the run has a small graph of its own, which grows with it. */
  private isAlong = false;
  /** Only the last is kept, since each may be large. */
  private loaded: { readonly key: string; readonly graph: Graph } | undefined;

  constructor(private readonly onProgress: Control["onProgress"]) {}

  /** The options that the model has a use for, or all if its format is not known. */
  async options(project: Project): Promise<OptionGroup[]> {
    return offeredGroups(await this.formatOf(project).catch(() => undefined));
  }

  /** Whether the name or the content is enough to go by. A table may be a graph or a log. */
  async tellsItsFormat(model: TextFile): Promise<boolean> {
    const format = await this.formatOf({ model, settings: {} }).catch(() => undefined);
    return format !== undefined && format !== "csv" && format !== "tsv";
  }

  async check(project: Project): Promise<Summary> {
    const format = await this.formatOf(project);
    const offered = merged(offeredGroups(format));
    const settings = Object.fromEntries(Object.entries(project.settings).filter(([name]) => name in offered));
    this.checked = await checkProject({ ...project, settings }, format, { onProgress: this.onProgress });
    const { results, findings: [found] = [], ...report } = this.checked.report;
    return {
      ...report,
      results: results.map(({ trace, ...result }) => ({ ...result, traceKind: trace && kindOf(trace, result) })),
      finding: found && { kind: found.kind, message: found.message, place: found.place },
    };
  }

  /** A trace is shown without waiting for its graph. */
  async begin(origin: TraceSource): Promise<ShownPath> {
    const { results, findings = [] } = this.checked.report;
    const given = origin === undefined ? undefined : (origin === "finding" ? findings[0] : results[origin]).trace;
    const { notes, onTheFly } = this.checked.report;
    // Only a search that was not enough by itself leaves a note.
    this.isAlong = given ? given.local === true : notes !== undefined && !onTheFly;
    const start = given
      ? undefined
      : this.isAlong
        ? (await graphOfRun(this.checked, undefined, [])).graph
        : await this.graphFor(undefined);
    this.simulation = start && new Simulation(start);
    this.trace = given ?? (this.simulation as Simulation).trace();
    return runOf(this.trace);
  }

  /** What can happen after a step of the run. */
  async view(at: number): Promise<SimulatorView> {
    const simulation = await this.simulationTo(at);
    return {
      ...simulation.outlook(at),
      drawing: drawingOf(simulation.graph, simulation.stateAt(at), simulation.stateAt(Math.max(0, at - 1))),
    };
  }

  /** Replaces all that follows a step by one of its choices. */
  async take(at: number, choice: number, duration: number): Promise<ShownPath> {
    if (at + 1 >= MOST_STEPS)
      throw new DtgError("limit", "the timeline is full", { remedy: "go back, or start a new run" });
    const simulation = await this.simulationTo(at);
    simulation.branch(at, choice, duration);
    this.trace = simulation.trace();
    return runOf(this.trace);
  }

  private formatOf({ model, settings }: Omit<Project, "suite">): Promise<FormatName> {
    return withModel(model, { format: settings.format as FormatName | undefined }, async ({ format }) => format);
  }

  /** A search on the fly goes on when the run reaches its frontier. The states that it had keep their names. */
  private async simulationTo(at: number): Promise<Simulation> {
    const { trace, checked } = this;
    if (this.isAlong) return this.simulationAlong(at);
    this.simulation ??= new Simulation(await this.graphFor(trace.graph), trace);
    while (this.simulation.isUnexplored(at) && !checked.report.findings) {
      const { expanded } = this.simulation.graph.parts.origin;
      if (expanded === undefined || this.simulation.graph.stateCount * 2 > (checked.options.maxStates ?? 0)) break;
      const graph = await this.graphFor(trace.graph, expanded * GROWTH);
      if (graph.parts.origin.expanded === expanded) break;
      this.simulation = new Simulation(graph, trace);
    }
    return this.simulation;
  }

  private async simulationAlong(at: number): Promise<Simulation> {
    if (this.simulation && !this.simulation.isUnexplored(at)) return this.simulation;
    const { trace } = this;
    const { run = [] } = this.simulation && !trace.run ? withRun(trace, this.simulation.graph) : trace;
    const { graph, states } = await graphOfRun(this.checked, trace.graph, run);
    const steps = trace.steps.map((step, index) => ({ ...step, state: graph.stateName(states[index]) }));
    this.simulation = new Simulation(graph, { ...trace, steps });
    return this.simulation;
  }

  private async graphFor(saved: Trace["graph"], further?: number): Promise<Graph> {
    const expanded = further ?? saved?.expanded ?? this.checked.report.onTheFly?.expanded;
    const key = JSON.stringify([saved, expanded]);
    if (this.loaded?.key !== key) this.loaded = { key, graph: await graphOfCheck(this.checked, saved, expanded) };
    return this.loaded.graph;
  }
}
