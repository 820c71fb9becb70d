// Types the locations and edges of each process. An edge with a `select` becomes one edge for each value.
import { quote } from "../../../base/text.js";
import { conditionOf, isConvex } from "../../../model/automata/conditions.js";
import type { Edge, Location, Process } from "../../../model/network.js";
import type { Variable } from "../../../model/nodes.js";
import type { ChannelType } from "../../../model/types.js";
import { modelError, typeMismatch } from "../../typing/errors.js";
import type { Scope } from "../../typing/scope.js";
import { unsupported } from "../syntax/refusals.js";
import type { Binder, Expression, Template, WrittenEdge, WrittenLocation } from "../syntax/tree.js";
import { typedUpdates } from "./functions.js";
import type { Instantiated } from "./instances.js";
import { Expressions } from "./operators.js";
import { knownValue, type Typed, typeText } from "./types.js";
import { LABEL, type NetworkUnit } from "./unit.js";

interface Selection {
  readonly scope: Scope;
  readonly selected: Edge["selected"];
}

/** An edge into a branchpoint and a branch out of it are one step. */
function withoutBranchpoints({ edges }: Template): WrittenEdge[] {
  return edges.flatMap((edge) => {
    if (edge.source.isBranchpoint) return [];
    if (!edge.target.isBranchpoint) return [edge];
    return edges
      .filter(({ source }) => source === edge.target)
      .map(({ target, selects, guard, sync, updates, place }) => {
        if (guard || target.isBranchpoint || (sync && edge.sync)) {
          const reason = "a branch cannot have a guard or a second synchronisation, or lead to a branchpoint";
          throw modelError(reason, place, "use a committed location in place of the branchpoint");
        }
        const labels = { selects: [...edge.selects, ...selects], updates: [...edge.updates, ...updates] };
        return { ...edge, ...labels, target, sync: edge.sync ?? sync };
      });
  });
}

export function requireOnlyReads({ effects }: NetworkUnit, typed: Typed, { place }: Expression): void {
  const [written] = effects.of([typed]).writes;
  if (written)
    throw modelError(`this changes ${quote(written.name)}`, place, 'only an update may; to compare, write "=="');
}

function selections(unit: NetworkUnit, binders: readonly Binder[], outer: Scope): Selection[] {
  let all: Selection[] = [{ scope: outer, selected: [] }];
  for (const binder of binders) {
    all = all.flatMap(({ scope, selected }) =>
      [...new Expressions(unit, scope).eachValue(binder)].map(([inner, value]) => ({
        scope: inner.scope,
        selected: [...selected, { name: binder.name, value }],
      })),
    );
  }
  return all;
}

/** None if it always holds. */
function typedTest(unit: NetworkUnit, expression: Expression | undefined, scope: Scope): Typed | undefined {
  if (!expression) return undefined;
  const test = new Expressions(unit, scope, LABEL).timedCondition(expression);
  requireOnlyReads(unit, test, expression);
  return knownValue(test) ? undefined : test;
}

function typedChannel(unit: NetworkUnit, expression: Expression, scope: Scope): Typed {
  const { value } = new Expressions(unit, scope, LABEL).locate(expression, false);
  if (value.type.kind !== "channel") throw typeMismatch(typeText(value.type), "a channel", expression.place);
  requireOnlyReads(unit, value, expression);
  return value;
}

function typedLocation(unit: NetworkUnit, written: WrittenLocation, scope: Scope): Location {
  const { name, isInitial = false, isUrgent = false, isCommitted = false, labels = [], place } = written;
  const invariant = typedTest(unit, written.invariant, scope);
  const gap = conditionOf(invariant).comparisons.find((comparison) => !isConvex(comparison));
  if (gap)
    throw modelError("time could leave this invariant and enter it again", gap.constraint.place, "use upper bounds");
  return { name, isInitial, isUrgent, isCommitted, labels, invariant, place };
}

/** None if the guard is never true. */
function typedLabels(
  unit: NetworkUnit,
  edge: WrittenEdge,
  scope: Scope,
): Pick<Edge, "guard" | "sync" | "updates"> | undefined {
  const { problems } = unit;
  const guard = problems.attempt(() => typedTest(unit, edge.guard, scope));
  if (guard && knownValue(guard) === 0) return undefined;
  const sync = problems.attempt(() => {
    if (!edge.sync) return undefined;
    const channel = typedChannel(unit, edge.sync.channel, scope);
    const [timed] = (channel.type as ChannelType).isUrgent ? conditionOf(guard).comparisons : [];
    if (timed) throw unsupported("clock guards on urgent channels", timed.constraint.place);
    return { channel, sends: edge.sync.sends };
  });
  return { guard, sync, updates: typedUpdates(unit, edge.updates, scope) };
}

export function typedProcess(unit: NetworkUnit, { template, scope, ...instance }: Instantiated): Process {
  const { problems } = unit;
  const { place } = template;
  const written = template.locations.filter((location) => !location.isBranchpoint);
  if (!written.some((location) => location.isInitial))
    throw modelError(`${quote(template.name)} has no initial location`, place, "mark one as initial");
  const numbers = new Map(written.map((location, number) => [location, number]));
  const edges: Edge[] = [];
  for (const edge of withoutBranchpoints(template)) {
    const [source, target] = [edge.source, edge.target].map((end) => numbers.get(end) as number);
    for (const { scope: inner, selected } of problems.attempt(() => selections(unit, edge.selects, scope)) ?? []) {
      const labels = typedLabels(unit, edge, inner);
      if (labels) edges.push({ source, target, selected, event: edge.event, ...labels, place: edge.place });
    }
  }
  const locations = written.flatMap((each) => problems.attempt(() => typedLocation(unit, each, scope)) ?? []);
  const location: Variable = {
    name: instance.name,
    type: { kind: "int", least: 0, most: written.length - 1 },
    storage: "state",
    place,
  };
  return { ...instance, location, locations, edges, place };
}
