// A graph keeps a constant array as its elements, under names such as `WCET[1]`, in order.
import { type ConstantValue, elementCount } from "../../graph/variables.js";
import type { Term, TermBuilder } from "./terms.js";

export function constantArray(
  name: string,
  constants: ReadonlyMap<string, ConstantValue>,
  terms: TermBuilder,
): Term | undefined {
  const elements = [...constants].filter(([other]) => other.startsWith(`${name}[`));
  const [lastName, last] = elements.at(-1) ?? [];
  const shape = lastName
    ?.slice(name.length)
    .match(/\d+/g)
    ?.map((index) => Number(index) + 1);
  if (!last || !shape || elementCount(shape) !== elements.length) return undefined;
  const values = elements.map(([, { value }]) => value);
  return { ...terms.variable(last.type, shape, (_state, element = 0) => values[element], []), isConstant: true };
}
