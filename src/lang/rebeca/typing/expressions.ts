// Rebeca's types and own forms in expressions.
import type { Place } from "../../../base/errors.js";
import { quote, suggest } from "../../../base/text.js";
import { BOOLEAN, INT32, NULL, type Type } from "../../../model/types.js";
import { isComparison } from "../../../syntax/arithmetic.js";
import type { ChainNode, IndexNode, MemberNode, NameNode, NumberNode } from "../../../syntax/tree.js";
import { AlreadyNoted, modelError } from "../../typing/errors.js";
import { ExpressionTyper } from "../../typing/expressions.js";
import type { Binding, Scope } from "../../typing/scope.js";
import {
  type Cast,
  type Choice,
  type Expression,
  hasForm,
  type Link,
  type OwnExpression,
  type Rebeca,
} from "../syntax/tree.js";
import { isNamed } from "./caller.js";
import { typedCall } from "./calls.js";
import type { RoutineFrame } from "./frame.js";
import { binary, resultType, unary } from "./operators.js";
import { typedReadings } from "./readings.js";
import { cancellingTimes, type TimeKeyword, timeOf, typedTime } from "./times.js";
import {
  ANY_ACTOR,
  castTo,
  DOUBLE,
  FLOAT,
  isActor,
  isBoolean,
  isNumber,
  isWhole,
  mismatch,
  nameOf,
  promoted,
  type Typed,
  typeNamed,
  typeText,
} from "./types.js";
import type { RebecaUnit } from "./unit.js";

const LITERALS = new Map<string, { value: number; type: Type }>([
  ["true", { value: 1, type: BOOLEAN }],
  ["false", { value: 0, type: BOOLEAN }],
  ["null", { value: NULL, type: typeNamed("null") }],
]);

export class RebecaExpressionTyper extends ExpressionTyper<Rebeca, RoutineFrame> {
  /** The mentions of times that can count from now, since only their difference matters. */
  private readonly relativeTimes = new Set<Expression>();

  constructor(
    override readonly unit: RebecaUnit,
    scope: Scope,
    enclosing?: RoutineFrame,
  ) {
    super(unit, scope, enclosing);
  }

  condition(expression: Expression): Typed {
    return this.convert(expression, BOOLEAN);
  }

  override convert(expression: Expression, type: Type): Typed {
    if (!hasForm(expression, "readings")) return super.convert(expression, type);
    return typedReadings(this, expression, (reading) => this.convert(reading, type));
  }

  /** A method whose result nobody reads need not return one. */
  override discarded(expression: Expression): Typed {
    const isCall = hasForm(expression, "call") && !timeOf(this, expression);
    return isCall ? typedCall(this, expression, false) : super.discarded(expression);
  }

  protected own(expression: OwnExpression): Typed {
    const { place } = expression;
    switch (expression.form) {
      case "float":
        return { kind: "constant", value: expression.value, type: FLOAT, place };
      case "cast":
        return this.cast(expression);
      case "choice":
        return this.choice(expression);
      case "call":
        return timeOf(this, expression) ? this.time("now", expression) : typedCall(this, expression);
      case "readings":
        return typedReadings(this, expression, (reading) => this.typed(reading));
      case "text":
        throw modelError("a string is not supported here", place, "only assertion takes one");
    }
  }

  protected number({ value, isReal, place }: NumberNode): Typed {
    return { kind: "constant", value, type: isReal ? DOUBLE : INT32, place };
  }

  protected unary(operator: string, operand: Typed, place: Place): Typed {
    return unary(operator, operand, place);
  }

  protected binary(operator: string, left: Typed, right: Typed, place: Place): Typed {
    return binary(operator, left, right, place);
  }

  converted(value: Typed, type: Type, place: Place): Typed {
    const from = value.type;
    if (from === type || typeText(from) === typeText(type)) return value;
    if (isNumber(from) && isNumber(type) && (isWhole(from) || !isWhole(type))) return castTo(type, value);
    if (isActor(from) && isActor(type) && this.unit.isSubtype(nameOf(from), nameOf(type))) return castTo(type, value);
    const canCast = [isNumber, isActor].some((test) => test(from) && test(type));
    throw mismatch(from, typeText(type), place, canCast ? `if that is meant, cast it: (${nameOf(type)}) …` : undefined);
  }

  /** As in Java, `+=` casts its result. */
  protected override updated(value: Typed, type: Type): Typed {
    return castTo(type, value);
  }

  protected commonType(types: readonly Type[]): Type {
    if (types.every(isNumber)) return types.reduce(promoted);
    if (!types.every(isActor)) return types[0];
    return (
      types.find((type) => types.every((each) => this.unit.isSubtype(nameOf(each), nameOf(type)))) ??
      typeNamed(ANY_ACTOR)
    );
  }

  protected override chain(chain: ChainNode<Expression>): Typed {
    if (/^(?:&&|\|\|)$/.test(chain.links[0].operator)) return this.joint(chain);
    for (const time of cancellingTimes(this, chain)) this.relativeTimes.add(time);
    const test = this.clockTest(chain.first, chain.links[0]);
    return test ? this.continued(test, chain.links.slice(1)) : super.chain(chain);
  }

  protected override link(left: Typed, link: Link): Typed {
    const { operator, operand, place } = link;
    if (operator !== "instanceof" || operand.kind !== "name") return super.link(left, link);
    this.unit.declarationOf(operand.name, place);
    requireCastable(left.type, typeNamed(operand.name), place);
    return { kind: "isInstance", operand: left, className: operand.name, type: BOOLEAN, place };
  }

  protected override name(expression: NameNode): Binding {
    const value = this.builtIn(expression);
    if (value) return { value };
    const binding = super.name(expression);
    this.enclosing?.noteUse(binding);
    return this.enclosing?.linker.layout.own(binding) ?? binding;
  }

  protected member({ owner, name, place }: MemberNode<Expression>): Binding {
    if (!isNamed(owner, "self") && !isNamed(owner, "super")) {
      const { type } = this.typed(owner);
      if (isActor(type)) throw modelError("an actor cannot read another's variables", place, "send it a message");
      const remedy = name === "length" ? "declare the array's length as an env constant, and use that" : "remove it";
      throw modelError(`${typeText(type)} has no ${quote(name)}`, place, remedy);
    }
    const { signature, linker } = this.frame(place);
    const layout = signature.owner;
    const fields = (isNamed(owner, "self") ? layout : layout.parent)?.fields;
    const field = fields?.get(name);
    if (field) return linker.layout.own(field);
    if (fields?.has(name)) throw new AlreadyNoted();
    if (layout.routinesNamed(name).length > 0)
      throw modelError(`${quote(name)} is not a variable`, place, `to call it, write ${name}(…)`);
    throw modelError(`unknown name ${quote(name)}`, place, suggest(name, fields?.keys() ?? [], "declare it"));
  }

  protected override element(expression: IndexNode<Expression>, isWritten: boolean): Binding {
    const found = super.element(expression, isWritten);
    const { value } = found;
    const isLenient = !isWritten && this.unit.lenientReads && value.kind === "element";
    return isLenient ? { ...found, value: { ...value, isLenient } } : found;
  }

  private joint({ first, links, place }: ChainNode<Expression>): Typed {
    const operands = [this.typed(first)];
    for (const link of links) {
      operands.push(this.typed(link.operand));
      resultType(link.operator, operands[0].type, operands[operands.length - 1].type, link.place);
    }
    return { kind: links[0].operator === "&&" ? "all" : "any", operands, type: BOOLEAN, place };
  }

  private choice({ items, place }: Choice): Typed {
    this.frame(place);
    const { type, values } = this.unify(items);
    return { kind: "choice", options: values, type, place };
  }

  private builtIn(expression: NameNode): Typed | undefined {
    const { name, place } = expression;
    const literal = LITERALS.get(name);
    if (literal) return { kind: "constant", ...literal, place };
    if (this.scope.find(name)) return undefined;
    if (name === "self")
      return { kind: "context", name, type: typeNamed(this.frame(place).signature.owner.name), place };
    if (name === "this") throw modelError('unknown name "this"', place, "in Rebeca it is called self");
    if (name === "sender") return this.frame(place) && { kind: "context", name, type: typeNamed(ANY_ACTOR), place };
    const time = timeOf(this, expression);
    if (time) return this.time(time, expression);
    if (name !== "currentMessageWaitingTime") return undefined;
    this.unit.timedAt ??= place;
    return this.frame(place) && { kind: "context", name: "waited", type: INT32, place };
  }

  /** The actor must tell values of `now` apart up to `horizon`. */
  private time(time: TimeKeyword, mention: Expression, horizon = Infinity): Typed {
    const isRelative = this.relativeTimes.has(mention);
    this.unit.timedAt ??= mention.place;
    this.frame(mention.place).readClock(isRelative ? 0 : horizon);
    return typedTime(time, isRelative, mention.place);
  }

  /** `now` compared with a constant matters only up to that constant, which keeps the state space finite. */
  private clockTest(left: Expression, { operator, operand: right, place }: Link): Typed | undefined {
    if (!isComparison(operator)) return undefined;
    const isOnLeft = timeOf(this, left) === "now";
    if (isOnLeft === (timeOf(this, right) === "now")) return undefined;
    const other = this.typed(isOnLeft ? right : left);
    const horizon =
      this.unit.isConstant(other) && isWhole(other.type) ? this.unit.evaluate(other, place)[0] + 1 : Infinity;
    const clock = this.time("now", isOnLeft ? left : right, horizon);
    return isOnLeft ? this.binary(operator, clock, other, place) : this.binary(operator, other, clock, place);
  }

  private cast({ type: name, operand, place }: Cast): Typed {
    const value = this.typed(operand);
    this.unit.requireType(name, place);
    requireCastable(value.type, typeNamed(name), place);
    return castTo(typeNamed(name), value, place);
  }
}

function requireCastable(from: Type, to: Type, place: Place): void {
  if ([isNumber, isActor, isBoolean].some((test) => test(from) && test(to))) return;
  throw modelError(`${typeText(from)} can never be ${nameOf(to)}`, place, "check the two types");
}
