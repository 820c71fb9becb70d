// Finds the actors that may change places.
//
// A renaming moves each actor's local state to its image, and renames the references and ids within. It is a symmetry if
// it keeps classes, priorities, known actors, the actors that formulas or code single out, and what sorts.ts asks of ids:
// - Code can only copy a reference, compare it for equality, send to it, or ask for its class.
// - A timed queue is sorted by sender and arguments last of all, and any message that ties before that may be served.
// - Constructors are not looked at. They only make the initial state, which need not be symmetric.
//
// Variables that never change count like known actors. That is not needed for soundness: it spares the work of renaming
// actors that can never be alike.
import type { Place } from "../../../base/errors.js";
import type { ActorSystem } from "../../actor-system.js";
import { offsetsOf } from "../../js/classes.js";
import type { Node, Variable } from "../../nodes.js";
import { type Observation, standingOf } from "../../reduce/observation.js";
import { familiesOf, groupsOf, membersOf } from "../../symmetry/families.js";
import { Labelling } from "../../symmetry/labelling.js";
import type { Analysis, Distinction } from "../../symmetry/outcome.js";
import { routinesCalled, targetOf } from "../../symmetry/rounds.js";
import { Naming, type NamingOf } from "../../symmetry/row.js";
import { type Sort, Sorts, useAsNumbers, useValues } from "../../symmetry/sorts.js";
import { nodesIn, variableOf } from "../../traverse.js";
import { contains, exactly, holds, isAggregate, sizeOf } from "../../types.js";
import type { Local } from "../local.js";
import type { ActorModel } from "../model.js";
import { ActorSymmetry } from "./states.js";

/** Something that is true of an actor for ever. Actors of one kind have the same traits, with their own values. */
interface Trait {
  readonly value: unknown;
  /** The actor that it refers to, if any. */
  readonly target?: number;
  readonly place: Place;
}

/** For each class, all the code that may run after the start. */
function codeOf({ classes }: ActorSystem): Node[][] {
  return classes.map(({ servers, routines }) => {
    const bodies = servers.flatMap(({ routine }) => routines[routine].body);
    return nodesIn([...bodies, ...[...routinesCalled(bodies, routines)].flatMap(({ body }) => body)]);
  });
}

function sortsOf(system: ActorSystem, starts: readonly Local[], { variables: observed }: Observation): Sorts {
  const sorts = new Sorts(!system.isTimed);
  const hold = (holders: readonly Variable[], values: readonly number[]): void => {
    for (const [at, start] of offsetsOf(holders).entries()) {
      const { type, place } = holders[at];
      useValues(sorts.of(holders[at]), type, "held", values.slice(start, start + sizeOf(type)), place);
    }
  };
  for (const { servers, routines } of system.classes) {
    for (const { message, routine } of servers) {
      sorts.addRoutine(routines[routine], routines);
      for (const [at, parameter] of routines[routine].parameters.entries())
        sorts.of(parameter).unite(sorts.ofArgument(message, at));
    }
  }
  for (const [at, actor] of system.actors.entries()) {
    const { variables, servers, routines } = system.classes[actor.class];
    hold(variables, Array.from(starts[at].variables));
    for (const { selector, args } of starts[at].queue)
      for (const { message, routine } of servers) if (message === selector) hold(routines[routine].parameters, args);
    for (const variable of variables)
      if (observed.has(`${actor.name}.${variable.name}`))
        useAsNumbers(sorts.of(variable), variable.type, variable.place);
  }
  sorts.finish();
  return sorts;
}

/** The single variables of an actor that are read, and that only its constructor or its first message sets. */
function constantsOf(system: ActorSystem, code: readonly Node[][], sorts: Sorts, start: Local): Map<Variable, number> {
  const { class: type, firstMessage, args } = system.actors[start.actor];
  const { variables, servers, routines } = system.classes[type];
  const first = routines[servers.find(({ message }) => message === firstMessage)?.routine ?? -1];
  const offsets = offsetsOf(variables);
  const constants = new Map<Variable, number>();
  for (const [at, variable] of variables.entries()) {
    if (isAggregate(variable.type) || !sorts.placeOf(variable)) continue;
    const mentions = code[type].filter((node) => node.kind === "variable" && node.variable === variable);
    const stores = code[type].filter((node) => mentions.includes(targetOf(node) as Node));
    if (stores.length === 0) constants.set(variable, start.variables[offsets[at]]);
    if (stores.length !== 1 || stores[0].kind !== "assign" || mentions.length === 1) continue;
    const argument = args[first?.parameters.indexOf(variableOf(stores[0].value) as Variable)];
    if (argument?.kind === "constant") constants.set(variable, argument.value);
  }
  return constants;
}

/** A constant that differs for all the actors of a kind is their id, unless it is used as a number. */
function idsOf(
  kinds: readonly number[][],
  constants: readonly Map<Variable, number>[],
  sorts: Sorts,
): Map<Sort, Naming> {
  const ids = new Map<Sort, Naming>();
  for (const kind of kinds) {
    for (const variable of constants[kind[0]].keys()) {
      const [sort, { type }] = [sorts.of(variable), variable];
      if (type.kind !== "int" || type.isBoolean || ids.has(sort) || sort.numberAt()) continue;
      const values = kind.flatMap((actor) => constants[actor].get(variable) ?? []);
      if (new Set(values).size === kind.length) ids.set(sort, new Naming(kind.map((actor, at) => [actor, values[at]])));
    }
  }
  return ids;
}

function idTraitsOf(actor: number, ids: ReadonlyMap<Sort, Naming>): Trait[] {
  return [...ids].flatMap(([sort, naming]) => {
    const id = naming.values[actor];
    const uses = id === undefined ? [] : sort.uses.filter(({ kind }) => kind !== "held");
    return uses.map(({ values, place }) => ({ value: contains(values, exactly(id)), place }));
  });
}

/** For each kind that is not of one piece, the first line that has to do with it. */
function distinctionsOf(
  kinds: readonly number[][],
  traits: readonly Trait[][],
  partOf: (actor: number) => unknown,
): Distinction[] {
  return kinds.flatMap((members) => {
    if (groupsOf(members, partOf).length === 1) return [];
    const differs = (key: "value" | "target") => (trait: Trait, at: number) =>
      members.some((actor) => traits[actor][at]?.[key] !== trait[key]);
    const own = traits[members[0]];
    const referring = traits
      .flat()
      .find(({ target }) => members.includes(target ?? -1) && !own.some((trait) => trait.target === target));
    const cause = own.find(differs("value")) ?? referring ?? own.find(differs("target"));
    return cause ? [{ members, place: cause.place }] : [];
  });
}

export function analyseActors(model: ActorModel, observation: Observation): Analysis | undefined {
  const { system, locals, initial } = model;
  const { actors, classes, isTimed } = system;
  const kindOf = actors.map(
    ({ name, class: type, priority }) => `${type} ${isTimed && priority} ${standingOf(name, observation)}`,
  );
  const kinds = groupsOf(actors.keys(), (actor) => kindOf[actor]).filter(({ length }) => length > 1);
  if (kinds.length === 0 || initial[actors.length] !== 0) return undefined;

  const starts = actors.map((_, actor) => locals.read(actor, initial[actor]));
  const code = codeOf(system);
  const sorts = sortsOf(system, starts, observation);
  const constants = starts.map((start) => constantsOf(system, code, sorts, start));
  const ids = idsOf(kinds, constants, sorts);
  const references = new Naming(actors.map((_, actor) => [actor, actor]));
  const namingOf: NamingOf = (sort, type) => (type.kind === "actor" ? references : ids.get(sort.root));
  const literals = code.flat().flatMap((node) => {
    if (node.kind !== "constant" && node.kind !== "table") return [];
    return holds(node.type, "actor")
      ? { values: node.kind === "table" ? node.values : [node.value], place: node.place }
      : [];
  });

  const traitOf = (variable: Variable, value: number): Trait => {
    const sort = sorts.of(variable);
    const target = namingOf(sort, variable.type)?.memberOf(value) ?? -1;
    const place = sorts.placeOf(variable) as Place;
    return target < 0 ? { value, place: sort.numberAt() ?? place } : { value: "another", target, place };
  };
  const traits = actors.map(({ class: type, known }, actor): Trait[] => [
    ...idTraitsOf(actor, ids),
    ...literals.map(({ values, place }) => ({ value: values.includes(actor) && actor, place })),
    ...[...constants[actor]].map(([variable, value]) => traitOf(variable, value)),
    ...classes[type].knownActors.flatMap((variable, at) =>
      sorts.placeOf(variable) ? traitOf(variable, known[at]) : [],
    ),
  ]);
  const edges = traits.map((own) => own.flatMap(({ target }) => target ?? []));
  const colours = traits.map((own, actor) => `${kindOf[actor]} ${own.map(({ value }) => value)}`);
  const families = familiesOf({ colours, edges });

  const familyOf = new Map(families.flatMap((units) => membersOf([units]).map((actor) => [actor, units])));
  return {
    names: model.actors,
    families,
    distinctions: distinctionsOf(kinds, traits, (actor) => familyOf.get(actor) ?? actor),
    symmetry: () => new ActorSymmetry(model, new Labelling(families, edges), sorts, namingOf),
  };
}
