// How formulas read a graph, where that depends on its source. The checker asks this, and knows no source by name.
import type { StateIndex } from "./arrays.js";
import type { Graph, Origin } from "./graph.js";
import { lineIn } from "./log.js";

/** What a report says of its graph's source. */
export interface SourceNotes {
  /** Given if the graph is a log, with its `timeUnit` and its number of cases if it has those. */
  readonly log?: { readonly unit?: string; readonly cases?: number };
}

export interface Conventions {
  /** What a message calls the source. */
  readonly noun: string;
  /** Nothing declares types or values. So 0 and 1 are conditions too, and a text may be named that never occurs. */
  readonly isUndeclared?: boolean;
  /** Given if an event belongs to a state, in place of a transition: the variable that holds it, if there is one. */
  readonly stateEvents?: { readonly variable?: string; readonly remedy: string };
  /** The graph is a record of what has happened, so its deadlocks are no faults, and its paths are finite. */
  readonly isRecord?: boolean;
  /** Given if each state comes from a line of a file, and the states are in the order of a run. */
  readonly lineOf?: (stateName: string) => number;
  /** Given if each initial state starts a run that has a name: that of a state's run. */
  readonly runOf?: (state: StateIndex) => string;
  /** The entry to those runs, which is none of their states. It stays in a graph that starts elsewhere. */
  readonly entry?: StateIndex;
  /** The source has no variables, and leaves out a proposition that is never true. */
  readonly omitsUnseen?: boolean;
  /** Given if durations mean nothing: the refusal of a time bound. */
  readonly timeless?: { readonly reason: string; readonly remedy: string };
  readonly notes?: SourceNotes;
}

const FLOATING_TIME = {
  reason: "a time bound cannot be checked on a floating-time (FTTS) export",
  remedy: "export again with TTS semantics: give RMC the --tts option",
};

/** The value of a variable, as it was written. */
function spelling({ parts: { variables } }: Graph, name: string): Conventions["runOf"] {
  const { type, open } = variables.columns.get(name) ?? {};
  return open && ((state) => (type === "actor" ? variables.actors[open()(state, 0)] : String(open()(state, 0))));
}

/** A log's entry comes after its rows, and has no line. */
function entryToCases(graph: Graph): StateIndex | undefined {
  if (graph.parts.origin.severalInitial) return graph.initial;
  const last = graph.stateCount - 1;
  return Number.isNaN(lineIn(graph.stateName(last))) ? last : undefined;
}

function ofLog(graph: Graph, { unit, events, cases }: NonNullable<Origin["log"]>): Conventions {
  const { edges } = graph.parts;
  const entry = cases === undefined ? undefined : entryToCases(graph);
  const runCount = entry === undefined ? 1 : edges.outDegrees[entry];
  return {
    noun: "log",
    isUndeclared: true,
    stateEvents: { variable: events, remedy: "call their column event or action, or name it with --event-column" },
    isRecord: true,
    lineOf: lineIn,
    runOf: cases === undefined ? undefined : spelling(graph, cases),
    entry,
    notes: { log: { unit, ...(cases !== undefined && { cases: runCount }) } },
  };
}

/** They follow from the origin, which is plain data, and so they last through a snapshot. */
export function conventionsOf(graph: Graph): Conventions {
  const { origin } = graph.parts;
  return {
    noun: "model",
    ...(origin.simplified && { noun: "simplified export", omitsUnseen: true }),
    ...(origin.floatingTime && { timeless: FLOATING_TIME }),
    ...(origin.log && ofLog(graph, origin.log)),
  };
}
