// Whether a name in a comparison, such as `idle` in `phase == idle`, is a value of the other side. That is decided by
// the names and types of the variables and by the quotes. It never depends on which texts occur, or have been loaded.

import { type Diagnostic, diagnostic } from "../../base/diagnostic.js";
import { nearestName, quote } from "../../base/text.js";
import { type Conventions, conventionsOf } from "../../graph/conventions.js";
import type { Graph } from "../../graph/graph.js";
import type { Formula, FormulaOf } from "../../logic/syntax.js";
import { isWord } from "../../syntax/literals.js";

const MOST_TEXTS_SUGGESTED = 1000;

export class Values {
  private readonly conventions: Conventions;
  /** They are numbered after the texts that occur. */
  private readonly unseen: string[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly warn: (warning: Diagnostic) => void,
  ) {
    this.conventions = conventionsOf(graph);
  }

  /** Whether it is a variable whose values have names, or an element of an array of those. */
  isEnumeration(formula: Formula): boolean {
    if (formula.kind === "index") return this.isEnumeration(formula.array);
    if (formula.kind === "conditional") return this.isEnumeration(formula.left) || this.isEnumeration(formula.right);
    return formula.kind === "name" && this.graph.parts.variables.columns.get(formula.name)?.type === "actor";
  }

  /** The number of the value that a name stands for beside an enumeration, or -1 if it has its usual meaning. */
  numberOf(source: FormulaOf<"name">, beside: Formula, isDefined: boolean): number {
    const { name } = source;
    const { labels, variables } = this.graph.parts;
    const column = variables.columns.get(name);
    if (column?.type === "actor") return isDefined ? -1 : this.besideItsLike(source, beside);
    // A proposition, a number or a constant could not be compared, so the name can only be a value.
    const namesOther = labels.has(name) || variables.constants.has(name) || column !== undefined;
    if (!this.conventions.isUndeclared) return namesOther ? variables.actors.indexOf(name) : -1;
    if (isDefined && !namesOther) return -1;
    // A column that could not be read may be one of texts, and its refusal says why.
    if (column && !column.open && !isText(source, beside)) return -1;
    return this.text(source, () => this.nearText(name));
  }

  /** The same for a name without a definition that is a branch of `c ? a : b`. */
  numberOfBranch(source: FormulaOf<"name">): number {
    return this.isBareText(source) ? this.text(source, () => this.nearText(source.name)) : -1;
  }

  private isBareText(formula: Formula): boolean {
    if (!this.conventions.isUndeclared || formula.kind !== "name") return false;
    const { labels, variables } = this.graph.parts;
    return !labels.has(formula.name) && !variables.columns.has(formula.name) && !/^(?:TRUE|FALSE)$/.test(formula.name);
  }

  private nearText(name: string): string {
    const { nearest, isNear } = nearestName(name, this.graph.parts.variables.actors.slice(0, MOST_TEXTS_SUGGESTED));
    return nearest && isNear ? `; did you mean ${quote(nearest)}?` : "";
  }

  /** The name is that of an enumeration too. */
  private besideItsLike(source: FormulaOf<"name">, beside: Formula): number {
    const { name } = source;
    if (isText(source, beside)) return this.text(source, () => "; for the variable of that name, leave out the quotes");
    if (this.conventions.isUndeclared && this.graph.parts.variables.actors.includes(name)) {
      const remedy = source.hasNeedlessQuotes || !isWord(name) ? "" : `; for the text, write ${quote(name)}`;
      this.warn(
        diagnostic(
          "atom-meaning",
          `${quote(name)} is both a column and a text, and is read as the column${remedy}`,
          source.place,
        ),
      );
    }
    return -1;
  }

  /** That a text never occurs may be the very thing checked, so it is only a warning. */
  private text({ name, place }: FormulaOf<"name">, hint: () => string): number {
    const { actors: texts } = this.graph.parts.variables;
    if (texts.includes(name)) return texts.indexOf(name);
    this.warn(
      diagnostic("never-occurs", `${quote(name)} never occurs in the ${this.conventions.noun}${hint()}`, place),
    );
    if (!this.unseen.includes(name)) this.unseen.push(name);
    return texts.length + this.unseen.indexOf(name);
  }
}

/** Quotes that a name does not need make a text of it, unless the other side has them too. */
function isText(formula: Formula, beside: Formula): boolean {
  const isQuoted = (side: Formula): boolean => side.kind === "name" && side.hasNeedlessQuotes === true;
  return isQuoted(formula) && !isQuoted(beside);
}
