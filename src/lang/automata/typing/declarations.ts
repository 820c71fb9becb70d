// Declares a model's constants, variables, clocks and channels.
import { diagnostic } from "../../../base/diagnostic.js";
import type { Place } from "../../../base/errors.js";
import { pastLimit } from "../../../base/limits.js";
import { quote } from "../../../base/text.js";
import { LARGEST_CLOCK } from "../../../model/js/runtime.js";
import type { StateVariable } from "../../../model/network.js";
import type { Variable } from "../../../model/nodes.js";
import { holds, INT32, leavesOf, sizeOf, type Type } from "../../../model/types.js";
import { Lexer } from "../../../syntax/lexer.js";
import { sourceOf } from "../../../syntax/source.js";
import { type Env, valuesOfConstant } from "../../constants.js";
import { modelError } from "../../typing/errors.js";
import { type Binding, bindingOf, Scope } from "../../typing/scope.js";
import { constantOf } from "../../typing/unit.js";
import { UPPAAL } from "../syntax/expressions.js";
import type { DeclarationItem } from "../syntax/tree.js";
import { ItemParser } from "../syntax/xta.js";
import { declareFunction } from "./functions.js";
import { Expressions } from "./operators.js";
import { bindingFor, defaultOf, numberAt, STRING, typeText } from "./types.js";
import { NetworkUnit } from "./unit.js";
import { declareType, hasPrefix, MOST_VALUES, valueTypeOf } from "./written-types.js";

const PREDEFINED = `
const bool false = 0, true = 1;
const int INT8_MIN = -128, INT8_MAX = 127, UINT8_MAX = 255, INT16_MIN = -32768, INT16_MAX = 32767, UINT16_MAX = 65535;
const int INT32_MIN = -2147483648, INT32_MAX = 2147483647;
typedef int[INT8_MIN, INT8_MAX] int8_t;
typedef int[0, UINT8_MAX] uint8_t;
typedef int[INT16_MIN, INT16_MAX] int16_t;
typedef int[0, UINT16_MAX] uint16_t;
typedef int[INT32_MIN, INT32_MAX] int32_t;`;

type VariableDefinition = DeclarationItem & { readonly kind: "variable" };

function rangeText(type: Type): string {
  if (type.kind !== "int") return typeText(type);
  return type.isBoolean ? "bool" : `int[${type.least},${type.most}]`;
}

function withNumbersForClocks(type: Type): Type {
  if (type.kind === "array") return { ...type, element: withNumbersForClocks(type.element) };
  if (type.kind !== "struct") return type.kind === "clock" ? { ...INT32, least: 0, most: LARGEST_CLOCK } : type;
  return { ...type, fields: type.fields.map((field) => ({ ...field, type: withNumbersForClocks(field.type) })) };
}

export class Declarations {
  readonly unit: NetworkUnit;
  /** Inside that of the predefined names, which a model may so declare again. */
  readonly globals: Scope;
  readonly variables: StateVariable[] = [];
  readonly channels: Variable[] = [];
  /** The names that `-D` can set. */
  readonly constants = new Set<string>();
  private env: Env = {};
  private stateSize = 0;

  constructor(env: Env, indexesSingles: boolean) {
    this.unit = new NetworkUnit(indexesSingles);
    this.globals = new Scope(this.unit.globals);
    const predefined = new ItemParser(new Lexer(sourceOf(PREDEFINED, "predefined"), UPPAAL), []).items();
    for (const definition of predefined) this.define(definition as DeclarationItem, this.unit.globals);
    const [{ place }] = predefined;
    this.unit.globals.declare("string", bindingFor({ kind: "type", type: STRING }, place), place);
    this.constants.clear();
    this.env = env;
  }

  /** `owner` is what stands before the name in queries and traces, such as `Train(0).`. */
  define(definition: DeclarationItem, scope: Scope, owner = ""): void {
    const { name, place } = definition;
    const expressions = new Expressions(this.unit, scope);
    this.unit.problems.attempt(() => {
      if (definition.kind === "function") declareFunction(this.unit, definition, scope);
      else if (definition.kind === "variable")
        scope.define(name, place, () => this.declared(definition, expressions, owner));
      else declareType(definition, expressions);
    });
  }

  constant(type: Type, values: readonly number[], place: Place): Binding {
    return { value: type.kind === "int" ? numberAt(place, values[0], type.scalars) : constantOf(values, type, place) };
  }

  variable(name: string, type: Type, initial: readonly number[], place: Place, isMeta = false): Binding {
    this.reserve(initial.length, place);
    const variable: Variable = { name, type, storage: "state", place };
    this.variables.push({ variable, initial, isMeta });
    return bindingOf(variable);
  }

  /** Counts values against the size that a state may have. */
  reserve(values: number, place: Place): void {
    this.stateSize += values;
    if (this.stateSize <= MOST_VALUES) return;
    throw pastLimit("too many values in one state", MOST_VALUES, "use fewer processes, or smaller arrays", place);
  }

  private declared(definition: VariableDefinition, expressions: Expressions, owner: string): Binding {
    const { type: written, value, place } = definition;
    const type = valueTypeOf(written, expressions);
    const name = owner + definition.name;
    this.unit.count(place, sizeOf(type));
    const isConstant = hasPrefix("isConstant", written, expressions.scope);
    const isMeta = hasPrefix("isMeta", written, expressions.scope);
    if ((isConstant || isMeta) && (holds(type, "channel") || holds(type, "clock")))
      throw modelError(`${quote(name)} cannot be const or meta`, place, "declare it plainly");
    if (!isConstant && holds(type, "string"))
      throw modelError(`the string ${quote(name)} must be a constant`, place, "put const before it");
    if (holds(type, "channel")) {
      if (value) throw modelError(`the channel ${quote(name)} cannot have a value`, place, "declare it plainly");
      const channel: Variable = { name, type, storage: "fixed", place };
      this.channels.push(channel);
      return bindingOf(channel, false);
    }
    if (!isConstant) return this.variable(name, type, this.firstValues(definition, type, expressions), place, isMeta);
    if (!value) throw modelError(`the constant ${quote(name)} has no value`, place, "give it one with =");
    // A template's constant that hides a global one is not the one that is meant.
    const isHiding = owner !== "" && this.globals.find(definition.name) !== undefined;
    if (!isHiding) this.constants.add(definition.name);
    const env = isHiding ? {} : this.env;
    return this.constant(
      type,
      valuesOfConstant(env, definition.name, type, rangeText, () => expressions.constant(value, type)),
      place,
    );
  }

  private firstValues(
    { name, value, fill, place }: VariableDefinition,
    type: Type,
    expressions: Expressions,
  ): readonly number[] {
    if (value) return expressions.constant(value, withNumbersForClocks(type));
    const leaves = leavesOf(type);
    if (fill) return Array<number>(leaves.length).fill(expressions.constant(fill, leaves[0].type)[0]);
    const values = leaves.map((leaf) => defaultOf(leaf.type));
    if (values.some((first) => first !== 0))
      this.unit.warnings.push(
        diagnostic("assumed", `${quote(name)} cannot be 0, so it starts at its least value`, place),
      );
    return values;
  }
}
