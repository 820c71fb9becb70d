import { spawnSync } from "node:child_process";
import { afterEach, describe, expect, it, vi } from "vitest";
import { interruptible } from "../../src/cli/console.js";
import { jsonPieces } from "../../src/report/json.js";
import { onPath } from "../support/browser.js";
import { CLI, dtg, scratch, startDtg } from "../support/tools.js";

const NAME = "a\x1b[31m\x9b2J\u202eb\u200f";
const MODEL = JSON.stringify({ initial: NAME, transitions: [{ from: NAME, to: NAME, duration: 1, action: NAME }] });
const CONTROLS = /[^\P{Cc}\r\n\t]|\p{Bidi_Control}/u;

afterEach(() => vi.restoreAllMocks());

describe("control characters", () => {
  it("are escaped in JSON, which keeps its value", () => {
    const text = [...jsonPieces({ [NAME]: [NAME] })].join("");
    expect([CONTROLS.test(text), JSON.parse(text)]).toEqual([false, { [NAME]: [NAME] }]);
  });

  const onTerminal = (args) => {
    const command = `"${process.execPath}" "${CLI}" ${args}`;
    return spawnSync("script", ["-qec", command, "/dev/null"], {
      encoding: "utf8",
      env: { ...process.env, TERM: "dumb" },
    });
  };

  it.skipIf(process.platform !== "linux" || !onPath("script")).each([
    ["convert MODEL -", 0, "\\u202eb"],
    ["convert MODEL - --to csv", 0, "\\u001b[31m"],
    ["convert MODEL /dev/stdout --to dot", 0, "\\u202eb"],
    ["check MODEL -f 'AX false' --trace --junit -", 1, "<testsuites"],
    ["convert MODEL - --to dtgb", 2, "is not text"],
  ])("stay off a terminal in %s", (args, expected, shown) => {
    const { status, stdout } = onTerminal(args.replace("MODEL", scratch()("m.json", MODEL)));
    expect([status, CONTROLS.test(stdout), stdout]).toEqual([expected, false, expect.stringContaining(shown)]);
  });

  it("are kept in a pipe", () => {
    expect(dtg(["convert", "-", "-", "--to", "csv"], { input: MODEL }).stdout).toContain(NAME);
  });
});

describe("the command", () => {
  it.each(["--help", "--version", "batch --help"])("takes no offence when nobody reads %s", async (args) => {
    const { child, ended } = startDtg(args.split(" "));
    child.stdout.destroy();
    expect(await ended).toMatchObject({ status: 0, stderr: "" });
  });

  it("exits with the shell's status for a signal that the system cannot raise, as Windows cannot SIGHUP", async () => {
    vi.spyOn(process, "kill").mockImplementation(() => {
      throw new Error("kill ENOSYS");
    });
    const exit = vi.spyOn(process, "exit").mockImplementation(() => {});
    await interruptible(async () => process.listeners("SIGHUP").at(-1)("SIGHUP"));
    expect(exit).toHaveBeenCalledWith(129);
  });
});
