import { DtgError, type ErrorTag, requireChoice } from "../base/errors.js";
import { requireMemory } from "../base/limits.js";
import { formatBytes } from "../base/text.js";
import { heatKernels, javascriptKernels, type Kernels, kernelModule, wasmKernels } from "./kernels.js";

/** Which build of the kernels runs. `auto` takes WebAssembly unless the graph is small, or the work passes 4 GiB. */
export type KernelBuild = "auto" | "wasm" | "js";
export const KERNEL_BUILDS: readonly KernelBuild[] = ["auto", "wasm", "js"];

export interface TypedArrayClass<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
}

interface Span {
  start: number;
  size: number;
}

const PAGE = 65_536;
const ALIGNMENT = 64;
/** A WebAssembly memory of any size reserves 10 GB of address space, and a smaller graph gains nothing by it. */
const WORTH_WASM = 2 ** 16;
const WORTH_OPTIMISING = 2 ** 24;
const WASM_CAPACITY = 2 ** 32 - PAGE;

/** Kernels read a little past the end of an array, so each has spare room there. */
function paddedSize(bytes: number): number {
  return Math.ceil((bytes + 16) / ALIGNMENT) * ALIGNMENT;
}

function reserveWasm(): WebAssembly.Memory | undefined {
  try {
    // A page's policy may forbid compiling, as a browser may forbid shared memory.
    kernelModule();
    return new WebAssembly.Memory({ initial: 1, maximum: 65_536, shared: true });
  } catch {
    return undefined;
  }
}

/** A page has no SharedArrayBuffer unless its server isolates it. */
export function newBuffer(bytes: number): ArrayBufferLike {
  return typeof SharedArrayBuffer === "undefined" ? new ArrayBuffer(bytes) : new SharedArrayBuffer(bytes);
}

function noRoomInWasm(detail: string, tag?: ErrorTag): DtgError {
  return new DtgError("limit", `the WebAssembly engine cannot hold this work: ${detail}`, {
    tag,
    remedy: "leave the engine unset, or use --engine js",
  });
}

function noReservation(): DtgError {
  return noRoomInWasm("its memory cannot be reserved", "memory");
}

/**
 * Shared memory for one graph and the work on it. Arrays come from one WebAssembly memory while that has room, and
 * from buffers of their own after that. Each piece of work then runs on the kernels that can reach all its arrays.
 */
export class Memory {
  wasm: WebAssembly.Memory | undefined;
  readonly module = kernelModule;
  private readonly isSmall: boolean;
  private readonly wasmBuffers = new WeakSet<ArrayBufferLike>();
  private readonly free: Span[] = [{ start: ALIGNMENT, size: WASM_CAPACITY - ALIGNMENT }];
  private spareBuffers: ArrayBufferLike[] = [];
  private instance: Kernels | undefined;

  /** `bytes` is what will stay in it for good. */
  constructor(
    bytes: number,
    readonly engine: KernelBuild = "auto",
  ) {
    requireChoice("engine", engine, KERNEL_BUILDS);
    this.isSmall = engine === "auto" && bytes < WORTH_WASM;
    const fits = bytes < WASM_CAPACITY;
    this.wasm = engine !== "js" && fits && !this.isSmall ? reserveWasm() : undefined;
    if (engine === "wasm" && !this.wasm) {
      throw fits ? noReservation() : noRoomInWasm(`the graph takes ${formatBytes(bytes)}`);
    }
    if (this.wasm && bytes > WORTH_OPTIMISING) heatKernels(this.wasm);
  }

  /** For a check that insists on WebAssembly: a small graph gets its memory after all, and these arrays move there. */
  enterWasm(arrays: object): void {
    if (!this.isSmall) return;
    this.wasm ??= reserveWasm();
    if (!this.wasm) throw noReservation();
    const copies = new Map<ArrayBufferView, ArrayBufferView>();
    for (const [name, array] of Object.entries(arrays)) {
      if (!ArrayBuffer.isView(array) || this.wasmBuffers.has(array.buffer)) continue;
      if (!copies.has(array)) copies.set(array, this.copyOf(array as Int32Array));
      Object.assign(arrays, { [name]: copies.get(array) });
    }
  }

  /** An array with arbitrary contents. */
  take<T>(Type: TypedArrayClass<T>, length: number): T {
    const size = paddedSize(length * Type.BYTES_PER_ELEMENT);
    const start = this.takeFromWasm(size);
    if (this.wasm && start !== undefined) {
      const { buffer } = this.wasm;
      this.wasmBuffers.add(buffer);
      return new Type(buffer, start, length);
    }
    const spare = this.spareBuffers.findIndex((buffer) => buffer.byteLength === size);
    if (spare >= 0) return new Type(this.spareBuffers.splice(spare, 1)[0], 0, length);
    requireMemory(size, "an array for this graph");
    return new Type(newBuffer(size), 0, length);
  }

  /** Takes back arrays that `take` gave. */
  release(...arrays: ArrayBufferView[]): void {
    for (const array of arrays) {
      if (this.wasmBuffers.has(array.buffer)) this.addFreeSpan(array.byteOffset, paddedSize(array.byteLength));
      else this.spareBuffers.push(array.buffer);
    }
  }

  /** Leaves the buffers that were kept for reuse to the garbage collector. */
  trim(): void {
    this.spareBuffers = [];
  }

  runsInWasm(arrays: readonly ArrayBufferView[], engine: KernelBuild = "auto"): boolean {
    const reachable = this.wasm !== undefined && arrays.every((array) => this.wasmBuffers.has(array.buffer));
    // What was derived from a small graph before it entered WebAssembly is still outside.
    if (engine === "wasm" && !reachable && !this.isSmall)
      throw noRoomInWasm("some of its arrays lie outside the 4 GiB");
    return reachable && engine !== "js";
  }

  kernelsFor(arrays: readonly ArrayBufferView[], engine: KernelBuild = "auto"): Kernels {
    if (!this.runsInWasm(arrays, engine) || !this.wasm) return javascriptKernels;
    this.instance ??= wasmKernels(this.module(), this.wasm);
    return this.instance;
  }

  private copyOf(array: Int32Array): Int32Array {
    const copy = this.take(array.constructor as Int32ArrayConstructor, array.length);
    copy.set(array);
    return copy;
  }

  private takeFromWasm(size: number): number | undefined {
    const span = this.free.find((candidate) => candidate.size >= size);
    if (!this.wasm || !span) return undefined;
    const { start } = span;
    const missing = start + size - this.wasm.buffer.byteLength;
    if (missing > 0) {
      requireMemory(missing, "an array for this graph");
      try {
        this.wasm.grow(Math.ceil(missing / PAGE));
      } catch {
        return undefined;
      }
    }
    span.start += size;
    span.size -= size;
    if (span.size === 0) this.free.splice(this.free.indexOf(span), 1);
    return start;
  }

  private addFreeSpan(start: number, size: number): void {
    const { free } = this;
    const later = free.findIndex((span) => span.start > start);
    const index = later < 0 ? free.length : later;
    free.splice(index, 0, { start, size });
    for (const left of [index, index - 1]) {
      const [span, next] = [free[left], free[left + 1]];
      if (span && next && span.start + span.size === next.start) span.size += free.splice(left + 1, 1)[0].size;
    }
  }
}
