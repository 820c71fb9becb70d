import { spawnSync } from "node:child_process";
import { freemem, totalmem } from "node:os";
import { describe, expect, it } from "vitest";
import { generate, saveGraph } from "../../src/index.js";
import { freeMemory, freeOnLinux, freeOnMac } from "../../src/node/free-memory.js";
import { threadsThatFit } from "../../src/node/threads.js";
import { CLI, scratch } from "../support/tools.js";

const GIB = 2 ** 30;
const files = (texts) => (path) => String(texts[path] ?? "");

describe("free memory", () => {
  const machine = { "/proc/meminfo": `MemFree: 5 kB\nMemAvailable:   ${64 * 2 ** 20} kB\n` };
  const version2 = {
    ...machine,
    "/proc/self/cgroup": "0::/job_7/step_0/task_0\n",
    "/proc/self/mountinfo": "30 22 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw\n",
    "/cg/job_7/step_0/task_0/memory.max": "max\n",
    "/cg/job_7/memory.max": `${8 * GIB}\n`,
    "/cg/job_7/memory.current": `${8 * GIB}\n`,
    "/cg/job_7/memory.stat": `file ${7 * GIB}\nshmem ${GIB}\ninactive_file ${4 * GIB}\nactive_file ${2 * GIB}\n`,
  };

  it("counts the page cache of a full cgroup, but not its tmpfs", () => {
    expect(freeOnLinux(files(version2))).toBe(6 * GIB);
  });

  it("is the least that the machine and any level of the cgroup leave", () => {
    expect(freeOnLinux(files(machine))).toBe(64 * GIB);
    expect(freeOnLinux(files({ ...version2, "/cg/job_7/step_0/memory.high": GIB }))).toBe(GIB);
    expect(freeOnLinux(files({ ...version2, "/proc/meminfo": "MemAvailable: 4 kB" }))).toBe(4096);
    expect(freeOnLinux(files({ ...version2, "/cg/job_7/memory.current": 15 * GIB }))).toBe(0);
  });

  it.each([
    ["the whole tree", "/", "/cg/memory/box/a"],
    ["only a container's group", "/box/a", "/cg/memory"],
  ])("reads version 1 where %s is mounted", (_, mounted, folder) => {
    const version1 = {
      ...machine,
      "/proc/self/cgroup": "5:cpu,cpuacct:/\n4:memory:/box/a\n0::/\n",
      "/proc/self/mountinfo": `32 31 0:29 / /cg/cpu rw - cgroup cgroup rw,cpu\n35 31 0:32 ${mounted} /cg/memory rw - cgroup cgroup rw,memory\n`,
      "/cg/memory/box/memory.limit_in_bytes": "9223372036854771712\n",
      [`${folder}/memory.limit_in_bytes`]: 8 * GIB,
      [`${folder}/memory.usage_in_bytes`]: 7 * GIB,
      [`${folder}/memory.stat`]: `inactive_file 1\ntotal_inactive_file ${3 * GIB}\ntotal_active_file ${GIB}\n`,
    };
    expect(freeOnLinux(files(version1))).toBe(5 * GIB);
  });

  it("counts the inactive and speculative pages of macOS", () => {
    const pages = "Pages free:   10.\nPages active:  7000.\nPages inactive:   300.\nPages speculative:  20.\n";
    expect(freeOnMac(`Mach Virtual Memory Statistics: (page size of 16384 bytes)\n${pages}`)).toBe(330 * 16_384);
  });

  it("is plausible on this machine, and where nothing can be read", () => {
    for (const free of [freeOnMac(""), freeOnLinux(files({}))]) expect(free / freemem()).toBeCloseTo(1, 0);
    expect([freeMemory() > 2 ** 20, freeMemory() <= totalmem()]).toEqual([true, true]);
  });
});

describe("threads under ulimit -v", () => {
  it.each([
    ["unlimited", Infinity],
    [1.5 * GIB, 0],
    [4 * GIB, 6],
    [11.5 * GIB, 0],
    [16 * GIB, 12],
  ])("with %s bytes are at most %d", (limit, threads) => {
    const limits = `Max stack size   8388608   unlimited   bytes\nMax address space   ${limit}   unlimited   bytes\n`;
    const status = `VmPeak:\t9999999 kB\nVmSize:\t${2 ** 20} kB\n`;
    expect(threadsThatFit(files({ "/proc/self/limits": limits, "/proc/self/status": status }))).toBe(threads);
  });

  it.skipIf(process.platform !== "linux")("give the verdicts, however many jobs are asked for", async () => {
    const model = scratch()("m.dtgb");
    await saveGraph(generate("actor", { states: 510_000 }).graph, model);
    const formulas = Array.from({ length: 16 }, (_, p) => ["-f", `EF>=1 (p${p % 4} || p${p >> 2} && goal)`]).flat();
    for (const [gibibytes, jobs] of [
      [2, 2],
      [4, 8],
      [16, 16],
    ]) {
      const command = [process.execPath, CLI, "check", model, "--jobs", String(jobs), ...formulas];
      const script = `ulimit -v ${gibibytes * 2 ** 20} && exec "$@"`;
      const { stdout, stderr } = spawnSync("sh", ["-c", script, "sh", ...command], { encoding: "utf8" });
      expect([stderr, stdout]).toEqual(["", expect.stringContaining("16 of 16 hold")]);
    }
  });
});
