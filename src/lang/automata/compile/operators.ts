// Operators, quantifiers and calls. What is constant is computed at once, so that `x[i]` is known where `i` is.
import { DtgError, type Place } from "../../../base/errors.js";
import { listSome, plural, quote } from "../../../base/text.js";
import { isComparison, operation, worksOnBits } from "../../../syntax/arithmetic.js";
import type { ChainNode } from "../../../syntax/tree.js";
import { type Code, literal, modelError, typeMismatch } from "../../compiler/code.js";
import { Scope } from "../../compiler/scope.js";
import { featureOfFunction, unsupported } from "../syntax/refusals.js";
import type { Automata, Binder, Call, Expression, Quantified } from "../syntax/tree.js";
import { clockOperation, conditionOf, joined, negated } from "./clocks.js";
import { ANY_VALUE, contains, estimateOperation, exactly, type Inquiry, type Interval, valuesOf } from "./estimates.js";
import { constantCode, knownValue, Operands } from "./operands.js";
import {
  areAlike,
  BOOL,
  holds,
  INT32,
  type IntType,
  onlyIfFine,
  type Routine,
  STRING,
  type Stored,
  TYPES,
  type Type,
  typeOfOperation,
  typeOfValue,
  typeText,
  VOID,
} from "./types.js";
import { valuesOfBinder } from "./written-types.js";

type Connective = "&&" | "||";

export class Expressions extends Operands {
  /** A guard, an invariant or a query: unlike `condition`, it may compare clocks. */
  timedCondition(expression: Expression): Code<Type> {
    return this.truth(this.compile(expression), expression.place);
  }

  /** A compiler for each value of a binder, in whose scope that is a constant. */
  *eachValue(binder: Binder): Generator<Expressions> {
    const { least, most } = valuesOfBinder(binder, this);
    for (let value = least; value <= most; value++) {
      const scope = new Scope(this.scope);
      scope.declare(binder.name, constantCode(value), binder.place);
      this.unit.count(binder.place, 10);
      yield new Expressions(this.unit, scope, this.enclosing);
    }
  }

  protected unary(operator: string, operand: Code<Type>, place: Place): Code<Type> {
    if (operator === "!") return this.negation(this.truth(operand, place));
    if (operator === "~") return this.binary("^", operand, constantCode(-1), place);
    return this.binary(operator, constantCode(0), operand, place);
  }

  protected binary(operator: string, left: Code<Type>, right: Code<Type>, place: Place): Code<Type> {
    const kinds = [left.type.kind, right.type.kind];
    if (kinds.includes("clock")) return clockOperation(operator, left, right, place);
    const isConstant = left.isConstant && right.isConstant;
    const isEquality = operator === "==" || operator === "!=";
    if (operator === "xor" || (isEquality && kinds.includes("condition"))) {
      const sides = [left, right].map((side) => this.truth(side, place));
      const js = `(+(!${sides[0].js} ${operator === "==" ? "===" : "!=="} !${sides[1].js}))`;
      return { js, type: this.typeOfJoint("||", [...sides, ...sides.map((side) => this.negation(side))]), isConstant };
    }
    if (isEquality && TYPES.isAggregate(left.type)) {
      const [first, second] = [left, right].map((side) => side.js);
      this.converted(right, left.type, place);
      return { js: `(${operator === "==" ? "" : "1 - "}r.areEqual(${first}, ${second}))`, type: BOOL, isConstant };
    }
    if (isEquality && kinds[0] === kinds[1] && (kinds[0] === "string" || kinds[0] === "channel"))
      return { js: this.arithmetic(operator, left.js, right.js, place), type: BOOL, isConstant };
    const [first, second] = [this.integer(left, place), this.integer(right, place)];
    const result = typeOfOperation(operator, first, second);
    const type = isComparison(operator) ? BOOL : worksOnBits(operator) ? onlyIfFine(result) : result;
    return { js: this.arithmetic(operator, left.js, right.js, place), type, isConstant };
  }

  protected override chain(chain: ChainNode<Expression>): Code<Type> {
    const { first, links } = chain;
    if (!["&&", "||", "imply", "xor"].includes(links[0].operator)) return super.chain(chain);
    // `imply` and `xor` share the level of `||`, and take all that is before them as their left operand.
    const connective = links[0].operator === "&&" ? "&&" : "||";
    let operands = [this.timedCondition(first)];
    for (const { operator, operand, place } of links) {
      if (operator === "imply") operands = [this.folded(this.negation(this.joint("||", operands)), place)];
      if (operator === "xor")
        operands = [this.folded(this.binary("xor", this.joint("||", operands), this.compile(operand), place), place)];
      // What cannot matter may not compile, as in `i < N imply P(i).cs`.
      else if (!decides(connective, operands[operands.length - 1])) operands.push(this.timedCondition(operand));
    }
    return this.joint(connective, operands);
  }

  protected own(expression: Automata["expression"]): Code<Type> {
    switch (expression.form) {
      case "call":
        return this.call(expression);
      case "refused":
        throw unsupported(expression.feature, expression.place);
      case "text": {
        const { texts } = this.unit;
        if (!texts.has(expression.text)) texts.set(expression.text, texts.size);
        return literal(texts.get(expression.text) as number, STRING);
      }
      case "sequence": {
        const parts = expression.parts.map((part) => this.compile(part));
        return { js: `(${parts.map(({ js }) => js)})`, type: parts[parts.length - 1].type };
      }
      default:
        return this.quantified(expression);
    }
  }

  private arithmetic(operator: string, left: string, right: string, place: Place): string {
    if (operator === "<?" || operator === ">?") return `Math.${operator === "<?" ? "min" : "max"}(${left}, ${right})`;
    if (operator === "**") return `r.power(${left}, ${right}, ${this.unit.site(place)})`;
    const checked = (check: string, js: string): string =>
      /^\([1-9]\d*\)$/.test(js) ? js : `r.${check}(${js}, ${this.unit.site(place)})`;
    const second = operator === "<<" || operator === ">>" ? checked("shift", right) : right;
    return operation(operator, left, second, "int", { divisor: (js) => checked("divisor", js) });
  }

  private truth(code: Code<Type>, place: Place): Code<Type> {
    if (code.type.kind !== "condition") this.integer(code, place);
    return code;
  }

  private negation({ js, type, isConstant }: Code<Type>): Code<Type> {
    return { js: `(+!${js})`, type: type.kind === "condition" ? negated(type) : BOOL, isConstant };
  }

  private typeOfJoint(connective: Connective, operands: readonly Code<Type>[]): Type {
    const types = operands.map(({ type }) => type);
    return types.some(({ kind }) => kind === "condition") ? joined(connective, types.map(conditionOf)) : BOOL;
  }

  private joint(connective: Connective, all: readonly Code<Type>[]): Code<Type> {
    const operands = all.filter((operand) => knownValue(operand) === undefined || decides(connective, operand));
    if (operands.length === 0) return constantCode(Number(connective === "&&"));
    if (decides(connective, operands[0])) return constantCode(Number(connective === "||"));
    return {
      js: `(${operands.map(({ js }) => js).join(` ${connective} `)} ? 1 : 0)`,
      type: this.typeOfJoint(connective, operands),
      isConstant: operands.every((operand) => operand.isConstant),
    };
  }

  private quantified({ form, binder, body }: Quantified): Code<Type> {
    const each = [...this.eachValue(binder)];
    if (form !== "sum") {
      const operands = each.map((inner) => inner.timedCondition(body));
      return this.joint(form === "forall" ? "&&" : "||", operands);
    }
    const terms = each.map((inner) => inner.convert(body, INT32));
    const isConstant = terms.every((term) => term.isConstant);
    const estimate = (inquiry: Inquiry): Interval =>
      terms.reduce((sum, { type }) => estimateOperation("+", sum, valuesOf(type as IntType, inquiry)), exactly(0));
    return {
      js: `(${terms.map(({ js }) => js).join(" + ") || 0} | 0)`,
      type: onlyIfFine({ ...INT32, estimate }),
      isConstant,
    };
  }

  private call(call: Call): Code<Type> {
    const { receiver, name, args, place } = call;
    if (!receiver && !this.scope.find(name)) {
      if (name === "assert" && args.length === 1)
        return { js: `r.assert(${this.condition(args[0]).js}, ${this.unit.site(place)})`, type: VOID };
      if (name === "abs" && args.length === 1) return this.absolute(args[0]);
      const feature = featureOfFunction(name);
      if (feature) throw unsupported(feature, place);
    }
    const { type } = this.locate(
      receiver ? { kind: "member", owner: receiver, name, place } : { kind: "name", name, place },
      false,
    );
    this.enclosing?.bind(call, { js: "0", type });
    if (type.kind === "function") return this.invoke(type.routine, call);
    if (type.kind !== "template") throw typeMismatch(typeText(type), "a function", place, "remove the brackets");
    const wanted = `${name}(${args.map((argument) => this.constant(argument, INT32)[0])})`;
    const process = type.processes.get(wanted);
    if (process) return process;
    const remedy = `there are ${listSome([...type.processes.keys()])}`;
    throw new DtgError("name", `there is no process ${quote(wanted)}`, { place, remedy });
  }

  private absolute(argument: Expression): Code<Type> {
    const code = this.convert(argument, INT32);
    const type = code.type as IntType;
    const magnitude = typeOfOperation(">?", type, typeOfOperation("-", typeOfValue(0), type));
    return { ...code, js: `(Math.abs(${code.js}) | 0)`, type: onlyIfFine(magnitude) };
  }

  private invoke({ number, parameters, body, isComplete }: Routine, { name, args, place }: Call): Code<Type> {
    if (!isComplete) throw modelError(`${quote(name)} calls itself`, place, "UPPAAL has no recursion: use a loop");
    if (args.length !== parameters.length)
      throw modelError(`${quote(name)} takes ${plural(parameters.length, "argument")}`, place, "give one for each");
    const boxes = new Map<string, string>();
    const codes = parameters.map((parameter, at) => {
      if (parameter.isReference) return this.reference(args[at], parameter, body.writes, boxes);
      const code = this.convert(args[at], parameter.type);
      return TYPES.isAggregate(code.type) ? { ...code, js: `${code.js}.slice()` } : code;
    });
    const [reads, writes] = [body.reads, body.writes].map((some) =>
      [...some].filter(({ fields }) => fields.length > 0),
    );
    for (const variable of reads) this.enclosing?.reads.add(variable);
    for (const variable of writes) this.enclosing?.writes.add(variable);
    const usesState = reads.length + writes.length > 0;
    const list = ["r", usesState ? "s" : "0", ...codes.map(({ js }) => js), `r.enter(${this.unit.site(place)})`];
    const js = `r.leave(r.functions[${number}](${list}))`;
    const isConstant = !usesState && codes.every((code) => code.isConstant);
    if (boxes.size === 0) return { js, type: body.result, isConstant };
    const result = this.frame(place).newVariable();
    const before = [...boxes].map(([local, box]) => `${box} = [${local}]`);
    const after = [...boxes].map(([local, box]) => `${local} = ${box}[0]`);
    return { js: `(${before}, ${result} = ${js}, ${after}, ${result})`, type: body.result };
  }

  /** An array and an offset. A local is a variable of JavaScript, so it is put in a box for the time of the call. */
  private reference(
    argument: Expression,
    { type, variable, isAssignable }: Stored,
    writes: ReadonlySet<unknown>,
    boxes: Map<string, string>,
  ): Code<Type> {
    const { place } = argument;
    const actual = this.locate(argument, false);
    const isWritten = writes.has(variable);
    if (
      !areAlike(
        type,
        actual.type,
        (formal, given) => contains(formal, given) && (!isWritten || contains(given, formal)),
      )
    )
      throw typeMismatch(typeText(actual.type), `${typeText(type)} of the same range`, place);
    if (isAssignable && !actual.isAssignable && !holds(type, "channel"))
      throw modelError("this cannot be passed by reference", place, "pass a variable, or make the parameter const");
    if (actual.variable && !actual.isConstant) this.enclosing?.reads.add(actual.variable);
    if (actual.variable && isWritten) this.noteWrite(actual.variable, { ...ANY_VALUE, estimate: variable?.estimate });
    if (actual.offset !== undefined || TYPES.isAggregate(type))
      return { js: `${actual.js}, ${actual.offset ?? 0}`, type, isConstant: actual.isConstant };
    if (!isWritten) return { js: `[${actual.js}], 0`, type, isConstant: actual.isConstant };
    if (!boxes.has(actual.js)) boxes.set(actual.js, this.frame(place).newVariable());
    return { js: `${boxes.get(actual.js)}, 0`, type };
  }
}

/** Whether an operand is a constant that settles the connective. */
function decides(connective: Connective, operand: Code<Type>): boolean {
  const value = knownValue(operand);
  return value !== undefined && (value !== 0) === (connective === "||");
}
