// One step of one actor: from the start of a server, or from a delay, to its end or its next delay.
import { pastLimit } from "../../base/limits.js";
import { Fault } from "../js/runtime.js";
import { sizeOf, zeroOf } from "../types.js";
import { enqueued, type Local, type Message, servableCount, serverOf } from "./local.js";
import type { Program } from "./program.js";
import { ActorRuntime, LATEST_TIME, type SentMessage } from "./runtime.js";

export interface Outcome {
  readonly served: Message;
  /** Messages to the actor itself are already in its queue. Its variables are valid until the next outcome. */
  readonly local: Local;
  readonly sent: readonly { readonly message: Message; readonly site: number }[];
  readonly fault?: Fault;
}

export class Stepper {
  private readonly runtime: ActorRuntime;
  /** Where each actor's variables are while it runs. */
  private readonly variables: Float64Array[];

  constructor(private readonly program: Program) {
    this.runtime = new ActorRuntime(program.tables);
    this.variables = program.actors.map(({ type }) => new Float64Array(type.size));
  }

  /** Runs the constructors in the order of `main`. */
  start(): { locals: Local[]; fault?: Fault } {
    const { program, runtime } = this;
    const locals = program.actors.map(({ type }, actor): Local => {
      const variables = this.variables[actor];
      for (const field of type.variables)
        variables.fill(zeroOf(field.type), field.offset, field.offset + sizeOf(field.type));
      return { actor, clock: 0, pc: 0, wakesIn: 0, saved: [], variables, queue: [] };
    });
    runtime.onSend = (send) => {
      const { receiver, site } = send;
      locals[receiver] = {
        ...locals[receiver],
        queue: enqueued(program, locals[receiver].queue, 0, this.messageOf(send), site),
      };
    };
    const fault = faultOf(() => {
      for (const [actor, { known, construct }] of program.actors.entries()) {
        Object.assign(runtime, { variables: this.variables[actor], known, self: actor, sender: actor });
        construct(runtime);
      }
    });
    return { locals, fault };
  }

  /** Gives `take` every way in which an enabled actor can move. */
  forEachOutcome(local: Local, take: (outcome: Outcome) => void): void {
    const { queue, pc } = local;
    const servable = servableCount(this.program, queue.length, (place) => queue[place], pc);
    for (let place = 0; place < servable; place++) {
      const reordered = place === 0 ? local : { ...local, queue: [queue[place], ...queue.toSpliced(place, 1)] };
      this.runtime.forEachOutcome(() => take(this.serve(reordered)));
    }
  }

  private serve(local: Local): Outcome {
    const { program, runtime } = this;
    const { actor, clock } = local;
    const [served] = local.queue;
    const server = serverOf(program, served);
    if (clock > LATEST_TIME)
      throw pastLimit(
        "now has grown too large for an int",
        LATEST_TIME,
        "avoid reading now in a model that runs for ever",
        server.place,
      );
    const sent: Outcome["sent"][number][] = [];
    const variables = this.variables[actor];
    for (let at = 0; at < variables.length; at++) variables[at] = local.variables[at];
    let { queue } = local;
    let pc = 0;
    runtime.variables = variables;
    runtime.known = program.actors[actor].known;
    runtime.self = actor;
    runtime.sender = served.sender;
    runtime.now = clock;
    runtime.waited = 0 - served.arrival;
    runtime.deadline = served.deadline;
    runtime.saved = local.saved;
    runtime.onSend = (send) => {
      const message = this.messageOf(send);
      if (send.receiver === actor) queue = enqueued(program, queue, 1, message, send.site);
      else sent.push({ message, site: send.site });
    };
    const fault = faultOf(() => {
      if (local.pc === 0 && served.deadline < 0) {
        const { name } = program.actors[actor];
        throw new Fault(
          "deadline-missed",
          `${name} takes the message ${server.name} ${-served.deadline} after its deadline`,
          -1,
        );
      }
      pc = server.run(runtime, served.args, local.pc);
    });
    const after =
      pc === 0
        ? { actor, clock, pc, wakesIn: 0, saved: [], variables, queue: queue.slice(1) }
        : { actor, clock, pc, wakesIn: runtime.delayed, saved: runtime.saved, variables, queue };
    return { served, local: after, sent, fault };
  }

  private messageOf({ receiver, selector, args, after, deadline, site }: SentMessage): Message {
    const { name, type } = this.program.actors[receiver];
    const server = type.servers.get(selector);
    if (!server) throw new Fault("wrong-class", `${name} is a ${type.name}, which does not serve this message`, site);
    const sender = server.ignoresSender ? receiver : this.runtime.self;
    return { receiver, selector, sender, arrival: after, deadline, args };
  }
}

function faultOf(run: () => void): Fault | undefined {
  try {
    run();
    return undefined;
  } catch (error) {
    if (error instanceof Fault) return error;
    throw error;
  }
}
