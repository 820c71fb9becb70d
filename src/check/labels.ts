import { type Diagnostic, diagnostic } from "../base/diagnostic.js";
import { quote } from "../base/text.js";
import { runNow } from "../base/work.js";
import { add, emptyBits } from "../graph/bits.js";
import type { Dtg } from "../graph/dtg.js";
import { Graph, graphOf, type Origin } from "../graph/graph.js";
import { suitesOf } from "../logic/parse.js";
import { ParsedSuite, type Suite } from "../logic/suite.js";
import { isTemporal, type NormalForm, operandsOf } from "./bind/normal-form.js";
import { check } from "./check.js";
import { hiddenIn } from "./folded-away.js";
import { asWritten } from "./initial-states.js";
import { prepare } from "./prepare.js";
import { withSessions } from "./run/session.js";

/** A suite that asks for each definition of another, and for none of its formulas. */
export function definitionsOf(suite: Suite): ParsedSuite {
  const asked = new ParsedSuite();
  for (const [name, tree] of suitesOf(suite)[0].definitions) {
    asked.define(name, tree, tree.place);
    asked.add(name, name, { kind: "name", name, place: tree.place }, tree.place);
  }
  return asked;
}

function mayChangeInDelay(form: NormalForm): boolean {
  if (form.kind === "atom") return Boolean(form.atom.readsClocks || form.atom.readsTransitions || form.atom.judgement);
  return isTemporal(form) || operandsOf(form).some(mayChangeInDelay);
}

/** A proposition counts as a part of the discrete state, which one that was made from a clock is not. */
function originWith(graph: Graph, definitions: ParsedSuite): Origin {
  const { origin } = graph.parts;
  const { denseTime } = origin;
  if (!denseTime || denseTime.has === "regions") return origin;
  const { forms } = withSessions((sessions) => runNow(prepare(graph, definitions, {}, sessions)));
  if (!forms.some(({ form }) => mayChangeInDelay(asWritten(form)))) return origin;
  return { ...origin, denseTime: { ...denseTime, hasTimedPropositions: true } };
}

/** The definitions that read what folding hides, were this graph folded. */
function foldSensitive({ parts }: Graph, definitions: ParsedSuite): string[] {
  const asFolded = new Graph({ ...parts, origin: { ...parts.origin, folded: true } });
  const { forms } = withSessions((sessions) => runNow(prepare(asFolded, definitions, {}, sessions)));
  const redefined = forms.map(({ property }) => property.name);
  return [
    ...(parts.origin.foldSensitive ?? []).filter((name) => !redefined.includes(name)),
    ...forms.filter(({ form }) => hiddenIn(form)).map(({ property }) => property.name),
  ];
}

function undecided(name: string): Diagnostic {
  const cause = "which a proposition cannot hold; check it as a formula instead";
  return diagnostic("not-kept", `${quote(name)} is left out: it is unknown in some states, ${cause}`);
}

/** The graph with each of a suite's definitions as a proposition, which lasts where state variables do not. */
export function withPropositions(dtg: Dtg, suite: Suite): Dtg {
  const { parts, stateCount } = graphOf(dtg);
  const labels = new Map(parts.labels);
  const definitions = definitionsOf(suite);
  const { results, diagnostics } = check(dtg, definitions, { sat: true });
  const leftOut: Diagnostic[] = [];
  for (const { name, satisfying, unknownCount } of results) {
    if (!satisfying || unknownCount) {
      labels.delete(name);
      leftOut.push(undecided(name));
      continue;
    }
    const bits = emptyBits(stateCount);
    for (const state of satisfying) add(bits, state);
    labels.set(name, bits);
  }
  // Any later check will give the warnings about the graph itself again.
  const general = new Set(check(dtg, []).diagnostics.map(({ code }) => code));
  const kept = [...parts.origin.warnings, ...diagnostics.filter(({ code }) => !general.has(code)), ...leftOut];
  const sensitive = foldSensitive(graphOf(dtg), definitions);
  return new Graph({
    ...parts,
    labels,
    origin: {
      ...originWith(graphOf(dtg), definitions),
      foldSensitive: sensitive.length > 0 ? sensitive : undefined,
      warnings: kept,
    },
  });
}
