import { describe, expect, it } from "vitest";
import { check } from "../../../src/index.js";
import { load } from "../../support/tools.js";

const log = (text, options = {}) => load(text, { format: "log", ended: true, ...options });
const verdicts = (graph, formulas) => check(graph, formulas).results.map(({ holds }) => holds);
const modes = (note) => `time,note,mode,target\n0,boot,idle,run\n1,${note},run,run\n`;

describe("a name beside a column of texts", () => {
  it("is a column if there is one, whatever the cells spell and whichever are loaded", async () => {
    const asked = ["EF mode == target", "EF target == mode", 'EF "mode" == "target"', 'EF "mode" == idle'];
    for (const text of ["target", "mode", "other"].map(modes)) {
      for (const options of [{}, { variablesFor: asked }])
        expect(verdicts(await log(text, options), asked)).toEqual([true, true, true, true]);
    }
  });

  it("is a text in quotes that it does not need", async () => {
    const asked = ['EF note == "target"', 'EF "target" == note', 'EF mode == "target"'];
    expect(verdicts(await log(modes("target")), asked)).toEqual([true, true, false]);
    expect(verdicts(await log(modes("other")), asked)).toEqual([false, false, false]);
  });

  it("gets a warning where the other reading may be meant", async () => {
    expect(check(await log(modes("target")), "EF note == target").warnings).toEqual([
      '"target" is both a column and a text, and is read as the column; for the text, write "target"',
    ]);
    expect(check(await log(modes("other")), 'EF mode == "target"').warnings).toEqual([
      '"target" never occurs in the log; for the variable of that name, leave out the quotes',
    ]);
  });

  it("is a text if the column of that name holds numbers", async () => {
    const graph = await log("time,mode,run,modes[0]\n0,idle,1,idle\n1,run,0,idle\n");
    expect(verdicts(graph, ["EF(mode == run && !run)", "EF off == modes[0]"])).toEqual([true, false]);
  });

  it("keeps its quotes in a sentence's translation", async () => {
    const { results } = check(await log(modes("target")), 'never note == "target"');
    expect(results[0].translation).toContain('note == "target"');
  });
});

describe("the events of a log", () => {
  const ROWS = "time,event,ok\n0,req,1\n1,req,1\n2,req,1\n3,ack,1\n9,ack,1\n";

  it.each([
    "# at most once every 5",
    "# at least 3 times",
    "# at most twice",
    "# no sooner than 2 after #",
    'action "ack" only within 1 after #',
  ])("occur once in each row, however they are named: %s", async (sentence) => {
    const names = ['enabled("req")', "event == req", "event == req && ok", '(event == req || enabled("ping"))'];
    const graph = await log(ROWS);
    const [expected, ...others] = check(
      graph,
      ['action "req"', ...names].map((name) => sentence.replaceAll("#", name)),
    ).results.map(({ verdict, lines }) => [verdict, lines]);
    expect(others).toEqual(names.map(() => expected));
  });

  it("differ from a condition, which occurs once for a stretch of rows", async () => {
    const asked = ["event == req at most once", "ok at most once", "event != ack at most once"];
    expect(verdicts(await log(ROWS), asked)).toEqual([false, true, true]);
  });
});
