// UPPAAL's expressions: C's, with words for the connectives, quantifiers, minimum and maximum.
import { describePlace, type Place } from "../../../base/errors.js";
import { ExpressionParser } from "../../../syntax/expressions.js";
import type { Dialect, Lexer } from "../../../syntax/lexer.js";
import { numberOf } from "../../../syntax/literals.js";
import { C_PRECEDENCE } from "../../../syntax/tree.js";
import { unsupported } from "./refusals.js";
import { type Automata, type Binder, chainOf, type Expression } from "./tree.js";

export const UPPAAL: Dialect = {
  symbols: /->|:=|<\?|>\?|\+\+|--|&&|\|\||(?:<<|>>|[-+*/%&|^<>=!])=?|[~?:;,.'()[\]{}]/y,
};

/** C's levels are doubled, to make room between the comparisons and the shifts. */
const PRECEDENCE: Readonly<Record<string, number>> = {
  ...Object.fromEntries(Object.entries(C_PRECEDENCE).map(([operator, level]) => [operator, 2 * level])),
  imply: 2 * C_PRECEDENCE["||"],
  xor: 2 * C_PRECEDENCE["||"],
  "<?": 2 * C_PRECEDENCE["<"] + 1,
  ">?": 2 * C_PRECEDENCE["<"] + 1,
};

const SPELLINGS = new Map([
  ["and", "&&"],
  ["or", "||"],
  ["not", "!"],
  [":=", "="],
]);

export function isOperatorWord(word: string): boolean {
  return SPELLINGS.has(word) || word === "imply" || word === "xor";
}

export class UppaalExpressions extends ExpressionParser<Automata> {
  constructor(
    lexer: Lexer,
    private readonly binder: () => Binder,
    private readonly warnings: string[],
  ) {
    super(lexer, PRECEDENCE);
  }

  /** A guard or an invariant. In old files a comma means "and". */
  conjunction(): Expression {
    const parts = [this.expression()];
    while (this.lexer.accept(",")) parts.push(this.expression());
    return chainOf("&&", parts, parts[0].place);
  }

  /** What stands before the `!` or `?` of a synchronisation. */
  channel(): Expression {
    return this.postfix(this.primary(this.lexer.place()));
  }

  protected call(receiver: Expression | undefined, name: string, place: Place): Expression {
    return { kind: "own", form: "call", receiver, name, args: this.arguments(), place };
  }

  protected override operatorAhead(): string {
    const operator = super.operatorAhead();
    return SPELLINGS.get(operator) ?? operator;
  }

  protected override unary(): Expression {
    const { lexer } = this;
    const place = lexer.place();
    const form = (["forall", "exists", "sum"] as const).find((word) => lexer.is(word));
    if (form && lexer.is("(", 1) && lexer.is(":", 3)) {
      lexer.next();
      lexer.next();
      const binder = this.binder();
      lexer.expect(")");
      return { kind: "own", form, binder, body: this.expression(), place };
    }
    const isWord = lexer.is("not");
    const operand = super.unary();
    if (lexer.is("'")) throw unsupported("stopwatches", place);
    const { kind, text } = lexer.peek();
    if (isWord && kind === "symbol" && Object.hasOwn(PRECEDENCE, text))
      this.warnOfOldReading(place, `"not" binds more tightly than "${text}"`);
    return operand;
  }

  protected override rightOperand(operator: string, level: number): Expression {
    const { lexer } = this;
    const before = lexer.previous?.text;
    const operand = super.rightOperand(operator, level);
    if (before === "and" && lexer.is("||")) this.warnOfOldReading(lexer.place(), '"and" binds more tightly than "||"');
    return operand;
  }

  protected override number(place: Place): Expression {
    if (numberOf(this.lexer.peek().text).isReal) throw unsupported("doubles", place);
    return super.number(place);
  }

  private warnOfOldReading(place: Place, reading: string): void {
    this.warnings.push(`${describePlace(place)}: ${reading} here, unlike in old versions of UPPAAL; add brackets`);
  }
}
