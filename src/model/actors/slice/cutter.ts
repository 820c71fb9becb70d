// Cuts from a class's routines all that cannot reach what is needed. Always needed are sends, delays, loops and whatever may
// fail or warn, so the cut class takes the same steps and meets the same findings. A variable is needed if needed code
// reads it. So cutting is repeated until no more is found to be needed.
import type { ActorClass } from "../../actor-system.js";
import type { Binary, Constant, Element, Expression, Node, Routine, Statement, Table, Variable } from "../../nodes.js";
import { partsOf, variableOf, withOwnParts } from "../../traverse.js";
import { type ArrayType, contains, exactly, isAggregate, sizeOf, type Type, zeroOf } from "../../types.js";

const ACTING: readonly Node["kind"][] = ["send", "assert", "ambiguity", "check", "reset"];

export function zeroFor(type: Type, place: Node["place"]): Constant | Table {
  if (!isAggregate(type)) return { kind: "constant", type, value: zeroOf(type), place };
  return { kind: "table", type, values: Array(sizeOf(type)).fill(zeroOf(type)), place };
}

function mayBeOutside({ array, index, isLenient }: Element): boolean {
  const { indices } = array.type as ArrayType;
  return !isLenient && !(index.kind === "constant" && contains(indices, exactly(index.value)));
}

function mayDivideByZero({ operator, right }: Binary): boolean {
  return (operator === "/" || operator === "%") && !(right.kind === "constant" && right.value !== 0);
}

function evaluation(expression: Expression): Statement[] {
  return [{ kind: "evaluate", expression, place: expression.place }];
}

/** For each message, the positions of the arguments that some receiver needs. */
export type NeededArguments = readonly Set<number>[];

export class Cutter {
  readonly needed: Set<Variable>;
  /** As last cut. Those that nothing calls are empty. */
  readonly routines: Routine[];
  private readonly called: Set<number>;
  /** The routines that do something, and those whose result is used. */
  private readonly active = new Set<number>();
  private readonly yielding = new Set<number>();
  private current = 0;

  constructor(
    readonly type: ActorClass,
    observed: readonly Variable[],
    private readonly neededArguments: NeededArguments,
  ) {
    this.needed = new Set(observed);
    this.routines = type.routines.map((routine) => ({ ...routine, body: [] }));
    this.called = new Set([...type.servers.map(({ routine }) => routine), ...[type.initialiser ?? []].flat()]);
  }

  /** Grows until the cut is final. */
  get knowledge(): number {
    return this.needed.size + this.called.size + this.active.size + this.yielding.size;
  }

  cut(): void {
    const { routines, servers } = this.type;
    for (const routine of this.called) {
      this.current = routine;
      const body = this.statements(routines[routine].body);
      this.routines[routine] = { ...routines[routine], body };
      if (body.length > 0) this.active.add(routine);
    }
    for (const { message, routine } of servers) {
      for (const [at, parameter] of routines[routine].parameters.entries())
        if (this.needed.has(parameter)) this.neededArguments[message].add(at);
    }
  }

  /** Backwards, since a need mostly spreads to earlier statements. */
  private statements(statements: readonly Statement[]): Statement[] {
    return statements
      .toReversed()
      .map((statement) => this.statement(statement))
      .reverse()
      .flat();
  }

  private statement(statement: Statement): Statement[] {
    switch (statement.kind) {
      case "evaluate":
        return this.effects(statement.expression);
      case "declare": {
        const { variable, value } = statement;
        if (this.needed.has(variable)) return [{ ...statement, value: value && this.value(value) }];
        return value ? this.effects(value) : [];
      }
      case "if": {
        const [whenTrue, whenFalse] = [this.statements(statement.whenTrue), this.statements(statement.whenFalse)];
        if (whenTrue.length + whenFalse.length === 0) return this.effects(statement.condition);
        return [{ ...statement, condition: this.value(statement.condition), whenTrue, whenFalse }];
      }
      case "loop": {
        const updates = statement.updates
          .filter((update) => this.hasEffect(update))
          .map((update) => this.value(update));
        const condition = statement.condition && this.value(statement.condition);
        return [{ ...statement, condition, updates, body: this.statements(statement.body) }];
      }
      case "each":
        return [{ ...statement, body: this.statements(statement.body) }];
      case "switch": {
        const cases = statement.cases.map((one) => ({ ...one, body: this.statements(one.body) }));
        if (cases.every(({ body }) => body.every(({ kind }) => kind === "break"))) return this.effects(statement.value);
        return [{ ...statement, value: this.value(statement.value), cases }];
      }
      case "return":
        return [
          { ...statement, value: statement.value && this.valueIf(this.yielding.has(this.current), statement.value) },
        ];
      case "delay":
        return [
          {
            ...statement,
            time: this.value(statement.time),
            kept: statement.kept.filter((local) => this.needed.has(local)),
          },
        ];
      default:
        return [statement];
    }
  }

  /** The expression, where its value is needed. */
  private value(expression: Expression): Expression {
    if (expression.kind === "variable") this.needed.add(expression.variable);
    if (expression.kind === "call") {
      this.yielding.add(expression.routine);
      return this.call(expression);
    }
    if (expression.kind !== "send") return withOwnParts(expression, (part) => this.part(part));
    const { receiver, message, args, after, deadline } = expression;
    for (const [at, argument] of args.entries()) if (this.hasEffect(argument)) this.neededArguments[message].add(at);
    return {
      ...expression,
      receiver: this.value(receiver),
      args: args.map((argument, at) => this.valueIf(this.neededArguments[message].has(at), argument)),
      after: after && this.value(after),
      deadline: deadline && this.value(deadline),
    };
  }

  /** The bindings of a `let` are the only parts of an expression that are none themselves. */
  private part(part: Node): Node {
    if (part.kind === "declare") return { ...part, value: this.value(part.value as Expression) };
    return this.value(part as Expression);
  }

  private valueIf(isNeeded: boolean, expression: Expression): Expression {
    return isNeeded || this.hasEffect(expression) ? this.value(expression) : zeroFor(expression.type, expression.place);
  }

  private call(call: Expression & { readonly kind: "call" }): Expression {
    const { parameters } = this.type.routines[call.routine];
    this.called.add(call.routine);
    return { ...call, args: call.args.map((argument, at) => this.valueIf(this.needed.has(parameters[at]), argument)) };
  }

  /** Whether `effects` would leave anything of it. */
  private hasEffect(node: Node): boolean {
    return this.acts(node) || partsOf(node).some((part) => this.hasEffect(part));
  }

  /** Whether the node itself does more than yield a value. */
  private acts(node: Node): boolean {
    switch (node.kind) {
      case "assign":
        return this.needed.has(variableOf(node.target) as Variable);
      case "element":
        return mayBeOutside(node);
      case "binary":
        return mayDivideByZero(node) || node.operator === "pow";
      case "call":
        this.called.add(node.routine);
        // A method may lack its result, or call itself without end.
        return this.active.has(node.routine) || node.type.kind !== "void" || this.mayRecur(node.routine);
      default:
        return ACTING.includes(node.kind);
    }
  }

  private mayRecur(routine: number): boolean {
    const calls = (node: Node): boolean => node.kind === "call" || partsOf(node).some(calls);
    return this.type.routines[routine].body.some(calls);
  }

  /** What is left of an expression whose value is not needed. */
  private effects(expression: Expression): Statement[] {
    if (!this.hasEffect(expression)) return [];
    const acts = this.acts(expression);
    const ofParts = (): Statement[] => partsOf(expression).flatMap((part) => this.effects(part as Expression));
    switch (expression.kind) {
      case "assign": {
        const { previous } = expression;
        // What is left of `x /= y` must not read what `x` held.
        const left = acts ? [] : ofParts();
        return acts || (previous && this.needed.has(previous)) ? evaluation(this.value(expression)) : left;
      }
      case "element":
        return acts ? evaluation(this.location(expression)) : ofParts();
      case "binary": {
        if (!acts) return ofParts();
        if (expression.operator === "pow") return evaluation(this.value(expression));
        const { left, right } = expression;
        return evaluation({ ...expression, left: this.valueIf(false, left), right: this.value(right) });
      }
      case "call":
        return acts ? evaluation(this.call(expression)) : ofParts();
      case "list":
      case "member":
      case "unary":
      case "cast":
      case "sum":
      case "sequence":
      case "isInstance":
        return ofParts();
      default:
        return evaluation(this.value(expression));
    }
  }

  /** An element whose indices must be checked, but whose value is not needed. A local array has to exist for that. */
  private location(expression: Expression): Expression {
    if (expression.kind === "element")
      return { ...expression, array: this.location(expression.array), index: this.value(expression.index) };
    const isState = expression.kind === "variable" && expression.variable.storage === "state";
    return isState ? expression : this.value(expression);
  }
}
