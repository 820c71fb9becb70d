// The page's end of a worker.
import type { Progress } from "../../base/work.js";
import type { Problem, WorkerReply, WorkerRequest } from "../worker/main.js";
import type { Workbench } from "../worker/workbench.js";
import { dataOf } from "./dom.js";

interface Listener {
  onBusy(isBusy: boolean): void;
  onProgress(progress: Progress): void;
  onProblem(problem: Problem): void;
}

const SCRIPT = URL.createObjectURL(new Blob([dataOf<string>("worker")], { type: "text/javascript" }));

export class Checker {
  private readonly worker = new Worker(SCRIPT);
  private readonly waiting = new Map<number, (value: never) => void>();
  private requests = 0;

  constructor(private readonly listener: Listener) {
    this.worker.onmessage = ({ data }: MessageEvent<WorkerReply>) => this.receive(data);
    this.worker.onerror = ({ message }) => {
      this.stop();
      listener.onProblem({
        reason: `the check broke off: ${message ?? "the browser did not start it"}`,
        place: undefined,
        remedy: "make the model smaller, or use dtg check",
      });
    };
  }

  get isBusy(): boolean {
    return this.waiting.size > 0;
  }

  /** Never settles if the worker is stopped or has a problem, so that what would follow is dropped too. */
  ask<Method extends keyof Workbench>(
    method: Method,
    ...args: Parameters<Workbench[Method]>
  ): Promise<Awaited<ReturnType<Workbench[Method]>>> {
    const request: WorkerRequest = { id: this.requests++, method, args };
    return new Promise((resolve) => {
      this.waiting.set(request.id, resolve);
      this.worker.postMessage(request);
      this.listener.onBusy(true);
    });
  }

  /** At once, even in the middle of a loop. */
  stop(): void {
    this.worker.onmessage = null;
    this.worker.terminate();
    this.waiting.clear();
    this.listener.onBusy(false);
  }

  private receive(reply: WorkerReply): void {
    if ("progress" in reply) {
      this.listener.onProgress(reply.progress);
      return;
    }
    const resolve = this.waiting.get(reply.id);
    this.waiting.delete(reply.id);
    this.listener.onBusy(this.isBusy);
    if ("problem" in reply) this.listener.onProblem(reply.problem);
    else resolve?.(reply.value as never);
  }
}
