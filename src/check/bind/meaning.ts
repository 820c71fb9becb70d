import type { Formula } from "../../logic/syntax.js";
import type { Obligations } from "./guards.js";
import type { Linear } from "./linear.js";
import type { NormalForm } from "./normal-form.js";
import type { PathForm } from "./path-form.js";
import type { Term } from "./terms.js";

/** A condition on one state has a term and may have a form; a temporal formula only a form or a path; a number only a term. */
export interface NameMeaning {
  readonly term?: Term;
  readonly form?: NormalForm;
  /** Of a formula with a path operator that no quantifier covers. */
  readonly path?: PathForm;
  /** Of a temporal formula. */
  readonly obligations?: Obligations;
  readonly linear?: Linear;
  /** Whether it mentions `deadlock` or `enabled`. */
  readonly readsTransitions?: boolean;
  readonly readsClocks?: boolean;
  readonly foldedAway?: string;
}

/** A part of a formula, bound to a graph. */
export interface Meaning extends NameMeaning {
  /** Equal for equal terms. */
  readonly key: string;
  /** The depth and the size of the formula with its definitions written out. */
  readonly depth: number;
  readonly size: number;
  /** Unless it is a leaf: what it means, which for a defined name is the definition, and the meanings of its parts. */
  readonly formula?: Formula;
  readonly parts?: readonly Meaning[];
}

export const LEAF = { depth: 1, size: 1 };

/** Short keys for descriptions, so that a formula's key does not grow with it. */
export class Keys {
  private readonly keys = new Map<string, string>();

  of(description: string): string {
    if (!this.keys.has(description)) this.keys.set(description, `#${this.keys.size}`);
    return this.keys.get(description) as string;
  }
}
