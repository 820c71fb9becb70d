// The package as a toolchain ships it: bundled, in a browser, or in a process that limits what it may do.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { PORTABLE_BYTES } from "../src/base/bytes.js";
import { host, installHost, PORTABLE_HOST } from "../src/base/host.js";
import { javascriptKernels } from "../src/graph/kernels.js";
import { check, checkAsync, generate, loadGraph, loadSuite, saveGraph } from "../src/index.js";
import { runs } from "./support/arbitrary.js";
import { browserPath, openPage } from "./support/browser.js";
import { contents, load, refusal, root, scratch } from "./support/tools.js";

const dataset = (name) => JSON.stringify({ name, text: readFileSync(root(`datasets/${name}`), "utf8") });

/** Leaves in `found` the verdicts on a small model, and on a graph that is large enough for threads and WebAssembly. */
const CHECKS = `
  const graph = await dtg.loadGraph(${dataset("pump.rebeca")});
  const report = await dtg.checkAsync(graph, await dtg.loadSuite(${dataset("pump.property")}), { trace: true });
  const large = await dtg.checkAsync(dtg.generate("actor", { states: 6e5 }).graph, ["AF tick", "AG tick"], { jobs: 2 });
  const found = {
    states: graph.stateCount,
    holds: [...report.results, ...large.results].map(({ holds }) => holds),
    page: dtg.formatReport(report, "html").slice(0, 15),
  };`;
const FOUND = { states: 92, holds: [true, true, true, false], page: "<!doctype html>" };

/** Bundles a program against a copy of the package, as installed without any other. */
function bundled(program, options) {
  const file = scratch();
  for (const part of ["package.json", "dist"])
    cpSync(root(part), file(`node_modules/dtg-check/${part}`), { recursive: true });
  const { outputFiles, warnings } = buildSync({
    stdin: { contents: program, resolveDir: file() },
    nodePaths: [root("node_modules")],
    bundle: true,
    write: false,
    logLevel: "silent",
    ...options,
  });
  expect(warnings).toEqual([]);
  return outputFiles[0].text;
}

function node(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", env: {}, ...options });
  expect([status, stderr]).toEqual([0, ""]);
  return JSON.parse(stdout);
}

const script = (text, ...flags) => node([...flags, "--input-type=module", "-e", text], { cwd: root() });

describe("the main entry", () => {
  it.each([
    ["cjs", "cjs"],
    ["esm", "mjs"],
  ])("runs in an empty folder when bundled as %s", (format, extension) => {
    const program = `import * as dtg from "dtg-check";
      (async () => { ${CHECKS}
        await dtg.saveGraph(graph, "pump.dtgb.gz");
        const saved = (await dtg.loadGraph("pump.dtgb.gz")).stateCount;
        const campaign = await dtg.runCampaign("campaign.json").catch((error) => error.remedy);
        console.log(JSON.stringify({ ...found, saved, campaign }));
      })();`;
    const file = scratch();
    const path = file(`tool.${extension}`, bundled(program, { format, platform: "node" }));
    expect(node([path], { cwd: file() })).toEqual({ ...FOUND, saved: 92, campaign: expect.stringMatching(/external/) });
  });

  it("shares its classes with the core, which lacks only what needs Node", () => {
    const program = `import * as all from "dtg-check"; import * as core from "dtg-check/core";
      console.log(JSON.stringify(Object.keys(all).filter((name) => all[name] !== core[name])));`;
    expect(script(program)).toEqual(["exploreModule", "runCampaign", "saveGraph", "serveQueue"]);
  });
});

describe("the core", () => {
  it.skipIf(!browserPath)("checks a Rebeca model in Chromium, from a file", async () => {
    const program = `import * as dtg from "dtg-check/core";
      window.outcome = (async () => { ${CHECKS}
        const bytes = Uint8Array.of(${gzipSync(readFileSync(root("test/fixtures/small.statespace"))).join()});
        const afra = await dtg.loadGraph({ name: "small.statespace.gz", bytes }, { engine: "wasm" });
        const inWasm = dtg.check(dtg.minimize(dtg.fold(afra)), "EF true", { engine: "wasm" }).results[0].holds;
        return { ...found, exported: afra.stateCount, inWasm, shared: typeof SharedArrayBuffer };
      })();`;
    const file = scratch();
    file("tool.js", bundled(program, { format: "iife", platform: "browser" }));
    const { page, incidents } = await openPage(file("index.html", '<!doctype html><script src="tool.js"></script>'));
    const exported = (await loadGraph(root("test/fixtures/small.statespace"))).stateCount;
    expect(await page.evaluate("outcome")).toEqual({ ...FOUND, exported, inWasm: true, shared: "undefined" });
    expect(incidents.filter((incident) => !incident.endsWith("/tool.js"))).toEqual([]);
  });

  describe("on the portable host", () => {
    const goPortable = () => {
      const before = { ...host };
      installHost(PORTABLE_HOST);
      onTestFinished(() => installHost(before));
    };

    it.each(["dtg", "dtgb", "json", "aut", "dtg.gz"])("reads .%s as Node does", async (extension) => {
      const path = scratch()(`m.${extension}`);
      await saveGraph(await load('init "é"\n"é" -> 状 [1,3] "go"\n状 -> "é" 2\nstate 状 p'), path);
      const expected = contents(await loadGraph(path));
      goPortable();
      expect(contents(await loadGraph({ name: path, bytes: new Uint8Array(readFileSync(path)) }))).toEqual(expected);
    });

    it("refuses a path, and a gzip stream that is cut short", async () => {
      goPortable();
      expect((await refusal(() => loadGraph("a -> b 1"))).remedy).toMatch(/name: .*text/);
      expect((await refusal(() => loadGraph(gzipSync("a -> b 1").subarray(0, 14)))).reason).toMatch(/cut short/);
    });

    it("gives the event loop a turn, in which a check can be aborted", async () => {
      const { graph } = generate("random", { states: 300_000 });
      goPortable();
      const suite = Array.from({ length: 200 }, (_, time) => `EF=${time + 50} goal`);
      await expect(checkAsync(graph, suite, { signal: AbortSignal.timeout(5) })).rejects.toThrow(/timeout/);
    });
  });

  it("treats bytes as Node does", () => {
    const bytes = fc.oneof(
      fc.uint8Array(),
      fc.string({ unit: "binary" }).map((text) => new TextEncoder().encode(text)),
      fc.string({ unit: fc.constantFrom("-", ">", "\ufeff") }).map((text) => new TextEncoder().encode(text)),
    );
    const answers = (on, left, right, from) => [
      on.textOf(left, Math.min(from, left.length), left.length),
      [...on.bytesOf(on.textOf(right, 0, right.length))],
      [on.isAscii(left), on.isUtf8(left), on.equalBytes(left, right), on.equalBytes(left, left.slice())],
      on.findAscii(left, "-->", from, Math.max(0, left.length - 1)),
    ];
    const property = fc.property(bytes, bytes, fc.nat(3), (...given) => {
      expect(answers(PORTABLE_BYTES, ...given)).toEqual(answers(host, ...given));
    });
    fc.assert(property, runs(500));
  });
});

describe("contents with a name", () => {
  it("have the format of that name, which stands in messages", async () => {
    const { place } = await refusal(() => loadGraph({ name: "m.aut", text: "des (0, 1, 1)\n(0 a" }));
    expect(place).toMatchObject({ file: "m.aut", line: 2 });
    expect((await refusal(() => loadSuite({ name: "s.tctl", text: "\nAG (" }))).place.file).toBe("s.tctl");
    expect((await refusal(() => loadGraph({ name: "m.dtg" }))).code).toBe("usage");
  });

  it("are not decoded twice if they are text", async () => {
    const text = `<?xml version="1.0" encoding="ISO-8859-1"?>
      <transitionsystem><state id="é" atomicpropositions=""></state></transitionsystem>`;
    expect((await loadGraph({ text })).stateName(0)).toBe("é");
  });
});

describe("the Node host", () => {
  it("gives a discarded buffer's memory back at once", () => {
    const bytes = new Uint8Array(2e8).fill(1);
    const before = process.memoryUsage.rss();
    host.discard(bytes.buffer);
    expect(before - process.memoryUsage.rss()).toBeGreaterThan(1.5e8);
    const [shared, pooled] = [new SharedArrayBuffer(8), Buffer.from("kept")];
    for (const buffer of [bytes.buffer, shared, pooled.buffer]) host.discard(buffer);
    expect([shared.byteLength, pooled.toString()]).toEqual([8, "kept"]);
  });
});

describe("WebAssembly", () => {
  it("is optimised for a large graph before its first pass, with V8's flags frozen", () => {
    const program = `import { setTimeout as sleep } from "node:timers/promises";
      import { generate } from "dtg-check";
      const isOptimised = new Function("kernel", "return %IsTurboFanFunction(kernel)");
      const { memory } = generate("actor", { states: 1e6 }).graph.parts;
      const { exports } = new WebAssembly.Instance(memory.module(), { env: { memory: memory.wasm } });
      const quick = () => Object.keys(exports).filter((name) => name !== "heat" && !isOptimised(exports[name]));
      for (let wait = 0; wait < 400 && quick().some((name) => /^(earliest|latest)/i.test(name)); wait++) await sleep(25);
      console.log(JSON.stringify([Object.keys(exports), quick()]));`;
    const passes = (names) => names.filter((name) => /^(earliest|latest)/i.test(name));
    const [all, quick] = script(program, "--allow-natives-syntax", "--freeze-flags-after-init").map(passes);
    expect([all.length > 1, quick]).toEqual([true, []]);
  });

  it.skipIf(process.platform !== "linux")("is not reserved for small graphs, also under ulimit -v", () => {
    const program = `import { readFileSync } from "node:fs"; import * as dtg from "dtg-check";
      let attempts = 0;
      WebAssembly.Memory = new Proxy(WebAssembly.Memory, { construct: (Type, given) => (attempts++, new Type(...given)) });
      const graphs = Array.from({ length: 200 }, () => new dtg.DtgBuilder().transition("a", "a", 1).build());
      graphs.push(await dtg.loadGraph("test/fixtures/small.statespace"), await dtg.loadGraph("datasets/pump.rebeca"));
      console.log(JSON.stringify([attempts, graphs.every((graph) => dtg.check(graph, "EF>=0 true").results[0].holds)]));`;
    const command = [process.execPath, "--input-type=module", "-e", program];
    const { stdout, stderr } = spawnSync("sh", ["-c", 'ulimit -v 4000000 && exec "$@"', "sh", ...command], {
      cwd: root(),
      encoding: "utf8",
    });
    expect([stderr, stdout]).toEqual(["", "[0,true]\n"]);
  });

  it.each([["wasm"], [undefined]])("runs every kernel if asked to, on a small graph built with %s", async (engine) => {
    const graph = await load("a -> b [1,2]\nb -> a 3\nstate b p", { engine });
    const suite = ["EF<=1 p", "EF>=9 p", "AF<=2 p", "A(true U>=1 p)", "EF=6 p", "EX p && !p", "G F p"];
    const expected = check(graph, suite, { count: true });
    const kernelsFor = vi.spyOn(graph.parts.memory, "kernelsFor");
    expect(check(graph, suite, { count: true, engine: "wasm" })).toEqual(expected);
    const used = kernelsFor.mock.results.map(({ value }) => value);
    expect([used.length > 5, used.includes(javascriptKernels)]).toEqual([true, false]);
  });
});

describe("the command", () => {
  it("keeps its compiled form, and starts as well if that is damaged", () => {
    const file = scratch();
    mkdirSync(file("dist"));
    for (const part of ["package.json", "dist/cli.cjs", "dist/command.cjs"]) cpSync(root(part), file(part));
    const args = [file("dist/cli.cjs"), "check", root("datasets/crossing.dtg"), "-f", "EF down", "--json"];
    const { results } = node(args);
    const caches = readdirSync(file("dist")).filter((name) => name.includes(".cache"));
    expect(caches).toHaveLength(1);
    expect(node(args).results).toEqual(results);
    writeFileSync(file(`dist/${caches[0]}`), "damaged");
    expect(node(args).results).toEqual(results);
  });

  it("is ASCII, since one other character has all of it decoded at each start", () => {
    expect(readFileSync(root("dist/command.cjs")).findIndex((byte) => byte > 127)).toBe(-1);
  });
});
