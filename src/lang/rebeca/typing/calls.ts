// Calls: of a local method, of a built-in, or of a message server, which is a send.
import { quote, suggest } from "../../../base/text.js";
import { INT32, VOID } from "../../../model/types.js";
import { AlreadyNoted, modelError } from "../../typing/errors.js";
import type { Call } from "../syntax/tree.js";
import { assertion, typedBuiltIn } from "./built-ins.js";
import { type Caller, convertArguments, isNamed } from "./caller.js";
import { type ClassLayout, constructorOf, type Signature } from "./classes.js";
import { resolveCall } from "./overloads.js";
import { ANY_ACTOR, mismatch, type Typed, typeNamed } from "./types.js";

/** What is meant by a call of one of these, if the class has no routine of that name. */
const SLIPS = new Map([
  ["assert", "write assertion(…)"],
  ["after", "it belongs to a send: self.go() after(1);"],
  ["deadline", "it belongs to a send: self.go() deadline(1);"],
]);

function send(typer: Caller, call: Call, receiver: Typed, server: Signature): Typed {
  const args = convertArguments(typer, call, server.parameters);
  const [after, deadline] = [call.after, call.deadline].map((time) => time && typer.convert(time, INT32));
  const message = typer.unit.messageNumber(server);
  return { kind: "send", receiver, message, args, after, deadline, type: VOID, place: call.place };
}

/** Calls one of `candidates`, or with `isVirtual` what overrides it in the class being typed. */
function invoke(
  typer: Caller,
  call: Call,
  candidates: readonly Signature[],
  isVirtual: boolean,
  isRead: boolean,
): Typed {
  const { name, place, after, deadline } = call;
  if (after || deadline)
    throw modelError(
      `${quote(name)} is a method, which runs at once`,
      place,
      "after and deadline are for message servers",
    );
  const frame = typer.frame(place);
  const { signature, values } = resolveCall(typer, call, candidates);
  const callee = (isVirtual && frame.linker.layout.routines.get(signature.slot)) || signature;
  const { result, routine } = callee;
  if (!isVirtual && (routine.kind === "server" || !routine.body))
    throw modelError("super is supported only for methods with a body", place, "move the shared part into a method");
  return { kind: "call", routine: frame.linker.numberOf(callee), args: values, type: isRead ? result : VOID, place };
}

function membersOf(layout: ClassLayout | undefined, { name, place }: Call): Signature[] {
  if (layout?.spoiled.has(name)) throw new AlreadyNoted();
  const signatures = layout?.routinesNamed(name) ?? [];
  if (signatures.length > 0) return signatures;
  const names = [...(layout?.routines.values() ?? [])].map(({ routine }) => routine.name);
  const reason = `${layout?.name ?? "the parent class"} has no message server or method ${quote(name)}`;
  throw modelError(reason, place, SLIPS.get(name) ?? suggest(name, names, "declare it"));
}

export function typedCall(typer: Caller, call: Call, isRead = true): Typed {
  const { receiver, name, place } = call;
  const builtIn = typedBuiltIn(typer, call);
  if (builtIn) return builtIn;
  const { signature: caller, linker } = typer.frame(place);
  if (!receiver && name === "assertion") return assertion(typer, call);
  if (!receiver && name === "delay") throw modelError("delay is a statement of its own", place, "write: delay(time);");
  if (!receiver && name === "super") {
    if (caller.owner.parent?.spoiled.size) throw new AlreadyNoted();
    const inherited = constructorOf(caller.owner.parent);
    if (caller.routine.kind === "constructor" && inherited) return invoke(typer, call, [inherited], false, isRead);
    throw modelError(
      "there is no parent's constructor to call here",
      place,
      "super(…) belongs in the constructor of a class that extends another",
    );
  }
  if (isNamed(receiver, "super")) return invoke(typer, call, membersOf(caller.owner.parent, call), false, isRead);
  if (!receiver || isNamed(receiver, "self")) {
    const own = membersOf(caller.owner, call);
    return own[0].routine.kind === "server"
      ? send(typer, call, { kind: "context", name: "self", type: typeNamed(caller.owner.name), place }, own[0])
      : invoke(typer, call, own, true, isRead);
  }
  const actor = typer.typed(receiver);
  const { type } = actor;
  if (type.kind !== "actor" || type.className === "null") throw mismatch(type, "an actor", receiver.place);
  if (type.className === ANY_ACTOR)
    throw modelError("the class of this actor is not known", receiver.place, `cast it: ((Class) sender).${name}(…)`);
  const [server] = membersOf(linker.layouts.of(type.className, place), call);
  if (server.routine.kind === "server") return send(typer, call, actor, server);
  throw modelError(
    `${quote(name)} is a local method of ${type.className}`,
    place,
    "only message servers can be called from outside",
  );
}
