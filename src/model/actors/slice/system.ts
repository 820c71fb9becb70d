// The slice of a system of actors. It keeps the layout of states and messages: what is dropped is always zero or null.
// Actors of one class that are observed differently get a copy of it each.
import type { Actor, ActorClass, ActorSystem } from "../../actor-system.js";
import type { Node, Routine, Variable } from "../../nodes.js";
import type { Observation } from "../../reduce/observation.js";
import { nodesIn } from "../../traverse.js";
import { holds, INT32, isAggregate } from "../../types.js";
import { Cutter, type NeededArguments, zeroFor } from "./cutter.js";
import { scratchAmong, withLocalsFor } from "./scratch.js";

/** Each takes a pass over all the code. */
const MOST_ROUNDS = 100;

/** A pattern that names actions whatever their arguments are. */
const IGNORES_ARGUMENTS = /^(?:[\w. ]*\*?|\*\.\w+)$/;

export interface Slice {
  readonly system: ActorSystem;
  /** For each of its classes, the positions of the variables that stay zero. */
  readonly dropped: readonly (readonly number[])[];
  readonly neededArguments: NeededArguments;
}

/** The nodes of a routine, and of all that it calls. */
export function nodesReached(routines: readonly Routine[], first: number): Node[] {
  const reached = new Set([first]);
  const nodes: Node[] = [];
  for (const routine of reached) {
    for (const node of nodesIn(routines[routine].body)) {
      nodes.push(node);
      if (node.kind === "call") reached.add(node.routine);
    }
  }
  return nodes;
}

function readsContext(nodes: readonly Node[], ...names: string[]): boolean {
  return nodes.some((node) => node.kind === "context" && names.includes(node.name));
}

function cutClass({ type, needed, routines }: Cutter, observed: readonly Variable[]): [ActorClass, number[]] {
  const candidates = type.variables.filter((variable) => needed.has(variable) && !observed.includes(variable));
  const scratch = scratchAmong(candidates, routines);
  const isDropped = (variable: Variable): boolean => !needed.has(variable) || scratch.includes(variable);
  const readsClock = routines.some(({ body }) => readsContext(nodesIn(body), "now", "deadline"));
  const cut: ActorClass = {
    ...type,
    // A timer would grow by itself.
    variables: type.variables.map((variable) =>
      isDropped(variable) && variable.type.kind === "timer" ? { ...variable, type: INT32 } : variable,
    ),
    routines: routines.map((routine) => withLocalsFor(scratch, routine)),
    servers: type.servers.map((server) => ({
      ...server,
      ignoresSender: !readsContext(nodesReached(routines, server.routine), "sender"),
    })),
    clockHorizon: readsClock ? type.clockHorizon : 0,
  };
  return [cut, type.variables.flatMap((variable, at) => (isDropped(variable) ? at : []))];
}

function cutArguments(
  { firstMessage, args }: Actor,
  { type, needed }: Cutter,
  neededArguments: NeededArguments,
): Actor["args"] {
  const isNeeded = (at: number): boolean =>
    firstMessage === undefined
      ? needed.has(type.routines[type.initialiser as number].parameters[at])
      : neededArguments[firstMessage].has(at);
  return args.map((argument, at) => (isNeeded(at) ? argument : zeroFor(argument.type, argument.place)));
}

function cutUntilFinal(cutters: readonly Cutter[], neededArguments: NeededArguments): boolean {
  let known = -1;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const sizes = [...cutters.map(({ knowledge }) => knowledge), ...neededArguments.map(({ size }) => size)];
    const total = sizes.reduce((sum, size) => sum + size, 0);
    if (total === known) return true;
    known = total;
    for (const cutter of cutters) cutter.cut();
  }
  return false;
}

/** Undefined if needs spread too slowly to be followed. */
export function sliceOf(system: ActorSystem, { variables, actions }: Observation): Slice | undefined {
  const showsArguments = !actions.every((pattern) => IGNORES_ARGUMENTS.test(pattern));
  const neededArguments = system.messages.map(({ parameters }) => new Set(showsArguments ? parameters.keys() : []));
  const copies = new Map<string, { readonly at: number; readonly cutter: Cutter; readonly observed: Variable[] }>();
  const copyOfActor = system.actors.map((actor) => {
    const type = system.classes[actor.class];
    const observed = type.variables.filter(
      (variable) =>
        variables.has(`${actor.name}.${variable.name}`) ||
        (isAggregate(variable.type) && holds(variable.type, "timer")),
    );
    const key = [actor.class, ...observed.map(({ name }) => name)].join();
    const copy = copies.get(key) ?? { at: copies.size, cutter: new Cutter(type, observed, neededArguments), observed };
    copies.set(key, copy);
    return copy;
  });
  const cutters = [...copies.values()].map(({ cutter }) => cutter);
  if (!cutUntilFinal(cutters, neededArguments)) return undefined;
  const cuts = [...copies.values()].map(({ cutter, observed }) => cutClass(cutter, observed));
  const actors = system.actors.map((actor, index): Actor => {
    const { at, cutter } = copyOfActor[index];
    return { ...actor, class: at, args: cutArguments(actor, cutter, neededArguments) };
  });
  return {
    system: { ...system, classes: cuts.map(([type]) => type), actors },
    dropped: cuts.map(([, dropped]) => dropped),
    neededArguments,
  };
}
