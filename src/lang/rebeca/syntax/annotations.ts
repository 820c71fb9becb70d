// `@name` and `@name(value)`, before a class, a member, a statement or an actor.
import { type Diagnostic, diagnostic } from "../../../base/diagnostic.js";
import type { ExpressionParser } from "../../../syntax/expressions.js";
import type { Lexer } from "../../../syntax/lexer.js";
import type { Located } from "../../../syntax/tree.js";
import type { Annotations, Expression, Rebeca } from "./tree.js";

type Known = keyof Annotations | "doNotExport";

export class AnnotationParser {
  /** One for each name that is ignored. */
  readonly warnings = new Map<string, Diagnostic>();

  constructor(
    private readonly lexer: Lexer,
    private readonly expressions: ExpressionParser<Rebeca>,
  ) {}

  /** Notes something that means nothing where it stands. */
  ignore(what: string, { place }: Located, remedy: string): void {
    if (!this.warnings.has(what))
      this.warnings.set(what, diagnostic("ignored", `${what} is ignored; ${remedy}`, place));
  }

  /** `@feature` means something everywhere, and `others` here. */
  read(...others: Known[]): Annotations {
    const { lexer, expressions } = this;
    const found: Record<string, Expression> = {};
    while (lexer.is("@")) {
      const place = lexer.place(lexer.next());
      const text = lexer.expectWord("an annotation's name");
      const name = ["feature", ...others].find((known) => known.toLowerCase() === text.toLowerCase());
      if (name === text) {
        if (name === "feature" && found.feature)
          throw lexer.error("there is a @feature here already", "join the two conditions with &&");
        if (name !== "doNotExport") found[name] = expressions.bracketed();
        continue;
      }
      // Published models have `@Priority`, and their state spaces show that RMC passes over it.
      const warning = name
        ? diagnostic("ignored", `@${text} is ignored, as it is by RMC; did you mean @${name}?`, {
            file: lexer.source.file,
          })
        : diagnostic("ignored", `@${text} means nothing here, and is ignored`, place);
      if (!this.warnings.has(text)) this.warnings.set(text, warning);
      if (lexer.is("(")) expressions.arguments();
    }
    return found;
  }
}
