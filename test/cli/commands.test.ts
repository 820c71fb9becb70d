import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { afterEach, describe, expect, it, vi } from "vitest";
import { terminalOf } from "../../src/cli/terminal.js";
import { dtg, root, scratch } from "../support/tools.js";

afterEach(() => vi.unstubAllEnvs());

describe("dtg check", () => {
  it("prints an aligned table, and exits with 1 if a formula fails", () => {
    const { status, stdout, stderr } = dtg(["check", "bridge.dtg", "bridge.tctl", "-f", "EF<60 safe"]);
    expect([status, stderr]).toEqual([1, ""]);
    expect(stdout).toContain(
      "holds  in_an_hour  EF<=60 safe\nholds  no_faster   !EF<60 safe\nFAILS              EF<60 safe\n",
    );
  });

  it("reads gzip from standard input, and prints JSON", () => {
    const input = gzipSync(readFileSync(root("datasets/crossing.dtg")));
    const { status, stdout } = dtg(["check", "-", "-f", "EF<=2 train || up", "--sat", "--json"], { input });
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      schema: 1,
      model: { states: 6, transitions: 7, deadlocks: 0 },
      results: [
        { formula: "EF<=2 train || up", holds: true, satisfyingCount: 3, satisfying: ["far", "signal", "passing"] },
      ],
      warnings: [],
      timings: { loadMs: expect.any(Number), checkMs: expect.any(Number) },
    });
  });

  it("shows an error with its place, a caret and a remedy", () => {
    expect(dtg(["check", "crossing.dtg", "-f", "AG(train -> dwn)"])).toEqual({
      status: 2,
      stdout: "",
      stderr:
        'error: formula:1:13: unknown proposition "dwn"\n 1 | AG(train -> dwn)\n   |             ^^^\nhelp: did you mean "down"?\n',
    });
  });

  it.each([
    [["check", "crossing.dtg"], /no formula/],
    [["check", "absent.dtg", "-f", "true"], /absent.dtg: no such file/],
    [["check", ".", "-f", "true"], /folder/],
    [["check", "crossing.dtg", "--engine", "c"], /Allowed choices/],
    [["check", "crossing.tctl", "crossing.dtg"], /this is a model/],
    [["info", "crossing.tctl"], /this is a suite/],
    [["chek"], /Did you mean check/],
    [[], /Usage/],
  ])("exits with 2 for %s", (args, message) => {
    const { status, stderr } = dtg(args);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it("says that a formula needs -f", () => {
    const { status, stderr } = dtg(["check", "crossing.dtg", "AG(train -> down)"]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("put -f before a formula")]);
  });

  it("refuses a report's path before it checks, and never writes one over a suite", () => {
    const file = scratch();
    const suite = file("mine.tctl", "AG true");
    const replacing = dtg(["check", "pump.rebeca", "--html", suite]);
    expect([replacing.status, replacing.stdout, readFileSync(suite, "utf8")]).toEqual([2, "", "AG true"]);
    const nowhere = dtg(["check", "crossing.dtg", suite, "--junit", file("absent/out.xml")]);
    expect([nowhere.status, nowhere.stdout]).toEqual([2, ""]);
  });

  it("says in its help where the example models are", () => {
    expect(dtg(["check", "--help"]).stdout).toContain(`The example models are in ${root("datasets")}\n`);
  });

  it("keeps a model's control characters off the terminal", () => {
    const { stdout, stderr } = dtg(["check", "-", "-f", "true", "--sat"], { input: 'state "\x1b[2J"' });
    expect(stdout + stderr).not.toContain("\x1b");
    expect(stdout).toContain("\\u001b[2J");
  });

  it("uses colour on a terminal, unless NO_COLOR is set", () => {
    vi.stubEnv("TERM", "xterm").stubEnv("NO_COLOR", "");
    expect(terminalOf({ isTTY: true }).paint("red", "x")).toBe("\x1b[31mx\x1b[0m");
    vi.stubEnv("NO_COLOR", "1");
    expect(terminalOf({ isTTY: true }).paint("red", "x")).toBe("x");
  });
});

describe("the other commands", () => {
  it("info gives the model's facts", () => {
    expect(JSON.parse(dtg(["info", "crossing.dtg", "--json"]).stdout)).toMatchObject({
      schema: 1,
      states: 6,
      transitions: 7,
      deadlocks: 0,
      zeno: false,
      propositions: ["up", "approach", "down", "train"],
    });
  });

  it("convert writes a model that gives the same verdicts", () => {
    const out = scratch()("out.dtg.gz");
    expect(dtg(["convert", "crossing.dtg", out]).status).toBe(0);
    expect(dtg(["check", out, "crossing.tctl"]).stdout).toMatch(/4 of 4 hold/);
  });

  it("each has help with examples", () => {
    const commands = [...dtg(["--help"]).stdout.matchAll(/^ {2}([a-z]+) \[options\]/gm)].map((match) => match[1]);
    expect(commands).toEqual(expect.arrayContaining(["check", "info", "convert"]));
    for (const command of commands)
      expect(dtg([command, "--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("Examples:") });
  });
});
