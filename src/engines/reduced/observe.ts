// Finds what a formula observes of a model. Names are looked up in the order of src/check/bind/resolve.ts.
import { pastCall } from "../../check/bind/chain-form.js";
import type { CheckOptions } from "../../check/options.js";
import { DEAD_MARKING, elementCount } from "../../graph/variables.js";
import { parseTree } from "../../logic/parse.js";
import { printFormula } from "../../logic/printer.js";
import { definitionOf, type ParsedSuite, type Property } from "../../logic/suite.js";
import { type Formula, type FormulaOf, formulasIn, hasModality, partsOf, withParts } from "../../logic/syntax.js";
import type { LanguageModel } from "../../model/executable.js";
import { type Logic, type Observation, unionOf } from "../../model/reduce/observation.js";
import { peersIn } from "../../model/symmetry/peers.js";
import { logicOf } from "./logic.js";

function conditionsIn(formula: Formula): Formula[] {
  // Its parts mean nothing without the variable that it binds.
  return hasModality(formula) && formula.kind !== "each" ? partsOf(formula).flatMap(conditionsIn) : [formula];
}

function countsSteps(formula: Formula): boolean {
  return formula.kind === "past" || formula.kind === "since" || ("operator" in formula && formula.operator === "X");
}

export class Onlooker {
  /** Whether an actor's name also means something else, so that its meaning depends on where it stands. */
  readonly hasAmbiguousActor: boolean;
  private readonly actors: ReadonlySet<string>;
  private readonly propositions: ReadonlySet<string>;
  private readonly written = new Map<Formula | string, Formula>();

  constructor(
    private readonly model: LanguageModel,
    private readonly suites: readonly ParsedSuite[],
    private readonly options: CheckOptions,
  ) {
    this.actors = new Set(model.actors);
    this.propositions = new Set(model.propositions);
    this.hasAmbiguousActor = [...this.actors].some(
      (name) => model.constants?.has(name) || suites.some(({ definitions }) => definitions.has(name)),
    );
  }

  observe(property: Property, suite: ParsedSuite): Observation {
    const { extremum, observed, ifNumber, asAutomataRead } = property;
    const { fair, paths = "maximal", deadlock } = this.options;
    const tree = this.writtenOut(property.tree, suite);
    const roots = extremum ? [tree, this.writtenOut(extremum.expression, suite)] : [tree];
    const formulas = formulasIn(roots);
    const isFair = fair === true || property.fairBecause !== undefined;
    // The extreme of a clock may be found by adding up durations along paths.
    const mayMeasureClock = extremum !== undefined && this.model.interpreter !== undefined;
    const plain = observed || mayMeasureClock ? "linear" : logicOf(tree);
    const logic: Logic = extremum && hasModality(tree) ? "branching" : plain;
    const [names, conditions] = [this.namesIn(roots), roots.flatMap(conditionsIn)];
    // An observer has conditions of its own.
    const mayHavePeers = names.actors.length > 1 && !observed && !this.hasAmbiguousActor;
    const own: Observation = {
      ...names,
      peers: mayHavePeers ? peersIn(conditions, names.actors, this) : [],
      actions: formulas.flatMap((formula) => (formula.kind === "enabled" ? formula.pattern : [])),
      readsDeadlock: formulas.some(({ kind }) => kind === "deadlock"),
      conditions,
      fields: this.model.interpreter?.fieldsRead(property, suite, this.suites) ?? [],
      // A state then counts only if the right kind of path goes on from it.
      logic: logic === "reachability" && (isFair || paths === "divergent") ? "linear" : logic,
      isTimed: mayMeasureClock || formulas.some((formula) => "bound" in formula && formula.bound !== undefined),
      // An observer reads every step, and so does the comparison with a tool that skips the first.
      hasNext: observed !== undefined || property.startSkippedBy !== undefined || formulas.some(countsSteps),
      isFair,
      paths,
      idles: deadlock === "idle",
    };
    // Which reading counts is for the language to say, so all are observed.
    const others = [ifNumber, this.model.interpreter && asAutomataRead].filter((reading) => reading !== undefined);
    return unionOf([own, ...others.map((reading) => this.observe(reading, suite))]);
  }

  /** The actor that a name is, or whose variable it is. */
  actorOf(name: string): string | undefined {
    const [owner] = this.model.variables?.has(name) ? name.split(".", 1) : [name];
    return this.actors.has(owner) ? owner : undefined;
  }

  isReal(name: string): boolean {
    return (this.model.variables?.get(name) ?? this.model.constants?.get(name))?.type === "real";
  }

  /** Without a suite it is one of the language's definitions, which see no others. */
  writtenOut(formula: Formula, suite: ParsedSuite | undefined, hidden: readonly string[] = []): Formula {
    if (formula.kind === "name") return hidden.includes(formula.name) ? formula : this.named(formula, suite);
    const past = formula.kind === "call" && !this.model.interpreter && pastCall(formula);
    if (past) return this.writtenOut(past, suite, hidden);
    const inner = formula.kind === "each" ? [...hidden, formula.variable] : hidden;
    return withParts(
      formula,
      partsOf(formula).map((part) => this.writtenOut(part, suite, inner)),
    );
  }

  private named(formula: FormulaOf<"name">, suite: ParsedSuite | undefined): Formula {
    const { name, place } = formula;
    const { variables, constants, definitions } = this.model;
    const defined = suite && definitionOf(formula, suite, this.suites);
    if (defined) return this.once(defined.body, formula, () => this.writtenOut(defined.body, defined.suite));
    if (this.propositions.has(name) || variables?.has(name) || constants?.has(name) || this.actors.has(name))
      return formula;
    const own = definitions?.get(name);
    if (own) return this.once(name, formula, () => this.writtenOut(parseTree(own.formula, name), undefined));
    return name === DEAD_MARKING ? { kind: "deadlock", place } : formula;
  }

  /** Within its own definition a name stays as it is. */
  private once(key: Formula | string, name: Formula, write: () => Formula): Formula {
    if (!this.written.has(key)) this.written.set(key, name).set(key, write());
    return this.written.get(key) as Formula;
  }

  /** The one element that constant indices pick from a variable, if they do. */
  private elementOf(formula: Formula): [name: string, element: number] | undefined {
    const indices: number[] = [];
    let whole = formula;
    for (; whole.kind === "index" && whole.index.kind === "number"; whole = whole.array)
      indices.unshift(whole.index.value);
    if (whole.kind !== "name" && whole.kind !== "member" && whole.kind !== "call") return undefined;
    const name = plainName(whole);
    const shape = this.model.variables?.get(name)?.shape;
    if (shape?.length !== indices.length) return undefined;
    return [name, indices.reduce((sum, index, at) => sum + index * elementCount(shape.slice(at + 1)), 0)];
  }

  private namesIn(roots: readonly Formula[]): Pick<Observation, "variables" | "propositions" | "actors"> {
    const variables = new Map<string, number[] | "all">();
    const names = new Set<string>();
    const pending = new Set(roots);
    for (const formula of pending) {
      const [name, element] = this.elementOf(formula) ?? [plainName(formula)];
      names.add(name);
      const known = variables.get(name) ?? [];
      if (this.model.variables?.has(name))
        variables.set(name, known === "all" || element === undefined ? "all" : [...new Set([...known, element])]);
      if (element === undefined) for (const part of partsOf(formula)) pending.add(part);
    }
    // A name that is defined may still stand for its actor, beside a variable that holds one.
    const named = this.hasAmbiguousActor ? this.actors : names;
    return {
      variables,
      propositions: [...names].filter((name) => this.propositions.has(name)),
      actors: [...new Set([...named].flatMap((name) => this.actorOf(name) ?? []))],
    };
  }
}

/** What a model calls it. Empty for a formula that is no name. */
function plainName(formula: Formula): string {
  if (formula.kind === "name") return formula.name;
  return formula.kind === "member" || formula.kind === "call" ? printFormula(formula).replaceAll(", ", ",") : "";
}
