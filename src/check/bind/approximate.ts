// A formula on a graph with a frontier has two readings. The sure one is true only where the formula is, however the
// graph goes on; the possible one is true wherever the formula may be. A negation swaps them.
//
// A new kind of normal form needs a case here. It is evaluated on a graph in which each frontier state has one
// transition, a loop of duration 1 (`withIdleLoops`), and `Planner.frontier` is the set of those states.

import type { Work } from "../../base/work.js";
import type { Bits } from "../../graph/arrays.js";
import type { Atom } from "./atom.js";
import { type NormalForm, negate, type Reading } from "./normal-form.js";
import { polarityOf } from "./polarity.js";

const OPPOSITE = { sure: "possible", possible: "sure" } as const;

export class Approximator {
  private readonly known = { sure: new Map<NormalForm, NormalForm>(), possible: new Map<NormalForm, NormalForm>() };

  constructor(private readonly frontier: Bits) {}

  /** The form itself if the frontier cannot change its value. */
  read(form: NormalForm, reading: Reading): NormalForm {
    const approximated = this.known[reading].get(form) ?? this.approximate(form, reading);
    this.known[reading].set(form, approximated);
    return approximated;
  }

  private approximate(form: NormalForm, reading: Reading): NormalForm {
    const read = (operand: NormalForm): NormalForm => this.read(operand, reading);
    switch (form.kind) {
      case "constant":
        return form;
      case "atom":
        return form.atom.readsTransitions ? { ...form, atom: this.atom(form.atom, reading) } : form;
      case "not": {
        const operand = this.read(form.operand, OPPOSITE[reading]);
        return operand === form.operand ? form : { ...form, operand };
      }
      case "and":
      case "or":
      case "iff":
        if (form.operands.every((operand) => read(operand) === operand)) return form;
        if (form.kind !== "iff") return { ...form, operands: form.operands.map(read) };
        // Refuses a `?` below it.
        polarityOf(form);
        return this.equivalence(form, reading);
      case "existsNext":
      case "neighbour":
      case "quantified":
        return { ...form, operand: read(form.operand), reading };
      case "existsPath":
        return { ...form, operands: form.operands.map(read), reading };
      case "until":
      case "along":
        return { ...form, hold: read(form.hold), goal: read(form.goal), reading };
    }
  }

  /** Sure if the operands surely agree, and possible unless they surely differ. */
  private equivalence(
    { operands, source }: NormalForm & { readonly operands: readonly NormalForm[] },
    reading: Reading,
  ): NormalForm {
    const [left, right] = operands;
    const is = (operand: NormalForm, value: boolean): NormalForm =>
      value ? this.read(operand, "sure") : negate(this.read(operand, "possible"));
    const agree = reading === "sure";
    const cases = [true, false].map(
      (value): NormalForm => ({ kind: "and", operands: [is(left, value), is(right, value === agree)], source }),
    );
    if (agree) return { kind: "or", operands: cases, source };
    return negate({ kind: "or", operands: cases, source: { kind: "not", operand: source, place: source.place } });
  }

  private atom({ key, states }: Atom, reading: Reading): Atom {
    const { frontier } = this;
    return {
      key: `${reading} ${key}`,
      *states(): Work<Bits> {
        const bits = yield* states([]);
        return bits.map((word, at) => (reading === "sure" ? word & ~frontier[at] : word | frontier[at]));
      },
    };
  }
}
