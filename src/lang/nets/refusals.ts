// What a net's file may hold and dtg does not read.
import { DtgError, type Place } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import type { XmlElement } from "../xml.js";

const AGED_TOKENS = "tokens have no age here: put the intervals on transitions, in a time Petri net";

const REMEDIES = {
  "coloured nets": "unfold it to a place/transition net",
  "token classes": "use one class of tokens, with a place for each kind",
  stopwatches: "a clock that can be suspended needs a stopwatch tool, such as Romeo",
  scheduling: "set each place's gamma to 0 if nothing is preempted",
  parameters: "put a number in place of each parameter",
  priorities: "write them with pr in Tina's .net format, or say the same with inhibitor arcs",
  "stochastic rates": "make the transitions immediate, or give them intervals in a time Petri net",
  "weights that depend on the marking": "give each arc a number",
  "PIPE's weighted inhibitor arcs": "PIPE's versions disagree on their meaning: give the arc the weight 1",
  "tagged tokens": "remove the tags",
  "timed arcs": AGED_TOKENS,
  "timed places": AGED_TOKENS,
  "age invariants": AGED_TOKENS,
  "transport arcs": "if the tokens' ages do not matter, use an input arc and an output arc",
  "urgent transitions": "give the transition the interval [0,0] in a time Petri net",
  guards: "say the same with read and inhibitor arcs",
  variables: "keep each value as the tokens of a place",
  "projects of several files": "put the whole net in one file",
} as const;

export type Unsupported = keyof typeof REMEDIES;

export function unsupported(features: readonly Unsupported[], place: Place): DtgError {
  const verb = features.join() === "scheduling" ? "is" : "are";
  const listed = features.join(", ").replace(/, (?=[^,]*$)/, " and ");
  return new DtgError("model", `${listed} ${verb} not supported`, { place, remedy: REMEDIES[features[0]] });
}

/** Names all the features at once, so that nobody removes one only to meet the next. */
export function refuseFeatures(
  elements: readonly XmlElement[],
  featureOf: (element: XmlElement) => Unsupported | undefined,
): void {
  const first = elements.find(featureOf);
  if (first) throw unsupported([...new Set(elements.flatMap((element) => featureOf(element) ?? []))], first.place);
}

export function unknownArc(kind: string, known: Iterable<string>, place: Place): DtgError {
  return new DtgError("model", `arcs of the kind ${quote(kind)} are not supported`, {
    place,
    remedy: `use one of: ${[...known].join(", ")}`,
  });
}

export const IF_HARMLESS = "remove it if it has no bearing on the behaviour, or export a plain place/transition net";

export function unknownChild(child: XmlElement, parent: XmlElement): DtgError {
  return child.error(`<${child.name}> in <${parent.name}> is not supported`, IF_HARMLESS);
}
