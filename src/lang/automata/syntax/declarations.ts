// UPPAAL's declaration language: types, variables, functions, and the labels of edges.
import type { Diagnostic } from "../../../base/diagnostic.js";
import type { Place } from "../../../base/errors.js";
import type { ExpressionParser } from "../../../syntax/expressions.js";
import type { Lexer } from "../../../syntax/lexer.js";
import { StatementParser } from "../../../syntax/statements.js";
import { isOperatorWord, UppaalExpressions } from "./expressions.js";
import { unsupported } from "./refusals.js";
import type {
  Automata,
  Binder,
  Declaration,
  DeclarationItem,
  EdgeLabels,
  Parameter,
  Statement,
  WrittenType,
} from "./tree.js";

const QUALIFIERS = ["const", "meta", "urgent", "broadcast"];
const TYPE_WORDS = [...QUALIFIERS, "int", "bool", "clock", "chan", "void", "scalar", "struct", "double", "hybrid"];

export class DeclarationParser extends StatementParser<Automata> {
  declare readonly expressions: UppaalExpressions & ExpressionParser<Automata>;

  constructor(lexer: Lexer, warnings: Diagnostic[]) {
    super(lexer, new UppaalExpressions(lexer, () => this.binder(), warnings));
  }

  type(): WrittenType {
    const { lexer } = this;
    const place = lexer.place();
    const qualifiers = new Set<string>();
    while (QUALIFIERS.some((word) => lexer.is(word))) qualifiers.add(lexer.next().text);
    const isConstant = qualifiers.has("const");
    // Old files have `const N 3;`, and `const id` as a parameter.
    const type: WrittenType =
      isConstant && this.atUntypedName() ? { kind: "int", place } : this.plainType(qualifiers, place);
    return { ...type, isConstant, isMeta: qualifiers.has("meta") };
  }

  binder(): Binder {
    const place = this.lexer.place();
    const name = this.lexer.expectWord("a name");
    this.lexer.expect(":", "write a name and its type, such as i : int[0,3]");
    return { name, type: this.type(), place };
  }

  override declarator(start: WrittenType): Declaration {
    const { lexer } = this;
    const declaration = super.declarator(start);
    if (declaration.value) return declaration;
    const hasOldValue = lexer.accept(":=") || (start.isConstant && !lexer.is(",") && !lexer.is(";"));
    return hasOldValue ? { ...declaration, value: this.expressions.initialiser() } : declaration;
  }

  /** One declaration, up to its semicolon or its closing brace. */
  definitions(): DeclarationItem[] {
    const { lexer } = this;
    if (lexer.accept(";")) return [];
    if (lexer.is("chan") && lexer.is("priority", 1) && lexer.peek(2).kind === "word")
      throw unsupported("priorities", lexer.place());
    if (lexer.is("import") && lexer.peek(1).kind === "string") throw unsupported("external functions", lexer.place());
    if (lexer.is("dynamic") && lexer.is("(", 2)) throw unsupported("dynamic templates", lexer.place());
    if (lexer.accept("typedef")) return this.declarations().map((named) => ({ kind: "typedef", ...named }));
    const type = this.type();
    if (!lexer.is("(", 1)) return this.declarations(type).map((variable) => ({ kind: "variable", ...variable }));
    const place = lexer.place();
    const name = lexer.expectWord("a name");
    return [
      { kind: "function", name, result: type, parameters: this.bracketedParameters(), body: this.block(), place },
    ];
  }

  bracketedParameters(): Parameter[] {
    this.lexer.expect("(");
    const parameters = this.lexer.is(")") ? [] : this.parameters();
    this.lexer.expect(")");
    return parameters;
  }

  /** Old files write `int a, b; const c`, and pass all but constants by reference. */
  parameters(): Parameter[] {
    const { lexer } = this;
    const parameters: Parameter[] = [];
    let isOld = false;
    let type: WrittenType | undefined;
    do {
      isOld ||= lexer.previous?.text === ";";
      if (!type || !this.atUntypedName()) type = this.type();
      else isOld = true;
      const isReference = lexer.accept("&");
      const place = lexer.place();
      parameters.push({ name: lexer.expectWord("a name"), type: this.typeAfterName(type), isReference, place });
    } while (lexer.accept(",") || lexer.accept(";"));
    return isOld ? parameters.map((old) => ({ ...old, isReference: !old.type.isConstant })) : parameters;
  }

  selects(): Binder[] {
    return this.separated(() => this.binder());
  }

  sync(): EdgeLabels["sync"] {
    const channel = this.expressions.channel();
    const sends = this.lexer.accept("!");
    if (!sends && !this.lexer.accept("?")) throw this.lexer.unexpected('"!" or "?"', "write c! to send, c? to receive");
    return { channel, sends };
  }

  updates(): Statement[] {
    return this.separated(() => {
      const place = this.lexer.place();
      return { kind: "evaluate", expression: this.expressions.expression(), place };
    });
  }

  separated<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.lexer.accept(",")) items.push(item());
    return items;
  }

  protected typeAfterName(element: WrittenType): WrittenType {
    const { lexer } = this;
    const place = lexer.place();
    if (!lexer.accept("[")) return element;
    const indices: WrittenType = this.atTypeWord()
      ? this.type()
      : { kind: "scalar", size: this.expressions.expression(), place };
    lexer.expect("]");
    const { isConstant, isMeta } = element;
    return {
      kind: "array",
      element: lexer.nested(() => this.typeAfterName(element)),
      indices,
      isConstant,
      isMeta,
      place,
    };
  }

  protected atDeclaration(): boolean {
    const [first, second] = [this.lexer.peek(), this.lexer.peek(1)];
    const areNames = [first, second].every(({ kind, text }) => kind === "word" && !isOperatorWord(text));
    return areNames || this.atTypeWord();
  }

  protected ownStatement(place: Place): Statement | undefined {
    const { lexer } = this;
    if (lexer.accept("typedef")) return { kind: "own", form: "typedef", declarations: this.declarations(), place };
    if (this.atBareAssert()) {
      const [name, args] = [lexer.next().text, [this.expressions.expression()]];
      lexer.expect(";");
      return { kind: "evaluate", expression: { kind: "own", form: "call", name, args, place }, place };
    }
    if (!lexer.is("for") || !lexer.is(":", 3)) return undefined;
    lexer.next();
    lexer.expect("(");
    const binder = this.binder();
    lexer.expect(")");
    return { kind: "own", form: "for", binder, body: this.statement(), place };
  }

  /** In old files `assert` is a name like any other, so `assert(…);` is left to be a call. */
  private atBareAssert(): boolean {
    const { lexer } = this;
    if (!lexer.is("assert")) return false;
    if (!lexer.is("(", 1)) return lexer.peek(1).kind !== "symbol" || ["!", "-", "+"].some((sign) => lexer.is(sign, 1));
    let at = 2;
    for (let depth = 1; depth > 0 && lexer.peek(at).kind !== "end"; at++)
      depth += Number(lexer.is("(", at)) - Number(lexer.is(")", at));
    return !lexer.is(";", at);
  }

  private atTypeWord(): boolean {
    return TYPE_WORDS.some((word) => this.lexer.is(word));
  }

  private atUntypedName(): boolean {
    const { lexer } = this;
    return !this.atTypeWord() && lexer.peek(1).kind !== "word" && !lexer.is("&", 1);
  }

  private plainType(qualifiers: ReadonlySet<string>, place: Place): WrittenType {
    const { lexer, expressions } = this;
    if (lexer.accept("double")) return { kind: "refused", feature: "doubles", place };
    if (lexer.accept("hybrid")) {
      lexer.expect("clock");
      return { kind: "refused", feature: "hybrid clocks", place };
    }
    const [isUrgent, isBroadcast] = [qualifiers.has("urgent"), qualifiers.has("broadcast")];
    if (lexer.accept("chan")) return { kind: "channel", isUrgent, isBroadcast, place };
    if ((isUrgent || isBroadcast) && this.atTypeWord()) throw lexer.unexpected('"chan"');
    const name = lexer.expectWord("a type");
    if (name === "bool" || name === "clock" || name === "void") return { kind: name, place };
    if (name === "struct") return { kind: "struct", fields: lexer.nested(() => this.fields()), place };
    if (name !== "int" && name !== "scalar") return { kind: "named", name, isUrgent, isBroadcast, place };
    if (name === "int" && !lexer.is("[")) return { kind: "int", place };
    lexer.expect("[");
    const first = expressions.expression();
    if (name === "int") lexer.expect(",", "a range is written int[0,5]");
    const type: WrittenType =
      name === "int"
        ? { kind: "int", range: [first, expressions.expression()], place }
        : { kind: "scalar", size: first, place };
    lexer.expect("]");
    return type;
  }

  private fields(): Declaration[] {
    const fields: Declaration[][] = [];
    this.lexer.expect("{");
    while (!this.lexer.accept("}")) fields.push(this.declarations());
    return fields.flat();
  }
}
