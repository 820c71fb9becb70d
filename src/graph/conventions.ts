// How formulas read a graph, where that depends on its source. The checker asks this, and knows no source by name.
import type { Graph, Origin } from "./graph.js";
import { lineIn } from "./log.js";

/** What a report says of its graph's source. */
export interface SourceNotes {
  /** Given if the graph is a log, with its `timeUnit` if it has one. */
  readonly log?: { readonly unit?: string };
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

function ofLog({ unit, events }: NonNullable<Origin["log"]>): Conventions {
  return {
    noun: "log",
    isUndeclared: true,
    stateEvents: { variable: events, remedy: "call their column event or action, or name it with --event-column" },
    isRecord: true,
    lineOf: lineIn,
    notes: { log: { unit } },
  };
}

/** They follow from the origin, which is plain data, and so they last through a snapshot. */
export function conventionsOf({ parts: { origin } }: Graph): Conventions {
  return {
    noun: "model",
    ...(origin.simplified && { noun: "simplified export", omitsUnseen: true }),
    ...(origin.floatingTime && { timeless: FLOATING_TIME }),
    ...(origin.log && ofLog(origin.log)),
  };
}
