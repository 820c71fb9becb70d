// What a slice drops, in words, and whether any of it could have told two states apart.
import { listSome } from "../../../base/text.js";
import type { ActorClass, ActorSystem } from "../../actor-system.js";
import type { Node, Send, Variable } from "../../nodes.js";
import { variableOf } from "../../traverse.js";
import { holds } from "../../types.js";
import { nodesReached, type Slice } from "./system.js";

export interface Loss {
  readonly what: string;
  /** False for what is the same in every state. */
  readonly varies: boolean;
}

interface ClassUse {
  /** By its servers. */
  readonly written: ReadonlySet<Variable | undefined>;
  readonly sends: readonly Send[];
  readonly kept: number;
}

function keptIn(nodes: readonly Node[]): number {
  return [...new Set(nodes)].reduce((count, node) => count + (node.kind === "delay" ? node.kept.length : 0), 0);
}

function useOf({ routines, servers, initialiser }: ActorClass): ClassUse {
  const served = servers.flatMap(({ routine }) => nodesReached(routines, routine));
  const all = new Set([...served, ...(initialiser === undefined ? [] : nodesReached(routines, initialiser))]);
  return {
    written: new Set(served.flatMap((node) => (node.kind === "assign" ? variableOf(node.target) : []))),
    sends: [...all].filter((node) => node.kind === "send"),
    kept: keptIn(served),
  };
}

function lossesOfClass(written: ActorSystem, { system, dropped }: Slice, index: number, use: ClassUse): Loss[] {
  const type = written.classes[index];
  const members = written.actors.flatMap((actor, at) => (actor.class === index ? system.actors[at] : []));
  const variables = type.variables.flatMap((variable, at) => {
    const keepers = members.filter((actor) => !dropped[actor.class].includes(at)).map(({ name }) => name);
    if (keepers.length === members.length) return [];
    const what = `${type.name}.${variable.name}${keepers.length > 0 ? ` (but for ${listSome(keepers, 3)})` : ""}`;
    return { what, varies: use.written.has(variable) || holds(variable.type, "timer") };
  });
  const cuts = [...new Set(members.map((actor) => system.classes[actor.class]))];
  const losesClock = cuts.some(({ clockHorizon }) => clockHorizon < type.clockHorizon);
  const losesLocals = use.kept > 0 && cuts.some((cut) => useOf(cut).kept < use.kept);
  return [
    ...variables,
    ...(losesClock ? [{ what: `now in ${type.name}`, varies: true }] : []),
    ...(losesLocals ? [{ what: `locals of ${type.name}`, varies: true }] : []),
  ];
}

function lossesOfMessage(written: ActorSystem, slice: Slice, message: number, uses: readonly ClassUse[]): Loss[] {
  const { name, parameters } = written.messages[message];
  const sendsBy = written.actors.map((actor) => uses[actor.class].sends.filter((send) => send.message === message));
  const sends = [...new Set(sendsBy.flat())];
  const firsts = written.actors.filter(({ firstMessage }) => firstMessage === message);
  const varies = (at: number): boolean => {
    const values = [...sends, ...firsts].map(({ args }) =>
      args[at].kind === "constant" ? args[at].value : Number.NaN,
    );
    return values.some((value) => value !== values[0]);
  };
  const lost = [...parameters.keys()].filter((at) => !slice.neededArguments[message].has(at));
  const isToSelf = ({ receiver }: Send): boolean => receiver.kind === "context" && receiver.name === "self";
  const senders =
    sendsBy.filter((own) => !own.every(isToSelf)).length + Number(sends.some(isToSelf) || firsts.length > 0);
  const isIgnored = slice.system.classes.some(({ servers }) =>
    servers.some((server) => server.message === message && server.ignoresSender),
  );
  return [
    ...(lost.length > 0 && sends.length + firsts.length > 0
      ? [{ what: `${lost.length > 1 ? "arguments" : "an argument"} of ${name}`, varies: lost.some(varies) }]
      : []),
    ...(isIgnored && senders > 1 ? [{ what: `the sender of ${name}`, varies: true }] : []),
  ];
}

export function lossesOf(written: ActorSystem, slice: Slice): Loss[] {
  const uses = written.classes.map(useOf);
  return [
    ...uses.flatMap((use, index) => lossesOfClass(written, slice, index, use)),
    ...written.messages.flatMap((_, message) => lossesOfMessage(written, slice, message, uses)),
  ];
}
