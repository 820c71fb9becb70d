// Declares a model's constants, variables, clocks and channels, and gives them their fields in the state.
import { describePlace, type Place } from "../../../base/errors.js";
import { pastLimit } from "../../../base/limits.js";
import { quote } from "../../../base/text.js";
import { Lexer } from "../../../syntax/lexer.js";
import { sourceOf } from "../../../syntax/source.js";
import { modelError } from "../../compiler/code.js";
import { Scope } from "../../compiler/scope.js";
import { type Domain, type Env, givenValue } from "../../constants.js";
import { UPPAAL } from "../syntax/expressions.js";
import type { Definition } from "../syntax/tree.js";
import { ItemParser } from "../syntax/xta.js";
import { exactly, hull, Variable } from "./estimates.js";
import { declareFunction } from "./functions.js";
import { constantCode } from "./operands.js";
import { Expressions } from "./operators.js";
import { LARGEST_CLOCK } from "./runtime.js";
import { defaultOf, holds, INT32, leavesOf, STRING, type Stored, TYPES, type Type, typeText } from "./types.js";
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

export interface StateVariable {
  readonly variable: Variable;
  readonly type: Type;
}

type VariableDefinition = Definition & { readonly kind: "variable" };

function domainOf(type: Type): Domain {
  if (type.kind !== "int") return { kind: "aggregate", text: typeText(type) };
  return type.isBoolean
    ? { kind: "boolean", text: "bool" }
    : { ...type, kind: "integer", text: `int[${type.least},${type.most}]` };
}

function withNumbersForClocks(type: Type): Type {
  if (type.kind === "array") return { ...type, element: withNumbersForClocks(type.element) };
  if (type.kind !== "struct") return type.kind === "clock" ? { ...INT32, least: 0, most: LARGEST_CLOCK } : type;
  return { ...type, fields: type.fields.map((field) => ({ ...field, type: withNumbersForClocks(field.type) })) };
}

export class Declarations {
  readonly unit: NetworkUnit;
  /** Inside that of the predefined names, which a model may so declare again. */
  readonly globals: Scope<Type>;
  /** The first value of each field. */
  readonly initial: number[] = [];
  readonly variables: StateVariable[] = [];
  readonly channels: string[] = [];
  /** The names that `-D` can set. */
  readonly constants = new Set<string>();
  private env: Env = {};

  constructor(env: Env, indexesSingles: boolean) {
    this.unit = new NetworkUnit(indexesSingles);
    this.globals = new Scope(this.unit.globals);
    const predefined = new ItemParser(new Lexer(sourceOf(PREDEFINED, "predefined"), UPPAAL), []).items();
    for (const definition of predefined) this.define(definition as Definition, this.unit.globals);
    this.unit.globals.declare("string", { js: "0", type: { kind: "type", type: STRING } }, predefined[0].place);
    this.constants.clear();
    this.env = env;
  }

  /** `owner` is what stands before the name in queries and traces, such as `Train(0).`. */
  define(definition: Definition, scope: Scope<Type>, owner = ""): void {
    const { name, place } = definition;
    const expressions = new Expressions(this.unit, scope);
    if (definition.kind === "function") declareFunction(this.unit, definition, scope);
    else if (definition.kind === "variable") scope.declare(name, this.declared(definition, expressions, owner), place);
    else declareType(definition, expressions);
  }

  constant(name: string, type: Type, values: readonly number[]): Stored {
    if (type === STRING) return this.unit.constantOf(values, type);
    if (!TYPES.isAggregate(type)) return constantCode(values[0]);
    return { ...this.unit.constantOf(values, type), variable: this.startingAt(values, new Variable(name)) };
  }

  variable(name: string, type: Type, values: readonly number[], place: Place, isMeta = false): Stored {
    // A clock's field holds twice its value.
    const fields = leavesOf(type).map((leaf, at) =>
      this.field(values[at] * (leaf.type.kind === "clock" ? 2 : 1), place),
    );
    const variable = this.startingAt(values, new Variable(name, fields, isMeta));
    this.variables.push({ variable, type });
    return { js: "s", offset: String(fields[0]), type, variable, isAssignable: true };
  }

  field(initial: number, place: Place): number {
    if (this.initial.length < MOST_VALUES) return this.initial.push(initial) - 1;
    throw pastLimit("too many values in one state", MOST_VALUES, "use fewer processes, or smaller arrays", place);
  }

  private startingAt(values: readonly number[], variable: Variable): Variable {
    variable.assigned.push(() => hull(values.map(exactly)));
    return variable;
  }

  private declared(definition: VariableDefinition, expressions: Expressions, owner: string): Stored {
    const { type: written, value, place } = definition;
    const type = valueTypeOf(written, expressions);
    const name = owner + definition.name;
    this.unit.count(place, TYPES.size(type));
    const isConstant = hasPrefix("isConstant", written, expressions.scope);
    const isMeta = hasPrefix("isMeta", written, expressions.scope);
    if ((isConstant || isMeta) && (holds(type, "channel") || holds(type, "clock")))
      throw modelError(`${quote(name)} cannot be const or meta`, place, "declare it plainly");
    if (!isConstant && holds(type, "string"))
      throw modelError(`the string ${quote(name)} must be a constant`, place, "put const before it");
    if (holds(type, "channel")) {
      if (value) throw modelError(`the channel ${quote(name)} cannot have a value`, place, "declare it plainly");
      const offset = String(this.channels.length);
      for (const { path } of leavesOf(type)) this.channels.push(name + path);
      return { js: "0", offset, type };
    }
    if (!isConstant) return this.variable(name, type, this.firstValues(definition, type, expressions), place, isMeta);
    if (!value) throw modelError(`the constant ${quote(name)} has no value`, place, "give it one with =");
    // A template's constant that hides a global one is not the one that is meant.
    const isHiding = owner !== "" && this.globals.find(definition.name) !== undefined;
    const given = isHiding ? undefined : givenValue(this.env, definition.name, domainOf(type));
    if (!isHiding) this.constants.add(definition.name);
    return this.constant(name, type, given === undefined ? expressions.constant(value, type) : [given]);
  }

  private firstValues(
    { name, value, fill, place }: VariableDefinition,
    type: Type,
    expressions: Expressions,
  ): number[] {
    if (value) return expressions.constant(value, withNumbersForClocks(type));
    const leaves = leavesOf(type);
    if (fill) return Array<number>(leaves.length).fill(expressions.constant(fill, leaves[0].type)[0]);
    const values = leaves.map((leaf) => defaultOf(leaf.type));
    if (values.some((first) => first !== 0))
      this.unit.warnings.add(`${describePlace(place)}: ${quote(name)} cannot be 0, so it starts at its least value`);
    return values;
  }
}
