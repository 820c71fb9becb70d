// What Rebeca adds to the shared syntax trees.
import type { Diagnostic } from "../../../base/diagnostic.js";
import type { Place } from "../../../base/errors.js";
import type * as shared from "../../../syntax/tree.js";
import type { Located, OwnNode } from "../../../syntax/tree.js";

/** The numbers go from the narrowest to the widest. */
export const PRIMITIVES = ["boolean", "byte", "short", "int", "float", "double"];

export interface TypeName extends Located {
  readonly name: string;
  readonly lengths: readonly Expression[];
}

export interface Call extends OwnNode {
  readonly form: "call";
  readonly receiver: Expression | undefined;
  readonly name: string;
  readonly args: readonly Expression[];
  readonly after?: Expression;
  readonly deadline?: Expression;
}

export interface Cast extends OwnNode {
  readonly form: "cast";
  readonly type: string;
  readonly operand: Expression;
}

/** `narrow` is what the text means; `wide` is what it means where a cast covers all that follows. */
export interface Readings extends OwnNode {
  readonly form: "readings";
  readonly narrow: Expression;
  readonly wide: Expression | undefined;
  readonly castPlace: Place;
}

export interface Choice extends OwnNode {
  readonly form: "choice";
  readonly items: readonly Expression[];
}

interface Text extends OwnNode {
  readonly form: "text";
  readonly text: string;
}

/** A number such as `0.1f`. */
interface Float extends OwnNode {
  readonly form: "float";
  readonly value: number;
}

export interface Switch extends OwnNode {
  readonly form: "switch";
  readonly value: Expression;
  readonly cases: readonly SwitchCase[];
}

/** A statement under `@feature`. */
interface Featured extends OwnNode {
  readonly form: "featured";
  readonly feature: Expression;
  readonly body: Statement;
}

export type OwnExpression = Call | Cast | Readings | Choice | Text | Float;

export interface Rebeca {
  readonly expression: OwnExpression;
  readonly statement: Switch | Featured;
  readonly type: TypeName;
}

export type Expression = shared.Expression<Rebeca>;
export type Statement = shared.Statement<Rebeca>;
export type Declaration = shared.Declaration<Rebeca>;
export type Link = shared.Link<Expression>;

export function hasForm<Form extends OwnExpression["form"]>(
  expression: Expression | undefined,
  form: Form,
): expression is Extract<OwnExpression, { form: Form }> {
  return expression?.kind === "own" && expression.form === form;
}

export interface SwitchCase extends Located {
  /** None for `default`. */
  readonly label: Expression | undefined;
  readonly body: readonly Statement[];
}

export interface Annotations {
  readonly feature?: Expression;
  readonly priority?: Expression;
  readonly globalPriority?: Expression;
}

export interface Routine extends Located, Annotations {
  readonly kind: "constructor" | "server" | "method";
  readonly name: string;
  readonly parameters: readonly Declaration[];
  readonly result?: TypeName;
  /** None if it is abstract. */
  readonly body?: Statement;
}

export type FieldDeclaration = Declaration & Annotations;

export interface ClassDeclaration extends Located, Annotations {
  readonly name: string;
  readonly kind: "class" | "abstract class" | "interface";
  readonly parent?: string;
  readonly interfaces: readonly string[];
  readonly capacity?: Expression;
  readonly knownRebecs: readonly FieldDeclaration[];
  readonly stateVariables: readonly FieldDeclaration[];
  readonly routines: readonly Routine[];
}

export interface ActorDeclaration extends Located, Annotations {
  readonly className: string;
  readonly name: string;
  readonly knownRebecs: readonly Expression[];
  readonly args: readonly Expression[];
}

export interface ModelTree {
  readonly constants: readonly Declaration[];
  readonly classes: readonly ClassDeclaration[];
  readonly actors: readonly ActorDeclaration[];
  /** The first `delay`, `after` or `deadline`, in any product. */
  readonly timedAt: Place | undefined;
  readonly warnings: readonly Diagnostic[];
}
