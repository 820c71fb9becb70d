// Statements as JavaScript. Every round of a loop counts against the runtime's limit.
//
// A server with delays is called again to resume. `pc` then names the delay, which are numbered from 1 in the order of the
// text. Every statement before it is skipped by a test on `pc`, and the delay itself sets `pc` back to 0.
import type { Place } from "../../base/errors.js";
import type { Declare, Delay, If, Loop, Statement, Switch } from "../nodes.js";
import { type IntType, isAggregate, zeroOf } from "../types.js";
import { ExpressionWriter } from "./expressions.js";

export abstract class StatementWriter extends ExpressionWriter {
  /** Those written so far, if the routine has any at all. */
  protected delays: Delay[] | undefined;

  statements(statements: readonly Statement[]): string {
    const { delays } = this;
    let js = "";
    for (const statement of statements) {
      const line = this.statement(statement);
      js += delays ? `if (pc <= ${delays.length}) { ${line} }\n` : `${line}\n`;
    }
    return js;
  }

  private statement(statement: Statement): string {
    const { tables } = this;
    switch (statement.kind) {
      case "declare":
        return this.declare(statement);
      case "evaluate":
        return `${this.value(statement.expression)};`;
      case "if":
        return this.if(statement);
      case "loop":
        return this.loop(statement);
      case "each": {
        const { variable, body, place } = statement;
        const [{ js }, { least, most }] = [this.frame.homeOf(variable), variable.type as IntType];
        return `for (${js} = ${least}; ${js} <= ${most}; ${js}++) ${this.round(body, place)}`;
      }
      case "switch":
        return this.switch(statement);
      case "break":
      case "continue":
        return `${statement.kind};`;
      case "return":
        return `return ${statement.value ? this.copy(statement.value) : 0};`;
      case "delay": {
        const start = `r.delay(${this.value(statement.time)}, ${tables.site(statement.place)})`;
        return `if (pc) pc = 0; else { ${start}; pc = ${this.delays?.push(statement)}; break body; }`;
      }
      case "fail":
        return `r.fail(${tables.failure(statement.fault, [statement.message])}, [], ${tables.site(statement.place)});`;
    }
  }

  private declare({ variable, value }: Pick<Declare, "variable" | "value">): string {
    const { type } = variable;
    const zero = isAggregate(type) ? `new Float64Array(${type.size}).fill(${zeroOf(type)})` : zeroOf(type);
    return `${this.frame.homeOf(variable).js} = ${value ? this.copy(value) : zero};`;
  }

  private if({ condition, whenTrue, whenFalse }: If): string {
    const [test, first] = [this.test(condition), this.statements(whenTrue)];
    const head = `if (${this.delays ? `pc ? pc <= ${this.delays.length} : ` : ""}${test}) { ${first} }`;
    return whenFalse.length > 0 ? `${head} else { ${this.statements(whenFalse)} }` : head;
  }

  private loop({ condition, body, updates, testsLast, place }: Loop): string {
    const test = condition ? this.test(condition) : "true";
    const update = updates.map((expression) => this.value(expression));
    const round = this.round(body, place);
    if (testsLast) return `do ${round} while (${[...update, test]});`;
    return `for (; ${this.delays ? "pc || " : ""}${test}; ${update}) ${round}`;
  }

  private round(body: readonly Statement[], place: Place): string {
    return `{ r.spend(${this.tables.site(place)}); ${this.statements(body)} }`;
  }

  private switch({ value, cases }: Switch): string {
    const selector = this.value(value);
    const clear = cases
      .flatMap(({ body }) => body.filter((statement) => statement.kind === "declare"))
      .map(({ variable }) => this.declare({ variable }))
      .join(" ");
    const lines = cases
      .map(
        ({ label, body }) => `${label === undefined ? "default" : `case ${Number(label)}`}: ${this.statements(body)}`,
      )
      .join("");
    if (!this.delays) return `${clear} switch (${selector}) { ${lines} }`;
    return `if (!pc) { ${clear} } switch (pc ? null : ${selector}) { case null: ${lines} }`;
  }
}
