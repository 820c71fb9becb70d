// Java's operators over state variables: their types, and their JavaScript.
import { DtgError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import { elementCount, type ValueType } from "../../graph/variables.js";
import { printFormula } from "../../logic/printer.js";
import type { Formula, FormulaOf } from "../../logic/syntax.js";
import { type Checks, fitted, isComparison, operation, worksOnBits } from "../../syntax/arithmetic.js";
import { type Linker, LONGEST_INLINE, type TermFunction } from "./linker.js";

export interface Term {
  readonly type: ValueType;
  readonly shape: readonly number[];
  /** The value or, for an array, the offset of its first element in `array`. */
  readonly js: string;
  readonly array?: string;
  /** Whether it is 0 or 1 without a declared type, and so a condition as well as a number. */
  readonly isBit?: boolean;
  /** Whether its "actors" are texts, for a message. */
  readonly isText?: boolean;
  /** Whether it is the variable that says what happens in each state. */
  readonly holdsEvents?: boolean;
  /** Whether it compares that variable with an event. */
  readonly isEvent?: boolean;
  /** Of an integer: whether it may be beyond 32 bits, because a variable in it may. */
  readonly isLong?: boolean;
  /** Whether it mentions no state. */
  readonly isConstant?: boolean;
  /** The parts of the state that it reads, unless they are unknown or many. */
  readonly parts?: readonly number[];
  /** Of a constant that has one. */
  readonly value?: number;
  /** Whether it may have no value in some states, so that a condition before it may be its guard. */
  readonly isPartial?: boolean;
  /** Whether a constant has lost bits, as Java's do. It is then no bound. */
  readonly hasWrapped?: boolean;
}

const MOST_PARTS = 20;

export type ConnectiveKind = "not" | "and" | "or" | "implies" | "iff";

export function constantTerm(type: ValueType, value: number): Term {
  return {
    type,
    shape: [],
    js: Object.is(value, -0) ? "(-0)" : `(${Number(value)})`,
    isConstant: true,
    parts: [],
    value,
  };
}

function describeType({ type, shape, isText }: Term): string {
  const nouns = {
    boolean: "a boolean",
    integer: "a number",
    real: "a fractional number",
    actor: isText ? "a text" : "an actor",
  };
  return shape.length > 0 ? "an array" : nouns[type];
}

function typeRemedy(formula: Formula, term: Term, wanted: string): string {
  const text = printFormula(formula);
  if (term.shape.length > 0) return `write, for example, ${text}[0]`;
  if (wanted === "a condition")
    return `write, for example, ${text} == ${term.type !== "actor" ? "1" : term.isText ? '"idle"' : "null"}`;
  if (wanted === "a boolean") return "write true or false";
  const isCompared = formula.kind === "chain" && isComparison(formula.links[0].operator);
  return isCompared ? "compare two at a time, as in 0 < x && x < 3" : "check its type";
}

export function typeError(formula: Formula, term: Term, wanted: string): DtgError {
  return new DtgError("name", `${quote(printFormula(formula))} is ${describeType(term)}, where ${wanted} is needed`, {
    place: formula.place,
    remedy: typeRemedy(formula, term, wanted),
  });
}

export function isCondition(term: Term): boolean {
  return (term.type === "boolean" || term.isBit === true) && term.shape.length === 0;
}

export function isNumber(term: Term): boolean {
  return term.shape.length === 0 && (term.type === "integer" || term.type === "real");
}

/** An operand, whose text is made only for a message. */
type Operand = readonly [term: Term, source: () => Formula];

function requireNumber([term, source]: Operand, whole: boolean): void {
  if (!isNumber(term) || (whole && term.type === "real"))
    throw typeError(source(), term, whole ? "a whole number" : "a number");
}

function requireAlike([left, leftSource]: Operand, [right, rightSource]: Operand): void {
  if (left.shape.length > 0) throw typeError(leftSource(), left, "a single value");
  const alike = isNumber(left) ? isNumber(right) : right.type === left.type && right.shape.length === 0;
  if (!alike && !(isCondition(left) && isCondition(right))) throw typeError(rightSource(), right, describeType(left));
}

/** The type in which an operator computes. */
function operandType(operator: string, left: Operand, right: Operand): ValueType {
  if (/^[&|^]$/.test(operator) && isCondition(left[0]) && isCondition(right[0])) return "boolean";
  if (operator === "==" || operator === "!=" || (/^[&|^]$/.test(operator) && left[0].type === "boolean")) {
    requireAlike(left, right);
    return left[0].type;
  }
  requireNumber(left, worksOnBits(operator));
  requireNumber(right, worksOnBits(operator));
  return left[0].type === "real" ? "real" : right[0].type;
}

function losesBits(operator: string, left: number, right: number, result: number): boolean {
  if (operator === "<<") return result !== left * 2 ** right;
  if (operator === ">>") return result !== Math.floor(left / 2 ** right);
  return worksOnBits(operator) && result < 0 && left >= 0 && right >= 0;
}

function partsRead(operands: readonly Term[]): number[] | undefined {
  if (operands.some(({ parts }) => !parts)) return undefined;
  const all = [...new Set(operands.flatMap(({ parts = [] }) => parts))];
  return all.length <= MOST_PARTS ? all : undefined;
}

export class TermBuilder {
  constructor(readonly linker: Linker) {}

  variable(type: ValueType, shape: readonly number[], read: TermFunction, parts?: readonly number[]): Term {
    const name = this.linker.link(read);
    return shape.length > 0
      ? { type, shape, parts, js: "0", array: name }
      : { type, shape, parts, js: `${name}(s, 0)` };
  }

  /** A long chain is cut into pieces that a loop runs in turn, so that its length is never depth. */
  chain(formula: FormulaOf<"chain">, [first, ...operands]: readonly Term[]): Term {
    const pieces: TermFunction[] = [];
    let result = first;
    for (const [index, { operator, operand, place }] of formula.links.entries()) {
      const upTo = (end: number): Formula =>
        end === 0 ? formula.first : { ...formula, links: formula.links.slice(0, end), place };
      if (result.js.length > LONGEST_INLINE) {
        pieces.push(this.linker.compile(result.js));
        result = { ...result, js: "x", isConstant: false };
      }
      result = this.binary(operator, [result, () => upTo(index)], [operands[index], () => operand], () =>
        upTo(index + 1),
      );
    }
    if (pieces.length === 0) return { ...result, js: this.linker.shortened(result.js) };
    pieces.push(this.linker.compile(result.js));
    const run: TermFunction = (state) => {
      let value = 0;
      for (const piece of pieces) value = piece(state, value);
      return value;
    };
    return { ...result, js: `${this.linker.link(run)}(s)` };
  }

  unary(formula: FormulaOf<"unary">, term: Term): Term {
    const { operator, operand } = formula;
    requireNumber([term, () => operand], operator === "~");
    if (operator === "-") return this.derived(term.type, [term], `(${term.type === "real" ? "" : "0 "}- ${term.js})`);
    if (operator === "float" || operator === "double") return this.derived("real", [term], fitted(term.js, operator));
    const site = this.linker.site(() => formula);
    const mayNotFit = term.type === "real" || term.isLong;
    const js = mayNotFit ? `r.int(Math.trunc(${term.js}), ${site})` : term.js;
    if (operator === "~") return this.derived("integer", [term], `(-1 - ${term.js})`);
    const cast = this.derived("integer", [term], fitted(js, operator), mayNotFit);
    return cast.value === undefined || cast.value === Math.trunc(term.value ?? 0)
      ? cast
      : { ...cast, hasWrapped: true };
  }

  index(formula: FormulaOf<"index">, array: Term, index: Term): Term {
    if (array.shape.length === 0) throw typeError(formula.array, array, "an array");
    requireNumber([index, () => formula.index], true);
    const [length, ...shape] = array.shape;
    const isInRange = index.value !== undefined && index.value >= 0 && index.value < length;
    const at = isInRange ? index.js : `r.index(${index.js}, ${length}, ${this.linker.site(() => formula)})`;
    const offset = `${array.js} + ${at} * ${elementCount(shape)}`;
    const js = shape.length > 0 ? offset : `${array.array}(s, ${offset})`;
    return { ...this.derived(array.type, [array, index], js, !isInRange), shape, array: array.array };
  }

  conditional(formula: FormulaOf<"conditional">, condition: Term, left: Term, right: Term): Term {
    if (!isCondition(condition)) throw typeError(formula.condition, condition, "a condition");
    requireAlike([left, () => formula.left], [right, () => formula.right]);
    const type = right.type === "real" ? "real" : left.type;
    const term = this.derived(type, [condition, left, right], `(${condition.js} ? ${left.js} : ${right.js})`);
    return left.isBit && isCondition(right) ? { ...term, isBit: true } : term;
  }

  /** Evaluated from left to right, and only as far as needed. */
  connective(kind: ConnectiveKind, parts: readonly Term[]): Term {
    const [first, second] = parts;
    if (kind === "not") return this.derived("boolean", parts, `(+!${first.js})`);
    if (kind === "implies") return this.derived("boolean", parts, `(${first.js} ? ${second.js} : 1)`);
    if (kind === "iff") return this.derived("boolean", parts, `(+(${first.js} === ${second.js}))`);
    const half = parts.length >> 1;
    const joined =
      half > 16 ? [parts.slice(0, half), parts.slice(half)].map((some) => this.connective(kind, some)) : parts;
    return this.derived("boolean", joined, `(${joined.map(({ js }) => js).join(kind === "and" ? " && " : " || ")})`);
  }

  /** Evaluates a term for its faults alone, and gives a truth value that is fixed. */
  discarding(term: Term, value: boolean): Term {
    return this.derived("boolean", [term], `(${term.js}, ${Number(value)})`);
  }

  private binary(operator: string, leftOperand: Operand, rightOperand: Operand, source: () => Formula): Term {
    const type = operandType(operator, leftOperand, rightOperand);
    const [[left], [right]] = [leftOperand, rightOperand];
    let canFail = false;
    const checked = (check: string, js: string): string => {
      canFail = true;
      return `r.${check}(${js}, ${this.linker.site(source)})`;
    };
    // Java would wrap round where this refuses.
    const checks: Checks = {
      divisor: (js) => checked("divisor", js),
      whole: (js) =>
        checked(left.isLong || right.isLong ? "long" : left.isConstant && right.isConstant ? "safe" : "int", js),
    };
    const [first, second] = [left, right].map(({ js, value = 0, isLong }) => {
      const isWide = worksOnBits(operator) && (isLong || (value | 0) !== value);
      return isWide ? checked(operator.length > 1 ? "int" : "bits", js) : js;
    });
    const js = operation(operator, first, second, type === "real" ? "double" : "int", checks);
    const result = this.folded(this.joined(isComparison(operator) ? "boolean" : type, [left, right], js, canFail));
    const isEvent = operator === "==" && (left.holdsEvents || right.holdsEvents) && (left.value ?? right.value) !== -1;
    if (isEvent) return { ...result, isEvent };
    const wraps = result.value !== undefined && losesBits(operator, left.value ?? 0, right.value ?? 0, result.value);
    return wraps ? { ...result, hasWrapped: true } : result;
  }

  private derived(type: ValueType, parts: readonly Term[], js: string, canFail = false): Term {
    return this.folded(this.joined(type, parts, this.linker.shortened(js), canFail));
  }

  private joined(type: ValueType, parts: readonly Term[], js: string, canFail: boolean): Term {
    return {
      type,
      shape: [],
      js,
      isConstant: parts.every((part) => part.isConstant),
      parts: partsRead(parts),
      isPartial: canFail || parts.some((part) => part.isPartial),
      isLong: type === "integer" && parts.some((part) => part.isLong),
      hasWrapped: parts.some((part) => part.hasWrapped),
    };
  }

  private folded(term: Term): Term {
    const value = term.isConstant ? this.linker.evaluate(term.js) : undefined;
    return value === undefined ? term : { ...constantTerm(term.type, value), hasWrapped: term.hasWrapped };
  }
}
