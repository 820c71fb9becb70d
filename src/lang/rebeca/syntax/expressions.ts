// Rebeca's expressions: Java's, with `?(a, b)` for a choice, and `after(…)` and `deadline(…)` on a send.
import type { DtgError, Place } from "../../../base/errors.js";
import { ExpressionParser } from "../../../syntax/expressions.js";
import type { Lexer } from "../../../syntax/lexer.js";
import { numberOf } from "../../../syntax/literals.js";
import { C_PRECEDENCE } from "../../../syntax/tree.js";
import { type Expression, PRIMITIVES, type Rebeca } from "./tree.js";
import { WideCastReader } from "./wide-cast.js";

const PRECEDENCE = { ...C_PRECEDENCE, instanceof: C_PRECEDENCE["<"], ">>>": C_PRECEDENCE[">>"] };

export function probabilistic(lexer: Lexer, remedy: string): DtgError {
  return lexer.error("probabilistic choice is not supported: this is Probabilistic Rebeca", remedy);
}

export class RebecaExpressionParser extends ExpressionParser<Rebeca> {
  /** The first `delay`, `after` or `deadline`. */
  timedAt: Place | undefined;
  private readonly casts = new WideCastReader(PRECEDENCE);

  constructor(lexer: Lexer) {
    super(lexer, PRECEDENCE);
  }

  override bracketed(): Expression {
    const inner = super.bracketed();
    this.casts.bracketed.add(inner);
    return inner;
  }

  protected override conditional(): Expression {
    return this.casts.withBothReadings(super.conditional());
  }

  protected override rightOperand(operator: string, level: number): Expression {
    if (operator !== "instanceof") return super.rightOperand(operator, level);
    return { kind: "name", place: this.lexer.place(), name: this.lexer.expectWord("a class") };
  }

  protected override unary(): Expression {
    const { lexer } = this;
    if (!this.atCast()) return super.unary();
    const place = lexer.place();
    const [, type] = [lexer.next(), lexer.next(), lexer.next()];
    return { kind: "own", form: "cast", type: type.text, operand: lexer.nested(() => this.unary()), place };
  }

  protected call(receiver: Expression | undefined, name: string, place: Place): Expression {
    const { lexer } = this;
    // A call counts as two levels, since its JavaScript is several.
    const args = lexer.nested(() => this.arguments());
    const timing: { after?: Expression; deadline?: Expression } = {};
    if ((name === "delay" && !receiver) || lexer.is("after") || lexer.is("deadline")) this.timedAt ??= place;
    for (;;) {
      const keyword = (["after", "deadline"] as const).find((word) => !timing[word] && lexer.accept(word));
      if (!keyword) return { kind: "own", form: "call", receiver, name, args, ...timing, place };
      timing[keyword] = this.bracketed();
    }
  }

  protected override primary(place: Place): Expression {
    const { lexer } = this;
    if (lexer.is("new")) throw lexer.unsupported("creating actors with new", "declare every actor in main");
    if (lexer.accept("?")) return { kind: "own", form: "choice", items: this.alternatives(), place };
    if (lexer.peek().kind === "string") return { kind: "own", form: "text", text: lexer.next().text, place };
    return super.primary(place);
  }

  protected override number(place: Place): Expression {
    const { lexer } = this;
    const { text } = lexer.peek();
    if (/^0\d+$/.test(text)) throw lexer.unsupported("an octal number", "leave out the leading 0");
    if (!/^[^x]*f$/i.test(text)) return super.number(place);
    return { kind: "own", form: "float", value: numberOf(lexer.next().text).value, place };
  }

  private atCast(): boolean {
    const { lexer } = this;
    if (!lexer.is("(") || lexer.peek(1).kind !== "word" || !lexer.is(")", 2)) return false;
    return (
      PRIMITIVES.includes(lexer.peek(1).text) ||
      lexer.is("(", 3) ||
      (lexer.peek(3).kind === "word" && !lexer.is("instanceof", 3))
    );
  }

  private alternatives(): Expression[] {
    const { lexer } = this;
    lexer.expect("(");
    if (lexer.is(")")) throw lexer.unexpected("a value to choose");
    return lexer.listUntil(")", () => {
      const item = this.expression();
      if (lexer.is(":")) throw probabilistic(lexer, "leave out the probabilities: ?(a, b)");
      return item;
    });
  }
}
