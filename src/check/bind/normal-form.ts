import type { BoundRelation, Formula, Quantifier } from "../../logic/syntax.js";
import type { Direction } from "../chain/chains.js";
import type { Automaton } from "../ltl/automaton.js";
import type { Atom } from "./atom.js";

/** The elapsed times that count, both ends included. `to` may be Infinity, or -1 for `<0`. */
export interface Window {
  readonly from: number;
  readonly to: number;
}

export const ANY_TIME: Window = { from: 0, to: Infinity };

/** On a graph with a frontier, whether what lies beyond counts against a modality or for it. See approximate.ts. */
export type Reading = "sure" | "possible";

/** A formula with its names resolved, rewritten to a few primitives. `source` is what the user wrote for it. */
export type NormalForm = {
  readonly source: Formula;
  /** The name by which the user called it, if it is a defined condition. */
  readonly definedAs?: Formula;
  readonly reading?: Reading;
} & (
  | { readonly kind: "constant"; readonly value: boolean }
  | { readonly kind: "atom"; readonly atom: Atom }
  | { readonly kind: "not"; readonly operand: NormalForm }
  | {
      readonly kind: "existsNext";
      readonly operand: NormalForm;
      readonly repeatsDeadlocks?: boolean;
      /** The step to one of several initial states, which counts even if no path goes on from there. */
      readonly leavesEntry?: boolean;
    }
  /** `A` or `E` of a path formula. The operand has its value in each state in which a path starts. */
  | { readonly kind: "quantified"; readonly quantifier: Quantifier; readonly operand: NormalForm }
  /** The operands are the automaton's literals. */
  | {
      readonly kind: "existsPath";
      readonly automaton: Automaton;
      readonly hasNext: boolean;
      readonly operands: readonly NormalForm[];
    }
  | { readonly kind: "and" | "or" | "iff"; readonly operands: readonly NormalForm[] }
  | {
      readonly kind: "until";
      readonly quantifier: Quantifier;
      readonly hold: NormalForm;
      readonly goal: NormalForm;
      /** A bare relation stands for a `?` bound. */
      readonly bound: Window | BoundRelation;
    }
  /** Only on a graph of chains: until, or backwards since. */
  | {
      readonly kind: "along";
      readonly direction: Direction;
      readonly hold: NormalForm;
      readonly goal: NormalForm;
      readonly bound: Window | BoundRelation;
    }
  /** Only on a graph of chains: next, or backwards previous. */
  | { readonly kind: "neighbour"; readonly direction: Direction; readonly operand: NormalForm }
);

export type FormOf<Kind extends NormalForm["kind"]> = NormalForm & { readonly kind: Kind };
export type Until = FormOf<"until">;

export function windowOf(relation: BoundRelation, limit: number): Window {
  if (relation === "=") return { from: limit, to: limit };
  if (relation[0] === "<") return { from: 0, to: relation === "<" ? limit - 1 : limit };
  return { from: relation === ">" ? limit + 1 : limit, to: Infinity };
}

export function isTimed(bound: Window | BoundRelation): boolean {
  return typeof bound === "string" || bound.from > 0 || bound.to < Infinity;
}

export function negate(
  operand: NormalForm,
  source: Formula = { kind: "not", operand: operand.source, place: operand.source.place },
): NormalForm {
  return { kind: "not", operand, source };
}

export function operandsOf(form: NormalForm): readonly NormalForm[] {
  if ("goal" in form) return [form.hold, form.goal];
  if ("operands" in form) return form.operands;
  return "operand" in form ? [form.operand] : [];
}

/** Whether a condition can be true only where something happens, as `event == send && urgent` can. */
export function isEvent(form: NormalForm): boolean {
  if (form.kind === "atom") return form.atom.isEvent === true;
  return form.kind === "and" ? form.operands.some(isEvent) : form.kind === "or" && form.operands.every(isEvent);
}

export const MODALITIES: readonly NormalForm["kind"][] = [
  "until",
  "existsNext",
  "quantified",
  "existsPath",
  "along",
  "neighbour",
];

export function isTemporal(form: NormalForm): boolean {
  return MODALITIES.includes(form.kind) || operandsOf(form).some(isTemporal);
}
