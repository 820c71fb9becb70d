// From a net's file, in any of its formats, to a model for the explorer.
import { type Diagnostic, diagnostic } from "../../base/diagnostic.js";
import { DtgError } from "../../base/errors.js";
import { listSome } from "../../base/text.js";
import { enablingTokens, hasPriorities, isOpen, type Net, type NetModel, type NetTransition } from "../../model/net.js";
import type { Source } from "../../syntax/source.js";
import { firingOf } from "./firing.js";
import { deadName, definitionsOf, placeVariables } from "./names.js";
import type { NetOptions } from "./options.js";
import { readNet } from "./read.js";
import { unboundedPlaces } from "./unbounded.js";

function requireBounded(net: Net, initial: Int32Array): void {
  // Compiled anew, so that the search's own code meets one kind of caller only.
  const growing = unboundedPlaces(net, firingOf(net), initial);
  if (growing.length === 0) return;
  const places = `${growing.length === 1 ? "this place keeps" : "these places keep"} growing: ${listSome(growing)}`;
  throw new DtgError("limit", `too many states: the net is unbounded, and ${places}`, {
    remedy:
      "bound each with an inhibitor arc or a complement place; --on-the-fly checks only as far as the formulas need",
  });
}

function modelOfNet(net: Net, warnings: readonly Diagnostic[]): NetModel {
  const { fields, successors, successorCode, isAlive } = firingOf(net);
  const initial = Int32Array.from({ length: Math.max(1, fields) }, (_, field) => net.places[field]?.tokens ?? 0);
  // A priority bars a firing from the moment that another may happen, which is an open end too.
  const hasOpenEnds = hasPriorities(net) || net.transitions.some(({ interval }) => isOpen(interval));
  return {
    net,
    withNet: (other) => modelOfNet(other, warnings),
    initial,
    successors,
    successorCode,
    actionName: (action) => net.transitions[action].name,
    propositions: [deadName(net)],
    labels(state, out): void {
      if (!isAlive(state)) out.label(0);
    },
    variables: placeVariables(net),
    definitions: definitionsOf(net),
    denseTime: net.isTimed ? { has: hasOpenEnds ? "some runs" : "rounded runs" } : undefined,
    requireFinite: () => requireBounded(net, initial),
    warnings: () => warnings,
  };
}

export function compile(source: Source, options: NetOptions): NetModel {
  const { net, warnings } = readNet(source, options);
  const dead = deadName(net);
  if (dead !== "dead")
    warnings.push(
      diagnostic("ambiguous-name", `"dead" is a place of this net; a marking that enables nothing is ${dead}`),
    );
  const firesUnmarked = ({ arcs }: NetTransition): boolean =>
    [...arcs.values()].every((some) => {
      const [least, most] = enablingTokens(some);
      return least === 0 && most >= 0;
    });
  if (net.places.every(({ tokens }) => tokens === 0) && !net.transitions.some(firesUnmarked))
    warnings.push(diagnostic("possible-slip", "no place has a token at the start, so nothing can fire"));
  return modelOfNet(net, warnings);
}
