// Makes the processes of the system line, each with a scope in which its parameters are bound.
import { DtgError, type Place } from "../../../base/errors.js";
import { pastLimit } from "../../../base/limits.js";
import { plural, quote, suggest } from "../../../base/text.js";
import { modelError, typeMismatch } from "../../compiler/code.js";
import { Scope } from "../../compiler/scope.js";
import { unsupported } from "../syntax/refusals.js";
import type { Expression, Instance, Parameter, SystemLine, Template, WrittenNetwork } from "../syntax/tree.js";
import type { Declarations } from "./declarations.js";
import { fixedOffset } from "./operands.js";
import { Expressions } from "./operators.js";
import { areAlike, holds, type Stored, type Type, typeText } from "./types.js";
import { hasPrefix, rangeOf, valueTypeOf } from "./written-types.js";

const MOST_PROCESSES = 1000;

export interface Instantiated {
  /** `Gate`, or `Train(0)`. */
  readonly name: string;
  /** Its name in the system line. */
  readonly member: string;
  readonly template: Template;
  readonly scope: Scope<Type>;
}

/** An argument, and the compiler of the scope in which it is written. */
type Argument = readonly [Expression, Expressions];

class Instantiator {
  readonly processes: Instantiated[] = [];
  private readonly makers = new Map<string, Template | Instance>();

  constructor(private readonly declarations: Declarations) {}

  add(maker: Template | Instance): void {
    const { name, place } = maker;
    if (this.makers.has(name)) throw modelError(`${quote(name)} is declared twice`, place, "rename one of the two");
    // Since its template comes first, no instance is made from itself.
    if (maker.kind === "instance") this.maker(maker.template, place);
    this.makers.set(name, maker);
  }

  /** One process for each combination of the parameters that are still unbound. */
  instantiate({ name, place }: SystemLine["members"][number]): void {
    if (this.processes.some(({ member }) => member === name))
      throw modelError(`${quote(name)} is in the system twice`, place, "name each process once");
    const maker = this.maker(name, place);
    const globals = new Expressions(this.declarations.unit, this.declarations.globals);
    let combinations: number[][] = [[]];
    for (const parameter of maker.parameters) {
      if (parameter.isReference) {
        const remedy = `make a process of it first, such as: P1 = ${name}(…); system P1;`;
        throw modelError(`${quote(name)} needs an argument for ${quote(parameter.name)}`, place, remedy);
      }
      const { least, most } = rangeOf(parameter, globals);
      const length = most - least + 1;
      this.requireRoom(combinations.length * length, place);
      combinations = combinations.flatMap((first) => Array.from({ length }, (_, at) => [...first, least + at]));
    }
    for (const values of combinations) {
      this.requireRoom(1, place);
      const args = values.map((value): Argument => [{ kind: "number", value, isReal: false, place }, globals]);
      this.make(values.length > 0 ? `${name}(${values})` : name, name, args);
    }
  }

  private requireRoom(processes: number, place: Place): void {
    if (this.processes.length + processes <= MOST_PROCESSES) return;
    throw pastLimit("too many processes", MOST_PROCESSES, "narrow the ranges of the parameters", place);
  }

  private maker(name: string, place: Place): Template | Instance {
    const maker = this.makers.get(name);
    if (maker) return maker;
    throw modelError(`unknown template ${quote(name)}`, place, suggest(name, this.makers.keys(), "declare it first"));
  }

  private make(name: string, member: string, first: readonly Argument[]): void {
    const { declarations } = this;
    let [maker, args] = [this.makers.get(member) as Template | Instance, first];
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
    this.processes.push({ name, member, template: maker, scope });
  }

  private bound({ kind, parameters }: Template | Instance, args: readonly Argument[], owner: string): Scope<Type> {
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
        declarations[isConstant ? "constant" : "variable"](`${owner}.${name}`, type, values, place),
        place,
      );
    }
    return scope;
  }
}

function referenceTo([argument, expressions]: Argument, parameter: Parameter, type: Type): Stored {
  const { place } = argument;
  const actual = expressions.locate(argument, false);
  if (!areAlike(type, actual.type)) throw typeMismatch(typeText(actual.type), typeText(type), place);
  if (fixedOffset(actual) === undefined || (actual.offset === undefined && !actual.isConstant))
    throw modelError("this is no fixed variable", place, "pass a variable, with constant indices that are in range");
  // An array keeps the indices that the template expects.
  const seen =
    type.kind === "array" && actual.type.kind === "array" ? { ...actual.type, first: type.first } : actual.type;
  return { ...actual, type: seen, isAssignable: actual.isAssignable && !parameter.type.isConstant };
}

/** Declares all that the model declares, in order. */
export function instantiate({ file, items }: WrittenNetwork, declarations: Declarations): Instantiated[] {
  const instantiator = new Instantiator(declarations);
  for (const item of items) {
    if (item.kind === "template" || item.kind === "instance") instantiator.add(item);
    else if (item.kind === "system") for (const member of item.members) instantiator.instantiate(member);
    else if (item.kind !== "hook") declarations.define(item, declarations.globals);
  }
  if (instantiator.processes.length > 0) return instantiator.processes;
  throw new DtgError("model", "this UPPAAL model has no system line", {
    place: { file },
    remedy: "list its processes at the end, such as: system Train, Gate;",
  });
}
