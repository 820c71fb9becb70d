// Makes the processes of the system line, each with a scope in which its parameters are bound.
import { DtgError, type Place } from "../../../base/errors.js";
import { pastLimit } from "../../../base/limits.js";
import { plural, quote, suggest } from "../../../base/text.js";
import type { Process } from "../../../model/network.js";
import type { Constant } from "../../../model/nodes.js";
import { fixedOffsetOf } from "../../../model/traverse.js";
import { countOf, holds, type Type } from "../../../model/types.js";
import { AlreadyNoted, modelError, typeMismatch } from "../../typing/errors.js";
import { type Binding, Scope } from "../../typing/scope.js";
import { unsupported } from "../syntax/refusals.js";
import type { Expression, Instance, Parameter, SystemLine, Template, WrittenNetwork } from "../syntax/tree.js";
import type { Declarations } from "./declarations.js";
import { Expressions } from "./operators.js";
import { areAlike, numberAt, typeText } from "./types.js";
import { hasPrefix, rangeOf, valueTypeOf } from "./written-types.js";

const MOST_PROCESSES = 1000;

export interface Instantiated extends Pick<Process, "name" | "family" | "args" | "variables"> {
  readonly template: Template;
  readonly scope: Scope;
}

/** An argument, and the typer of the scope in which it is written. */
type Argument = readonly [Expression, Expressions];

class Instantiator {
  readonly processes: Instantiated[] = [];
  private readonly makers = new Map<string, Template | Instance | undefined>();

  constructor(private readonly declarations: Declarations) {}

  add(maker: Template | Instance): void {
    const { name, place } = maker;
    if (this.makers.has(name)) throw modelError(`${quote(name)} is declared twice`, place, "rename one of the two");
    // Since its template comes first, no instance is made from itself.
    const isSound =
      maker.kind === "template" || this.declarations.unit.problems.succeeds(() => this.maker(maker.template, place));
    this.makers.set(name, isSound ? maker : undefined);
  }

  /** One process for each combination of the parameters that are still unbound. */
  instantiate({ name, place }: SystemLine["members"][number]): void {
    if (this.processes.some(({ family }) => family === name))
      throw modelError(`${quote(name)} is in the system twice`, place, "name each process once");
    const maker = this.maker(name, place);
    const globals = new Expressions(this.declarations.unit, this.declarations.globals);
    let combinations: Constant[][] = [[]];
    for (const parameter of maker.parameters) {
      if (parameter.isReference) {
        const remedy = `make a process of it first, such as: P1 = ${name}(…); system P1;`;
        throw modelError(`${quote(name)} needs an argument for ${quote(parameter.name)}`, place, remedy);
      }
      const range = rangeOf(parameter, globals);
      const length = countOf(range);
      this.requireRoom(combinations.length * length, place);
      const values = Array.from({ length }, (_, at) => numberAt(place, range.least + at, range.scalars));
      combinations = combinations.flatMap((first) => values.map((value) => [...first, value]));
    }
    for (const values of combinations) {
      this.requireRoom(1, place);
      this.make(name, values);
    }
  }

  /** A value that the system line gives, as if a name for it had been written. */
  private given(value: Constant): Argument {
    const [name, scope] = ["value", new Scope()];
    scope.declare(name, { value }, value.place);
    return [{ kind: "name", name, place: value.place }, new Expressions(this.declarations.unit, scope)];
  }

  private requireRoom(processes: number, place: Place): void {
    if (this.processes.length + processes <= MOST_PROCESSES) return;
    throw pastLimit("too many processes", MOST_PROCESSES, "narrow the ranges of the parameters", place);
  }

  private maker(name: string, place: Place): Template | Instance {
    const maker = this.makers.get(name);
    if (maker) return maker;
    if (this.makers.has(name)) throw new AlreadyNoted();
    throw modelError(`unknown template ${quote(name)}`, place, suggest(name, this.makers.keys(), "declare it first"));
  }

  private make(family: string, values: readonly Constant[]): void {
    const { declarations } = this;
    const name = values.length > 0 ? `${family}(${values.map(({ value }) => value)})` : family;
    const firstVariable = declarations.variables.length;
    let [maker, args] = [this.makers.get(family) as Template | Instance, values.map((value) => this.given(value))];
    while (maker.kind === "instance") {
      const expressions = new Expressions(declarations.unit, this.bound(maker, args, name));
      const { template, place } = maker;
      args = maker.args.map((argument) => [argument, expressions]);
      maker = this.maker(template, place);
      if (maker.kind === "template" && maker.refusal) break;
      if (args.length !== maker.parameters.length)
        throw modelError(
          `${quote(template)} takes ${plural(maker.parameters.length, "argument")}`,
          place,
          "give one for each",
        );
    }
    if (maker.refusal) throw unsupported(maker.refusal, maker.place);
    const scope = this.bound(maker, args, name);
    for (const definition of maker.definitions) declarations.define(definition, scope, `${name}.`);
    const variables = declarations.variables.slice(firstVariable).map(({ variable }) => variable);
    this.processes.push({ name, family, args: values, variables, template: maker, scope });
  }

  private bound({ kind, parameters }: Template | Instance, args: readonly Argument[], owner: string): Scope {
    const { declarations } = this;
    const scope = new Scope(declarations.globals);
    for (const [at, parameter] of parameters.entries()) {
      const [[argument, expressions], { name, place }] = [args[at], parameter];
      const type = valueTypeOf(parameter.type, new Expressions(declarations.unit, scope));
      if (parameter.isReference || holds(type, "clock") || holds(type, "channel")) {
        scope.declare(name, referenceTo(args[at], parameter, type), place);
        continue;
      }
      const values = expressions.constant(argument, type);
      const isConstant = hasPrefix("isConstant", parameter.type, scope) || kind === "instance";
      scope.declare(
        name,
        isConstant
          ? declarations.constant(type, values, place)
          : declarations.variable(`${owner}.${name}`, type, values, place),
        place,
      );
    }
    return scope;
  }
}

function referenceTo([argument, expressions]: Argument, parameter: Parameter, type: Type): Binding {
  const { place } = argument;
  const { value, isAssignable } = expressions.locate(argument, false);
  if (!areAlike(type, value.type)) throw typeMismatch(typeText(value.type), typeText(type), place);
  const isPart = value.kind === "element" || value.kind === "member";
  if (fixedOffsetOf(value) === undefined && (isPart || !expressions.unit.isConstant(value)))
    throw modelError("this is no fixed variable", place, "pass a variable, with constant indices that are in range");
  expressions.unit.identify(type, value.type, place);
  // An array keeps the indices that the template expects.
  const seen =
    type.kind === "array" && value.type.kind === "array" ? { ...value.type, indices: type.indices } : value.type;
  return { value: { ...value, type: seen }, isAssignable: isAssignable && !parameter.type.isConstant };
}

/** Declares all that the model declares, in order. */
export function instantiate({ file, items }: WrittenNetwork, declarations: Declarations): Instantiated[] {
  const instantiator = new Instantiator(declarations);
  const { problems } = declarations.unit;
  for (const item of items) {
    if (item.kind === "template" || item.kind === "instance") problems.attempt(() => instantiator.add(item));
    else if (item.kind === "system")
      for (const member of item.members) problems.attempt(() => instantiator.instantiate(member));
    else if (item.kind !== "hook") declarations.define(item, declarations.globals);
  }
  if (instantiator.processes.length > 0 || problems.failures > 0) return instantiator.processes;
  throw new DtgError("model", "this UPPAAL model has no system line", {
    place: { file },
    remedy: "list its processes at the end, such as: system Train, Gate;",
  });
}
