// What all the parts of one model's typing share.
import type { Diagnostic } from "../../../base/diagnostic.js";
import type { Place } from "../../../base/errors.js";
import { pastLimit } from "../../../base/limits.js";
import { quote, suggest } from "../../../base/text.js";
import { elementCount } from "../../../graph/variables.js";
import type { MessageType } from "../../../model/actor-system.js";
import { arrayOf, INT32, type Type } from "../../../model/types.js";
import { modelError } from "../../typing/errors.js";
import type { ExpressionTyper } from "../../typing/expressions.js";
import { TypingUnit } from "../../typing/unit.js";
import { type ClassDeclaration, type Expression, PRIMITIVES, type Rebeca, type TypeName } from "../syntax/tree.js";
import { ANY_ACTOR, TIMER, typeNamed, typeText } from "./types.js";

/** Of one array, and of all the variables of one actor. */
export const MOST_VALUES = 50_000;

interface MessageSignature {
  readonly key: string;
  readonly routine: { readonly name: string };
  readonly parameters: readonly Type[];
}

export class RebecaUnit extends TypingUnit {
  readonly messages: MessageType[] = [];
  /** The warnings for casts at which the older compiler computes something else, or may. */
  readonly ambiguities: Diagnostic[] = [];
  readonly classes = new Map<string, ClassDeclaration>();
  /** The typer of expressions that can name `env` constants only. */
  readonly constants: ExpressionTyper<Rebeca, unknown>;
  /** The first use of a construct of Timed Rebeca. */
  timedAt: Place | undefined;
  /** Known once the classes are typed. */
  isTimed = false;
  hasConstructors = false;
  /** Whether the older compiler's reading of a cast is being typed. */
  isInWideReading = false;
  private readonly messageNumbers = new Map<string, number>();

  constructor(
    readonly lenientReads: boolean,
    typerFor: (unit: RebecaUnit) => ExpressionTyper<Rebeca, unknown>,
  ) {
    super();
    this.constants = typerFor(this);
  }

  typeText(type: Type): string {
    return typeText(type);
  }

  /** `key` has the message's name and its parameters' types. */
  messageNumber({ key, routine, parameters }: MessageSignature): number {
    if (!this.messageNumbers.has(key))
      this.messageNumbers.set(key, this.messages.push({ name: routine.name, parameters }) - 1);
    return this.messageNumbers.get(key) as number;
  }

  raisedAmbiguities(): number[] {
    return [...this.functions.tables.raisedAmbiguities];
  }

  declarationOf(name: string, place: Place): ClassDeclaration {
    const found = this.classes.get(name);
    if (found) return found;
    if (name === "Timer") throw modelError("Timer is not supported here", place, "declare the timer in statevars");
    if (["String", "char", "long", "List"].includes(name))
      throw modelError(`the type ${name} is not supported`, place, "use a number or a boolean");
    throw modelError(
      `unknown type ${quote(name)}`,
      place,
      suggest(name, [...this.classes.keys(), ...PRIMITIVES], "declare it"),
    );
  }

  requireType(name: string, place: Place): void {
    if (name !== ANY_ACTOR && !PRIMITIVES.includes(name)) this.declarationOf(name, place);
  }

  /** Whether an actor of one type is always one of another. */
  isSubtype(name: string, of: string): boolean {
    return name === "null" || of === ANY_ACTOR || this.typeNamesOf(name).has(of);
  }

  /** A class, and all that it extends or implements. */
  typeNamesOf(name: string): Set<string> {
    const types = new Set([name]);
    for (const type of types) {
      const { parent, interfaces = [] } = this.classes.get(type) ?? {};
      for (const above of [parent ?? [], interfaces].flat()) types.add(above);
    }
    return types;
  }

  typeOf(written: TypeName): Type {
    this.requireType(written.name, written.place);
    return this.shaped(typeNamed(written.name), written);
  }

  /** Only a state variable can be a timer, since only there does time reach it. */
  stateTypeOf(written: TypeName): Type {
    if (written.name !== "Timer" || this.classes.has("Timer")) return this.typeOf(written);
    this.timedAt ??= written.place;
    return this.shaped(TIMER, written);
  }

  /** A priority as a number. The smallest goes first. */
  rank(priority: Expression | undefined): number {
    return priority ? this.wholeConstant(priority, -Infinity) : Infinity;
  }

  private shaped(single: Type, { lengths, place }: TypeName): Type {
    const shape = lengths.map((length) => this.wholeConstant(length, 1));
    if (elementCount(shape) > MOST_VALUES)
      throw pastLimit("too many elements in an array", MOST_VALUES, "make it smaller", place);
    return shape.reduceRight(
      (element, length) => arrayOf(element, { kind: "int", least: 0, most: length - 1 }),
      single,
    );
  }

  wholeConstant(expression: Expression, least: number): number {
    const [value] = this.constants.constant(expression, INT32);
    if (value >= least) return value;
    throw modelError(`${value} is too small here`, expression.place, `the least allowed is ${least}`);
  }
}
