import type { Bits } from "../../graph/arrays.js";
import { type Allotment, type Job, type PassName, ROOM, type Room } from "../passes/job.js";
import { PASSES, roomWanted } from "../passes/passes.js";
import { MOST_LANES } from "../passes/team.js";
import type { Runner, Value, Workspace } from "../passes/workspace.js";
import type { PlanStep } from "../plan/plan.js";

export type PassStep = PlanStep & { readonly op: "pass" };

export interface Running {
  readonly job: Job;
  /** Undefined once it has. */
  ended: Promise<void> | undefined;
  failure?: { readonly error: unknown };
}

/** Hands passes to a runner, with the room and the threads that suit each. */
export class Dispatcher {
  /** What one run of a pass has asked for, the next is likely to need too. */
  private readonly rooms = new Map<PassName, Room>();

  constructor(
    private readonly workspace: Workspace,
    private readonly runner: Runner,
    private readonly budget: number,
  ) {}

  canStart({ pass }: PassStep, running: number): boolean {
    const { workspace } = this;
    if (running >= this.runner.width) return false;
    return (
      running === 0 || workspace.bytesHeld + workspace.bytesFor(pass, this.allotmentOf(pass, false)) <= this.budget
    );
  }

  /** `isAlone` says that no other pass can run before this one ends. */
  start({ pass, settings }: PassStep, inputs: readonly Bits[], isAlone: boolean, isSetOnly: boolean): Running {
    const job = this.workspace.prepare(pass, inputs, settings, { ...this.allotmentOf(pass, isAlone), isSetOnly });
    const running: Running = { job, ended: undefined };
    running.ended = this.runner
      .run(job, this.workspace)
      ?.catch((error: unknown) => {
        running.failure = { error };
      })
      .then(() => {
        running.ended = undefined;
      });
    return running;
  }

  /** The output of a pass that has ended; or nothing, if it must be started again with more room. */
  collect({ job, failure }: Running): Value | undefined {
    if (failure) throw failure.error;
    const wanted = roomWanted(job);
    this.workspace.release(...job.scratch);
    if (wanted === undefined) return job.output;
    this.workspace.release(job.output);
    if (wanted > this.roomFor(job.pass)) this.rooms.set(job.pass, wanted);
    return undefined;
  }

  private roomFor(pass: PassName): Room {
    const { min, max } = this.workspace.graph.parts.edges;
    const hasLongSteps = (pass === "earliest" ? min : max) instanceof Int32Array;
    return this.rooms.get(pass) ?? (hasLongSteps ? ROOM.wideTimes : ROOM.narrowTimes);
  }

  private allotmentOf(pass: PassName, isAlone: boolean): Allotment {
    const threads = isAlone && PASSES[pass].hasLanes ? this.runner.lanesFor?.(this.workspace.graph) : undefined;
    return { room: this.roomFor(pass), lanes: Math.min(threads ?? 1, MOST_LANES) };
  }
}
