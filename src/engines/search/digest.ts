// The small graph on which the checker judges what a search has seen. It has the states that were sighted, and a path
// to each. A transition that would leave it is a loop instead, so each state can do just what it can in the model.
// Every state of it can be reached in the model, and if the search is complete, it has one of each kind that a formula
// seeks and the model has. So it gives the whole graph's verdicts, values and warnings, and its traces take no such loop.
import type { Work } from "../../base/work.js";
import { Outgoing } from "../../explore/outgoing.js";
import { Search } from "../../explore/search.js";
import { IntList } from "../../graph/arrays.js";
import { add, emptyBits } from "../../graph/bits.js";
import { Graph, type Origin } from "../../graph/graph.js";
import { numberedNames } from "../../graph/names.js";

function onlyWaits(outgoing: Outgoing): boolean {
  for (let transition = 0; transition < outgoing.count; transition++)
    if (outgoing.action(transition) >= 0) return false;
  return true;
}

/** Returns the states at which the model stops. */
function* addTransitions(digest: Search, origin: Origin, followsWaits: boolean): Work<Int32Array> {
  const { model, layout, states, draft } = digest;
  const [outgoing, stored, stopped] = [new Outgoing(model), digest.stored(), new IntList()];
  for (let state = 0; state < states.count; state++) {
    const fields = stored.fields(state).slice();
    if (outgoing.find(fields).isStopped) stopped.push(state);
    const keepsTargets = (state === 0 && origin.severalInitial) || (followsWaits && onlyWaits(outgoing));
    for (let transition = 0; transition < outgoing.count; transition++) {
      outgoing.take(transition, fields);
      const key = layout.pack(fields);
      outgoing.undo(transition, fields);
      const target = keepsTargets ? states.intern(key, 0) : states.find(key, 0);
      const action = digest.actionId(outgoing.action(transition));
      draft.edges.add(state, target < 0 ? state : target, outgoing.min(transition), outgoing.max(transition), action);
    }
    if (digest.isPauseDue()) yield;
  }
  return stopped.view();
}

export interface DigestOptions {
  /** A state that can only wait is followed until it can do more. */
  readonly followsWaits?: boolean;
  /** The states come without paths, and the initial one leaps to each. It then serves no trace. */
  readonly leaps?: boolean;
}

/** Its state `i` is `states[i]` of the search, which start with the initial one. */
export function* digestOf(
  search: Search,
  states: Int32Array,
  origin: Origin,
  { followsWaits = false, leaps }: DigestOptions = {},
): Work<Graph> {
  const [digest, stored] = [new Search(search.model, {}), search.stored()];
  for (const state of states) {
    digest.states.intern(digest.layout.pack(stored.fields(state)), 0);
    if (digest.isPauseDue()) yield;
  }
  // Whether a pattern matches any action is asked of all that the search has met.
  const { names } = search.draft.actions;
  for (let action = 0; action < names.count; action++) digest.draft.actions.internText(names.at(action));
  for (let state = 1; leaps && state < states.length; state++) digest.draft.edges.add(0, state, 0, 0, -1);
  const stopped = yield* addTransitions(digest, origin, followsWaits);
  const { count } = digest.states;
  const frontier = emptyBits(count);
  for (const state of stopped) add(frontier, state);
  yield* digest.labelFrom(0);
  const variables = digest.stored().variables();
  const { parts } = yield* digest.draft.finish({
    engine: "js",
    names: numberedNames(count, "s"),
    variables,
    origin,
    frontier,
  });
  const actions = parts.actions?.() ?? { names, ids: new Int32Array(parts.edges.sources.length).fill(-1) };
  return new Graph({ ...parts, actions: () => actions });
}
