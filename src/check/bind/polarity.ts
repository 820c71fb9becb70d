// How a formula depends on its `?`.
import { DtgError } from "../../base/errors.js";
import { type NormalForm, operandsOf } from "./normal-form.js";

/** 1 if a larger `?` can only make the formula truer, -1 if only falser, 0 if it has no `?`. */
type Polarity = -1 | 0 | 1;

const polarities = new WeakMap<NormalForm, Polarity>();

function findPolarity(form: NormalForm): Polarity {
  const found = new Set<number>(operandsOf(form).map(polarityOf));
  if ("bound" in form && typeof form.bound === "string") {
    if (form.bound !== ">" && form.bound !== ">=") found.add(1);
    if (form.bound !== "<" && form.bound !== "<=") found.add(-1);
  }
  found.delete(0);
  if (found.size === 0) return 0;
  if (found.size === 1 && form.kind !== "iff") return found.has(1) === (form.kind === "not") ? -1 : 1;
  throw new DtgError("syntax", "the formula is not monotone in ?, so no bound is the tightest", {
    place: form.source.place,
    remedy: "every ? must loosen the formula in the same direction, and none may follow = or stand inside <->",
  });
}

export function polarityOf(form: NormalForm): Polarity {
  const polarity = polarities.get(form) ?? findPolarity(form);
  polarities.set(form, polarity);
  return polarity;
}
