// Between UPPAAL's expressions and our formulas. A query becomes a formula, so that it is printed and explained like
// any other; the conditions in a formula become expressions, so that they have the model's names, types and functions.
import { DtgError, type Place } from "../../../base/errors.js";
import type { Formula, FormulaOf, Link } from "../../../logic/syntax.js";
import type { ChainNode } from "../../../syntax/tree.js";
import { unsupported } from "./refusals.js";
import { type Binder, chainOf, type Expression, type WrittenType } from "./tree.js";

function notInQuery(what: string, place: Place, remedy: string): DtgError {
  return new DtgError("syntax", `${what} cannot be part of a query about automata`, { place, remedy });
}

function linked(left: Formula, operator: string, right: Formula, place: Place): Formula {
  if (operator === "imply") return { kind: "implies", left, right, place };
  if (operator === "xor") return { kind: "not", operand: { kind: "iff", left, right, place }, place };
  if (operator === "||") return { kind: "or", operands: [left, right], place };
  return { kind: "call", callee: { kind: "name", name: operator, place }, args: [left, right], place };
}

function chainToFormula({ first, links, place }: ChainNode<Expression>): Formula {
  const start = toFormula(first);
  const converted = links.map((link) => ({ ...link, operand: toFormula(link.operand) }));
  if (links.some(({ operator }) => ["imply", "xor", "<?", ">?", "**"].includes(operator))) {
    if (links.length > 100) throw notInQuery("so long a chain", place, "add brackets");
    return converted.reduce((left, link) => linked(left, link.operator, link.operand, link.place), start);
  }
  const operands = [start, ...converted.map(({ operand }) => operand)];
  if (links[0].operator === "&&") return { kind: "and", operands, place };
  if (links[0].operator === "||") return { kind: "or", operands, place };
  return { kind: "chain", first: start, links: converted as Link[], place };
}

function memberOf(owner: Formula, name: string, place: Place): Formula {
  return owner.kind === "name" ? { ...owner, name: `${owner.name}.${name}` } : { kind: "member", owner, name, place };
}

function rangeToFormulas(type: WrittenType): Formula[] {
  if (type.kind === "named") return [{ kind: "name", name: type.name, place: type.place }];
  if (type.kind === "int" && type.range) return type.range.map(toFormula);
  throw notInQuery("this type", type.place, "use a range such as int[0,3], or the name of one");
}

export function toFormula(expression: Expression): Formula {
  const { place } = expression;
  switch (expression.kind) {
    case "number":
      return expression;
    case "name": {
      const { name } = expression;
      if (name === "true" || name === "false") return { kind: "boolean", value: name === "true", place };
      return name === "deadlock" ? { kind: name, place } : expression;
    }
    case "member":
      return memberOf(toFormula(expression.owner), expression.name, place);
    case "index":
      return { kind: "index", array: toFormula(expression.array), index: toFormula(expression.index), place };
    case "unary": {
      const [{ operator }, operand] = [expression, toFormula(expression.operand)];
      if (operator === "-" || operator === "~") return { kind: "unary", operator, operand, place };
      return operator === "!" ? { kind: "not", operand, place } : operand;
    }
    case "chain":
      return chainToFormula(expression);
    case "conditional": {
      const [condition, left, right] = [expression.condition, expression.left, expression.right].map(toFormula);
      return { kind: "conditional", condition, left, right, place };
    }
    case "own": {
      if (expression.form === "refused") throw unsupported(expression.feature, place);
      if (expression.form === "text") throw notInQuery("a string", place, "use the name of a constant");
      if (expression.form === "sequence") throw notInQuery("an assignment", place, 'to compare, write "=="');
      if (expression.form !== "call") {
        const { form: operator, binder, body } = expression;
        return {
          kind: "each",
          operator,
          variable: binder.name,
          range: rangeToFormulas(binder.type),
          operand: toFormula(body),
          place,
        };
      }
      const { receiver, name, args } = expression;
      const callee: Formula = receiver ? memberOf(toFormula(receiver), name, place) : { kind: "name", name, place };
      return { kind: "call", callee, args: args.map(toFormula), place };
    }
    default:
      throw notInQuery("an assignment or a list", place, 'to compare, write "=="');
  }
}

type Convert = (part: Formula) => Expression;

export function binderOf({ variable, range, place }: FormulaOf<"each">, convert: Convert): Binder {
  const [first, last] = range;
  const type: WrittenType = last
    ? { kind: "int", range: [convert(first), convert(last)], place }
    : { kind: "named", name: (first as FormulaOf<"name">).name, place: first.place };
  return { name: variable, type, place };
}

function callOf({ callee, args, place }: FormulaOf<"call">, convert: Convert): Expression {
  if (callee.kind === "name" && /^(?:[<>]\?|\*\*)$/.test(callee.name))
    return chainOf(callee.name, args.map(convert), place);
  const named = convert(callee);
  if (named.kind !== "name" && named.kind !== "member") throw notInQuery("this call", place, "call a function by name");
  const receiver = named.kind === "member" ? named.owner : undefined;
  return { kind: "own", form: "call", receiver, name: named.name, args: args.map(convert), place };
}

/** One node of a formula without modalities. `convert` does its parts. */
export function toExpression(formula: Formula, convert: Convert): Expression {
  const { place } = formula;
  const not = (operand: Expression): Expression => ({ kind: "unary", operator: "!", operand, place });
  switch (formula.kind) {
    case "boolean":
      return { kind: "name", name: String(formula.value), place };
    case "deadlock":
      return { kind: "name", name: formula.kind, place };
    case "number":
      if (formula.value >= 2 ** 31) throw notInQuery("so large a number", place, "an int goes up to 2147483647");
      return formula;
    case "name":
      return formula;
    case "member":
      return { ...formula, owner: convert(formula.owner) };
    case "call":
      return callOf(formula, convert);
    case "index":
      return { ...formula, array: convert(formula.array), index: convert(formula.index) };
    case "unary":
      if (formula.operator.length > 1) throw notInQuery("a cast", place, "remove it");
      return { ...formula, operand: convert(formula.operand) };
    case "chain": {
      const links = formula.links.map((link) => ({ ...link, operand: convert(link.operand) }));
      return { ...formula, first: convert(formula.first), links };
    }
    case "conditional":
      return {
        ...formula,
        condition: convert(formula.condition),
        left: convert(formula.left),
        right: convert(formula.right),
      };
    case "not":
      return not(convert(formula.operand));
    case "and":
    case "or":
      return chainOf(formula.kind === "and" ? "&&" : "||", formula.operands.map(convert), place);
    case "implies":
      return chainOf("imply", [convert(formula.left), convert(formula.right)], place);
    case "iff":
      return not(chainOf("xor", [convert(formula.left), convert(formula.right)], place));
    case "each":
      return {
        kind: "own",
        form: formula.operator,
        binder: binderOf(formula, convert),
        body: convert(formula.operand),
        place,
      };
    default:
      throw notInQuery(
        formula.kind === "null" ? "null" : "a formula in place of a number",
        place,
        "use the model's variables here",
      );
  }
}
