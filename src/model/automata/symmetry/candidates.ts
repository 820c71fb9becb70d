// Guesses which processes are copies of each other, which variables each has to itself, and which numbers are its ids.
// A wrong guess does no harm, since swaps.ts tests every swap.
import { describePlace } from "../../../base/errors.js";
import type { Edge, Network, Process } from "../../network.js";
import type { Constant, Node, Variable } from "../../nodes.js";
import { groupsOf } from "../../symmetry/families.js";
import { routinesCalled } from "../../symmetry/rounds.js";
import { Naming } from "../../symmetry/row.js";
import type { Sort, Sorts } from "../../symmetry/sorts.js";
import { nodesIn } from "../../traverse.js";
import { typeText } from "./spelling.js";

export interface Copies {
  readonly members: readonly number[];
  /** By process. Those at one position correspond, and the first is its location. */
  readonly own: ReadonlyMap<number, readonly Variable[]>;
}

export function rootsOf({ guard, sync, updates }: Edge): Node[] {
  return [guard, sync?.channel, ...updates].filter((root) => root !== undefined);
}

/** With that of the routines that it calls. */
function codeOf({ locations, edges }: Process, { routines }: Network): Node[] {
  const roots = [...locations.flatMap(({ invariant }) => invariant ?? []), ...edges.flatMap(rootsOf)];
  return nodesIn([...roots, ...[...routinesCalled(roots, routines)].flatMap(({ body }) => body)]);
}

function outlineOf({ locations, edges }: Process): string {
  return `${locations.length} ${edges.map(({ source, target }) => `${source}-${target}`).sort()}`;
}

export function lookalikesOf({ processes }: Network): number[][] {
  return groupsOf(processes.keys(), (at) => outlineOf(processes[at])).filter(({ length }) => length > 1);
}

export function copiesOf(network: Network): Copies[] {
  const { processes } = network;
  const claimed = new Set<Variable>();
  return lookalikesOf(network).flatMap((alike) => {
    const used = alike.map((at) => {
      const mentioned = codeOf(processes[at], network).flatMap((node) =>
        node.kind === "variable" ? node.variable : [],
      );
      const lasting = mentioned.filter(({ storage }) => storage === "state" || storage === "fixed");
      return new Set([processes[at].location, ...processes[at].variables, ...lasting]);
    });
    const isPrivate = (variable: Variable): boolean =>
      !claimed.has(variable) && used.filter((some) => some.has(variable)).length === 1;
    const own = new Map(alike.map((at, nth) => [at, [...used[nth]].filter(isPrivate)]));
    for (const variable of [...own.values()].flat()) claimed.add(variable);
    return groupsOf(alike, (at) => `${own.get(at)?.map(({ type }) => typeText(type))}`)
      .filter(({ length }) => length > 1)
      .map((members) => ({ members, own }));
  });
}

/** For each `select`, the constants that stand for its value. They are best given one sort. */
export function selectionsOf({ processes }: Network): Constant[][] {
  const selecting = processes.flatMap(({ edges }) => groupsOf(edges, ({ place }) => describePlace(place)));
  return selecting.flatMap((copies) => {
    const nodes = copies.map((edge) => nodesIn(rootsOf(edge)));
    return copies[0].selected.map((_, nth) => {
      const values = copies.map(({ selected }) => selected[nth]?.value.value);
      const follows = (at: number): boolean =>
        nodes.every(({ [at]: node }, copy) => node?.kind === "constant" && node.value === values[copy]);
      return new Set(values).size > 1 ? nodes.flatMap((some) => some.filter((_, at) => follows(at)) as Constant[]) : [];
    });
  });
}

/** The value that stands out in one list: no other has it as often. */
function outstandingOf(values: readonly number[], others: readonly (readonly number[])[]): number | undefined {
  const count = (list: readonly number[], value: number): number => list.filter((some) => some === value).length;
  return values.find((value) => others.every((other) => count(other, value) < count(values, value)));
}

/** `settings` are the values of variables that never change, such as parameters. */
export function idsOf(
  network: Network,
  copies: readonly Copies[],
  sorts: Sorts,
  settings: ReadonlyMap<Variable, number>,
): Map<Sort, Naming> {
  const ids = new Map<Sort, Naming>();
  for (const { members, own } of copies) {
    const literals = members.map((at) => [
      ...codeOf(network.processes[at], network).flatMap((node) =>
        node.kind === "constant" ? { sort: sorts.of(node), value: node.value } : [],
      ),
      ...(own.get(at) ?? []).flatMap((variable) =>
        settings.has(variable) ? { sort: sorts.of(variable), value: settings.get(variable) as number } : [],
      ),
    ]);
    for (const sort of new Set(literals[0].map((literal) => literal.sort))) {
      if (ids.has(sort) || sort.numberAt()) continue;
      const lists = literals.map((some) => some.flatMap((literal) => (literal.sort === sort ? literal.value : [])));
      const named = lists.flatMap((list, nth): [number, number][] => {
        const id = outstandingOf(list, lists.toSpliced(nth, 1));
        return id === undefined ? [] : [[members[nth], id]];
      });
      if (named.length > 1) ids.set(sort, new Naming(named));
    }
  }
  return ids;
}
