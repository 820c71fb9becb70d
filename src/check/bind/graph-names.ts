// The leaves of a formula that the graph itself explains: propositions, variables, constants, values and actions.

import { type Diagnostic, diagnostic } from "../../base/diagnostic.js";
import { DtgError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import type { Bits } from "../../graph/arrays.js";
import { type Conventions, conventionsOf } from "../../graph/conventions.js";
import type { Graph } from "../../graph/graph.js";
import { DEADLOCK_DEFINITION, timerDefinition } from "../../graph/variables.js";
import { printFormula } from "../../logic/printer.js";
import type { Formula, FormulaOf } from "../../logic/syntax.js";
import type { Atom } from "./atom.js";
import { storedAtom } from "./atoms.js";
import { constantArray } from "./constant-arrays.js";
import { enabledStates } from "./enabled.js";
import { partSum } from "./linear.js";
import { type Keys, LEAF, type Meaning, type NameMeaning } from "./meaning.js";
import { MissingName } from "./missing-names.js";
import { statesWithEvent } from "./state-events.js";
import { constantTerm, type Term, type TermBuilder } from "./terms.js";
import { Values } from "./values.js";

export function truth(value: boolean, source: Formula): NameMeaning {
  return { term: constantTerm("boolean", Number(value)), form: { kind: "constant", value, source } };
}

export class GraphNames {
  private readonly enabledSets = new Map<string, Bits>();
  private readonly conventions: Conventions;
  private readonly values: Values;

  constructor(
    private readonly graph: Graph,
    private readonly terms: TermBuilder,
    private readonly keys: Keys,
    private readonly warn: (warning: Diagnostic) => void,
  ) {
    this.conventions = conventionsOf(graph);
    this.values = new Values(graph, warn);
  }

  deadlock(source: Formula): NameMeaning {
    const own = this.graph.parts.labels.get(DEADLOCK_DEFINITION);
    return this.stored(own ? DEADLOCK_DEFINITION : "deadlock", own ?? this.graph.deadlocks, source, {
      readsTransitions: true,
    });
  }

  enabled(source: FormulaOf<"enabled">): NameMeaning {
    const { pattern } = source;
    if (this.graph.parts.origin.droppedActions) {
      throw new DtgError("model", `minimising has dropped the actions, so ${quote(pattern)} cannot be asked about`, {
        place: source.place,
        remedy: "check the model itself, or make a proposition of the action with dtg minimize --props",
      });
    }
    const isEvent = this.conventions.stateEvents !== undefined;
    const find = isEvent ? statesWithEvent : enabledStates;
    const bits =
      this.enabledSets.get(pattern) ??
      find(this.graph, pattern, (message) => this.warn(diagnostic("never-occurs", message, source.place)));
    this.enabledSets.set(pattern, bits);
    const foldedAway = this.ifFolded("actions");
    return this.stored(printFormula(source), bits, source, { readsTransitions: !isEvent, isEvent, foldedAway });
  }

  named(source: FormulaOf<"name">): Meaning | undefined {
    const { name } = source;
    const { labels, variables, origin } = this.graph.parts;
    const { noun, isUndeclared, stateEvents } = this.conventions;
    const leaf = { key: this.keys.of(`name ${name}`), ...LEAF };
    const bits = labels.get(name);
    if (bits) {
      const isSensitive = origin.foldSensitive?.includes(name);
      const foldedAway = isSensitive ? this.ifFolded(`the timer or action behind ${name}`) : undefined;
      return { ...leaf, ...this.stored(leaf.key, bits, source, { foldedAway }) };
    }
    const variable = variables.columns.get(name);
    if (variable) {
      const { type, shape, open, missing, parts, isPart } = variable;
      const remedy = isUndeclared ? `mend the ${noun}, or use another column` : "use another variable";
      if (!open) throw new MissingName(source, `${quote(name)} has no values: ${missing}`, () => remedy);
      const linear = isPart && parts && variables.parts ? partSum(variables.parts, parts[0]) : undefined;
      const isTimer = variables.definitions?.has(timerDefinition(name));
      const foldedAway = isTimer ? this.ifFolded(`the growth of the timer ${name}`) : undefined;
      return {
        ...leaf,
        linear,
        foldedAway,
        term: {
          ...this.terms.variable(type, shape, open(), parts),
          isLong: variable.isLong,
          isText: isUndeclared,
          holdsEvents: name === stateEvents?.variable,
        },
      };
    }
    const constant = variables.constants.get(name);
    if (constant) return { ...leaf, term: constantTerm(constant.type, constant.value) };
    const actor = variables.actors.indexOf(name);
    if (actor >= 0) return { ...leaf, term: { ...constantTerm("actor", actor), isText: isUndeclared } };
    const array = constantArray(name, variables.constants, this.terms);
    return array && { ...leaf, term: array };
  }

  isEnumeration(formula: Formula): boolean {
    return this.values.isEnumeration(formula);
  }

  /** The meaning of a name that is compared with an enumeration, if it is a value of that. */
  value(source: FormulaOf<"name">, beside: Formula, isDefined: boolean): Meaning | undefined {
    return this.valueNumbered(this.values.numberOf(source, beside, isDefined));
  }

  /** The meaning of a name that is a branch of `c ? a : b`, if it is a text. */
  branch(source: FormulaOf<"name">): Meaning | undefined {
    return this.valueNumbered(this.values.numberOfBranch(source));
  }

  private valueNumbered(value: number): Meaning | undefined {
    if (value < 0) return undefined;
    const term = { ...constantTerm("actor", value), isText: this.conventions.isUndeclared };
    return { key: `value ${value}`, ...LEAF, term };
  }

  private ifFolded(hidden: string): string | undefined {
    return this.graph.parts.origin.folded ? hidden : undefined;
  }

  private stored(
    key: string,
    bits: Bits,
    source: Formula,
    reads: Pick<Atom, "readsTransitions" | "foldedAway" | "isEvent"> = {},
  ): NameMeaning {
    const isBit = source.kind === "name" && this.conventions.isUndeclared;
    const js = `(${this.terms.linker.link(bits)}[s >> 5] >>> s & 1)`;
    const term: Term = { type: isBit ? "integer" : "boolean", isBit, shape: [], js };
    return { ...reads, term, form: { kind: "atom", atom: { ...storedAtom(key, bits), ...reads }, source } };
  }
}
