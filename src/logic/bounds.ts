// Time bounds: `<=5` and `[3,7]`, the papers' `_{<=5}`, `[<=5]` and `(2,∞)`, NuSMV's `0..5`, RTAMT's `[3:7]`,
// and Afra's `time <= 5,`.
import type { Lexer } from "../syntax/lexer.js";
import { numberOf } from "../syntax/literals.js";
import { boxOrDiamondAt, startsOperand } from "./spellings.js";
import { type Bound, type BoundRelation, type Formula, PRECEDENCE } from "./syntax.js";

const RELATIONS = new Map<string, BoundRelation>([
  ["<", "<"],
  ["<=", "<="],
  ["=", "="],
  ["==", "="],
  [">=", ">="],
  [">", ">"],
]);

/** The closed end next to an open one. */
function stepped(limit: Formula, operator: "+" | "-"): Formula {
  const { place } = limit;
  if (limit.kind === "number") return { ...limit, value: limit.value + (operator === "+" ? 1 : -1) };
  const operand = { kind: "number", value: 1, isReal: false, place } as const;
  return { kind: "chain", first: limit, links: [{ operator, operand, place }], place };
}

export class BoundParser {
  constructor(
    private readonly lexer: Lexer,
    private readonly expression: (loosest?: number) => Formula,
  ) {}

  /** The bound after an operator, if it has one. */
  optional(): Bound | undefined {
    const { lexer } = this;
    if (boxOrDiamondAt(lexer)) return undefined;
    if (lexer.is("^") && lexer.is("{", 1)) lexer.next();
    if (lexer.accept("{")) return this.enclosed("}");
    if (lexer.is("[") && (this.atRelation(1) || lexer.is("[", 1))) return lexer.next() && this.enclosed("]");
    if (lexer.is("[") || (lexer.is("(") && lexer.peek(1).kind === "number" && lexer.is(",", 2))) return this.interval();
    const relation = this.relation();
    if (!relation) return undefined;
    if (relation[0] === "<" && lexer.accept("inf")) return { relation: ">=", limit: this.zero() };
    return { relation, limit: lexer.accept("?") ? "?" : this.limit() };
  }

  /** Only in square brackets, since `p --> (…)` and `p --> x < 3` have none. */
  afterLeadsTo(): Bound | undefined {
    return this.lexer.is("[") ? this.optional() : undefined;
  }

  range(): Bound {
    const from = this.limit();
    this.lexer.expect("..", "a range is written 0..5");
    const to = this.limit();
    return from.kind === "number" && from.value === 0
      ? { relation: "<=", limit: to }
      : { relation: "within", from, to };
  }

  /** Tells `AG(time <= 5, f)` from `AG(time <= 5)`, in which `time` is a variable. */
  atAfraBound(): boolean {
    const { lexer } = this;
    if (!lexer.is("(", 0) || !lexer.is("time", 1)) return false;
    for (let distance = 2, depth = 0; distance < 200 && depth >= 0; distance++) {
      if (depth === 0 && lexer.is(",", distance)) return true;
      if (lexer.is("(", distance)) depth++;
      if (lexer.is(")", distance)) depth--;
    }
    return false;
  }

  afra(): Bound {
    const { lexer } = this;
    lexer.expect("time", "the first argument is a bound such as time <= 10");
    const relation = this.relation();
    if (!relation) throw lexer.unexpected("<, <=, ==, >= or >");
    const limit = lexer.accept("?") ? "?" : this.expression(PRECEDENCE["<<"]);
    lexer.expect(",");
    return { relation, limit };
  }

  private enclosed(closing: string): Bound {
    const bound = this.lexer.nested(() => this.optional());
    if (!bound) throw this.lexer.unexpected("a bound such as <=16");
    this.lexer.expect(closing);
    return bound;
  }

  private interval(): Bound {
    const { lexer } = this;
    const isOpen = lexer.next().text === "(";
    const start = this.limit();
    if (!lexer.accept(":")) lexer.expect(",");
    if (lexer.accept("inf")) {
      if (!lexer.accept("]") && !lexer.accept("[")) lexer.expect(")");
      return { relation: isOpen ? ">" : ">=", limit: start };
    }
    const from = isOpen ? stepped(start, "+") : start;
    const to = this.limit();
    if (lexer.accept(")")) return { relation: "within", from, to: stepped(to, "-"), wasOpen: true };
    lexer.expect("]");
    return { relation: "within", from, to, wasOpen: isOpen };
  }

  private atRelation(distance: number): boolean {
    const { kind, text } = this.lexer.peek(distance);
    return kind === "symbol" && RELATIONS.has(text);
  }

  private relation(): BoundRelation | undefined {
    return this.atRelation(0) ? RELATIONS.get(this.lexer.next().text) : undefined;
  }

  private zero(): Formula {
    return { kind: "number", value: 0, isReal: false, place: this.lexer.place() };
  }

  /** A number, a constant's name, or a constant expression in brackets. */
  private limit(): Formula {
    const { lexer } = this;
    const place = lexer.place();
    const { kind } = lexer.peek();
    if (kind === "number") return { kind: "number", ...numberOf(lexer.next().text), place };
    const goesOn = startsOperand(lexer, 1) || [",", ":", "]", "}", "..", ")"].some((symbol) => lexer.is(symbol, 1));
    if (kind === "word" && goesOn) return { kind: "name", name: lexer.next().text, place };
    if (!lexer.accept("(")) throw lexer.unexpected("a bound", "a bound is a whole number, 0 or more");
    const inner = this.expression();
    lexer.expect(")");
    return inner;
  }
}
