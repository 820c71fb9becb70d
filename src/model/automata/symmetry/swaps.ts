// Tests whether two processes may change places.
//
// Swapping two processes swaps their locations, their own variables and their ids. Doing the same to the text of the
// network gives one whose graph is the renamed graph, since the ids are only identities (see sorts.ts) and the order of
// the processes does not show (see joint-steps.ts). If the text is then as before, and so is each condition of the
// formulas, the swap is a symmetry.
import type { Place } from "../../../base/errors.js";
import { lazy } from "../../../base/work.js";
import type { Edge, Network, Part } from "../../network.js";
import type { Expression, Node, Variable } from "../../nodes.js";
import type { Naming } from "../../symmetry/row.js";
import { type Sort, Sorts, useValues } from "../../symmetry/sorts.js";
import { nodesIn, rewritten } from "../../traverse.js";
import { contains, exactly } from "../../types.js";
import type { NetworkModel } from "../model.js";
import { type Copies, copiesOf, idsOf, rootsOf, selectionsOf } from "./candidates.js";
import { isUnordered, orderedAt } from "./joint-steps.js";
import { Speller } from "./spelling.js";

type Line = readonly [text: string, place: Place];

interface Swap {
  readonly image: Int32Array;
  readonly speller: Speller;
}

function textsOf(lines: Iterable<Line>): Set<string> {
  return new Set(Array.from(lines, ([text]) => text));
}

function edgeText({ source, target, guard, sync, updates }: Edge, speller: Speller): string {
  return speller.spell([source, target, guard, sync, updates]);
}

function copied<Root extends Node>(roots: readonly Root[]): Root[] {
  return rewritten(roots, (node) => node);
}

/** A copy in which no node stands in two places, so that each constant has a sort of its own. */
function unshared(network: Network): Network {
  const one = (root: Expression | undefined): Expression | undefined => root && copied([root])[0];
  return {
    ...network,
    routines: network.routines.map((routine) => ({ ...routine, body: copied(routine.body) })),
    beforeUpdate: copied(network.beforeUpdate),
    afterUpdate: copied(network.afterUpdate),
    processes: network.processes.map((automaton) => ({
      ...automaton,
      locations: automaton.locations.map((location) => ({ ...location, invariant: one(location.invariant) })),
      edges: automaton.edges.map(({ guard, sync, updates, ...edge }) => ({
        ...edge,
        guard: one(guard),
        sync: sync && { ...sync, channel: one(sync.channel) as Expression },
        updates: copied(updates),
      })),
    })),
  };
}

function sortsOf(network: Network, conditions: readonly Expression[], copies: readonly Copies[]): Sorts {
  const { variables, routines, processes, beforeUpdate, afterUpdate } = network;
  const sorts = new Sorts(false);
  // A meta variable goes back to its first value.
  for (const { variable, initial, isMeta } of variables)
    useValues(sorts.of(variable), variable.type, isMeta ? "implied" : "held", initial, variable.place);
  const edges = processes.flatMap((automaton) => automaton.edges);
  const invariants = processes.flatMap(({ locations }) => locations.map(({ invariant }) => invariant));
  for (const root of [...invariants, ...edges.flatMap(({ guard, sync }) => [guard, sync?.channel]), ...conditions])
    if (root) sorts.addExpression(root, routines);
  for (const code of [beforeUpdate, afterUpdate, ...edges.map(({ updates }) => updates)]) sorts.addCode(code, routines);
  for (const { members, own } of copies) {
    const [first, ...others] = members.map((member) => own.get(member) ?? []);
    for (const other of others)
      for (const [at, variable] of other.entries()) sorts.of(variable).unite(sorts.of(first[at]));
  }
  for (const [first, ...others] of selectionsOf(network))
    for (const other of others) sorts.of(other).unite(sorts.of(first));
  sorts.finish();
  return sorts;
}

/** The single variables that no step changes, with their values. */
function settingsOf({ network: { typed, effects, layout, initial } }: NetworkModel): Map<Variable, number> {
  const updates = typed.processes.flatMap(({ edges }) => edges.flatMap((edge) => edge.updates));
  const { writes } = effects.of([...updates, ...typed.beforeUpdate, ...typed.afterUpdate]);
  const fixed = typed.variables.filter(({ variable }) => variable.type.kind === "int" && !writes.has(variable));
  return new Map(fixed.map(({ variable }) => [variable, initial[layout.startOf(variable)]]));
}

export class Swaps {
  readonly copies: readonly Copies[];
  readonly sorts: Sorts;
  readonly ids: ReadonlyMap<Sort, Naming>;
  private readonly network: Network;
  private readonly conditions: readonly Expression[];
  private readonly settings: ReadonlyMap<Variable, number>;
  private readonly numbers: ReadonlyMap<Variable, number>;
  private readonly words = new Map<string, number>();
  private readonly paired: ReadonlySet<string>;
  // Most lookalikes differ in their own lines, and then none of this is needed.
  private readonly orderedAt = lazy(() => orderedAt(this.model.network));
  private readonly unorderedVectors = lazy(() =>
    this.network.vectors.map((vector) => isUnordered(vector, this.model.network)),
  );
  private readonly unswapped = lazy(() => textsOf(this.lines(this.swapOf(new Map(), 0, 0))));

  constructor(
    private readonly model: NetworkModel,
    conditions: readonly Expression[],
  ) {
    const network = unshared(model.network.typed);
    this.network = network;
    this.conditions = copied(conditions);
    this.copies = copiesOf(network);
    this.sorts = sortsOf(network, this.conditions, this.copies);
    this.settings = settingsOf(model);
    this.ids = idsOf(network, this.copies, this.sorts, this.settings);
    this.numbers = new Map([...model.network.layout.homes.keys()].map((variable, at) => [variable, at]));
    this.paired = new Set(network.vectors.flat().map(({ process, event }) => `${process} ${event}`));
  }

  /** Where the model treats two processes differently, if it does. */
  obstacle({ own }: Copies, one: number, other: number): Place | undefined {
    const obvious = this.partnerObstacle(one, other) ?? this.idObstacle(one, other);
    if (obvious) return obvious;
    const swap = this.swapOf(own, one, other);
    const firstNew = (lines: Iterable<Line>, known: ReadonlySet<string>): Place | undefined => {
      for (const [text, place] of lines) if (!known.has(text)) return this.causeAt(place, one);
      return undefined;
    };
    return (
      firstNew(this.linesOf(one, swap), textsOf(this.linesOf(other, this.swapOf(own, one, one)))) ??
      this.orderedAt()[one] ??
      this.orderedAt()[other] ??
      firstNew(this.lines(swap), this.unswapped())
    );
  }

  /** Whether the formulas read the same after the swap. */
  isUnseen({ own }: Copies, one: number, other: number): boolean {
    const [before, after] = [one, other].map((partner) => this.swapOf(own, one, partner).speller);
    return this.conditions.every((condition) => before.spell(condition) === after.spell(condition));
  }

  /** An id that is used as a number shows up as a difference wherever it stands, so that use is the better cause. */
  private causeAt(place: Place, process: number): Place {
    const { edges, args } = this.network.processes[process];
    const edge = edges.find((some) => some.place === place);
    const id = nodesIn(edge ? rootsOf(edge) : []).find(
      (node) => node.kind === "constant" && node.value === args[0]?.value,
    );
    return (id?.kind === "constant" && this.sorts.of(id).numberAt()) || place;
  }

  /** A quick test of the vectors, by their processes alone. */
  private partnerObstacle(one: number, other: number): Place | undefined {
    const { vectors, processes } = this.network;
    const partnersOf = (member: number, counterpart: number): string => {
      const joined = vectors.filter((vector) => vector.some(({ process }) => process === member));
      const nameOf = ({ process }: Part): number => (process === member ? -1 : process === counterpart ? -2 : process);
      return [...new Set(joined.map((vector) => `${vector.map(nameOf).sort()}`))].sort().join(";");
    };
    return partnersOf(one, other) === partnersOf(other, one) ? undefined : processes[other].place;
  }

  private idObstacle(one: number, other: number): Place | undefined {
    for (const [{ uses }, { values: ids }] of this.ids) {
      if (ids[one] === undefined && ids[other] === undefined) continue;
      if (ids[one] === undefined || ids[other] === undefined) return this.network.processes[other].place;
      const parting = uses.find(
        ({ kind, values }) =>
          kind !== "literal" &&
          kind !== "held" &&
          contains(values, exactly(ids[one])) !== contains(values, exactly(ids[other])),
      );
      if (parting) return parting.place;
    }
    return undefined;
  }

  private swapOf(own: Copies["own"], one: number, other: number): Swap {
    const image = Int32Array.from(this.network.processes.keys()).with(one, other).with(other, one);
    const [left, right] = [own.get(one) ?? [], own.get(other) ?? []];
    const pairs = left.flatMap((variable, at): [Variable, Variable][] => [
      [variable, right[at]],
      [right[at], variable],
    ]);
    return { image, speller: this.speller(image, new Map(pairs)) };
  }

  private speller(image: Int32Array, partners: ReadonlyMap<Variable, Variable>): Speller {
    return new Speller(
      this.network.routines,
      {
        variable: (variable) => this.numbers.get(partners.get(variable) ?? variable) as number,
        constant: (node) => this.ids.get(this.sorts.of(node))?.renamed(node.value, image) ?? node.value,
        cap: (constraint) => this.model.network.ranges.boundOf(constraint),
      },
      this.words,
    );
  }

  private *linesOf(process: number, { image, speller }: Swap): Generator<Line> {
    const { locations, edges } = this.network.processes[process];
    for (const [at, { isUrgent, isCommitted, invariant, place }] of locations.entries())
      yield [`in ${image[process]} ${at} ${speller.spell([isUrgent, isCommitted, invariant])}`, place];
    for (const edge of edges)
      yield [
        `edge ${image[process]} ${edgeText(edge, speller)} ${this.paired.has(`${process} ${edge.event}`)}`,
        edge.place,
      ];
  }

  /** All that decides what the network does, in lines whose order does not matter. */
  private *lines(swap: Swap): Generator<Line> {
    const { processes, vectors, variables, beforeUpdate, afterUpdate } = this.network;
    const { image, speller } = swap;
    for (const process of processes.keys()) yield* this.linesOf(process, swap);
    const known = new Map<string, Line>();
    const partOf = ({ process, event, isWeak }: Part): Line => {
      const key = `${process} ${isWeak} ${event}`;
      if (!known.has(key)) {
        const edges = processes[process].edges.filter((edge) => edge.event === event);
        const texts = edges.map((edge) => edgeText(edge, speller)).sort();
        known.set(key, [`${image[process]} ${isWeak} ${texts}`, (edges[0] ?? processes[process]).place]);
      }
      return known.get(key) as Line;
    };
    for (const [at, vector] of vectors.entries()) {
      const parts = vector.map((part) => partOf(part)[0]);
      yield [`vector ${(this.unorderedVectors()[at] ? parts.sort() : parts).join(";")}`, partOf(vector[0])[1]];
    }
    yield [
      `hooks ${speller.spell([beforeUpdate, afterUpdate])}`,
      ([...beforeUpdate, ...afterUpdate][0] ?? processes[0]).place,
    ];
    // Processes with different settings could change places, but would never be alike.
    const owned = new Set(this.copies.flatMap(({ own }) => [...own.values()].flat()));
    for (const { variable, initial, isMeta } of variables.filter((some) => owned.has(some.variable))) {
      const setting = this.sorts.placeOf(variable) && this.settings.get(variable);
      const value =
        setting === undefined ? "" : (this.ids.get(this.sorts.of(variable))?.renamed(setting, image) ?? setting);
      const isForgotten = isMeta && !this.model.abstraction.meta?.includes(variable.name);
      yield [`own ${speller.spell(variable)} ${value} ${isForgotten && initial}`, variable.place];
    }
  }
}
