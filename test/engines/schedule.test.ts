// The turn-taking, with engines that are made up for it.
import { describe, expect, it } from "vitest";
import "../../src/node/host.js";
import { DtgError } from "../../src/base/errors.js";
import { runSliced } from "../../src/base/work.js";
import { Inquiry } from "../../src/engines/inquiry.js";
import { Schedule } from "../../src/engines/schedule.js";
import { suitesOf } from "../../src/logic/parse.js";

const engine = (method, run, declines = () => undefined) => ({ method, share: 1 / 40, declines, run });

/** Gives this verdict to the formulas with these names. */
const answering = (method, names, details = {}) =>
  engine(method, async (inquiry, assignment) => {
    for (const question of assignment.questions().filter(({ property }) => names.includes(property.name))) {
      const { name, formula } = question.property;
      inquiry.answer(question, { name, formula, holds: true, verdict: "holds", ...details }, method);
    }
  });

async function scheduled(engines, formulas, method = "auto") {
  const inquiry = new Inquiry({ kind: "model", model: {} }, suitesOf(formulas), { method });
  const schedule = new Schedule(engines, inquiry, new AbortController().signal);
  await schedule.run();
  return inquiry.report((question) => schedule.excuseFor(question));
}

const outcomes = ({ results }) =>
  results.map(({ verdict, method, reason }) => [verdict, method, reason].join(" ").trim());

describe("a schedule", () => {
  it("passes on what an engine has not settled, and an answer in integer time is not", async () => {
    const engines = [
      answering("first", ["p"]),
      answering("rough", ["q", "r"], { exact: false }),
      answering("last", ["p", "q"]),
    ];
    expect(outcomes(await scheduled(engines, ["p", "q", "r", "s"]))).toEqual([
      "holds first",
      "holds last",
      "holds rough",
      "unknown first no method could settle it",
    ]);
  });

  it("stops an engine that never ends, once another has settled all", async () => {
    let hasCleanedUp = false;
    function* endless() {
      try {
        for (;;) yield;
      } finally {
        hasCleanedUp = true;
      }
    }
    const slow = engine("slow", (_, { signal, turn }) => runSliced(endless(), signal, turn));
    expect([outcomes(await scheduled([slow, answering("quick", ["p"])], "p")), hasCleanedUp]).toEqual([
      ["holds quick"],
      true,
    ]);
  });

  it("keeps what is settled when an allocation fails", async () => {
    const greedy = engine("greedy", async () => void new Float64Array(2 ** 40));
    const report = await scheduled([greedy, answering("modest", ["p"])], ["p", "q"]);
    expect(outcomes(report)).toEqual(["holds modest", expect.stringMatching(/^unknown greedy out of memory/)]);
    expect(report.warnings).toEqual([expect.stringMatching(/^out of memory.*free some memory/)]);
  });

  it("lets through an error that is the model's own", async () => {
    const error = new DtgError("limit", "too many nested calls", { place: { file: "m" } });
    await expect(scheduled([engine("any", () => Promise.reject(error)), answering("other", ["p"])], "p")).rejects.toBe(
      error,
    );
  });

  it("gives the reason of an engine that declines", async () => {
    const choosy = engine(
      "choosy",
      () => Promise.reject(new Error("it was run")),
      () => "not today",
    );
    expect(outcomes(await scheduled([choosy], "p", "choosy"))).toEqual(["unknown choosy not today"]);
  });
});
