// The routines of an actor's class as JavaScript functions. In them `v` is the actor's variables.
import type { ActorClass } from "../actor-system.js";
import type { Call, Routine, Variable } from "../nodes.js";
import { nodesIn } from "../traverse.js";
import { isAggregate, sizeOf } from "../types.js";
import { Frame, type Home } from "./frame.js";
import { StatementWriter } from "./statements.js";
import type { Tables } from "./tables.js";

/** For each actor, 1 if it is of this class. */
export type Instances = (className: string) => readonly number[];

interface ClassContext {
  readonly type: ActorClass;
  readonly tables: Tables;
  readonly homes: ReadonlyMap<Variable, Home>;
  readonly instances: Instances;
}

/** Where each starts, when they lie side by side. */
export function offsetsOf(variables: readonly Variable[]): number[] {
  let end = 0;
  return variables.map(({ type }) => {
    end += sizeOf(type);
    return end - sizeOf(type);
  });
}

class RoutineWriter extends StatementWriter {
  /** A method that calls is a generator, whose frame waits on the heap: see `Runtime.complete`. */
  private isGenerator = false;

  constructor(
    private readonly context: ClassContext,
    private readonly isServer: boolean,
  ) {
    super(context.tables, new Frame(context.homes));
  }

  /** It copies its arrays once all its arguments have been evaluated. */
  method(name: string, { parameters, body }: Routine): string {
    const names = this.frame.parameters(parameters);
    const copies = names.filter((_, at) => isAggregate(parameters[at].type)).map((js) => `${js} = ${js}.slice();`);
    const js = this.statements(body);
    const head = `function${this.isGenerator ? "*" : ""} ${name}(${["r", ...names]})`;
    return `${head} { let v = r.variables; ${this.frame.declarations()} ${copies.join(" ")}\n${js} }`;
  }

  /** It takes its arguments as one flat list, and returns the number of the delay at which it paused, or 0. */
  server(name: string, { parameters, body }: Routine): string {
    if (nodesIn(body).some(({ kind }) => kind === "delay")) this.delays = [];
    const start = this.unpacking(parameters, "message");
    const js = this.delays ? this.resumable(this.statements(body)) : this.statements(body);
    return `function ${name}(r, message, pc) { let v = r.variables; ${this.frame.declarations()} ${start}\n${js} return pc; }`;
  }

  protected call({ routine, args, type, place }: Call): string {
    const { tables, isServer } = this;
    // `enter` comes last, since a call among the arguments is not nested in this one.
    const started = `f${routine}(${["r", ...args.map((argument) => this.value(argument)), `r.enter(${tables.site(place)})`]})`;
    this.isGenerator = !isServer;
    const js = `r.leave(${isServer ? `r.complete(${started})` : `(yield ${started})`})`;
    return type.kind === "void" ? js : `r.result(${js}, ${tables.site(this.context.type.routines[routine].place)})`;
  }

  protected override instancesOf(className: string): readonly number[] {
    return this.context.instances(className);
  }

  private resumable(body: string): string {
    const cases = (write: (kept: readonly Variable[]) => string): string =>
      `switch (pc) { ${this.delays?.map(({ kept }, at) => `case ${at + 1}: ${write(kept)} break;`).join("\n")} }`;
    const item = (local: Variable): string => (isAggregate(local.type) ? "..." : "") + this.frame.homeOf(local).js;
    return `${cases((kept) => this.unpacking(kept, "r.saved"))}
body: { ${body} }
${cases((kept) => `r.saved = [${kept.map(item)}];`)}`;
  }

  /** Statements that take values one after another from a flat array. */
  private unpacking(locals: readonly Variable[], from: string): string {
    const lines = offsetsOf(locals).map((start, at) => {
      const { type } = locals[at];
      const value = isAggregate(type)
        ? `new Float64Array(${from}.slice(${start}, ${start + type.size}))`
        : `${from}[${start}]`;
      return `${this.frame.homeOf(locals[at]).js} = ${value};`;
    });
    return lines.join(" ");
  }
}

/** A function for each routine. */
export function compileClass(type: ActorClass, tables: Tables, instances: Instances): unknown[] {
  const { knownActors, variables, routines, servers } = type;
  const homes = new Map<Variable, Home>(knownActors.map((known, at) => [known, { js: `r.known[${at}]` }]));
  for (const [at, offset] of offsetsOf(variables).entries()) homes.set(variables[at], { js: "v", offset });
  const served = new Set(servers.map(({ routine }) => routine));
  const functions = routines.map((routine, at) => {
    const writer = new RoutineWriter({ type, tables, homes, instances }, served.has(at));
    return served.has(at) ? writer.server(`f${at}`, routine) : writer.method(`f${at}`, routine);
  });
  return new Function(`"use strict";\n${functions.join("\n")}\nreturn [${routines.map((_, at) => `f${at}`)}];`)();
}
