// What a graph must still answer rightly, or refuse, once it has left its model behind.
import { describe, expect, it } from "vitest";
import { dtg, scratch } from "../support/tools.js";

function folder(files) {
  const at = scratch();
  for (const [name, text] of Object.entries(files)) at(name, text);
  return (...args) => dtg(args, { cwd: at() });
}

const KILN = `reactiveclass Kiln(2) {
  statevars { Timer baked; }
  Kiln() { self.fill(); }
  msgsrv fill() { startTimer(baked); self.empty() after(6); }
  msgsrv empty() { self.fill(); }
}
main { Kiln kiln():(); }`;
const LOG = "time,busy\n0,1\n2,0\n3,1\n";

describe("a proposition that --props makes", () => {
  it("is left out if it is unknown somewhere", () => {
    const run = folder({ "a.csv": LOG, "p.tctl": "define calms = AF<=5 !busy\ndefine idle = !busy" });
    expect(run("convert", "a.csv", "a.dtgb", "--format", "log", "--props", "p.tctl").stderr).toMatch(
      /"calms" is left out: it is unknown in some states/,
    );
    expect(run("check", "a.dtgb", "-f", "AG calms").stderr).toMatch(/unknown proposition "calms"/);
    expect(run("check", "a.dtgb", "-f", "EF idle").status).toBe(0);
  });

  it("is not trusted after folding, if it reads a timer or an action", () => {
    const suite = 'define burnt = kiln.baked > 2\ndefine done = enabled("kiln.empty")';
    const run = folder({ "k.rebeca": KILN, "p.tctl": suite });
    const verdicts = (...args) =>
      JSON.parse(run("check", ...args, "-f", "AG !burnt", "-f", "AG !done", "--json").stdout).results.map(
        ({ verdict }) => verdict,
      );
    run("convert", "k.rebeca", "k.dtgb", "--props", "p.tctl");
    run("fold", "k.dtgb", "f.dtgb");
    expect(verdicts("k.dtgb", "--fold")).toEqual(["fails", "fails"]);
    expect(verdicts("f.dtgb")).toEqual(["unknown", "unknown"]);
  });
});

describe("a rewritten graph", () => {
  it("refuses a ban on an action that minimising has dropped", () => {
    const run = folder({ "a.dtg": 'a -> a 1 "fail"' });
    run("minimize", "a.dtg", "m.dtgb");
    const { status, stderr } = run("check", "m.dtgb", "-f", 'never action "fail"');
    expect([status, stderr]).toEqual([2, expect.stringContaining("minimising has dropped the actions")]);
  });

  it("warns that a text does not say that it is folded", () => {
    const run = folder({ "a.dtg": "state b alarm\ninit a\na -> b 5\nb -> a 0" });
    expect(run("fold", "a.dtg", "f.dtg").stderr).toMatch(/not kept.*that the graph is folded/);
  });

  it("keeps a log's propositions", () => {
    const run = folder({ "a.csv": LOG });
    run("minimize", "a.csv", "m.dtg", "--format", "log", "--ended", "--keep", "busy");
    expect(run("check", "m.dtg", "-f", "AF<=2 !busy").status).toBe(0);
  });

  it("does not give a .q file another precedence in silence", () => {
    const run = folder({
      "a.xta": "int v; process P() { state a, b; init a; trans a -> b { assign v = 2; }; } system P;",
      "a.q": "E<> !v == 1 && P.b",
      "a.csv": "time,v,P.b\n0,2,1\n",
    });
    expect(run("check", "a.xta", "a.q").status).toBe(1);
    run("convert", "a.xta", "a.dtgb");
    expect(run("check", "a.dtgb", "a.q").stderr).toMatch(/"v" is .*where a condition is needed/);
    expect(run("check", "a.csv", "a.q", "--format", "log").stderr).toMatch(/but on timed automata as .*add brackets/);
  });
});
