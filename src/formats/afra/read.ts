// Afra's state-space XML: full or simplified, old or new, timed or not. This file judges the export as a whole.

import { diagnostic } from "../../base/diagnostic.js";
import { DtgError } from "../../base/errors.js";
import { plural, quote } from "../../base/text.js";
import { nextMember } from "../../graph/bits.js";
import { Graph } from "../../graph/graph.js";
import { selectedVariables, type VariableColumn, type Variables } from "../../graph/variables.js";
import { finishDraft, type ReadOptions } from "../format.js";
import type { Input } from "../io/input.js";
import { readInRanges } from "../ranges.js";
import type { AfraOptions } from "./options.js";
import type { RecordReader } from "./records.js";
import { SPLITTER } from "./split.js";
import { REEXPORT } from "./xml.js";

function variablesOf({ variables: reader, declared }: RecordReader): Variables {
  const columns = new Map<string, VariableColumn>();
  for (const [name, { type, shape, width, values, rows, missing }] of reader.columns) {
    const why = missing ?? (rows < declared.length ? "it does not occur in every state" : undefined);
    const open = () => (state: number, element: number) => values[state * width + element];
    columns.set(name, why === undefined ? { type, shape, open } : { type, shape, missing: why });
  }
  const variables = {
    columns,
    actors: reader.actorNames.names.toArray(),
    constants: new Map(),
  };
  const order = declared.view();
  if (order.every((state, row) => state === row)) return variables;
  const rows = new Int32Array(order.length);
  order.forEach((state, row) => {
    rows[state] = row;
  });
  return selectedVariables(variables, rows);
}

function requireAllDeclared({ awaited, isDeclared, draft }: RecordReader, file: string): void {
  for (let at = 0; at < awaited.length; at += 2) {
    const state = awaited.items[at];
    if (isDeclared[state]) continue;
    const reason = `a transition names the state ${quote(draft.states.names.at(state))}, which the file does not have`;
    throw new DtgError("model", reason, { place: { file, line: awaited.items[at + 1] }, remedy: REEXPORT });
  }
}

/** Why the export cannot be whole, if there is proof of that. */
function signOfEarlyStop(reader: RecordReader, graph: Graph): string | undefined {
  if (reader.isCut) return `the file is cut short in the middle of an element, at line ${reader.line}`;
  // RMC labels every transition. Another program may well write a deadlock.
  const isTimedRun = reader.isTimed || (reader.hasTimeSteps && !reader.hasSilentSteps);
  if (graph.deadlockCount === 0 || (!isTimedRun && reader.root === "closed")) return undefined;
  const first = quote(graph.stateName(nextMember(graph.deadlocks, 0)));
  const sinks = `it has ${plural(graph.deadlockCount, "state")} without a transition, such as ${first}`;
  return reader.root === "closed"
    ? `${sinks}, which a finished timed run never has`
    : `the file is cut short, and ${sinks}`;
}

export async function read(input: Input, options: ReadOptions & AfraOptions): Promise<Graph> {
  const reader = await readInRanges(SPLITTER, input, options);
  if (reader.declared.length === 0) {
    const remedy = "see Afra's report: a failure in a constructor ends the run before the first state";
    throw new DtgError("incomplete", "the export has no whole state", { remedy });
  }
  requireAllDeclared(reader, input.name);
  reader.draft.initial = reader.declared.items[0];
  const variables = variablesOf(reader);
  const origin = {
    simplified: variables.actors.length === 0,
    floatingTime: reader.isTimed && !reader.hasTimeSteps,
    warnings: [],
  };
  const graph = await finishDraft(reader.draft, input, options, { variables, origin });
  const sign = signOfEarlyStop(reader, graph);
  if (sign !== undefined && !options.partial) {
    throw new DtgError("incomplete", `the export stopped early: ${sign}`, {
      remedy:
        "RMC stops at the first deadlock, failed assertion, queue overflow or missed deadline. Mend what its report " +
        "shows and export again, or give --partial to check the part that is there",
    });
  }
  if (sign !== undefined)
    input.warnings.push(
      diagnostic("incomplete", `the export stopped early, so verdicts may not hold for the whole model: ${sign}`, {
        file: input.name,
      }),
    );
  else if (reader.root !== "closed")
    input.warnings.push(diagnostic("incomplete", "the closing </transitionsystem> is missing", { file: input.name }));
  // RMC writes no deadlock, so these were never expanded. The state that it was expanding cannot be told.
  return sign === undefined ? graph : new Graph({ ...graph.parts, frontier: graph.deadlocks });
}
