import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, loadGraph, loadSuite, replay } from "../../../src/index.js";
import { isEnabled, statesOf } from "../../naive/net.js";
import { runs } from "../../support/arbitrary.js";
import { nets, PLACES, pnmlText, romeoText, tinaText } from "../../support/nets.js";
import { contents, dtg, holds, load, refusal, root } from "../../support/tools.js";

const net = (text, options = {}) => load(text, { format: "net", ...options });
const valuesOf = (graph, ...formulas) => check(graph, formulas).results.map(({ value, holds }) => value ?? holds);
const fixture = (name) => root(`test/fixtures/${name}`);

async function expectStates(model, states, textOf) {
  const graph = await load(textOf(model), { engine: "js" });
  const places = model.marking.map((_, place) => graph.parts.variables.columns.get(`p${place}`).open());
  expect(graph.stateCount).toBe(states.length);
  const line = ({ action, duration, min, to }) => `${action} ${duration ?? min} ${to}`;
  expect(
    states.map((_, at) => [places.map((read) => read(at, 0)), graph.transitionsFrom(at).map(line).sort()]),
  ).toEqual(states.map(({ marking, steps }) => [marking, steps.map(line).sort()]));
  const where = (test) => [...states.keys()].filter((at) => test(states[at].marking));
  const { results } = check(graph, ["dead", 'fireable("t1")'], { sat: true, engine: "js" });
  expect(results.map(({ satisfying }) => [...satisfying])).toEqual([
    where((marking) => !model.transitions.some((transition) => isEnabled(transition, marking))),
    where((marking) => isEnabled(model.transitions[1], marking)),
  ]);
}

describe("a compiled net", () => {
  it.each([
    ["Tina's format", tinaText, false],
    ["PNML", pnmlText, true],
    ["Romeo's format", romeoText, true],
  ])("in %s has the states and steps of the naive interpreter", async (_, textOf, resets) => {
    const property = fc.asyncProperty(nets({ resets }), async (model) => {
      const states = statesOf(model, 300);
      fc.pre(states !== undefined);
      await expectStates(model, states, textOf);
    });
    await fc.assert(property, runs(100));
  });

  it("has them with priorities", async () => {
    const property = fc.asyncProperty(
      nets({ resets: false }),
      fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 3 }),
      async (plain, order) => {
        const ranked = order.filter((at) => at < plain.transitions.length);
        const transitions = plain.transitions.map((transition, at) =>
          ranked.includes(at) ? { ...transition, priority: ranked.indexOf(at) } : transition,
        );
        const model = { ...plain, transitions };
        const states = statesOf(model, 300);
        fc.pre(states !== undefined);
        const chain = ranked.slice(1).map((higher, at) => `pr t${ranked[at]} < t${higher}`);
        await expectStates(model, states, () => [tinaText(model), ...chain].join("\n"));
      },
    );
    await fc.assert(property, runs(50));
  });

  it("has them too when it is large enough to be inlined in the explorer's loop", async () => {
    const property = fc.asyncProperty(nets(), async (small) => {
      const size = statesOf(small, 200)?.length;
      fc.pre(size > 3);
      // A counter beside it makes the search long, and has to widen late.
      const arcs = [
        { kind: "inhibitor", place: PLACES, weight: Math.ceil(3500 / size) },
        { kind: "output", place: PLACES, weight: 1 },
      ];
      const counter = { name: "count", from: 0, to: Infinity, arcs };
      const model = { marking: [...small.marking, 0], transitions: [...small.transitions, counter] };
      await expectStates(model, statesOf(model, Infinity), romeoText);
    });
    await fc.assert(property, runs(8));
  });

  it("restarts a clock for a token that is taken and returned, but not for one that is read", async () => {
    const rest = "pl p (1)\ntr slow [3,3] p -> done\ntr fast [2,2] ";
    expect(holds(await net(`${rest} p -> p`), "EF done > 0")).toBe(false);
    expect(valuesOf(await net(`${rest} p?1 ->`), "AF<=? done > 0")).toEqual([3]);
  });

  it("widens its tokens and clocks, and refuses to wrap them", async () => {
    const graph = await net("pl p (2)\ntr t [40000,40000] p -> q*1000M");
    expect(valuesOf(graph, "sup: q", "AF<=? dead")).toEqual([2e9, 80_000]);
    expect((await refusal(() => net("pl p (3)\ntr t p -> q*1000M"))).message).toContain('too many tokens in "q"');
  });

  it("is compiled in pieces when it is large", async () => {
    const ring = Array.from({ length: 700 }, (_, at) => `tr t${at} [1,2] p${at} -> p${(at + 1) % 700}`);
    const graph = await net(`pl p0 (1)\n${ring.join("\n")}`);
    expect([graph.stateCount, ...valuesOf(graph, "EF<=? p699 > 0", "AF<=? p699 > 0")]).toEqual([2100, 699, 1398]);
  });

  it("is the same on two threads", async () => {
    const path = root("datasets/crossing.net");
    expect(contents(await loadGraph(path, { jobs: 2, batchSize: 8 }))).toEqual(
      contents(await loadGraph(path, { jobs: 1 })),
    );
  });
});

describe("an unbounded net", () => {
  const text = "pl idle (1)\ntr make [1,2] idle -> idle stock\ntr use [3,4] stock ->";

  it.each([{ maxStates: 5000 }, {}])("ends at a limit that names the growing places: %o", async (options) => {
    const { code, message, remedy } = await refusal(() => net(text, options));
    expect(code).toBe("limit");
    expect(`${message} ${remedy}`).toMatch(/growing: stock(?!,)/);
  });

  it("is not mistaken for one that grows for long", async () => {
    const graph = await net("tr make stock?-300K -> stock");
    expect(graph.stateCount).toBe(300_001);
  });

  it("is explored on the fly up to the limit that is set", async () => {
    const graph = await net(text, { exploreFor: "AG stock >= 0", maxStates: 270_000 });
    expect(graph.stateCount).toBeGreaterThan(269_000);
  });

  it("can be checked on the fly", async () => {
    const formula = "EF<=? stock >= 40";
    const report = check(await net(text, { exploreFor: formula }), formula);
    expect(report.results[0]).toMatchObject({ verdict: "holds", value: 52, exact: true });
  });
});

describe("formulas on a net", () => {
  it("give the level crossing's answers", async () => {
    const graph = await loadGraph(root("datasets/crossing.net"));
    const { results, warnings } = check(graph, await loadSuite(root("datasets/crossing-net.tctl")), { trace: true });
    expect(results.map(({ name, holds, value, exact }) => [name, holds, value, exact])).toEqual([
      ["safe", true, undefined, true],
      ["closing", true, 3, true],
      ["first", true, 4, true],
      ["trains", true, 2, true],
      ["alive", true, undefined, true],
      ["reopens", true, 7, false],
    ]);
    expect(warnings).toEqual([]);
    for (const { trace } of results) if (trace) expect(replay(graph, trace)).toBeUndefined();
  });

  it("trace the transitions and the tokens that moved", async () => {
    const graph = await net("pl p (2)\ntr take p*2 -> q*3");
    expect(check(graph, "AG !dead", { trace: true }).results[0].trace.steps).toMatchObject([
      { variables: { p: 2, q: 0 } },
      { action: "take", variables: { p: 0, q: 3 }, propositions: { dead: true } },
    ]);
  });

  it("name any place in quotes, or with _ where that is clear", async () => {
    const graph = await net(
      'pl {a.1} (1)\npl {say "hi"} (2)\npl 2nd (3)\npl true (4)\npl {b 1} (5)\npl {b-1}\ntr {t 1} {a.1} ->',
    );
    const formulas = ['sup: "a.1"', "sup: a_1", 'sup: "say \\"hi\\""', 'sup: "2nd"', 'sup: "true"', 'fireable("t 1")'];
    expect(valuesOf(graph, ...formulas)).toEqual([1, 1, 2, 3, 4, true]);
    expect((await refusal(() => check(graph, "b_1 > 0"))).code).toBe("name");
    expect((await refusal(() => check(graph, 'fireable("t1")'))).remedy).toContain('fireable("t 1")');
  });

  it("keep a place, a definition or a proposition that is called dead", async () => {
    const graph = await net("pl p (1)\ntr t p -> dead");
    expect(valuesOf(graph, "AG(dead > 0 <-> dead_marking)")).toEqual([true]);
    expect(graph.warnings.join()).toContain("dead_marking");
    expect(holds(await net("pl p (1)\ntr t p -> q"), ["define dead = p == 1", "define p = 1", "dead"])).toBe(true);
    expect(holds(await load("state a dead fireable\na -> a 1"), "AG(dead && fireable)")).toBe(true);
  });

  it("read fireable from the places, whatever a suite defines", async () => {
    const graph = await net("pl p (1)\ntr t p -> q\ntr u q -> p");
    const formulas = ["define p = 0", "fireable(t)", 'fireable("u")', 'AG fireable("t", "u")'];
    expect(valuesOf(graph, ...formulas)).toEqual([true, false, true]);
  });

  it("warn where time changes what a user may expect", async () => {
    const graph = await net("pl p (1)\ntr t [2,3] p -> q");
    const { results, warnings } = check(graph, ["EF deadlock", 'fireable("t")', 'enabled("t")']);
    expect(results.map(({ holds }) => holds)).toEqual([false, true, false]);
    expect(warnings).toEqual([expect.stringContaining("write dead"), expect.stringContaining('enabled("t")')]);
  });

  it("compare sums as plain arithmetic does", async () => {
    const graph = await net("pl a (40)\npl c (9)\npl z\ntr t a -> b*3\ntr u c -> d\ntr v d*2 b -> e");
    const term = fc.oneof(fc.constantFrom(..."abcdez"), fc.constantFrom(..."abcdez"), fc.nat(130).map(String));
    const sum = fc.array(fc.tuple(fc.constantFrom("+", "+", "-"), term), { minLength: 1, maxLength: 7 });
    const side = sum.map((terms) => terms.flat().slice(1).join(" "));
    const property = fc.property(
      side,
      fc.constantFrom("<", "<=", "==", "!=", ">=", ">"),
      side,
      (left, relation, right) => {
        // A product is not linear, and so is evaluated state by state.
        const formula = `AG((${left} ${relation} ${right}) <-> (1 * (${left}) * (a - a + 1) ${relation} ${right}))`;
        expect(holds(graph, formula)).toBe(true);
      },
    );
    fc.assert(property, runs(100));
  });
});

describe("Tina's format", () => {
  it("adds up declarations in any order", async () => {
    const plain = await net("pl p (2000)\ntr t [2,3] p*1000 q?-2 r?1 -> q\npl r (1)");
    const scattered = `# a comment\nnt n 0 {a \\} note\nover lines}\npl p : label (2K) -> t*400 # more\ntr t : {a b} [0,3] p*600
      q?-2 q?-5 ->\npl q t ->\nlb t x\ntr t [2,w[\npl r (1) -> t?1\nnet {n}`;
    expect(contents(await net(scattered))).toEqual(contents(plain));
  });

  it("warns if the marking was forgotten", async () => {
    expect((await net("tr t p -> q")).warnings).toEqual([expect.stringContaining("no place has a token")]);
    expect((await net("tr t q?-1 -> q")).warnings).toEqual([]);
    expect((await refusal(() => net("pl p 1"))).remedy).toContain("pl p (2)");
  });

  it("reads an open end as the next whole time, and says so", async () => {
    const graph = await net("pl p (1)\ntr t ]1,5[ p ->");
    expect(valuesOf(graph, "EF<=? dead", "AF<=? dead")).toEqual([2, 4]);
    expect(graph.warnings.join()).toContain(']1,5[ of "t" as [2,4]');
  });

  it.each([
    ["tr a p -> q\ntr b p ->\npr a > b\npr a < b", 'these priorities put "a" above itself'],
    ["tr a p!1 -> q", ":1:7: stopwatches are not supported"],
    ["tr a p!-1 -> q", "stopwatches"],
    ["tr a [0,n] p -> q", "parameters are not supported"],
    ["tr a [8,2] p -> q", 'the interval [8,2] of "a" is empty'],
    ["tr a [2,2[ p -> q", "is empty"],
    ["tr a ]0,1[ p -> q", "holds no whole number"],
    ["tr a [0.5,1] p -> q", 'unexpected character "."'],
    ["tr a p -> q?1", "only an ordinary arc can lead into a place"],
    ["tr a p q\ntr b", ':1:9: expected "->", found the end of the line'],
    ["tr a p -> q\nplace r (1)", ':2:1: expected a declaration, found "place"'],
    ["tr {a p -> q\ntr {b} ->", ":1:4: this brace is never closed"],
    ["pl p (3000M)", "the marking is too large"],
    ["pl tr (1)", "expected a name"],
  ])("refuses %j", async (text, message) => {
    expect((await refusal(() => net(text))).message).toContain(message);
  });
});

describe("nets in XML", () => {
  const changed = (name, from, to) => {
    const text = readFileSync(fixture(name), "utf8");
    expect(text).toContain(from);
    return load(text.replace(from, to));
  };

  it.each(["buffer.pnml", "buffer-romeo.xml"])("%s is the same net as in Tina's format", async (name) => {
    expect(contents(await loadGraph(fixture(name)))).toEqual(contents(await loadGraph(fixture("buffer.net"))));
  });

  it("name a node by its name or its id, and by its id if the two clash", async () => {
    const graph = await loadGraph(fixture("buffer.pnml"));
    expect(valuesOf(graph, "sup: stock", 'sup: "p-2"', 'AG(fireable("t-1") <-> fireable("make"))')).toEqual([
      3,
      3,
      true,
    ]);
    const clashing = await changed("buffer.pnml", "<text>idle</text>", "<text>p-2</text>");
    expect(valuesOf(clashing, 'sup: "p-2"', 'sup: "p-1"')).toEqual([3, 1]);
    expect(clashing.warnings.join()).toContain("in a formula it is the id");
  });

  it("tell apart Romeo's places that share a label", async () => {
    const graph = await changed("buffer-romeo.xml", 'label="idle"', 'label="stock"');
    expect(valuesOf(graph, "sup: stock_1, stock_2")).toEqual([1, 3]);
  });

  it.each([
    [
      "buffer.pnml",
      "http://www.laas.fr/tina/tpn",
      "http://www.pnml.org/version-2009/grammar/symmetricnet",
      "coloured nets",
    ],
    ["buffer.pnml", "http://www.laas.fr/tina/tpn", "stochastic", 'nets of the type "stochastic"'],
    ["buffer.pnml", "<initialMarking>", "<hlinitialMarking/><initialMarking>", "coloured nets"],
    [
      "buffer.pnml",
      "<initialMarking>",
      "<capacity>1</capacity><initialMarking>",
      "<capacity> in <place> is not supported",
    ],
    ["buffer.pnml", 'id="p-2"', 'id="p-2" initialMarking="1"', 'the attribute "initialMarking"'],
    ["buffer.pnml", '"inhibitor"', '"transport"', 'arcs of the kind "transport" are not supported'],
    ["buffer.pnml", '"inhibitor"', '"stopwatch-inhibitor"', "stopwatches"],
    ["buffer.pnml", 'source="p-1" target="t-1"', 'source="t-2" target="t-1"', "priorities"],
    ["buffer.pnml", 'source="p-1"', 'source="p-9"', 'no place or transition has the id "p-9"'],
    ["buffer.pnml", 'ref="p-2"', 'ref="r-2"', "these references form a cycle"],
    ["buffer.pnml", 'ref="p-2"', 'ref="t-1"', "<referencePlace> refers to a <transition>"],
    ["buffer.pnml", 'id="p-2"', 'id="p-1"', 'the id "p-1" is used twice'],
    ["buffer.pnml", "<cn>1</cn>", "<ci>a</ci>", "parameters"],
    ["buffer.pnml", "<cn>1</cn>", "<cn>0.5</cn>", "not a whole number"],
    ["buffer.pnml", "</pnml>", "<net/></pnml>", "this file holds 2 nets"],
    ["buffer-romeo.xml", 'gamma="0"', 'gamma="1"', "scheduling is not supported"],
    ["buffer-romeo.xml", "logicalInhibitor", "timedInhibitor", "stopwatches"],
    ["buffer-romeo.xml", "logicalInhibitor", "other", 'arcs of the kind "other"'],
    ["buffer-romeo.xml", 'eft="1"', 'eft="1" eft_param="a"', "parameters"],
    ["buffer-romeo.xml", 'eft="1"', 'eft="1" priority="2"', "priorities"],
    ["buffer-romeo.xml", 'eft="1"', 'eft="1" guard="x"', "guards are not supported"],
    ["buffer-romeo.xml", "</TPN>", "<declaration>int x;</declaration></TPN>", "variables are not supported"],
  ])("refuse %s with %s as %s", async (name, from, to, message) => {
    const error = await refusal(() => changed(name, from, to));
    expect(error.message).toContain(message);
    expect(error.place.line).toBeGreaterThan(0);
  });
});

describe("the contest's formulas", () => {
  const suite = (...properties) =>
    loadSuite(
      Buffer.from(
        `<property-set>${properties.map(([id, body]) => `<property><id>${id}</id><formula>${body}</formula></property>`).join("")}</property-set>`,
      ),
    );

  it("are a suite, with each property's id as its name", () => {
    const { status, stdout } = dtg(["check", fixture("buffer.pnml"), fixture("buffer-properties.xml"), "--json"]);
    expect(status).toBe(1);
    expect(
      JSON.parse(stdout).results.map(({ name, formula, holds, value }) => [name, formula, value ?? holds]),
    ).toEqual([
      ["buffer-CTL-00", 'AG("p-1" + "p-2" <= 4)', true],
      ["buffer-CTL-01", 'E(fireable("t-1") || fireable("t-2") U !(1 <= "p-1") && true)', false],
      ["buffer-LTL-00", 'A(G F fireable("t-1"))', false],
      ["buffer-UpperBounds-00", 'sup: "p-1" + "p-2"', 4],
    ]);
  });

  it("read next in a dead marking as CTL or as LTL does", async () => {
    const next = "<all-paths><next><false/></next></all-paths>";
    const ltl = "<all-paths><finally><globally><true/></globally></finally></all-paths>";
    const graph = await net("pl p");
    const suites = [await suite(["a", next]), await suite(["b-LTL", next]), await suite(["c", next], ["d", ltl])];
    expect(valuesOf(graph, ...suites)).toEqual([true, false, false, true]);
  });

  it.each([
    ["<integer-product/>", "<integer-product> is not supported"],
    ["<negation><true/><true/></negation>", "<negation> has 2 elements"],
    ["<is-fireable><place>p</place></is-fireable>", "cannot hold a <place>"],
  ])("refuse %s", async (body, message) => {
    expect((await refusal(() => suite(["a", body]))).message).toContain(message);
  });
});
