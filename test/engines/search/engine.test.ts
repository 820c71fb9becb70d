import { describe, expect, it } from "vitest";
import { runCampaign, verify } from "../../../src/index.js";
import { drifters, workers } from "../../support/large.js";
import { expectTracesReplay, Tally, verdictsOf } from "../../support/reduced.js";
import { dtg, load, refusal, root, scratch } from "../../support/tools.js";

const search = (source, formulas, options = {}) => verify(source, formulas, { method: "search", jobs: 1, ...options });
const methodsOf = ({ results }) => results.map(({ method }) => method);
const PUMP = root("datasets/pump.rebeca");
const ROLL_CALL = root("datasets/roll-call.rebeca");

describe("a search", () => {
  it("ends once all is settled, with a shortest trace that the command replays", () => {
    const file = scratch();
    const model = file("w.net", workers(20).text);
    const { status, stdout } = dtg(["verify", model, "-f", "AG done < 2", "--method", "search", "--trace", "--json"]);
    const { results, model: size } = JSON.parse(stdout);
    expect([status, results[0].trace.steps.length, size.frontier > 0]).toEqual([1, 1 + 4, true]);
    expect(dtg(["replay", model, file("r.json", stdout)]).stdout).toMatch(/^valid/);
  });

  it("keeps what it has settled when it meets a limit", async () => {
    const { results } = await search(workers(20), ["EF done == 1", "AG done <= 20"], { maxStates: 500 });
    expect(results.map(({ verdict, reason }) => [verdict, reason])).toEqual([
      ["holds", undefined],
      ["unknown", "too many states: the limit is 500"],
    ]);
  });

  it("goes on to the findings once its formulas hold", async () => {
    const { findings } = await search(drifters(4), "EF a.place == 1", { windowSize: 4 });
    expect(findings.map(({ kind, trace }) => [kind, trace.steps.at(-1).time])).toEqual([["assertion", 3]]);
  });

  it.each([
    ["a net", workers(6), ['AG(done == 6 -> !enabled("start*"))', "EF dead", "sup{idle0 == 1}: done", "AG done < 5"]],
    ["actors", ROLL_CALL, ["AG monitor.missing != 1", "EF(monitor.answered[2] && !monitor.answered[1])"]],
  ])("gives the graph's answers for %s on several threads, in tiny slices", async (_, source, formulas) => {
    const options = { trace: true, env: source === ROLL_CALL ? { STATIONS: 4 } : undefined };
    const expected = await verify(source, formulas, { ...options, method: "graph", jobs: 1 });
    const actual = await search(source, formulas, { ...options, jobs: 3, batchSize: 3, windowSize: 5 });
    const lengths = ({ results }) => results.map(({ trace }) => trace?.steps.length);
    expect([verdictsOf(actual), lengths(actual)]).toEqual([verdictsOf(expected), lengths(expected)]);
    const tally = new Tally();
    await expectTracesReplay(source, actual, options, tally);
    expect(tally.traces).toBeGreaterThan(1);
  });

  it("finds a long trace again", async () => {
    const source = { name: "count.net", text: "pl left (3000)\ntr take left -> taken" };
    const { results } = await search(source, "EF taken == 2900", { trace: true, windowSize: 100 });
    expect(results[0].trace.run).toHaveLength(2900);
  });

  it("names the state in which a condition has no value as the graph does", async () => {
    const [expected, actual] = await Promise.all(
      ["graph", "search"].map((method) =>
        refusal(() => search(workers(4), "AG 1 / (3 - done) >= -1", { method, windowSize: 2 })),
      ),
    );
    expect([actual.reason, actual.reason]).toEqual([expected.reason, expect.stringMatching(/by zero in state s\d\d/)]);
  });

  it("leaves to the graph a condition that a network may do without", async () => {
    const text = `int a[2], i; process P() { state s; init s; trans s -> s { guard i < 2; assign i++; }; } system P;`;
    const [source, formula] = [{ name: "m.xta", text }, "E<> a[i] == 0 && i == 1"];
    expect((await search(source, formula)).results[0].reason).toMatch(/has no value.*only the graph can tell/);
    expect((await search(source, formula, { method: "auto" })).results[0].verdict).toBe("holds");
  });

  it.each([
    ["AF pump.running", {}, /only AG, EF, sup and inf/],
    ["EF<=5 pump.running", {}, /only AG, EF, sup and inf/],
    ["AG EF pump.running", {}, /only AG, EF, sup and inf/],
    ["G !pump.running", {}, /only AG, EF, sup and inf/],
    ["EF pump.running", { paths: "divergent" }, /where time diverges/],
    ["EF pump.running", { fair: true }, /fair paths/],
    ["EF pump.running", { count: true }, /does not go with --count/],
  ])("declines %s with %j, and says why", async (formula, options, reason) => {
    const [result] = (await search(PUMP, formula, options)).results;
    expect(result).toMatchObject({ verdict: "unknown", method: "search", reason: expect.stringMatching(reason) });
  });

  it("tells initial states apart only where one state reached is enough", async () => {
    const text = "system:s\nevent:e\nprocess:P\nlocation:P:a{initial:}\nlocation:P:b{initial:}\n";
    const { results } = await search({ name: "m.tck", text }, ["EF P.b", "AG P.a", "!AG P.a", "P.a"]);
    expect(results.map(({ verdict }) => verdict)).toEqual(["holds", "fails", "unknown", "unknown"]);
    expect(results[2].reason).toMatch(/initial states apart/);
  });
});

describe("auto", () => {
  const LOOP = { name: "m.net", text: "pl a (1)\ntr go a -> b\ntr back b -> a" };

  it("searches only if that answers all that is open", async () => {
    expect(methodsOf(await verify(LOOP, ["AG a + b == 1", "sup: b"]))).toEqual(["search", "search"]);
    expect(methodsOf(await verify(LOOP, ["AG a + b == 1", "AG EF a == 1"]))).toEqual(["graph", "graph"]);
  });

  it("searches a reduced model, and ends early", async () => {
    const { results, model } = await verify(root("datasets/odometer.rebeca"), "AG wheel.distance < 3", {
      windowSize: 1,
    });
    expect([results[0].verdict, results[0].method, model.frontier > 0]).toEqual(["fails", "reduced", true]);
  });
});

describe("a search that grows too large", () => {
  it("says how deep it came, and where the values are", async () => {
    const { remedy } = await refusal(() => load("pl a (1)\ntr t a -> a b", { format: "net", maxStates: 100 }));
    expect(remedy).toMatch(
      /^the search found 101 states, and was complete to a depth of 100 steps; the most values are in b \(101\);/,
    );
  });

  it("names the actor with the most local states", async () => {
    const { remedy } = await refusal(() => verify(ROLL_CALL, [], { method: "graph", maxStates: 5000, jobs: 1 }));
    expect(remedy).toMatch(/monitor has the most local states \([\d,]+, with queues of 10 messages\)/);
  });

  it("says so at the time limit, also in a campaign that kills its run", { timeout: 60_000 }, async () => {
    const { notes } = await search(drifters(1e9), [], { timeLimit: 2 });
    expect(notes).toEqual([expect.stringMatching(/^the search found .* the most values are in \w\.place/)]);
    const file = scratch();
    const run = { name: "far", model: file("d.rebeca", drifters(1e9).text), timeLimit: 5 };
    const { runs } = await runCampaign(file("c.json", JSON.stringify({ runs: [run] })));
    expect(runs[0].remedy).toMatch(/^the search found .*; raise timeLimit$/);
  });
});
