import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { check, loadGraph, loadSuite, replay, saveGraph } from "../../../src/index.js";
import { monitor, printed } from "../../naive/log.js";
import { seeded } from "../../support/export.js";
import { dtg, load, refusal, root, scratch } from "../../support/tools.js";

const SEED = Number(process.env.DTG_SEED ?? 1);
const EFFORT = Number(process.env.DTG_EFFORT ?? 1);
const log = (text, options = {}) => load(text, { format: "log", ...options });
const pump = (options = {}) => loadGraph(root("datasets/pump-run.csv"), { format: "log", timeUnit: "s", ...options });
const outcomes = (graph, formulas, options = {}) =>
  check(graph, formulas, options).results.map(({ verdict, lines }) => (lines ? lines.join("-") : verdict));
const gapsOf = (graph) => Array.from({ length: graph.stateCount - 1 }, (_, row) => graph.transitionsFrom(row)[0].min);
const timed = (times, options = {}, title = "time") =>
  log(`${title}\tp\n${times.map((time) => `${time}\t1\n`).join("")}`, options);

describe("the pump's log", () => {
  it("is checked by the suite of its model", async () => {
    const suite = await loadSuite(root("datasets/pump.property"));
    expect(outcomes(await loadGraph(root("datasets/pump.rebeca")), suite)).toEqual(["holds", "holds"]);
    expect(outcomes(await pump(), suite)).toEqual(["unknown", "9-13"]);
    expect(outcomes(await pump({ variablesFor: suite, ended: true }), suite)).toEqual(["holds", "9-13"]);
    expect(outcomes(await pump({ init: "line 13" }), suite)).toEqual(["unknown", "unknown"]);
    expect(outcomes(await pump(), suite, { fold: true, fair: true })).toEqual(["unknown", "9-14"]);
  });

  it("has a status for each outcome, and names the line in JUnit", () => {
    const junit = scratch()("report.xml");
    const run = (...args) => dtg(["check", "pump-run.csv", "--format", "log", "--time-unit", "s", ...args]);
    const open = run("-f", "AG sensor.level < 3");
    expect([open.status, open.stdout]).toEqual([3, expect.stringContaining("not violated so far")]);
    expect(run("-f", "AG sensor.level < 3", "--ended").status).toBe(0);
    expect(run("pump.property", "--junit", junit).status).toBe(1);
    expect(readFileSync(junit, "utf8")).toContain("lines 9 to 13");
  });

  it("gives traces that replay, and keeps its lines in a snapshot", async () => {
    const [graph, path] = [await pump(), scratch()("run.dtgb")];
    const formula = 'AG(enabled("*.start") -> AF<=10 enabled("*.stop"))';
    const [{ trace }] = check(graph, formula, { trace: true }).results;
    expect([trace.steps.at(-1).state, replay(graph, trace)]).toEqual(["line 12", undefined]);
    await saveGraph(graph, path);
    expect(outcomes(await loadGraph(path), [formula, "EF pump.running == 1"])).toEqual(["10-12", "holds"]);
  });

  it("answers extremes, tightest bounds and path formulas", async () => {
    const asked = ["sup: sensor.level", "sup: pump.running", "AG(pump.running -> AF<=? !pump.running)"];
    expect(check(await pump({ ended: true }), asked).results.map(({ value }) => value)).toEqual([2, 1, 19]);
    expect(check(await pump(), asked[2]).results[0].valueRange).toEqual([19, Infinity]);
    const paths = ["G(pump.running -> X pump.running)", "G !pump.running || G sensor.level < 2", "G F pump.running"];
    expect(outcomes(await pump(), paths)).toEqual(["6-7", "2-12", "unknown"]);
    expect((await refusal(async () => check(await pump(), "EF true", { paths: "divergent" }))).reason).toMatch(/log/);
  });

  it.each([
    ["whenever sensor.flooded, !sensor.flooded within 25", "9-13"],
    ["whenever sensor.flooded becomes true, pump.running within 5", "9-10"],
    ['whenever action "pump.start", action "pump.stop" within 10', "10-12"],
    ['whenever action "pump.start", action "pump.stop" within 19', "unknown"],
    ['action "sensor.measure" within 0', "holds"],
    ['action "pump.start" at most once every 40', "4-10"],
    ["never sensor.level > 1", "12-12"],
  ])("is checked in words: %s", async (sentence, outcome) => {
    for (const count of [false, true]) expect(outcomes(await pump(), sentence, { count })).toEqual([outcome]);
  });

  it("is pointed to --format log", async () => {
    const text = readFileSync(root("datasets/pump-run.csv"), "utf8");
    for (const [name, options] of [["a.csv"], ["a.csv", { timeUnit: "s" }], ["a.log"]])
      expect((await refusal(() => loadGraph({ name, text }, options))).remedy).toMatch(/give --format log/);
    const edges = { name: "a.csv", text: "from,to,time\na,b,x\n" };
    expect((await refusal(() => loadGraph(edges))).remedy).not.toMatch(/log/);
  });
});

describe("the end of a log", () => {
  it.each([
    [4, "unknown"],
    [5, "unknown"],
    [6, "2-3"],
  ])("at time %i makes a deadline of 5 %s", async (end, outcome) => {
    expect(outcomes(await log(`t,ask,get\n0,1,0\n${end},0,0`), "AG(ask -> AF<=5 get)")).toEqual([outcome]);
  });

  it("has its event, and so has its start", async () => {
    const graph = await log("t,action\n0,ask\n2,\n5,get");
    expect(outcomes(graph, ['enabled("ask") && AF=5 enabled("g*")', "EX action == null"])).toEqual(["holds", "holds"]);
    expect((await refusal(async () => check(await timed([0]), 'enabled("a")'))).reason).toMatch(/no events/);
  });
});

describe("a log's times", () => {
  it.each([
    [["0.1", "0.3", "0.3", "1"], { timeUnit: 0.1 }, [2, 0, 7]],
    [["-1.5", "-0.5", "+0.5", "2.5e0"], {}, [1, 1, 2]],
    [["1e-7", "3E-7"], { timeUnit: 1e-7 }, [2]],
    [["0,5", "1,250", "2"], { timeUnit: "0.25" }, [3, 3]],
    [["999", "1,000", "1,000,000.0"], { decimalMark: "point" }, [1, 999_000]],
    [["1741932000999999999", "1741932001000000002"], {}, [3]],
    [["1741932000.123456789", "1741932001.123456790"], { timeUnit: "1e-9" }, [1_000_000_001]],
    [["0", "0.29999999999999993", "0.44", "0.55"], { timeUnit: 0.1, roundTimes: true }, [3, 1, 2]],
    [["2024-02-28T23:59:59.5Z", "2024-03-01 01:00:00,250+01:00"], { timeUnit: "250ms" }, [345_603]],
    [["2025-10-26T02:30+0200", "2025-10-26T02:10:00+01", "2025-10-25 20:10 -05:30"], { timeUnit: "min" }, [40, 30]],
    [["31.12.2024", "2025/01/02"], { timeUnit: "d" }, [2]],
    [["1/2/25 12:30 AM", "1/2/2025 1:30:00 PM"], { timeUnit: "h", dateOrder: "mdy" }, [13]],
    [["01/02/2025", "01/03/2025"], { timeUnit: "d", dateOrder: "dmy" }, [28]],
    [["23:59:59", "24:00:01"], { timeUnit: "s" }, [2]],
    [["0", "3000"], { timeUnit: "s" }, [3], "time_ms"],
    [["0", "0.25"], { timeUnit: "ms" }, [250], "Time [s]"],
    [["0", "0.25"], { timeUnit: "s" }, [15], "elapsed (min)"],
    [["0", "5"], { timeUnit: "ms" }, [5], "Time (mS)"],
    [["0", "5"], { timeUnit: "ns" }, [5000], "timeMicroSeconds"],
    [["0", "5"], { timeUnit: "ms", timeColumn: "up_milli_sec" }, [5], "up_milli_sec"],
    [["0:00:00", "0:01:05"], { timeUnit: "s" }, [65], "Time (h:m:s)"],
    [["3", "5"], { timeColumn: "Zeit" }, [2], "Zeit"],
  ])("are exact in %j", async (times, options, gaps, title = "time") => {
    const graph = await timed(times, options, title);
    expect(gapsOf(graph)).toEqual(gaps);
    expect(graph.warnings).toEqual(options.roundTimes ? [expect.stringMatching(/3 times .* rounded.* line 3/)] : []);
  });

  it.each([
    [["0", "0.5"], {}, 3, /not a whole number/],
    [["0", "1.0000000000000000001"], {}, 3, /not a whole number/],
    [["5", "4"], {}, 3, /backwards/],
    [["0.52", "0.51"], { roundTimes: true }, 3, /backwards/],
    [["0", "2147483648"], {}, 3, /too many units/],
    [["0", ""], {}, 3, /no "time"/],
    [["999", "1,000"], {}, 3, /thousands/],
    [["0", "1,250"], {}, 3, /thousands/],
    [["1,000", "2,000"], {}, undefined, /thousands/],
    [["2025-01-01T00:00Z"], {}, 2, /need a unit/],
    [["1"], { timeUnit: "ms" }, 2, /does not say what it counts/],
    [["1"], { timeUnit: "0" }, undefined, /not a unit/],
    [["01/02/2025"], { timeUnit: "s" }, 2, /day or the month/],
    [["12:30"], { timeUnit: "s" }, 2, /minutes and seconds/],
    [["2025-02-29"], { timeUnit: "s" }, 2, /not a time/],
    [["2025-01-01T25:00"], { timeUnit: "s" }, 2, /not a time/],
    [["2025-01-01T00:00Z", "2025-01-01T05:00"], { timeUnit: "s" }, 3, /without a zone/],
    [[], {}, undefined, /no rows/],
  ])("are refused in %j", async (times, options, line, reason) => {
    const error = await refusal(() => timed(times, options));
    expect([error.place.line, error.reason]).toEqual([line, expect.stringMatching(reason)]);
  });

  it("may have their dates in another column, below a title", async () => {
    const text = "Date;2025-01-01\n\nDate;Time;p\r\n01.01.2025;23:59;1\r\n# a note\r\n02.01.2025;00:01;0\r\n";
    const graph = await log(text, { timeUnit: "min" });
    expect([gapsOf(graph), outcomes(graph, "AG p")]).toEqual([[2], ["6-6"]]);
  });

  it("take only the day from a column of dates", async () => {
    const text = "date,time\n2025-01-01 06:00:00,06:00:00\n2025-01-02 06:00:05,06:00:05";
    expect(gapsOf(await log(text, { timeUnit: "s" }))).toEqual([86_405]);
  });

  it.each(["time (tenths of seconds)", "time_cS", "time (10 ms)"])("have no known unit under %s", async (title) => {
    const error = await refusal(() => timed([0], { timeUnit: "ms", timeColumn: title }, title));
    expect(error.reason).toMatch(/does not say what it counts/);
  });

  it.each([
    [["20250314060059", "20250314060100"], /plain number/],
    [["1.74193E+12", "1.74194E+12"], /lost digits/],
  ])("get a warning in %j", async (times, warning) => {
    expect((await timed(times)).warnings).toEqual([expect.stringMatching(warning)]);
  });

  it("agree with arithmetic on big integers", async () => {
    const choose = seeded(SEED);
    for (let round = 0; round < 100 * EFFORT; round++) {
      const [places, count, roundTimes] = [choose(13), 1 + choose(30), choose(2) === 0];
      const unit = BigInt(count) * 10n ** BigInt(15 - places);
      const times = [BigInt(choose(2e6) - 1e6) * 10n ** BigInt(choose(29)) + BigInt(choose(1000))];
      for (let row = 0; row < 6; row++)
        times.push(times[row] + (BigInt(choose(1e6)) * unit) / (roundTimes ? BigInt(1 + choose(8)) : 1n));
      const text = (time) => (time < 0n ? `-${text(-time)}` : `${time}`.padStart(16, "0").replace(/.{15}$/, ".$&"));
      const units = times.map((time) => (2n * (time - times[0]) + unit) / (2n * unit));
      const graph = await timed(times.map(text), { timeUnit: `${count}e-${places}`, roundTimes });
      expect(gapsOf(graph)).toEqual(units.slice(1).map((time, row) => Number(time - units[row])));
    }
  });
});

describe("a log's columns", () => {
  const allHold = (graph, ...formulas) => expect(outcomes(graph, formulas)).toEqual(formulas.map(() => "holds"));

  it("of 0 and 1 are conditions and numbers", async () => {
    const graph = await log("t,x,y\n0,1.0,FALSE\n1,0,True");
    allHold(graph, "x && !y", "x == 1 && y == false && true == x", "x + y == 1 && 1 + x > y", "x ^ y", "x < 3");
    allHold(graph, "x != y", "y ? y : true", "(x & 1) == 1", "EX(y | x)");
  });

  it("hold numbers, texts and arrays, under any title", async () => {
    const text = 't;Level (m);mode;was;q[1];q[0];big\n0;0,1;idle;"a;b";7;300;4000000000\n1;-1,250;mode;idle;8;1;0';
    const graph = await log(text);
    allHold(graph, '"Level (m)" == 0.1 && EX "Level (m)" == -1.25', 'mode == idle && was == "a;b"', "mode != was");
    allHold(graph, "q[0] == 300 && EX q[1] == 8", "big > 2147483647", 'EX(was == idle && mode == "mode")');
    const { results, warnings } = check(graph, "AG<=0 mode != idel");
    expect([results[0].verdict, warnings]).toEqual(["holds", ['"idel" never occurs in the log; did you mean "idle"?']]);
  });

  it("keep a value through empty cells, or lose it, and never in silence", async () => {
    const text = "t,p,late\n0,1,\n1,,1\n2,,";
    const graph = await log(text);
    expect([outcomes(graph, "AG<=1 p"), graph.warnings]).toEqual([["holds"], [expect.stringMatching(/"p" .*line 3/)]]);
    expect((await refusal(() => check(graph, "late"))).reason).toMatch(/empty in line 2/);
    allHold(await log(text, { emptyCells: "keep" }), "!late && EF=2 (p && late)");
    allHold(await log(text, { emptyCells: "zero" }), "!late && EF=2 (!p && !late)");
  });

  it.each([
    ["t,x\n0,1\n1,N/A", /number "1" in line 2 and the text "N\/A" in line 3/],
    ["t;x\n0;1.250", /thousands/],
    ["t,x\n0,9007199254740993", /too many digits/],
    ["t,x,x\n0,1,2", /two columns/],
  ])("are refused only when they are used, in %j", async (text, reason) => {
    const graph = await log(text);
    allHold(graph, "true");
    expect((await refusal(() => check(graph, "x > 0"))).reason).toMatch(reason);
  });

  it("are the keys of JSON Lines, known by extension or content", async () => {
    const path = root("test/fixtures/pump-run.jsonl");
    for (const graph of [await loadGraph(path), await loadGraph(readFileSync(path))]) {
      expect(outcomes(graph, await loadSuite(root("datasets/pump.property")))).toEqual(["unknown", "2-5"]);
      allHold(graph, 'mode == null && EX(mode == "al\\"arm" && EX(mode == null && queue[1] == 2))');
    }
  });

  it("are read from JSON Lines with comments, and from a table with JSON in a cell", async () => {
    expect(outcomes(await log('// exported\n{"t":0,"p":1}\n# a note\n{"t":2,"p":0}'), "AG p")).toEqual(["4-4"]);
    expect(outcomes(await log('t,p,note\n0,1,"a\n{""b"":1}"\n2,0,c'), "AG p")).toEqual(["4-4"]);
    expect((await refusal(() => log('```json\n{"t":0}'))).reason).toMatch(/expected "{"/);
  });

  it.each(['{"t":1,"x":', '{"t":1,"x":"a', '{"t":1} x', '{"x":1}', '{"t":1,"x":"\\q"}', `{"x":${"[".repeat(600)}`])(
    "are refused in broken JSON, case %#",
    async (line) => {
      expect((await refusal(() => log(`{"t":0}\n${line}`))).place.line).toBe(2);
    },
  );
});

describe("random logs", () => {
  const choose = seeded(SEED);
  const pick = (...items) => items[choose(items.length)];
  const ATOMS = [
    ["p", (row) => row.p],
    ["q == 1", (row) => row.q],
    ["n > 100", (row) => row.n > 100],
    ['event == "a"', (row) => row.event === "a"],
    ['enabled("b*")', (row) => row.event[0] === "b"],
  ].map(([text, holds]) => ({ kind: "atom", text, holds }));
  const formulaOf = (depth, kind = pick("!", "&&", "||", "X", "U", "F", "G")) => {
    if (depth === 0) return pick(...ATOMS);
    const from = pick(0, 0, choose(5));
    const [left, right] = [formulaOf(choose(depth)), formulaOf(choose(depth))];
    return { kind, left, right, quantifier: pick("A", "E"), from, to: pick(Infinity, from + choose(8)) };
  };
  const rowsOf = () => {
    let time = choose(100);
    return Array.from({ length: 1 + choose(12) }, () => {
      time += choose(4);
      return { p: choose(3) > 0, time, q: choose(2), n: choose(300), event: pick("a", "b1", "b2", "") };
    });
  };
  const csv = (rows) => ["p,time,q,n,event", ...rows.map((row) => Object.values(row).join())].join("\n");
  const jsonLines = (rows) => `\n${rows.map((row) => JSON.stringify(row)).join("\n")}`;

  it("get the verdicts of a naive monitor, and fail in the lines where it does", async () => {
    const seen = new Set();
    for (let round = 0; round < 100 * EFFORT; round++) {
      const [rows, ended] = [rowsOf(), choose(3) === 0];
      const graph = await log(pick(csv, jsonLines)(rows), { ended });
      const formulas = Array.from({ length: 6 }, () => formulaOf(3));
      const [trigger, goal, to] = [pick(...ATOMS), pick(...ATOMS), choose(6)];
      const response = { kind: "F", quantifier: "A", left: goal, from: 0, to };
      const body = { kind: "||", left: { kind: "!", left: trigger }, right: response };
      formulas.push({ kind: "G", quantifier: "A", left: body, from: 0, to: Infinity });
      const { results } = check(graph, formulas.map(printed));
      const verdicts = formulas.map((formula) => ["fails", "unknown", "holds"][2 * monitor(formula, rows, 0, ended)]);
      expect(results.map(({ formula, verdict }) => [formula, verdict, rows])).toEqual(
        results.map(({ formula }, at) => [formula, verdicts[at], rows]),
      );
      for (const verdict of verdicts) seen.add(verdict);
      if (verdicts[6] !== "fails") continue;
      const first = rows.findIndex((_, at) => monitor(body, rows, at, ended) === 0);
      const last = rows.findIndex((_, at) => monitor(formulas[6], rows.slice(0, at + 1), 0, false) === 0);
      expect(results[6].lines).toEqual([first + 2, (last < 0 ? rows.length - 1 : last) + 2]);
    }
    expect(seen.size).toBe(3);
  });
});
