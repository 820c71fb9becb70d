// Types the statements of one routine. After an error in one, the others are typed all the same.
import type { Place } from "../../base/errors.js";
import type { Statement as Typed, Variable } from "../../model/nodes.js";
import type { Type } from "../../model/types.js";
import type { Declaration, Expression, Grammar, LoopNode, ReturnNode, Statement } from "../../syntax/tree.js";
import { modelError } from "./errors.js";
import type { ExpressionTyper } from "./expressions.js";
import { bindingOf, Scope } from "./scope.js";
import type { TypingUnit } from "./unit.js";

export interface StatementContext {
  readonly scope: Scope;
  readonly canBreak?: boolean;
  readonly canContinue?: boolean;
}

export abstract class StatementTyper<G extends Grammar, Frame extends { readonly result: Type }> {
  constructor(
    protected readonly unit: TypingUnit,
    protected readonly frame: Frame,
  ) {}

  protected abstract expressionsIn(scope: Scope): ExpressionTyper<G, Frame>;

  protected abstract typeOf(written: G["type"], scope: Scope): Type;

  protected abstract own(statement: G["statement"], context: StatementContext): Typed[];

  /** Since variables are told apart by more than their names, a block is just its statements. */
  typed(statement: Statement<G>, context: StatementContext): Typed[] {
    return this.unit.problems.attempt(() => this.statement(statement, context)) ?? [];
  }

  protected sequence(statements: readonly Statement<G>[], context: StatementContext): Typed[] {
    const all: Typed[] = [];
    for (const statement of statements) for (const typed of this.typed(statement, context)) all.push(typed);
    return all;
  }

  protected declare({ name, type: written, value: initial, place }: Declaration<G>, scope: Scope): Typed[] {
    const { problems } = this.unit;
    const type = problems.attempt(() => this.typeOf(written, scope));
    const value = type && initial && problems.attempt(() => this.expressionsIn(scope).convert(initial, type));
    const variable: Variable | undefined = type && { name, type, storage: "local", place };
    scope.declare(name, variable && bindingOf(variable), place);
    return variable ? [{ kind: "declare", variable, value, place }] : [];
  }

  protected evaluate(expression: Expression<G>, scope: Scope): Typed {
    return { kind: "evaluate", expression: this.expressionsIn(scope).discarded(expression), place: expression.place };
  }

  protected loop(
    { condition: test, updates: steps, body, testsLast, place }: LoopNode<G>,
    context: StatementContext,
  ): Typed {
    const { problems } = this.unit;
    const expressions = this.expressionsIn(context.scope);
    const condition = test && problems.attempt(() => expressions.condition(test));
    const updates = steps.flatMap((step) => problems.attempt(() => expressions.discarded(step)) ?? []);
    return { kind: "loop", condition, updates, body: this.round(body, context), testsLast, place };
  }

  /** The body of a loop. */
  protected round(body: Statement<G>, context: StatementContext): Typed[] {
    return this.branch(body, { ...context, canBreak: true, canContinue: true });
  }

  private statement(statement: Statement<G>, context: StatementContext): Typed[] {
    const { scope } = context;
    const { problems } = this.unit;
    const { place } = statement;
    switch (statement.kind) {
      case "block":
        return this.sequence(statement.body, { ...context, scope: new Scope(scope) });
      case "declare":
        return statement.declarations.flatMap((one) => problems.attempt(() => this.declare(one, scope)) ?? []);
      case "evaluate":
        return [this.evaluate(statement.expression, scope)];
      case "if": {
        const condition = problems.attempt(() => this.expressionsIn(scope).condition(statement.condition));
        const whenTrue = this.branch(statement.whenTrue, context);
        const whenFalse = statement.whenFalse ? this.branch(statement.whenFalse, context) : [];
        return condition ? [{ kind: "if", condition, whenTrue, whenFalse, place }] : [];
      }
      case "loop":
        return [this.loop(statement, context)];
      case "return":
        return [this.return(statement, scope)];
      case "jump":
        return [this.jump(statement.keyword, context, place)];
      default:
        return this.own(statement, context);
    }
  }

  private branch(statement: Statement<G>, context: StatementContext): Typed[] {
    return this.typed(statement, { ...context, scope: new Scope(context.scope) });
  }

  private jump(kind: "break" | "continue", { canBreak, canContinue }: StatementContext, place: Place): Typed {
    if (kind === "break" ? canBreak : canContinue) return { kind, place };
    throw modelError(`${kind} is outside any loop`, place, "use return to leave early");
  }

  private return({ value, place }: ReturnNode<G>, scope: Scope): Typed {
    const { result } = this.frame;
    if ((result.kind === "void") === (value === undefined))
      return { kind: "return", value: value && this.expressionsIn(scope).convert(value, result), place };
    const reason = value
      ? "there is no result to return here"
      : `a result of type ${this.unit.typeText(result)} is needed`;
    throw modelError(reason, place, "make it match the declaration");
  }
}
