// What the parts of one network's compilation share, and what each piece of code reads and writes.
import type { Place } from "../../../base/errors.js";
import { pastLimit } from "../../../base/limits.js";
import { Frame } from "../../compiler/frame.js";
import { Unit } from "../../compiler/unit.js";
import type { Variable } from "./estimates.js";
import { AutomataRuntime, type AutomataTables, type Compiled } from "./runtime.js";
import { INT32, type Stored, TYPES, type Type } from "./types.js";

/** Templates, `select` and quantifiers are written out for each of their values. */
const MOST_EXPRESSIONS = 2_000_000;

export class Body extends Frame<Type> {
  readonly reads = new Set<Variable>();
  readonly writes = new Set<Variable>();
  readonly bindings = new Map<object, Stored | undefined>();

  constructor(result: Type = INT32) {
    super(result, 0, true);
  }

  bind<Binding extends Stored>(node: object, binding: Binding): Binding {
    const differs = this.bindings.has(node) && this.bindings.get(node) !== binding;
    this.bindings.set(node, differs && binding.isConstant ? undefined : binding);
    return binding;
  }

  /** The function with these statements. */
  compiled(statements: string): Compiled {
    return new Function("r", "s", "isDeadlock", `${this.declarations()} ${statements}`) as Compiled;
  }
}

export class NetworkUnit extends Unit<Type> implements AutomataTables {
  readonly functions: unknown[] = [];
  readonly warnings = new Set<string>();
  /** The values of constant expressions by their code, since each process repeats those of its template. */
  readonly folded = new Map<string, number | undefined>();
  /** How many have been compiled, for the model or else for the query at hand. */
  expressions = 0;

  /** The numbers of the strings. */
  readonly texts = new Map<string, number>();

  constructor(readonly indexesSingles: boolean) {
    super(TYPES);
  }

  count(place: Place, expressions = 1): void {
    this.expressions += expressions;
    if (this.expressions <= MOST_EXPRESSIONS) return;
    const remedy = "narrow the ranges of parameters, selects and quantifiers";
    throw pastLimit("too many expressions once the model is written out", MOST_EXPRESSIONS, remedy, place);
  }

  override newRuntime(): AutomataRuntime {
    return new AutomataRuntime(this);
  }
}
