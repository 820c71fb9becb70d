// What a graph keeps of a network's states: locations as propositions, and variables. Clocks are left out, since a
// saved graph would not know their caps.
import type { ModelVariable } from "../../explore/model.js";
import { countOf, leavesOf, type Type } from "../types.js";
import type { CompiledNetwork } from "./compiled.js";

export interface Propositions {
  readonly names: readonly string[];
  /** For each process and location, the numbers of those that it makes true. */
  readonly byLocation: readonly (readonly number[])[][];
}

export function propositionsOf({ processes }: CompiledNetwork): Propositions {
  const names = [...new Set(processes.flatMap(({ locations }) => locations.flatMap(({ labels }) => labels)))];
  const numbers = new Map(names.map((label, number) => [label, number]));
  const byLocation = processes.map((automaton) =>
    automaton.locations.map(({ name, labels }) => [
      names.push(`${automaton.name}.${name}`) - 1,
      ...labels.map((label) => numbers.get(label) as number),
    ]),
  );
  return { names, byLocation };
}

/** The lengths of an array of numbers whose indices all start at 0, as a graph's do. */
function plainShapeOf(type: Type): number[] | undefined {
  if (type.kind === "int") return [];
  const inner = type.kind === "array" && type.indices.least === 0 && plainShapeOf(type.element);
  return inner ? [countOf(type.indices), ...inner] : undefined;
}

export function variablesOf({ typed, layout }: CompiledNetwork): Map<string, ModelVariable> {
  const columns = new Map<string, ModelVariable>();
  const add = (name: string, type: Type, shape: readonly number[], fields: readonly number[]): void => {
    if (type.kind !== "int") return;
    columns.set(name, {
      type: type.isBoolean ? "boolean" : "integer",
      shape,
      fields,
      reader: (states) => (state, element) => states.field(state, fields[element]),
    });
  };
  for (const { variable, isMeta } of typed.variables) {
    if (isMeta) continue;
    const [{ type }, fields] = [variable, layout.fieldsOf(variable)];
    const [shape, leaves] = [plainShapeOf(type), leavesOf(type)];
    if (shape) add(variable.name, leaves[0].type, shape, fields);
    else for (const [at, leaf] of leaves.entries()) add(variable.name + leaf.path, leaf.type, [], [fields[at]]);
  }
  return columns;
}
