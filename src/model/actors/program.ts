// A system of actors with its routines compiled: all that running it needs.
import type { Place } from "../../base/errors.js";
import type { Actor, ActorClass, ActorSystem } from "../actor-system.js";
import { compileClass, type Instances, offsetsOf } from "../js/classes.js";
import type { CallResult } from "../js/runtime.js";
import { Tables } from "../js/tables.js";
import { type Field, holds, sizeOf, type Type } from "../types.js";
import type { ActorRuntime } from "./runtime.js";

export interface CompiledServer {
  readonly name: string;
  readonly place: Place;
  /** Its position in its class. */
  readonly order: number;
  readonly parameters: readonly Type[];
  readonly priority: number;
  readonly globalPriority: number;
  readonly ignoresSender: boolean;
  /** Runs from the start, or from delay number `pc`, and returns the number of the delay that it reaches, or 0. */
  readonly run: (runtime: ActorRuntime, args: readonly number[], pc: number) => number;
}

type Initialiser = (runtime: ActorRuntime, ...args: (number | Float64Array)[]) => CallResult;

interface CompiledClass extends Pick<ActorClass, "name" | "capacity" | "clockHorizon"> {
  readonly variables: readonly Field[];
  /** How many values its variables have. */
  readonly size: number;
  /** Which of its values are timers. */
  readonly timers: readonly number[];
  /** By the number of their message. */
  readonly servers: ReadonlyMap<number, CompiledServer>;
  readonly initialise: Initialiser | undefined;
}

interface CompiledActor extends Pick<Actor, "name" | "priority" | "known"> {
  readonly type: CompiledClass;
  readonly construct: (runtime: ActorRuntime) => void;
}

export interface Program {
  readonly actors: readonly CompiledActor[];
  readonly tables: Tables;
  readonly isTimed: boolean;
}

function compiledClass(type: ActorClass, tables: Tables, instances: Instances): CompiledClass {
  const { name, capacity, clockHorizon, routines, initialiser } = type;
  const functions = compileClass(type, tables, instances);
  const variables = offsetsOf(type.variables).map((offset, at) => ({ ...type.variables[at], offset }));
  const servers = type.servers.map(
    ({ message, routine, priority, globalPriority, ignoresSender = false }, order): [number, CompiledServer] => {
      const { name, place } = routines[routine];
      const parameters = routines[routine].parameters.map((parameter) => parameter.type);
      const run = functions[routine] as CompiledServer["run"];
      return [message, { name, place, order, parameters, priority, globalPriority, ignoresSender, run }];
    },
  );
  return {
    name,
    capacity,
    clockHorizon,
    variables,
    size: variables.reduce((size, field) => size + sizeOf(field.type), 0),
    timers: variables.flatMap((field) =>
      holds(field.type, "timer") ? Array.from({ length: sizeOf(field.type) }, (_, at) => field.offset + at) : [],
    ),
    servers: new Map(servers),
    initialise: initialiser === undefined ? undefined : (functions[initialiser] as Initialiser),
  };
}

function startOf(
  { firstMessage, args, place }: Actor,
  type: CompiledClass,
  tables: Tables,
): CompiledActor["construct"] {
  if (firstMessage !== undefined) {
    const numbers = args.flatMap((argument) => (argument.kind === "table" ? argument.values : argument.value));
    const site = tables.site(place);
    return (runtime) => runtime.send(runtime.self, firstMessage, numbers, 0, Infinity, site);
  }
  const values = args.map((argument) =>
    argument.kind === "table" ? Float64Array.from(argument.values) : argument.value,
  );
  return (runtime) => void runtime.complete(type.initialise?.(runtime, ...values));
}

export function programOf({ classes, actors, isTimed, raisedAmbiguities }: ActorSystem): Program {
  const tables = new Tables(actors.map(({ name }) => name));
  for (const ambiguity of raisedAmbiguities) tables.raisedAmbiguities.add(ambiguity);
  const known = new Map<string, number[]>();
  const instances: Instances = (name) => {
    const found = known.get(name) ?? actors.map((actor) => Number(classes[actor.class].typeNames.includes(name)));
    known.set(name, found);
    return found;
  };
  const compiled = classes.map((type) => compiledClass(type, tables, instances));
  return {
    actors: actors.map((actor) => {
      const type = compiled[actor.class];
      return {
        name: actor.name,
        priority: actor.priority,
        known: actor.known,
        type,
        construct: startOf(actor, type, tables),
      };
    }),
    tables,
    isTimed,
  };
}
