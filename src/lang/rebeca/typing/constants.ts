// A model's `env` constants, among them its features.
import { quote } from "../../../base/text.js";
import type { Constant, Table } from "../../../model/nodes.js";
import type { Type } from "../../../model/types.js";
import { type Env, requireDeclared, valuesOfConstant } from "../../constants.js";
import { modelError } from "../../typing/errors.js";
import { constantOf } from "../../typing/unit.js";
import { type Declaration, PRIMITIVES } from "../syntax/tree.js";
import { typeText } from "./types.js";
import type { RebecaUnit } from "./unit.js";

function ownValues(unit: RebecaUnit, { name, value, place }: Declaration, type: Type): readonly number[] {
  if (value) return unit.constants.constant(value, type);
  const remedy =
    type.kind === "array"
      ? "give it one here, or each element one with -D"
      : `give it one here, or with -D ${name}=VALUE`;
  throw modelError(`${quote(name)} has no value`, place, remedy);
}

function constantFor(unit: RebecaUnit, declaration: Declaration, env: Env): Constant | Table {
  const { name, type: written, place } = declaration;
  if (!PRIMITIVES.includes(written.name)) {
    const remedy = "use a number or a boolean; pass an actor in main";
    throw modelError(`an env constant cannot be of type ${written.name}`, place, remedy);
  }
  const type = unit.typeOf(written);
  const values = valuesOfConstant(env, name, type, typeText, () => ownValues(unit, declaration, type));
  return constantOf(values, type, place);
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
