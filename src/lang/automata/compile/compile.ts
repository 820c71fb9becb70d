// From a network as it is written to one that runs.
import type { Place } from "../../../base/errors.js";
import { Scope } from "../../compiler/scope.js";
import { type Env, requireDeclared } from "../../constants.js";
import type { WrittenNetwork } from "../syntax/tree.js";
import { isStrict, NO_CLOCKS } from "./clocks.js";
import { Declarations } from "./declarations.js";
import { Variable } from "./estimates.js";
import { startedValues, updateHook } from "./hooks.js";
import { type Instantiated, instantiate } from "./instances.js";
import type { Clock, Network, Part, Process } from "./network.js";
import { ProcessCompiler } from "./processes.js";
import { BOOL, leavesOf, type Stored, type Type } from "./types.js";

/** For each of TChecker's labels, the pairs of a process and a location that carry it. */
export function labelsOf(processes: readonly Process[]): Map<string, [Process, location: number][]> {
  const carriers = new Map<string, [Process, number][]>();
  for (const automaton of processes) {
    for (const [number, { labels }] of automaton.locations.entries())
      for (const label of labels) carriers.set(label, [...(carriers.get(label) ?? []), [automaton, number]]);
  }
  return carriers;
}

function isInOneOf(name: string, locations: readonly [Process, location: number][]): Stored {
  const js = `(+(${locations.map(([{ field }, location]) => `s[${field}] === ${location}`).join(" || ")}))`;
  const fields = [...new Set(locations.map(([{ field }]) => field))];
  return { js, type: BOOL, variable: new Variable(name, fields) };
}

/** Beyond the global names, a query sees the processes, the labels and `deadlock`. */
function queryScope(
  globals: Scope<Type>,
  instances: readonly Instantiated[],
  processes: readonly Process[],
): Scope<Type> {
  const names = new Map<string, Stored>();
  for (const [label, carriers] of labelsOf(processes)) names.set(label, isInOneOf(label, carriers));
  const families = new Map<string, Map<string, Stored>>();
  const outerNames = globals.entries().length;
  for (const [at, { name, member, scope }] of instances.entries()) {
    const members = new Map<string, Stored>(scope.entries().slice(outerNames));
    for (const [number, location] of processes[at].locations.entries())
      members.set(location.name, isInOneOf(name, [[processes[at], number]]));
    const process: Stored = { js: "0", type: { kind: "process", name, members }, label: names.get(name) };
    const family = (families.get(member) ?? new Map<string, Stored>()).set(name, process);
    families.set(member, family);
    names.set(member, name === member ? process : { js: "0", type: { kind: "template", processes: family } });
  }
  names.set("deadlock", { js: "isDeadlock", type: { ...NO_CLOCKS, seeksDeadlock: true } });
  const scope = new Scope(globals);
  for (const [name, binding] of names) scope.declare(name, binding, processes[0].place);
  return scope;
}

/** A process that joins a step only if it can stays out where its guard fails, and that negation is strict. */
function strictnessOf(processes: readonly Process[], vectors: readonly (readonly Part[])[]): Place | undefined {
  const weak = vectors.flat().filter(({ isWeak }) => isWeak);
  for (const { locations, edges } of processes) {
    const strict = [...locations, ...edges].flatMap(({ comparisons }) => comparisons).find(isStrict);
    const optional = edges.find(
      ({ sync, process, event, comparisons }) =>
        comparisons.length > 0 &&
        (sync
          ? sync.isBroadcast && !sync.sends
          : weak.some((part) => part.process === process && part.event === event)),
    );
    const first = strict ?? optional?.comparisons[0];
    if (first) return first.place;
  }
  return undefined;
}

function clocksOf({ variables }: Declarations): Clock[] {
  return variables.flatMap(({ variable: { name, fields }, type }) =>
    leavesOf(type).flatMap((leaf, at) =>
      leaf.type.kind === "clock" ? [{ name: name + leaf.path, field: fields[at] }] : [],
    ),
  );
}

export function compileNetwork(written: WrittenNetwork, env: Env = {}): Network {
  const declarations = new Declarations(env, written.indexesSingles === true);
  const { unit, channels, variables } = declarations;
  const instances = instantiate(written, declarations);
  requireDeclared(env, [...declarations.constants], "const");
  const compiler = new ProcessCompiler(unit);
  const processes = instances.map((instance, number) =>
    compiler.compile(instance, number, declarations.field(0, instance.template.place)),
  );
  const vectors = (written.vectors ?? []).map((vector) =>
    vector.map((part) => ({ ...part, process: processes.findIndex(({ name }) => name === part.process) })),
  );
  return {
    unit,
    scope: queryScope(declarations.globals, instances, processes),
    initial: startedValues(written.items, instances, declarations),
    beforeUpdate: updateHook("before_update", written.items, declarations),
    afterUpdate: updateHook("after_update", written.items, declarations),
    processes,
    vectors,
    channels,
    variables,
    clocks: clocksOf(declarations),
    strictness: strictnessOf(processes, vectors),
    warnings: [...written.warnings, ...unit.warnings],
  };
}
