import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DtgError, verify } from "../../../src/index.js";
import { runs } from "../../support/arbitrary.js";
import { looseNets, looseNetworks } from "../../support/random-independence.js";
import { KINDS } from "../../support/random-models.js";
import { rebecaModels } from "../../support/random-rebeca.js";
import { stars } from "../../support/random-stars.js";
import { expectTracesReplay, Tally, verdictsOf } from "../../support/reduced.js";

const SHAPES = [
  "AG p",
  "AG(p -> q)",
  "AG(!p || !q)",
  "EF p",
  "EF(p && !q)",
  "EF(p <-> q)",
  "AG !deadlock",
  "EF(p && deadlock)",
  'EF(enabled("?") && q)',
  'AG !enabled("none")',
  "AG p && EF q",
  "p -> AG q",
  "EF p <-> !AG q",
  "sup: #",
  "inf{p}: #",
  "sup{p && q}: #",
  "AG(2 / (#) > 0)",
];

function cases(models, { actions, numbers }) {
  const shapes = fc.array(fc.constantFrom(...SHAPES), { minLength: 1, maxLength: 4 });
  const given = fc.record({
    deadlock: fc.constantFrom("end", "idle", undefined),
    trace: fc.constantFrom(true, true, false),
    windowSize: fc.constantFrom(1, 3, 1000),
    maxStates: fc.constantFrom(3000, 3000, 10),
  });
  return fc.noShrink(fc.tuple(models, shapes, given)).map(([{ text, options, conditions }, chosen, more]) => ({
    text,
    formulas: chosen.map((shape) =>
      shape
        .replaceAll(/\b[pq]\b/g, (name) => `(${conditions[Number(name === "q")]})`)
        .replace("?", actions[0])
        .replace("#", numbers[0]),
    ),
    options: { ...options, ...more, allowDeadlock: more.deadlock !== undefined, jobs: 1 },
  }));
}

const ofKind = (kind, options, texts = kind.texts) =>
  cases(
    fc.record({
      text: texts,
      options: fc.constant(options),
      conditions: fc.shuffledSubarray(kind.conditions, { minLength: 2 }),
    }),
    kind,
  );

const LANGUAGES = [
  ["actors", ofKind(KINDS.rebeca, { format: "rebeca" }, rebecaModels({ most: 2, faults: true }))],
  ["nets", cases(looseNets, KINDS.net)],
  ["networks", cases(looseNetworks, KINDS.uppaal)],
  ["automata in whole ticks", ofKind(KINDS.uppaal, { format: "xta", time: "integer" })],
  ["automata on regions", ofKind(KINDS.uppaal, { format: "xta", time: "regions" })],
  ["automata with several initial states", ofKind(KINDS.tchecker, { format: "tck", time: "integer" })],
];

const outcomeOf = (source, formulas, options) =>
  verify(source, formulas, options).catch((error) => {
    if (error instanceof DtgError) return error;
    throw error;
  });

const essence = ({ name, verdict, value, exact, trace }) => ({ name, verdict, value, exact, kind: trace?.kind });
const warningsOf = ({ diagnostics }) =>
  diagnostics.flatMap(({ code, message }) => (code === "findings-in-part" ? [] : message)).sort();

async function compare({ text, formulas, options }, tally) {
  const source = Buffer.from(text);
  // Where whole ticks leave doubt, only the graph goes on to regions.
  const whole = { ...options, maxStates: 3000, method: "graph" };
  const expected = await outcomeOf(source, formulas, whole);
  if (expected.code === "limit") return;
  const actual = await outcomeOf(source, formulas, { ...options, method: "search" });
  const isCut = actual.diagnostics?.some(({ code }) => code === "limit") || actual.model?.frontier > 0;
  if (actual instanceof DtgError)
    return expect(expected.findings ?? expected.code).toEqual(expected.findings ?? actual.code);
  await expectTracesReplay(source, actual, options, tally);
  const known = actual.results.flatMap((result, at) => (result.verdict === "unknown" ? [] : at));
  if (expected instanceof DtgError) return expect(isCut || known.length < formulas.length).toBe(true);
  if (!isCut || actual.findings) expect(actual.findings?.[0].message).toEqual(expected.findings?.[0].message);
  if (actual.findings) expect(actual.findings[0].trace.steps).toHaveLength(expected.findings[0].trace.steps.length);
  if (expected.findings) return;
  for (const at of known) {
    if (expected.regions && !actual.results[at].exact) continue;
    expect(essence(actual.results[at])).toEqual(essence(expected.results[at]));
    tally.compared++;
  }
  if (isCut || known.length < formulas.length || expected.regions) return;
  expect(actual.model).toEqual(expected.model);
  expect(warningsOf(actual)).toEqual(warningsOf(expected));
}

describe("a search agrees with the whole graph on", () => {
  it.each(LANGUAGES)("%s", { timeout: 600_000 }, async (_, drawn) => {
    const tally = new Tally();
    await fc.assert(
      fc.asyncProperty(drawn, async (one) => void (await compare(one, tally))),
      runs(25),
    );
    expect(tally.compared).toBeGreaterThan(5);
    expect(tally.traces).toBeGreaterThan(3);
  });
});

describe("auto, which searches reduced models, agrees with the whole graph on", () => {
  const OF_STARS = fc.noShrink(stars).map(({ text, formulas, options }) => ({
    text,
    formulas: formulas.filter((formula) => /^(AG|EF|sup)[ (:][^AEFGU]*$/.test(formula)),
    options: { ...options, fair: undefined, paths: undefined, jobs: 1, trace: true },
  }));

  it.each([["actors", OF_STARS], ...LANGUAGES.slice(1, 3)])("%s", { timeout: 600_000 }, async (_, drawn) => {
    const tally = new Tally();
    const agrees = async ({ text, formulas, options: given }) => {
      const [source, options] = [Buffer.from(text), { ...given, maxStates: 3000, windowSize: undefined }];
      const expected = await outcomeOf(source, formulas, { ...options, method: "graph" });
      if (expected instanceof DtgError) return;
      const actual = await verify(source, formulas, options);
      if (expected.findings) expect(actual.findings ?? actual.findingsInPart).toBeDefined();
      else expect(verdictsOf(actual)).toEqual(verdictsOf(expected));
      await expectTracesReplay(source, actual, options, tally);
      tally.applied += Number(actual.notes?.some((note) => note.startsWith("reduced")) === true);
    };
    await fc.assert(fc.asyncProperty(drawn, agrees), runs(15));
    expect(tally.applied).toBeGreaterThan(0);
  });
});
