// Operators, quantifiers and calls. What is constant is computed at once, so that `x[i]` is known where `i` is.
import { DtgError, type Place } from "../../../base/errors.js";
import { listSome, plural, quote } from "../../../base/text.js";
import type { Binary, Constant, Declare } from "../../../model/nodes.js";
import { BOOLEAN, CONDITION, contains, holds, INT32, isAggregate, type Type, VOID } from "../../../model/types.js";
import { isComparison } from "../../../syntax/arithmetic.js";
import type { ChainNode } from "../../../syntax/tree.js";
import { modelError, typeMismatch } from "../../typing/errors.js";
import { Scope } from "../../typing/scope.js";
import { featureOfFunction, unsupported } from "../syntax/refusals.js";
import type { Automata, Binder, Call, Expression, Quantified } from "../syntax/tree.js";
import { clockOperation } from "./clocks.js";
import { Operands } from "./operands.js";
import {
  areAlike,
  type FunctionSignature,
  knownValue,
  meaningOf,
  numberAt,
  STRING,
  type Typed,
  typeText,
} from "./types.js";
import { valuesOfBinder } from "./written-types.js";

type Connective = "all" | "any";

const RENAMED: Readonly<Record<string, Binary["operator"]>> = { "<?": "min", ">?": "max", "**": "pow" };

export class Expressions extends Operands {
  /** A guard, an invariant or a query: unlike `condition`, it may compare clocks. */
  timedCondition(expression: Expression): Typed {
    return this.truth(this.typed(expression), expression.place);
  }

  /** Each value of a binder, with a typer in whose scope that is a constant. */
  *eachValue(binder: Binder): Generator<[Expressions, Constant]> {
    const { name, place } = binder;
    const { least, most, scalars } = valuesOfBinder(binder, this);
    for (let number = least; number <= most; number++) {
      const [scope, value] = [new Scope(this.scope), numberAt(place, number, scalars)];
      scope.declare(name, { value }, place);
      this.unit.count(place, 10);
      yield [new Expressions(this.unit, scope, this.enclosing), value];
    }
  }

  protected unary(operator: string, operand: Typed, place: Place): Typed {
    if (operator === "!") return negation(this.truth(operand, place), place);
    if (operator === "~") return this.binary("^", operand, numberAt(place, -1), place);
    return this.binary(operator, numberAt(place, 0), operand, place);
  }

  protected binary(operator: string, left: Typed, right: Typed, place: Place): Typed {
    const kinds = [left.type.kind, right.type.kind];
    if (kinds.includes("clock")) {
      this.unit.identify(left.type, right.type, place);
      return clockOperation(operator, left, right, place);
    }
    const isEquality = operator === "==" || operator === "!=";
    if (operator === "xor" || (isEquality && kinds.includes("condition"))) {
      const [first, second] = [left, right].map((side) => negation(this.truth(side, place), place));
      return operation(operator === "==" ? "==" : "!=", first, second, typeOfTruth([first, second]), place);
    }
    if (isEquality && isAggregate(left.type)) this.converted(right, left.type, place);
    else if (!(isEquality && kinds[0] === kinds[1] && (kinds[0] === "string" || kinds[0] === "channel"))) {
      this.integer(left, place, isEquality ? right.type : INT32);
      this.integer(right, place, isEquality ? left.type : INT32);
    }
    const isShift = (operator === "<<" || operator === ">>") && (knownValue(right) ?? -1) < 0;
    const second: Typed = isShift
      ? { kind: "check", operand: right, isShift, type: { ...INT32, least: 0 }, place }
      : right;
    return operation(RENAMED[operator] ?? operator, left, second, isComparison(operator) ? BOOLEAN : INT32, place);
  }

  protected override chain(chain: ChainNode<Expression>): Typed {
    const { first, links } = chain;
    if (!["&&", "||", "imply", "xor"].includes(links[0].operator)) return super.chain(chain);
    // `imply` and `xor` share the level of `||`, and take all that is before them as their left operand.
    const connective = links[0].operator === "&&" ? "all" : "any";
    const bindings: Declare[] = [];
    let operands = [this.timedCondition(first)];
    for (const { operator, operand, place } of links) {
      const before = (): Typed => this.shortened(joint("any", operands, place), bindings);
      const folded = (value: Typed): Typed[] => [bindings.length > 0 ? value : this.folded(value, place)];
      if (operator === "imply") operands = folded(negation(before(), place));
      if (operator === "xor") operands = folded(this.binary("xor", before(), this.typed(operand), place));
      // What cannot matter may have no type, as in `i < N imply P(i).cs`.
      else if (!decides(connective, operands[operands.length - 1])) operands.push(this.timedCondition(operand));
    }
    return this.within(bindings, joint(connective, operands, chain.place));
  }

  protected own(expression: Automata["expression"]): Typed {
    const { place } = expression;
    switch (expression.form) {
      case "call":
        return this.call(expression);
      case "refused":
        throw unsupported(expression.feature, place);
      case "text": {
        const { texts } = this.unit;
        if (!texts.has(expression.text)) texts.set(expression.text, texts.size);
        return { kind: "constant", value: texts.get(expression.text) as number, type: STRING, place };
      }
      case "sequence": {
        const operands = expression.parts.map((part) => this.typed(part));
        return { kind: "sequence", operands, type: operands[operands.length - 1].type, place };
      }
      default:
        return this.quantified(expression);
    }
  }

  private quantified({ form, binder, body, place }: Quantified): Typed {
    const each = [...this.eachValue(binder)];
    if (form === "sum")
      return { kind: "sum", operands: each.map(([inner]) => inner.convert(body, INT32)), type: INT32, place };
    const operands = each.map(([inner]) => inner.timedCondition(body));
    return joint(form === "forall" ? "all" : "any", operands, place);
  }

  private call(call: Call): Typed {
    const { receiver, name, args, place } = call;
    if (!receiver && !this.scope.find(name)) {
      if (name === "assert" && args.length === 1)
        return { kind: "assert", condition: this.condition(args[0]), values: [], type: VOID, place };
      if (name === "abs" && args.length === 1)
        return { kind: "unary", operator: "abs", operand: this.convert(args[0], INT32), type: INT32, place };
      const feature = featureOfFunction(name);
      if (feature) throw unsupported(feature, place);
    }
    const callee = this.locate(
      receiver ? { kind: "member", owner: receiver, name, place } : { kind: "name", name, place },
      false,
    );
    const meaning = meaningOf(callee);
    if (meaning?.kind === "function") return this.invoke(meaning.signature, call);
    if (meaning?.kind !== "template")
      throw typeMismatch(typeText(callee.value.type), "a function", place, "remove the brackets");
    const wanted = `${name}(${args.map((argument) => this.constant(argument, INT32)[0])})`;
    const found = meaning.processes.get(wanted);
    if (found) return found.value;
    const remedy = `there are ${listSome([...meaning.processes.keys()])}`;
    throw new DtgError("name", `there is no process ${quote(wanted)}`, { place, remedy });
  }

  private invoke({ number, parameters, result }: FunctionSignature, { name, args, place }: Call): Typed {
    const { routines, effects } = this.unit;
    if (!routines[number])
      throw modelError(`${quote(name)} calls itself`, place, "UPPAAL has no recursion: use a loop");
    if (args.length !== parameters.length)
      throw modelError(`${quote(name)} takes ${plural(parameters.length, "argument")}`, place, "give one for each");
    const values = parameters.map((parameter, at) => {
      const { variable } = parameter;
      if (variable.storage !== "reference") return this.convert(args[at], variable.type);
      return this.reference(args[at], parameter, effects.ofRoutine(number).writes.has(variable));
    });
    return { kind: "call", routine: number, args: values, type: result, place };
  }

  private reference(
    argument: Expression,
    { variable, isAssignable }: FunctionSignature["parameters"][number],
    isWritten: boolean,
  ): Typed {
    const [{ place }, { type }] = [argument, variable];
    const actual = this.locate(argument, false);
    const { value } = actual;
    if (
      !areAlike(type, value.type, (formal, given) => contains(formal, given) && (!isWritten || contains(given, formal)))
    )
      throw typeMismatch(typeText(value.type), `${typeText(type)} of the same range`, place);
    if (isAssignable && !actual.isAssignable && !holds(type, "channel"))
      throw modelError("this cannot be passed by reference", place, "pass a variable, or make the parameter const");
    this.unit.identify(type, value.type, place);
    return value;
  }
}

function operation(operator: string, left: Typed, right: Typed, type: Type, place: Place): Typed {
  return { kind: "binary", operator: operator as Binary["operator"], left, right, type, place };
}

function typeOfTruth(operands: readonly Typed[]): Type {
  return operands.some(({ type }) => type.kind === "condition") ? CONDITION : BOOLEAN;
}

function negation(operand: Typed, place: Place): Typed {
  return { kind: "unary", operator: "!", operand, type: typeOfTruth([operand]), place };
}

/** Whether an operand is a constant that settles the connective. */
function decides(connective: Connective, operand: Typed): boolean {
  const value = knownValue(operand);
  return value !== undefined && (value !== 0) === (connective === "any");
}

function joint(kind: Connective, all: readonly Typed[], place: Place): Typed {
  const operands = all.filter((operand) => knownValue(operand) === undefined || decides(kind, operand));
  if (operands.length === 0) return numberAt(place, Number(kind === "all"));
  if (decides(kind, operands[0])) return numberAt(place, Number(kind === "any"));
  return { kind, operands, type: typeOfTruth(operands), place };
}
