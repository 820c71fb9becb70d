// Which numbers are only identities. Values that may be copied to or compared with each other have one sort, and so do
// the indices of an array and the values that index it. A sort is a number once anything else is done with it.
//
// Code cannot notice a permutation of the values of a sort that is no number, if it is applied to all its variables and
// to the arrays that it indexes, keeps each of its constants, and keeps each of its ranges as a set. Copies, tests of
// equality and indexing all commute with it, and loops over a range are dealt with in rounds.ts.
import type { Place } from "../../base/errors.js";
import type { Binary, Constant, Expression, Node, Routine, Statement, Variable } from "../nodes.js";
import { partsOf } from "../traverse.js";
import { contains, countOf, exactly, holds, type Interval, sizeOf, type Type } from "../types.js";
import { type Count, countOfLoop, roundsCommute, wholeConstantOf } from "./rounds.js";

/** The parts of an array's sort. Those of a struct's are its fields. */
export const INDEX = 0;
export const ELEMENT = 1;

export interface Use {
  /**
   * `number`: any other use. `literal`: a constant node. `implied`: any other constant, such as the zero of a new local.
   * `range`: a check, or the indices of an array. `count`: a loop. `cast`: all values must fit. `held`: a first value.
   */
  readonly kind: "number" | "literal" | "implied" | "range" | "count" | "cast" | "held";
  readonly values: Interval;
  readonly place: Place;
}

export class Sort {
  private parent: Sort | undefined;
  private readonly parts: Sort[] = [];
  private readonly ownUses: Use[] = [];

  /** The one object that stands for all that have been united. */
  get root(): Sort {
    let root: Sort = this;
    while (root.parent) root = root.parent;
    if (this.parent) this.parent = root;
    return root;
  }

  get uses(): readonly Use[] {
    return this.root.ownUses;
  }

  part(at: number): Sort {
    const { parts } = this.root;
    parts[at] ??= new Sort();
    return parts[at].root;
  }

  use(kind: Use["kind"], place: Place, values: Interval = exactly(0)): Sort {
    this.root.ownUses.push({ kind, values, place });
    return this;
  }

  unite(other: Sort): Sort {
    const [kept, gone] = [this.root, other.root].sort((left, right) => right.ownUses.length - left.ownUses.length);
    if (kept === gone) return kept;
    gone.parent = kept;
    for (const use of gone.ownUses) kept.ownUses.push(use);
    for (const [at, part] of gone.parts.entries()) if (part) kept.part(at).unite(part);
    return kept;
  }

  /** Where it is used as a number, if it is. A cast is such a use unless it changes no value. */
  numberAt(): Place | undefined {
    const { uses } = this;
    const sources = uses.filter(({ kind }) => kind !== "range" && kind !== "cast");
    const wraps = ({ kind, values }: Use): boolean =>
      kind === "cast" && !sources.every((source) => contains(values, source.values));
    return (uses.find(({ kind }) => kind === "number") ?? uses.find(wraps))?.place;
  }
}

/** Makes a number of every single value and index within a value. */
export function useAsNumbers(sort: Sort, type: Type, place: Place): void {
  if (type.kind === "array") {
    sort.part(INDEX).use("number", place);
    useAsNumbers(sort.part(ELEMENT), type.element, place);
  } else if (type.kind === "struct")
    for (const [at, field] of type.fields.entries()) useAsNumbers(sort.part(at), field.type, place);
  else sort.use("number", place);
}

/** Notes the values that a variable has at the start, or that a table has. */
export function useValues(
  sort: Sort,
  type: Type,
  kind: "held" | "implied",
  values: readonly number[],
  place: Place,
): void {
  const within = (part: Sort, inner: Type, start: number): void =>
    useValues(part, inner, kind, values.slice(start, start + sizeOf(inner)), place);
  if (type.kind === "array") {
    const stride = sizeOf(type.element);
    const isUniform = values.every((value, at) => value === values[at % stride]);
    sort.part(INDEX).use(isUniform || kind === "held" ? "range" : "number", place, type.indices);
    for (let at = 0; at < (isUniform ? 1 : countOf(type.indices)); at++)
      within(sort.part(ELEMENT), type.element, at * stride);
  } else if (type.kind === "struct")
    for (const [at, field] of type.fields.entries()) within(sort.part(at), field.type, field.offset);
  else sort.use(kind, place, exactly(values[0] ?? 0));
}

/** Infers sorts from all the code that it is shown. They are final after `finish`. */
export class Sorts {
  private readonly sorts = new Map<Variable | Routine | Constant, Sort>();
  private readonly messages = new Sort();
  private readonly visited = new Set<Routine>();
  private readonly pending: [Routine, readonly Routine[]][] = [];
  /** Of loops whose rounds commute. Each must be read nowhere else, since it ends on a particular value. */
  private readonly counters = new Set<Variable>();
  private readonly counting = new Set<Variable>();
  private readonly mentions = new Map<Variable, Place>();
  private readonly zeroed: Variable[] = [];
  private routines: readonly Routine[] = [];
  private result = new Sort();

  constructor(private readonly queuesKeepOrder: boolean) {}

  of(holder: Variable | Routine | Constant): Sort {
    const sort = this.sorts.get(holder) ?? new Sort();
    this.sorts.set(holder, sort);
    return sort.root;
  }

  ofArgument(message: number, at: number): Sort {
    return this.messages.part(message).part(at);
  }

  /** Where the code first mentions a variable. */
  placeOf(variable: Variable): Place | undefined {
    return this.mentions.get(variable);
  }

  /** `routines` are those that its calls mean. */
  addRoutine(routine: Routine, routines: readonly Routine[]): void {
    if (!this.visited.has(routine)) this.pending.push([routine, routines]);
    this.visited.add(routine);
  }

  addCode(statements: readonly Statement[], routines: readonly Routine[]): void {
    this.routines = routines;
    this.statements(statements);
  }

  /** For a guard, a channel, or what a formula asks. */
  addExpression(expression: Expression, routines: readonly Routine[]): void {
    this.routines = routines;
    this.number(expression);
  }

  finish(): void {
    for (let next = this.pending.pop(); next; next = this.pending.pop()) {
      this.result = this.of(next[0]);
      this.addCode(next[0].body, next[1]);
    }
    for (const counter of this.counters) {
      const place = this.mentions.get(counter);
      if (place) this.of(counter).use("number", place);
    }
    for (const variable of this.zeroed)
      if (!this.counters.has(variable)) useValues(this.of(variable), variable.type, "implied", [], variable.place);
  }

  private statements(statements: readonly Statement[]): void {
    for (let at = 0; at < statements.length; at++) {
      const next = statements[at + 1];
      const count = next?.kind === "loop" ? countOfLoop(statements[at], next) : undefined;
      if (count) this.count(count, statements[++at].place);
      else this.statement(statements[at]);
    }
  }

  private count(count: Count, place: Place): void {
    const { counter, range, body } = count;
    const commute = roundsCommute(count, this.routines, this.queuesKeepOrder);
    this.of(counter).use(commute ? "count" : "number", place, range);
    this.counters.add(counter);
    this.counting.add(counter);
    this.statements(body);
    this.counting.delete(counter);
  }

  private statement(statement: Statement): void {
    const { place } = statement;
    switch (statement.kind) {
      case "declare":
        if (statement.value) this.of(statement.variable).unite(this.value(statement.value));
        else this.zeroed.push(statement.variable);
        break;
      case "evaluate":
        this.value(statement.expression);
        break;
      case "if":
        this.test(statement.condition);
        this.statements(statement.whenTrue);
        this.statements(statement.whenFalse);
        break;
      case "loop":
        if (statement.condition) this.test(statement.condition);
        this.statements(statement.body);
        for (const update of statement.updates) this.value(update);
        break;
      case "each":
        this.count(
          { counter: statement.variable, range: statement.variable.type as Interval, body: statement.body },
          place,
        );
        break;
      case "switch": {
        const sort = this.value(statement.value);
        for (const { label, body, place } of statement.cases) {
          if (label !== undefined) sort.use("implied", place, exactly(label));
          for (const passed of body) if (passed.kind === "declare") this.zeroed.push(passed.variable);
          this.statements(body);
        }
        break;
      }
      case "return":
        if (statement.value) this.result.unite(this.value(statement.value));
        break;
      case "delay":
        this.number(statement.time);
        for (const variable of statement.kept) this.mention(variable, place);
        break;
    }
  }

  private mention(variable: Variable, place: Place): Sort {
    if (!this.counting.has(variable) && !this.mentions.has(variable)) this.mentions.set(variable, place);
    if (holds(variable.type, "timer")) useAsNumbers(this.of(variable), variable.type, place);
    return this.of(variable);
  }

  private test(expression: Expression): void {
    this.value(expression).use("implied", expression.place);
  }

  private number(expression: Expression, place = expression.place): void {
    useAsNumbers(this.value(expression), expression.type, place);
  }

  private value(node: Expression): Sort {
    const { place, type } = node;
    const known = node.kind === "constant" ? undefined : wholeConstantOf(node);
    if (known !== undefined) return new Sort().use("implied", place, exactly(known));
    switch (node.kind) {
      case "constant":
        return this.of(node).use("literal", place, exactly(node.value));
      case "table": {
        const sort = new Sort();
        useValues(sort, type, "implied", node.values, place);
        return sort;
      }
      case "variable":
        return this.mention(node.variable, place);
      case "element": {
        const array = this.value(node.array);
        const index = array.part(INDEX).unite(this.value(node.index));
        if (node.array.type.kind === "array") index.use("range", place, node.array.type.indices);
        if (node.isLenient) useValues(array.part(ELEMENT), type, "implied", [], place);
        return array.part(ELEMENT);
      }
      case "member":
        return this.value(node.struct).part(node.field);
      case "list": {
        const sort = new Sort();
        if (type.kind === "array") sort.part(INDEX).use("number", place);
        for (const [at, item] of node.items.entries())
          sort.part(type.kind === "array" ? ELEMENT : at).unite(this.value(item));
        return sort;
      }
      case "cast":
      case "check":
        if (type.kind !== "int" || node.operand.type.kind !== "int") return this.computed(node);
        return this.value(node.operand).use(node.kind === "cast" ? "cast" : "range", place, type);
      case "conditional":
        this.test(node.condition);
        return this.value(node.whenTrue).unite(this.value(node.whenFalse));
      case "choice":
        return this.choice(node.options);
      case "sequence":
        return node.operands.map((operand) => this.value(operand)).at(-1) ?? new Sort();
      case "let":
        this.statements(node.bindings);
        return this.value(node.body);
      case "assign": {
        const sort = this.value(node.target).unite(this.value(node.value));
        return node.previous ? sort.unite(this.of(node.previous)) : sort;
      }
      case "call": {
        const routine = this.routines[node.routine];
        this.addRoutine(routine, this.routines);
        for (const [at, argument] of node.args.entries()) this.of(routine.parameters[at]).unite(this.value(argument));
        return this.of(routine);
      }
      case "ambiguity":
        return node.other ? this.value(node.operand).unite(this.value(node.other)) : this.value(node.operand);
      default:
        return this.computed(node);
    }
  }

  /** A choice among all the values of a range favours none. */
  private choice(options: readonly Expression[]): Sort {
    const values = options.map((option) => wholeConstantOf(option) ?? NaN).sort((a, b) => a - b);
    const range = { least: values[0], most: values[values.length - 1] };
    if (values.every((value, at) => value === range.least + at))
      return new Sort().use("count", options[0].place, range);
    return options.reduce((sort, option) => sort.unite(this.value(option)), new Sort());
  }

  /** For a node whose result is no copy of an operand. */
  private computed(node: Expression): Sort {
    const { place } = node;
    if (node.kind === "binary") this.binary(node);
    else if (node.kind === "all" || node.kind === "any") for (const operand of node.operands) this.test(operand);
    else if (node.kind === "unary" && node.operator === "!") this.test(node.operand);
    else if (node.kind === "assert") {
      this.test(node.condition);
      for (const shown of node.values) this.value(shown);
    } else if (node.kind === "send") {
      this.value(node.receiver);
      for (const [at, argument] of node.args.entries()) this.ofArgument(node.message, at).unite(this.value(argument));
      for (const time of [node.after, node.deadline]) if (time) this.number(time);
    } else for (const part of partsOf(node)) this.number(part as Expression, place);
    return new Sort().use("number", place);
  }

  private binary({ operator, left, right, type, place }: Binary): void {
    const isZero = (node: Node): boolean => node.kind === "constant" && node.value === 0;
    const vanishes = operator === "*" && type.kind === "int" && (isZero(left) || isZero(right));
    if (operator === "==" || operator === "!=") this.value(left).unite(this.value(right));
    else if (vanishes) for (const operand of [left, right]) this.value(operand);
    else for (const operand of [left, right]) this.number(operand, place);
  }
}
