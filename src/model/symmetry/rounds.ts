// Loops whose rounds may run in any order. A loop over all ids meets them in the order of their numbers, which tells
// them apart unless that order makes no difference.
//
// It makes none if every round runs, and no round sees what another has written. So whatever outlasts a round is written
// in one of three ways: at the round's own index, as one and the same constant, or by adding to a total that the loop does
// not read. A fault then happens in one order exactly if one happens in the other, though it may be another fault.
import type { Expression, Loop, Node, Routine, Statement, Variable } from "../nodes.js";
import { nodesIn, variableOf } from "../traverse.js";
import { contains, exactly, type Interval } from "../types.js";

/** A loop that counts up by one, through values that are known beforehand. */
export interface Count {
  readonly counter: Variable;
  readonly range: Interval;
  readonly body: readonly Statement[];
}

function unconverted(expression: Expression): Expression {
  return expression.kind === "cast" || expression.kind === "check" ? unconverted(expression.operand) : expression;
}

/** The value of a constant, or of one such as `-1` or `N - 1`. */
export function wholeConstantOf(node: Expression | undefined): number | undefined {
  if (node?.type.kind !== "int") return undefined;
  if (node.kind === "constant") return node.value;
  let value = NaN;
  if (node.kind === "cast") value = wholeConstantOf(node.operand) ?? NaN;
  else if (node.kind === "unary" && node.operator === "-") value = 0 - (wholeConstantOf(node.operand) ?? NaN);
  else if (node.kind === "binary" && (node.operator === "+" || node.operator === "-")) {
    const right = wholeConstantOf(node.right);
    if (right !== undefined) value = (wholeConstantOf(node.left) ?? NaN) + (node.operator === "+" ? right : -right);
  }
  return contains(node.type, exactly(value)) ? value : undefined;
}

function isMention(expression: Expression, variable: Variable | undefined): boolean {
  return expression.kind === "variable" && expression.variable === variable;
}

/** What `x += step`, `x -= step` or `x = x + step` adds or takes away. */
function changeOf(node: Expression): { readonly operator: string; readonly step: Expression } | undefined {
  if (node.kind !== "assign" || node.target.kind !== "variable" || node.target.type.kind !== "int") return undefined;
  const value = unconverted(node.value);
  if (value.kind !== "binary" || value.type.kind !== "int" || !["+", "-"].includes(value.operator)) return undefined;
  const isOwn = isMention(value.left, node.previous ?? node.target.variable);
  return isOwn ? { operator: value.operator, step: value.right } : undefined;
}

function startOf(statement: Statement): [Variable | undefined, Expression | undefined] {
  if (statement.kind === "declare") return [statement.variable, statement.value];
  if (statement.kind !== "evaluate" || statement.expression.kind !== "assign") return [undefined, undefined];
  const { target, value } = statement.expression;
  return [target.kind === "variable" ? target.variable : undefined, value];
}

/** For `for (i = 0; i < 5; i++)`, whose first part is a statement of its own. */
export function countOfLoop(first: Statement, { condition, updates, body, testsLast }: Loop): Count | undefined {
  const [counter, start] = startOf(first);
  const least = wholeConstantOf(start);
  if (counter?.storage !== "local" || counter.type.kind !== "int" || least === undefined) return undefined;
  if (testsLast || updates.length !== 1 || condition?.kind !== "binary") return undefined;
  const { operator, left, right } = condition;
  const limit = wholeConstantOf(right);
  if (!isMention(left, counter) || limit === undefined) return undefined;
  const [update] = updates;
  const change = update.kind === "assign" && isMention(update.target, counter) ? changeOf(update) : undefined;
  if (change?.operator !== "+" || wholeConstantOf(change.step) !== 1) return undefined;
  if (operator !== "<" && operator !== "<=") return undefined;
  const range = { least, most: limit - Number(operator === "<") };
  return contains(counter.type, { ...range, most: range.most + 1 }) ? { counter, range, body } : undefined;
}

/** The routines that some code may run, at any depth. */
export function routinesCalled(roots: readonly Node[], routines: readonly Routine[]): Set<Routine> {
  const called = new Set<Routine>();
  const visit = (nodes: readonly Node[]): void => {
    for (const node of nodesIn(nodes)) if (node.kind === "call") called.add(routines[node.routine]);
  };
  visit(roots);
  for (const { body } of called) visit(body);
  return called;
}

export function targetOf(node: Node): Expression | undefined {
  if (node.kind === "assign") return node.target;
  return node.kind === "reset" ? node.clock : undefined;
}

function depthOf(expression: Expression): number {
  if (expression.kind === "element") return 1 + depthOf(expression.array);
  return expression.kind === "member" ? 1 + depthOf(expression.struct) : 0;
}

function isSharedSafely(variable: Variable, counter: Variable, nodes: readonly Node[]): boolean {
  const mentions = nodes.filter((node) => node.kind === "variable" && node.variable === variable).length;
  const depths = nodes.flatMap((node) =>
    node.kind === "element" && variableOf(node) === variable && isMention(node.index, counter) ? depthOf(node) : [],
  );
  if (depths.some((depth) => depths.filter((other) => other === depth).length === mentions)) return true;
  const stores = nodes.flatMap((node) =>
    node.kind === "evaluate" && node.expression.kind === "assign" && isMention(node.expression.target, variable)
      ? node.expression
      : [],
  );
  if (stores.length !== 1) return false;
  const [store] = stores;
  if (wholeConstantOf(store.value) !== undefined) return mentions === 1;
  const change = changeOf(store);
  // Steps of both signs may leave a checked range in one order only.
  const isSteady = store.value.kind !== "check" || change?.step.kind === "constant";
  return change !== undefined && isSteady && mentions === (store.previous ? 1 : 2);
}

/** With `queuesKeepOrder`, messages that two rounds send to one receiver must be the same. */
export function roundsCommute(
  { counter, body }: Count,
  routines: readonly Routine[],
  queuesKeepOrder: boolean,
): boolean {
  const direct = nodesIn(body);
  if (direct.some(({ kind }) => kind === "break" || kind === "return" || kind === "delay")) return false;
  const called = [...routinesCalled(body, routines)];
  const indirect = nodesIn(called.flatMap((routine) => routine.body));
  if (indirect.some((node) => node.kind === "variable" && node.variable === counter)) return false;
  const nodes = [...direct, ...indirect];
  const own = new Set([
    ...nodes.flatMap((node) => (node.kind === "declare" || node.kind === "each" ? node.variable : [])),
    ...called.flatMap(({ parameters }) => parameters.filter(({ storage }) => storage !== "reference")),
  ]);
  const written = new Set(nodes.flatMap((node) => targetOf(node) ?? []).map(variableOf));
  const shared = [...written].filter((variable) => !variable || !own.has(variable));
  const mayAlias = nodes.some((node) => node.kind === "variable" && node.variable.storage === "reference");
  if (written.has(counter) || (mayAlias && shared.length > 0)) return false;
  if (!shared.every((variable) => variable && isSharedSafely(variable, counter, nodes))) return false;
  const sends = nodes.filter((node) => node.kind === "send");
  if (!queuesKeepOrder || sends.length === 0) return true;
  const varies = (node: Node): boolean =>
    node.kind === "choice" ||
    node.kind === "call" ||
    (node.kind === "variable" && (node.variable === counter || own.has(node.variable) || written.has(node.variable)));
  return sends.length === 1 && !nodesIn(sends[0].args).some(varies);
}
