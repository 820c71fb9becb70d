// A routine becomes a JavaScript function. A server with delays is called again to resume: `pc` then names the delay,
// every statement before it is skipped by a test on `pc`, and the delay itself sets `pc` back to 0.
import type { LoopNode } from "../../../syntax/tree.js";
import { initialValue, modelError } from "../../compiler/code.js";
import { Scope } from "../../compiler/scope.js";
import { type Context, StatementCompiler } from "../../compiler/statements.js";
import {
  type Call,
  type Expression,
  hasForm,
  type Rebeca,
  type Statement,
  type Switch,
  type TypeName,
} from "../syntax/tree.js";
import { convertArguments } from "./caller.js";
import { constructorOf, type Signature } from "./classes.js";
import { RebecaExpressionCompiler } from "./expressions.js";
import { isPresent } from "./features.js";
import { type Linker, RoutineFrame, unpacking } from "./frame.js";
import { INT, TYPES, type Type } from "./types.js";
import type { RebecaUnit } from "./unit.js";

function isCallTo(expression: Expression | undefined, name: string): expression is Call {
  return hasForm(expression, "call") && !expression.receiver && expression.name === name;
}

class RebecaStatementCompiler extends StatementCompiler<Rebeca, Type, RoutineFrame> {
  constructor(
    protected override readonly unit: RebecaUnit,
    frame: RoutineFrame,
  ) {
    super(unit, frame);
  }

  protected expressionsIn(scope: Scope<Type>): RebecaExpressionCompiler {
    return new RebecaExpressionCompiler(this.unit, scope, this.frame);
  }

  protected typeOf(written: TypeName): Type {
    return this.unit.typeOf(written);
  }

  protected own(statement: Rebeca["statement"], context: Context<Type>): string {
    if (statement.form === "switch") return this.switch(statement, context);
    return isPresent(this.unit, statement) ? this.compile(statement.body, context) : "";
  }

  protected override sequence(statements: readonly Statement[], context: Context<Type>): string {
    if (this.frame.signature.routine.kind !== "server") return super.sequence(statements, context);
    const skippable = (js: string): string => `if (pc <= ${this.frame.delays}) { ${js} }`;
    return statements.map((statement) => skippable(this.compile(statement, context))).join("\n");
  }

  protected override evaluate(expression: Expression, scope: Scope<Type>): string {
    return isCallTo(expression, "delay") ? this.delay(expression, scope) : super.evaluate(expression, scope);
  }

  protected override branchTest(condition: string): string {
    return `pc ? pc <= ${this.frame.delays} : ${condition}`;
  }

  protected override loopTest(condition: string): string {
    return `pc || ${condition}`;
  }

  protected override loop(loop: LoopNode<Rebeca>, context: Context<Type>): string {
    return this.frame.inLoop(() => super.loop(loop, context));
  }

  private delay(call: Call, scope: Scope<Type>): string {
    const { frame, unit } = this;
    const { kind } = frame.signature.routine;
    if (kind !== "server")
      throw modelError(
        `delay in a ${kind} is not supported`,
        call.place,
        "delay in the message server, or send with after",
      );
    if (call.after || call.deadline) throw modelError("delay takes no after or deadline", call.place, "remove it");
    const [time] = convertArguments(this.expressionsIn(scope), call, [INT]);
    const number = frame.pause(scope);
    return `if (pc) pc = 0; else { r.delay(${time.js}, ${unit.site(call.place)}); pc = ${number}; break body; }`;
  }

  private switch({ value, cases }: Switch, context: Context<Type>): string {
    const expressions = this.expressionsIn(context.scope);
    const constants = new RebecaExpressionCompiler(this.unit, context.scope);
    const inner = { ...context, scope: new Scope(context.scope), canBreak: true };
    const selector = expressions.convert(value, INT).js;
    const seen = new Set<string>();
    const firstLocal = this.frame.variables.length;
    const lines = cases.map(({ label, body, place }) => {
      const head = label ? `case ${constants.constant(label, INT)[0]}:` : "default:";
      if (seen.has(head)) throw modelError("this case occurs twice", place, "remove one of the two");
      seen.add(head);
      return `${head} ${this.sequence(body, inner)}`;
    });
    // A jump to a case can pass over a declaration, whose variable must still have a value.
    const skipped = inner.scope
      .entries()
      .map(([, local]) => local)
      .filter(({ js }) => this.frame.variables.indexOf(js) >= firstLocal);
    const clear = skipped.map(({ js, type }) => `if (!pc) ${js} = ${initialValue(TYPES, type)};`).join(" ");
    return `${clear} switch (pc ? null : ${selector}) { case null: ${lines.join("\n")} }`;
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

/** A server takes its arguments as one flat list, and returns the number of the delay at which it paused, or 0. */
export function compileRoutine(name: string, signature: Signature, linker: Linker): string {
  const { routine, parameters, owner } = signature;
  const { unit } = linker.layouts;
  if (!routine.body) return `function ${name}() {}`;
  const frame = new RoutineFrame(signature, linker);
  const scope = new Scope(owner.scope);
  const locals = routine.parameters.map((parameter, index) =>
    frame.declareLocal(scope, parameter.name, parameters[index], parameter.place),
  );
  const body = new RebecaStatementCompiler(unit, frame).compile(withParentConstructor(signature, routine.body), {
    scope,
  });
  if (routine.kind !== "server") {
    const head = `function${frame.isGenerator ? "*" : ""} ${name}(${["r", ...locals.map(({ js }) => js)]})`;
    const copies = locals.filter(({ type }) => type.shape.length > 0).map(({ js }) => `${js} = ${js}.slice();`);
    return `${head} { let v = r.variables, pc = 0; ${frame.declarations(locals.length)}\n${copies.join(" ")}\n${body} }`;
  }
  const { save, restore } = frame.savingAndRestoring();
  return `function ${name}(r, message, pc) { let v = r.variables; ${frame.declarations()}
${unpacking(locals, "message")}
switch (pc) { ${restore} }
body: ${body}
switch (pc) { ${save} }
return pc; }`;
}
