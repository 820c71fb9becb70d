// A model is `env` constants, `featurevar`s, classes and interfaces, and then `main`:
//   [abstract] reactiveclass NAME [extends NAME] [implements NAME, …] (CAPACITY) { knownrebecs {…} statevars {…} routines }
//   main { [@priority(N)] CLASS NAME(KNOWN, …):(ARGUMENT, …); … }
import { type Dialect, Lexer } from "../../../syntax/lexer.js";
import type { Source } from "../../../syntax/source.js";
import { AnnotationParser } from "./annotations.js";
import { RebecaExpressionParser } from "./expressions.js";
import { RebecaStatementParser, UNCLOSED } from "./statements.js";
import type {
  ActorDeclaration,
  ClassDeclaration,
  Declaration,
  Expression,
  FieldDeclaration,
  ModelTree,
  Routine,
} from "./tree.js";

export const REBECA: Dialect = {
  barePoints: true,
  symbols: /\+\+|--|&&|\|\||(?:>>>|<<|>>|[-+*/%&|^<>=!])=?|[~?:;,.@()[\]{}]/y,
};
const CLASS_STARTS = ["reactiveclass", "abstract", "interface", "@"];
const UNSUPPORTED = ["package", "import", "record", "mailbox", "network"];

class ModelParser {
  private readonly expressions: RebecaExpressionParser;
  private readonly annotations: AnnotationParser;
  private readonly statements: RebecaStatementParser;

  constructor(private readonly lexer: Lexer) {
    this.expressions = new RebecaExpressionParser(lexer);
    this.annotations = new AnnotationParser(lexer, this.expressions);
    this.statements = new RebecaStatementParser(lexer, this.expressions, this.annotations);
  }

  model(): ModelTree {
    const { lexer } = this;
    const constants: Declaration[] = [];
    const classes: ClassDeclaration[] = [];
    while (!lexer.accept("main")) {
      if (lexer.accept("env")) for (const constant of this.statements.declarations()) constants.push(constant);
      else if (lexer.accept("featurevar")) for (const feature of this.features()) constants.push(feature);
      else if (CLASS_STARTS.some((word) => lexer.is(word))) classes.push(this.class());
      else if (UNSUPPORTED.some((word) => lexer.is(word)))
        throw lexer.unsupported(lexer.peek().text, "write the model in Core or Timed Rebeca, in one file");
      else throw lexer.unexpected("env, reactiveclass, interface or main");
    }
    const actors: ActorDeclaration[] = [];
    lexer.expect("{");
    do actors.push(this.actor());
    while (!lexer.accept("}"));
    if (lexer.peek().kind !== "end") throw lexer.unexpected("the end of the file", "main comes last");
    return {
      constants,
      classes,
      actors,
      timedAt: this.expressions.timedAt,
      warnings: [...this.annotations.warnings.values()],
    };
  }

  /** A feature is a boolean constant, true unless it is set. */
  private features(): Declaration[] {
    const place = this.lexer.place();
    const features = this.statements.declarations({ name: "boolean", lengths: [], place });
    return features.map((feature) => ({ ...feature, value: feature.value ?? { kind: "name", name: "true", place } }));
  }

  private names(keyword: string): string[] {
    const names: string[] = [];
    for (let more = this.lexer.accept(keyword); more; more = this.lexer.accept(","))
      names.push(this.lexer.expectWord("a name"));
    return names;
  }

  private class(): ClassDeclaration {
    const { lexer } = this;
    const annotations = this.annotations.read();
    const kind = lexer.accept("interface") ? "interface" : lexer.accept("abstract") ? "abstract class" : "class";
    if (kind !== "interface") lexer.expect("reactiveclass");
    const place = lexer.place();
    const name = lexer.expectWord("the class's name");
    const capacityHere = (): Expression | undefined => (lexer.is("(") ? this.expressions.bracketed() : undefined);
    const early = capacityHere();
    const parent = kind !== "interface" && lexer.accept("extends") ? lexer.expectWord("a class") : undefined;
    const interfaces = this.names(kind === "interface" ? "extends" : "implements");
    const capacity = early ?? capacityHere();
    const members = {
      knownRebecs: [] as FieldDeclaration[],
      stateVariables: [] as FieldDeclaration[],
      routines: [] as Routine[],
    };
    lexer.expect("{");
    while (!lexer.accept("}")) {
      if (lexer.accept("knownrebecs")) this.fields(members.knownRebecs);
      else if (lexer.accept("statevars")) this.fields(members.stateVariables);
      else members.routines.push(this.routine(name));
    }
    return { name, kind, parent, interfaces, capacity, ...members, ...annotations, place };
  }

  private fields(into: FieldDeclaration[]): void {
    this.lexer.expect("{");
    while (!this.lexer.accept("}")) {
      const annotations = this.annotations.read("doNotExport");
      for (const field of this.statements.declarations()) into.push({ ...field, ...annotations });
    }
  }

  private routine(className: string): Routine {
    const { lexer, statements } = this;
    const annotations = this.annotations.read("priority", "globalPriority");
    lexer.accept("abstract");
    const kind = lexer.accept("msgsrv") ? "server" : lexer.is(className) && lexer.is("(", 1) ? "constructor" : "method";
    if (kind === "method") this.requireResultType(className);
    const result = kind === "method" ? statements.type() : undefined;
    const place = lexer.place();
    const name = lexer.expectWord("a name");
    const isVariable = kind === "method" && lexer.peek().kind !== "word";
    const example = kind === "server" ? "msgsrv name(int n) { … }" : "int name(int n) { … }";
    lexer.expect("(", isVariable ? "variables are declared inside statevars { … }" : `write it like ${example}`);
    const parameters = lexer.listUntil(")", () => statements.declarator(statements.type()));
    const preset = parameters.find(({ value }) => value)?.value;
    if (preset) this.annotations.ignore("a parameter's default value", preset, "every call must give the argument");
    for (const rank of kind === "server" ? [] : (["priority", "globalPriority"] as const))
      if (annotations[rank])
        this.annotations.ignore(`@${rank} on a ${kind}`, { place }, "it belongs on a message server");
    return {
      kind,
      name,
      parameters,
      result,
      body: lexer.accept(";") ? undefined : statements.block(),
      ...annotations,
      place,
    };
  }

  /** Whatever else stands in a class would be taken for a method, so the usual slips are named here. */
  private requireResultType(className: string): void {
    const { lexer } = this;
    const { kind, text } = lexer.peek();
    const expected = 'msgsrv, a method or "}"';
    if (kind !== "word") throw lexer.unexpected(expected);
    if (text === "reactiveclass" || (text === "main" && lexer.is("{", 1))) throw lexer.unexpected(expected, UNCLOSED);
    if (lexer.is("{", 1)) throw lexer.unexpected(expected, "the blocks of a class are knownrebecs and statevars");
    if (lexer.is("(", 1))
      throw lexer.unexpected(expected, `put msgsrv or a type before it; the constructor is called ${className}`);
  }

  private actor(): ActorDeclaration {
    const { lexer } = this;
    const annotations = this.annotations.read("priority");
    const place = lexer.place();
    const [className, name] = [lexer.expectWord("an actor's class"), lexer.expectWord("the actor's name")];
    const form = "an actor is declared as: Class name(known rebecs):(arguments);";
    if (!lexer.is("(")) throw lexer.unexpected('"("', form);
    const knownRebecs = this.expressions.arguments();
    lexer.expect(":", form);
    const args = this.expressions.arguments();
    lexer.expect(";");
    return { className, name, knownRebecs, args, ...annotations, place };
  }
}

export function parseModel(source: Source): ModelTree {
  return new ModelParser(new Lexer(source, REBECA)).model();
}
