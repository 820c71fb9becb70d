// Time Petri nets by the definition. A net is { marking, transitions: [{ name, from, to, arcs: [{ kind, place, weight }] }] }.
// A transition may have a `priority`, of which the greater wins.
const arcsOf = ({ arcs }, kind) => arcs.filter((arc) => arc.kind === kind);
const total = (transition, kind, place) =>
  arcsOf(transition, kind).reduce((sum, arc) => sum + (arc.place === place ? arc.weight : 0), 0);

export const isEnabled = (transition, marking) =>
  marking.every((tokens, place) => tokens >= total(transition, "input", place)) &&
  arcsOf(transition, "read").every(({ place, weight }) => marking[place] >= weight) &&
  arcsOf(transition, "inhibitor").every(({ place, weight }) => marking[place] < weight);

function fire({ transitions }, fired, { marking, clocks }) {
  const intermediate = marking.map((tokens, place) =>
    arcsOf(fired, "reset").some((arc) => arc.place === place) ? 0 : tokens - total(fired, "input", place),
  );
  const next = intermediate.map((tokens, place) => tokens + total(fired, "output", place));
  const persists = (other) => other !== fired && [marking, intermediate, next].every((some) => isEnabled(other, some));
  return { marking: next, clocks: transitions.map((other, at) => (persists(other) ? clocks[at] : 0)) };
}

function stepsFrom(net, state) {
  const { transitions } = net;
  const { marking, clocks } = state;
  const enabled = transitions.map((transition) => isEnabled(transition, marking));
  const ready = transitions.filter(({ from }, at) => enabled[at] && clocks[at] >= from);
  const steps = ready
    .filter(({ priority }) => !ready.some((other) => other.priority > priority))
    .map((transition) => ({ action: transition.name, duration: 0, to: fire(net, transition, state) }));
  const isTimed = transitions.some(({ from, to }) => from > 0 || to < Infinity);
  if (!isTimed || transitions.some(({ to }, at) => enabled[at] && clocks[at] + 1 > to)) return steps;
  const later = transitions.map(({ from, to }, at) =>
    enabled[at] ? Math.min(clocks[at] + 1, to === Infinity ? from : to) : 0,
  );
  return [...steps, { action: undefined, duration: 1, to: { marking, clocks: later } }];
}

/** In breadth-first order, each with its steps; undefined if there are more than `most`. */
export function statesOf(net, most) {
  const states = [{ marking: net.marking, clocks: net.transitions.map(() => 0) }];
  const numbers = new Map([[JSON.stringify(states[0]), 0]]);
  for (const state of states) {
    if (states.length > most) return undefined;
    state.steps = stepsFrom(net, state).map((step) => {
      const key = JSON.stringify(step.to);
      if (!numbers.has(key)) numbers.set(key, states.push(step.to) - 1);
      return { ...step, to: numbers.get(key) };
    });
  }
  return states;
}
