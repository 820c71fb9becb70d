// TChecker's expressions and statements:
//   (if C then A else B)   x = E   nop   local x [SIZE] = E   if C then S else S end   while C do S end
import type { Place } from "../../../base/errors.js";
import { ExpressionParser } from "../../../syntax/expressions.js";
import type { Lexer } from "../../../syntax/lexer.js";
import { C_PRECEDENCE } from "../../../syntax/tree.js";
import { type Automata, chainOf, type Expression, type Statement, type WrittenType } from "./tree.js";

/** A name may hold dots, and so digits after a dot. */
export function dottedName(lexer: Lexer, what = "a name"): string {
  let name = lexer.expectWord(what);
  const goesOn = (): boolean => {
    const { kind, text, line, column } = lexer.peek();
    const touches = line === lexer.previous?.line && column === lexer.previous.end;
    return touches && (text === "." || kind === "word" || kind === "number");
  };
  while (goesOn()) name += lexer.next().text;
  return name;
}

/** An array of one is a single variable. */
export function arrayOf(element: WrittenType, size: Expression): WrittenType {
  const { place } = element;
  if (size.kind === "number" && size.value === 1) return element;
  return { kind: "array", element, indices: { kind: "scalar", size, place }, place };
}

/** `a <= b < c` is `a <= b && b < c`. The parser shows only the loosest chain, so its first operand is looked at too. */
function withRangesSplit(expression: Expression): Expression {
  if (expression.kind !== "chain") return expression;
  const { links, place } = expression;
  const first = withRangesSplit(expression.first);
  if (C_PRECEDENCE[links[0].operator] !== C_PRECEDENCE["<"]) return { ...expression, first };
  const lefts = [first, ...links.map(({ operand }) => operand)];
  const pairs = links.map(({ operator, operand, place }, at) => chainOf(operator, [lefts[at], operand], place));
  return chainOf("&&", pairs, place);
}

export class TcheckerCode extends ExpressionParser<Automata> {
  constructor(lexer: Lexer) {
    super(lexer, C_PRECEDENCE);
  }

  statements(): Statement[] {
    const { lexer } = this;
    const statements: Statement[] = [];
    do statements.push(lexer.nested(() => this.statement(lexer.place())));
    while (lexer.accept(";") && ![":", "}", "end", "else"].some((closing) => lexer.is(closing)));
    return statements;
  }

  protected call(): Expression {
    throw this.lexer.error("TChecker's files have no functions", "write the expression out");
  }

  protected override binary(loosest: number): Expression {
    return withRangesSplit(super.binary(loosest));
  }

  /** Unlike C's, `!` covers a whole comparison. */
  protected override unary(): Expression {
    const { lexer } = this;
    const place = lexer.place();
    if (!lexer.accept("!")) return super.unary();
    return { kind: "unary", operator: "!", operand: lexer.nested(() => this.binary(C_PRECEDENCE["=="])), place };
  }

  protected override primary(place: Place): Expression {
    const { lexer } = this;
    if (!lexer.accept("if"))
      return lexer.peek().kind === "word" ? { kind: "name", name: dottedName(lexer), place } : super.primary(place);
    const condition = this.before("then");
    return { kind: "conditional", condition, left: this.before("else"), right: this.expression(), place };
  }

  private before(keyword: string): Expression {
    const expression = this.expression();
    this.lexer.expect(keyword);
    return expression;
  }

  private statement(place: Place): Statement {
    const { lexer } = this;
    const block = (): Statement => ({ kind: "block", body: this.statements(), place });
    if (lexer.accept("nop")) return { kind: "block", body: [], place };
    if (lexer.accept("local")) return this.local(place);
    if (!lexer.is("if") && !lexer.is("while")) return { kind: "evaluate", expression: this.expression(), place };
    const statement: Statement =
      lexer.next().text === "while"
        ? { kind: "loop", condition: this.before("do"), updates: [], body: block(), place }
        : {
            kind: "if",
            condition: this.before("then"),
            whenTrue: block(),
            whenFalse: lexer.accept("else") ? block() : undefined,
            place,
          };
    lexer.expect("end");
    return statement;
  }

  private local(place: Place): Statement {
    const { lexer } = this;
    const name = dottedName(lexer);
    const element: WrittenType = { kind: "named", name: "int32_t", place };
    const type = lexer.accept("[") ? arrayOf(element, this.before("]")) : element;
    const value = lexer.accept("=") ? this.expression() : undefined;
    return { kind: "declare", declarations: [{ name, type, value, place }], place };
  }
}
