// A network of timed automata as it is written. UPPAAL's two formats and TChecker's all become this tree.
import type { Diagnostic } from "../../../base/diagnostic.js";
import type { Place } from "../../../base/errors.js";
import type * as shared from "../../../syntax/tree.js";
import type { Located, OwnNode } from "../../../syntax/tree.js";
import type { Feature } from "./refusals.js";

export interface Automata {
  readonly expression: Call | Quantified | Sequence | Text | Refused;
  readonly statement: RangeLoop | LocalTypedef;
  readonly type: WrittenType;
}

export type Expression = shared.Expression<Automata>;
export type Statement = shared.Statement<Automata>;
export type Declaration = shared.Declaration<Automata>;

export type WrittenType = Located & { readonly isConstant?: boolean; readonly isMeta?: boolean } & (
    | { readonly kind: "int"; readonly range?: readonly [least: Expression, most: Expression] }
    | { readonly kind: "bool" | "clock" | "void" }
    | { readonly kind: "refused"; readonly feature: Feature }
    | { readonly kind: "channel"; readonly isUrgent: boolean; readonly isBroadcast: boolean }
    | { readonly kind: "scalar"; readonly size: Expression }
    | { readonly kind: "struct"; readonly fields: readonly Declaration[] }
    | { readonly kind: "named"; readonly name: string; readonly isUrgent?: boolean; readonly isBroadcast?: boolean }
    /** `indices` is their type; `a[3]` has those of `scalar[3]`. */
    | { readonly kind: "array"; readonly element: WrittenType; readonly indices: WrittenType }
  );

/** `i : id_t`, in a `select`, a quantifier or a loop. */
export interface Binder extends Located {
  readonly name: string;
  readonly type: WrittenType;
}

/** Of a function or, in a query, of a template: `Train(0)`. */
export interface Call extends OwnNode {
  readonly form: "call";
  readonly receiver?: Expression;
  readonly name: string;
  readonly args: readonly Expression[];
}

export interface Quantified extends OwnNode {
  readonly form: "forall" | "exists" | "sum";
  readonly binder: Binder;
  readonly body: Expression;
}

/** `a, b`, which has the value of its last part. */
export interface Sequence extends OwnNode {
  readonly form: "sequence";
  readonly parts: readonly Expression[];
}

export interface Text extends OwnNode {
  readonly form: "text";
  readonly text: string;
}

/** A feature that we lack. It is refused when it is compiled, so an unused template may have it. */
export interface Refused extends OwnNode {
  readonly form: "refused";
  readonly feature: Feature;
}

export interface LocalTypedef extends OwnNode {
  readonly form: "typedef";
  readonly declarations: readonly Declaration[];
}

export interface RangeLoop extends OwnNode {
  readonly form: "for";
  readonly binder: Binder;
  readonly body: Statement;
}

export interface Parameter extends Binder {
  readonly isReference: boolean;
}

export interface FunctionDefinition extends Located {
  readonly kind: "function";
  readonly name: string;
  readonly result: WrittenType;
  readonly parameters: readonly Parameter[];
  readonly body: Statement;
}

export type DeclarationItem =
  | FunctionDefinition
  | (Declaration & { readonly kind: "typedef" })
  /** `fill` is the first value of every element, which only TChecker's files give. */
  | (Declaration & { readonly kind: "variable"; readonly fill?: Expression });

export interface WrittenLocation extends Located {
  readonly name: string;
  readonly invariant?: Expression;
  readonly isInitial?: boolean;
  readonly isUrgent?: boolean;
  readonly isCommitted?: boolean;
  readonly isBranchpoint?: boolean;
  readonly labels?: readonly string[];
}

export interface EdgeLabels {
  readonly selects: readonly Binder[];
  readonly guard?: Expression;
  readonly sync?: { readonly channel: Expression; readonly sends: boolean };
  readonly updates: readonly Statement[];
}

export interface WrittenEdge extends EdgeLabels, Located {
  readonly source: WrittenLocation;
  readonly target: WrittenLocation;
  /** TChecker's, in place of a channel. */
  readonly event?: string;
}

export interface Template extends Located {
  readonly kind: "template";
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly definitions: readonly DeclarationItem[];
  readonly locations: readonly WrittenLocation[];
  readonly edges: readonly WrittenEdge[];
  /** Why no process can be made of it. */
  readonly refusal?: Feature;
}

/** `Q(const int i) = P(i, x);` */
export interface Instance extends Located {
  readonly kind: "instance";
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly template: string;
  readonly args: readonly Expression[];
}

export interface SystemLine extends Located {
  readonly kind: "system";
  readonly members: readonly (Located & { readonly name: string })[];
}

/** What runs before, or after, the updates of every step. */
export interface UpdateHook extends Located {
  readonly kind: "hook";
  readonly name: "before_update" | "after_update";
  readonly updates: readonly Statement[];
}

export type Item = DeclarationItem | Template | Instance | SystemLine | UpdateHook;

/** One part of a TChecker `sync`. A weak one joins if it can. */
export interface Participant extends Located {
  readonly process: string;
  readonly event: string;
  readonly isWeak: boolean;
}

export interface WrittenNetwork {
  readonly file: string;
  readonly items: readonly Item[];
  readonly vectors?: readonly (readonly Participant[])[];
  /** As in TChecker, where a single variable is an array of one. */
  readonly indexesSingles?: boolean;
  readonly warnings: readonly Diagnostic[];
}

export function chainOf(operator: string, [first, ...others]: readonly Expression[], place: Place): Expression {
  const links = others.map((operand) => ({ operator, operand, place }));
  return links.length === 0 ? first : { kind: "chain", first, links, place };
}
