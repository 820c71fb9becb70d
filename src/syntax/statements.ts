// C's statements. How a type is written, and so where a declaration starts, is up to the language.
import type { Place } from "../base/errors.js";
import type { ExpressionParser } from "./expressions.js";
import type { Lexer } from "./lexer.js";
import type { Declaration, Grammar, Statement } from "./tree.js";

export abstract class StatementParser<G extends Grammar> {
  constructor(
    protected readonly lexer: Lexer,
    readonly expressions: ExpressionParser<G>,
  ) {}

  abstract type(): G["type"];

  /** `type` with what follows a declared name, such as an array's lengths. */
  protected abstract typeAfterName(type: G["type"]): G["type"];

  protected abstract atDeclaration(): boolean;

  /** A statement that only this language has, if one starts here. It is tried first. */
  protected abstract ownStatement(place: Place): Statement<G> | undefined;

  /** One name of a type, and its value if it has one. */
  declarator(start: G["type"]): Declaration<G> {
    const place = this.lexer.place();
    const name = this.lexer.expectWord("a name");
    const type = this.typeAfterName(start);
    return { type, name, value: this.lexer.accept("=") ? this.expressions.initialiser() : undefined, place };
  }

  /** `int a = 1, b;` */
  declarations(type = this.type()): Declaration<G>[] {
    if (this.lexer.is(";")) throw this.lexer.unexpected("a name");
    return this.lexer.listUntil(";", () => this.declarator(type));
  }

  block(): Statement<G> {
    const { lexer } = this;
    const place = lexer.place();
    const body: Statement<G>[] = [];
    lexer.expect("{");
    while (!lexer.accept("}")) body.push(this.statement());
    return { kind: "block", body, place };
  }

  protected statement(): Statement<G> {
    const place = this.lexer.place();
    return this.lexer.nested(() => this.ownStatement(place) ?? this.compound(place) ?? this.simple(place));
  }

  private compound(place: Place): Statement<G> | undefined {
    const { lexer, expressions } = this;
    if (lexer.is("{")) return this.block();
    if (lexer.accept(";")) return { kind: "block", body: [], place };
    if (lexer.accept("for")) return this.forLoop(place);
    if (lexer.accept("while"))
      return { kind: "loop", condition: expressions.bracketedTest(), updates: [], body: this.statement(), place };
    if (!lexer.accept("if")) return undefined;
    const [condition, whenTrue] = [expressions.bracketedTest(), this.statement()];
    return { kind: "if", condition, whenTrue, whenFalse: lexer.accept("else") ? this.statement() : undefined, place };
  }

  /** One that ends with a semicolon. */
  private simple(place: Place): Statement<G> {
    const { lexer, expressions } = this;
    if (lexer.is("else") || lexer.peek().kind === "end") throw lexer.unexpected('a statement or "}"');
    let statement = this.keyworded(place);
    if (!statement && this.atDeclaration()) return { kind: "declare", declarations: this.declarations(), place };
    statement ??= { kind: "evaluate", expression: expressions.expression(), place };
    lexer.expect(";");
    return statement;
  }

  private keyworded(place: Place): Statement<G> | undefined {
    const { lexer, expressions } = this;
    if (lexer.accept("return"))
      return { kind: "return", value: lexer.is(";") ? undefined : expressions.expression(), place };
    for (const keyword of ["break", "continue"] as const)
      if (lexer.accept(keyword)) return { kind: "jump", keyword, place };
    if (!lexer.accept("do")) return undefined;
    const body = this.statement();
    lexer.expect("while");
    return { kind: "loop", condition: expressions.bracketedTest(), updates: [], body, testsLast: true, place };
  }

  private forLoop(place: Place): Statement<G> {
    const { lexer, expressions } = this;
    lexer.expect("(");
    const start: Statement<G>[] = this.atDeclaration()
      ? [{ kind: "declare", declarations: this.declarations(), place }]
      : lexer.listUntil(";", () => ({ kind: "evaluate", expression: expressions.expression(), place }));
    const condition = lexer.is(";") ? undefined : expressions.test();
    lexer.expect(";");
    const updates = lexer.listUntil(")", () => expressions.expression());
    const loop: Statement<G> = { kind: "loop", condition, updates, body: this.statement(), place };
    return { kind: "block", body: [...start, loop], place };
  }
}
