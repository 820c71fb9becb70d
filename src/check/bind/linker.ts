// Turns the JavaScript of terms into functions. In that code `s` is the state, `r` the Faults, and `$7` a linked function.
// No part of it is ever the user's text: names are numbered, and numbers reprinted.
import { DtgError } from "../../base/errors.js";
import { quote } from "../../base/text.js";
import type { StateIndex } from "../../graph/arrays.js";
import { printFormula } from "../../logic/printer.js";
import type { Formula } from "../../logic/syntax.js";

/** `x` is an array's element for a variable, and the value so far for a piece of a chain. */
export type TermFunction = (s: StateIndex, x: number) => number;

/** Longer code becomes a function of its own, since V8 neither parses deep code nor optimises long code. */
export const LONGEST_INLINE = 2000;

const OVERFLOW = "overflows an int";

/** Keeps the first operation that had no value, which then gives 0. Throwing would be slow where a guard makes it common. */
class Faults {
  site = -1;
  reason = "";

  int(value: number, site: number): number {
    return value >= -2147483648 && value <= 2147483647 ? value | 0 : this.note(OVERFLOW, site);
  }

  /** Constants may go further than an int, since bounds do. */
  safe(value: number, site: number): number {
    return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value + 0 : this.note(OVERFLOW, site);
  }

  /** A long variable may also be infinite or NaN, and so then is the result. */
  long(value: number, site: number): number {
    return Number.isFinite(value) ? this.safe(value, site) : value;
  }

  /** An operand of `& | ^`, which may be a mask such as 0xFFFFFFFF. */
  bits(value: number, site: number): number {
    return value >= -2147483648 && value <= 4294967295 ? value : this.note(OVERFLOW, site);
  }

  divisor(value: number, site: number): number {
    return value !== 0 ? value : this.note("divides by zero", site) + 1;
  }

  index(at: number, length: number, site: number): number {
    if (at >= 0 && at < length) return at;
    return this.site < 0 ? this.note(`has index ${at}, outside 0 to ${length - 1},`, site) : 0;
  }

  private note(reason: string, site: number): number {
    if (this.site < 0) [this.site, this.reason] = [site, reason];
    return 0;
  }
}

export class Linker {
  readonly faults = new Faults();
  private readonly linked: unknown[] = [];
  private readonly sites: (() => Formula)[] = [];

  /** The name by which code can use a value. */
  link(value: unknown): string {
    return `$${this.linked.push(value) - 1}`;
  }

  /** A number for a part of a formula that may have no value. */
  site(formula: () => Formula): number {
    return this.sites.push(formula) - 1;
  }

  compile(js: string): TermFunction {
    const names = [...new Set(js.match(/\$\d+/g))];
    const values = names.map((name) => this.linked[Number(name.slice(1))]);
    return new Function("r", ...names, `return (s, x) => ${js};`)(this.faults, ...values);
  }

  /** The same code, short enough to be part of more. */
  shortened(js: string): string {
    return js.length > LONGEST_INLINE ? `${this.link(this.compile(js))}(s)` : js;
  }

  /** The value of constant code, or undefined if it has none. */
  evaluate(js: string): number | undefined {
    this.faults.site = -1;
    const value = this.compile(js)(0, 0);
    return this.faults.site < 0 ? value : undefined;
  }

  /** The message for the fault that was noted last. */
  explain(where: string): DtgError {
    const formula = this.sites[this.faults.site]();
    const widening = this.faults.reason === OVERFLOW ? "compute with (double), or " : "";
    return new DtgError("model", `${quote(printFormula(formula))} ${this.faults.reason} ${where}`, {
      place: formula.place,
      remedy: `${widening}guard it, as in (n != 0 && total / n > 1), with no temporal operator between the guard and its use`,
    });
  }
}
