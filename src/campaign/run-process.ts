// The parent's side of child.ts: a process that performs one run after another.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { shorten } from "../base/text.js";
import { shippedFile } from "../node/shipped.js";
import { printable } from "../report/terminal.js";
import { isOutcome, type RunError, type RunOutcome, recordIn } from "./outcome.js";
import type { CampaignRun } from "./run.js";
import { MEMORY_MARK } from "./watchdog.js";

export interface RunRequest {
  readonly run: CampaignRun;
  readonly folder: string;
}

export interface RunReply {
  readonly outcome: RunOutcome;
  /** False if the process has ended, or holds so much memory that it should. */
  readonly isReusable: boolean;
}

const STDERR_KEPT = 10_000;

export function memoryLimitError({ memoryLimit }: CampaignRun): RunError {
  return { error: `the memory limit of ${memoryLimit} MB was reached`, code: "limit", remedy: "raise memoryLimit" };
}

function deathError(ending: string, stderr: string): RunError {
  const lines = stderr
    .split("\n")
    .map((line) => line.replace(/^#/, "").trim())
    .filter(Boolean);
  const cause = lines.find((line) => /^(fatal|\w*error)\b/i.test(line)) ?? lines.at(-1);
  return {
    error: `the run's process died (${ending})${cause ? `: ${shorten(cause, 200)}` : ""}`,

    code: "worker",
    remedy: "run the campaign again; if memory was short, give the run a memoryLimit or use fewer jobs",
    ...(cause && { stderr }),
  };
}

export class RunProcess {
  /** How many runs it has been given. */
  runs = 0;
  isAlive = true;
  private stderr = "";
  /** The last that the run has said of its search. */
  private progress: string | undefined;
  private onReply: ((reply: RunReply) => void) | undefined;
  private onDeath: ((ending: string) => void) | undefined;
  private readonly closed: Promise<void>;

  private constructor(private readonly child: ChildProcessWithoutNullStreams) {
    // A process that stops reading has died, and is met when it closes.
    child.stdin.on("error", () => {});
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      this.stderr = (this.stderr + text).slice(-STDERR_KEPT);
    });
    createInterface(child.stdout).on("line", (line) => {
      // A death can tear the line, and Node's flags, such as --trace-gc, write others.
      const { outcome, isReusable, progress } = recordIn(line);
      if (typeof progress === "string") this.progress = progress;
      if (isOutcome(outcome)) this.onReply?.({ outcome, isReusable: isReusable === true });
    });
    this.closed = new Promise((resolve) =>
      child.on("close", (status, signal) => {
        this.isAlive = false;
        this.onDeath?.(signal ?? `status ${status}`);
        resolve();
      }),
    );
  }

  /** Rejects if the system refuses. Such a child has no pid, and killing it would signal our whole process group. */
  static async start(): Promise<RunProcess> {
    // Detached, so that Ctrl-C reaches only the parent, which then does not take the death for a result.
    const child = spawn(process.execPath, [shippedFile("child.cjs"), String(process.pid)], {
      detached: true,
      windowsHide: true,
    });
    await once(child, "spawn");
    return new RunProcess(child);
  }

  async perform(request: RunRequest): Promise<RunReply> {
    const { timeLimit } = request.run;
    let timer: NodeJS.Timeout | undefined;
    this.runs++;
    this.stderr = "";
    this.progress = undefined;
    const reply = await new Promise<RunReply>((resolve) => {
      const fail = (outcome: RunError): void => {
        const remedy = [this.progress, outcome.remedy].filter(Boolean).join("; ");
        resolve({ outcome: { ...outcome, remedy }, isReusable: false });
      };
      this.onReply = resolve;
      this.onDeath = (ending) =>
        fail(this.stderr.includes(MEMORY_MARK) ? memoryLimitError(request.run) : deathError(ending, this.stderr));
      const error = `the time limit of ${timeLimit} s was reached`;
      if (timeLimit) timer = setTimeout(fail, 1000 * timeLimit, { error, code: "limit", remedy: "raise timeLimit" });
      // From Node 24 on, a line also ends at U+2028, which JSON leaves as it is.
      this.child.stdin.write(`${printable(JSON.stringify(request))}\n`);
    });
    clearTimeout(timer);
    return reply;
  }

  /** Resolves once the process has gone. */
  kill(): Promise<void> {
    this.child.kill("SIGKILL");
    return this.closed;
  }
}
