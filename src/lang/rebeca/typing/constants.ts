// A model's `env` constants, among them its features.
import { quote } from "../../../base/text.js";
import type { Constant, Table } from "../../../model/nodes.js";
import type { Type } from "../../../model/types.js";
import { type Domain, type Env, givenValue, requireDeclared } from "../../constants.js";
import { modelError } from "../../typing/errors.js";
import { constantOf } from "../../typing/unit.js";
import { type Declaration, PRIMITIVES } from "../syntax/tree.js";
import { FLOAT, typeText } from "./types.js";
import type { RebecaUnit } from "./unit.js";

function domainOf(type: Type): Domain {
  const text = typeText(type);
  if (type.kind !== "int") return { kind: type.kind === "real" ? "real" : "aggregate", text };
  return type.isBoolean ? { kind: "boolean", text } : { kind: "integer", least: type.least, most: type.most, text };
}

function valuesOf(unit: RebecaUnit, { name, value, place }: Declaration, type: Type, env: Env): readonly number[] {
  const given = givenValue(env, name, domainOf(type));
  if (given !== undefined) return [type === FLOAT ? Math.fround(given) : given];
  if (value) return unit.constants.constant(value, type);
  throw modelError(`${quote(name)} has no value`, place, `give it one here, or with -D ${name}=VALUE`);
}

function constantFor(unit: RebecaUnit, declaration: Declaration, env: Env): Constant | Table {
  const { type: written, place } = declaration;
  if (!PRIMITIVES.includes(written.name)) {
    const remedy = "use a number or a boolean; pass an actor in main";
    throw modelError(`an env constant cannot be of type ${written.name}`, place, remedy);
  }
  const type = unit.typeOf(written);
  return constantOf(valuesOf(unit, declaration, type, env), type, place);
}

export function declareConstants(
  unit: RebecaUnit,
  declarations: readonly Declaration[],
  env: Env,
): Map<string, Constant | Table> {
  requireDeclared(
    env,
    declarations.map(({ name }) => name),
    "env",
  );
  const constants = new Map<string, Constant | Table>();
  for (const declaration of declarations) {
    const { name, place } = declaration;
    const value = unit.problems.attempt(() => constantFor(unit, declaration, env));
    unit.problems.attempt(() => unit.globals.declare(name, value && { value }, place));
    if (value) constants.set(name, value);
  }
  return constants;
}
