// What a formula may name in a net.
import { quote } from "../../base/text.js";
import type { ModelVariable } from "../../explore/model.js";
import { DEAD_MARKING, DEADLOCK_DEFINITION, type LanguageDefinition } from "../../graph/variables.js";
import { fireableName } from "../../logic/syntax.js";
import { enablingTokens, type Net, type NetTransition, wholeTimes } from "../../model/net.js";
import { quoteText } from "../../syntax/literals.js";

/** The marked places come first, since a trace shows only the first few variables of its first state. */
export function placeVariables({ places }: Net): Map<string, ModelVariable> {
  const fields = [...places.keys()].sort(
    (left, right) => Math.sign(places[right].tokens) - Math.sign(places[left].tokens),
  );
  return new Map(
    fields.map((field) => [
      places[field].name,
      {
        type: "integer",
        shape: [],
        fields: [field],
        isField: true,
        reader: (states) => (state) => states.field(state, field),
      },
    ]),
  );
}

/** The proposition of a marking that enables nothing. A place keeps its name. */
export function deadName({ places }: Net): string {
  const taken = new Set(places.flatMap(({ name, id }) => [name, id]));
  let name = "dead";
  while (taken.has(name)) name += "_marking";
  return name;
}

/** A place also goes by its id, and by its name with _ for what would need quotes, if that means no other place. */
function placeAliases({ places }: Net): Map<string, LanguageDefinition> {
  const meanings = new Map<string, string[]>();
  for (const { name } of places) {
    const plain = name.replace(/[^\p{L}\p{M}\p{N}_]/gu, "_");
    meanings.set(plain, meanings.has(plain) ? [] : [name]);
  }
  for (const { name, id = name } of places) meanings.set(id, [name]);
  for (const { name } of places) meanings.delete(name);
  return new Map([...meanings].flatMap(([alias, names]) => names.map((name) => [alias, { formula: quoteText(name) }])));
}

function enabling({ places }: Net, { arcs }: NetTransition): string {
  const conditions = [...arcs].flatMap(([index, some]) => {
    const [place, [least, most]] = [quoteText(places[index].name), enablingTokens(some)];
    return [...(least > 0 ? [`${place} >= ${least}`] : []), ...(most < Infinity ? [`${place} <= ${most}`] : [])];
  });
  return conditions.join(" && ") || "true";
}

function fireableAtoms(net: Net): [string, LanguageDefinition][] {
  const byName = new Map<string, NetTransition[]>();
  for (const transition of net.transitions) {
    for (const name of new Set([transition.name, transition.id ?? transition.name]))
      if (!byName.get(name)?.push(transition)) byName.set(name, [transition]);
  }
  return [...byName].map(([name, transitions]) => {
    const formula = transitions.map((transition) => enabling(net, transition)).join(" || ");
    const waits = transitions.some(({ interval }) => wholeTimes(interval)[0] > 0);
    const yields = transitions.some(({ yieldsTo }) => yieldsTo.length > 0);
    const now = `enabled(${quote(transitions[0].name)})`;
    const warning = `${fireableName(name)} asks about tokens only; ${now} is true where ${waits ? "the clock lets" : "the priorities let"} it fire too`;
    return [fireableName(name), { formula, ...((waits || yields) && { warning }) }];
  });
}

export function definitionsOf(net: Net): Map<string, LanguageDefinition> {
  const definitions = new Map([...placeAliases(net), ...fireableAtoms(net)]);
  const warning = `a net with intervals has no deadlock, as time goes on; for a marking that enables nothing, write ${deadName(net)}`;
  if (!net.isTimed) return definitions;
  return definitions
    .set(DEADLOCK_DEFINITION, { formula: "false", warning })
    .set(DEAD_MARKING, { formula: deadName(net) });
}
