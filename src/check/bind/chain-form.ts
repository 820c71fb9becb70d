// What can be checked only where a run has no choices: time bounds anywhere in a path formula, and the past.
import { DtgError } from "../../base/errors.js";
import type { Graph } from "../../graph/graph.js";
import { PAST_PREFIXES } from "../../logic/spellings.js";
import type { Formula, FormulaOf } from "../../logic/syntax.js";
import { BACKWARDS, chainsOf, FORWARDS } from "../chain/chains.js";
import { isTimed, type NormalForm, negate, type Until } from "./normal-form.js";
import type { PathForm } from "./path-form.js";

/** The operator that `once(f)` stands for, if the model has no function of that name. */
export function pastCall({ callee, args, place }: FormulaOf<"call">): Formula | undefined {
  const operator = callee.kind === "name" ? PAST_PREFIXES.get(callee.name) : undefined;
  return operator && args.length === 1 ? { kind: "past", operator, operand: args[0], place } : undefined;
}

export class ChainForms {
  private readonly known = new Map<PathForm, NormalForm>();

  constructor(
    private readonly graph: Graph,
    private readonly idles: boolean,
  ) {}

  /** True in the states whose one path satisfies the formula. Nothing if the graph is not made of chains. */
  ifChains(path: PathForm): NormalForm | undefined {
    return typeof chainsOf(this.graph) === "string" ? undefined : this.ofPath(path);
  }

  /** A state has one past, so this is a state formula. */
  ofPast(source: FormulaOf<"past" | "since">, operands: readonly PathForm[], bound: Until["bound"]): NormalForm {
    const operator = source.kind === "past" ? source.operator : "since";
    this.requirePast(operator, source, operator === "previous" || isTimed(bound));
    const [first, second] = operands.map((operand) => this.ofPath(operand));
    const since = (hold: NormalForm, goal: NormalForm, written: Formula = source): NormalForm => {
      return { kind: "along", direction: BACKWARDS, hold, goal, bound, source: written };
    };
    if (source.kind === "since") return since(first, second);
    if (operator === "previous") return { kind: "neighbour", direction: BACKWARDS, operand: first, source };
    const { place } = source;
    const always: NormalForm = { kind: "constant", value: true, source: { kind: "boolean", value: true, place } };
    if (operator === "once") return since(always, first);
    const goal = negate(first);
    return negate(since(always, goal, { ...source, operator: "once", operand: goal.source }), source);
  }

  /** While a last state loops, what counts steps or time keeps changing, and so is no property of that state. */
  private requirePast(operator: string, { place }: Formula, isCounting: boolean): void {
    const chains = chainsOf(this.graph);
    const refusal = (needs: string, remedy: string): DtgError =>
      new DtgError("syntax", `the past-time operator ${operator} ${needs}`, { place, remedy });
    if (typeof chains === "string") {
      const remedy = 'say it forwards with U, W or R, or in a sentence such as "b only after a"';
      throw refusal(`needs a run without choices, such as a recorded one, but ${chains}`, remedy);
    }
    if (!isCounting) return;
    const needs = `${operator === "previous" ? "" : "with a bound "}needs a run that ends`;
    if (this.idles) throw refusal(`${needs}, but this one idles for ever`, "leave out --deadlock idle");
    if (chains.loops.some((duration) => duration >= 0))
      throw refusal(`${needs}, but this one loops for ever`, "remove the transition from the last state to itself");
  }

  private ofPath(path: PathForm): NormalForm {
    const form = this.known.get(path) ?? this.translate(path);
    this.known.set(path, form);
    return form;
  }

  private translate(path: PathForm): NormalForm {
    const { source } = path;
    switch (path.kind) {
      case "state":
        return path.form;
      case "not":
        return negate(this.ofPath(path.operand), source);
      case "next":
        return { kind: "neighbour", direction: FORWARDS, operand: this.ofPath(path.operand), source };
      case "until": {
        const [hold, goal] = [this.ofPath(path.hold), this.ofPath(path.goal)];
        return { kind: "along", direction: FORWARDS, hold, goal, bound: path.bound, source };
      }
      default:
        return { kind: path.kind, operands: path.operands.map((operand) => this.ofPath(operand)), source };
    }
  }
}
