// The statements of functions and updates.
import { diagnostic } from "../../../base/diagnostic.js";
import { quote } from "../../../base/text.js";
import type { Statement as TypedStatement, Variable } from "../../../model/nodes.js";
import { holds, isAggregate, leavesOf, type Type, VOID } from "../../../model/types.js";
import { modelError } from "../../typing/errors.js";
import { type Binding, bindingOf, Scope } from "../../typing/scope.js";
import { type StatementContext, StatementTyper } from "../../typing/statements.js";
import { constantOf } from "../../typing/unit.js";
import type {
  Automata,
  Declaration,
  Expression,
  FunctionDefinition,
  Parameter,
  Statement,
  WrittenType,
} from "../syntax/tree.js";
import { Expressions } from "./operators.js";
import { bindingFor, defaultOf, type FunctionSignature } from "./types.js";
import { type Body, LABEL, type NetworkUnit } from "./unit.js";
import { declareType, hasPrefix, typeOf, valuesOfBinder, valueTypeOf } from "./written-types.js";

function requireData(type: Type, { name, place }: Pick<Declaration, "name" | "place">, remedy: string): Type {
  if (!holds(type, "clock") && !holds(type, "channel")) return type;
  throw modelError(`${quote(name)} cannot be a clock or a channel of its own`, place, remedy);
}

class Statements extends StatementTyper<Automata, Body> {
  declare protected readonly unit: NetworkUnit;

  protected expressionsIn(scope: Scope): Expressions {
    return new Expressions(this.unit, scope, this.frame);
  }

  protected typeOf(written: WrittenType, scope: Scope): Type {
    return valueTypeOf(written, this.expressionsIn(scope));
  }

  protected own(statement: Automata["statement"], context: StatementContext): TypedStatement[] {
    if (statement.form === "typedef") {
      for (const declaration of statement.declarations) declareType(declaration, this.expressionsIn(context.scope));
      return [];
    }
    const { binder, body, place } = statement;
    const scope = new Scope(context.scope);
    const type = valuesOfBinder(binder, this.expressionsIn(scope));
    const variable: Variable = { name: binder.name, type, storage: "local", place: binder.place };
    scope.declare(binder.name, bindingOf(variable), binder.place);
    return [{ kind: "each", variable, body: this.round(body, { scope }), place }];
  }

  protected override evaluate(expression: Expression, scope: Scope): TypedStatement {
    if (expression.kind === "chain" && expression.links[0].operator === "==")
      this.unit.warnings.push(
        diagnostic("possible-slip", '"==" only compares; to assign, write "="', expression.place),
      );
    return super.evaluate(expression, scope);
  }

  protected override declare(declaration: Declaration, scope: Scope): TypedStatement[] {
    const { name, value: initial, place } = declaration;
    const statements: TypedStatement[] = [];
    scope.define(name, place, (): Binding => {
      const type = requireData(this.typeOf(declaration.type, scope), declaration, "declare it outside the function");
      const defaults = (): number[] => leavesOf(type).map((leaf) => defaultOf(leaf.type));
      const value = initial ? this.expressionsIn(scope).convert(initial, type) : constantOf(defaults(), type, place);
      const isConstant = hasPrefix("isConstant", declaration.type, scope);
      if (isConstant && this.unit.isConstant(value) && !isAggregate(type)) return { value };
      const variable: Variable = { name, type, storage: "local", place };
      statements.push({ kind: "declare", variable, value, place });
      return bindingOf(variable, !isConstant);
    });
    return statements;
  }
}

export function typedUpdates(unit: NetworkUnit, updates: readonly Statement[], scope: Scope): TypedStatement[] {
  if (updates.length === 0) return [];
  return new Statements(unit, LABEL).typed({ kind: "block", body: updates, place: updates[0].place }, { scope });
}

function parameterOf(parameter: Parameter, outer: Expressions): FunctionSignature["parameters"][number] {
  const { name, isReference, place } = parameter;
  const type = valueTypeOf(parameter.type, outer);
  const isAssignable = !hasPrefix("isConstant", parameter.type, outer.scope);
  if (!isReference) requireData(type, parameter, `pass it by reference: &${name}`);
  return { variable: { name, type, storage: isReference ? "reference" : "local", place }, isAssignable };
}

function defineFunction(unit: NetworkUnit, definition: FunctionDefinition, scope: Scope): void {
  const { name, place } = definition;
  const outer = new Expressions(unit, scope);
  const result = requireData(typeOf(definition.result, outer), definition, "return a number");
  const parameters = definition.parameters.map((parameter) => parameterOf(parameter, outer));
  const signature = { number: unit.routines.length, parameters, result };
  scope.declare(name, bindingFor({ kind: "function", signature }, place), place);
  const inner = new Scope(scope);
  for (const { variable, isAssignable } of parameters)
    inner.declare(variable.name, bindingOf(variable, isAssignable), variable.place);
  const body = new Statements(unit, signature).typed(definition.body, { scope: inner });
  const message = "the function ends without returning a value";
  if (result !== VOID) body.push({ kind: "fail", fault: "missing-return", message, place });
  unit.routines.push({ name, parameters: parameters.map(({ variable }) => variable), result, body, place });
}

export function declareFunction(unit: NetworkUnit, definition: FunctionDefinition, scope: Scope): void {
  // A constant may call it, so what is left of a faulty one must not run.
  if (!unit.problems.succeeds(() => defineFunction(unit, definition, scope))) scope.spoil(definition.name);
}
