// The operands of expressions: names and their parts, conversions, and assignments. operators.ts does the rest.
import { DtgError, type Place } from "../../../base/errors.js";
import { quote, suggest } from "../../../base/text.js";
import type {
  AssignNode,
  IncrementNode,
  IndexNode,
  ListNode,
  MemberNode,
  NameNode,
  NumberNode,
} from "../../../syntax/tree.js";
import { type Code, type Elements, literal, modelError, typeMismatch } from "../../compiler/code.js";
import { ExpressionCompiler } from "../../compiler/expressions.js";
import { isDoubleConstant, unsupported } from "../syntax/refusals.js";
import type { Automata, Expression } from "../syntax/tree.js";
import { conditionOf, eitherClock, joined } from "./clocks.js";
import { ANY_VALUE, contains, type Variable, valuesOf } from "./estimates.js";
import {
  areAlike,
  BOOL,
  eitherOf,
  type Field,
  holds,
  INT32,
  type IntType,
  leavesOf,
  type Stored,
  TYPES,
  type Type,
  typeOfValue,
  typeText,
} from "./types.js";
import type { Body, NetworkUnit } from "./unit.js";

export function constantCode(value: number): Code<Type> {
  return literal(value, typeOfValue(value));
}

/** The value of code that is a number. */
export function knownValue({ js }: Code<Type>): number | undefined {
  return /^\(-?\d+\)$/.test(js) ? Number(js.slice(1, -1)) : undefined;
}

/** Where a location starts, if that is known before the model runs. */
export function fixedOffset({ offset = "0" }: Stored): number | undefined {
  if (!/^[\d +*]+$/.test(offset)) return undefined;
  const product = (term: string): number => term.split("*").reduce((result, factor) => result * Number(factor), 1);
  return offset.split("+").reduce((sum, term) => sum + product(term), 0);
}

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

export abstract class Operands extends ExpressionCompiler<Automata, Type, Body> {
  declare readonly unit: NetworkUnit;

  override compile(expression: Expression): Code<Type> {
    this.unit.count(expression.place);
    return this.folded(super.compile(expression), expression.place);
  }

  condition(expression: Expression): Code<Type> {
    return this.convert(expression, INT32);
  }

  override convert(expression: Expression, type: Type): Code<Type> {
    if (expression.kind !== "list" || !expression.labels?.some(Boolean)) return super.convert(expression, type);
    return super.convert(
      { ...expression, items: inOrderOf(type.kind === "struct" ? type.fields : [], expression) },
      type,
    );
  }

  converted(code: Code<Type>, type: Type, place: Place): Code<Type> {
    if (type.kind === "int") return this.inRange(code, this.integer(code, place), type, place);
    if (type.kind === "condition") return { ...code, type };
    if (type.kind === "string" && code.type.kind === "string") return code;
    if (type.kind === "clock" && code.type.kind === "clock") throw clockFromClock(place);
    const isValue = TYPES.isAggregate(type) && !holds(type, "clock") && !holds(type, "channel");
    if (!isValue || !areAlike(code.type, type)) throw typeMismatch(typeText(code.type), typeText(type), place);
    if (areAlike(type, code.type, contains)) return { ...code, type };
    const ranges = leavesOf(type).flatMap((leaf) => [(leaf.type as IntType).least, (leaf.type as IntType).most]);
    const table = this.unit.constantOf(ranges, type).js;
    return { ...code, js: `r.allWithin(${code.js}, ${table}, ${this.unit.site(place)})`, type };
  }

  override locate(expression: Expression, isWritten: boolean): Stored {
    const single = expression.kind === "index" && this.singleElement(expression);
    const location: Stored = single || super.locate(expression, isWritten);
    if (isWritten && location.variable) this.noteWrite(location.variable, ANY_VALUE);
    return location;
  }

  protected override name(node: NameNode): Stored {
    if (!this.scope.find(node.name) && isDoubleConstant(node.name)) throw unsupported("doubles", node.place);
    const binding = super.name(node);
    return this.enclosing?.bind(node, binding) ?? binding;
  }

  protected integer({ type }: Code<Type>, place: Place): IntType {
    if (type.kind === "int") return type;
    const isTimed = type.kind === "clock" || type.kind === "condition";
    const remedy = isTimed ? "clocks can only be compared, in guards, invariants and queries" : undefined;
    throw typeMismatch(typeText(type), "a number", place, remedy);
  }

  protected noteWrite(variable: Variable, values: Parameters<typeof valuesOf>[0]): void {
    this.enclosing?.writes.add(variable);
    variable.assigned.push((inquiry) => valuesOf(values, inquiry));
  }

  protected commonType(types: readonly Type[]): Type {
    if (types.some(({ kind }) => kind === "condition")) return joined("||", types.map(conditionOf));
    const integers = types.filter((type) => type.kind === "int");
    if (integers.length === 0) return types[0];
    return eitherOf(integers);
  }

  protected override unify(expressions: readonly Expression[]): Code<Type>[] {
    const codes = expressions.map((expression) => this.compile(expression));
    const types = codes.map((code) => code.type);
    if (types.every((type) => type.kind === "clock"))
      return codes.map((code) => ({ ...code, type: eitherClock(types) }));
    if (types.every((type) => type.kind === "channel")) {
      const [left, right] = types;
      if (left.isUrgent === right.isUrgent && left.isBroadcast === right.isBroadcast) return codes;
    }
    const type = this.commonType(types);
    if (holds(type, "clock") || holds(type, "channel"))
      throw modelError(
        '"?" can choose only between two clocks, or two channels of one kind',
        expressions[0].place,
        "use an array, and choose the index",
      );
    return codes.map((code, at) => ({ ...this.converted(code, type, expressions[at].place), type }));
  }

  protected number({ value, isReal, place }: NumberNode): Code<Type> {
    if (isReal) throw unsupported("doubles", place);
    return constantCode(value);
  }

  protected member({ owner, name, place }: MemberNode<Expression>, isWritten: boolean): Stored {
    const whole = this.locate(owner, isWritten);
    const { type } = whole;
    if (type.kind !== "process" && type.kind !== "struct") {
      const remedy = type.kind === "template" ? "say which process, as in P(0).x" : undefined;
      throw typeMismatch(typeText(type), "a struct or a process", owner.place, remedy);
    }
    const field = type.kind === "struct" && type.fields.find((other) => other.name === name);
    if (field) return { ...whole, type: field.type, offset: `${whole.offset ?? 0} + ${field.offset}` };
    const member = type.kind === "process" && type.members.get(name);
    if (member) return member;
    const known = type.kind === "process" ? type.members.keys() : type.fields.map((other) => other.name);
    const reason = `${type.kind === "process" ? quote(type.name) : "the struct"} has no ${quote(name)}`;
    throw new DtgError("name", reason, { place, remedy: suggest(name, known, "check the name") });
  }

  protected override read(location: Stored): Code<Type> {
    const { type, variable, label } = location;
    if (label) return this.read(label);
    if (type.kind === "channel") return { js: `(${location.offset})`, type };
    if (variable && !location.isConstant) this.enclosing?.reads.add(variable);
    const code = super.read(location);
    if (type.kind === "int" && variable) return { ...code, type: { ...type, estimate: variable.estimate } };
    if (type.kind !== "clock") return code;
    const field = fixedOffset(location);
    return { ...code, type: { kind: "clock", fields: field === undefined ? variable?.fields : [field] } };
  }

  protected override position(index: Code<Type>, elements: Elements<Type>, place: Place, isWritten: boolean): string {
    const position = (knownValue(index) ?? Number.NaN) - elements.first;
    return position >= 0 && position < elements.length
      ? String(position)
      : super.position(index, elements, place, isWritten);
  }

  protected override itemTypes(type: Type): readonly Type[] | undefined {
    return type.kind === "struct" ? type.fields.map((field) => field.type) : super.itemTypes(type);
  }

  protected override assign(expression: AssignNode<Expression> | IncrementNode<Expression>): Code<Type> {
    if (expression.kind === "increment" || expression.operator !== "") return super.assign(expression);
    const { left, right, place } = expression;
    const { js, offset, type, variable, isAssignable } = this.locate(left, false);
    if (!isAssignable) throw modelError("this cannot be changed", left.place, "only variables and clocks can");
    const value = type.kind === "clock" ? this.clockValue(right) : this.convert(right, type);
    const isAggregate = TYPES.isAggregate(type);
    if (variable) this.noteWrite(variable, value.type.kind === "int" ? value.type : ANY_VALUE);
    const body = this.frame(place);
    if (isAggregate) body.bind(expression, { js, type });
    if (isAggregate) return { js: `r.store(${js}, ${value.js}, ${offset ?? 0})`, type };
    const assignment = `(${offset === undefined ? js : `${js}[${offset}]`} = ${value.js})`;
    // In `x = y = 0` the value of the inner assignment is the number, and not how a clock keeps it.
    return { js: type.kind === "clock" ? `(${assignment} >> 1)` : assignment, type: value.type };
  }

  /** A fault is left for when the code runs, since it may never. */
  protected folded(code: Code<Type>, place: Place): Code<Type> {
    if (!code.isConstant || code.type.kind !== "int" || knownValue(code) !== undefined) return code;
    const { folded } = this.unit;
    if (!folded.has(code.js)) {
      try {
        folded.set(code.js, this.unit.evaluate(code, place)[0]);
      } catch (error) {
        if (!(error instanceof DtgError) || error.code !== "model") throw error;
        folded.set(code.js, undefined);
      }
    }
    const value = folded.get(code.js);
    return value === undefined ? code : constantCode(value);
  }

  private singleElement({ array, index, place }: IndexNode<Expression>): Stored | undefined {
    const single = this.unit.indexesSingles && array.kind === "name" ? this.name(array) : undefined;
    if (!single?.isAssignable || TYPES.isAggregate(single.type)) return undefined;
    const position = this.position(
      this.convert(index, INT32),
      { type: single.type, first: 0, length: 1 },
      place,
      false,
    );
    if (position === "0") return single;
    if (single.offset !== undefined) return { ...single, offset: `${single.offset} + ${position}` };
    throw modelError("this local has only one element", place, "leave out the index");
  }

  private clockValue(expression: Expression): Code<Type> {
    const code = this.compile(expression);
    if (code.type.kind === "clock") throw clockFromClock(expression.place);
    const type = this.integer(code, expression.place);
    return { js: knownValue(code) === 0 ? "0" : `r.clockValue(${code.js}, ${this.unit.site(expression.place)})`, type };
  }

  private inRange(code: Code<Type>, found: IntType, wanted: IntType, place: Place): Code<Type> {
    if (contains(wanted, found)) return code;
    if (wanted.isBoolean) return { ...code, js: `(+(${code.js} !== 0))`, type: BOOL };
    const js = `r.within(${code.js}, ${wanted.least}, ${wanted.most}, ${this.unit.site(place)})`;
    return { ...code, js, type: { ...wanted, estimate: (inquiry) => valuesOf(found, inquiry) } };
  }
}
