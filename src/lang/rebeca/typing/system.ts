// Types a whole model: its constants, its classes, and the actors of `main`.
import { type Diagnostic, diagnostic, distinct } from "../../../base/diagnostic.js";
import { type Place, requireChoice } from "../../../base/errors.js";
import { pastLimit } from "../../../base/limits.js";
import { quote } from "../../../base/text.js";
import type { Actor, ActorClass, ActorSystem, Server } from "../../../model/actor-system.js";
import type { Routine } from "../../../model/nodes.js";
import { modelError } from "../../typing/errors.js";
import { Scope } from "../../typing/scope.js";
import type { RebecaOptions } from "../options.js";
import type { ActorDeclaration, ModelTree } from "../syntax/tree.js";
import { typedActor } from "./actors.js";
import { type ClassLayout, constructorOf, Layouts, type Signature } from "./classes.js";
import { declareConstants } from "./constants.js";
import { RebecaExpressionTyper } from "./expressions.js";
import { productOf } from "./features.js";
import type { RoutineTable } from "./frame.js";
import { typedRoutine } from "./statements.js";
import { typeNamed } from "./types.js";
import { RebecaUnit } from "./unit.js";

const MOST_ACTORS = 10_000;

function capacityOf(unit: RebecaUnit, layout: ClassLayout | undefined, place: Place): number {
  if (!layout) throw modelError("the class has no queue size", place, "write it after the name: reactiveclass Name(5)");
  return layout.declaration.capacity
    ? unit.wholeConstant(layout.declaration.capacity, 0)
    : capacityOf(unit, layout.parent, place);
}

function serverOf(unit: RebecaUnit, signature: Signature, routine: number): Server {
  const { priority, globalPriority } = signature.routine;
  const ranks = { priority: unit.rank(priority ?? globalPriority), globalPriority: unit.rank(globalPriority) };
  return { message: unit.messageNumber(signature), routine, ...ranks };
}

function typedClass(layout: ClassLayout, layouts: Layouts): ActorClass {
  const { unit } = layouts;
  const { problems } = unit;
  const numbers = new Map<Signature, number>();
  const numberOf = (signature: Signature): number =>
    numbers.get(signature) ?? numbers.set(signature, numbers.size).size - 1;
  const linker: RoutineTable = { layout, layouts, clockHorizon: 0, numberOf };
  const served = [...layout.routines.values()].filter(({ routine }) => routine.kind === "server");
  const construct = constructorOf(layout);
  const initialiser = construct && numberOf(construct);
  for (const signature of [...served, ...layout.routines.values()]) numberOf(signature);
  const routines: Routine[] = [];
  // Typing one routine can add another to the map, through `super`.
  for (const signature of numbers.keys()) problems.attempt(() => routines.push(typedRoutine(signature, linker)));
  const servers = served.flatMap((each) => problems.attempt(() => serverOf(unit, each, numberOf(each))) ?? []);
  const { name, knownActors, variables, declaration } = layout;
  const capacity = declaration.kind === "class" ? capacityOf(unit, layout, declaration.place) : 0;
  const { clockHorizon } = linker;
  const typeNames = [...unit.typeNamesOf(name)];
  return { name, typeNames, knownActors, variables, capacity, routines, servers, initialiser, clockHorizon };
}

function isTimedModel(unit: RebecaUnit, dialect: RebecaOptions["dialect"]): boolean {
  requireChoice("dialect", dialect, ["timed", "core"]);
  if (dialect === "core" && unit.timedAt)
    throw modelError("Core Rebeca has no time", unit.timedAt, "leave out --dialect core");
  return dialect === "timed" || unit.timedAt !== undefined;
}

function ignoredPriorities({ classes, actors }: ModelTree): Diagnostic[] {
  const servers = classes.flatMap(({ routines }) => routines.filter(({ kind }) => kind === "server"));
  const ranked = [...servers, ...actors].find(({ priority, globalPriority }) => priority ?? globalPriority);
  const text = "priorities are ignored in Core Rebeca, as they are by RMC; --dialect timed honours them";
  return ranked ? [diagnostic("ignored", text, ranked.place)] : [];
}

function declareClasses(unit: RebecaUnit, { classes }: ModelTree): void {
  for (const declaration of classes) {
    if (unit.classes.has(declaration.name))
      throw modelError(`${quote(declaration.name)} is declared twice`, declaration.place, "rename one of the two");
    unit.classes.set(declaration.name, declaration);
    unit.hasConstructors ||= declaration.routines.some(({ kind }) => kind === "constructor");
  }
}

/** `classNames` are those of the system's classes. */
function typedActors(
  declarations: readonly ActorDeclaration[],
  classNames: readonly string[],
  layouts: Layouts,
): Actor[] {
  const { unit } = layouts;
  const { problems } = unit;
  if (declarations.length > MOST_ACTORS)
    throw pastLimit("too many actors", MOST_ACTORS, "use fewer", declarations[MOST_ACTORS].place);
  const main = new Scope(unit.globals);
  for (const [value, { name, className, place }] of declarations.entries()) {
    const layout = problems.attempt(() => layouts.of(className, place));
    const binding = layout && { value: { kind: "constant", value, type: typeNamed(className), place } as const };
    problems.attempt(() => main.declare(name, binding, place));
  }
  const typer = new RebecaExpressionTyper(unit, main);
  const numbers = new Map(classNames.map((name, number) => [name, number]));
  const typed = (actor: ActorDeclaration): Actor =>
    typedActor(typer, actor, layouts.of(actor.className, actor.place), numbers.get(actor.className) as number);
  return declarations.flatMap((actor) => problems.attempt(() => typed(actor)) ?? []);
}

function systemIn(unit: RebecaUnit, whole: ModelTree, { env = {}, dialect }: RebecaOptions): ActorSystem {
  unit.timedAt = whole.timedAt;
  const constants = declareConstants(unit, whole.constants, env);
  const tree = productOf(unit, whole);
  declareClasses(unit, tree);
  const layouts = new Layouts(unit);
  const used = new Set(tree.actors.map(({ className }) => className));
  const classes = tree.classes
    .flatMap(({ name, place }) => unit.problems.attempt(() => typedClass(layouts.of(name, place), layouts)) ?? [])
    .filter(({ name }) => used.has(name));
  const isTimed = isTimedModel(unit, dialect);
  unit.isTimed = isTimed;
  if (tree.actors.length === 0)
    throw modelError("with these features there is no actor", whole.actors[0].place, "set other features with -D");
  const classNames = classes.map(({ name }) => name);
  const actors = typedActors(tree.actors, classNames, layouts);
  const warnings = [...tree.warnings, ...distinct(unit.warnings), ...(isTimed ? [] : ignoredPriorities(tree))];
  const { messages, ambiguities } = unit;
  return {
    isTimed,
    messages,
    classes,
    actors,
    constants,
    warnings,
    ambiguities,
    raisedAmbiguities: unit.raisedAmbiguities(),
  };
}

export function typedSystem(tree: ModelTree, options: RebecaOptions): ActorSystem {
  const unit = new RebecaUnit(options.lenientIndex ?? false, (made) => new RebecaExpressionTyper(made, made.globals));
  return unit.problems.gather(() => systemIn(unit, tree, options));
}
