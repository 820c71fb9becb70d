// UPPAAL's expressions: C's, with words for the connectives, quantifiers, minimum and maximum.
import { type Diagnostic, diagnostic } from "../../../base/diagnostic.js";
import type { Place } from "../../../base/errors.js";
import { ExpressionParser } from "../../../syntax/expressions.js";
import type { Dialect, Lexer } from "../../../syntax/lexer.js";
import type { Source } from "../../../syntax/source.js";
import { C_PRECEDENCE } from "../../../syntax/tree.js";
import type { Feature } from "./refusals.js";
import { withPlainTarget } from "./targets.js";
import { type Automata, type Binder, chainOf, type Expression } from "./tree.js";

/** Of models and queries alike. */
export const SYMBOLS = /->|:=|<\?|>\?|\+\+|--|\*\*|&&|\|\||(?:<<|>>|[-+*/%&|^<>=!])=?|[~?:;,.'()[\]{}]/y;

export const UPPAAL: Dialect = {
  symbols: new RegExp(`-u->|=<|=>|${SYMBOLS.source}`, "y"),
  words: /[A-Za-z_][\w$]*#[\w$#]*/y,
};

/** Without the backslashes that join a line to the next. */
export function withoutBackslashes(source: Source): Source {
  const lines = source.lines.map((line) => (line.trimEnd().endsWith("\\") ? line.trimEnd().slice(0, -1) : line));
  return { ...source, lines };
}

/** C's levels are doubled, to make room between the comparisons and the shifts. */
const PRECEDENCE: Readonly<Record<string, number>> = {
  ...Object.fromEntries(Object.entries(C_PRECEDENCE).map(([operator, level]) => [operator, 2 * level])),
  imply: 2 * C_PRECEDENCE["||"],
  xor: 2 * C_PRECEDENCE["||"],
  "<?": 2 * C_PRECEDENCE["<"] + 1,
  ">?": 2 * C_PRECEDENCE["<"] + 1,
  "**": 2 * C_PRECEDENCE["*"] + 1,
};

const SPELLINGS = new Map([
  ["and", "&&"],
  ["or", "||"],
  ["not", "!"],
  [":=", "="],
  ["=<", "<="],
  ["=>", ">="],
]);

export function isOperatorWord(word: string): boolean {
  return SPELLINGS.has(word) || word === "imply" || word === "xor";
}

function refused(feature: Feature, place: Place): Expression {
  return { kind: "own", form: "refused", feature, place };
}

export class UppaalExpressions extends ExpressionParser<Automata> {
  constructor(
    lexer: Lexer,
    private readonly binder: () => Binder,
    private readonly warnings: Diagnostic[],
  ) {
    super(lexer, PRECEDENCE);
  }

  override expression(): Expression {
    return withPlainTarget(super.expression());
  }

  override initialiser(): Expression {
    const { lexer } = this;
    const place = lexer.place();
    if (!lexer.accept("{")) return this.expression();
    const labels: (string | undefined)[] = [];
    const item = (): Expression => {
      const isLabelled = lexer.peek().kind === "word" && lexer.is(":", 1);
      labels.push(isLabelled ? lexer.next().text : undefined);
      if (isLabelled) lexer.next();
      return this.initialiser();
    };
    return { kind: "list", items: lexer.nested(() => lexer.listUntil("}", item)), labels, place };
  }

  /** The test of an `if` or a loop, which may be a list. */
  override test(): Expression {
    const parts = [this.expression()];
    while (this.lexer.accept(",")) parts.push(this.expression());
    return parts.length === 1 ? parts[0] : { kind: "own", form: "sequence", parts, place: parts[0].place };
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
    if (lexer.is("spawn") && lexer.peek(1).kind === "word" && lexer.is("(", 2)) {
      lexer.next();
      this.primary(place);
      return refused("dynamic templates", place);
    }
    const isWord = lexer.is("not");
    const operand = withPlainTarget(super.unary());
    if (lexer.accept("'")) return refused("stopwatches", place);
    const { kind, text } = lexer.peek();
    if (isWord && kind === "symbol" && Object.hasOwn(PRECEDENCE, text))
      this.warnOfOldReading(place, `"not" binds more tightly than "${text}"`);
    return operand;
  }

  protected override rightOperand(operator: string, level: number): Expression {
    const { lexer } = this;
    const before = lexer.previous?.text;
    if (before === "=>")
      this.warnings.push(
        diagnostic(
          "ambiguous-syntax",
          '"=>" is the old spelling of ">=", and no implication',
          lexer.place(lexer.previous),
        ),
      );
    const operand = super.rightOperand(operator, level);
    if (before === "and" && lexer.is("||")) this.warnOfOldReading(lexer.place(), '"and" binds more tightly than "||"');
    return operand;
  }

  protected override primary(place: Place): Expression {
    const { kind, text } = this.lexer.peek();
    if (kind !== "string") return super.primary(place);
    this.lexer.next();
    return { kind: "own", form: "text", text, place };
  }

  private warnOfOldReading(place: Place, reading: string): void {
    this.warnings.push(
      diagnostic("ambiguous-syntax", `${reading} here, unlike in old versions of UPPAAL; add brackets`, place),
    );
  }
}
