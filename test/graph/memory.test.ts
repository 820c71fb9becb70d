import { describe, expect, it } from "vitest";
import { Memory } from "../../src/graph/memory.js";
import { check } from "../../src/index.js";
import { load, refusal } from "../support/tools.js";

describe("memory", () => {
  it.each([
    [127, Int8Array],
    [128, Int16Array],
    [32_768, Int32Array],
  ])("stores a duration of %i in the narrowest width", async (duration, type) => {
    const { min, max } = (await load(`a -> a ${duration}`)).parts.edges;
    expect(min).toBeInstanceOf(type);
    expect(max).toBe(min);
    expect(min.buffer).toBeInstanceOf(SharedArrayBuffer);
  });

  it("reuses what is given back, joining neighbours", () => {
    const memory = new Memory(0, "wasm");
    const [first, second, third] = [1, 2, 3].map(() => memory.take(Int32Array, 1000));
    memory.release(second, first);
    expect(memory.take(Int32Array, 2000).byteOffset).toBe(first.byteOffset);
    expect(memory.take(Int32Array, 1).byteOffset).toBeGreaterThan(third.byteOffset);
  });

  it("turns to the JavaScript engine past 4 GiB, unless WebAssembly is forced", async () => {
    const memory = new Memory(5e9);
    expect(memory.runsInWasm([memory.take(Int32Array, 1)])).toBe(false);
    expect((await refusal(() => new Memory(5e9, "wasm"))).message).toMatch(/5.0 GB/);
    const graph = await load("a -> a 1", { engine: "js" });
    expect((await refusal(() => check(graph, "EX true", { engine: "wasm" }))).code).toBe("limit");
  });
});
