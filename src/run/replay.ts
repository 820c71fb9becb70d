// Replays the traces of a saved result on a model, each in the cheapest way that it allows.

import type { Diagnostic } from "../base/diagnostic.js";
import { DtgError } from "../base/errors.js";
import { quote } from "../base/text.js";
import type { CompiledModel } from "../engines/subject.js";
import { FindingError } from "../evidence/finding.js";
import { type Execution, execute, replay } from "../evidence/replay.js";
import type { Trace } from "../evidence/trace.js";
import { Outgoing } from "../explore/outgoing.js";
import type { InputSource } from "../formats/io/input.js";
import { type Graph, graphOf } from "../graph/graph.js";
import { type LanguageModel, originOf } from "../model/executable.js";
import { fold } from "../reduce/fold.js";
import type { SavedTraces } from "../report/saved.js";
import { type LoadOptions, type OpenModel, type Replay, withModel } from "./load.js";

export interface Replayed {
  /** For each trace, why it is not a run of the model. */
  readonly faults: readonly (string | undefined)[];
  readonly warnings: readonly Diagnostic[];
}

/** The graph of an earlier check. At a finding, that is what had been built. */
export async function graphAgain(
  model: OpenModel,
  options: Pick<LoadOptions, "fold">,
  needs: Parameters<OpenModel["graph"]>[0],
): Promise<Graph> {
  const loaded = await model.graph(needs).catch((error: unknown) => {
    if (error instanceof FindingError) return graphOf(error.graph);
    throw error;
  });
  return options.fold && !loaded.parts.origin.folded ? graphOf(fold(loaded)) : loaded;
}

function missedFinding(model: LanguageModel, { last }: Execution, kind: string): string | undefined {
  const found = new Outgoing(model).find(last).isStopped ? model.faultAt?.(last).kind : undefined;
  return found === kind ? undefined : `the last state has ${found ? `the finding ${found}` : "no finding"}`;
}

function readAsRelease02(name: string): Diagnostic {
  const reading = "as 0.2 read it, where a meta variable keeps no value between steps";
  const message = `the trace of ${quote(name)} was replayed on the model ${reading}; if one must, check again`;
  return { code: "assumed", message, property: name };
}

export function replaySaved(source: InputSource, saved: SavedTraces, given: LoadOptions): Promise<Replayed> {
  const { folded, por, idles, stoppedAtDeadlock, expanded, traces } = saved;
  const options = { ...given, fold: folded, ...(por && { por }), allowDeadlock: !stoppedAtDeadlock };
  const semantics = { deadlock: idles ? "idle" : "end" } as const;
  return withModel(source, options, async (model) => {
    // The traces of timed automata may lie in two graphs, and each says in which.
    const graphs = new Map<string, Graph>();
    const compilations = new Map<string, CompiledModel>();
    let warnings: readonly Diagnostic[] | undefined;
    async function graphFor(savedGraph: Trace["graph"]): Promise<Graph> {
      const key = JSON.stringify((model.compile && savedGraph) ?? null);
      const again: Replay = { savedGraph, expanded: savedGraph?.expanded ?? expanded };
      const graph = graphs.get(key) ?? (await graphAgain(model, options, again));
      graphs.set(key, graph);
      warnings ??= graph.diagnostics;
      return graph;
    }
    const fallbacks: Diagnostic[] = [];
    async function fitsRelease02(trace: Trace): Promise<boolean> {
      if (trace.run || !trace.graph || !model.compile) return false;
      const savedGraph = { ...trace.graph, asRelease02: true };
      try {
        return replay(await graphFor(savedGraph), trace, semantics) === undefined;
      } catch (error) {
        if (error instanceof DtgError) return false;
        throw error;
      }
    }
    async function faultOf({ trace, finding }: SavedTraces["traces"][number]): Promise<string | undefined> {
      if (!trace.run || !model.compile || given.init !== undefined)
        return replay(await graphFor(trace.graph), trace, semantics);
      const key = JSON.stringify(trace.graph ?? null);
      const compiled = compilations.get(key) ?? (await model.compile({ savedGraph: trace.graph }));
      compilations.set(key, compiled);
      const origin = originOf(compiled.model, compiled.warnings);
      warnings ??= origin.warnings;
      const execution = execute(compiled.model, origin, trace, semantics);
      return execution.fault ?? (finding && missedFinding(compiled.model, execution, finding));
    }
    const faults: (string | undefined)[] = [];
    for (const entry of traces) {
      const fault = await faultOf(entry);
      const isOld = fault !== undefined && (await fitsRelease02(entry.trace));
      if (isOld) fallbacks.push(readAsRelease02(entry.name));
      faults.push(isOld ? undefined : fault);
    }
    // Without a trace, a model that cannot be read must still be refused.
    if (traces.length === 0) await (model.compile ? model.compile({}) : graphFor(undefined));
    return { faults, warnings: [...(warnings ?? []), ...fallbacks] };
  });
}
