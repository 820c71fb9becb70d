import { type Command, InvalidArgumentError, Option } from "commander";
import { flagOf, type OptionSpec } from "../base/descriptor.js";
import { formatNames } from "../run/formats.js";
import type { LoadOptions } from "../run/load.js";
import { modelGroups, type OptionGroup } from "../run/options.js";
import type { FormatName } from "../run/registry.js";

/** The flags of every command that reads a model. They are named like the library's options. */
export type ModelFlags = Omit<LoadOptions, "variablesFor" | "signal" | "onProgress">;

export interface OutputFlags {
  readonly to?: FormatName;
}

export function wholeNumber(text: string): number {
  const value = /^\d[\d_]*(?:\.\d+)?(?:e\d+)?$/i.test(text) ? Number(text.replaceAll("_", "")) : Number.NaN;
  if (!Number.isSafeInteger(value)) throw new InvalidArgumentError("Give a whole number, such as 1000 or 1e6.");
  return value;
}

function seconds(text: string): number {
  if (!/^(?:\d+\.?\d*|\.\d+)(?:e\d+)?$/i.test(text) || Number(text) === 0)
    throw new InvalidArgumentError("Give a positive number of seconds, such as 20 or 0.5.");
  return Number(text);
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function collectConstant(text: string, earlier: ModelFlags["env"] = {}): ModelFlags["env"] {
  const [, name, value] = /^\s*([^=\s]+)\s*=\s*(true|false|-?\d+(?:\.\d+)?(?:e-?\d+)?)\s*$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Write name=value, with a number, true or false.");
  return { ...earlier, [name]: value === "true" || (value !== "false" && Number(value)) };
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}\n`).join("")}`.trimEnd();
}

function optionOf(name: string, { type, help, value, letter }: OptionSpec): Option {
  const flags = `${letter ? `-${letter}, ` : ""}${flagOf(name)}${type === "boolean" ? "" : ` <${value ?? "value"}>`}`;
  const option = new Option(flags, help);
  if (typeof type !== "string") return option.choices(type);
  if (type === "seconds") return option.argParser(seconds);
  if (type === "whole") return option.argParser(wholeNumber);
  return type === "constants" ? option.argParser(collectConstant) : option;
}

export function withGroups(command: Command, groups: readonly OptionGroup[]): Command {
  for (const { title, options } of groups) {
    command.optionsGroup(`${title}:`);
    for (const [name, spec] of Object.entries(options)) command.addOption(optionOf(name, spec));
  }
  return command;
}

export function withModelFlags(command: Command): Command {
  // It joins the last group. A campaign's run has no such option, since the campaign shares out the cores.
  return withGroups(command, modelGroups()).option(
    "-j, --jobs <count>",
    "how many threads may work at once (default: the number of cores)",
    wholeNumber,
  );
}

export function withOutputFlags(command: Command): Command {
  return command.addOption(
    new Option("--to <format>", "the output's format, if not by extension").choices(formatNames("writer")),
  );
}
