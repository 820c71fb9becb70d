// The part of docs/schemas/campaign.json that follows from the options. `npm run schema` writes it there.
import type { OptionSpec } from "../base/descriptor.js";
import { RUN_OPTIONS } from "./run.js";

function schemaOf({ type, help }: OptionSpec): object {
  const description = `${help[0].toUpperCase()}${help.slice(1)}.`;
  if (typeof type !== "string") return { description, enum: type };
  if (type === "whole") return { description, type: "integer", minimum: 0 };
  return { description, type: type === "boolean" ? "boolean" : "string" };
}

export function optionSchemas(): Record<string, object> {
  const schemas = Object.fromEntries(Object.entries(RUN_OPTIONS).map(([name, spec]) => [name, schemaOf(spec)]));
  const seed = { type: "integer", minimum: 0 };
  const description = "The same seed gives the same walks. A list makes a run for each.";
  // The methods are not listed, so that a new one needs no new schema.
  const method = { description: "How to answer, as with --method. The default is graph.", type: "string" };
  return { ...schemas, method, seed: { description, anyOf: [seed, { type: "array", items: seed, minItems: 1 }] } };
}
