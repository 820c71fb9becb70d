// The statements of functions and updates.
import { describePlace } from "../../../base/errors.js";
import { quote } from "../../../base/text.js";
import { modelError } from "../../compiler/code.js";
import { Scope } from "../../compiler/scope.js";
import { type Context, StatementCompiler } from "../../compiler/statements.js";
import type { Automata, Declaration, Expression, FunctionDefinition, Parameter, WrittenType } from "../syntax/tree.js";
import { ANY_VALUE, Variable } from "./estimates.js";
import { Expressions } from "./operators.js";
import { defaultOf, holds, leavesOf, type Routine, TYPES, type Type } from "./types.js";
import { Body, type NetworkUnit } from "./unit.js";
import { declareType, hasPrefix, typeOf, valuesOfBinder, valueTypeOf } from "./written-types.js";

function requireData(type: Type, { name, place }: Pick<Declaration, "name" | "place">, remedy: string): Type {
  if (!holds(type, "clock") && !holds(type, "channel")) return type;
  throw modelError(`${quote(name)} cannot be a clock or a channel of its own`, place, remedy);
}

export class Statements extends StatementCompiler<Automata, Type, Body> {
  declare protected readonly unit: NetworkUnit;

  protected expressionsIn(scope: Scope<Type>): Expressions {
    return new Expressions(this.unit, scope, this.frame);
  }

  protected typeOf(written: WrittenType, scope: Scope<Type>): Type {
    return valueTypeOf(written, this.expressionsIn(scope));
  }

  protected own(statement: Automata["statement"], context: Context<Type>): string {
    if (statement.form === "typedef") {
      for (const declaration of statement.declarations) declareType(declaration, this.expressionsIn(context.scope));
      return "";
    }
    const { binder, body, place } = statement;
    const scope = new Scope(context.scope);
    const type = valuesOfBinder(binder, this.expressionsIn(scope));
    const { js } = this.frame.bind(binder, this.frame.declareLocal(scope, binder.name, type, binder.place));
    return `for (${js} = ${type.least}; ${js} <= ${type.most}; ${js}++) ${this.round(body, { scope }, place)}`;
  }

  protected override evaluate(expression: Expression, scope: Scope<Type>): string {
    if (expression.kind === "chain" && expression.links[0].operator === "==")
      this.unit.warnings.add(`${describePlace(expression.place)}: "==" only compares; to assign, write "="`);
    return super.evaluate(expression, scope);
  }

  protected override declare(declaration: Declaration, scope: Scope<Type>): string {
    const { name, value, place } = declaration;
    const type = requireData(this.typeOf(declaration.type, scope), declaration, "declare it outside the function");
    const defaults = (): number[] => leavesOf(type).map((leaf) => defaultOf(leaf.type));
    const code = value ? this.expressionsIn(scope).convert(value, type) : this.unit.constantOf(defaults(), type);
    const isAggregate = TYPES.isAggregate(type);
    const isConstant = hasPrefix("isConstant", declaration.type, scope);
    if (isConstant && code.isConstant && !isAggregate) {
      scope.declare(name, code, place);
      return "";
    }
    const js = this.frame.newVariable();
    scope.declare(name, this.frame.bind(declaration, { js, type, isAssignable: !isConstant }), place);
    return `${js} = ${code.js}${isAggregate ? ".slice()" : ""};`;
  }
}

/** A reference is two arguments: an array, and an offset into it. */
function parameterOf(parameter: Parameter, position: number, outer: Expressions): Routine["parameters"][number] {
  const { name, isReference } = parameter;
  const type = valueTypeOf(parameter.type, outer);
  const common = {
    js: `p${position}`,
    type,
    isReference,
    isAssignable: !hasPrefix("isConstant", parameter.type, outer.scope),
  };
  if (!isReference) return { ...common, type: requireData(type, parameter, `pass it by reference: &${name}`) };
  const variable = new Variable(name);
  // A number comes with whatever value its argument has. Of a clock, only what it is set to is followed.
  if (holds(type, "int")) variable.assigned.push(() => ANY_VALUE);
  return { ...common, offset: `o${position}`, variable };
}

export function declareFunction(unit: NetworkUnit, definition: FunctionDefinition, scope: Scope<Type>): void {
  const { name, place } = definition;
  const outer = new Expressions(unit, scope);
  const body = new Body(requireData(typeOf(definition.result, outer), definition, "return a number"));
  const parameters = definition.parameters.map((parameter, position) => parameterOf(parameter, position, outer));
  const routine: Routine = {
    number: unit.functions.push(undefined) - 1,
    definition,
    parameters,
    body,
    isComplete: false,
  };
  scope.declare(name, { js: "0", type: { kind: "function", routine } }, place);
  const inner = new Scope(scope);
  for (const [at, parameter] of definition.parameters.entries())
    inner.declare(parameter.name, parameters[at], parameter.place);
  const statements = new Statements(unit, body).compile(definition.body, { scope: inner });
  const end = body.result === TYPES.void ? "return 0;" : `r.noResult(${unit.site(place)});`;
  const names = parameters.flatMap(({ js, offset }) => (offset ? [js, offset] : [js]));
  unit.functions[routine.number] = new Function("r", "s", ...names, `${body.declarations()} ${statements} ${end}`);
  routine.isComplete = true;
}
