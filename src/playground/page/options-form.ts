// A field for each option. It is labelled with its flag, by which messages and the manual know it.
import { flagOf, type OptionSpec } from "../../base/descriptor.js";
import type { OptionGroup } from "../../run/options.js";
import type { Settings } from "../project.js";
import { element, fill, find } from "./dom.js";

type Field = HTMLInputElement | HTMLSelectElement;

const CONSTANT = /^([^=]+)=(true|false|-?\d+(?:\.\d+)?(?:e-?\d+)?)$/;

const labelOf = (name: string, { letter }: OptionSpec): string => (letter ? `-${letter}` : flagOf(name));

function textOf(value: unknown): string {
  if (typeof value !== "object" || value === null) return `${value ?? ""}`;
  return Object.entries(value)
    .map((pair) => pair.join("="))
    .join(" ");
}

function constantsIn(field: Field): object {
  const pairs = field.value.replace(/\s*=\s*/g, "=").replace(/(?<!\S)-D/g, " ");
  const matches = (pairs.match(/[^\s,]+/g) ?? []).map((pair) => CONSTANT.exec(pair) ?? []);
  const isValid = matches.every((match) => match.length > 0);
  field.setCustomValidity(isValid ? "" : "Write name=value, with a number, true or false.");
  return Object.fromEntries(
    matches.map(([, name, text]) => [name, text === "true" || (text !== "false" && Number(text))]),
  );
}

/** Undefined for the default. */
function valueIn(field: Field, { type }: OptionSpec): unknown {
  field.setCustomValidity("");
  if (type === "boolean") return (field as HTMLInputElement).checked || undefined;
  if (field.value.trim() === "") return undefined;
  return type === "constants"
    ? constantsIn(field)
    : type === "whole" || type === "seconds"
      ? Number(field.value)
      : field.value;
}

function fieldFor({ type, value: placeholder = "" }: OptionSpec, value: unknown): Field {
  if (type === "boolean") return element("input", { type: "checkbox", checked: value === true });
  if (type === "whole") return element("input", { type: "number", min: "0", value: textOf(value) });
  if (type === "seconds") return element("input", { type: "number", min: "0", step: "any", value: textOf(value) });
  if (typeof type === "string") return element("input", { value: textOf(value), placeholder, spellcheck: false });
  const choices = type.map((choice) => new Option(choice, choice, false, choice === value));
  return element("select", {}, new Option("default", ""), ...choices);
}

export class OptionsForm {
  private drawn: { readonly groups: string; readonly settings: Settings } | undefined;

  constructor(private readonly onChange: () => void) {}

  /** Changes go into `settings`. The fields stay, and keep the focus, while they are the same. */
  show(groups: readonly OptionGroup[], settings: Record<string, unknown>): void {
    const specs = groups.flatMap(({ options }) => Object.entries(options));
    find("#options summary code").textContent = specs
      .filter(([name]) => settings[name] !== undefined)
      .map(([name, spec]) => `${labelOf(name, spec)} ${spec.type === "boolean" ? "" : textOf(settings[name])}`)
      .join(" ");
    if (this.drawn?.groups === JSON.stringify(groups) && this.drawn.settings === settings) return;
    this.drawn = { groups: JSON.stringify(groups), settings };
    const fieldsets = groups.map(({ title, options }) => {
      const rows = Object.entries(options).map(([name, spec]) => this.row(name, spec, settings));
      return element("fieldset", {}, element("legend", {}, title), ...rows);
    });
    fill(find("#options > div"), ...fieldsets);
  }

  private row(name: string, spec: OptionSpec, settings: Record<string, unknown>): HTMLElement {
    const field = Object.assign(fieldFor(spec, settings[name]), { name });
    field.onchange = () => {
      const value = valueIn(field, spec);
      if (!field.reportValidity()) return;
      if (value === undefined) delete settings[name];
      else settings[name] = value;
      this.onChange();
    };
    const help = element("span", { className: "soft" }, spec.help);
    return element("label", {}, element("code", {}, labelOf(name, spec)), field, help);
  }
}
