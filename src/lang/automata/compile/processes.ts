// Compiles the locations and edges of each process. An edge with a `select` becomes one edge for each value.
import type { Place } from "../../../base/errors.js";
import { quote } from "../../../base/text.js";
import { modelError, typeMismatch } from "../../compiler/code.js";
import { Scope } from "../../compiler/scope.js";
import { unsupported } from "../syntax/refusals.js";
import type { Binder, Expression, Statement, Template, WrittenEdge, WrittenLocation } from "../syntax/tree.js";
import { conditionOf, isConvex } from "./clocks.js";
import { hull, type Interval } from "./estimates.js";
import { Statements } from "./functions.js";
import type { Instantiated } from "./instances.js";
import { type MetaUse, metaUseOf, NO_META_USE } from "./meta-flow.js";
import type { Edge, Location, Process, Sync, Update } from "./network.js";
import { fixedOffset, knownValue } from "./operands.js";
import { Expressions } from "./operators.js";
import type { Compiled } from "./runtime.js";
import { type Comparison, sizeOf, type Type, typeText } from "./types.js";
import { Body, type NetworkUnit } from "./unit.js";

interface Test {
  /** None if it always holds. */
  readonly holds: Compiled | undefined;
  readonly isNever: boolean;
  readonly comparisons: readonly Comparison[];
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

/** The numbers of the channels that an expression may stand for. */
function channelsOf(expression: Expression, expressions: Expressions): Interval {
  if (expression.kind === "index") return channelsOf(expression.array, expressions);
  if (expression.kind === "conditional")
    return hull([expression.left, expression.right].map((side) => channelsOf(side, expressions)));
  const whole = expressions.locate(expression, false);
  const least = fixedOffset(whole) as number;
  return { least, most: least + sizeOf(whole.type) - 1 };
}

export class ProcessCompiler {
  private edgeCount = 0;

  constructor(private readonly unit: NetworkUnit) {}

  compile({ name, template, scope }: Instantiated, process: number, field: number): Process {
    const written = template.locations.filter((location) => !location.isBranchpoint);
    if (!written.some((location) => location.isInitial))
      throw modelError(`${quote(template.name)} has no initial location`, template.place, "mark one as initial");
    const numbers = new Map(written.map((location, number) => [location, number]));
    const edges: Edge[] = [];
    for (const edge of withoutBranchpoints(template)) {
      const [source, target] = [edge.source, edge.target].map((end) => numbers.get(end) as number);
      for (const inner of this.selections(edge.selects, scope)) {
        const labels = this.labels(edge, inner);
        if (labels) edges.push({ number: this.edgeCount++, process, source, target, event: edge.event, ...labels });
      }
    }
    const locations = written.map((location) => this.location(location, scope));
    return { name, field, locations, edges, place: template.place };
  }

  private selections(binders: readonly Binder[], outer: Scope<Type>): Scope<Type>[] {
    let scopes = [outer];
    for (const binder of binders)
      scopes = scopes.flatMap((scope) =>
        [...new Expressions(this.unit, scope).eachValue(binder)].map((inner) => inner.scope),
      );
    return scopes;
  }

  private location(written: WrittenLocation, scope: Scope<Type>): Location {
    const { name, isInitial = false, isUrgent = false, isCommitted = false, labels = [] } = written;
    const body = new Body();
    const { holds, comparisons } = this.test(written.invariant, scope, body);
    const tested = metaUseOfTests([written.invariant], body, written.place);
    const gap = comparisons.find((comparison) => !isConvex(comparison));
    if (gap) throw modelError("time could leave this invariant and enter it again", gap.place, "use upper bounds");
    return { name, isInitial, isUrgent, isCommitted, labels, invariant: holds, tested, comparisons };
  }

  /** None if the guard is never true. */
  private labels(
    edge: WrittenEdge,
    scope: Scope<Type>,
  ): Pick<Edge, "guard" | "comparisons" | "sync" | "tested" | "update" | "resets"> | undefined {
    const body = new Body();
    const { holds, isNever, comparisons } = this.test(edge.guard, scope, body);
    if (isNever) return undefined;
    const sync = edge.sync && this.sync(edge.sync.channel, edge.sync.sends, scope, body);
    if (sync?.isUrgent && comparisons.length > 0)
      throw unsupported("clock guards on urgent channels", comparisons[0].place);
    const tested = metaUseOfTests([edge.guard, edge.sync?.channel], body, edge.place);
    const update = compileUpdate(this.unit, edge.updates, scope);
    return { guard: holds, comparisons, sync, tested, update, resets: this.resets(edge.updates, scope) };
  }

  private test(expression: Expression | undefined, scope: Scope<Type>, body: Body): Test {
    if (!expression) return { holds: undefined, isNever: false, comparisons: [] };
    const code = new Expressions(this.unit, scope, body).timedCondition(expression);
    requireOnlyReads(body, expression);
    const value = knownValue(code);
    const holds = value ? undefined : body.compiled(`return ${code.js};`);
    return { holds, isNever: value === 0, comparisons: conditionOf(code.type).comparisons };
  }

  private sync(expression: Expression, sends: boolean, scope: Scope<Type>, body: Body): Sync {
    const expressions = new Expressions(this.unit, scope, body);
    const location = expressions.locate(expression, false);
    const { type } = location;
    if (type.kind !== "channel") throw typeMismatch(typeText(type), "a channel", expression.place);
    requireOnlyReads(body, expression);
    const { isUrgent, isBroadcast } = type;
    const common = { kind: "channel", isUrgent, isBroadcast, sends } as const;
    const channel = location.offset ?? location.js;
    const fixed = fixedOffset({ ...location, offset: channel });
    if (fixed !== undefined) return { ...common, first: fixed, last: fixed, channel: undefined };
    const { least, most } = channelsOf(expression, expressions);
    return { ...common, first: least, last: most, channel: body.compiled(`return ${channel};`) };
  }

  /** Those of `x = 0` and `x = y = 0`. A reset that is not seen here only leaves a cap higher than it need be. */
  private resets(updates: readonly Statement[], scope: Scope<Type>): number[] {
    const resets: number[] = [];
    // A local of TChecker's is in no scope here, and might hide a clock.
    if (updates.some(({ kind }) => kind === "declare")) return resets;
    const expressions = new Expressions(this.unit, new Scope(scope), new Body());
    for (const update of updates) {
      let expression = update.kind === "evaluate" ? update.expression : undefined;
      for (; expression?.kind === "assign"; expression = expression.right) {
        const target = expressions.locate(expression.left, false);
        const field = fixedOffset(target);
        if (target.type.kind === "clock" && field !== undefined) resets.push(field);
      }
    }
    return resets;
  }
}

export function compileUpdate(unit: NetworkUnit, updates: readonly Statement[], scope: Scope<Type>): Update {
  if (updates.length === 0) return { run: undefined, meta: NO_META_USE };
  const body = new Body();
  const block: Statement = { kind: "block", body: updates, place: updates[0].place };
  return { run: body.compiled(new Statements(unit, body).compile(block, { scope })), meta: metaUseOf(block, body) };
}

/** `body` is that in which they have been compiled. */
function metaUseOfTests(tests: readonly (Expression | undefined)[], body: Body, place: Place): MetaUse {
  const items = tests.filter((test) => test !== undefined);
  return metaUseOf({ kind: "evaluate", expression: { kind: "list", items, place }, place }, body);
}

export function requireOnlyReads({ writes }: Body, { place }: Expression): void {
  const [written] = writes;
  if (written)
    throw modelError(`this changes ${quote(written.name)}`, place, 'only an update may; to compare, write "=="');
}
