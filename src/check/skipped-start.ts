// Some tools start each path at its second state, so that their verdict on `f` is ours on `X f`.
import type { Diagnostic } from "../base/diagnostic.js";
import { quote } from "../base/text.js";
import { type NormalForm, negate } from "./bind/normal-form.js";
import type { CheckResult } from "./results.js";

export function fromNextState(form: NormalForm): NormalForm {
  return negate({ kind: "existsNext", operand: negate(form), repeatsDeadlocks: true, source: form.source });
}

export function skippedStartWarnings(tool: string, { name, verdict }: CheckResult, theirs: CheckResult): Diagnostic[] {
  if (verdict === theirs.verdict || verdict === "unknown" || theirs.verdict === "unknown") return [];
  const message = `${quote(name)} ${verdict} here but ${theirs.verdict} in ${tool}, which skips the initial state; put X(…) round it to ask what ${tool} asks`;
  return [{ code: "skipped-start", message, property: name }];
}
