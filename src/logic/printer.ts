import { isWord, quoteText } from "../syntax/literals.js";
import { looksLikePrefix } from "./spellings.js";
import { type Bound, type Formula, hasPathOperator, PRECEDENCE, PREFIX, UNARY } from "./syntax.js";

const RESERVED = /^(?:[EA][XFGU]?|U|true|false|null|deadlock|enabled|byte|short|int|float|double)$/;
const ATOM = UNARY + 1;

export function needsQuotes(name: string): boolean {
  return !name.split(".").every(isWord) || RESERVED.test(name);
}

function printName(name: string): string {
  if (/^fireable\("(?:[^"\\\r\n]|\\["\\nr])*"\)$/.test(name)) return name;
  return needsQuotes(name) ? quoteText(name) : name;
}

function printBound(bound: Bound | undefined): string {
  if (!bound) return "";
  if (bound.relation === "within") return `[${printFormula(bound.from)},${printFormula(bound.to)}]`;
  return bound.relation + (bound.limit === "?" ? "?" : print(bound.limit, ATOM));
}

function infix(
  left: Formula,
  operator: string,
  right: Formula,
  groups: "left" | "right",
  label = operator,
): [string, number] {
  const level = PRECEDENCE[operator];
  const [leftLevel, rightLevel] = groups === "left" ? [level, level + 1] : [level + 1, level];
  return [`${leading(left, [right], leftLevel)} ${label} ${print(right, rightLevel)}`, level];
}

/** An operand of `!` or a modality. A comparison gets brackets that it does not need, to spare the reader a doubt. */
function prefixed(operand: Formula): string {
  return print(operand, operand.kind === "chain" ? ATOM : PREFIX);
}

/** The first operand of a connective. `G p -> q` gets brackets, lest a reader take it for `G(p -> q)`. */
function leading(first: Formula, others: readonly Formula[], loosest: number): string {
  return print(first, first.kind === "pathPrefix" && !others.some(hasPathOperator) ? ATOM : loosest);
}

function layout(formula: Formula): [text: string, level: number] {
  switch (formula.kind) {
    case "boolean":
      return [String(formula.value), ATOM];
    case "number":
      return [
        formula.isReal && /^\d+$/.test(String(formula.value)) ? `${formula.value}.0` : String(formula.value),
        ATOM,
      ];
    case "null":
    case "deadlock":
      return [formula.kind, ATOM];
    case "name":
      if (formula.shownAs) return [formula.shownAs, ATOM];
      return [formula.hasNeedlessQuotes ? quoteText(formula.name) : printName(formula.name), ATOM];
    case "enabled":
      return [`enabled(${quoteText(formula.pattern)})`, ATOM];
    case "index":
      return [`${print(formula.array, ATOM)}[${printFormula(formula.index)}]`, ATOM];
    case "member":
      return [`${print(formula.owner, ATOM)}.${formula.name}`, ATOM];
    case "call":
      return [`${print(formula.callee, ATOM)}(${formula.args.map(printFormula).join(", ")})`, ATOM];
    case "each": {
      const { operator, variable, range, operand } = formula;
      const type = range.length > 1 ? `int[${range.map(printFormula)}]` : printFormula(range[0]);
      return [`${operator} (${variable} : ${type}) ${print(operand, PRECEDENCE["<->"])}`, 0];
    }
    case "unary": {
      const operator = formula.operator.length > 1 ? `(${formula.operator}) ` : formula.operator;
      return [operator + print(formula.operand, ATOM), UNARY];
    }
    case "chain": {
      const level = PRECEDENCE[formula.links[0].operator];
      const links = formula.links.map(({ operator, operand }) => ` ${operator} ${print(operand, level + 1)}`);
      return [print(formula.first, level) + links.join(""), level];
    }
    case "conditional":
      return infix(formula.condition, "?", formula.right, "right", `? ${printFormula(formula.left)} :`);
    case "not":
      return [`!${prefixed(formula.operand)}`, PREFIX];
    case "and":
    case "or": {
      const operator = formula.kind === "and" ? "&&" : "||";
      const level = PRECEDENCE[operator];
      const [first, ...others] = formula.operands;
      const texts = [leading(first, others, level + 1), ...others.map((operand) => print(operand, level + 1))];
      return [texts.join(` ${operator} `), level];
    }
    case "implies":
      return infix(formula.left, "->", formula.right, "right");
    case "iff":
      return infix(formula.left, "<->", formula.right, "left");
    case "leadsTo": {
      const bound = printBound(formula.bound).replace(/^[^[].*/, "[$&]");
      return infix(formula.left, "-->", formula.right, "right", `-->${bound}`);
    }
    case "quantified":
      return [`${formula.quantifier}(${printFormula(formula.operand)})`, ATOM];
    case "pathInfix": {
      const left = formula.left.kind === "pathPrefix" ? print(formula.left, ATOM) : prefixed(formula.left);
      return [`${left} ${formula.operator}${printBound(formula.bound)} ${prefixed(formula.right)}`, 0];
    }
    case "since": {
      const left = prefixed(formula.left);
      const isClear = !looksLikePrefix(left.split(/[ !]/).at(-1) as string);
      return [`${isClear ? left : `(${left})`} since${printBound(formula.bound)} ${prefixed(formula.right)}`, 0];
    }
    case "past":
      return [`${formula.operator}${printBound(formula.bound)} ${prefixed(formula.operand)}`, PREFIX];
    case "pathPrefix":
    case "modal": {
      const head = (formula.kind === "modal" ? formula.quantifier : "") + formula.operator + printBound(formula.bound);
      const operand = prefixed(formula.operand);
      return [head + (operand.startsWith("(") && !formula.bound ? "" : " ") + operand, PREFIX];
    }
    case "until": {
      const [left, right] = [formula.left, formula.right].map(printFormula);
      return [`${formula.quantifier}(${left} U${printBound(formula.bound)} ${right})`, ATOM];
    }
  }
}

function print(formula: Formula, loosest: number): string {
  const [text, level] = layout(formula);
  return level < loosest ? `(${text})` : text;
}

/** The formula in the project's own syntax, with only the brackets that it needs. */
export function printFormula(formula: Formula): string {
  return print(formula, 0);
}
