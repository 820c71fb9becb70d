import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { CLI, dtg, scratch, startDtg } from "../support/tools.js";

describe("output", () => {
  it.skipIf(process.platform === "win32")("that does not fit leaves the old files, and no others", () => {
    const file = scratch();
    const command = 'ulimit -f 8; exec "$@"';
    const args = [process.execPath, CLI, "generate", "grid", "--states", "9999", "-o", file("m.csv", "old")];
    const { status, stderr } = spawnSync("sh", ["-c", command, "sh", ...args], { encoding: "utf8" });
    expect([status, stderr, readdirSync(file()), readFileSync(file("m.csv"), "utf8")]).toEqual([
      2,
      expect.stringMatching(/m.csv: .*too large/),
      ["m.csv"],
      "old",
    ]);
  });

  it.skipIf(!existsSync("/dev/full"))("names a full disk", () => {
    expect(dtg(["convert", "bridge.dtg", "/dev/full"])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/disk is full/),
    });
  });

  it.skipIf(process.platform === "win32")("to a file that the shell has opened adds to it", () => {
    const file = scratch();
    const script = 'echo 1; "$@" /dev/stdout; "$@" /dev/fd/3 3>&1; echo 2';
    const command = [process.execPath, CLI, "convert", file("m.dtg", "a -> a 1"), "--to", "csv"];
    spawnSync("sh", ["-c", `(${script}) > log`, "sh", ...command], { cwd: file() });
    expect(readFileSync(file("log"), "utf8")).toBe(`1\n${"from,to,duration\na,a,1\n".repeat(2)}2\n`);
  });

  it("ends quietly when its reader goes away", async () => {
    const file = scratch();
    dtg(["generate", "chain", "--states", "2e5", "-o", file("m.dtgb")]);
    for (const args of [
      ["convert", file("m.dtgb"), "-"],
      ["check", file("m.dtgb"), "-f", "true", "--sat", "--json"],
    ]) {
      const { child, ended } = startDtg(args);
      child.stdout.once("data", () => child.stdout.destroy());
      expect(await ended).toMatchObject({ status: 0, stderr: "" });
    }
  });
});
