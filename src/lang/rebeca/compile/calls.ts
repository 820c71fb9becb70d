// Calls: of a local method, of a built-in, or of a message server, which is a send.
import { quote, suggest } from "../../../base/text.js";
import { modelError, spread } from "../../compiler/code.js";
import type { Call } from "../syntax/tree.js";
import { assertion, compileBuiltIn } from "./built-ins.js";
import { type Caller, convertArguments, isNamed } from "./caller.js";
import { type ClassLayout, constructorOf, type Signature } from "./classes.js";
import { resolveCall } from "./overloads.js";
import { ANY_ACTOR, type Code, INT, isActor, mismatch, TYPES, VOID } from "./types.js";

/** What is meant by a call of one of these, if the class has no routine of that name. */
const SLIPS = new Map([
  ["assert", "write assertion(…)"],
  ["after", "it belongs to a send: self.go() after(1);"],
  ["deadline", "it belongs to a send: self.go() deadline(1);"],
]);

function send(compiler: Caller, call: Call, receiver: string, { parameters, key }: Signature): Code {
  const { unit } = compiler;
  const values = convertArguments(compiler, call, parameters).map((code) => spread(TYPES, code));
  const after = call.after ? compiler.convert(call.after, INT).js : 0;
  const deadline = call.deadline ? compiler.convert(call.deadline, INT).js : Infinity;
  return {
    js: `r.send(${receiver}, ${unit.selector(key)}, [${values}], ${after}, ${deadline}, ${unit.site(call.place)})`,
    type: VOID,
  };
}

/** Calls one of `candidates`, or with `isVirtual` what overrides it in the class being compiled. */
function invoke(
  compiler: Caller,
  call: Call,
  candidates: readonly Signature[],
  isVirtual: boolean,
  isRead: boolean,
): Code {
  const { unit } = compiler;
  const { name, place, after, deadline } = call;
  if (after || deadline)
    throw modelError(
      `${quote(name)} is a method, which runs at once`,
      place,
      "after and deadline are for message servers",
    );
  const frame = compiler.frame(place);
  const { signature, values } = resolveCall(compiler, call, candidates);
  const callee = (isVirtual && frame.linker.layout.routines.get(signature.slot)) || signature;
  const { result, routine } = callee;
  if (!isVirtual && (routine.kind === "server" || !routine.body))
    throw modelError("super is supported only for methods with a body", place, "move the shared part into a method");
  const js = frame.call(
    frame.linker.functionFor(callee),
    values.map((code) => code.js),
    unit.site(place),
  );
  return { js: isRead && result !== VOID ? `r.result(${js}, ${unit.site(routine.place)})` : js, type: result };
}

function membersOf(layout: ClassLayout | undefined, { name, place }: Call): Signature[] {
  const signatures = layout?.routinesNamed(name) ?? [];
  if (signatures.length > 0) return signatures;
  const names = [...(layout?.routines.values() ?? [])].map(({ routine }) => routine.name);
  const reason = `${layout?.name ?? "the parent class"} has no message server or method ${quote(name)}`;
  throw modelError(reason, place, SLIPS.get(name) ?? suggest(name, names, "declare it"));
}

export function compileCall(compiler: Caller, call: Call, isRead = true): Code {
  const { receiver, name, place } = call;
  const builtIn = compileBuiltIn(compiler, call);
  if (builtIn) return builtIn;
  const { signature: caller, linker } = compiler.frame(place);
  if (!receiver && name === "assertion") return assertion(compiler, call);
  if (!receiver && name === "delay") throw modelError("delay is a statement of its own", place, "write: delay(time);");
  if (!receiver && name === "super") {
    const inherited = constructorOf(caller.owner.parent);
    if (caller.routine.kind === "constructor" && inherited) return invoke(compiler, call, [inherited], false, isRead);
    throw modelError(
      "there is no parent's constructor to call here",
      place,
      "super(…) belongs in the constructor of a class that extends another",
    );
  }
  if (isNamed(receiver, "super")) return invoke(compiler, call, membersOf(caller.owner.parent, call), false, isRead);
  if (!receiver || isNamed(receiver, "self")) {
    const own = membersOf(caller.owner, call);
    return own[0].routine.kind === "server"
      ? send(compiler, call, "r.self", own[0])
      : invoke(compiler, call, own, true, isRead);
  }
  const { js, type } = compiler.compile(receiver);
  if (!isActor(type) || type.name === "null") throw mismatch(type, "an actor", receiver.place);
  if (type.name === ANY_ACTOR)
    throw modelError("the class of this actor is not known", receiver.place, `cast it: ((Class) sender).${name}(…)`);
  const [server] = membersOf(linker.layouts.of(type.name, place), call);
  if (server.routine.kind === "server") return send(compiler, call, js, server);
  throw modelError(
    `${quote(name)} is a local method of ${type.name}`,
    place,
    "only message servers can be called from outside",
  );
}
