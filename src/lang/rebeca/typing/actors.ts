// The actors of `main`, and how each starts: by its constructor, or in Rebeca 2.0 with a message `initial`.
import { diagnostic } from "../../../base/diagnostic.js";
import { plural } from "../../../base/text.js";
import type { Actor } from "../../../model/actor-system.js";
import { AlreadyNoted, modelError } from "../../typing/errors.js";
import { constantOf } from "../../typing/unit.js";
import type { ActorDeclaration } from "../syntax/tree.js";
import { type Caller, convertArguments } from "./caller.js";
import { type ClassLayout, constructorOf, type Signature } from "./classes.js";

/** The server that `main` sends to. Only Rebeca 2.0 has one, and that has neither constructors nor time. */
function initialServer({ unit }: Caller, layout: ClassLayout, { args }: ActorDeclaration): Signature | undefined {
  const [initial] = constructorOf(layout) ? [] : layout.routinesNamed("initial");
  if (initial?.routine.kind !== "server") return undefined;
  const { hasConstructors } = unit;
  if (!hasConstructors && !unit.isTimed) return initial;
  const { place } = initial.routine;
  const reason = `initial does not start an actor in ${hasConstructors ? "a model with constructors" : "Timed Rebeca"}`;
  const remedy = `write a constructor, ${layout.name}(…), that sends it`;
  if (!hasConstructors || args.length > 0) throw modelError(reason, place, remedy);
  unit.warnings.push(diagnostic("possible-slip", `${reason}; if nobody sends it, ${remedy}`, place));
  return undefined;
}

function startOf(
  typer: Caller,
  declaration: ActorDeclaration,
  layout: ClassLayout,
): Pick<Actor, "firstMessage" | "args"> {
  const { unit } = typer;
  const { args, place } = declaration;
  const initial = initialServer(typer, layout, declaration);
  const parameters = (initial ?? constructorOf(layout))?.parameters ?? [];
  const values = convertArguments(typer, { name: layout.name, args, place }, parameters).map((value, at) =>
    constantOf(unit.evaluate(value, args[at].place), parameters[at], args[at].place),
  );
  return { firstMessage: initial && unit.messageNumber(initial), args: values };
}

/** `typer` knows the names of all the actors. */
export function typedActor(
  typer: Caller,
  declaration: ActorDeclaration,
  layout: ClassLayout,
  classNumber: number,
): Actor {
  const { name, place, knownRebecs } = declaration;
  if (layout.declaration.kind !== "class")
    throw modelError(`an ${layout.declaration.kind} cannot have an actor`, place, "name a class that implements it");
  if (layout.spoiled.size > 0) throw new AlreadyNoted();
  if (knownRebecs.length !== layout.knownActors.length) {
    throw modelError(
      `${layout.name} has ${plural(layout.knownActors.length, "known rebec")}, not ${knownRebecs.length}`,
      place,
      "name one actor for each, in the order of knownrebecs",
    );
  }
  return {
    name,
    class: classNumber,
    place,
    ...startOf(typer, declaration, layout),
    priority: typer.unit.rank(declaration.priority),
    known: knownRebecs.map((actor, index) => typer.constant(actor, layout.knownActors[index].type)[0]),
  };
}
