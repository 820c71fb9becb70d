// Rebeca's own statements, and its routines.
import type { Case, Routine, Statement as TypedStatement, Variable } from "../../../model/nodes.js";
import { INT32, type Type } from "../../../model/types.js";
import type { LoopNode } from "../../../syntax/tree.js";
import { modelError } from "../../typing/errors.js";
import { bindingOf, Scope } from "../../typing/scope.js";
import { type StatementContext, StatementTyper } from "../../typing/statements.js";
import {
  type Call,
  type Expression,
  hasForm,
  type Rebeca,
  type Statement,
  type Switch,
  type SwitchCase,
  type TypeName,
} from "../syntax/tree.js";
import { convertArguments } from "./caller.js";
import { constructorOf, type Signature } from "./classes.js";
import { RebecaExpressionTyper } from "./expressions.js";
import { isPresent } from "./features.js";
import { RoutineFrame, type RoutineTable } from "./frame.js";
import type { RebecaUnit } from "./unit.js";

function isCallTo(expression: Expression | undefined, name: string): expression is Call {
  return hasForm(expression, "call") && !expression.receiver && expression.name === name;
}

class RebecaStatementTyper extends StatementTyper<Rebeca, RoutineFrame> {
  constructor(
    protected override readonly unit: RebecaUnit,
    frame: RoutineFrame,
  ) {
    super(unit, frame);
  }

  protected expressionsIn(scope: Scope): RebecaExpressionTyper {
    return new RebecaExpressionTyper(this.unit, scope, this.frame);
  }

  protected typeOf(written: TypeName): Type {
    return this.unit.typeOf(written);
  }

  protected own(statement: Rebeca["statement"], context: StatementContext): TypedStatement[] {
    if (statement.form === "switch") return this.switch(statement, context);
    return isPresent(this.unit, statement) ? this.typed(statement.body, context) : [];
  }

  protected override evaluate(expression: Expression, scope: Scope): TypedStatement {
    return isCallTo(expression, "delay") ? this.delay(expression, scope) : super.evaluate(expression, scope);
  }

  protected override loop(loop: LoopNode<Rebeca>, context: StatementContext): TypedStatement {
    return this.frame.inLoop(() => super.loop(loop, context));
  }

  private delay(call: Call, scope: Scope): TypedStatement {
    const { frame } = this;
    const { kind } = frame.signature.routine;
    if (kind !== "server")
      throw modelError(
        `delay in a ${kind} is not supported`,
        call.place,
        "delay in the message server, or send with after",
      );
    if (call.after || call.deadline) throw modelError("delay takes no after or deadline", call.place, "remove it");
    const [time] = convertArguments(this.expressionsIn(scope), call, [INT32]);
    return { kind: "delay", time, kept: frame.pause(scope), place: call.place };
  }

  private switch({ value: selector, cases: written, place }: Switch, context: StatementContext): TypedStatement[] {
    const { problems } = this.unit;
    const constants = new RebecaExpressionTyper(this.unit, context.scope);
    const inner = { ...context, scope: new Scope(context.scope), canBreak: true };
    const value = problems.attempt(() => this.expressionsIn(context.scope).convert(selector, INT32));
    const seen = new Set<number | undefined>();
    const labelOf = ({ label, place }: SwitchCase): number | undefined => {
      const number = label && constants.constant(label, INT32)[0];
      if (seen.has(number)) throw modelError("this case occurs twice", place, "remove one of the two");
      seen.add(number);
      return number;
    };
    const cases = written.map(
      (each): Case => ({
        kind: "case",
        label: problems.attempt(() => labelOf(each)),
        body: this.sequence(each.body, inner),
        place: each.place,
      }),
    );
    return value ? [{ kind: "switch", value, cases, place }] : [];
  }
}

/** As in Java, a constructor that does not start with `super(…)` first runs its parent's, without arguments. */
function withParentConstructor({ routine, owner }: Signature, body: Statement): Statement {
  const { place } = routine;
  const first = body.kind === "block" ? body.body[0] : undefined;
  const callsIt = first?.kind === "evaluate" && isCallTo(first.expression, "super");
  const inherited = constructorOf(owner.parent);
  if (routine.kind !== "constructor" || !inherited || callsIt) return body;
  if (inherited.parameters.length > 0)
    throw modelError(`the constructor ${inherited.slot} needs arguments`, place, "start this one with super(…);");
  const expression: Call = { kind: "own", form: "call", receiver: undefined, name: "super", args: [], place };
  return { kind: "block", body: [{ kind: "evaluate", expression, place }, body], place };
}

export function typedRoutine(signature: Signature, linker: RoutineTable): Routine {
  const { routine, owner, result } = signature;
  const { name, place } = routine;
  const frame = new RoutineFrame(signature, linker);
  const parameters = routine.parameters.map(
    ({ name, place }, at): Variable => ({ name, type: signature.parameters[at], storage: "local", place }),
  );
  if (!routine.body) return { name, parameters, result, body: [], place };
  const scope = new Scope(owner.scope);
  for (const parameter of parameters) scope.declare(parameter.name, bindingOf(parameter), parameter.place);
  const typer = new RebecaStatementTyper(linker.layouts.unit, frame);
  const body = typer.typed(withParentConstructor(signature, routine.body), { scope });
  frame.finish();
  return { name, parameters, result, body, place };
}
