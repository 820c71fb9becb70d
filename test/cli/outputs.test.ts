import { closeSync, linkSync, mkdirSync, openSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { dtg, scratch } from "../support/tools.js";

const FILES = {
  "m.csv": "from,to,duration\na,b,1\nb,a,1\n",
  "m.labels.csv": "state,labels\na,p\n",
  "other.labels.csv": "state,labels\nb,p\n",
  "c.tra": "1 1\n0 0 1\n",
  "c.lab": '0="init"\n0: 0\n',
  "c.srew": "1 1\n0 2\n",
  "n.net": "pl p (1)\ntr t p -> p\n",
  "s.txt": "AG EF p\n",
  "runs.json": '{"runs":[{"model":"c.tra","formulas":["true"]},{"model":"m.csv","suites":["s.txt"]}]}',
  "old.journal": '{"dtgJournal":1}\n',
};

function folder() {
  const file = scratch();
  for (const [name, text] of Object.entries(FILES)) file(name, text);
  symlinkSync("m.csv", file("soft"));
  linkSync(file("m.csv"), file("hard"));
  mkdirSync(file("sub"));
  symlinkSync(".", file("here"));
  return file;
}

describe("an output", () => {
  it.each([
    ["check m.csv s.txt --junit m.labels.csv", /--junit would replace a part of the model/],
    ["check m.csv s.txt --labels other.labels.csv --html other.labels.csv", /a part of the model/],
    ["check c.tra -f true --junit c.srew", /a part of the model/],
    ["check m.csv s.txt --html sub/../s.txt", /would replace the suite/],
    ["check m.csv s.txt --html soft", /would replace the model/],
    ["check hard s.txt --html m.csv", /would replace the model/],
    ["check m.csv s.txt --html r --junit here/r", /--junit would replace the report of --html/],
    ["batch runs.json --csv m.csv --shard 1/2", /would replace a file of the run "m.csv"/],
    ["batch runs.json --html c.lab", /would replace a file of the run "c.tra"/],
    ["batch runs.json --junit runs.json", /would replace the campaign/],
    ["batch runs.json --csv runs.journal", /would replace a journal/],
    ["batch runs.json --merge old.journal --csv old.journal", /would replace a journal/],
    ["convert n.net n.net --to dtg", /the graph would replace the model/],
    ["fold m.csv other.csv --labels other.labels.csv", /the graph's labels would replace a part of the model/],
    ["minimize m.csv s.txt --to dtg --props s.txt", /would replace the suite/],
    ["generate random --states 9 -o g.csv --suite g.labels.csv", /the graph's labels would replace the suite/],
    ["playground n.net s.txt -o here/s.txt", /the page would replace the suite/],
  ])("is refused before anything is written: %s", (command, reason) => {
    const file = folder();
    const before = readdirSync(file());
    const { status, stderr } = dtg(command.split(" "), { cwd: file() });
    expect([status, stderr]).toEqual([2, expect.stringMatching(reason)]);
    expect(readdirSync(file())).toEqual(before);
    for (const [name, text] of Object.entries(FILES)) expect(readFileSync(file(name), "utf8")).toBe(text);
  });

  it.skipIf(process.platform === "win32")("spares the file on standard input", () => {
    const file = folder();
    const input = openSync(file("m.csv"), "r");
    const { stderr } = dtg(["check", "-", "-f", "true", "--html", "m.csv"], { cwd: file(), stdio: [input] });
    closeSync(input);
    expect(stderr).toMatch(/would replace the model/);
  });

  it.each(["minimize m.csv m.csv", "check m.csv s.txt --junit - --html -"])("is written by %s", (command) => {
    expect(dtg(command.split(" "), { cwd: folder()() })).toMatchObject({ status: 0, stderr: "" });
  });
});
