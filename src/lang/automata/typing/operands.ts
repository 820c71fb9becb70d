// The operands of expressions: names and their parts, conversions, and assignments. operators.ts does the rest.
import { DtgError, type Place } from "../../../base/errors.js";
import { quote, suggest } from "../../../base/text.js";
import type { Declare, Variable } from "../../../model/nodes.js";
import { fixedOffsetOf, variableOf } from "../../../model/traverse.js";
import {
  arrayOf,
  BOOLEAN,
  CONDITION,
  contains,
  type Field,
  holds,
  INT32,
  type IntType,
  isAggregate,
  type Type,
} from "../../../model/types.js";
import type {
  AssignNode,
  IncrementNode,
  IndexNode,
  ListNode,
  MemberNode,
  NameNode,
  NumberNode,
} from "../../../syntax/tree.js";
import { modelError, typeMismatch } from "../../typing/errors.js";
import { ExpressionTyper } from "../../typing/expressions.js";
import { type Binding, bindingOf } from "../../typing/scope.js";
import { isDoubleConstant, unsupported } from "../syntax/refusals.js";
import type { Automata, Expression } from "../syntax/tree.js";
import { areAlike, knownValue, meaningOf, numberAt, scalarsOf, type Typed, typeText } from "./types.js";
import type { Body, NetworkUnit } from "./unit.js";

/** An item without a label is for the field after that of the item before it. */
function inOrderOf(fields: readonly Field[], { items, labels = [] }: ListNode<Expression>): Expression[] {
  const ordered: Expression[] = [];
  const names = fields.map(({ name }) => name);
  let position = -1;
  for (const [at, item] of items.entries()) {
    const label = labels[at];
    position = label === undefined ? position + 1 : names.indexOf(label);
    if (label !== undefined && position < 0)
      throw modelError(`there is no field ${quote(label)}`, item.place, suggest(label, names, "remove the name"));
    if (ordered[position] || position >= names.length)
      throw modelError("no field is left for this value", item.place, "give one value for each field");
    ordered[position] = item;
  }
  return ordered.filter(Boolean);
}

function clockFromClock(place: Place): DtgError {
  return modelError("setting a clock from a clock is not supported", place, "set it to a whole number");
}

export abstract class Operands extends ExpressionTyper<Automata, Body> {
  declare readonly unit: NetworkUnit;

  override typed(expression: Expression): Typed {
    this.unit.count(expression.place);
    return this.folded(super.typed(expression), expression.place);
  }

  condition(expression: Expression): Typed {
    return this.convert(expression, INT32);
  }

  override convert(expression: Expression, type: Type): Typed {
    // A list gives the elements an order.
    if (expression.kind === "list" && type.kind === "array") this.unit.identify(type.indices, INT32, expression.place);
    if (expression.kind !== "list" || !expression.labels?.some(Boolean)) return super.convert(expression, type);
    return super.convert(
      { ...expression, items: inOrderOf(type.kind === "struct" ? type.fields : [], expression) },
      type,
    );
  }

  converted(value: Typed, type: Type, place: Place): Typed {
    if (type.kind === "int") return this.inRange(value, this.integer(value, place, type), type, place);
    if (type.kind === "condition") return this.truth(value, place);
    if (type.kind === "string" && value.type.kind === "string") return value;
    if (type.kind === "clock" && value.type.kind === "clock") throw clockFromClock(place);
    const isValue = isAggregate(type) && !holds(type, "clock") && !holds(type, "channel");
    if (!isValue || !areAlike(value.type, type)) throw typeMismatch(typeText(value.type), typeText(type), place);
    this.unit.identify(value.type, type, place);
    return areAlike(type, value.type, contains) ? value : { kind: "check", operand: value, type, place };
  }

  protected override name(node: NameNode): Binding {
    if (!this.scope.find(node.name) && isDoubleConstant(node.name)) throw unsupported("doubles", node.place);
    return super.name(node);
  }

  /** `usedAs` tells whether a scalar is used as one. */
  protected integer({ type }: Typed, place: Place, usedAs: Type = INT32): IntType {
    if (type.kind === "int") {
      this.unit.identify(type, usedAs, place);
      return type;
    }
    const isTimed = type.kind === "clock" || type.kind === "condition";
    const remedy = isTimed ? "clocks can only be compared, in guards, invariants and queries" : undefined;
    throw typeMismatch(typeText(type), "a number", place, remedy);
  }

  protected truth(value: Typed, place: Place): Typed {
    if (value.type.kind !== "condition") this.integer(value, place);
    return value;
  }

  protected commonType(types: readonly Type[]): Type {
    if (types.some(({ kind }) => kind === "condition")) return CONDITION;
    const integer = types.find((type) => type.kind === "int");
    return integer ? { ...INT32, scalars: integer.scalars } : types[0];
  }

  protected override unify(expressions: readonly Expression[]): { type: Type; values: Typed[] } {
    const values = expressions.map((expression) => this.typed(expression));
    const [left, right] = values.map((value) => value.type);
    const areOneKind =
      left.kind === "channel" &&
      right.kind === "channel" &&
      left.isUrgent === right.isUrgent &&
      left.isBroadcast === right.isBroadcast;
    if (areOneKind || (left.kind === "clock" && right.kind === "clock")) return { type: left, values };
    const type = this.commonType([left, right]);
    if (holds(type, "clock") || holds(type, "channel"))
      throw modelError(
        '"?" can choose only between two clocks, or two channels of one kind',
        expressions[0].place,
        "use an array, and choose the index",
      );
    return { type, values: values.map((value, at) => this.converted(value, type, expressions[at].place)) };
  }

  protected number({ value, isReal, place }: NumberNode): Typed {
    if (isReal) throw unsupported("doubles", place);
    return numberAt(place, value);
  }

  protected member({ owner, name, place }: MemberNode<Expression>, isWritten: boolean): Binding {
    const whole = this.locate(owner, isWritten);
    const [{ type }, meaning] = [whole.value, meaningOf(whole)];
    const unknown = (what: string, known: Iterable<string>): DtgError =>
      new DtgError("name", `${what} has no ${quote(name)}`, { place, remedy: suggest(name, known, "check the name") });
    if (meaning?.kind === "process") {
      const member = meaning.members.get(name);
      if (member) return member;
      throw unknown(quote(meaning.name), meaning.members.keys());
    }
    if (type.kind !== "struct") {
      const remedy = meaning?.kind === "template" ? "say which process, as in P(0).x" : undefined;
      throw typeMismatch(typeText(type), "a struct or a process", owner.place, remedy);
    }
    const field = type.fields.findIndex((other) => other.name === name);
    if (field < 0)
      throw unknown(
        "the struct",
        type.fields.map((other) => other.name),
      );
    return { ...whole, value: { kind: "member", struct: whole.value, field, type: type.fields[field].type, place } };
  }

  protected override read(value: Typed): Typed {
    const meaning = meaningOf({ value });
    return meaning?.kind === "process" && meaning.label ? meaning.label.value : value;
  }

  protected override element(expression: IndexNode<Expression>, isWritten: boolean): Binding {
    return this.singleElement(expression) ?? super.element(expression, isWritten);
  }

  protected override index(expression: Expression, { scalars }: IntType): Typed {
    return this.convert(expression, scalars ? { ...INT32, scalars } : INT32);
  }

  /** A condition or a clock is never kept in a variable. */
  protected override shortened(value: Typed, bindings: Declare[]): Typed {
    return value.type.kind === "int" ? super.shortened(value, bindings) : value;
  }

  protected override assign(expression: AssignNode<Expression> | IncrementNode<Expression>): Typed {
    if (expression.kind === "increment" || expression.operator !== "") return super.assign(expression);
    const { left, right, place } = expression;
    const { value: target, isAssignable } = this.locate(left, true);
    const { type } = target;
    if (!isAssignable) throw modelError("this cannot be changed", left.place, "only variables and clocks can");
    const value = type.kind === "clock" ? this.clockValue(right) : this.convert(right, type);
    this.frame(place);
    if (type.kind === "clock") return { kind: "reset", clock: target, value, type: value.type, place: right.place };
    if (!isAggregate(type)) return { kind: "assign", target, value, type: value.type, place };
    if ([target, value].some((side) => fixedOffsetOf(side) !== undefined))
      return { kind: "assign", target, value, type, place };
    // An array or a struct is computed before its target is found.
    const variable: Variable = { name: "value", type, storage: "bound", place };
    const assign: Typed = { kind: "assign", target, value: bindingOf(variable).value, type, place };
    return this.within([{ kind: "declare", variable, value, place }], assign);
  }

  /** A fault is left for when the code runs, since it may never. */
  protected folded(value: Typed, place: Place): Typed {
    if (value.kind === "constant" || value.type.kind !== "int" || !this.unit.isConstant(value)) return value;
    try {
      return numberAt(place, this.unit.evaluate(value, place)[0], scalarsOf(value.type));
    } catch (error) {
      if (error instanceof DtgError && error.code === "model") return value;
      throw error;
    }
  }

  private singleElement({ array, index: written, place }: IndexNode<Expression>): Binding | undefined {
    const single = this.unit.indexesSingles && array.kind === "name" ? this.locate(array, false) : undefined;
    if (!single?.isAssignable || isAggregate(single.value.type)) return undefined;
    const { value } = single;
    const index = this.convert(written, INT32);
    if (knownValue(index) === 0) return single;
    if (variableOf(value)?.storage !== "state")
      throw modelError("this local has only one element", place, "leave out the index");
    const whole = { ...value, type: arrayOf(value.type, { kind: "int", least: 0, most: 0 }) };
    return { ...single, value: { kind: "element", array: whole, index, type: value.type, place } };
  }

  private clockValue(expression: Expression): Typed {
    const value = this.typed(expression);
    if (value.type.kind === "clock") throw clockFromClock(expression.place);
    this.integer(value, expression.place);
    return value;
  }

  private inRange(value: Typed, found: IntType, wanted: IntType, place: Place): Typed {
    if (contains(wanted, found)) return value;
    if (!wanted.isBoolean) return { kind: "check", operand: value, type: wanted, place };
    return { kind: "binary", operator: "!=", left: value, right: numberAt(place, 0), type: BOOLEAN, place };
  }
}
