// Splits a formula into its modalities, which the checker evaluates, and its conditions on one state, which are
// typed like the model's own guards.
import { DtgError } from "../../../base/errors.js";
import { LIMITS, pastLimit } from "../../../base/limits.js";
import { quote } from "../../../base/text.js";
import { type Definition, definitionOf, ParsedSuite, type Property } from "../../../logic/suite.js";
import {
  type Bound,
  type Formula,
  type FormulaOf,
  hasModality,
  isTemporalOperator,
  partsOf,
  withParts,
} from "../../../logic/syntax.js";
import { INT32 } from "../../../model/types.js";
import { Lexer } from "../../../syntax/lexer.js";
import { isWord } from "../../../syntax/literals.js";
import { sourceOf } from "../../../syntax/source.js";
import type { Scope } from "../../typing/scope.js";
import { DeclarationParser } from "../syntax/declarations.js";
import { UPPAAL } from "../syntax/expressions.js";
import { binderOf, toExpression } from "../syntax/formulas.js";
import { chainOf, type Expression } from "../syntax/tree.js";
import { Expressions } from "../typing/operators.js";
import { requireOnlyReads } from "../typing/processes.js";
import { knownValue, meaningOf, type Typed } from "../typing/types.js";
import { LABEL } from "../typing/unit.js";
import type { QueriedNetwork } from "./network.js";

/** A condition or, under `sup` and `inf`, a number or a clock. */
export interface Leaf {
  readonly value: Typed;
  readonly isMeasure: boolean;
}

export interface Translation {
  /** The reading of the query that holds for this network. */
  readonly asked: Property;
  /** In which each of `leaves` stands for itself. */
  readonly property: Property;
  readonly leaves: ReadonlyMap<Formula, Leaf>;
  /** The first operator that counts time or steps, which regions do not keep. */
  readonly counting: Formula | undefined;
}

interface Context {
  readonly suite: ParsedSuite;
  /** Has the variables of the quantifiers around, as constants. */
  readonly scope: Scope;
  readonly variables: readonly string[];
}

class QueryTranslator {
  readonly leaves = new Map<Formula, Leaf>();
  counting: Formula | undefined;
  private readonly areTemporal = new Map<Formula, boolean | "in progress">();
  private depth = 0;

  constructor(
    private readonly network: QueriedNetwork,
    private readonly suites: readonly ParsedSuite[],
  ) {}

  formula(formula: Formula, context: Context): Formula {
    return this.nested(formula, () => {
      if (!this.isTemporal(formula, context)) return this.condition(formula, context);
      const definition = this.definition(formula, context);
      if (definition) return this.formula(definition.body, { ...context, suite: definition.suite });
      if (formula.kind === "each") return this.writtenOut(formula, context);
      const parts = this.partsOf(formula, context).map((part) => this.formula(part, context));
      const bound = "bound" in formula && formula.bound;
      if (bound || ("operator" in formula && formula.operator === "X")) this.counting ??= formula;
      return { ...withParts(formula, parts), ...(bound && { bound: this.bound(bound, context) }) };
    });
  }

  measure(formula: Formula, context: Context): Formula {
    return this.leaf(
      formula,
      context,
      (expressions, expression) => {
        const value = expressions.typed(expression);
        return value.type.kind === "clock" ? value : expressions.converted(value, INT32, formula.place);
      },
      true,
    );
  }

  isTemporal(formula: Formula, context: Context): boolean {
    const known = this.areTemporal.get(formula);
    if (typeof known === "boolean") return known;
    if (known) {
      const reason = `${quote((formula as FormulaOf<"name">).name ?? "this")} is defined in terms of itself`;
      throw new DtgError("name", reason, { place: formula.place, remedy: "give the definition another name" });
    }
    requireUnambiguous(formula, context);
    this.areTemporal.set(formula, "in progress");
    const definition = this.definition(formula, context);
    const inner = definition ? { ...context, suite: definition.suite } : within(formula, context);
    const parts = definition ? [definition.body] : partsOf(formula);
    const results = this.nested(formula, () => parts.map((part) => this.isTemporal(part, inner)));
    const result = formula.kind === "enabled" || isTemporalOperator(formula) || results.includes(true);
    this.areTemporal.set(formula, result);
    return result;
  }

  private nested<Result>({ place }: Formula, step: () => Result): Result {
    if (++this.depth > LIMITS.nesting)
      throw pastLimit("nested too deeply, counting definitions", LIMITS.nesting, "use fewer levels", place);
    this.network.unit.count(place);
    const result = step();
    this.depth--;
    return result;
  }

  private definition(formula: Formula, { suite, variables }: Context): Definition | undefined {
    return formula.kind === "name" && !variables.includes(formula.name)
      ? definitionOf(formula, suite, this.suites)
      : undefined;
  }

  /** Neighbouring conditions stay together, so that one can guard the next, as in `n > 0 && a[n - 1] == 0 && EF p`. */
  private partsOf(formula: Formula, context: Context): readonly Formula[] {
    if (formula.kind !== "and" && formula.kind !== "or") return partsOf(formula);
    const runs: Formula[][] = [];
    for (const operand of formula.operands) {
      const last = runs.at(-1);
      if (last && !this.isTemporal(last[0], context) && !this.isTemporal(operand, context)) last.push(operand);
      else runs.push([operand]);
    }
    return runs.map((operands) => (operands.length === 1 ? operands[0] : { ...formula, operands }));
  }

  /** The two sides of an implication stay apart, so that a left side which never holds is reported. */
  private condition(formula: Formula, context: Context): Formula {
    const read = (expressions: Expressions, expression: Expression): Typed => expressions.timedCondition(expression);
    if (formula.kind !== "implies") return this.leaf(formula, context, read);
    const left = this.leaf(formula.left, context, read);
    if (this.leaves.get(left)?.value.type.kind === "condition") {
      this.leaves.delete(left);
      return this.leaf(formula, context, read);
    }
    const guard = this.expression(formula.left, context);
    const right = this.leaf(formula.right, context, (expressions, expression) =>
      read(expressions, chainOf("&&", [guard, expression], formula.place)),
    );
    return { ...formula, left, right };
  }

  private leaf(
    formula: Formula,
    context: Context,
    read: (expressions: Expressions, expression: Expression) => Typed,
    isMeasure = false,
  ): Formula {
    const expression = this.expression(formula, context);
    const value = read(new Expressions(this.network.unit, context.scope, LABEL), expression);
    requireOnlyReads(this.network.unit, value, expression);
    const shown = { ...withValues(formula, context) };
    this.leaves.set(shown, { value, isMeasure });
    return shown;
  }

  private expression(formula: Formula, context: Context): Expression {
    return this.nested(formula, () => {
      const definition = this.definition(formula, context);
      if (definition) return this.expression(definition.body, { ...context, suite: definition.suite });
      if (formula.kind === "name" && !context.scope.find(formula.name)) {
        if (!context.variables.includes(formula.name)) this.refuseBareLocation(formula);
        return pathOf(formula);
      }
      return toExpression(formula, (part) => this.expression(part, within(formula, context)));
    });
  }

  private refuseBareLocation({ name, place }: FormulaOf<"name">): void {
    const owner = this.network.processes.find(({ locations }) => locations.some((other) => other.name === name));
    if (!owner || name === "TRUE" || name === "FALSE") return;
    const remedy = `put its process before it, as in ${owner.name}.${name}`;
    throw new DtgError("name", `${quote(name)} is a location`, { place, remedy });
  }

  private writtenOut(formula: FormulaOf<"each">, context: Context): Formula {
    const { operator, operand, place } = formula;
    if (operator === "sum")
      throw new DtgError("syntax", "a temporal formula cannot be summed", { place, remedy: "use forall or exists" });
    const binder = binderOf(formula, (part) => this.expression(part, context));
    const operands = [...new Expressions(this.network.unit, context.scope).eachValue(binder)].map(([{ scope }]) =>
      this.formula(operand, { ...within(formula, context), scope }),
    );
    if (operands.length === 0) return { kind: "boolean", value: operator === "forall", place };
    return operands.length === 1 ? operands[0] : { kind: operator === "forall" ? "and" : "or", operands, place };
  }

  private bound(bound: Bound, context: Context): Bound {
    const limit = (formula: Formula): Formula => {
      if (formula.kind === "number") return formula;
      const [value] = new Expressions(this.network.unit, context.scope).constant(
        this.expression(formula, context),
        INT32,
      );
      return { kind: "number", value, isReal: false, place: formula.place };
    };
    if (bound.relation === "within") return { ...bound, from: limit(bound.from), to: limit(bound.to) };
    return bound.limit === "?" ? bound : { ...bound, limit: limit(bound.limit) };
  }
}

/** Our parser takes `A[0]` and `F(n)` for modalities, since it does not know the model's names. */
function requireUnambiguous(formula: Formula, { scope }: Context): void {
  const isIdle = formula.kind === "quantified" && !hasModality(formula.operand);
  const name = isIdle ? formula.quantifier : formula.kind === "pathPrefix" && formula.operator;
  const binding = name ? scope.find(name) : undefined;
  const kind = meaningOf(binding)?.kind ?? binding?.value.type.kind;
  if (kind !== "function" && !(kind === "array" && isIdle)) return;
  throw new DtgError("name", `${name} is read as an operator here, and not as the model's ${kind}`, {
    place: formula.place,
    remedy: kind === "array" ? `put the array's name in quotes, as in "${name}"[0]` : "rename the function",
  });
}

function within(formula: Formula, context: Context): Context {
  return formula.kind === "each" ? { ...context, variables: [...context.variables, formula.variable] } : context;
}

/** With the values of the quantifiers around it in place of their variables, as a trace should show it. */
function withValues(formula: Formula, context: Context): Formula {
  if (context.variables.length === 0 || formula.kind === "each") return formula;
  if (formula.kind !== "name" || !context.variables.includes(formula.name))
    return withParts(
      formula,
      partsOf(formula).map((part) => withValues(part, context)),
    );
  const { name, place } = formula;
  return {
    kind: "number",
    value: knownValue(context.scope.require(name, place).value) as number,
    isReal: false,
    place,
  };
}

/** A formula has `Gate.len` as one name, and so it has `"Train(0).Cross"` in quotes. */
function pathOf({ name, place }: FormulaOf<"name">): Expression {
  const [first, ...members] = name.split(".");
  if (name === "TRUE" || name === "FALSE") return { kind: "name", name: name.toLowerCase(), place };
  if ([first, ...members].every(isWord) && members.length < LIMITS.nesting)
    return members.reduce<Expression>((owner, member) => ({ kind: "member", owner, name: member, place }), {
      kind: "name",
      name: first,
      place,
    });
  const lexer = new Lexer({ ...sourceOf(name, place.file), placeOf: () => place }, UPPAAL);
  const path = /^\w+[([]/.test(name) && new DeclarationParser(lexer, []).expressions.channel();
  return path && lexer.peek().kind === "end" ? path : { kind: "name", name, place };
}

function translateReading(
  network: QueriedNetwork,
  given: Property,
  suite: ParsedSuite,
  suites: readonly ParsedSuite[],
): Translation {
  network.unit.expressions = 0;
  const translator = new QueryTranslator(network, suites);
  const context = { suite, scope: network.scope, variables: [] };
  const asked = given.ifNumber && !translator.isTemporal(given.tree, context) ? given.ifNumber : given;
  const tree = translator.formula(asked.tree, context);
  const extremum = asked.extremum && {
    ...asked.extremum,
    expression: translator.measure(asked.extremum.expression, context),
  };
  const { leaves, counting } = translator;
  return { asked, property: { ...asked, tree, extremum, ifNumber: undefined }, leaves, counting };
}

/** A condition or a number by itself, whose definitions are written out. Undefined if it cannot be typed. */
export function typedAlone(network: QueriedNetwork, formula: Formula): Typed[] | undefined {
  const context = { suite: new ParsedSuite(), scope: network.scope, variables: [] };
  for (const reading of ["formula", "measure"] as const) {
    network.unit.expressions = 0;
    const translator = new QueryTranslator(network, []);
    try {
      translator[reading](formula, context);
      return [...translator.leaves.values()].map(({ value }) => value);
    } catch (error) {
      if (!(error instanceof DtgError)) throw error;
    }
  }
  return undefined;
}

/** Whether it has a modality where UPPAAL has only conditions. */
function isNested({ tree, extremum, ifNumber }: Property): boolean {
  return (extremum || ifNumber ? [tree] : partsOf(tree)).some(hasModality);
}

/** UPPAAL's reading comes first. Only the model tells whether the `AF(p)` in `A[] AF(p)` is a call or a modality. */
export function translate(
  network: QueriedNetwork,
  query: Property,
  suite: ParsedSuite,
  suites: readonly ParsedSuite[],
): Translation {
  const { asAutomataRead } = query;
  if (asAutomataRead) {
    try {
      return translateReading(network, asAutomataRead, suite, suites);
    } catch (error) {
      if (!(error instanceof DtgError) || !isNested(query)) throw error;
    }
  }
  return translateReading(network, query, suite, suites);
}
