// Binds a formula's names to a graph's propositions and variables and to the suites' definitions, and checks its types.

import { type Diagnostic, diagnostic } from "../../base/diagnostic.js";
import { DtgError } from "../../base/errors.js";
import { LIMITS, pastLimit } from "../../base/limits.js";
import { quote } from "../../base/text.js";
import { conventionsOf } from "../../graph/conventions.js";
import type { Graph } from "../../graph/graph.js";
import { DEAD_MARKING, DEADLOCK_DEFINITION } from "../../graph/variables.js";
import { parseTree } from "../../logic/parse.js";
import { printFormula } from "../../logic/printer.js";
import { definitionOf, ParsedSuite, type Property } from "../../logic/suite.js";
import { type Extremum, type Formula, type FormulaOf, isBitwise, partsOf } from "../../logic/syntax.js";
import { type GivenTerm, interpreterOf } from "../../model/interpreter.js";
import type { CheckOptions } from "../options.js";
import type { Atom } from "./atom.js";
import { Conditions } from "./atoms.js";
import { ChainForms, pastCall } from "./chain-form.js";
import { GraphNames, truth } from "./graph-names.js";
import { guarded, unguarded } from "./guards.js";
import { constantSum, linearOf } from "./linear.js";
import { Linker } from "./linker.js";
import { Keys, LEAF, type Meaning, type NameMeaning } from "./meaning.js";
import type { Measure } from "./measure.js";
import { MissingName, unknownName } from "./missing-names.js";
import { ANY_TIME, MODALITIES, type NormalForm, type Until } from "./normal-form.js";
import { type PathForm, pathConnective, pathExclusiveOr, pathOperator, Quantifiers, statePath } from "./path-form.js";
import { type Connective, rewriteConnective, rewriteExclusiveOr, rewriteModality } from "./rewrite.js";
import { constantTerm, isCondition, isNumber, type Term, TermBuilder, typeError } from "./terms.js";
import { boundOf } from "./windows.js";

/** What tells a formula from others of its kind with the same parts. */
function detailOf(formula: Formula): string {
  if (formula.kind === "chain") return formula.links.map((link) => link.operator).join("");
  if ("operator" in formula) return formula.operator;
  return "value" in formula || "pattern" in formula ? printFormula(formula) : "";
}

export class Resolver {
  readonly warnings: Diagnostic[] = [];
  /** The name of the one that is being resolved. */
  private property: string | undefined;
  private readonly defined = new Map<Formula, Meaning | "in progress">();
  private readonly atoms = new Map<Atom, Meaning>();
  private readonly keys = new Keys();
  readonly linker = new Linker();
  private readonly terms = new TermBuilder(this.linker);
  private readonly chainForms: ChainForms;
  private readonly quantifiers = new Quantifiers((path) => this.chainForms.ifChains(path));
  private readonly conditions: Conditions;
  /** The language's definitions, each parsed when it is first used. They do not see the suites'. */
  private readonly language = new ParsedSuite();
  private readonly names: GraphNames;
  private given: ReadonlyMap<Formula, GivenTerm> = new Map();
  private depth = 0;

  constructor(
    private readonly graph: Graph,
    private readonly suites: readonly ParsedSuite[],
    private readonly idles: boolean,
  ) {
    this.chainForms = new ChainForms(graph, idles);
    this.conditions = new Conditions(graph, this.linker);
    this.names = new GraphNames(graph, this.terms, this.keys, (warning) => this.warn(warning));
  }

  /** What a suite's entry asks of this graph. It is to be resolved before the next is asked for. */
  propertyOf(entry: Property, suite: ParsedSuite, options: CheckOptions): Property {
    this.property = entry.name;
    const [interpreter, on] = interpreterOf(this.graph) ?? [];
    if (!interpreter || !on)
      return entry.ifNumber && this.isNumber(entry.tree, suite) ? entry.ifNumber : this.readingOf(entry);
    const { property, terms } = interpreter.interpret({ property: entry, suite, suites: this.suites, options }, on);
    this.given = terms;
    return property;
  }

  normalForm(formula: Formula, suite: ParsedSuite): NormalForm {
    const meaning = this.meaning(formula, suite);
    this.conditions.oblige(unguarded([meaning]).everywhere);
    return meaning.path ? this.quantifiers.quantify("A", meaning.path, formula) : this.asNormalForm(meaning, formula);
  }

  measure(extremum: Extremum, suite: ParsedSuite): Measure {
    const meaning = this.meaning(extremum.expression, suite);
    const term = this.asTerm(meaning, extremum.expression);
    if (!isNumber(term)) throw typeError(extremum.expression, term, "a number");
    const { cap, aboveCap } = this.given.get(extremum.expression) ?? {};
    return { ...extremum, valueIn: this.conditions.reader(term), cap, aboveCap, foldedAway: meaning.foldedAway };
  }

  /** Of an atom in one of the normal forms so far. */
  meaningOf(atom: Atom): Meaning | undefined {
    return this.atoms.get(atom);
  }

  private warn(warning: Diagnostic): void {
    this.warnings.push({ ...warning, property: this.property });
  }

  /** A graph that was saved from automata reads a query as they do. */
  private readingOf(entry: Property): Property {
    const { asAutomataRead: other } = entry;
    if (!other || printFormula(other.tree) === printFormula(entry.tree)) return entry;
    if (this.graph.parts.origin.denseTime) return other;
    const [here, there] = [entry, other].map(({ tree }) => quote(printFormula(tree)));
    const message = `this is read as ${here}, but on timed automata as ${there}; add brackets`;
    this.warn(diagnostic("ambiguous-syntax", message, entry.tree.place));
    return entry;
  }

  private isNumber(formula: Formula, suite: ParsedSuite): boolean {
    const { term } = this.meaning(formula, suite);
    return term !== undefined && isNumber(term);
  }

  private givenMeaning({ key, type, read, parts, judgement }: GivenTerm, source: Formula): Meaning {
    const term = this.terms.variable(type, [], read, parts);
    const leaf = { key: this.keys.of(`given ${key}`), ...LEAF, term, readsClocks: judgement !== undefined };
    if (type !== "boolean") return leaf;
    return { ...leaf, form: { kind: "atom", atom: { ...this.conditions.atom(leaf.key, term), judgement }, source } };
  }

  private meaning(formula: Formula, suite: ParsedSuite): Meaning {
    const tooDeep = (): DtgError =>
      pastLimit("nested too deeply, counting definitions", LIMITS.nesting, "use fewer levels", formula.place);
    if (this.depth >= LIMITS.nesting) throw tooDeep();
    this.depth++;
    try {
      const given = this.given.get(formula);
      if (given) return this.givenMeaning(given, formula);
      if (formula.kind === "name") return this.named(formula, suite);
      if (formula.kind === "member" || formula.kind === "call") return this.selected(formula, suite);
      if (formula.kind === "each") {
        const remedy = "write it out, with && or ||";
        throw new DtgError("syntax", `${formula.operator} needs a model of timed automata`, {
          place: formula.place,
          remedy,
        });
      }
      const ownDeadlock =
        formula.kind === "deadlock" && this.inLanguage({ ...formula, kind: "name", name: DEADLOCK_DEFINITION });
      if (ownDeadlock) return ownDeadlock;
      const parts = this.meaningsOfParts(formula, suite);
      // A leads-to stands for two modalities.
      const depth =
        (formula.kind === "leadsTo" ? 2 : 1) + parts.reduce((deepest, part) => Math.max(deepest, part.depth), 0);
      if (depth > LIMITS.nesting) throw tooDeep();
      const size = parts.reduce((sum, part) => sum + part.size, 1);
      if (size > LIMITS.tokens) {
        throw pastLimit("too many parts, counting definitions", LIMITS.tokens, "split the formula", formula.place);
      }
      const key = this.keys.of(`${formula.kind} ${detailOf(formula)} ${parts.map((part) => part.key)}`);
      const readsTransitions = parts.some((part) => part.readsTransitions);
      const readsClocks = parts.some((part) => part.readsClocks);
      const foldedAway = parts.find((part) => part.foldedAway)?.foldedAway;
      const linear = linearOf(
        formula,
        parts.map((part) => part.linear ?? constantSum(part.term)),
      );
      return {
        key,
        depth,
        size,
        readsTransitions,
        readsClocks,
        foldedAway,
        linear,
        formula,
        parts,
        ...this.combine(formula, parts, suite),
      };
    } catch (error) {
      // Above the outermost formula there is no definition for which anything could stand in.
      throw error instanceof MissingName && this.depth === 1 ? error.asError() : error;
    } finally {
      this.depth--;
    }
  }

  /** A graph that was saved from automata has `Train(0).Cross` as a plain name. */
  private selected(formula: FormulaOf<"member" | "call">, suite: ParsedSuite): Meaning {
    const plain = { kind: "name", name: printFormula(formula).replaceAll(", ", ","), place: formula.place } as const;
    const past = formula.kind === "call" && pastCall(formula);
    return past ? (this.names.named(plain) ?? this.meaning(past, suite)) : this.inGraph(plain);
  }

  private meaningsOfParts(formula: Formula, suite: ParsedSuite): Meaning[] {
    const parts = partsOf(formula);
    const meanings: Meaning[] = [];
    const facesEnumeration = (at: number): boolean =>
      at > 0 ? meanings[at - 1].term?.type === "actor" : this.names.isEnumeration(parts[1]);
    for (const [at, part] of parts.entries()) {
      const mayBeValue =
        formula.kind === "chain" && part.kind === "name" && facesEnumeration(at) && !suite.definitions.has(part.name);
      const value =
        mayBeValue &&
        this.names.value(part, parts[at > 0 ? at - 1 : 1], definitionOf(part, suite, this.suites) !== undefined);
      const isBranch = formula.kind === "conditional" && at > 0 && part.kind === "name";
      const text = isBranch && !definitionOf(part, suite, this.suites) && this.names.branch(part);
      meanings.push(value || text || this.meaning(part, suite));
    }
    return meanings;
  }

  private combine(formula: Formula, parts: readonly Meaning[], suite: ParsedSuite): NameMeaning {
    const sources = partsOf(formula);
    const term = (index: number): Term => this.asTerm(parts[index], sources[index]);
    const forms = (): NormalForm[] => parts.map((part, index) => this.asNormalForm(part, sources[index]));
    const paths = (): PathForm[] =>
      parts.map((part, index) => part.path ?? statePath(this.asNormalForm(part, sources[index])));
    const hasPath = parts.some((part) => part.path);
    const connective = (source: Connective): NameMeaning =>
      hasPath
        ? { path: pathConnective(source, paths()), obligations: guarded(this.terms, source.kind, parts) }
        : this.connective(source, parts, forms());
    switch (formula.kind) {
      case "boolean":
        return truth(formula.value, formula);
      case "number":
        return { term: constantTerm(formula.isReal ? "real" : "integer", formula.value) };
      case "null":
        return { term: constantTerm("actor", -1) };
      case "deadlock":
        return this.names.deadlock(formula);
      case "enabled":
        return this.names.enabled(formula);
      case "index":
        return { term: this.terms.index(formula, term(0), term(1)) };
      case "unary":
        return { term: this.terms.unary(formula, term(0)) };
      case "chain": {
        this.warnIfTruncated(sources, parts);
        const joinsConditions = isBitwise(formula) && parts.every((part) => !part.term || isCondition(part.term));
        const { operator } = formula.links[0];
        if (joinsConditions && operator !== "^") {
          const kind = operator === "&" ? "and" : "or";
          return connective({ kind, operands: sources, place: formula.place });
        }
        if (joinsConditions && hasPath)
          return { path: pathExclusiveOr(formula, paths()), obligations: guarded(this.terms, "iff", parts) };
        if (joinsConditions && parts.some((part) => !part.term))
          return { form: rewriteExclusiveOr(formula, forms()), obligations: guarded(this.terms, "iff", parts) };
        return {
          term: this.terms.chain(
            formula,
            parts.map((_, index) => term(index)),
          ),
        };
      }
      case "conditional":
        return { term: this.terms.conditional(formula, term(0), term(1), term(2)) };
      case "modal":
      case "until":
      case "leadsTo": {
        const bound = this.bound(formula, suite);
        const form = hasPath
          ? this.quantifiers.modality(formula, paths(), bound)
          : rewriteModality(formula, forms(), bound);
        return { form, obligations: unguarded(parts) };
      }
      case "quantified":
        return {
          form: this.quantifiers.quantify(formula.quantifier, paths()[0], formula),
          obligations: unguarded(parts),
        };
      case "pathPrefix":
      case "pathInfix":
        if (formula.operator === "X" && this.graph.deadlockCount > 0 && !this.idles)
          this.warn(
            diagnostic(
              "next-at-deadlock",
              "in a path formula a deadlock is its own next state, so there A(X f) differs from AX f",
              formula.place,
            ),
          );
        return { path: pathOperator(formula, paths(), this.bound(formula, suite)), obligations: unguarded(parts) };
      case "past":
      case "since":
        return {
          form: this.chainForms.ofPast(formula, paths(), this.bound(formula, suite)),
          obligations: unguarded(parts),
        };
      default:
        return connective(formula as Connective);
    }
  }

  /** Java's `50 / 100` is 0. Nobody means that beside a fraction, nor where no type is declared. */
  private warnIfTruncated(sources: readonly Formula[], parts: readonly Meaning[]): void {
    if (!conventionsOf(this.graph).isUndeclared && !parts.some(({ term }) => term?.type === "real")) return;
    for (const [at, source] of sources.entries()) {
      const isQuotient = source.kind === "chain" && source.links.some(({ operator }) => operator === "/");
      if (!isQuotient || parts[at].term?.type !== "integer") continue;
      const text = printFormula(source);
      this.warn(
        diagnostic(
          "integer-division",
          `${quote(text)} divides whole numbers, and drops the remainder; for a fraction, put (double) before it`,
          source.place,
        ),
      );
    }
  }

  private connective(formula: Connective, parts: readonly Meaning[], forms: readonly NormalForm[]): NameMeaning {
    const form = rewriteConnective(formula, forms);
    const terms = parts.flatMap((part) => part.term ?? []);
    if (terms.length < parts.length) return { form, obligations: guarded(this.terms, formula.kind, parts) };
    return { form, term: this.terms.connective(formula.kind, terms) };
  }

  private asNormalForm(meaning: Meaning, source: Formula): NormalForm {
    const form = meaning.form ?? this.asAtom(meaning, source);
    if (form.kind === "atom") this.atoms.set(form.atom, meaning);
    return form;
  }

  private asAtom(
    { term, key, linear, readsTransitions, readsClocks, foldedAway }: Meaning,
    source: Formula,
  ): NormalForm {
    const condition = term as Term;
    if (!isCondition(condition)) throw typeError(source, condition, "a condition");
    return {
      kind: "atom",
      atom: {
        ...this.conditions.atom(key, condition, linear),
        readsTransitions,
        readsClocks,
        foldedAway,
        isConstant: condition.isConstant,
        isEvent: condition.isEvent,
      },
      source,
    };
  }

  private asTerm({ term }: Meaning, source: Formula): Term {
    if (term) return term;
    throw new DtgError("syntax", "a temporal formula cannot be part of an expression", {
      place: source.place,
      remedy: "combine temporal formulas with !, &&, ||, -> and <->",
    });
  }

  private named(formula: FormulaOf<"name">, suite: ParsedSuite): Meaning {
    const defined = suite === this.language ? undefined : definitionOf(formula, suite, this.suites);
    if (!defined) return this.inGraph(formula);
    const meaning = this.definition(formula, defined.body, defined.suite);
    const { form } = meaning;
    if (!form || MODALITIES.includes(form.kind)) return meaning;
    return { ...meaning, form: form.kind === "atom" ? { ...form, source: formula } : { ...form, definedAs: formula } };
  }

  private definition(formula: FormulaOf<"name">, body: Formula, owner: ParsedSuite): Meaning {
    const known = this.defined.get(body);
    if (known === "in progress") {
      throw new DtgError("name", `${quote(formula.name)} is defined in terms of itself`, {
        place: formula.place,
        remedy: "give the definition another name",
      });
    }
    if (known) return known;
    this.defined.set(body, "in progress");
    try {
      this.defined.set(body, this.meaning(body, owner));
    } catch (error) {
      this.defined.delete(body);
      if (!(error instanceof MissingName)) throw error;
      this.defined.set(body, this.standIn(formula, error));
    }
    return this.defined.get(body) as Meaning;
  }

  /** An export holds each `define` as a proposition, as it was when the export was made. */
  private standIn(formula: FormulaOf<"name">, error: MissingName): Meaning {
    const { labels, variables } = this.graph.parts;
    const { noun, omitsUnseen } = conventionsOf(this.graph);
    const name = quote(formula.name);
    const lacksVariables = variables.columns.size === 0 && (omitsUnseen || error.isVariable);
    if (labels.has(formula.name)) {
      if (!lacksVariables)
        this.warn(
          diagnostic("atom-meaning", `${name} is taken from the model's propositions: ${error.reason}`, formula.place),
        );
      return this.inGraph(formula);
    }
    if (!omitsUnseen || !error.isVariable) throw error;
    this.warn(
      diagnostic("never-occurs", `${name} never occurs in this ${noun}, so it is false everywhere`, formula.place),
    );
    return { key: "false", ...LEAF, ...truth(false, formula) };
  }

  private inGraph(formula: FormulaOf<"name">): Meaning {
    const { name } = formula;
    const meaning = this.names.named(formula) ?? this.inLanguage(formula);
    if (meaning) return meaning;
    if (name === DEAD_MARKING) return this.meaning({ kind: "deadlock", place: formula.place }, this.language);
    // NuSMV's spelling.
    if (name === "TRUE" || name === "FALSE") return { key: name, ...LEAF, ...truth(name === "TRUE", formula) };
    throw unknownName(formula, this.graph, this.suites);
  }

  private inLanguage(formula: FormulaOf<"name">): Meaning | undefined {
    const { name } = formula;
    const { definitions } = this.language;
    const definition = this.graph.parts.variables.definitions?.get(name);
    if (!definition) return undefined;
    if (definition.warning) this.warn(diagnostic("atom-meaning", definition.warning, formula.place));
    if (!definitions.has(name)) definitions.set(name, parseTree(definition.formula, name));
    const meaning = this.definition(formula, definitions.get(name) as Formula, this.language);
    // Without its form it is one atom, which a trace calls by its name.
    return meaning.term ? { ...meaning, form: undefined } : meaning;
  }

  private bound({ bound, place }: Pick<FormulaOf<"modal">, "bound" | "place">, suite: ParsedSuite): Until["bound"] {
    if (!bound) return ANY_TIME;
    const { timeless } = conventionsOf(this.graph);
    if (timeless) throw new DtgError("model", timeless.reason, { place, remedy: timeless.remedy });
    if (this.graph.parts.origin.denseTime?.has === "regions") {
      throw new DtgError("model", "a time bound cannot be checked on a graph of regions, which keep no durations", {
        place,
        remedy: "convert the model again without --time regions, or check the model itself",
      });
    }
    if (!this.idles && !this.graph.frontier && !this.graph.timePasses())
      this.warn(diagnostic("no-time", "no time passes in this graph, so every time bound sees time 0", place));
    return boundOf(bound, (limit) => this.asTerm(this.meaning(limit, suite), limit), this.linker);
  }
}
