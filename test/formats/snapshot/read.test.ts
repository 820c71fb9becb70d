import { readFileSync, rmSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { Checksum } from "../../../src/formats/snapshot/layout.js";
import { javascriptKernels } from "../../../src/graph/kernels.js";
import { check, DtgBuilder, loadGraph, saveGraph } from "../../../src/index.js";
import { variablesOf } from "../../naive/export.js";
import { forged } from "../../support/snapshot.js";
import { contents, ENGINES, holds, load, refusal, root, scratch } from "../../support/tools.js";

const fixture = (name) => readFileSync(root(`test/fixtures/${name}`));
const VERSION_1 = fixture("version-1.dtgb");

describe("snapshots of version 1", () => {
  it.each(ENGINES)("open whole on the %s engine, from a file or a gzipped stream", async (engine) => {
    const expected = await load(fixture("small.statespace"));
    for (const source of [root("test/fixtures/version-1.dtgb"), gzipSync(VERSION_1)]) {
      const graph = await loadGraph(source, { engine });
      expect([contents(graph), variablesOf(graph)]).toEqual([contents(expected), variablesOf(expected)]);
      expect(holds(graph, "EF<=5 (b.count == 70000 && a.peer == b)")).toBe(true);
    }
    expect(contents(await load(fixture("version-1-intervals.dtgb"), { engine })).transitions).toContain(
      "far signal 10 Infinity train.announce",
    );
  });

  it("use XXH32", () => {
    const hash = (length) =>
      new Checksum()
        .add(Uint8Array.from({ length }, (_, at) => at))
        .value()
        .toString(16);
    expect([0, 16, 64].map(hash)).toEqual(["2cc5d05", "b72837f4", "31120435"]);
  });
});

describe("a bad snapshot", () => {
  it("is refused wherever a byte is changed or the file is cut", async () => {
    for (let at = 0; at < VERSION_1.length; at++) {
      const changed = Buffer.from(VERSION_1);
      changed[at] ^= 1 << (at % 8);
      expect((await refusal(() => load(changed, { format: "dtgb", engine: "js" }))).message).toMatch(
        /damaged|truncated|newer/,
      );
      if (at % 16 === 7)
        expect((await refusal(() => load(VERSION_1.subarray(0, at), { engine: "js" }))).message).toMatch(/truncated/);
    }
  });

  it("is named as newer, or as too long", async () => {
    const newer = Buffer.from(VERSION_1).fill(3, 8, 9);
    expect((await refusal(() => loadGraph(scratch()("new.dtgb", newer)))).message).toMatch(
      /new.dtgb: .*version 3, newer/,
    );
    expect((await refusal(() => load(Buffer.concat([VERSION_1, VERSION_1])))).message).toMatch(/goes on after/);
  });

  it.each([
    ["a source past the last state", ({ sources }) => sources.writeInt32LE(3)],
    ["a negative source", ({ sources }) => sources.writeInt32LE(-1)],
    ["falling offsets", ({ offsets }) => offsets.writeInt32LE(9, 4)],
    ["offsets that wrap round", ({ offsets }) => [offsets.writeInt32LE(2 ** 31 - 1, 4), offsets.writeInt32LE(-2, 8)]],
    ["a wrong out-degree", ({ outDegrees }) => outDegrees.writeInt32LE(0)],
    ["a negative duration", ({ min }) => min.writeInt8(-1)],
    ["a label in the padding", ({ labels }) => labels.writeInt32LE(1, 12)],
    ["a name past its bytes", ({ nameStarts }) => nameStarts.writeInt32LE(999, 4)],
    ["an action without a name", ({ actions }) => actions.writeInt8(99)],
    ["an initial state that is none", (_, directory) => Object.assign(directory, { initial: 3 })],
    ["more states than its arrays", (_, directory) => Object.assign(directory, { states: 4 })],
  ])("with right checksums and %s is refused", async (_, change) => {
    expect(contents(await load(forged(VERSION_1, () => {})))).toEqual(contents(await load(VERSION_1)));
    for (const engine of ENGINES) {
      expect((await refusal(async () => contents(await load(forged(VERSION_1, change), { engine })))).message).toMatch(
        /damaged/,
      );
    }
  });
});

describe("out-degrees that pass for right and are not", () => {
  it.each([[[2, 1, 0]], [[0, 0, 3]], [[1, 1, 0]], [[9, 9, 9]], [[-1, 2, 2]]])(
    "such as %j leave no successor list to go astray in",
    (degrees) => {
      const [starts, targets, edges] = [4, 3, 3].map((length) => new Int32Array(length).fill(99));
      javascriptKernels.transpose(
        Int32Array.of(0, 1, 2, 3),
        Int32Array.of(2, 0, 1),
        Int32Array.from(degrees),
        3,
        starts,
        targets,
        edges,
      );
      expect([...starts]).toEqual([0, 0, 0, 0]);
    },
  );
});

describe("a large snapshot", () => {
  it("reads its names only when they are asked for", async () => {
    const builder = new DtgBuilder();
    for (let state = 0; state < 300; state++)
      builder.transition(String(state).padEnd(60_000), "0".padEnd(60_000), 1, "go");
    const path = scratch()("large.dtgb");
    await saveGraph(builder.build(), path);
    const [first, second] = [await loadGraph(path), await loadGraph(path)];
    expect(first.stateName(299).trim()).toBe("299");
    rmSync(path);
    expect(check(second, "AG EX true").results[0].holds).toBe(true);
    expect((await refusal(() => second.stateName(0))).message).toMatch(/large.dtgb: no such file/);
  });
});
