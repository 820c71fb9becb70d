import type { Piscina } from "piscina";
import { DtgError, type DtgErrorCode, type ErrorTag, type Place } from "../base/errors.js";
import type { PoolOptions, TaskTable, ThreadPool } from "../base/host.js";
import { lazy } from "../base/work.js";
import { findShipped, installedPackage, shippedFile } from "./shipped.js";
import { THREAD_LIMITS, threadsThatFit } from "./threads.js";

/** A DtgError as plain data, since an error loses its class and fields on the way between threads or processes. */
interface Failure {
  readonly code: DtgErrorCode;
  readonly reason: string;
  readonly place?: Place;
  readonly remedy?: string;
  readonly tag?: ErrorTag;
  readonly property?: string;
}

export type Reply = { readonly value: unknown } | { readonly failure: Failure };

export function failureOf({ code, reason, place, remedy, tag, property }: DtgError): Failure {
  return {
    code,
    reason,
    ...(place && { place }),
    remedy,
    ...(tag && { tag }),
    ...(property !== undefined && { property }),
  };
}

const WORKER = "worker.cjs";

export class Pool<Tasks extends TaskTable> implements ThreadPool<Tasks> {
  private piscina: Piscina | undefined;
  private closing: Promise<void> | undefined;
  private readonly onAbort = (): void => void this.close();

  constructor(
    readonly size: number,
    private readonly options: PoolOptions = {},
    private readonly filename: () => string = () => shippedFile(WORKER),
  ) {}

  async run<Name extends keyof Tasks & string>(
    name: Name,
    request: Parameters<Tasks[Name]>[0],
    handedOver: readonly ArrayBuffer[] = [],
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const { signal } = this.options;
    signal?.throwIfAborted();
    if (this.closing) throw new Error("a task was given to a closed pool");
    let reply: Reply;
    try {
      this.piscina ??= this.start();
      reply = await this.piscina.run({ name, request }, { transferList: [...handedOver] });
    } catch (error) {
      signal?.throwIfAborted();
      throw new DtgError("worker", `a worker thread died: ${(error as Error).message}`, {
        remedy: "try again with --jobs 1, or with more memory",
      });
    }
    if ("failure" in reply) throw new DtgError(reply.failure.code, reply.failure.reason, reply.failure);
    return reply.value as Awaited<ReturnType<Tasks[Name]>>;
  }

  close(): Promise<void> {
    this.options.signal?.removeEventListener("abort", this.onAbort);
    this.closing ??= this.piscina?.destroy() ?? Promise.resolve();
    return this.closing;
  }

  private start(): Piscina {
    const { signal } = this.options;
    const { Piscina } = installedPackage<typeof import("piscina")>("piscina");
    // Not given to piscina, which lets a task that can be aborted share its thread with no other.
    signal?.addEventListener("abort", this.onAbort);
    return new Piscina({
      filename: this.filename(),
      minThreads: 0,
      maxThreads: this.size,
      idleTimeout: 60_000,
      resourceLimits: THREAD_LIMITS,
      // The caller's Node flags, such as --input-type, may not suit a worker.
      execArgv: [],
    });
  }
}

const hasWorker = lazy(() => findShipped(WORKER) !== undefined);

export function openPool<Tasks extends TaskTable>(size: number, options?: PoolOptions): ThreadPool<Tasks> | undefined {
  const threads = size > 0 && hasWorker() ? Math.min(size, threadsThatFit()) : 0;
  return threads > 0 ? new Pool(threads, options) : undefined;
}
