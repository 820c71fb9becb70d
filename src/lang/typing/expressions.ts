// Types an expression: its variables and their parts, its lists and its assignments. What the types allow, and which
// operators there are, is up to the language.
import type { Place } from "../../base/errors.js";
import { plural } from "../../base/text.js";
import type { Declare, Node, Expression as Typed, Variable } from "../../model/nodes.js";
import { partsOf } from "../../model/traverse.js";
import { countOf, INT32, type IntType, isAggregate, type Type, VOID } from "../../model/types.js";
import type {
  AssignNode,
  ChainNode,
  ConditionalNode,
  Expression,
  Grammar,
  IncrementNode,
  IndexNode,
  Link,
  ListNode,
  MemberNode,
  NameNode,
  NumberNode,
} from "../../syntax/tree.js";
import { modelError, notConstant, typeMismatch } from "./errors.js";
import { type Binding, bindingOf, type Scope } from "./scope.js";
import type { TypingUnit } from "./unit.js";

/** A chain of operators is cut into parts of this height, so that its length is not depth. */
const TALLEST_CHAIN = 16;

function isTaller(node: Node, height: number): boolean {
  return height === 0 || partsOf(node).some((part) => isTaller(part, height - 1));
}

function boundVariable(name: string, { type, place }: Typed): Variable {
  return { name, type, storage: "bound", place };
}

/** `Frame` is what the language knows of the routine around. Without one only constants make sense. */
export abstract class ExpressionTyper<G extends Grammar, Frame> {
  constructor(
    readonly unit: TypingUnit,
    readonly scope: Scope,
    readonly enclosing?: Frame,
  ) {}

  /** The expression as the test of an `if`, a loop or `?:`. */
  abstract condition(expression: Expression<G>): Typed;

  /** A value as it is assigned, passed or returned. */
  abstract converted(value: Typed, type: Type, place: Place): Typed;

  /** The type of what may be any of these. */
  protected abstract commonType(types: readonly Type[]): Type;

  protected abstract number(expression: NumberNode): Typed;

  protected abstract unary(operator: string, operand: Typed, place: Place): Typed;

  protected abstract binary(operator: string, left: Typed, right: Typed, place: Place): Typed;

  protected abstract member(expression: MemberNode<Expression<G>>, isWritten: boolean): Binding;

  protected abstract own(expression: G["expression"]): Typed;

  frame(place: Place): Frame {
    if (this.enclosing) return this.enclosing;
    throw notConstant(place);
  }

  typed(expression: Expression<G>): Typed {
    switch (expression.kind) {
      case "number":
        return this.number(expression);
      case "name":
      case "member":
      case "index":
        return this.read(this.locate(expression, false).value);
      case "unary":
        return this.unary(expression.operator, this.typed(expression.operand), expression.place);
      case "chain":
        return this.chain(expression);
      case "assign":
      case "increment":
        return this.assign(expression);
      case "conditional":
        return this.conditional(expression);
      case "list":
        throw modelError("a list of values is not allowed here", expression.place, "use it to initialise an array");
      default:
        return this.own(expression);
    }
  }

  /** The expression as a value of `type`, by the conversions that need no cast. */
  convert(expression: Expression<G>, type: Type): Typed {
    if (expression.kind === "list") return this.list(expression, type);
    return this.converted(this.typed(expression), type, expression.place);
  }

  /** An expression whose value nobody reads. */
  discarded(expression: Expression<G>): Typed {
    return this.typed(expression);
  }

  /** The single values of a constant expression, converted to a type. */
  constant(expression: Expression<G>, type: Type): readonly number[] {
    return this.unit.evaluate(this.convert(expression, type), expression.place);
  }

  /** A variable or a part of one. Any other expression stands for itself. */
  locate(expression: Expression<G>, isWritten: boolean): Binding {
    if (expression.kind === "index") return this.element(expression, isWritten);
    if (expression.kind !== "name" && expression.kind !== "member") return { value: this.typed(expression) };
    const { value, isAssignable } =
      expression.kind === "name" ? this.name(expression) : this.member(expression, isWritten);
    return { value: { ...value, place: expression.place }, isAssignable };
  }

  protected name({ name, place }: NameNode): Binding {
    return this.scope.require(name, place);
  }

  /** The value of what has been located. */
  protected read(located: Typed): Typed {
    return located;
  }

  /** What `+=` or `++` stores. */
  protected updated(value: Typed, type: Type, place: Place): Typed {
    return this.converted(value, type, place);
  }

  /** Their common type, and each converted to it. */
  protected unify(expressions: readonly Expression<G>[]): { type: Type; values: Typed[] } {
    const values = expressions.map((expression) => this.typed(expression));
    const type = this.commonType(values.map((value) => value.type));
    return { type, values: values.map((value, at) => this.converted(value, type, expressions[at].place)) };
  }

  protected chain({ first, links }: ChainNode<Expression<G>>): Typed {
    return this.continued(this.link(this.typed(first), links[0]), links.slice(1));
  }

  /** The rest of a chain. */
  protected continued(start: Typed, links: readonly Link<Expression<G>>[]): Typed {
    const bindings: Declare[] = [];
    let soFar = start;
    for (const link of links) soFar = this.link(this.shortened(soFar, bindings), link);
    return this.within(bindings, soFar);
  }

  /** The value or, if it has grown tall, a name for it, which is added to `bindings`. */
  protected shortened(value: Typed, bindings: Declare[]): Typed {
    if (!isTaller(value, TALLEST_CHAIN)) return value;
    const variable = boundVariable("so far", value);
    bindings.push({ kind: "declare", variable, value, place: value.place });
    return bindingOf(variable).value;
  }

  protected within(bindings: readonly Declare[], body: Typed): Typed {
    return bindings.length === 0 ? body : { kind: "let", bindings, body, type: body.type, place: body.place };
  }

  protected link(left: Typed, { operator, operand, place }: Link<Expression<G>>): Typed {
    return this.binary(operator, left, this.typed(operand), place);
  }

  protected element(expression: IndexNode<Expression<G>>, isWritten: boolean): Binding {
    const { value: array, isAssignable } = this.locate(expression.array, isWritten);
    if (array.type.kind !== "array")
      throw typeMismatch(this.unit.typeText(array.type), "an array", expression.array.place);
    const index = this.index(expression.index, array.type.indices);
    return {
      value: { kind: "element", array, index, type: array.type.element, place: expression.place },
      isAssignable,
    };
  }

  /** An index is checked against the array's by the element itself. */
  protected index(expression: Expression<G>, _indices: IntType): Typed {
    return this.convert(expression, INT32);
  }

  protected assign(expression: AssignNode<Expression<G>> | IncrementNode<Expression<G>>): Typed {
    const { operator, place } = expression;
    const isIncrement = expression.kind === "increment";
    const written = isIncrement ? expression.operand : expression.left;
    const { value: target, isAssignable } = this.locate(written, true);
    const { type } = target;
    if (!isAssignable)
      throw modelError("this cannot be changed", written.place, "only state variables, locals and parameters can");
    this.frame(place);
    if (!isIncrement && operator === "") {
      const value = this.convert(expression.right, type);
      return { kind: "assign", target, value, type: isAggregate(type) ? VOID : type, place };
    }
    const previous = boundVariable("previous", target);
    const change: Typed = isIncrement
      ? { kind: "constant", value: 1, type: INT32, place }
      : this.typed(expression.right);
    const value = this.updated(this.binary(operator, bindingOf(previous).value, change, place), type, place);
    return {
      kind: "assign",
      target,
      value,
      previous,
      yieldsPrevious: isIncrement && !expression.isPrefix,
      type,
      place,
    };
  }

  private conditional({ condition, left, right, place }: ConditionalNode<Expression<G>>): Typed {
    const test = this.condition(condition);
    const { type, values } = this.unify([left, right]);
    return { kind: "conditional", condition: test, whenTrue: values[0], whenFalse: values[1], type, place };
  }

  private list({ items, place }: ListNode<Expression<G>>, type: Type): Typed {
    const length = type.kind === "array" ? countOf(type.indices) : type.kind === "struct" && type.fields.length;
    if (!isAggregate(type) || length !== items.length) {
      const reason = `a list of ${plural(items.length, "value")} is no ${this.unit.typeText(type)}`;
      throw modelError(reason, place, "give one value for each element");
    }
    const values = items.map((item, at) =>
      this.convert(item, type.kind === "array" ? type.element : type.fields[at].type),
    );
    return { kind: "list", items: values, type, place };
  }
}
