// An expression as JavaScript, in which `r` is the Runtime. Every value is a number, or a stretch of a typed array.
import { fitted, isComparison, operation } from "../../syntax/arithmetic.js";
import type { Assert, Assign, Binary, Call, Check, Choice, Element, Expression, Reset } from "../nodes.js";
import {
  type ArrayType,
  contains,
  countOf,
  exactly,
  type IntType,
  isAggregate,
  leavesOf,
  type StructType,
  sizeOf,
  type Type,
  valueTypeOf,
  zeroOf,
} from "../types.js";
import { type Frame, type Home, offsetOf } from "./frame.js";
import type { Tables } from "./tables.js";

const CONTEXT = {
  self: "r.self",
  sender: "r.sender",
  now: "r.now",
  waited: "r.waited",
  deadline: "r.deadlineFrom(r.now)",
  timeLeft: "r.deadlineFrom(0)",
  deadlock: "isDeadlock",
};

/** The name that src/syntax/arithmetic.ts has for a type. */
function widthOf(type: Type): string {
  if (type.kind === "real") return type.bits === 32 ? "float" : "double";
  if (type.kind !== "int" || type.isBoolean) return "";
  return type.most < 2 ** 7 ? "byte" : type.most < 2 ** 15 ? "short" : "int";
}

function isPositive(expression: Expression): boolean {
  return expression.kind === "constant" && expression.value > 0;
}

export abstract class ExpressionWriter {
  constructor(
    protected readonly tables: Tables,
    readonly frame: Frame,
  ) {}

  protected abstract call(call: Call): string;

  value(expression: Expression): string {
    const { tables } = this;
    switch (expression.kind) {
      case "constant":
        return `(${Number(expression.value)})`;
      case "table":
        return `r.arrays[${tables.array(expression.values)}]`;
      case "variable":
      case "element":
      case "member":
        return this.read(this.home(expression), expression.type);
      case "list":
        return `new Float64Array([${this.flat(expression.items)}])`;
      case "unary": {
        const { operator, operand, type } = expression;
        if (operator === "!") return `(+${this.test(expression)})`;
        return fitted(
          operator === "-" ? `-${this.value(operand)}` : `Math.${operator}(${this.value(operand)})`,
          widthOf(type),
        );
      }
      case "binary":
        return isComparison(expression.operator) ? `(+${this.test(expression)})` : this.arithmetic(expression);
      case "all":
      case "any":
      case "constraint":
        return `(${this.test(expression)} ? 1 : 0)`;
      case "sum":
        return `(${expression.operands.map((operand) => this.value(operand)).join(" + ") || 0} | 0)`;
      case "sequence":
        return `(${expression.operands.map((operand) => this.value(operand))})`;
      case "conditional":
        return `(${this.test(expression.condition)} ? ${this.value(expression.whenTrue)} : ${this.value(expression.whenFalse)})`;
      case "cast": {
        const { operand, type } = expression;
        const fits = type.kind === "int" && operand.type.kind === "int" && contains(type, operand.type);
        return fits ? this.value(operand) : fitted(this.value(operand), widthOf(type));
      }
      case "check":
        return this.check(expression);
      case "let": {
        const steps = expression.bindings.map(
          ({ variable, value }) => `${this.frame.homeOf(variable).js} = ${this.copy(value as Expression)}, `,
        );
        return `(${steps.join("")}${this.value(expression.body)})`;
      }
      case "assign":
        return this.assign(expression);
      case "call":
        return this.call(expression);
      case "assert":
        return this.assert(expression);
      case "ambiguity": {
        const { operand, ambiguity, other } = expression;
        return `r.ambiguity(${this.value(operand)}, ${ambiguity}${other ? `, () => ${this.value(other)}` : ""})`;
      }
      case "context":
        return CONTEXT[expression.name];
      case "choice":
        return this.choice(expression);
      case "send": {
        const { receiver, message, args, after, deadline, place } = expression;
        const head = `${this.value(receiver)}, ${message}, [${this.flat(args)}]`;
        const times = [after ? this.value(after) : 0, deadline ? this.value(deadline) : Infinity];
        return `r.send(${head}, ${times}, ${tables.site(place)})`;
      }
      case "isInstance":
        return `(r.arrays[${tables.array(this.instancesOf(expression.className))}][${this.value(expression.operand)}] ?? 0)`;
      case "reset":
        return this.reset(expression);
    }
  }

  /** Code that is truthy where the expression is true. */
  test(expression: Expression): string {
    const { kind } = expression;
    if (kind === "all" || kind === "any") {
      const tests = expression.operands.map((operand) => this.test(operand));
      return `(${tests.join(kind === "all" ? " && " : " || ") || kind === "all"})`;
    }
    if (kind === "unary" && expression.operator === "!") return `!${this.test(expression.operand)}`;
    if (kind === "constraint") {
      // A clock's field holds twice its value.
      const { clock, addend, relation, bound } = expression;
      return `(${this.value(clock)}${addend ? ` + 2 * ${this.value(addend)}` : ""} ${relation} 2 * ${this.value(bound)})`;
    }
    if (kind !== "binary" || !isComparison(expression.operator)) return this.value(expression);
    const { operator, left, right } = expression;
    if (!isAggregate(left.type)) return `(${this.value(left)} ${operator} ${this.value(right)})`;
    return `${operator === "==" ? "" : "!"}r.areEqual(${this.value(left)}, ${this.value(right)})`;
  }

  /** A value that later changes to its source leave alone. */
  copy(expression: Expression): string {
    return this.value(expression) + (isAggregate(expression.type) ? ".slice()" : "");
  }

  /** Where a variable or a part of one is. Any other expression stands for itself. */
  home(expression: Expression): Home {
    if (expression.kind === "variable") return this.frame.homeOf(expression.variable);
    if (expression.kind === "element") return this.element(expression);
    if (expression.kind !== "member") return { js: this.value(expression) };
    const whole = this.home(expression.struct);
    const { offset } = (expression.struct.type as StructType).fields[expression.field];
    return { ...whole, offset: (whole.offset ?? 0) + offset };
  }

  /** For each actor, 1 if it is of this class. */
  protected instancesOf(_className: string): readonly number[] {
    return [];
  }

  private flat(items: readonly Expression[]): string {
    return items.map((item) => (isAggregate(item.type) ? "..." : "") + this.value(item)).join();
  }

  private read(home: Home, type: Type): string {
    const { js, offset, isLenient } = home;
    if (offset === undefined) return js;
    // A channel is its number, which is where it would lie.
    if (type.kind === "channel") return `(${offsetOf(home)})`;
    if (!isAggregate(type))
      return isLenient ? `(${js}[${offsetOf(home)}] ?? ${zeroOf(type)})` : `${js}[${offsetOf(home)}]`;
    const part = `${js}, ${offsetOf(home)}, ${type.size}`;
    return isLenient ? `r.lenientPart(${part}, ${zeroOf(type)})` : `r.part(${part})`;
  }

  private element({ array, index, isLenient, place }: Element): Home {
    const whole = this.home(array);
    const { indices, element } = array.type as ArrayType;
    const [offset, size] = [whole.offset ?? 0, sizeOf(element)];
    if (index.kind === "constant" && contains(indices, exactly(index.value)))
      return { ...whole, offset: offset + (index.value - indices.least) * size };
    const args = `${this.value(index)}, ${indices.least}, ${countOf(indices)}`;
    const position = isLenient ? `r.lenientIndex(${args})` : `r.index(${args}, ${this.tables.site(place)})`;
    const shift = `${whole.shift ? `${whole.shift} + ` : ""}${position}${size === 1 ? "" : ` * ${size}`}`;
    return { js: whole.js, offset, shift, isLenient: isLenient || whole.isLenient };
  }

  private arithmetic({ operator, left, right, type, place }: Binary): string {
    const [first, second] = [this.value(left), this.value(right)];
    if (operator === "pow" && type.kind === "int") return `r.power(${first}, ${second}, ${this.tables.site(place)})`;
    if (operator === "min" || operator === "max" || operator === "pow") return `Math.${operator}(${first}, ${second})`;
    const divisor = (js: string): string => (isPositive(right) ? js : `r.divisor(${js}, ${this.tables.site(place)})`);
    return operation(operator, first, second, widthOf(type), { divisor });
  }

  private check({ operand, type, isShift, place }: Check): string {
    const { tables } = this;
    const [value, site] = [this.value(operand), tables.site(place)];
    if (isShift) return `r.shift(${value}, ${site})`;
    if (type.kind === "int") return `r.within(${value}, ${type.least}, ${type.most}, ${site})`;
    const ranges = leavesOf(type).flatMap((leaf) => [(leaf.type as IntType).least, (leaf.type as IntType).most]);
    return `r.allWithin(${value}, r.arrays[${tables.array(ranges)}], ${site})`;
  }

  private assign({ target, value, previous, yieldsPrevious, type }: Assign): string {
    const { frame } = this;
    const home = this.home(target);
    if (!previous && !isAggregate(target.type)) return `(${this.read(home, target.type)} = ${this.value(value)})`;
    const store = (found: Home): string => {
      const stored = this.read(found, target.type);
      if (!previous)
        return `${found.js}.set(${this.value(value)}, ${offsetOf(found)})${type.kind === "void" ? "" : `, ${stored}`}`;
      return frame.withTemporary((old) => {
        frame.settle(previous, { js: old });
        return `${old} = ${stored}, ${stored} = ${this.value(value)}${yieldsPrevious ? `, ${old}` : ""}`;
      });
    };
    if (home.shift === undefined) return `(${store(home)})`;
    return frame.withTemporary((shift) => `(${shift} = ${home.shift}, ${store({ ...home, shift })})`);
  }

  /** In `x = y = 0` the value of the inner reset is the number, and not how a clock keeps it. */
  private reset({ clock, value, place }: Reset): string {
    const isZero = value.kind === "constant" && value.value === 0;
    const target = this.value(clock);
    return `((${target} = ${isZero ? 0 : `r.clockValue(${this.value(value)}, ${this.tables.site(place)})`}) >> 1)`;
  }

  private assert({ condition, values, text, place }: Assert): string {
    const { tables } = this;
    const parts = text?.map((part) =>
      typeof part === "string" ? part : { value: part, type: valueTypeOf(values[part].type) },
    );
    const failure = tables.failure("assertion", ["an assertion fails", ...(parts ? [": ", ...parts] : [])]);
    return `(${this.test(condition)} ? 0 : r.fail(${failure}, [${this.flat(values)}], ${tables.site(place)}))`;
  }

  private choice({ options, place }: Choice): string {
    const codes = options.map((option) => this.value(option));
    return this.frame.withTemporary((picked) => {
      // A balanced tree of tests, since a chain of a thousand would nest too deeply for the JavaScript parser.
      const pick = (from: number, to: number, middle = (from + to) >> 1): string =>
        to - from === 1 ? codes[from] : `(${picked} < ${middle} ? ${pick(from, middle)} : ${pick(middle, to)})`;
      return `(${picked} = r.choose(${codes.length}, ${this.tables.site(place)}), ${pick(0, codes.length)})`;
    });
  }
}
