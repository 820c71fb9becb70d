// What each server may send before time passes, whatever its data, as read from the code. Every send in it counts, as
// often as its loops may go round. A message is due at once unless its `after` is sure to be positive, and goes to any
// actor that serves it, unless the receiver is `self` or a known actor.
import type { ActorClass, ActorSystem, Server } from "../../actor-system.js";
import { offsetsOf } from "../../js/classes.js";
import type { Call, Expression, Loop, Node, Send, Statement } from "../../nodes.js";
import { type Levels, levelsFor } from "../../orders/descent.js";
import { nodesIn, partsOf, variableOf } from "../../traverse.js";
import { addTo, type Handler } from "../handlers.js";

function isPositive(time: Expression | undefined): boolean {
  if (time?.kind === "choice") return time.options.every(isPositive);
  if (time?.kind === "conditional") return isPositive(time.whenTrue) && isPositive(time.whenFalse);
  return time?.kind === "constant" && time.value >= 1;
}

function uncast(expression: Expression): Expression {
  return expression.kind === "cast" ? uncast(expression.operand) : expression;
}

/** Infinity, unless it has the form `for (int i = 0; i < 3; i++)`. */
function mostRounds({ condition, body, updates, testsLast }: Loop, before: Node | undefined): number {
  if (testsLast || before?.kind !== "declare" || before.value?.kind !== "constant") return Infinity;
  const { variable: counter, value: first } = before;
  if (condition?.kind !== "binary" || condition.operator !== "<" || condition.right.kind !== "constant")
    return Infinity;
  if (condition.left.kind !== "variable" || condition.left.variable !== counter) return Infinity;
  if (counter.type.kind !== "int" || condition.right.value > counter.type.most) return Infinity;
  const writes = nodesIn([...body, ...updates]).filter(
    (node) => node.kind === "assign" && variableOf(node.target) === counter,
  );
  const [update] = updates;
  if (writes.length !== 1 || writes[0] !== update || update.kind !== "assign") return Infinity;
  const sum = uncast(update.value);
  if (sum.kind !== "binary" || sum.operator !== "+" || sum.right.kind !== "constant") return Infinity;
  const counts = sum.right.value === 1 && sum.left.kind === "variable" && sum.left.variable === update.previous;
  return counts ? Math.max(1, Math.ceil(condition.right.value - first.value)) : Infinity;
}

/** The sends and calls in some code, each with how often it may run. */
function sitesIn(nodes: readonly Node[], times = 1): [Send | Call, number][] {
  return nodes.flatMap((node, at) => {
    const rounds = node.kind === "loop" ? mostRounds(node, nodes[at - 1]) : node.kind === "each" ? Infinity : 1;
    const inner = sitesIn(partsOf(node), times * rounds);
    return node.kind === "send" || node.kind === "call" ? [[node, times], ...inner] : inner;
  });
}

/** What a server does from its start until time is sure to pass. */
function openingOf({ routines }: ActorClass, { routine }: Server): readonly Statement[] {
  const { body } = routines[routine];
  const end = body.findIndex((statement) => statement.kind === "delay" && isPositive(statement.time));
  return end < 0 ? body : body.slice(0, end + 1);
}

/** An order of the messages in which most servers make only later ones due. */
export function messageLevels({ classes, messages }: ActorSystem): Levels {
  const changes = classes.flatMap((type) => {
    const sites = type.routines.map(({ body }) => sitesIn(body));
    return type.servers.map((server) => {
      const found = new Set(sitesIn(openingOf(type, server)).map(([site]) => site));
      for (const site of found) if (site.kind === "call") for (const [inner] of sites[site.routine]) found.add(inner);
      const raises = [...found].flatMap((site) =>
        site.kind === "send" && !isPositive(site.after) ? site.message : [],
      );
      return { lowers: [server.message], raises };
    });
  });
  return levelsFor(messages.length, changes);
}

export function newHandler(actor: number, priority?: number): Handler {
  return { actor, priority, sends: new Map(), starts: new Map() };
}

/** A routine is a handler too, which its callers start. */
export class WrittenHandlers {
  /** By actor, and then by message or by routine. */
  private readonly servers: Map<number, Handler>[];
  private readonly routines: Handler[][];
  private isRead = false;

  constructor(private readonly system: ActorSystem) {
    const types = system.actors.map((actor) => system.classes[actor.class]);
    this.servers = types.map(
      ({ servers }, actor) => new Map(servers.map(({ message, priority }) => [message, newHandler(actor, priority)])),
    );
    this.routines = types.map(({ routines }, actor) => routines.map(() => newHandler(actor)));
  }

  /** Undefined if the actor does not serve the message. */
  started(actor: number, message: number): Handler | undefined {
    return this.servers[actor]?.get(message);
  }

  /** After any of the server's delays. */
  resumed(actor: number, message: number): Handler {
    const { servers } = this.typeOf(actor);
    return this.routines[actor][(servers.find((server) => server.message === message) as Server).routine];
  }

  /** Until this is called, the handlers are empty. */
  read(): void {
    if (this.isRead) return;
    this.isRead = true;
    for (const [actor, handlers] of this.routines.entries()) {
      const type = this.typeOf(actor);
      for (const [routine, handler] of handlers.entries()) this.fill(handler, type.routines[routine].body);
      for (const server of type.servers)
        this.fill(this.started(actor, server.message) as Handler, openingOf(type, server));
    }
  }

  private typeOf(actor: number): ActorClass {
    return this.system.classes[this.system.actors[actor].class];
  }

  private fill({ actor, sends, starts }: Handler, code: readonly Statement[]): void {
    for (const [site, times] of sitesIn(code)) {
      if (site.kind === "call") {
        addTo(starts, this.routines[actor][site.routine], times);
        continue;
      }
      for (const receiver of this.receiversOf(actor, site)) {
        const handler = this.started(receiver, site.message);
        if (handler) addTo(sends, receiver, times);
        if (handler && !isPositive(site.after)) addTo(starts, handler, times);
      }
    }
  }

  private receiversOf(actor: number, send: Send): Iterable<number> {
    const [{ actors }, { knownActors }, receiver] = [this.system, this.typeOf(actor), uncast(send.receiver)];
    if (receiver.kind === "context" && receiver.name === "self") return [actor];
    const known = receiver.kind === "variable" ? knownActors.indexOf(receiver.variable) : -1;
    const isFixed = known >= 0 && knownActors[known].storage === "fixed";
    return isFixed ? [actors[actor].known[offsetsOf(knownActors)[known]]] : actors.keys();
  }
}
