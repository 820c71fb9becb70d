// Rebeca's types and own forms in expressions. In their JavaScript, `v` is the actor's variables.
import type { Place } from "../../../base/errors.js";
import { quote, suggest } from "../../../base/text.js";
import { fitted, isComparison } from "../../../syntax/arithmetic.js";
import type { ChainNode, MemberNode, NameNode, NumberNode } from "../../../syntax/tree.js";
import { type Elements, literal, modelError } from "../../compiler/code.js";
import { ExpressionCompiler } from "../../compiler/expressions.js";
import type { Location, Scope } from "../../compiler/scope.js";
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
import { compileCall } from "./calls.js";
import type { RoutineFrame } from "./frame.js";
import { binary, unary } from "./operators.js";
import { compileReadings } from "./readings.js";
import { cancellingTimes, TIMES, type Time, timeOf } from "./times.js";
import {
  ANY_ACTOR,
  BOOLEAN,
  type Code,
  DOUBLE,
  INT,
  isActor,
  isBoolean,
  isNumber,
  isWhole,
  mismatch,
  promoted,
  single,
  TYPES,
  type Type,
  typeText,
  zeroOf,
} from "./types.js";
import type { RebecaUnit } from "./unit.js";

const LITERALS = new Map([
  ["true", literal(1, BOOLEAN)],
  ["false", literal(0, BOOLEAN)],
  ["null", literal(-1, single("null"))],
]);

export class RebecaExpressionCompiler extends ExpressionCompiler<Rebeca, Type, RoutineFrame> {
  /** The mentions of times that can count from now, since only their difference matters. */
  private readonly relativeTimes = new Set<Expression>();

  constructor(
    override readonly unit: RebecaUnit,
    scope: Scope<Type>,
    enclosing?: RoutineFrame,
  ) {
    super(unit, scope, enclosing);
  }

  condition(expression: Expression): Code {
    return this.convert(expression, BOOLEAN);
  }

  override convert(expression: Expression, type: Type): Code {
    if (!hasForm(expression, "readings")) return super.convert(expression, type);
    return compileReadings(this, expression, (reading) => this.convert(reading, type));
  }

  /** A method whose result nobody reads need not return one. */
  override discarded(expression: Expression): string {
    const isCall = hasForm(expression, "call") && !timeOf(this, expression);
    return isCall ? compileCall(this, expression, false).js : super.discarded(expression);
  }

  protected own(expression: OwnExpression): Code {
    const { place } = expression;
    switch (expression.form) {
      case "float":
        return literal(expression.value, single("float"));
      case "cast":
        return this.cast(expression);
      case "choice":
        return this.choice(expression);
      case "call":
        return timeOf(this, expression) ? this.time("now", expression) : compileCall(this, expression);
      case "readings":
        return compileReadings(this, expression, (reading) => this.compile(reading));
      case "text":
        throw modelError("a string is not supported here", place, "only assertion takes one");
    }
  }

  protected number({ value, isReal }: NumberNode): Code {
    return literal(value, isReal ? DOUBLE : INT);
  }

  protected unary(operator: string, operand: Code, place: Place): Code {
    return unary(operator, operand, place);
  }

  protected binary(operator: string, left: Code, right: Code, place: Place): Code {
    return binary(operator, left, right, place, () => this.unit.site(place));
  }

  converted(code: Code, type: Type, place: Place): Code {
    const from = code.type;
    if (typeText(from) === typeText(type)) return code;
    if (isNumber(from) && isNumber(type) && (isWhole(from) || !isWhole(type)))
      return { ...code, js: fitted(code.js, type.name), type };
    if (isActor(from) && isActor(type) && this.unit.isSubtype(from.name, type.name)) return { ...code, type };
    const canCast = [isNumber, isActor].some((test) => test(from) && test(type));
    throw mismatch(from, typeText(type), place, canCast ? `if that is meant, cast it: (${type.name}) …` : undefined);
  }

  /** As in Java, `+=` casts its result. */
  protected override updated({ js }: Code, type: Type): Code {
    return { js: fitted(js, type.name), type };
  }

  protected commonType(types: readonly Type[]): Type {
    if (types.every(isNumber)) return types.reduce(promoted);
    if (!types.every(isActor)) return types[0];
    return types.find((type) => types.every(({ name }) => this.unit.isSubtype(name, type.name))) ?? single(ANY_ACTOR);
  }

  protected override chain(chain: ChainNode<Expression>): Code {
    for (const time of cancellingTimes(this, chain)) this.relativeTimes.add(time);
    const test = this.clockTest(chain.first, chain.links[0]);
    return test ? this.continued(test, chain.links.slice(1)) : super.chain(chain);
  }

  protected override link(left: Code, link: Link): Code {
    const { operator, operand, place } = link;
    if (operator !== "instanceof" || operand.kind !== "name") return super.link(left, link);
    this.unit.declarationOf(operand.name, place);
    requireCastable(left.type, single(operand.name), place);
    return { js: `r.isInstance(${left.js}, ${this.unit.testedClasses.push(operand.name) - 1})`, type: BOOLEAN };
  }

  protected override name(expression: NameNode): Location<Type> {
    const binding = this.builtIn(expression) ?? super.name(expression);
    this.enclosing?.noteUse(binding);
    return binding;
  }

  protected member({ owner, name, place }: MemberNode<Expression>): Location<Type> {
    if (!isNamed(owner, "self") && !isNamed(owner, "super")) {
      const { type } = this.compile(owner);
      if (isActor(type)) throw modelError("an actor cannot read another's variables", place, "send it a message");
      const remedy = name === "length" ? "declare the array's length as an env constant, and use that" : "remove it";
      throw modelError(`${typeText(type)} has no ${quote(name)}`, place, remedy);
    }
    const layout = this.frame(place).signature.owner;
    const fields = (isNamed(owner, "self") ? layout : layout.parent)?.fields;
    const field = fields?.get(name);
    if (field) return field;
    if (layout.routinesNamed(name).length > 0)
      throw modelError(`${quote(name)} is not a variable`, place, `to call it, write ${name}(…)`);
    throw modelError(`unknown name ${quote(name)}`, place, suggest(name, fields?.keys() ?? [], "declare it"));
  }

  protected override position(index: Code, elements: Elements<Type>, place: Place, isWritten: boolean): string {
    if (isWritten || !this.unit.lenientReads) return super.position(index, elements, place, isWritten);
    return `r.looseIndex(${index.js}, ${elements.length})`;
  }

  protected override read(location: Location<Type>): Code {
    const code = super.read(location);
    const { js, offset, type } = location;
    if (offset === undefined || !this.unit.lenientReads) return code;
    if (type.shape.length === 0) return { ...code, js: `(${code.js} ?? ${zeroOf(type)})` };
    return { ...code, js: `r.loosePart(${js}, ${offset}, ${TYPES.size(type)}, ${zeroOf(type)})` };
  }

  private choice({ items, place }: Choice): Code {
    const frame = this.frame(place);
    const codes = this.unify(items);
    const picked = frame.withTemporary((name) => name);
    // A balanced tree of tests, since a chain of a thousand would nest too deeply for the JavaScript parser.
    const pick = (from: number, to: number, middle = (from + to) >> 1): string =>
      to - from === 1 ? codes[from].js : `(${picked} < ${middle} ? ${pick(from, middle)} : ${pick(middle, to)})`;
    return {
      js: `(${picked} = r.choose(${codes.length}, ${this.unit.site(place)}), ${pick(0, codes.length)})`,
      type: codes[0].type,
    };
  }

  private builtIn(expression: NameNode): Code | undefined {
    const { name, place } = expression;
    if (LITERALS.has(name) || this.scope.find(name)) return LITERALS.get(name);
    if (name === "self") return { js: "r.self", type: single(this.frame(place).signature.owner.name) };
    if (name === "this") throw modelError('unknown name "this"', place, "in Rebeca it is called self");
    if (name === "sender") return this.frame(place) && { js: "r.sender", type: single(ANY_ACTOR) };
    const time = timeOf(this, expression);
    if (time) return this.time(time, expression);
    if (name !== "currentMessageWaitingTime") return undefined;
    this.unit.timedAt ??= place;
    return this.frame(place) && { js: "r.waited", type: INT };
  }

  /** The actor must tell values of `now` apart up to `horizon`. */
  private time(time: Time, mention: Expression, horizon = Infinity): Code {
    const isRelative = this.relativeTimes.has(mention);
    this.unit.timedAt ??= mention.place;
    this.frame(mention.place).readClock(isRelative ? 0 : horizon);
    return { js: TIMES[time][isRelative ? "relative" : "absolute"], type: INT };
  }

  /** `now` compared with a constant matters only up to that constant, which keeps the state space finite. */
  private clockTest(left: Expression, { operator, operand: right, place }: Link): Code | undefined {
    if (!isComparison(operator)) return undefined;
    const isOnLeft = timeOf(this, left) === "now";
    if (isOnLeft === (timeOf(this, right) === "now")) return undefined;
    const other = this.compile(isOnLeft ? right : left);
    const horizon = other.isConstant && isWhole(other.type) ? this.unit.evaluate(other, place)[0] + 1 : Infinity;
    const clock = this.time("now", isOnLeft ? left : right, horizon);
    return isOnLeft ? this.binary(operator, clock, other, place) : this.binary(operator, other, clock, place);
  }

  private cast({ type: name, operand, place }: Cast): Code {
    const code = this.compile(operand);
    this.unit.requireType(name, place);
    requireCastable(code.type, single(name), place);
    return { ...code, js: fitted(code.js, name), type: single(name) };
  }
}

function requireCastable(from: Type, to: Type, place: Place): void {
  if ([isNumber, isActor, isBoolean].some((test) => test(from) && test(to))) return;
  throw modelError(`${typeText(from)} can never be ${to.name}`, place, "check the two types");
}
