// The worker: all that may take long happens here, so that the page can end it at any moment.
import { asDtgError, type DtgError } from "../../base/errors.js";
import { installHost, PORTABLE_HOST } from "../../base/host.js";
import type { Progress } from "../../base/work.js";
import { Workbench } from "./workbench.js";

export interface Problem extends Pick<DtgError, "reason" | "place" | "remedy"> {
  readonly others?: readonly Problem[];
}

export interface WorkerRequest {
  readonly id: number;
  readonly method: keyof Workbench;
  readonly args: unknown[];
}

export type WorkerReply =
  | { readonly progress: Progress }
  | { readonly id: number; readonly value: unknown }
  | { readonly id: number; readonly problem: Problem };

/** A browser ends the whole tab when memory runs out, so the core must refuse well before. */
const MEMORY_BYTES = 2 ** 29;
const MEMORY_REMEDY = "make the model smaller, or use dtg check, which has all of the machine's memory";
const PROGRESS_MS = 100;

const reply = (message: WorkerReply): void => postMessage(message);
let reportedAt = 0;
const workbench = new Workbench((progress) => {
  if (performance.now() - reportedAt < PROGRESS_MS) return;
  reportedAt = performance.now();
  reply({ progress });
});

async function answer({ id, method, args }: WorkerRequest): Promise<void> {
  try {
    reply({ id, value: await Reflect.apply(workbench[method], workbench, args) });
  } catch (error) {
    const { tag, reason, place, remedy, others = [] } = asDtgError(error);
    const further = others.map((other) => ({ reason: other.reason, place: other.place, remedy: other.remedy }));

    reply({ id, problem: { reason, place, remedy: tag === "memory" ? MEMORY_REMEDY : remedy, others: further } });
  }
}

installHost({ ...PORTABLE_HOST, freeMemory: () => MEMORY_BYTES });
let queue = Promise.resolve();
addEventListener("message", ({ data }: MessageEvent<WorkerRequest>) => {
  queue = queue.then(() => answer(data));
});
