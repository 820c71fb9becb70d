// Code over a flat state `s`, written and compiled piece by piece: a network's guards and updates, and constants.
import type { Effects } from "../effects.js";
import type { Call, Expression, Routine, Statement, Variable } from "../nodes.js";
import { nodesIn } from "../traverse.js";
import { isAggregate } from "../types.js";
import { Frame, type Home, offsetOf } from "./frame.js";
import { Runtime } from "./runtime.js";
import { StatementWriter } from "./statements.js";
import { Tables } from "./tables.js";

/** Only a query reads `isDeadlock`. */
export type Compiled = (r: Runtime, s: Int32Array, isDeadlock?: number) => number;

const NO_STATE = new Int32Array(0);

class FunctionWriter extends StatementWriter {
  constructor(private readonly functions: Functions) {
    super(functions.tables, new Frame(functions.homes));
  }

  compiled(parameters: readonly string[], body: string): Compiled {
    return this.functions.compiled(parameters, `${this.frame.declarations()} ${body}`);
  }

  /** A single local is a variable of JavaScript, so as a reference it is put in a box for the time of the call. */
  protected call({ routine, args, place }: Call): string {
    const { writes } = this.functions.effects.ofRoutine(routine);
    const { parameters } = this.functions.require(routine);
    const boxes = new Map<string, string>();
    const codes = args.map((argument, at) => {
      if (parameters[at].storage !== "reference") return this.copy(argument);
      if (argument.type.kind === "channel") return `0, ${this.value(argument)}`;
      const home = this.home(argument);
      if (home.offset !== undefined || isAggregate(argument.type)) return `${home.js}, ${offsetOf(home)}`;
      if (!writes.has(parameters[at])) return `[${home.js}], 0`;
      if (!boxes.has(home.js)) boxes.set(home.js, this.frame.newName());
      return `${boxes.get(home.js)}, 0`;
    });
    // `enter` comes last, since a call among the arguments is not nested in this one.
    const js = `r.leave(r.functions[${routine}](${["r", "s", ...codes, `r.enter(${this.tables.site(place)})`]}))`;
    if (boxes.size === 0) return js;
    const result = this.frame.newName();
    const before = [...boxes].map(([local, box]) => `${box} = [${local}]`);
    const after = [...boxes].map(([local, box]) => `${local} = ${box}[0]`);
    return `(${before}, ${result} = ${js}, ${after}, ${result})`;
  }
}

/** No routine may end without its result. */
export class Functions {
  readonly tables = new Tables();
  /** By their text, since each process repeats the constants of its template, and each edge of a `select` its code. */
  private readonly known = new Map<string, Compiled>();

  constructor(
    readonly effects: Effects,
    readonly homes: ReadonlyMap<Variable, Home> = new Map(),
  ) {}

  /** Gives 0 or 1. */
  test(condition: Expression): Compiled {
    const writer = new FunctionWriter(this);
    return writer.compiled(["isDeadlock"], `return ${writer.test(condition)} ? 1 : 0;`);
  }

  value(expression: Expression): Compiled {
    const writer = new FunctionWriter(this);
    return writer.compiled(["isDeadlock"], `return ${writer.value(expression)};`);
  }

  statements(statements: readonly Statement[]): Compiled {
    const writer = new FunctionWriter(this);
    return writer.compiled([], writer.statements(statements));
  }

  /** The single values of an expression that reads no state. It may throw a Fault. */
  evaluate(expression: Expression): readonly number[] {
    if (expression.kind === "constant") return [expression.value];
    if (expression.kind === "table") return expression.values;
    const value: unknown = this.value(expression)(new Runtime(this.tables), NO_STATE);
    return isAggregate(expression.type) ? [...(value as Float64Array)] : [value as number];
  }

  compiled(parameters: readonly string[], body: string): Compiled {
    const key = `${parameters} ${body}`;
    if (!this.known.has(key)) this.known.set(key, new Function("r", "s", ...parameters, body) as Compiled);
    return this.known.get(key) as Compiled;
  }

  /** Compiles a routine and those that it calls, unless that has been done. */
  require(number: number): Routine {
    const { tables } = this;
    const { routines } = this.effects;
    const missing = new Set(tables.functions[number] ? [] : [number]);
    for (const caller of missing) {
      for (const node of nodesIn(routines[caller].body))
        if (node.kind === "call" && !tables.functions[node.routine]) missing.add(node.routine);
    }
    // A routine calls only those before it, so in this order a long line of calls is no depth here.
    for (const next of [...missing].sort((left, right) => left - right)) {
      const { parameters, body } = routines[next];
      const writer = new FunctionWriter(this);
      while (tables.functions.length < next) tables.functions.push(undefined);
      tables.functions[next] = writer.compiled(
        writer.frame.parameters(parameters),
        `${writer.statements(body)} return 0;`,
      );
    }
    return routines[number];
  }
}
