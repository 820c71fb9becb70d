// What some formulas can see of a model, and so what a reduction must keep. It is plain data, which travels in the recipe.
import type { Formula } from "../../logic/syntax.js";
import { groupsOf } from "../symmetry/families.js";

/**
 * Each asks more than the one before.
 * - `reachability`: which values of the conditions can be reached, as in `AG p`, `EF p`, `sup`, or no formula at all.
 * - `linear`: in which orders they come along paths from the start, as in LTL, `AF p` and `AG(p -> AF q)`.
 * - `branching`: also where the paths part.
 */
export const LOGICS = ["reachability", "linear", "branching"] as const;
export type Logic = (typeof LOGICS)[number];

export interface Observation {
  /** The model's variables that are read, each with its elements, counted row by row. A single value is element 0. */
  readonly variables: ReadonlyMap<string, readonly number[] | "all">;
  readonly propositions: readonly string[];
  /** Those that must keep their identity: they are named as values, or own one of `variables`. */
  readonly actors: readonly string[];
  /** Sets of those actors within which every condition treats all alike, so that they may still change places. */
  readonly peers: readonly (readonly string[])[];
  /** The patterns of `enabled`, and of the events in sentences. */
  readonly actions: readonly string[];
  readonly readsDeadlock: boolean;
  /**
   * The largest parts without a temporal operator, with definitions written out. A model with an `interpreter` reads
   * them itself, so the lists above may then lack what they name.
   */
  readonly conditions: readonly Formula[];
  /** The fields of a state that such a model reads for them. */
  readonly fields: readonly number[];
  readonly logic: Logic;
  /** Whether a time bound occurs, so that the time of each change counts. */
  readonly isTimed: boolean;
  /** Whether single steps count, as for `X`. */
  readonly hasNext: boolean;
  readonly isFair: boolean;
  readonly paths: "maximal" | "divergent";
  /** Whether time passes in a deadlock. */
  readonly idles: boolean;
}

/** That of a search for findings alone. */
export const NOTHING: Observation = {
  variables: new Map(),
  propositions: [],
  actors: [],
  peers: [],
  actions: [],
  readsDeadlock: false,
  conditions: [],
  fields: [],
  logic: "reachability",
  isTimed: false,
  hasNext: false,
  isFair: false,
  paths: "maximal",
  idles: false,
};

/** The same for two actors exactly if the formulas cannot tell them apart. */
export function standingOf(actor: string, { actors, peers }: Observation): string {
  return actors.includes(actor) ? (peers.find((some) => some.includes(actor))?.[0] ?? actor) : "";
}

export function unionOf(parts: readonly Observation[]): Observation {
  const variables = new Map<string, readonly number[] | "all">();
  for (const [name, elements] of parts.flatMap((part) => [...part.variables])) {
    const known = variables.get(name) ?? [];
    variables.set(name, known === "all" || elements === "all" ? "all" : [...new Set([...known, ...elements])]);
  }
  const all = <Item>(of: (part: Observation) => readonly Item[]): Item[] => [...new Set(parts.flatMap(of))];
  const actors = all((part) => part.actors);
  return {
    variables,
    propositions: all((part) => part.propositions),
    actors,
    peers: groupsOf(actors, (actor) => `${parts.map((part) => standingOf(actor, part))}`).filter(
      ({ length }) => length > 1,
    ),
    actions: all((part) => part.actions),
    readsDeadlock: parts.some((part) => part.readsDeadlock),
    conditions: all((part) => part.conditions),
    fields: all((part) => part.fields),
    logic: LOGICS.findLast((logic) => parts.some((part) => part.logic === logic)) ?? "reachability",
    isTimed: parts.some((part) => part.isTimed),
    hasNext: parts.some((part) => part.hasNext),
    isFair: parts.some((part) => part.isFair),
    paths: parts.some((part) => part.paths === "divergent") ? "divergent" : "maximal",
    idles: parts.some((part) => part.idles),
  };
}
