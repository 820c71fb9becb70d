// What other tools and people really write, where a reader could go wrong without a word.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { DtgBuilder, loadGraph, saveGraph } from "../../src/index.js";
import { contents, load, refusal, root, scratch } from "../support/tools.js";

const fixture = (name) => root(`test/fixtures/${name}`);
const textOf = (name) => readFileSync(fixture(name), "utf8");

/** Writes the files, and loads the first. */
async function loadFiles(files, options = {}) {
  const file = scratch();
  const [path] = Object.entries(files).map(([name, text]) => file(name, text));
  const graph = await loadGraph(path, options);
  return { ...contents(graph), warnings: graph.warnings };
}
const warned = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe("a table", () => {
  const edges = "from,to,time\noff,on,4\non,off,1\n";
  const labelled = (labels) => loadFiles({ "m.csv": edges, "m.labels.csv": labels });

  it("may have a proposition called start, or one with an index", async () => {
    expect(await labelled("state,start,init[0]\noff,0,0\non,1,1")).toMatchObject({
      initial: "off",
      labels: { start: ["on"], "init[0]": ["on"] },
      warnings: warned(/"start" is a proposition/),
    });
    expect(await labelled("state,start,initial\noff,1,0\non,0,1")).toMatchObject({ initial: "on", warnings: [] });
    expect(await labelled("state,labels,Start\non,p,1")).toMatchObject({ initial: "on", warnings: [] });
    expect((await labelled("state,prop,p\non,1,1\noff,0,1")).warnings).toEqual(warned(/"prop" is read as lists/));
  });

  it.each(["#", "# ", "//", "% ", "--"])("skips a row behind %s, and says so", async (mark) => {
    const text = `from,to,time\n${mark}off,on,9\n${mark} a 5" note, "with, many, commas\n${mark} so, yes\noff,on,4`;
    expect(await loadFiles({ "m.csv": text, "m.labels.csv": `state,labels\n${mark}off,p\non,q # r` })).toEqual({
      initial: "off",
      states: ["off", "on"],
      labels: { q: ["on"] },
      transitions: ["off on 4 4 "],
      warnings: warned(/m.csv:2: .*skipped as a comment/, /labels.csv:2: .*skipped as a comment/),
    });
  });

  it.each(["%a", "//a", "--a", "#a"])("is written so that the state %s is no comment", async (name) => {
    const [graph, path] = [new DtgBuilder().state(name, ["p"]).transition(name, "b", 1).build(), scratch()("m.csv")];
    await saveGraph(graph, path);
    expect(contents(await loadGraph(path))).toEqual(contents(graph));
  });

  it.each(["%a", "//a"])("starts in the state %s, which the first release wrote without quotes", async (name) => {
    const file = scratch();
    file("m.labels.csv", `state,labels,initial\n,p,\n${name},p,1\n`);
    const graph = await loadGraph(file("m.csv", `from,to,duration\n${name},b,2\nb,b,1\n`));
    expect(contents(graph)).toMatchObject({ initial: name, states: [name, "b"], labels: { p: [name] } });
    expect(graph.warnings).toEqual([]);
  });

  it("warns of labels that are listed in brackets", async () => {
    expect((await labelled('state,labels\non,"[p, q, r]"')).warnings).toEqual(warned(/"\[p" was read as a prop/));
  });

  it("keeps states whose names start like comments", async () => {
    const files = { "m.csv": 'from,to,time\n#1,a,1\na,#1,2\n#2,#3,3\n"#4",a,4', "m.labels.csv": "state,labels\n#3,p" };
    expect(await loadFiles(files)).toMatchObject({
      initial: "#1",
      labels: { p: ["#3"] },
      transitions: ["#1 a 1 1 ", "#2 #3 3 3 ", "#4 a 4 4 ", "a #1 2 2 "],
      warnings: [],
    });
  });

  it.each([
    ["m.csv", "id,from,to,time\n#1,a,b,1", /starts like a comment, but was read/],
    ["m.csv", "time,from,to\n1,a,b # back", /"b # back" is taken as one name/],
    ["m.dtg", "//a -> b 1\na -> b 2", /"\/\/a" was read as a state/],
    ["m.dtg", "state a // not ready", /"\/\/" was read as a proposition/],
    ["m.dtg", "state a ready = false", /"=" was read as a proposition/],
    ["m.dtg", "state a {hot, ready, on}", /"{hot" was read as a proposition/],
    ["m.dtg", "init a\nstate b: ready\na -> b 1", /"b:" was read as a state/],
    ["m.dtg", "a -> b, 1", /"b," was read as a state/],
    ["m.csv", "a,start,1\nstart,end,time\nend,a,1", /"a,start,1" above it was skipped/],
  ])("and a .dtg file warn of what may be a slip: %#", async (name, text, warning) => {
    expect((await loadFiles({ [name]: text })).warnings).toEqual(warned(warning));
  });

  it.each([
    'from,to,"time\n(s)"\na,b,3',
    '"From\r\nstate";"To\r\n\r\nstate";"Delay (whole\r\nseconds)"\r\na;b;3',
    '"A title that is never closed\nfrom,to,time\na,b,3',
  ])("may have line breaks in its titles: %#", async (text) => {
    expect((await loadFiles({ "m.csv": text })).transitions).toEqual(["a b 3 3 "]);
  });
});

describe("an Aldebaran label", () => {
  const timeOf = async (label, timeLabel) =>
    (await load(`des (0,1,1)\n(0,"${label}",0)`, { timeLabel })).transitionsFrom(0)[0].min;

  it.each([
    ["pour|tick", "tick", 1],
    ["tick|tick", "tick", 1],
    ["say(a|tick|b)", "tick", 0],
    ["delay(4) | pour(x || y)", "delay(*)", 4],
    ["a|b", "a|b", 1],
    ["PAUSE !+12", "PAUSE !*", 12],
  ])("%s with the time label %s takes %i", async (label, pattern, time) => {
    expect(await timeOf(label, pattern)).toBe(time);
  });

  it("cannot take two times, and is never written so that it takes one by accident", async () => {
    expect((await refusal(() => timeOf("delay(1)|delay(2)", "delay(*)"))).reason).toMatch(/both 1 and 2/);
    const path = scratch()("m.aut");
    await saveGraph(await load('a -> a 0 "go|time +=9"'), path);
    expect((await loadGraph(path)).transitionsFrom(0)[0].min).toBe(0);
  });
});

describe("PRISM's and Storm's exports", () => {
  const lab = '0="init"\n0: 0';
  const parallel = "2 3\n0 1 0.25 bus\n0 1 0.75 walk\n1 1 1";

  it.each([
    ["an LTS", "# Transitions (LTS)\n2 2 2\n0 0 1 go\n1 0 0", "2 2 1\n0 0 1 6", ["0 1 6 6 go", "1 0 0 0 "]],
    ["an LTS that does not say so", "2 2 2\n0 0 1\n1 0 0 back", "2 2 0", ["0 1 0 0 ", "1 0 0 0 back"]],
    ["a POMDP", "2 2 2 1\n- - 0 - 0\n0 0 1 1 0 go\n1 0 0 1 0", "2 2 1\n1 0 0 6", ["0 1 0 0 go", "1 0 6 6 "]],
    ["a chain in rows", "3 2\n0 0.5:1 0.5:2\n1\n2", "3 2\n0 4:1 12/2:2\n1\n2", ["0 1 4 4 ", "0 2 6 6 "]],
    ["an MDP in rows", "2 2 2\n0 1:1 a\n0 1:1 b", "2 2 1\n0\n0 6:1 b", ["0 1 0 0 a", "0 1 6 6 b"]],
    ["parallel actions", parallel, "2 2\n0 1 3\n0 1 8", ["0 1 3 3 bus", "0 1 8 8 walk", "1 1 0 0 "]],
    ["Storm's hint", "dtmc\n0 1 1", "dtmc\n0 1 6", ["0 1 6 6 "]],
  ])("are read with their rewards: %s", async (_, tra, trew, transitions) => {
    expect(await loadFiles({ "m.tra": tra, "m.trew": trew, "m.lab": lab })).toMatchObject({
      transitions,
      warnings: [],
    });
  });

  it("give one reward to only one of two parallel actions, and say so", async () => {
    expect(await loadFiles({ "m.tra": parallel, "m.trew": "2 1\n0 1 8", "m.lab": lab })).toMatchObject({
      transitions: ["0 1 0 0 walk", "0 1 8 8 bus", "1 1 0 0 "],
      warnings: warned(/parallel transitions from state 0 to 1/),
    });
    const tooMany = { "m.tra": parallel, "m.trew": "2 2\n1 1 8\n1 1 9" };
    expect((await refusal(() => loadFiles(tooMany))).message).toMatch(/m.trew:3: .*no transition/);
  });

  it("name the numbered reward files that were not read", async () => {
    const file = scratch();
    const [model] = [file("m.tra", "1 1\n0 0 1"), file("m.lab", lab), file("m2.trew", "1 1\n0 0 2")];
    const [, stateRewards] = [file("m1.srew", "1 0"), file("m2.srew", "1 1\n0 3")];
    const warnings = async (options = {}) => (await loadGraph(model, options)).warnings;
    expect(await warnings()).toEqual(warned(/m1.srew, .*m2.srew, .*m2.trew were not read/));
    expect(await warnings({ stateRewards })).toEqual(warned(/in \S*m2.trew were not read/));
    expect(await warnings({ stateRewards, transitionRewards: file("m2.trew") })).toEqual([]);
    expect(await warnings({ duration: 1 })).toEqual([]);
    file("m1.tra", "1 0");
    expect(await warnings()).toEqual([]);
  });

  it("may have any label that Storm takes", async () => {
    const files = { "m.tra": "dtmc\n0 1 1", "m.lab": '#DECLARATION\ninit " a->b\n#END\n0 init\n1 " a->b' };
    expect((await loadFiles(files)).labels).toEqual({ init: ["0"], '"': ["1"], "a->b": ["1"] });
  });

  it("may be one bundle, of whose reward structures one must be chosen", async () => {
    const expected = contents(await loadGraph(fixture("prism.tra")));
    expect(contents(await loadGraph(fixture("prism.pexp")))).toEqual(expected);
    const two = `${textOf("prism.pexp")}\n# Reward structure "cost"\n# State rewards\n3 1\n0 0.5\n`;
    expect((await refusal(() => load(two))).remedy).toMatch(/--rewards: "time", "cost"/);
    expect(contents(await load(two, { rewards: "time" }))).toEqual(expected);
    expect((await refusal(() => load(two, { rewards: "tim" }))).reason).toMatch(/no reward structure "tim"/);
  });

  it("may be DRN", async () => {
    const drn = textOf("storm.drn");
    expect(contents(await load(drn, { rewards: "time" }))).toMatchObject({
      initial: "0",
      labels: { "very hot": ["1"], ready: ["2"] },
      transitions: ["0 1 0 0 switch", "1 0 1 1 ", "1 1 3 3 boil", "1 2 3 3 boil", "2 0 7 7 "],
    });
    expect((await refusal(() => load(drn))).remedy).toMatch(/"energy", "time"/);
    const rates = "@type: CTMC\n@nr_states\n1\n@model\nstate 0 !0.2 [4] init\naction 0 [1]\n0 : 0.2";
    expect(contents(await load(rates)).transitions).toEqual(["0 0 5 5 "]);
    const lines = drn.trimEnd().split("\n");
    for (let kept = 2; kept < lines.length; kept++)
      expect((await refusal(() => load(lines.slice(0, kept).join("\n"), { duration: 1 }))).code).toBe("incomplete");
  });
});

describe("a file that is not read", () => {
  it.each([
    ["m.tra", "ma\n0 !\n* 0 2", /Markov automaton/],
    ["m.tra", "1 1 1\n0 0 0 [0.1,1] go", /interval model/],
    ["m.tra", "1 1\n0 [0.1,1]:0", /interval model/],
    ["m.tra", "# Transitions (SMG)\n1:2 1 1", /stochastic game/],
    ["m.tra", "STATES 1\nTRANSITIONS 1\n1 1 1", /MRMC/],
    ["m.drn", "@type: Markov Automaton", /Markov automaton/],
    ["m.drn", "@type: DTMC\n@parameters\np q", /parametric/],
    ["m.srew", "4 0\n", /rewards/],
    ["m", '0="init"\n0: 0', /labels/],
    ["m", "mdp\nmodule kettle\n on: bool;\nendmodule", /PRISM language/],
    ["m", "MODULE main\nVAR on: boolean;\nSPEC\nAG on", /NuSMV/],
    ["m", "active proctype kettle() { skip }\ninit { skip }", /Promela/],
    ["m", "act boil;\nproc K = boil.K;\ninit K;", /mCRL2/],
    ["m", "digraph {\na -> b\n}", /Graphviz/],
    ["m.json", '{"jani-version": 1}', /JANI/],
    ["m.xml", '<?xml version="1.0"?>\n<!DOCTYPE nta>\n<nta></nta>', /UPPAAL/],
    ["m.xml", '<pnml xmlns="x"></pnml>', /Petri net/],
    ["m.bcg", "\0\0\x01", /BCG/],
    ["m.lnt", "module M is end module", /LNT/],
    ["m.csv", "PK\x03\x04\0\0xl/workbook.xml", /spreadsheet/],
    ["m.dtg", "PK\x03\x04\0\0", /zip archive/],
  ])("is named: %s %#", async (name, text, kind) => {
    expect((await refusal(() => loadFiles({ [name]: text }))).reason).toMatch(kind);
  });

  it("is never one that we can read, or a faulty one of ours", async () => {
    expect((await loadFiles({ "m.net": "a -> b 1" })).states).toEqual(["a", "b"]);
    expect((await refusal(() => loadFiles({ "m.dtg": "# proctype p()\na -> b" }))).reason).toMatch(/a duration/);
    expect((await refusal(() => loadFiles({ m: "system:s\nevnt:go" }))).remedy).toMatch(/--format: .*tck/);
  });
});
