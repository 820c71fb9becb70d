import type { Place } from "../../base/errors.js";
import { quote, suggest } from "../../base/text.js";
import type { Expression, Variable } from "../../model/nodes.js";
import { AlreadyNoted, modelError } from "./errors.js";

/** What a name, or a part of what it names, stands for. */
export interface Binding {
  readonly value: Expression;
  readonly isAssignable?: boolean;
}

export function bindingOf(variable: Variable, isAssignable = true): Binding {
  return { value: { kind: "variable", variable, type: variable.type, place: variable.place }, isAssignable };
}

export class Scope {
  /** A name whose declaration has an error is bound to nothing. */
  private readonly bindings = new Map<string, Binding | undefined>();

  constructor(private readonly outer?: Scope) {}

  declare(name: string, binding: Binding | undefined, place: Place): void {
    const isTaken = this.bindings.has(name);
    this.bindings.set(name, isTaken ? undefined : binding);
    if (isTaken) throw modelError(`${quote(name)} is declared twice`, place, "rename one of the two");
  }

  /** Declares what `make` gives. If that fails, the uses of the name are no further errors. */
  define(name: string, place: Place, make: () => Binding): Binding {
    let binding: Binding;
    try {
      binding = make();
    } catch (error) {
      this.spoil(name);
      throw error;
    }
    this.declare(name, binding, place);
    return binding;
  }

  spoil(name: string): void {
    this.bindings.set(name, undefined);
  }

  find(name: string): Binding | undefined {
    const binding = this.bindings.get(name);
    if (!binding && this.bindings.has(name)) throw new AlreadyNoted();
    return binding ?? this.outer?.find(name);
  }

  require(name: string, place: Place): Binding {
    const binding = this.find(name);
    if (binding) return binding;
    const known = this.entries().map(([other]) => other);
    throw modelError(`unknown name ${quote(name)}`, place, suggest(name, known, "declare it"));
  }

  /** Those of the outer scopes too, hidden or not. */
  entries(): [string, Binding][] {
    const own = [...this.bindings].filter((entry): entry is [string, Binding] => entry[1] !== undefined);
    return [...(this.outer?.entries() ?? []), ...own];
  }
}
