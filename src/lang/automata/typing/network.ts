// From a network as it is written to its typed form, and to the names that its queries can use.
import { distinct } from "../../../base/diagnostic.js";
import type { Network, Process } from "../../../model/network.js";
import { BOOLEAN, CONDITION } from "../../../model/types.js";
import { type Env, requireDeclared } from "../../constants.js";
import { type Binding, bindingOf, Scope } from "../../typing/scope.js";
import type { WrittenNetwork } from "../syntax/tree.js";
import { Declarations } from "./declarations.js";
import { callsAtStart, updateHook } from "./hooks.js";
import { type Instantiated, instantiate } from "./instances.js";
import { typedProcess } from "./processes.js";
import { bindingFor, numberAt, type Typed } from "./types.js";
import type { NetworkUnit } from "./unit.js";

export interface TypedNetwork {
  readonly network: Network;
  /** With which queries are typed, and where they find their names. */
  readonly unit: NetworkUnit;
  readonly scope: Scope;
}

function isIn({ location, place }: Process, number: number): Typed {
  const [left, right] = [bindingOf(location).value, numberAt(place, number)];
  return { kind: "binary", operator: "==", left, right, type: BOOLEAN, place };
}

/** Each of TChecker's labels holds in any location that carries it. */
function labelsOf(processes: readonly Process[]): Map<string, Binding> {
  const tests = new Map<string, Typed[]>();
  for (const automaton of processes) {
    for (const [number, { labels }] of automaton.locations.entries())
      for (const label of labels) tests.set(label, [...(tests.get(label) ?? []), isIn(automaton, number)]);
  }
  return new Map(
    [...tests].map(([label, operands]) => [
      label,
      { value: { kind: "any", operands, type: BOOLEAN, place: operands[0].place } },
    ]),
  );
}

/** Beyond the global names, a query sees the processes, the labels and `deadlock`. */
function queryScope(globals: Scope, instances: readonly Instantiated[], processes: readonly Process[]): Scope {
  const [{ place }] = processes;
  const names = labelsOf(processes);
  const families = new Map<string, Map<string, Binding>>();
  const outerNames = globals.entries().length;
  for (const [at, automaton] of processes.entries()) {
    const { name, family } = automaton;
    const members = new Map(instances[at].scope.entries().slice(outerNames));
    for (const [number, location] of automaton.locations.entries())
      members.set(location.name, { value: isIn(automaton, number) });
    const binding = bindingFor({ kind: "process", name, members, label: names.get(name) }, place);
    const made = (families.get(family) ?? new Map<string, Binding>()).set(name, binding);
    families.set(family, made);
    names.set(family, name === family ? binding : bindingFor({ kind: "template", processes: made }, place));
  }
  names.set("deadlock", { value: { kind: "context", name: "deadlock", type: CONDITION, place } });
  const scope = new Scope(globals);
  for (const [name, binding] of names) scope.declare(name, binding, place);
  return scope;
}

function networkOf(written: WrittenNetwork, instances: readonly Instantiated[], declarations: Declarations): Network {
  const { unit, variables, channels } = declarations;
  const { items } = written;
  const processes = instances.flatMap((instance) => {
    declarations.reserve(1, instance.template.place);
    return unit.problems.attempt(() => typedProcess(unit, instance)) ?? [];
  });
  const vectors = (written.vectors ?? []).map((vector) =>
    vector.map(({ process: owner, event, isWeak }) => ({
      process: processes.findIndex(({ name }) => name === owner),
      event,
      isWeak,
    })),
  );
  return {
    variables,
    channels,
    routines: unit.routines,
    processes,
    vectors,
    atStart: callsAtStart(items, instances, declarations),
    beforeUpdate: updateHook("before_update", items, declarations),
    afterUpdate: updateHook("after_update", items, declarations),
    usedAsNumbers: new Map(unit.usedAsNumbers),
    warnings: [...written.warnings, ...distinct(unit.warnings)],
  };
}

export function typedNetwork(written: WrittenNetwork, env: Env = {}): TypedNetwork {
  const declarations = new Declarations(env, written.indexesSingles === true);
  const { unit } = declarations;
  const [network, instances] = unit.problems.gather(() => {
    const made = instantiate(written, declarations);
    if (unit.problems.failures === 0) requireDeclared(env, [...declarations.constants], "const");
    return [networkOf(written, made, declarations), made] as const;
  });
  return { network, unit, scope: queryScope(declarations.globals, instances, network.processes) };
}
