// Finds the processes that may change places, whether a scalar set, a range of ids or a script has made them.
//
// Swapping two processes swaps their locations, their own variables and their ids. Doing the same to the text of the
// network gives one whose graph is the renamed graph, since the ids are only identities (see sorts.ts) and the order of
// the processes does not show (see joint-steps.ts). If the text is then as before, and so is each condition of the
// formulas, the swap is a symmetry. Swaps with one process generate every permutation of a family.
import type { Place } from "../../../base/errors.js";
import type { Model } from "../../../explore/model.js";
import type { Edge, Network } from "../../network.js";
import type { Expression, Node, Variable } from "../../nodes.js";
import type { Observation } from "../../reduce/observation.js";
import type { Analysis, Distinction } from "../../symmetry/outcome.js";
import type { Naming } from "../../symmetry/row.js";
import { type Sort, Sorts, useValues } from "../../symmetry/sorts.js";
import { nodesIn, rewritten } from "../../traverse.js";
import { contains, exactly } from "../../types.js";
import type { NetworkModel } from "../model.js";
import type { ConditionTyper } from "../orders/ample-sets.js";
import { type Copies, copiesOf, idsOf, lookalikesOf, rootsOf, selectionsOf } from "./candidates.js";
import { isUnordered, orderedAt } from "./joint-steps.js";
import { Speller } from "./spelling.js";
import { familyOf, NetworkSymmetry } from "./states.js";

type Line = readonly [text: string, place: Place];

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

class Swaps {
  readonly copies: readonly Copies[];
  readonly sorts: Sorts;
  readonly ids: ReadonlyMap<Sort, Naming>;
  private readonly network: Network;
  private readonly conditions: readonly Expression[];
  private readonly settings: ReadonlyMap<Variable, number>;
  private readonly numbers: ReadonlyMap<Variable, number>;
  private readonly words = new Map<string, number>();
  private readonly orderedAt: readonly (Place | undefined)[];
  private readonly unorderedVectors: readonly boolean[];
  private readonly unswapped: ReadonlySet<string>;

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
    this.orderedAt = orderedAt(model.network);
    this.unorderedVectors = network.vectors.map((vector) => isUnordered(vector, model.network));
    const identity = Int32Array.from(network.processes.keys());
    this.unswapped = new Set([...this.lines(identity, new Map(), 0)].map(([text]) => text));
  }

  /** Where the model treats two processes differently, if it does. */
  obstacle({ own }: Copies, one: number, other: number): Place | undefined {
    const obstacle = this.orderedAt[one] ?? this.orderedAt[other] ?? this.idObstacle(one, other);
    if (obstacle) return obstacle;
    for (const [text, place] of this.lines(...this.swapOf(own, one, other), one))
      if (!this.unswapped.has(text)) return this.causeAt(place, one);
    return undefined;
  }

  /** Whether the formulas read the same after the swap. */
  isUnseen({ own }: Copies, one: number, other: number): boolean {
    const [before, after] = [one, other].map((partner) => this.speller(...this.swapOf(own, one, partner)));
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

  private swapOf(own: Copies["own"], one: number, other: number): [Int32Array, Map<Variable, Variable>] {
    const image = Int32Array.from(this.network.processes.keys()).with(one, other).with(other, one);
    const [left, right] = [own.get(one) ?? [], own.get(other) ?? []];
    const pairs = left.flatMap((variable, at): [Variable, Variable][] => [
      [variable, right[at]],
      [right[at], variable],
    ]);
    return [image, new Map(pairs)];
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

  /** All that decides what the network does, in lines whose order does not matter. Those of `first` come first. */
  private *lines(image: Int32Array, partners: ReadonlyMap<Variable, Variable>, first: number): Generator<Line> {
    const { processes, vectors, variables, beforeUpdate, afterUpdate } = this.network;
    const speller = this.speller(image, partners);
    const paired = new Set(vectors.flat().map(({ process, event }) => `${process} ${event}`));
    const edgeText = ({ source, target, guard, sync, updates }: Edge): string =>
      speller.spell([source, target, guard, sync, updates]);
    for (const process of new Set([first, ...processes.keys()])) {
      const { locations, edges } = processes[process];
      for (const [at, { isUrgent, isCommitted, invariant, place }] of locations.entries())
        yield [`in ${image[process]} ${at} ${speller.spell([isUrgent, isCommitted, invariant])}`, place];
      for (const edge of edges)
        yield [`edge ${image[process]} ${edgeText(edge)} ${paired.has(`${process} ${edge.event}`)}`, edge.place];
    }
    for (const [at, vector] of vectors.entries()) {
      const groups = vector.map(({ process, event }) =>
        processes[process].edges.filter((edge) => edge.event === event),
      );
      const parts = vector.map(
        ({ process, isWeak }, nth) => `${image[process]} ${isWeak} ${groups[nth].map(edgeText).sort()}`,
      );
      const { place } = groups.flat()[0] ?? processes[first];
      yield [`vector ${(this.unorderedVectors[at] ? parts.sort() : parts).join(";")}`, place];
    }
    yield [
      `hooks ${speller.spell([beforeUpdate, afterUpdate])}`,
      ([...beforeUpdate, ...afterUpdate][0] ?? processes[first]).place,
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

export function analyseNetwork(model: NetworkModel, observation: Observation): Analysis | undefined {
  const { typed } = model.network;
  if (model.starts.length > 1 || lookalikesOf(typed).length === 0) return undefined;
  const typer = (model as Model).interpreter as Model["interpreter"] & ConditionTyper;
  const conditions = observation.conditions.map((condition) => typer.typed(condition));
  if (conditions.includes(undefined)) return undefined;
  const swaps = new Swaps(
    model,
    conditions.flatMap((parts) => parts ?? []),
  );
  const { sorts, ids, copies } = swaps;
  const symmetryOf = (groups: readonly (readonly number[])[]): NetworkSymmetry =>
    new NetworkSymmetry(model, groups, copies, sorts, (sort) => ids.get(sort.root));
  const groups: number[][] = [];
  const distinctions: Distinction[] = [];
  for (const some of copies) {
    const alike = classesOf(some.members, (one, other) => {
      const place = swaps.obstacle(some, one, other);
      const isCopy = typed.processes[one].family === typed.processes[other].family;
      if (place?.file === typed.processes[one].place.file && isCopy && distinctions.at(-1)?.members !== some.members)
        distinctions.push({ members: some.members, place });
      return !place;
    });
    for (const members of alike.filter(({ length }) => length > 1)) {
      const symmetry = symmetryOf([members]);
      groups.push(
        ...classesOf(members, (one, other) => swaps.isUnseen(some, one, other) && symmetry.keepsCaps(one, other)),
      );
    }
  }
  const movable = groups.filter(({ length }) => length > 1);
  return {
    names: typed.processes.map(({ name }) => name),
    families: movable.map(familyOf),
    distinctions,
    symmetry: () => symmetryOf(movable),
  };
}

/** The classes of an equivalence. */
function classesOf(members: readonly number[], areAlike: (one: number, other: number) => boolean): number[][] {
  const classes: number[][] = [];
  for (const member of members)
    if (!classes.find(([first]) => areAlike(first, member))?.push(member)) classes.push([member]);
  return classes;
}
