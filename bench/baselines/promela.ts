// A net without time as Promela, with one d_step for each transition.
import { enablingTokens, type Net } from "../../src/model/net.js";

/** No place may come to hold more than 255 tokens. */
export function promelaOf({ places, transitions }: Net): string {
  const steps = transitions.map(({ arcs }) => {
    const guards = [...arcs].flatMap(([place, some]) => {
      const [least, most] = enablingTokens(some);
      return [...(least > 0 ? [`p${place} >= ${least}`] : []), ...(most < Infinity ? [`p${place} <= ${most}`] : [])];
    });
    const moves = [...arcs].flatMap(([place, { input, output, reset }]) =>
      reset || input !== output ? `p${place} = ${reset ? output : `p${place} + (${output - input})`}` : [],
    );
    return `  :: d_step { ${[guards.join(" && ") || "true", ...moves].join("; ")} }`;
  });
  const variables = places.map(({ tokens }, place) => `byte p${place} = ${tokens};`);
  return [...variables, "active proctype net() {", "end: do", ...steps, "  od", "}", ""].join("\n");
}
