import { DtgError } from "../../base/errors.js";
import { quote, shorten, suggest } from "../../base/text.js";
import type { Graph } from "../../graph/graph.js";
import type { Names } from "../../graph/names.js";
import type { ParsedSuite } from "../../logic/suite.js";
import type { FormulaOf } from "../../logic/syntax.js";

/**
 * Thrown for a name that the graph lacks. An exported proposition may stand in for it, so the search for a remedy waits
 * until it becomes an error.
 */
export class MissingName {
  constructor(
    private readonly formula: FormulaOf<"name">,
    readonly reason: string,
    private readonly remedy: () => string,
  ) {}

  asError(): DtgError {
    return new DtgError("name", this.reason, { place: this.formula.place, remedy: this.remedy() });
  }

  /** Without a dot it is a slip, or a constant, rather than a variable that the graph does not store. */
  get isVariable(): boolean {
    return this.formula.name.includes(".");
  }
}

const MOST_NAMES_SEARCHED = 100_000;

function isAmong(name: string, names: Names | undefined): boolean {
  for (let at = 0; names && at < Math.min(names.count, MOST_NAMES_SEARCHED); at++)
    if (names.at(at) === name) return true;
  return false;
}

/** For the names that a user has seen in a trace, which a formula cannot use as they are. */
function remedyByKind(name: string, { parts }: Graph): string | undefined {
  if (isAmong(name, parts.actions?.().names))
    return `it is an action: write enabled(${quote(name)}), or in a sentence: action ${quote(name)}`;
  if (isAmong(name, parts.names())) return "it is a state's name, and a formula names propositions: give the state one";
  return name === "time" ? "time is asked about with a bound, as in AF<=5 done, or EF<=? done" : undefined;
}

function remedyFor(name: string, graph: Graph, suites: readonly ParsedSuite[]): string {
  const { labels, variables } = graph.parts;
  const byKind = remedyByKind(name, graph);
  if (byKind) return byKind;
  if (name.includes(".") && variables.columns.size === 0)
    return "this model has no state variables: use its propositions, or a full export";
  const definitions = suites.flatMap((suite) => [...suite.definitions.keys()]);
  const known = [
    ...labels.keys(),
    ...definitions,
    ...variables.columns.keys(),
    ...variables.actors,
    ...variables.constants.keys(),
  ];
  return suggest(name, [...known, "true", "false", "deadlock"], "dtg info lists the model's names");
}

function remedyForTransition(name: string, { parts }: Graph): string {
  const known = [...(parts.variables.definitions?.keys() ?? [])].filter((other) => other.startsWith("fireable("));
  return suggest(name, known, known.length > 0 ? "see the net's file" : 'for an action, write enabled("…")');
}

export function unknownName(formula: FormulaOf<"name">, graph: Graph, suites: readonly ParsedSuite[]): MissingName {
  const { name } = formula;
  if (name.startsWith('fireable("')) {
    const reason = `${shorten(name, 100)} names no transition of a net`;
    return new MissingName(formula, reason, () => remedyForTransition(name, graph));
  }
  const reason = `unknown ${name.includes(".") ? "variable" : "proposition"} ${quote(name)}`;
  return new MissingName(formula, reason, () => remedyFor(name, graph, suites));
}
