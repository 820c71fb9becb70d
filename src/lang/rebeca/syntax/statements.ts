import type { Place } from "../../../base/errors.js";
import type { Lexer } from "../../../syntax/lexer.js";
import { StatementParser } from "../../../syntax/statements.js";
import type { AnnotationParser } from "./annotations.js";
import { probabilistic, type RebecaExpressionParser } from "./expressions.js";
import type { Expression, Rebeca, Statement, SwitchCase, TypeName } from "./tree.js";

export const UNCLOSED = 'look for a "{" before this that is never closed';

export class RebecaStatementParser extends StatementParser<Rebeca> {
  constructor(
    lexer: Lexer,
    expressions: RebecaExpressionParser,
    private readonly annotations: AnnotationParser,
  ) {
    super(lexer, expressions);
  }

  type(): TypeName {
    const place = this.lexer.place();
    return { name: this.lexer.expectWord("a type"), lengths: this.lengths(), place };
  }

  protected typeAfterName(type: TypeName): TypeName {
    return { ...type, lengths: [...this.lengths(), ...type.lengths] };
  }

  private lengths(): Expression[] {
    const { lexer } = this;
    const lengths: Expression[] = [];
    while (lexer.accept("[")) {
      if (lexer.is("]")) throw lexer.unexpected("the array's length");
      lengths.push(this.expressions.expression());
      lexer.expect("]");
    }
    return lengths;
  }

  /** A word, any number of `[…]`, and another word. */
  protected atDeclaration(): boolean {
    const { lexer } = this;
    let distance = 1;
    for (let depth = 0; distance < 200 && (depth > 0 || lexer.is("[", distance)); distance++) {
      depth += Number(lexer.is("[", distance)) - Number(lexer.is("]", distance));
    }
    return (
      lexer.peek().kind === "word" &&
      !lexer.is("new") &&
      lexer.peek(distance).kind === "word" &&
      !lexer.is("instanceof", distance)
    );
  }

  protected ownStatement(place: Place): Statement | undefined {
    const { lexer } = this;
    if (lexer.is("pAlt")) throw probabilistic(lexer, "choose with ?(a, b) and if");
    if (lexer.is("msgsrv") && lexer.peek(1).kind === "word") throw lexer.unexpected('a statement or "}"', UNCLOSED);
    if (lexer.is("@")) {
      const [{ feature }, body] = [this.annotations.read(), this.statement()];
      return feature ? { kind: "own", form: "featured", feature, body, place } : body;
    }
    if (!lexer.accept("switch")) return undefined;
    return { kind: "own", form: "switch", value: this.expressions.bracketed(), cases: this.cases(), place };
  }

  private cases(): SwitchCase[] {
    const { lexer } = this;
    const cases: SwitchCase[] = [];
    lexer.expect("{");
    while (!lexer.accept("}")) {
      const place = lexer.place();
      if (!lexer.is("default") && !lexer.is("case")) throw lexer.unexpected("case or default");
      const label = lexer.next().text === "case" ? this.expressions.expression() : undefined;
      const body: Statement[] = [];
      lexer.expect(":");
      while (!lexer.is("case") && !lexer.is("default") && !lexer.is("}")) body.push(this.statement());
      cases.push({ label, body, place });
    }
    return cases;
  }
}
