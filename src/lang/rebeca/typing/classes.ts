// A class with everything that it inherits. Each class is typed whole, so a call to a method needs no dispatch.
import type { Place } from "../../../base/errors.js";
import { pastLimit } from "../../../base/limits.js";
import { quote } from "../../../base/text.js";
import type { Variable } from "../../../model/nodes.js";
import { sizeOf, type Type, VOID } from "../../../model/types.js";
import { AlreadyNoted, modelError } from "../../typing/errors.js";
import { type Binding, bindingOf, Scope } from "../../typing/scope.js";
import type { ClassDeclaration, Declaration, Routine } from "../syntax/tree.js";
import { isActor, typeText } from "./types.js";
import { MOST_VALUES, type RebecaUnit } from "./unit.js";

const MOST_ANCESTORS = 100;
/** Those of a method are a JavaScript function's, and must fit the stack. */
const MOST_PARAMETERS = 10_000;

export interface Signature {
  readonly routine: Routine;
  readonly owner: ClassLayout;
  readonly parameters: readonly Type[];
  readonly result: Type;
  /** Its name and its parameters' types. It overrides the routine with the same slot. */
  readonly slot: string;
  /** The slot with what it returns, which must not change either. */
  readonly key: string;
}

export class ClassLayout {
  readonly name: string;
  readonly parent: ClassLayout | undefined;
  readonly knownActors: Variable[];
  /** One that a subclass declares again is called `Class.name`. */
  readonly variables: Variable[];
  /** The names of the members whose declarations have an error. */
  readonly spoiled: Set<string>;
  /** The servers and methods in force, by slot. */
  readonly routines = new Map<string, Signature>();
  /** What `self.name` can name. */
  readonly fields: Map<string, Binding | undefined>;
  readonly scope: Scope;
  private readonly overloads = new Map<string, Map<string, Signature>>();
  /** For each hidden variable as its own class declared it, the one with the longer name. */
  private readonly hidden: Map<Variable, Variable>;
  constructorSignature: Signature | undefined;
  private size: number;

  constructor(
    readonly declaration: ClassDeclaration,
    private readonly layouts: Layouts,
  ) {
    const { name, parent, interfaces, place } = declaration;
    this.name = name;
    this.parent = parent === undefined ? undefined : layouts.of(parent, place);
    if (this.parent?.declaration.kind === "interface")
      throw modelError(`${parent} is an interface`, place, "write implements");
    this.knownActors = [...(this.parent?.knownActors ?? [])];
    this.hidden = new Map(this.parent?.hidden);
    this.spoiled = new Set(this.parent?.spoiled);
    this.variables = [...(this.parent?.variables ?? [])];
    for (const inherited of this.parent?.routines.values() ?? []) this.put(inherited);
    this.size = this.parent?.size ?? 0;
    const inheritedScope = new Scope(layouts.unit.globals);
    this.scope = new Scope(inheritedScope);
    this.fields = new Map(this.parent?.fields);
    for (const [inherited, field] of this.fields) inheritedScope.declare(inherited, field, place);
    for (const field of declaration.knownRebecs) this.add(field, () => this.addField(field, true));
    for (const field of declaration.stateVariables) this.add(field, () => this.addField(field, false));
    for (const routine of declaration.routines) this.add(routine, () => this.addRoutine(routine));
    for (const promised of interfaces) this.implement(layouts.of(promised, place));
    const missing = [...this.routines.values()].find(({ routine }) => !routine.body);
    if (declaration.kind === "class" && missing && !this.spoiled.has(missing.routine.name))
      throw modelError(`${name} does not implement ${missing.key}`, place, "write it, or make the class abstract");
  }

  /** One server, or any number of methods. */
  routinesNamed(name: string): Signature[] {
    return [...(this.overloads.get(name)?.values() ?? [])];
  }

  /** What a name of an inherited routine stands for in this class. */
  own(binding: Binding): Binding {
    const renamed = binding.value.kind === "variable" && this.hidden.get(binding.value.variable);
    return renamed ? bindingOf(renamed) : binding;
  }

  private add(member: Declaration | Routine, add: () => void): void {
    if (this.layouts.unit.problems.succeeds(add)) return;
    this.spoiled.add(member.name);
    if ("kind" in member) return;
    this.scope.spoil(member.name);
    this.fields.set(member.name, undefined);
  }

  private declare(variable: Variable): void {
    const { name, storage, place } = variable;
    const field = bindingOf(variable, storage === "state");
    this.scope.declare(name, field, place);
    const at = this.fields.has(name) ? this.variables.findIndex((other) => other.name === name) : -1;
    if (at >= 0) {
      const renamed = { ...this.variables[at], name: `${this.parent?.ownerOf(name)}.${name}` };
      this.hidden.set(this.variables[at], renamed);
      this.variables[at] = renamed;
    }
    this.fields.set(name, field);
    (storage === "state" ? this.variables : this.knownActors).push(variable);
  }

  private ownerOf(field: string): string {
    const { parent } = this;
    return parent && parent.fields.get(field) === this.fields.get(field) ? parent.ownerOf(field) : this.name;
  }

  private put(signature: Signature): void {
    const { slot, routine } = signature;
    this.routines.set(slot, signature);
    this.overloads.set(routine.name, (this.overloads.get(routine.name) ?? new Map()).set(slot, signature));
  }

  /** The routine that another must agree with. Only methods can share a name without that. */
  private rivalOf({ slot, routine }: Signature): Signature | undefined {
    const [namesake] = this.overloads.get(routine.name)?.values() ?? [];
    return routine.kind === "method" && namesake?.routine.kind === "method" ? this.routines.get(slot) : namesake;
  }

  private addField({ name, type: typeName, value, place }: Declaration, isKnownRebec: boolean): void {
    const type = this.layouts.unit.stateTypeOf(typeName);
    if (value) throw modelError("a field cannot have an initial value", value.place, "set it in the constructor");
    if (isKnownRebec) {
      if (!isActor(type))
        throw modelError(
          `a known rebec of type ${typeText(type)} is not supported`,
          place,
          "each is one actor; use statevars for the rest",
        );
      this.declare({ name, type, storage: "fixed", place });
      return;
    }
    this.declare({ name, type, storage: "state", place });
    this.size += sizeOf(type);
    if (this.size > MOST_VALUES)
      throw pastLimit("too many values in one actor", MOST_VALUES, "make its arrays smaller", place);
  }

  private addRoutine(routine: Routine): void {
    const { unit } = this.layouts;
    const { kind, name, place } = routine;
    if (routine.parameters.length > MOST_PARAMETERS)
      throw pastLimit("too many parameters", MOST_PARAMETERS, "pass an array", place);
    const parameters = routine.parameters.map(({ type }) => unit.typeOf(type));
    const result = !routine.result || routine.result.name === "void" ? VOID : unit.typeOf(routine.result);
    const slot = `${name}(${parameters.map(typeText).join(", ")})`;
    const key = `${kind === "method" ? typeText(result) : "msgsrv"} ${slot}`;
    const signature = { routine, owner: this, parameters, result, slot, key };
    const earlier = kind === "constructor" ? this.constructorSignature : this.rivalOf(signature);
    if (earlier?.owner === this) {
      const remedy = "rename or remove one; only methods with different parameters can share a name";
      throw modelError(`${quote(name)} is declared twice`, place, remedy);
    }
    if (earlier && earlier.key !== key)
      throw modelError(
        `this does not match the inherited ${earlier.key}`,
        place,
        "give it the same types, or another name",
      );
    if (kind === "constructor" && !routine.body) throw modelError("a constructor needs a body", place, "write { }");
    if (kind === "constructor") this.constructorSignature = signature;
    else this.put(signature);
  }

  private implement(promised: ClassLayout): void {
    const { place } = this.declaration;
    if (promised.declaration.kind !== "interface")
      throw modelError(`${promised.name} is not an interface`, place, "write extends");
    for (const signature of promised.routines.values()) {
      const own = this.rivalOf(signature) ?? signature;
      if (own.key !== signature.key)
        throw modelError(
          `this does not match ${promised.name}'s ${signature.key}`,
          own.routine.place,
          "give it the same types",
        );
      this.put(own);
    }
  }
}

/** The constructor that runs for a class: its own, or the nearest that it inherits. */
export function constructorOf(layout: ClassLayout | undefined): Signature | undefined {
  return layout && (layout.constructorSignature ?? constructorOf(layout.parent));
}

export class Layouts {
  private readonly made = new Map<string, ClassLayout>();
  private readonly failed = new Set<string>();
  private readonly inProgress = new Set<string>();

  constructor(readonly unit: RebecaUnit) {}

  of(name: string, place: Place): ClassLayout {
    const known = this.made.get(name);
    if (known) return known;
    if (this.failed.has(name)) throw new AlreadyNoted();
    if (this.inProgress.has(name))
      throw modelError(`${name} inherits from itself`, place, "remove one link of the cycle");
    if (this.inProgress.size === MOST_ANCESTORS)
      throw pastLimit("too many levels of inheritance", MOST_ANCESTORS, "use fewer", place);
    const declaration = this.unit.declarationOf(name, place);
    this.inProgress.add(name);
    try {
      this.made.set(name, new ClassLayout(declaration, this));
    } finally {
      this.inProgress.delete(name);
      if (!this.made.has(name)) this.failed.add(name);
    }
    return this.of(name, place);
  }
}
