// What a piece of code does with `meta` variables: which of their fields it may read before it has written them, and
// which it is sure to write. The code is run on partial knowledge. Numbers are followed where they are known, so a loop
// that fills an array is seen to fill all of it. Where a condition is not known, both ways are taken, and only what they
// agree on is kept. So a read is never missed, and a write is never claimed that some run leaves out.
import type { LoopNode } from "../../../syntax/tree.js";
import { type Change, isChange, isPure, targetOf } from "../syntax/targets.js";
import type { Automata, Call, Expression, RangeLoop, Statement } from "../syntax/tree.js";
import type { Variable } from "./estimates.js";
import { fixedOffset, knownValue } from "./operands.js";
import { type Bindings, type IntType, type Routine, type Stored, sizeOf, type Type } from "./types.js";
import type { Body } from "./unit.js";

export interface MetaUse {
  readonly read: ReadonlySet<number>;
  readonly written: ReadonlySet<number>;
  /** The variables that are read for more than their own update, as `count++` reads `count`. */
  readonly observed: ReadonlySet<Variable>;
}

export const NO_META_USE: MetaUse = { read: new Set(), written: new Set(), observed: new Set() };

const UNKNOWN = Number.NaN;
const MOST_WORK = 300_000;
const MOST_NESTED_CALLS = 12;
const MOST_UNROLLED = 1000;

/** The cells that have surely been written, with their values. None where no run comes. */
type Facts = Map<number, number> | undefined;

/** A variable or a part of one, which starts at one of these cells: a field of the state or, below 0, a local. */
interface Reference {
  readonly starts: readonly number[];
  readonly type: Type;
  readonly variable?: Variable;
}

/** One call of a function, or the code itself. */
interface Activation {
  readonly bindings: Bindings;
  readonly locals: Map<Stored, Reference>;
  /** What held wherever the code has left by that keyword. */
  readonly exits: { return?: Facts; break?: Facts; continue?: Facts };
}

const OPERATIONS: Readonly<Record<string, (left: number, right: number) => number | boolean>> = {
  "+": (left, right) => (left + right) | 0,
  "-": (left, right) => (left - right) | 0,
  "*": Math.imul,
  "/": (left, right) => (left / right) | 0,
  "%": (left, right) => (left % right) | 0,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
  "==": (left, right) => left === right,
  "!=": (left, right) => left !== right,
};

function operate(operator: string, left: number, right: number): number {
  return Number.isNaN(left + right) ? UNKNOWN : Number(OPERATIONS[operator]?.(left, right) ?? UNKNOWN);
}

class TooMuchWork {}

class MetaFlow {
  readonly read = new Set<number>();
  readonly observed = new Set<Variable>();
  facts: Facts = new Map();
  private activation: Activation;
  private updating: Variable | undefined;
  private localCount = 0;
  private work = 0;
  private depth = 0;

  constructor(bindings: Bindings) {
    this.activation = { bindings, locals: new Map(), exits: {} };
  }

  run(statement: Statement): void {
    if (!this.facts) return;
    this.spend(1);
    switch (statement.kind) {
      case "block":
        for (const inner of statement.body) this.run(inner);
        break;
      case "declare":
        for (const declaration of statement.declarations)
          this.declare(this.activation.bindings.get(declaration), this.evaluate(declaration.value));
        break;
      case "evaluate":
        this.discard(statement.expression);
        break;
      case "if": {
        const { condition, whenTrue, whenFalse } = statement;
        this.branch(
          this.evaluate(condition),
          () => this.run(whenTrue),
          () => whenFalse && this.run(whenFalse),
        );
        break;
      }
      case "loop":
        this.loop(statement);
        break;
      case "return":
        this.evaluate(statement.value);
        this.leave("return");
        break;
      case "jump":
        this.leave(statement.keyword);
        break;
      default:
        if (statement.form === "for") this.rangeLoop(statement);
    }
  }

  private spend(work: number): void {
    this.work += work;
    if (this.work > MOST_WORK) throw new TooMuchWork();
  }

  private either(left: Facts, right: Facts): Facts {
    const some = left ?? right;
    this.spend(some?.size ?? 0);
    if (!left || !right) return some && new Map(some);
    const shared = [...left].filter(([cell]) => right.has(cell));
    return new Map(shared.map(([cell, value]) => [cell, value === right.get(cell) ? value : UNKNOWN]));
  }

  private branch(condition: number, whenTrue: () => unknown, whenFalse: () => unknown = () => {}): void {
    if (!Number.isNaN(condition)) {
      (condition ? whenTrue : whenFalse)();
      return;
    }
    const before = this.either(this.facts, undefined);
    whenTrue();
    const afterTrue = this.facts;
    this.facts = before;
    whenFalse();
    this.facts = this.either(afterTrue, this.facts);
  }

  private leave(keyword: keyof Activation["exits"]): void {
    const { exits } = this.activation;
    exits[keyword] = this.either(exits[keyword], this.facts);
    this.facts = undefined;
  }

  /** Runs `inside`, and goes on from its end and from wherever it leaves by the keyword. */
  private catching(keyword: keyof Activation["exits"], inside: () => void): void {
    const { exits } = this.activation;
    const outer = exits[keyword];
    exits[keyword] = undefined;
    inside();
    if (exits[keyword]) this.facts = this.either(this.facts, exits[keyword]);
    exits[keyword] = outer;
  }

  private loop({ condition, updates, body, testsLast }: LoopNode<Automata>): void {
    this.repeat(
      () => (condition ? this.evaluate(condition) : 1),
      body,
      () => {
        for (const update of updates) this.discard(update);
      },
      testsLast,
    );
  }

  private rangeLoop({ binder, body }: RangeLoop): void {
    const binding = this.activation.bindings.get(binder) as Stored;
    const { least, most } = binding.type as IntType;
    const counter = this.declare(binding, least);
    this.repeat(
      () => operate("<=", this.load(counter), most),
      body,
      () => this.store(counter, this.load(counter) + 1),
    );
  }

  /** Round by round while the test is known, and then until a round teaches nothing new. */
  private repeat(test: () => number, body: Statement, update: () => void, testsLast = false): void {
    const round = (): void => {
      this.catching("continue", () => this.run(body));
      update();
    };
    const testedRound = (): number => {
      const holds = test();
      this.branch(holds, round, () => this.leave("break"));
      return holds;
    };
    this.catching("break", () => {
      if (testsLast) round();
      for (let count = 0; this.facts && count < MOST_UNROLLED; count++) if (Number.isNaN(testedRound())) break;
      while (this.facts) {
        const before = new Map(this.facts);
        testedRound();
        const after = this.either(before, this.facts);
        this.facts = [...before].every(([cell, value]) => Object.is(value, after?.get(cell))) ? undefined : after;
      }
    });
  }

  private declare(binding: Stored | undefined, value: number): Reference | undefined {
    if (!binding) return undefined;
    const { locals } = this.activation;
    const { type } = binding;
    const local = locals.get(binding) ?? { starts: type.kind === "int" ? [-++this.localCount] : [], type };
    locals.set(binding, local);
    this.store(local, value);
    return local;
  }

  private cellsOf({ starts, type }: Reference): number[] {
    this.spend(starts.length * sizeOf(type));
    return starts.flatMap((start) => Array.from({ length: sizeOf(type) }, (_, at) => start + at));
  }

  private load(reference: Reference | undefined): number {
    const { facts } = this;
    if (!reference || !facts) return UNKNOWN;
    const { starts, type, variable } = reference;
    if (variable?.isMeta) {
      for (const cell of this.cellsOf(reference)) if (!facts.has(cell)) this.read.add(cell);
      if (variable !== this.updating) this.observed.add(variable);
    }
    return starts.length === 1 && type.kind === "int" ? (facts.get(starts[0]) ?? UNKNOWN) : UNKNOWN;
  }

  private store(reference: Reference | undefined, value: number): void {
    if (!reference) return;
    const { starts, type, variable } = reference;
    if (starts.length !== 1 || !(variable?.isMeta || type.kind === "int")) this.forget(reference);
    else if (type.kind === "int") this.facts?.set(starts[0], type.isBoolean ? operate("!=", value, 0) : value);
    else for (const cell of this.cellsOf(reference)) this.facts?.set(cell, UNKNOWN);
  }

  /** For what may or may not have been written. */
  private forget({ starts, type }: Reference): void {
    const mayBe = (cell: number): boolean => starts.some((start) => start <= cell && cell < start + sizeOf(type));
    this.spend(this.facts?.size ?? 0);
    for (const cell of this.facts?.keys() ?? []) if (mayBe(cell)) this.facts?.set(cell, UNKNOWN);
  }

  /** None for what is no variable, which is evaluated in its place. */
  private locate(expression: Expression): Reference | undefined {
    if (expression.kind === "name") {
      const binding = this.activation.bindings.get(expression);
      if (binding?.js !== "s") return binding && this.activation.locals.get(binding);
      return { starts: [fixedOffset(binding) as number], type: binding.type, variable: binding.variable };
    }
    if (expression.kind === "member") {
      const whole = this.locate(expression.owner);
      const field = whole?.type.kind === "struct" && whole.type.fields.find(({ name }) => name === expression.name);
      return field
        ? { ...whole, starts: whole.starts.map((start) => start + field.offset), type: field.type }
        : undefined;
    }
    if (expression.kind !== "index") return void this.evaluate(expression);
    const [array, index] = [this.locate(expression.array), this.evaluate(expression.index)];
    if (array?.type.kind !== "array") return undefined;
    const { element, first, length } = array.type;
    const positions = index >= first && index < first + length ? [index - first] : [...Array(length).keys()];
    if (array.variable?.isMeta) this.spend(positions.length);
    const starts = array.starts.flatMap((start) => positions.map((position) => start + position * sizeOf(element)));
    return { ...array, starts, type: element };
  }

  private discard(expression: Expression): void {
    const isPlain = isChange(expression) && isPure(targetOf(expression));
    if (isPlain && (expression.kind === "increment" || isPure(expression.right)))
      this.updating = this.locate(targetOf(expression))?.variable;
    this.evaluate(expression);
    this.updating = undefined;
  }

  private evaluate(expression: Expression | undefined): number {
    if (!expression) return UNKNOWN;
    this.spend(1);
    switch (expression.kind) {
      case "number":
        return expression.value;
      case "name": {
        const binding = this.activation.bindings.get(expression);
        return (binding && knownValue(binding)) ?? this.load(this.locate(expression));
      }
      case "member":
      case "index":
        return this.load(this.locate(expression));
      case "unary":
        return operate(expression.operator === "!" ? "==" : expression.operator, 0, this.evaluate(expression.operand));
      case "chain":
        return expression.links.reduce(
          (left, { operator, operand }) => this.link(left, operator, operand),
          this.evaluate(expression.first),
        );
      case "conditional": {
        const { condition, left, right } = expression;
        this.branch(
          this.evaluate(condition),
          () => this.evaluate(left),
          () => this.evaluate(right),
        );
        return UNKNOWN;
      }
      case "assign":
      case "increment":
        return this.change(expression);
      case "list":
        for (const item of expression.items) this.evaluate(item);
        return UNKNOWN;
      default:
        this.own(expression);
        return UNKNOWN;
    }
  }

  private link(left: number, operator: string, operand: Expression): number {
    if (!["&&", "||", "imply"].includes(operator)) return operate(operator, left, this.evaluate(operand));
    const goesOn = operate(operator === "||" ? "==" : "!=", left, 0);
    const shortcut = Number(operator !== "&&");
    let right = shortcut;
    this.branch(goesOn, () => {
      right = operate("!=", this.evaluate(operand), 0);
    });
    return Number.isNaN(goesOn) && right !== shortcut ? UNKNOWN : right;
  }

  private change(change: Change): number {
    if (change.kind === "assign" && this.activation.bindings.has(change)) {
      // An array or a struct is computed before its target is found.
      this.evaluate(change.right);
      this.store(this.locate(change.left), UNKNOWN);
      return UNKNOWN;
    }
    const target = this.locate(targetOf(change));
    const old = change.operator === "" ? UNKNOWN : this.load(target);
    const operand = change.kind === "assign" ? this.evaluate(change.right) : 1;
    this.store(target, change.operator === "" ? operand : operate(change.operator, old, operand));
    return change.kind === "increment" && !change.isPrefix ? old : UNKNOWN;
  }

  private own(expression: Automata["expression"]): void {
    if (expression.form === "call") this.call(expression);
    else if (expression.form === "sequence") for (const part of expression.parts) this.evaluate(part);
    else if ("body" in expression) {
      const { body, place } = expression;
      this.repeat(
        () => UNKNOWN,
        { kind: "evaluate", expression: body, place },
        () => {},
      );
    }
  }

  private call(call: Call): void {
    const callee = this.activation.bindings.get(call)?.type;
    const routine = callee?.kind === "function" ? callee.routine : undefined;
    const args = call.args.map((argument, at) =>
      routine?.parameters[at].isReference ? this.locate(argument) : this.evaluate(argument),
    );
    if (!routine) return;
    const references = args.filter((argument) => typeof argument === "object");
    if (touchesMeta(routine.body) || references.some(({ variable }) => variable?.isMeta)) {
      this.enter(routine, args);
      return;
    }
    for (const reference of references) this.forget(reference);
    for (const { fields } of routine.body.writes) for (const field of fields) this.facts?.delete(field);
  }

  private enter({ parameters, body, definition }: Routine, args: readonly (Reference | number | undefined)[]): void {
    const caller = this.activation;
    if (++this.depth > MOST_NESTED_CALLS) throw new TooMuchWork();
    this.activation = { bindings: body.bindings, locals: new Map(), exits: {} };
    for (const [at, parameter] of parameters.entries()) {
      const argument = args[at];
      if (typeof argument === "number") this.declare(parameter, argument);
      else if (argument) this.activation.locals.set(parameter, { ...argument, type: parameter.type });
    }
    this.catching("return", () => this.run(definition.body));
    this.activation = caller;
    this.depth--;
  }
}

function touchesMeta({ reads, writes }: Routine["body"]): boolean {
  return [...reads, ...writes].some(({ isMeta }) => isMeta);
}

/** `body` is that in which the statement has been compiled. */
export function metaUseOf(statement: Statement, body: Body): MetaUse {
  if (!touchesMeta(body)) return NO_META_USE;
  const flow = new MetaFlow(body.bindings);
  const metas = [...body.reads, ...body.writes].filter(({ isMeta }) => isMeta);
  const fields = metas.flatMap((variable) => variable.fields);
  try {
    flow.run(statement);
  } catch (error) {
    if (!(error instanceof TooMuchWork)) throw error;
    return { read: new Set(fields), written: new Set(), observed: new Set(metas) };
  }
  return {
    read: flow.read,
    written: new Set(fields.filter((field) => flow.facts?.has(field))),
    observed: flow.observed,
  };
}
