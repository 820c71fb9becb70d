// What the parts of one network's typing share.
import type { Place } from "../../../base/errors.js";
import { pastLimit } from "../../../base/limits.js";
import { INT32, type ScalarSet, type Type } from "../../../model/types.js";
import { TypingUnit } from "../../typing/unit.js";
import { scalarsOf, typeText } from "./types.js";

/** Templates, `select` and quantifiers are written out for each of their values. */
const MOST_EXPRESSIONS = 2_000_000;

/** The code around an expression. */
export interface Body {
  readonly result: Type;
}

/** Of a guard, an update or a query. */
export const LABEL: Body = { result: INT32 };

export class NetworkUnit extends TypingUnit {
  /** How many have been typed, for the model or else for the query at hand. */
  expressions = 0;
  /** The numbers of the strings. */
  readonly texts = new Map<string, number>();
  readonly usedAsNumbers = new Map<ScalarSet, Place>();

  constructor(readonly indexesSingles: boolean) {
    super();
  }

  typeText(type: Type): string {
    return typeText(type);
  }

  count(place: Place, expressions = 1): void {
    this.expressions += expressions;
    if (this.expressions <= MOST_EXPRESSIONS) return;
    const remedy = "narrow the ranges of parameters, selects and quantifiers";
    throw pastLimit("too many expressions once the model is written out", MOST_EXPRESSIONS, remedy, place);
  }

  /** Notes the scalars that lose their meaning where one of two types that are alike is taken for the other. */
  identify(left: Type, right: Type, place: Place): void {
    if (left.kind === "array" && right.kind === "array") {
      this.identify(left.indices, right.indices, place);
      this.identify(left.element, right.element, place);
    } else if (left.kind === "struct" && right.kind === "struct") {
      for (const [at, { type }] of left.fields.entries()) this.identify(type, right.fields[at].type, place);
    } else if (scalarsOf(left) !== scalarsOf(right)) {
      for (const scalars of [scalarsOf(left), scalarsOf(right)])
        if (scalars && !this.usedAsNumbers.has(scalars)) this.usedAsNumbers.set(scalars, place);
    }
  }

  protected override isPure(routine: number): boolean {
    const { reads, writes } = this.effects.ofRoutine(routine);
    return [...reads, ...writes].every(({ storage }) => storage === "reference");
  }
}
