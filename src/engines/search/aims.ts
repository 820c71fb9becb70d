// What a search must look for, to settle a formula. It can settle any Boolean combination of conditions on the initial
// state and of `EF p`, which `AG p` is too, and it can find an extreme value.
import type { Measure } from "../../check/bind/measure.js";
import { ANY_TIME, isTemporal, type NormalForm, operandsOf } from "../../check/bind/normal-form.js";
import type { Resolver } from "../../check/bind/resolve.js";
import { inInitialStates } from "../../check/initial-states.js";
import type { CheckOptions } from "../../check/options.js";
import type { Graph } from "../../graph/graph.js";
import type { Property } from "../../logic/suite.js";
import type { Question } from "../inquiry.js";

/** A formula, bound to some graph of the model. It has the same shape on every one. */
export interface Aim {
  readonly property: Property;
  /** Of an extremum, its condition. */
  readonly form: NormalForm;
  readonly measure?: Measure;
}

export function aimOf(resolver: Resolver, { property: entry, suite }: Question, options: CheckOptions): Aim {
  const property = resolver.propertyOf(entry, suite, options);
  const form = resolver.normalForm(property.tree, suite);
  return { property, form, measure: property.extremum && resolver.measure(property.extremum, suite) };
}

/** The `p` of `EF p`. */
export function soughtBy(form: NormalForm): NormalForm | undefined {
  if (form.kind !== "until" || form.quantifier !== "E" || form.bound !== ANY_TIME) return undefined;
  return form.hold.kind === "constant" && form.hold.value && !isTemporal(form.goal) ? form.goal : undefined;
}

/** A path formula is left out, since its trace must go on to a loop. */
const CONNECTIVES: readonly NormalForm["kind"][] = ["not", "and", "or", "iff"];

/** The conditions and the modalities that a formula's connectives join. */
export function leavesOf(form: NormalForm): NormalForm[] {
  return CONNECTIVES.includes(form.kind) && isTemporal(form) ? operandsOf(form).flatMap(leavesOf) : [form];
}

/** Undefined while it depends on a leaf that has no value yet. */
export function truthOf(form: NormalForm, leaves: ReadonlyMap<NormalForm, boolean | undefined>): boolean | undefined {
  if (leaves.has(form)) return leaves.get(form);
  const values = operandsOf(form).map((operand) => truthOf(operand, leaves));
  if (form.kind === "and" && values.includes(false)) return false;
  if (form.kind === "or" && values.includes(true)) return true;
  if (values.includes(undefined)) return undefined;
  if (form.kind === "not") return !values[0];
  return form.kind === "iff" ? values[0] === values[1] : values[0];
}

/** Whether it says that from some initial state, or else that from none, a state of some kind can be reached. */
function poolsInitialStates(form: NormalForm, isOfSome: boolean): boolean {
  if (form.kind === "not") return poolsInitialStates(form.operand, !isOfSome);
  if (form.kind !== (isOfSome ? "or" : "and")) return isOfSome && form.kind === "until";
  return operandsOf(form).every((operand) => poolsInitialStates(operand, isOfSome));
}

/** Why the reachable states alone cannot settle it, if that is so. `graph` is the one that it is bound to. */
export function obstacleTo({ property, form, measure }: Aim, graph: Graph, options: CheckOptions): string | undefined {
  if (options.paths === "divergent") return "a search keeps no transitions, so it cannot tell where time diverges";
  if (options.fair || property.fairBecause) return "a search keeps no transitions, so it cannot tell fair paths";
  if (measure?.cap !== undefined) return "a search keeps no transitions, so it cannot tell a clock's large values";
  const isPlain = measure ? !isTemporal(form) : leavesOf(form).every((leaf) => !isTemporal(leaf) || soughtBy(leaf));
  if (!isPlain || property.observed || property.startSkippedBy)
    return "a search answers only AG, EF, sup and inf of conditions, without time bounds";
  const asked = inInitialStates(graph, form);
  return measure || asked === form || poolsInitialStates(form, asked.kind === "existsNext")
    ? undefined
    : "a search keeps no transitions, so it cannot tell the initial states apart";
}
