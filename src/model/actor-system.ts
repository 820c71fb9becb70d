// A typed model of actors. Each takes a message from its queue, and runs the server for it to its end or to a delay.
import type { Diagnostic } from "../base/diagnostic.js";
import type { Place } from "../base/errors.js";
import type { Constant, Routine, Table, Variable } from "./nodes.js";
import type { Type } from "./types.js";

/** Classes that serve a message of the same name and types serve the same message. */
export interface MessageType {
  readonly name: string;
  readonly parameters: readonly Type[];
}

export interface Server {
  /** Positions in the system's `messages`, and in the class's `routines`. */
  readonly message: number;
  readonly routine: number;
  /** A smaller number goes first; none is Infinity. */
  readonly priority: number;
  readonly globalPriority: number;
  /** Set by slicing. Its messages then wait with their receiver in the place of their sender. */
  readonly ignoresSender?: boolean;
}

/** A class has its own copy of all that it inherits, so a call needs no dispatch. */
export interface ActorClass {
  readonly name: string;
  /** Its own name, and those of all the classes and interfaces above it. */
  readonly typeNames: readonly string[];
  readonly knownActors: readonly Variable[];
  readonly variables: readonly Variable[];
  /** How many messages its queue holds. */
  readonly capacity: number;
  readonly routines: readonly Routine[];
  /** Their order settles that of messages which are otherwise level. */
  readonly servers: readonly Server[];
  /** The routine that runs at the start. */
  readonly initialiser: number | undefined;
  /** The time beyond which it cannot tell values of `now` apart: 0 if it never reads the clock. */
  readonly clockHorizon: number;
}

export interface Actor {
  readonly name: string;
  /** Its position in the system's `classes`. */
  readonly class: number;
  readonly priority: number;
  /** The values of its class's `knownActors`. */
  readonly known: readonly number[];
  /** It starts by sending itself this message, if there is one, and otherwise by its class's initialiser. */
  readonly firstMessage: number | undefined;
  readonly args: readonly (Constant | Table)[];
  readonly place: Place;
}

export interface ActorSystem {
  /** Without time, a queue is served in the order of sending, and priorities count for nothing. */
  readonly isTimed: boolean;
  readonly messages: readonly MessageType[];
  /** Those that have an actor. */
  readonly classes: readonly ActorClass[];
  readonly actors: readonly Actor[];
  /** What formulas can name. In routines their values stand in their place. */
  readonly constants: ReadonlyMap<string, Constant | Table>;
  readonly warnings: readonly Diagnostic[];
  /** The warnings that `ambiguity` nodes may give, and those that the model's constants have given. */
  readonly ambiguities: readonly Diagnostic[];
  readonly raisedAmbiguities: readonly number[];
}
