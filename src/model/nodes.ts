// The expressions, statements and routines of a typed model, as plain data. Names are resolved, and every conversion is
// a node. Parts are evaluated in the order of walk.ts, unless a node says otherwise. A fault ends the step; a node can
// cause only those that its comment names.
import type { Place } from "../base/errors.js";
import type { FindingKind } from "./fault.js";
import type { Type } from "./types.js";

/** A variable is its object: two may share a name. */
export interface Variable {
  readonly name: string;
  readonly type: Type;
  /**
   * `state`: it lasts from step to step. `fixed`: it is set before the model starts. `local`: it is a routine's own.
   * `reference`: a parameter that stands for its argument. `bound`: it names a value within one expression.
   */
  readonly storage: "state" | "fixed" | "local" | "reference" | "bound";
  readonly place: Place;
}

interface Located<Kind> {
  readonly kind: Kind;
  readonly place: Place;
}

interface Typed<Kind> extends Located<Kind> {
  readonly type: Type;
}

export interface Constant extends Typed<"constant"> {
  readonly value: number;
}

/** A constant array or struct. */
export interface Table extends Typed<"table"> {
  readonly values: readonly number[];
}

export interface Mention extends Typed<"variable"> {
  readonly variable: Variable;
}

/** An index outside the array's is a fault, unless this is lenient: it then reads as zero. */
export interface Element extends Typed<"element"> {
  readonly array: Expression;
  readonly index: Expression;
  readonly isLenient?: boolean;
}

export interface Member extends Typed<"member"> {
  readonly struct: Expression;
  /** The field's position in the struct's type. */
  readonly field: number;
}

/** An array or a struct, from its items. */
export interface List extends Typed<"list"> {
  readonly items: readonly Expression[];
}

export interface Unary extends Typed<"unary"> {
  readonly operator: "!" | "-" | "abs" | "sqrt";
  readonly operand: Expression;
}

export type Relation = "<" | "<=" | "==" | "!=" | ">=" | ">";
export type Arithmetic = "+" | "-" | "*" | "/" | "%" | "min" | "max" | "pow";
export type Bitwise = "&" | "|" | "^" | "<<" | ">>" | ">>>";

/**
 * It is computed in its own type. Whole numbers wrap round at 32 bits, their division goes towards zero, and a divisor
 * of 0 is a fault, as is a negative power of 0. `==` and `!=` also compare arrays and structs.
 */
export interface Binary extends Typed<"binary"> {
  readonly operator: Relation | Arithmetic | Bitwise;
  readonly left: Expression;
  readonly right: Expression;
}

/**
 * `all` and `any` stop at the operand that settles them, and a `sequence` yields its last. Wherever a number is tested,
 * all but 0 are true.
 */
export interface Joint extends Typed<"all" | "any" | "sum" | "sequence"> {
  readonly operands: readonly Expression[];
}

export interface Conditional extends Typed<"conditional"> {
  readonly condition: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}

/** Makes a value fit: a whole number keeps its lowest 8, 16 or 32 bits, and a real is rounded. */
export interface Cast extends Typed<"cast"> {
  readonly operand: Expression;
}

/** A value outside the ranges of this node's type is a fault. */
export interface Check extends Typed<"check"> {
  readonly operand: Expression;
  /** Whether it is the count of a shift, which the fault then says. */
  readonly isShift?: boolean;
}

/** Names parts of a long expression, so that its length is not depth. */
export interface Let extends Typed<"let"> {
  readonly bindings: readonly Declare[];
  readonly body: Expression;
}

/** The target is a variable or a part of one. It is found once, before the value is computed. */
export interface Assign extends Typed<"assign"> {
  readonly target: Expression;
  readonly value: Expression;
  /** For `+=` and `++`: within `value`, what the target held. */
  readonly previous?: Variable;
  readonly yieldsPrevious?: boolean;
}

/** Unless this node's type is void, it is a fault if the routine ends without a result. */
export interface Call extends Typed<"call"> {
  /** Its position among those of the class or the network. */
  readonly routine: number;
  readonly args: readonly Expression[];
}

/** A false condition is a fault. Only then are `values` computed, for which `text` has their positions. */
export interface Assert extends Typed<"assert"> {
  readonly condition: Expression;
  readonly values: readonly Expression[];
  readonly text?: readonly (string | number)[];
}

/** Its operand, which another tool reads as `other`. A warning is due unless that is there, and has the same value. */
export interface Ambiguity extends Typed<"ambiguity"> {
  readonly operand: Expression;
  readonly other?: Expression;
  /** Its position in the system's `ambiguities`. */
  readonly ambiguity: number;
}

/**
 * Of an actor's step: `waited` is how long its message has, `deadline` is that message's, and `timeLeft` is the same
 * counted from now. Of a query on a network: whether the state is a `deadlock`.
 */
export interface Context extends Typed<"context"> {
  readonly name: "self" | "sender" | "now" | "waited" | "deadline" | "timeLeft" | "deadlock";
}

/** Each option gives an outcome of the step, in which only that one is evaluated. */
export interface Choice extends Typed<"choice"> {
  readonly options: readonly Expression[];
}

/** Its faults: a receiver that is null or does not serve the message, a negative `after`, and a full queue. */
export interface Send extends Typed<"send"> {
  readonly receiver: Expression;
  /** Its position in the system's `messages`. */
  readonly message: number;
  readonly args: readonly Expression[];
  readonly after?: Expression;
  readonly deadline?: Expression;
}

export interface IsInstance extends Typed<"isInstance"> {
  readonly operand: Expression;
  readonly className: string;
}

/** `clock + addend relation bound`, without overflow. Only this and a query's `sup` or `inf` look at a clock. */
export interface Constraint extends Typed<"constraint"> {
  readonly clock: Expression;
  readonly addend?: Expression;
  readonly relation: Relation;
  readonly bound: Expression;
}

/** Sets a clock, and yields the number. One that is negative or above LARGEST_CLOCK is a fault. */
export interface Reset extends Typed<"reset"> {
  readonly clock: Expression;
  readonly value: Expression;
}

export type Expression =
  | Constant
  | Table
  | Mention
  | Element
  | Member
  | List
  | Unary
  | Binary
  | Joint
  | Conditional
  | Cast
  | Check
  | Let
  | Assign
  | Call
  | Assert
  | Ambiguity
  | Context
  | Choice
  | Send
  | IsInstance
  | Constraint
  | Reset;

/** Gives a local its first value, which without `value` is zero. */
export interface Declare extends Located<"declare"> {
  readonly variable: Variable;
  readonly value?: Expression;
}

export interface Evaluate extends Located<"evaluate"> {
  readonly expression: Expression;
}

export interface If extends Located<"if"> {
  readonly condition: Expression;
  readonly whenTrue: readonly Statement[];
  readonly whenFalse: readonly Statement[];
}

/** The updates follow each round, also one that ends with `continue`. */
export interface Loop extends Located<"loop"> {
  readonly condition?: Expression;
  readonly body: readonly Statement[];
  readonly updates: readonly Expression[];
  readonly testsLast?: boolean;
}

/** Counts a local up through the range of its type. */
export interface Each extends Located<"each"> {
  readonly variable: Variable;
  readonly body: readonly Statement[];
}

/** A case goes on into the next, unless it breaks. A local whose declaration is passed over is zero. */
export interface Switch extends Located<"switch"> {
  readonly value: Expression;
  readonly cases: readonly Case[];
}

export interface Case extends Located<"case"> {
  /** None for the default. */
  readonly label: number | undefined;
  readonly body: readonly Statement[];
}

export interface Return extends Located<"return"> {
  readonly value?: Expression;
}

/** Ends a server's step, and a later one goes on from here. A negative time is a fault. */
export interface Delay extends Located<"delay"> {
  readonly time: Expression;
  /** The locals that are part of the state meanwhile. */
  readonly kept: readonly Variable[];
}

export interface Fail extends Located<"fail"> {
  readonly fault: FindingKind;
  readonly message: string;
}

export type Statement =
  Declare | Evaluate | If | Loop | Each | Switch | Located<"break" | "continue"> | Return | Delay | Fail;

export type Node = Expression | Statement | Case;

/** An array or a struct is passed and returned as a copy, unless the parameter is a reference. */
export interface Routine {
  readonly name: string;
  readonly parameters: readonly Variable[];
  readonly result: Type;
  readonly body: readonly Statement[];
  readonly place: Place;
}
