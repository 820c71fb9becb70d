import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { wildcardMatcher } from "../../src/check/bind/enabled.js";
import { feed } from "../../src/formats/io/feed.js";
import { JsonStream } from "../../src/formats/json/stream.js";
import { check, DtgBuilder, loadGraph, saveGraph } from "../../src/index.js";
import { anyBounds, build, formulas, formulaText, graphs, runs } from "../support/arbitrary.js";
import { schemaErrors } from "../support/schema.js";
import { hasShared, shared } from "../support/shared.js";
import { contents, holds, inPieces, load, refusal, root, sat, scratch } from "../support/tools.js";

const fixture = (name) => root(`test/fixtures/${name}`);
const steps = async (text, options = {}) => contents(await load(text, options)).transitions;

describe("converting there and back", () => {
  const suites = fc.array(formulas(anyBounds).map(formulaText), { minLength: 4 });

  it.each(["dtg", "dtgb", "json", "csv", "tsv", "csv.gz"])(
    "through .%s keeps the graph, whatever its names, and so every verdict",
    async (ending) => {
      const path = scratch()(`m.${ending}`);
      const odd = fc.constantFrom(
        ...`a,1,1.0, b ,"q",x->y,#,=1+1,'s,é,状態,a;b,a\tb,a\nb,a\\n,state,init,[1],|,%a,//a,--a`.split(","),
        "a,b",
      );
      const property = fc.asyncProperty(
        graphs(),
        suites,
        fc.uniqueArray(odd, { minLength: 9 }),
        fc.nat(),
        async (model, suite, names, initial) => {
          const builder = new DtgBuilder().propositions("p", "q", "r", names[7]);
          model.forEach(({ labels, steps }, state) => {
            builder.state(names[state], state % 2 ? labels : [...labels, names[8]]);
            for (const { to, min, max } of steps)
              builder.transition(names[state], names[to], [min, max], to % 2 ? names[min] : undefined);
          });
          const graph = builder.initial(names[initial % model.length]).build();
          expect(await saveGraph(graph, path)).toEqual({ warnings: [] });
          const back = await loadGraph(path);
          expect(contents(back)).toEqual(contents(graph));
          expect(check(back, suite, { count: true }).results).toEqual(check(graph, suite, { count: true }).results);
        },
      );
      await fc.assert(property, runs(30));
    },
  );

  it("through .aut keeps every verdict that needs no proposition, or says that it may not", async () => {
    const path = scratch()("m.aut");
    const property = fc.asyncProperty(graphs(), suites, async (model, named) => {
      const graph = await build(model);
      const [warning] = (await saveGraph(graph, path)).warnings;
      const isUnbounded = model.some(({ steps }) => steps.some(({ max }) => max === Infinity));
      expect([warning.includes("state names; propositions"), warning.includes("verdicts can differ")]).toEqual([
        true,
        isUnbounded,
      ]);
      const suite = named.map((formula) =>
        formula.replace(/\bp\b/g, "(EF=2 true)").replace(/\b[qr]\b/g, "(AF>1 true)"),
      );
      if (!isUnbounded)
        expect(check(await loadGraph(path), suite, { count: true }).results).toEqual(
          check(graph, suite, { count: true }).results,
        );
    });
    await fc.assert(property, runs(50));
  });

  it("says what else is lost", async () => {
    const file = scratch();
    expect((await saveGraph(await loadGraph(fixture("small.statespace")), file("m.json"))).warnings).toEqual([
      "not kept in the json format: state variables",
    ]);
    const { warnings } = await saveGraph(await load('a -> a 2 "go"\na -> a 0 "time +=9"'), file("m.aut"));
    expect([warnings[0], holds(await loadGraph(file("m.aut")), "EF=9 true")]).toEqual([
      expect.stringMatching(/actions of transitions that take time; the exact spelling/),
      false,
    ]);
  });
});

describe("each format", () => {
  it.each([
    "kettle.aut",
    "kettle.csv",
    "kettle.json",
    "prism.tra",
    "storm.tra",
    "prism.pexp",
    "small.statespace",
    "version-1.dtgb",
    "../../datasets/bridge.dtg",
    "../../datasets/pump.rebeca",
  ])("is recognised by its content: %s", async (name) => {
    expect((await load(readFileSync(fixture(name)))).transitionCount).toBe(
      (await loadGraph(fixture(name))).transitionCount,
    );
  });

  it.each([
    ["dtg", "a -> b 1\nb -> a 2.5", 2, /2.5 is not a whole number/],
    ["dtg", "a -> b -1", 1, /negative/],
    ["dtg", "\n\na -> b [5,2]", 3, /\[5,2\] is empty/],
    ["dtg", "a -> b [2,5)", 1, /expected "\]"/],
    ["dtg", "a -> b", 1, /expected a duration/],
    ["dtg", "a -> b 1,5", 1, /end of the line/],
    ["dtg", "a -> b 2147483648", 1, /too long/],
    ["dtg", "init a\ninit b", 2, /second initial/],
    ["aut", 'des (0,2,2)\n(0,"a",1)', 1, /promises 2 transitions, and the file has 1/],
    ["aut", 'des (0,1,2)\n(0,"a",2)', 2, /no state 2/],
    ["aut", 'des (0,1,2)\n(0,"time +=0.5",1)', 2, /not a whole number/],
    ["aut", 'des (0,1,2)\n(0,"time +=x",1)', 2, /no valid duration/],
    ["aut", 'des (0,1,3)\n(0,"a",1 1/2 2)', 2, /probabilistic/],
    ["aut", "des (0,0,900000000)", 1, /too many for 0 transitions/],
    ["csv", "from,to\na,b", 1, /no column of durations/],
    ["csv", "a,b,1", 1, /no header/],
    ["csv", "from,to,time\na,b,1,5", 2, /more cells/],
    ["csv", "from;to;time\na;b;1,5", 2, /not a whole number/],
    ["csv", "from;to;time\na;b;1.000", 2, /thousands separator/],
    ["csv", "from,to,min,max\na,b,1,", 2, /duration is missing/],
    ["csv", "from,to,time,cost\na,b,1,2", 1, /both "time" and "cost"/],
    ["csv", 'from,to,time\na,"b,1\nb,a,1', 2, /never closed/],
    [
      "json",
      '{"states": ["a"],\n"transitions": [\n{"from": "a", "to": "b", "duration": 1}]}',
      3,
      /"b" is not in "states"/,
    ],
    ["json", '{"transitions": [{"from": 0, "to": 1, "durations": 1}]}', 1, /has no "durations"/],
    ["json", '{"transitions": [{"from": 0, "to": 1, "min": 1}]}', 1, /max is missing/],
    ["json", '{"transitions": [\r{"from": 0, "to": 1, "duration": 1},\r]}', 3, /value is missing/],
    ["json", '{"transitions": [', 1, /cut short/],
    ["tra", "2 2\n0 1 1", 1, /promises 2 transitions/],
    ["tra", "2 1\n0 2 1", 2, /no state 2/],
    ["tra", "dtmc\n0 0 1 1", 2, /end of the line/],
    ["tra", "dtmc\n0 1 0,5", 2, /expected a probability/],
    ["tra", "ma\n0 1 1", 1, /Markov automaton/],
  ])("refuses what is wrong, with its line: %s %#", async (format, text, line, message) => {
    const error = await refusal(() => load(text, { format }));
    expect([error.place.line, error.message]).toEqual([line, expect.stringMatching(message)]);
  });

  it("refuses an option that it would ignore", async () => {
    expect((await refusal(() => load("a -> a 1", { timeLabel: "tick" }))).message).toMatch(
      /--time-label does not apply/,
    );
  });
});

describe("Aldebaran files", () => {
  const text = 'des (0,3,2)\n(0,"delay(4)",1)\n(1, tick, 0)\n(1,"time +=2",1)';
  const durations = async (options) => (await steps(text, options)).map((step) => Number(step.split(" ")[2]));

  it("take their time from a label, another pattern, or one duration", async () => {
    expect(
      await Promise.all([{}, { timeLabel: "delay(*)" }, { timeLabel: "tick" }, { duration: 7 }].map(durations)),
    ).toEqual([
      [0, 0, 2],
      [4, 0, 0],
      [0, 1, 0],
      [7, 7, 7],
    ]);
    expect(check(await load(text, { timeLabel: "none" }), "EF<=1 true").warnings).toEqual([
      expect.stringMatching(/no time passes/),
    ]);
  });

  it("are asked about with enabled", async () => {
    const graph = await loadGraph(fixture("kettle.aut"));
    expect([sat(graph, 'enabled("order(*)") || enabled("p?ur")'), holds(graph, 'EF=3 enabled("pour")')]).toEqual([
      ["0", "2"],
      true,
    ]);
    expect(check(graph, 'AG !enabled("poor")').warnings).toEqual([
      expect.stringMatching(/no action matches "poor".*"pour"/),
    ]);
  });

  it("match wildcards as a regular expression would", () => {
    const texts = (...letters) =>
      fc.array(fc.constantFrom(...letters), { maxLength: 6 }).map((parts) => parts.join(""));
    const property = fc.property(texts("a", "b", "*", "?", "\\*"), texts("a", "b", "*"), (pattern, text) => {
      const source = pattern.replace(/\\\*|[*?]/g, (token) => ({ "*": ".*", "?": "." })[token] ?? token);
      return wildcardMatcher(pattern)(text) === new RegExp(`^${source}$`).test(text);
    });
    fc.assert(property, runs(1000));
  });

  it.skipIf(!hasShared)("from other tools are read", async () => {
    const graphs = await Promise.all(
      ["abp", "minepump_fts", "rebeca-castfile", "rebeca-timeacc1"].map((name) => loadGraph(shared(`aut/${name}.aut`))),
    );
    expect(graphs.map((graph) => [graph.stateCount, graph.transitionCount])).toEqual([
      [74, 92],
      [582, 1375],
      [25, 28],
      [7, 7],
    ]);
    expect(holds(graphs[3], 'AF=2 enabled("time +=8") && AF=20 enabled("a.m1*")')).toBe(true);
    expect((await refusal(() => loadGraph(shared("aut/probability1.aut")))).message).toMatch(/probabilistic/);
  });
});

describe("edge lists", () => {
  it.each([
    "Source;TARGET;Delay (s);Notes\n1;2;3,0;x\n;;;\n",
    'My model, version 2\n\nsep=|\nto|from|weight\n "2" | 1.0 |3.0',
    'src\tdst\tduration\t\n\n1\t2\t"[3,3]"\t',
    "From State,To State,Min,Max\r1,2,3,3e0",
  ])("are read as saved: %#", async (text) => {
    expect(await steps(text, { format: "csv" })).toEqual(["1 2 3 3 "]);
  });

  it("warn of names that look alike", async () => {
    expect((await load("from,to,time\nidle,busy,1\nBusy.,idle,1")).warnings).toEqual([
      expect.stringMatching(/"busy" and "Busy." look alike/),
    ]);
  });

  it("equal the same graph in JSON", async () => {
    expect(contents(await loadGraph(fixture("kettle.csv")))).toEqual(contents(await loadGraph(fixture("kettle.json"))));
  });

  it("take labels as a list or a matrix, for states that exist", async () => {
    const file = scratch();
    const withLabels = (text) => load("from,to,time\na,b,1\nb,a,1", { labels: file("l.csv", text) });
    expect(contents(await withLabels("State;p;q\na;1E0;\nb;TRUE;no"))).toMatchObject({
      initial: "a",
      labels: { p: ["a", "b"], q: [] },
    });
    expect(contents(await withLabels("id,props\nb,init;p"))).toMatchObject({ initial: "b", labels: { p: ["b"] } });
    expect((await refusal(() => withLabels("state,labels\nc,p"))).message).toMatch(/l.csv:2: the state "c"/);
  });
});

describe("JSON graphs", () => {
  it("follow the published schema", async () => {
    const path = scratch()("m.json");
    await saveGraph(await loadGraph(root("datasets/crossing.dtg")), path);
    for (const file of [path, fixture("kettle.json")])
      expect(schemaErrors("graph", JSON.parse(readFileSync(file, "utf8")))).toEqual([]);
  });

  it("are split as JSON.parse reads them, wherever the chunks end", async () => {
    const documents = fc.record({ list: fc.array(fc.jsonValue()), other: fc.jsonValue() });
    const property = fc.asyncProperty(
      documents,
      fc.integer({ min: 1, max: 9 }),
      fc.nat(2),
      async (document, size, indent) => {
        const [text, found] = [JSON.stringify(document, null, indent), { list: [] }];
        const value = (key, item) => (key === "list" ? found.list.push(item) : Object.assign(found, { [key]: item }));
        await feed(inPieces(Buffer.from(text), size), new JsonStream("x", { member: (key) => key === "list", value }));
        expect(found).toEqual(JSON.parse(text));
      },
    );
    await fc.assert(property, runs(100));
  });
});

describe("PRISM's and Storm's files", () => {
  it("take state and transition rewards as durations", async () => {
    expect(contents(await loadGraph(fixture("prism.tra")))).toMatchObject({
      labels: { init: ["0"], ready: ["2"] },
      transitions: ["0 1 0 0 switch", "1 0 1 1 cancel", "1 1 1 1 boil", "1 2 3 3 boil", "2 0 7 7 "],
    });
    expect(contents(await loadGraph(fixture("storm.tra"))).transitions).toEqual([
      "0 1 0 0 ",
      "1 1 0 0 ",
      "1 2 3 3 ",
      "2 0 7 7 ",
    ]);
  });

  it("may be in row form, with exact probabilities", async () => {
    const rows = "3 4 5\n0 1:1 switch\n1 9/10:2 1/10:1 boil\n1 1:0 cancel\n2 1:0\n";
    const companions = {
      labels: fixture("prism.lab"),
      stateRewards: fixture("prism.srew"),
      transitionRewards: fixture("prism.trew"),
    };
    expect(contents(await load(rows, companions))).toEqual(contents(await loadGraph(fixture("prism.tra"))));
  });

  it("need one initial state, and rewards that fit", async () => {
    const file = scratch();
    const read = (options) => loadGraph(fixture("storm.tra"), options);
    const labels = file("two.lab", '0="init"\n0: 0\n1: 0');
    expect((await refusal(() => read({ labels }))).remedy).toMatch(/--init/);
    expect((await refusal(() => read({ stateRewards: file("empty.rew", "") }))).message).toMatch(
      /empty.rew: the file is empty/,
    );
    expect((await read({ labels, init: "1" })).initial).toBe(1);
    expect((await refusal(() => read({ transitionRewards: file("a.rew", "0 1 1\n0 2 1") }))).message).toMatch(
      /a.rew:2: .*no transition/,
    );
    expect((await refusal(() => read({ stateRewards: file("b.rew", "0 0.5") }))).message).toMatch(
      /b.rew:1: .*not a whole number/,
    );
  });
});
