// What a piece of code does with `meta` variables: which of their fields it may read before it has written them, and
// which it is sure to write. The code is run on partial knowledge. Numbers are followed where they are known, so a loop
// that fills an array is seen to fill all of it. Where a condition is not known, both ways are taken, and only what they
// agree on is kept. So a read is never missed, and a write is never claimed that some run leaves out.
import type { Effects, VariableUse } from "../effects.js";
import type { Network } from "../network.js";
import type { Assign, Call, Each, Expression, Joint, Routine, Statement, Variable } from "../nodes.js";
import { nodesIn, partsOf } from "../traverse.js";
import { type ArrayType, countOf, type IntType, type StructType, sizeOf, type Type } from "../types.js";
import type { NetworkLayout } from "./layout.js";

export interface MetaUse {
  readonly read: ReadonlySet<number>;
  readonly written: ReadonlySet<number>;
  /** The variables that are read for more than their own update, as `count++` reads `count`. */
  readonly observed: ReadonlySet<Variable>;
}

const NO_META_USE: MetaUse = { read: new Set(), written: new Set(), observed: new Set() };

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
  /** The `meta` variable that it is part of, if any. */
  readonly meta?: Variable;
}

/** One call of a function, or the code itself. */
interface Activation {
  readonly locals: Map<Variable, Reference>;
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
  work = 0;
  private activation: Activation = { locals: new Map(), exits: {} };
  private updating: Variable | undefined;
  private localCount = 0;
  private depth = 0;

  constructor(private readonly uses: MetaUses) {}

  runAll(nodes: readonly (Statement | Expression)[]): void {
    for (const node of nodes) {
      if ("type" in node) this.evaluate(node);
      else this.run(node);
    }
  }

  private run(statement: Statement): void {
    if (!this.facts) return;
    this.spend(1);
    switch (statement.kind) {
      case "declare":
        this.declare(statement.variable, this.evaluate(statement.value));
        break;
      case "evaluate":
        this.discard(statement.expression);
        break;
      case "if":
        this.branch(
          this.evaluate(statement.condition),
          () => this.runAll(statement.whenTrue),
          () => this.runAll(statement.whenFalse),
        );
        break;
      case "loop": {
        const { condition, updates, body, testsLast } = statement;
        const update = (): void => {
          for (const expression of updates) this.discard(expression);
        };
        this.repeat(() => (condition ? this.evaluate(condition) : 1), body, update, testsLast);
        break;
      }
      case "each":
        this.each(statement);
        break;
      case "return":
        this.evaluate(statement.value);
        this.leave("return");
        break;
      case "break":
      case "continue":
        this.leave(statement.kind);
        break;
      case "fail":
        break;
      default:
        throw new TooMuchWork();
    }
  }

  private spend(work: number): void {
    this.work += work;
    if (this.work > MOST_WORK || this.work > this.uses.workLeft) throw new TooMuchWork();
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

  private each({ variable, body }: Each): void {
    const { least, most } = variable.type as IntType;
    const counter = this.declare(variable, least);
    this.repeat(
      () => operate("<=", this.load(counter), most),
      body,
      () => this.store(counter, this.load(counter) + 1),
    );
  }

  /** Round by round while the test is known, and then until a round teaches nothing new. */
  private repeat(test: () => number, body: readonly Statement[], update: () => void, testsLast = false): void {
    const round = (): void => {
      this.catching("continue", () => this.runAll(body));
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

  private declare(variable: Variable, value: number): Reference {
    const { locals } = this.activation;
    const { type } = variable;
    const local = locals.get(variable) ?? { starts: type.kind === "int" ? [-++this.localCount] : [], type };
    locals.set(variable, local);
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
    const { starts, type, meta } = reference;
    if (meta) {
      for (const cell of this.cellsOf(reference)) if (!facts.has(cell)) this.read.add(cell);
      if (meta !== this.updating) this.observed.add(meta);
    }
    return starts.length === 1 && type.kind === "int" ? (facts.get(starts[0]) ?? UNKNOWN) : UNKNOWN;
  }

  private store(reference: Reference | undefined, value: number): void {
    if (!reference) return;
    const { starts, type, meta } = reference;
    if (starts.length !== 1 || !(meta || type.kind === "int")) this.forget(reference);
    else if (type.kind === "int") this.facts?.set(starts[0], value);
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
    const { type } = expression;
    if (expression.kind === "variable") {
      const { variable } = expression;
      const { layout, metas } = this.uses;
      if (variable.storage === "state")
        return { starts: [layout.startOf(variable)], type, meta: metas.has(variable) ? variable : undefined };
      const local = this.activation.locals.get(variable);
      return local && { ...local, type };
    }
    if (expression.kind === "member") {
      const whole = this.locate(expression.struct);
      const { offset } = (expression.struct.type as StructType).fields[expression.field];
      return whole && { ...whole, starts: whole.starts.map((start) => start + offset), type };
    }
    if (expression.kind !== "element") return void this.evaluate(expression);
    const [array, index] = [this.locate(expression.array), this.evaluate(expression.index)];
    if (!array) return undefined;
    const { indices } = expression.array.type as ArrayType;
    const isKnown = index >= indices.least && index <= indices.most;
    const positions = isKnown ? [index - indices.least] : [...Array(countOf(indices)).keys()];
    if (array.meta) this.spend(positions.length);
    const starts = array.starts.flatMap((start) => positions.map((position) => start + position * sizeOf(type)));
    return { ...array, starts, type };
  }

  private discard(expression: Expression): void {
    const isPlain =
      expression.kind === "assign" &&
      nodesIn(partsOf(expression)).every(({ kind }) => !["assign", "reset", "call", "assert"].includes(kind));
    if (isPlain) this.updating = this.locate(expression.target)?.meta;
    this.evaluate(expression);
    this.updating = undefined;
  }

  private evaluate(expression: Expression | undefined): number {
    if (!expression) return UNKNOWN;
    this.spend(1);
    switch (expression.kind) {
      case "constant":
        return expression.value;
      case "variable":
      case "member":
      case "element":
        return this.load(this.locate(expression));
      case "unary":
        return operate(expression.operator === "!" ? "==" : expression.operator, 0, this.evaluate(expression.operand));
      case "binary":
        return operate(expression.operator, this.evaluate(expression.left), this.evaluate(expression.right));
      case "all":
      case "any":
        return this.joint(expression);
      case "check":
        return this.evaluate(expression.operand);
      case "conditional":
        this.branch(
          this.evaluate(expression.condition),
          () => this.evaluate(expression.whenTrue),
          () => this.evaluate(expression.whenFalse),
        );
        return UNKNOWN;
      case "assign":
        return this.assign(expression);
      case "call":
        this.call(expression);
        return UNKNOWN;
      default:
        this.runAll(partsOf(expression) as (Statement | Expression)[]);
        return UNKNOWN;
    }
  }

  private joint({ kind, operands }: Joint): number {
    const shortcut = Number(kind === "any");
    return operands.reduce((left, operand) => {
      const goesOn = operate("!=", left, shortcut);
      let right = shortcut;
      this.branch(goesOn, () => {
        right = operate("!=", this.evaluate(operand), 0);
      });
      return Number.isNaN(goesOn) && right !== shortcut ? UNKNOWN : right;
    }, 1 - shortcut);
  }

  private assign({ target, value, previous, yieldsPrevious }: Assign): number {
    const found = this.locate(target);
    const old = previous ? this.load(found) : UNKNOWN;
    if (previous) this.declare(previous, old);
    this.store(found, this.evaluate(value));
    return yieldsPrevious ? old : UNKNOWN;
  }

  private call(call: Call): void {
    const { effects, layout } = this.uses;
    const [routine, use] = [effects.routines[call.routine], effects.ofRoutine(call.routine)];
    const args = call.args.map((argument, at) =>
      routine.parameters[at].storage === "reference" ? this.locate(argument) : this.evaluate(argument),
    );
    const references = args.filter((argument) => typeof argument === "object");
    if (this.uses.metasIn(use).length > 0 || references.some(({ meta }) => meta)) {
      this.enter(routine, args);
      return;
    }
    for (const reference of references) this.forget(reference);
    for (const variable of use.writes)
      if (variable.storage === "state") for (const field of layout.fieldsOf(variable)) this.facts?.delete(field);
  }

  private enter({ parameters, body }: Routine, args: readonly (Reference | number | undefined)[]): void {
    const caller = this.activation;
    if (++this.depth > MOST_NESTED_CALLS) throw new TooMuchWork();
    this.activation = { locals: new Map(), exits: {} };
    for (const [at, parameter] of parameters.entries()) {
      const argument = args[at];
      if (typeof argument === "number") this.declare(parameter, argument);
      else if (argument) this.activation.locals.set(parameter, argument);
    }
    this.catching("return", () => this.runAll(body));
    this.activation = caller;
    this.depth--;
  }
}

export class MetaUses {
  readonly metas: ReadonlySet<Variable>;

  constructor(
    { variables }: Network,
    readonly layout: NetworkLayout,
    readonly effects: Effects,
    /** For all the code together. */
    public workLeft = Infinity,
  ) {
    this.metas = new Set(variables.flatMap(({ variable, isMeta }) => (isMeta ? variable : [])));
  }

  metasIn({ reads, writes }: VariableUse): Variable[] {
    return [...reads, ...writes].filter((variable) => this.metas.has(variable));
  }

  of(code: readonly (Statement | Expression)[]): MetaUse {
    const metas = this.metas.size > 0 ? this.metasIn(this.effects.of(code)) : [];
    if (metas.length === 0) return NO_META_USE;
    const flow = new MetaFlow(this);
    const fields = metas.flatMap((variable) => this.layout.fieldsOf(variable));
    try {
      flow.runAll(code);
    } catch (error) {
      if (!(error instanceof TooMuchWork)) throw error;
      return { read: new Set(fields), written: new Set(), observed: new Set(metas) };
    } finally {
      this.workLeft -= flow.work;
    }
    const written = new Set(fields.filter((field) => flow.facts?.has(field)));
    return { read: flow.read, written, observed: flow.observed };
  }
}
