// Syntax trees. Formulas and C-like languages share the first group of nodes; the rest is for the languages.
import type { Place } from "../base/errors.js";

export interface Located {
  readonly place: Place;
}

export interface NumberNode extends Located {
  readonly kind: "number";
  readonly value: number;
  readonly isReal: boolean;
}

export interface NameNode extends Located {
  readonly kind: "name";
  readonly name: string;
}

export interface IndexNode<Part> extends Located {
  readonly kind: "index";
  readonly array: Part;
  readonly index: Part;
}

export interface UnaryNode<Part, Operator = string> extends Located {
  readonly kind: "unary";
  readonly operator: Operator;
  readonly operand: Part;
}

export interface Link<Part, Operator = string> extends Located {
  readonly operator: Operator;
  readonly operand: Part;
}

/** A run of operators of one precedence, like `a + b - c`, is flat, so that its length is not depth. */
export interface ChainNode<Part, Operator = string> extends Located {
  readonly kind: "chain";
  readonly first: Part;
  readonly links: readonly Link<Part, Operator>[];
}

export interface ConditionalNode<Part> extends Located {
  readonly kind: "conditional";
  readonly condition: Part;
  readonly left: Part;
  readonly right: Part;
}

/** How tightly each of C's binary operators binds. The gaps are for the operators that formulas add. */
export const C_PRECEDENCE: Readonly<Record<string, number>> = {
  "||": 5,
  "&&": 6,
  "|": 8,
  "^": 9,
  "&": 10,
  "==": 11,
  "!=": 11,
  "<": 12,
  "<=": 12,
  ">": 12,
  ">=": 12,
  "<<": 13,
  ">>": 13,
  "+": 14,
  "-": 14,
  "*": 15,
  "/": 15,
  "%": 15,
};

/** A node that only one language has. `form` tells its own nodes apart. */
export interface OwnNode extends Located {
  readonly kind: "own";
  readonly form: string;
}

/** What a language adds to the shared trees. */
export interface Grammar {
  readonly expression: OwnNode;
  readonly statement: OwnNode;
  /** A type as it is written. */
  readonly type: unknown;
}

export interface MemberNode<Part> extends Located {
  readonly kind: "member";
  readonly owner: Part;
  readonly name: string;
}

export interface AssignNode<Part> extends Located {
  readonly kind: "assign";
  /** `+` for `+=`, and empty for `=`. */
  readonly operator: string;
  readonly left: Part;
  readonly right: Part;
}

export interface IncrementNode<Part> extends Located {
  readonly kind: "increment";
  /** `+` or `-`. */
  readonly operator: string;
  readonly isPrefix: boolean;
  readonly operand: Part;
}

/** An initialiser in braces. */
export interface ListNode<Part> extends Located {
  readonly kind: "list";
  readonly items: readonly Part[];
  /** For each item, the field that it names, as in `{ low: 1 }`. */
  readonly labels?: readonly (string | undefined)[];
}

export type Expression<G extends Grammar> =
  | NumberNode
  | NameNode
  | IndexNode<Expression<G>>
  | UnaryNode<Expression<G>>
  | ChainNode<Expression<G>>
  | ConditionalNode<Expression<G>>
  | MemberNode<Expression<G>>
  | AssignNode<Expression<G>>
  | IncrementNode<Expression<G>>
  | ListNode<Expression<G>>
  | G["expression"];

export interface Declaration<G extends Grammar> extends Located {
  readonly type: G["type"];
  readonly name: string;
  readonly value?: Expression<G>;
}

interface BlockNode<G extends Grammar> extends Located {
  readonly kind: "block";
  readonly body: readonly Statement<G>[];
}

interface DeclareNode<G extends Grammar> extends Located {
  readonly kind: "declare";
  readonly declarations: readonly Declaration<G>[];
}

interface EvaluateNode<G extends Grammar> extends Located {
  readonly kind: "evaluate";
  readonly expression: Expression<G>;
}

interface IfNode<G extends Grammar> extends Located {
  readonly kind: "if";
  readonly condition: Expression<G>;
  readonly whenTrue: Statement<G>;
  readonly whenFalse?: Statement<G>;
}

/** `while`, `do`, and a `for` without its start, which goes before it in a block. */
export interface LoopNode<G extends Grammar> extends Located {
  readonly kind: "loop";
  readonly condition?: Expression<G>;
  readonly updates: readonly Expression<G>[];
  readonly body: Statement<G>;
  readonly testsLast?: boolean;
}

export interface ReturnNode<G extends Grammar> extends Located {
  readonly kind: "return";
  readonly value?: Expression<G>;
}

interface JumpNode extends Located {
  readonly kind: "jump";
  readonly keyword: "break" | "continue";
}

export type Statement<G extends Grammar> =
  BlockNode<G> | DeclareNode<G> | EvaluateNode<G> | IfNode<G> | LoopNode<G> | ReturnNode<G> | JumpNode | G["statement"];
