// C's expressions, by precedence climbing. A language overrides the steps at which it differs.
import type { Place } from "../base/errors.js";
import type { Lexer } from "./lexer.js";
import { numberOf } from "./literals.js";
import type { Expression, Grammar, Link } from "./tree.js";

const ASSIGNMENT = /^(?:[-+*/%&|^]|<<|>>>?)?=$/;

export abstract class ExpressionParser<G extends Grammar> {
  /** `precedence` is `C_PRECEDENCE` with the language's own binary operators, which may be words. */
  constructor(
    protected readonly lexer: Lexer,
    private readonly precedence: Readonly<Record<string, number>>,
  ) {}

  /** A call, with the lexer at its opening bracket. `receiver` is what stands before a dot. */
  protected abstract call(receiver: Expression<G> | undefined, name: string, place: Place): Expression<G>;

  expression(): Expression<G> {
    const { lexer } = this;
    const deepest = lexer.descend();
    const left = this.conditional();
    const place = lexer.place();
    const operator = this.operatorAhead();
    if (!ASSIGNMENT.test(operator)) return lexer.ascend(left, deepest);
    lexer.next();
    return lexer.ascend(
      { kind: "assign", operator: operator.slice(0, -1), left, right: this.expression(), place },
      deepest,
    );
  }

  /** An expression, or a list in braces. */
  initialiser(): Expression<G> {
    const { lexer } = this;
    const place = lexer.place();
    if (!lexer.accept("{")) return this.expression();
    return { kind: "list", items: lexer.nested(() => lexer.listUntil("}", () => this.initialiser())), place };
  }

  arguments(): Expression<G>[] {
    this.lexer.expect("(");
    return this.lexer.listUntil(")", () => this.initialiser());
  }

  /** The test of an `if` or a loop, without its brackets. */
  test(): Expression<G> {
    return this.expression();
  }

  bracketedTest(): Expression<G> {
    return this.bracketed(() => this.test());
  }

  bracketed(parse?: () => Expression<G>): Expression<G> {
    this.lexer.expect("(");
    const inner = parse ? parse() : this.expression();
    this.lexer.expect(")");
    return inner;
  }

  /** The next token as an operator. A language with other spellings, such as `and` or `:=`, gives C's here. */
  protected operatorAhead(): string {
    const { kind, text } = this.lexer.peek();
    return kind === "string" ? "" : text;
  }

  protected conditional(): Expression<G> {
    const { lexer } = this;
    const condition = this.binary(1);
    const place = lexer.place();
    if (!lexer.accept("?")) return condition;
    const left = this.expression();
    lexer.expect(":");
    return { kind: "conditional", condition, left, right: this.expression(), place };
  }

  /** Operands joined by operators that bind at least as tightly as `loosest`. */
  protected binary(loosest: number): Expression<G> {
    const { lexer } = this;
    // The outermost chain shares the level of its brackets.
    const levels = Number(loosest > 1);
    let first = this.unary();
    for (let level = this.levelAhead(); level >= loosest; level = this.levelAhead()) {
      const links: Link<Expression<G>>[] = [];
      lexer.wrap();
      while (this.levelAhead() === level) {
        const operator = this.operatorAhead();
        const place = lexer.place(lexer.next());
        const deepest = lexer.descend(levels);
        links.push({ operator, operand: lexer.ascend(this.rightOperand(operator, level), deepest, levels), place });
      }
      first = { kind: "chain", first, links, place: links[links.length - 1].place };
    }
    return first;
  }

  protected rightOperand(_operator: string, level: number): Expression<G> {
    return this.binary(level + 1);
  }

  /** An operand with its prefix operators. Casts and quantifiers belong here. */
  protected unary(): Expression<G> {
    const { lexer } = this;
    const place = lexer.place();
    const operator = this.operatorAhead();
    if (!/^(?:\+\+|--|[-+!~])$/.test(operator)) return this.postfix(this.primary(place));
    lexer.next();
    if (operator === "-" && lexer.accept("2147483648"))
      return { kind: "number", value: -(2 ** 31), isReal: false, place };
    const operand = lexer.nested(() => this.unary());
    if (operator.length === 1) return { kind: "unary", operator, operand, place };
    return { kind: "increment", operator: operator[0], isPrefix: true, operand, place };
  }

  protected postfix(start: Expression<G>): Expression<G> {
    const { lexer } = this;
    for (let value = start; ; lexer.wrap()) {
      if (lexer.accept("[")) {
        value = { kind: "index", array: value, place: lexer.place(), index: this.expression() };
        lexer.expect("]");
      } else if (lexer.accept(".")) {
        const place = lexer.place();
        const name = lexer.expectWord("a name");
        value = lexer.is("(") ? this.call(value, name, place) : { kind: "member", owner: value, name, place };
      } else if (lexer.is("++") || lexer.is("--")) {
        const place = lexer.place();
        value = { kind: "increment", operator: lexer.next().text[0], isPrefix: false, operand: value, place };
      } else {
        return value;
      }
    }
  }

  protected primary(place: Place): Expression<G> {
    const { lexer } = this;
    const { kind, text } = lexer.peek();
    if (lexer.is("(")) return this.bracketed();
    if (kind === "number") return this.number(place);
    if (kind !== "word") throw lexer.unexpected("an expression");
    lexer.next();
    return lexer.is("(") ? this.call(undefined, text, place) : { kind: "name", name: text, place };
  }

  protected number(place: Place): Expression<G> {
    const { lexer } = this;
    const { text } = lexer.peek();
    const { value, isReal } = numberOf(text);
    if (!isReal && value >= 2 ** (/^0x/i.test(text) ? 32 : 31))
      throw lexer.error("this number does not fit an int", "an int goes up to 2147483647");
    lexer.next();
    return { kind: "number", value: isReal ? value : value | 0, isReal, place };
  }

  private levelAhead(): number {
    const operator = this.operatorAhead();
    return Object.hasOwn(this.precedence, operator) ? this.precedence[operator] : 0;
  }
}
