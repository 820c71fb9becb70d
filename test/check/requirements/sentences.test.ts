import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, DtgBuilder, formatReport, loadGraph, loadSuite, parseFormula, replay } from "../../../src/index.js";
import { build, graphs, runs, semantics } from "../../support/arbitrary.js";
import { withFrontier } from "../../support/cut.js";
import { root } from "../../support/tools.js";

function randomFrom(seed) {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

const NAMES = ["p", "q", "r", "u", "v"];

function randomRun(pick) {
  let time = 0;
  return Array.from({ length: 1 + pick(8) }, (_, at) => {
    if (at > 0) time += pick(4);
    return { time, names: NAMES.filter(() => pick(5) < 2), action: at > 0 ? NAMES[pick(5)] : undefined };
  });
}

/** Runs that start alike, as one tree. */
function graphOfRuns(branches) {
  const builder = new DtgBuilder().propositions(...NAMES);
  for (const [index, run] of branches.entries()) {
    const name = (at) => (at === 0 ? "s0" : `s${at}${"'".repeat(index)}`);
    for (const [at, { time, names, action }] of run.entries()) {
      builder.state(name(at), names);
      if (at > 0) builder.transition(name(at - 1), name(at), time - run[at - 1].time, action);
    }
  }
  return builder.build();
}

function randomEvent(pick, name, kind = pick(6)) {
  const is = (run, at) => run[at].names.includes(name);
  const instant = (text, holds) => ({ text, holds, occurs: holds });
  if (kind === 3) return instant(`action "${name}"`, (run, at) => run[at].action === name);
  if (kind === 4) return instant(`${name} becomes true`, (run, at) => at > 0 && is(run, at) && !is(run, at - 1));
  if (kind === 5) return instant(`${name} becomes false`, (run, at) => at > 0 && !is(run, at) && is(run, at - 1));
  return { text: name, holds: is, occurs: (run, at) => is(run, at) && (at === 0 || !is(run, at - 1)) };
}

const range = (from, to) => Array.from({ length: Math.max(0, to - from) }, (_, at) => from + at);

/** Each monitor judges the steps from `from` up to `end`, which is where the scope closes or the run's length. */
function patternsOf(pick, t, n) {
  const [p, q, lasting] = [randomEvent(pick, "p"), randomEvent(pick, "q"), randomEvent(pick, "p", 0)];
  const gap = (run, from, to) => run[to].time - run[from].time;
  const all = (test, run, from, end) => range(from, Math.min(end, run.length)).filter((at) => test(run, at));
  const soon = (test, run, from, end) => all(test, run, from, end).filter((at) => gap(run, from, at) <= t);
  const sinceCause = (isRight) => (run, from, end) =>
    all(p.occurs, run, from, end).every((at) => {
      const cause = all(q.occurs, run, from, at + 1).at(-1);
      return cause !== undefined && isRight(gap(run, cause, at));
    });
  const fromHere = {
    [`never ${p.text}`]: (run, from, end) => all(p.holds, run, from, end).length === 0,
    [`never ${p.text} within ${t}`]: (run, from, end) => soon(p.holds, run, from, end).length === 0,
    "always p": (run, from, end) => range(from, end).every((at) => lasting.holds(run, at)),
    [`p for at least ${t}`]: (run, from, end) =>
      lasting.holds(run, from) && range(from, end).every((at) => lasting.holds(run, at) || gap(run, from, at) >= t),
    [`eventually ${p.text}`]: (run, from, end) => all(p.holds, run, from, end + 1).length > 0,
    [`${p.text} within ${t}`]: (run, from, end) => soon(p.holds, run, from, end + 1).length > 0,
    [`${p.text} then ${q.text} within ${t}`]: (run, from, end) =>
      soon(q.holds, run, from, end + 1).some((at) => all(p.holds, run, from, at).length > 0),
    [`${p.text} at least ${n} times within ${t}`]: (run, from, end) => soon(p.occurs, run, from, end + 1).length >= n,
    [`${p.text} at most ${n} times`]: (run, from, end) => all(p.occurs, run, from, end).length <= n,
  };
  const others = {
    [`${p.text} at most ${n} times in any ${t}`]: (run, from, end) =>
      all(p.occurs, run, from, end).every((at, index, list) => index < n || gap(run, list[index - n], at) >= t),
    [`${p.text} at least ${n} times in any ${t}`]: (run, from, end) =>
      [from, ...all(p.occurs, run, from, end)].every((at) => {
        const due = all(p.occurs, run, at + 1, end)[n - 1] ?? end;
        return due < run.length && gap(run, at, due) <= t;
      }),
    [`${p.text} only after ${q.text}`]: sinceCause(() => true),
    [`${p.text} only within ${t} after ${q.text}`]: sinceCause((time) => time <= t),
    [`${p.text} no sooner than ${t} after ${q.text}`]: sinceCause((time) => time >= t),
  };
  const trigger = randomEvent(pick, "r");
  const limited = [
    `${p.text} at most ${n} times within ${t}`,
    (run, from, end) => soon(p.occurs, run, from, end).length <= n,
  ];
  const responses = [...Object.entries(fromHere), limited].map(([text, monitor]) => [
    `whenever ${trigger.text}, ${text}`,
    (run, from, end) => all(trigger.holds, run, from, end).every((at) => monitor(run, at, end)),
  ]);
  const second = randomEvent(pick, "v");
  const afterChains = Object.entries(fromHere).map(([text, monitor]) => [
    `whenever ${trigger.text} then ${second.text}, ${text}`,
    (run, from, end) =>
      all(trigger.holds, run, from, end).every((first) => {
        const [at] = all(second.holds, run, first + 1, end);
        return at === undefined || monitor(run, at, end);
      }),
  ]);
  return [...Object.entries(fromHere), ...Object.entries(others), ...responses, afterChains[pick(afterChains.length)]];
}

function randomSentences(pick, time) {
  const [u, v] = [randomEvent(pick, "u"), randomEvent(pick, "v")];
  const scopes = [[""], [`after ${u.text}, `, u], [`before ${v.text}, `, undefined, v]];
  const [scope, opens, closes] = [...scopes, [`between ${u.text} and ${v.text}, `, u, v]][pick(4)];
  return patternsOf(pick, time ?? pick(6), 1 + pick(2)).map(([text, monitor]) => ({
    text: scope + text,
    accepts: (run) =>
      (opens ? range(0, run.length).filter((at) => opens.occurs(run, at)) : [0]).every((from) => {
        const end = range(from, run.length).find((at) => closes?.occurs(run, at)) ?? run.length;
        return end === from || monitor(run, from, end);
      }),
  }));
}

const runOf = (...steps) => steps.map(([time, names = ""]) => ({ time, names: [...names] }));
const logOf = (run) => withFrontier(graphOfRuns([run]), [`s${run.length - 1}`]);
const verdictOf = (graph, text) => check(graph, text).results[0].verdict;

describe("a sentence", () => {
  it("agrees with a direct monitor on random runs, and its traces replay", () => {
    for (let seed = 1; seed <= 80; seed++) {
      const pick = randomFrom(seed * 7919);
      const first = randomRun(pick);
      const branches = seed % 3 > 0 || first.length === 1 ? [first] : [first, [first[0], ...randomRun(pick).slice(1)]];
      const whole = branches.filter((run, at) => at === 0 || run.length > 1);
      const [graph, sentences] = [graphOfRuns(whole), randomSentences(pick)];
      const texts = sentences.map(({ text }) => text);
      const { results } = check(graph, texts, { trace: true });
      for (const [at, { text, accepts }] of sentences.entries()) {
        expect(results[at].holds, `seed ${seed}: ${text}`).toBe(whole.every(accepts));
        if (!results[at].holds) expect(replay(graph, results[at].trace), `seed ${seed}: ${text}`).toBeUndefined();
      }
    }
  }, 60_000);

  it("agrees with the monitor at the bounds 0 and 1, and on the tightest bound", () => {
    const times = range(0, 24);
    for (let seed = 1; seed <= 30; seed++) {
      const run = randomRun(randomFrom(seed * 7907));
      const graph = graphOfRuns([run]);
      const byTime = times.map((time) => randomSentences(randomFrom(seed * 613), time));
      for (const sentences of byTime.slice(0, 2)) {
        const { results } = check(
          graph,
          sentences.map(({ text }) => text),
        );
        for (const [at, { text, accepts }] of sentences.entries())
          expect(results[at].holds, `seed ${seed}: ${text}`).toBe(accepts(run));
      }
      for (const [at, { text }] of byTime[23].entries()) {
        if (!text.includes("23")) continue;
        const met = times.filter((time) => byTime[time][at].accepts(run));
        const isGreatest = /\bnever|for at|at most|sooner/.test(text);
        const tightest = isGreatest ? (met.at(-1) === 23 ? Infinity : met.at(-1)) : met[0];
        expect(check(graph, text.replace("23", "?")).results[0].value, `seed ${seed}: ${text}`).toBe(tightest ?? null);
      }
    }
  }, 60_000);

  it.each([
    ["p for at least 0", true],
    ["q for at least 0", false],
    ["q for (1 - 1)", false],
    ["p for 1", false],
    ["whenever p, q for 0", false],
    ["after q, p for 0", false],
    ["after q, q for 0", true],
  ])("asks of the present state, so %s is %s", (text, holds) => {
    expect(check(graphOfRuns([runOf([0, "p"], [0, "q"], [2, "q"])]), text).results[0].holds).toBe(holds);
  });

  it("has the same states with an observer as without, on graphs with cycles and under every semantics", async () => {
    const bodies = fc.constantFrom("never p within 3", "always p", "p for 2", "eventually q", "q within 4");
    const scopes = fc.constantFrom("after true, ", "before false, ", "between true and false, ");
    const triggers = fc.constantFrom("", "whenever r, ");
    const agree = async (model, scope, trigger, body, options) => {
      const graph = await build(model);
      const texts = [trigger + body, scope + trigger + body];
      const [direct, observed] = check(graph, texts, { ...options, sat: true, trace: true }).results;
      expect([...observed.satisfying]).toEqual([...direct.satisfying]);
      if (!observed.holds) expect(replay(graph, observed.trace, options)).toBeUndefined();
    };
    await fc.assert(fc.asyncProperty(graphs(), scopes, triggers, bodies, semantics, agree), runs(50));
  });

  it("gives a verdict on the first part of a run only if the whole run has it too", () => {
    for (let seed = 1; seed <= 40; seed++) {
      const pick = randomFrom(seed * 104729);
      const [run, sentences] = [randomRun(pick), randomSentences(pick)];
      const texts = sentences.map(({ text }) => text);
      const { results } = check(logOf(run.slice(0, 1 + pick(run.length))), texts);
      for (const [at, { text, accepts }] of sentences.entries())
        expect(results[at].verdict, `seed ${seed}: ${text}`).not.toBe(accepts(run) ? "fails" : "holds");
    }
  }, 60_000);

  it.each([
    ["whenever p, q within 5", "unknown"],
    ["whenever p, q within 4", "fails"],
    ["whenever p becomes true, q within 5", "unknown"],
    ["whenever p becomes true, q within 4", "fails"],
    ["p then r within 6", "holds"],
    ["r only after p", "holds"],
    ["before r, never q", "holds"],
    ["before r, whenever p, !q for 2", "holds"],
  ])("at the end of a log, %s is %s", (text, verdict) => {
    expect(verdictOf(logOf(runOf([0], [1, "p"], [6, "r"])), text)).toBe(verdict);
  });

  it("finds times, counts states, and shows its formula", async () => {
    const graph = await loadGraph(root("datasets/crossing.dtg"));
    const report = check(graph, await loadSuite(root("datasets/crossing-requirements.tctl")), { count: true });
    expect(report.results.filter(({ holds }) => !holds)).toEqual([]);
    expect(report.results.flatMap(({ value }) => value ?? [])).toEqual([2, 8, 16]);
    expect(report.results[0]).toMatchObject({ translation: "AG !(train && !down)", satisfyingCount: 6 });
    expect(report.warnings).toEqual([]);
    for (const format of ["text", "json", "html"]) expect(formatReport(report, format)).toContain("AG !(train");
    const [first] = check(graph, 'action "train.enter" within 7', { sat: true }).results;
    expect([...first.satisfying.names()]).toEqual(["signal", "lowering", "waiting"]);
  });

  it("follows fairness, and maps a loop back to the model", async () => {
    const graph = await loadGraph(root("datasets/liveness/server.dtg"));
    const text = "whenever action client.ask, eventually action server.answer";
    const [{ trace }] = check(graph, text, { trace: true }).results;
    expect(trace.loop).toBeDefined();
    expect(replay(graph, trace)).toBeUndefined();
    expect(check(graph, text, { fair: true }).results[0].holds).toBe(true);
    const [late] = check(graph, "waiting then served within 1000000", { trace: true }).results;
    expect(replay(graph, late.trace)).toBeUndefined();
  });

  it.each([
    "whenever q, p within 1",
    "after q, never p",
    "before p, never p",
    "q only after p",
    "q only within 2 after p",
    "q at most once every 3",
  ])("warns that %s holds vacuously", (text) => {
    expect(check(graphOfRuns([runOf([0, "p"], [1])]), text).warnings.join()).toContain("holds vacuously");
  });

  it.each([
    ["when request, grant within 16", "whenever request, grant within 16"],
    ["if request then grant within 16", "whenever request, grant within 16"],
    ["whenever request grant within 16", "whenever request, grant within 16"],
    ["whenever request, grant witin 16", "whenever request, grant within 16"],
    ["whenever request, grant", "whenever request, eventually grant"],
    ["tick at least 5 apart", "tick at most once every 5"],
    ["whenever p, q within 5 ms", "the number alone"],
    ["whenever p, p for 5", "p becomes true"],
    ["p at most 3 times within 5", "in any"],
    ["whenever approach down within 2", "whenever approach, down within 2"],
    ["whenever sensor then button within 2", "whenever sensor, button within 2"],
    ["request leads to grant within 2", "whenever request, grant within 2"],
    ["grant follows request within 2", "whenever request, grant within 2"],
    ["request precedes grant", "grant only after request"],
    ["grant never before request", "grant only after request"],
    ["grant only if request", "always grant -> request"],
    ["never grant without request", "always grant -> request"],
    ["whenever request, always busy within 3", "whenever request, busy for at least 3"],
    ["whenever p then q, r", '"whenever p then q, r within 5", with 0 for at once'],
    ["no deadlock", "never deadlock"],
    ["crash at most 0 times", "never crash"],
    ["always eventually tick within 30", "tick at least once every 30"],
    ["always request -> grant within 2", "whenever request, grant within 2"],
    ["request -> grant within 2", "whenever request, grant within 2"],
    ["request --> grant within ?", "whenever request, grant within ?"],
    ["request -> busy for 2", "whenever request, busy for 2"],
    ["eventually request -> grant", "whenever request, eventually grant"],
    ["whenever request, not busy within 5", '"never busy within …" if it must not happen, or "!busy within …"'],
    ["never action gate.*", 'action "gate.*"'],
    ["AG(request -> grant within 2)", "AF<=5 q"],
    ["AF<=2ms grant", "number alone"],
  ])("answers %s with what to write", (text, remedy) => {
    expect(() => parseFormula(text)).toThrow(expect.objectContaining({ remedy: expect.stringContaining(remedy) }));
  });

  it.each([
    ["(p -> q) within 2", "AF<=2 (p -> q)"],
    ["always p -> q", "AG(p -> q)"],
    ["eventually not p within 2", "AF<=2 !p"],
    ["whenever p, then q within 2", "AG(p -> AF<=2 q)"],
    ["whenever p, then within 2", "AG(p -> AF<=2 then)"],
    ["whenever p then q, r within 2", 'AG("at p then q" -> AF<=2 "r seen")'],
  ])("reads %s", (text, translation) => {
    expect(parseFormula(text).properties[0].translation).toBe(translation);
  });

  it("shows how little always covers beside another temporal operator", () => {
    expect(parseFormula("always p -> eventually q").warnings.join()).toContain("read as (G p) -> F q");
    expect(parseFormula("always eventually p -> always eventually q").warnings).toEqual([]);
  });

  it("takes all that follows always as its condition", () => {
    expect(verdictOf(graphOfRuns([runOf([0, "p"], [1, "q"], [2, "p"])]), "always p || q")).toBe("holds");
  });

  it("reserves no word", () => {
    const words = ["whenever", "never", "after", "before", "between", "action", "within", "always", "only", "at"];
    const graph = new DtgBuilder().state("s", words).transition("s", "s", 1).build();
    const texts = words.flatMap((word) => [word, `${word} && ${word}`, `AG ${word}`, `${word} and ${word}`]);
    for (const result of check(graph, texts).results)
      expect([result.holds, result.translation]).toEqual([true, undefined]);
  });
});
