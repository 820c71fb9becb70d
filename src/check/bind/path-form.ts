// Path formulas, and their quantifiers. A quantifier is pushed as far inwards as it goes, so what CTL can say costs what
// CTL costs, and only the rest becomes an automaton.
import { DtgError, placed } from "../../base/errors.js";
import type { Formula, FormulaOf, Quantifier } from "../../logic/syntax.js";
import { Automaton } from "../ltl/automaton.js";
import { type Ltl, LtlTable } from "../ltl/formula.js";
import { ANY_TIME, isTimed, type NormalForm, negate, operandsOf, type Until } from "./normal-form.js";
import type { Connective, Modality } from "./rewrite.js";

/** A path formula with its names resolved, rewritten to a few primitives. */
export type PathForm = { readonly source: Formula } & (
  | { readonly kind: "state"; readonly form: NormalForm }
  | { readonly kind: "not" | "next"; readonly operand: PathForm }
  | { readonly kind: "and" | "or" | "iff"; readonly operands: readonly PathForm[] }
  | { readonly kind: "until"; readonly hold: PathForm; readonly goal: PathForm; readonly bound: Until["bound"] }
);

const DUAL = { A: "E", E: "A" } as const;

export function statePath(form: NormalForm): PathForm {
  return { kind: "state", form, source: form.source };
}

function not(operand: PathForm, source?: Formula): PathForm {
  if (operand.kind === "state") return statePath(negate(operand.form, source));
  return {
    kind: "not",
    operand,
    source: source ?? { kind: "not", operand: operand.source, place: operand.source.place },
  };
}

export function pathConnective(source: Connective, operands: readonly PathForm[]): PathForm {
  if (source.kind === "not") return not(operands[0], source);
  if (source.kind === "implies") return { kind: "or", operands: [not(operands[0]), operands[1]], source };
  return { kind: source.kind, operands, source };
}

/** Halved, so that a long chain is not a deep formula. */
export function pathExclusiveOr(source: Formula, operands: readonly PathForm[]): PathForm {
  if (operands.length === 1) return operands[0];
  const half = operands.length >> 1;
  const [left, right] = [operands.slice(0, half), operands.slice(half)].map((some) => pathExclusiveOr(source, some));
  return { kind: "iff", operands: [left, not(right)], source };
}

/** Every path operator in terms of `X` and `U`. */
export function pathOperator(
  source: FormulaOf<"pathPrefix" | "pathInfix">,
  [first, second]: readonly PathForm[],
  bound: Until["bound"],
): PathForm {
  const { place } = source;
  const notUntil = (hold: PathForm, goal: PathForm): PathForm => {
    const dual = { kind: "pathInfix", operator: "U", left: hold.source, right: goal.source, place } as const;
    return not(pathOperator(dual, [hold, goal], bound), source);
  };
  switch (source.operator) {
    case "X":
      return { kind: "next", operand: first, source };
    case "F": {
      const hold = statePath({ kind: "constant", value: true, source: { kind: "boolean", value: true, place } });
      return { kind: "until", hold, goal: first, bound, source };
    }
    case "G": {
      const goal = not(first);
      const operand = first.source.kind === "not" ? first.source.operand : goal.source;
      return not(pathOperator({ ...source, operator: "F", operand }, [goal], bound), source);
    }
    case "U":
      return { kind: "until", hold: first, goal: second, bound, source };
    case "R":
      return notUntil(not(first), not(second));
    case "W": {
      const operands = [not(first), not(second)];
      const neither = { kind: "and", operands: operands.map((operand) => operand.source), place } as const;
      const forms = operands.flatMap((operand) => (operand.kind === "state" ? operand.form : []));
      if (forms.length < 2) return notUntil(operands[1], { kind: "and", operands, source: neither });
      return notUntil(operands[1], statePath({ kind: "and", operands: forms, source: neither }));
    }
  }
}

/** Makes the automaton of one path formula, in which each state formula is a literal. */
class PathTranslator {
  private readonly table = new LtlTable();
  private readonly atoms: NormalForm[] = [];
  private readonly atomsByShape = new Map<number, number>();
  private readonly shapes = new Map<NormalForm | string, number>();
  private readonly translated = [new Map<PathForm, Ltl>(), new Map<PathForm, Ltl>()];
  private hasNext = false;

  existsPath(path: PathForm): NormalForm {
    const { source } = path;
    try {
      const automaton = new Automaton(this.table, this.translate(path, true));
      const operands = automaton.literals.map((literal) => {
        const atom = this.atoms[literal >> 1];
        return literal & 1 ? negate(atom) : atom;
      });
      return { kind: "existsPath", automaton, hasNext: this.hasNext, operands, source };
    } catch (error) {
      throw placed(error, source.place);
    }
  }

  private translate(path: PathForm, value: boolean): Ltl {
    const known = this.translated[Number(value)];
    const formula = known.get(path) ?? this.pushNegation(path, value);
    known.set(path, formula);
    return formula;
  }

  private pushNegation(path: PathForm, value: boolean): Ltl {
    const { table } = this;
    const same = (operand: PathForm): Ltl => this.translate(operand, value);
    switch (path.kind) {
      case "state":
        return this.literal(path.form, value);
      case "not":
        return this.translate(path.operand, !value);
      case "next":
        this.hasNext = true;
        return table.next(same(path.operand));
      case "and":
      case "or":
        return table.junction((path.kind === "and") === value ? "and" : "or", path.operands.map(same));
      case "iff": {
        const [left, right] = path.operands;
        const both = (truth: boolean): Ltl =>
          table.junction("and", [this.translate(left, truth), this.translate(right, truth === value)]);
        return table.junction("or", [both(true), both(false)]);
      }
      case "until":
        return table[value ? "until" : "release"](same(path.hold), same(path.goal));
    }
  }

  private literal(form: NormalForm, value: boolean): Ltl {
    if (form.kind === "not") return this.literal(form.operand, !value);
    if (form.kind === "constant") return this.table.constant(form.value === value);
    const shape = this.shapeOf(form);
    const atom = this.atomsByShape.get(shape) ?? this.atoms.push(form) - 1;
    this.atomsByShape.set(shape, atom);
    return this.table.literal(2 * atom + Number(!value));
  }

  /** Equal for conditions that are written alike. */
  private shapeOf(form: NormalForm): number {
    const { shapes } = this;
    const numberOf = (key: NormalForm | string): number => shapes.get(key) ?? shapes.set(key, shapes.size).size - 1;
    if (form.kind === "atom") return numberOf(`atom ${form.atom.key}`);
    if (shapes.has(form) || !["not", "and", "or"].includes(form.kind)) return numberOf(form);
    shapes.set(form, numberOf(`${form.kind} ${operandsOf(form).map((operand) => this.shapeOf(operand))}`));
    return numberOf(form);
  }
}

/** An operator with a time bound, which no automaton can check. */
function timedPartOf(top: PathForm): PathForm | undefined {
  const paths = new Set([top]);
  for (const path of paths) {
    if (path.kind === "until" && isTimed(path.bound)) return path;
    const operands = path.kind === "until" ? [path.hold, path.goal] : "operand" in path ? [path.operand] : [];
    for (const operand of "operands" in path ? path.operands : operands) paths.add(operand);
  }
  return undefined;
}

export class Quantifiers {
  private readonly known = { A: new Map<PathForm, NormalForm>(), E: new Map<PathForm, NormalForm>() };

  /** `onChain` gives the state formula that a path formula is, if each state of the graph has one path. */
  constructor(private readonly onChain: (path: PathForm) => NormalForm | undefined) {}

  quantify(quantifier: Quantifier, path: PathForm, source: Formula): NormalForm {
    return { kind: "quantified", quantifier, operand: this.pushed(quantifier, path), source };
  }

  /** A CTL operator over path formulas, such as `AG(p -> F G q)`, is its quantifier and then its path operator. */
  modality(source: Modality, operands: readonly PathForm[], bound: Until["bound"]): NormalForm {
    if (source.kind !== "leadsTo") {
      const inner =
        source.kind === "modal"
          ? ({ ...source, kind: "pathPrefix" } as const)
          : ({ ...source, kind: "pathInfix", operator: "U" } as const);
      return this.quantify(source.quantifier, pathOperator(inner, operands, bound), source);
    }
    const { left, right, place } = source;
    const response = { kind: "pathPrefix", operator: "F", operand: right, bound: source.bound, place } as const;
    const body = { kind: "implies", left, right: response, place } as const;
    const path = pathConnective(body, [operands[0], pathOperator(response, [operands[1]], bound)]);
    return this.quantify(
      "A",
      pathOperator({ kind: "pathPrefix", operator: "G", operand: body, place }, [path], ANY_TIME),
      source,
    );
  }

  /** Right in the states in which some path starts. */
  private pushed(quantifier: Quantifier, path: PathForm): NormalForm {
    const form =
      this.known[quantifier].get(path) ??
      this.inCtl(quantifier, path) ??
      this.ifTimed(path) ??
      this.byAutomaton(quantifier, path);
    this.known[quantifier].set(path, form);
    return form;
  }

  private ifTimed(path: PathForm): NormalForm | undefined {
    const timed = timedPartOf(path);
    const form = timed && this.onChain(path);
    if (!timed || form) return form;
    throw new DtgError("syntax", "a time bound cannot be checked on a path operator in this position", {
      place: timed.source.place,
      remedy: "give the operator a quantifier of its own, as in A(G F r -> G(p -> AF<=5 q))",
    });
  }

  private byAutomaton(quantifier: Quantifier, path: PathForm): NormalForm {
    if (quantifier === "E") return new PathTranslator().existsPath(path);
    return negate(new PathTranslator().existsPath(not(path)), path.source);
  }

  private inCtl(quantifier: Quantifier, path: PathForm): NormalForm | undefined {
    const { source } = path;
    const isState = (operand: PathForm): boolean => operand.kind === "state";
    switch (path.kind) {
      case "state":
        return path.form;
      case "not":
        return negate(this.pushed(DUAL[quantifier], path.operand), source);
      case "next": {
        const operand = this.pushed(quantifier, path.operand);
        if (quantifier === "E") return { kind: "existsNext", operand, repeatsDeadlocks: true, source };
        return negate({ kind: "existsNext", operand: negate(operand), repeatsDeadlocks: true, source }, source);
      }
      case "and":
      case "or": {
        const paths = path.operands.filter((operand) => !isState(operand));
        if (paths.length > 1 && (quantifier === "A") !== (path.kind === "and")) return undefined;
        // A trace follows the last operand that it can, and must follow the path formula.
        const operands = paths.length > 1 ? path.operands : [...path.operands.filter(isState), ...paths];
        const isReordered = source.kind === "implies" && operands[0] !== path.operands[0];
        return {
          kind: path.kind,
          operands: operands.map((operand) => this.pushed(quantifier, operand)),
          source: isReordered
            ? { kind: "or", operands: operands.map((part) => part.source), place: source.place }
            : source,
        };
      }
      case "iff":
        return undefined;
      case "until": {
        if (path.hold.kind !== "state" || (quantifier === "A" && !isState(path.goal))) return undefined;
        const goal = this.pushed(quantifier, path.goal);
        return { kind: "until", quantifier, hold: path.hold.form, goal, bound: path.bound, source };
      }
    }
  }
}
