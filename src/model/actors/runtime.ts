// What a server's code calls, beyond what all languages share: choices, messages and time.
import { DtgError } from "../../base/errors.js";
import { pastLimit } from "../../base/limits.js";
import { Fault, Runtime } from "../js/runtime.js";
import type { Tables } from "../js/tables.js";

/** The greatest int, which also stands for no deadline. */
export const LATEST_TIME = 2 ** 31 - 1;
const MOST_OUTCOMES = 100_000;
const MOST_VALUES_SENT = 100_000;

export interface SentMessage {
  readonly receiver: number;
  readonly selector: number;
  readonly args: readonly number[];
  readonly after: number;
  readonly deadline: number;
  readonly site: number;
}

export class ActorRuntime extends Runtime {
  variables: Float64Array = new Float64Array(0);
  known: readonly number[] = [];
  self = 0;
  sender = 0;
  now = 0;
  waited = 0;
  /** Of the message being served, counted from now. */
  deadline = Infinity;
  /** The locals of a server that is inside a delay, and how long that lasts. */
  saved: readonly number[] = [];
  delayed = 0;
  onSend: (send: SentMessage) => void = () => {};
  private valuesSent = 0;
  /** The choices of the run at hand, each with its number of alternatives. */
  private choices: { picked: number; readonly count: number; readonly site: number }[] | undefined;
  private choicesMade = 0;

  constructor(tables: Tables) {
    super(tables, "this may never end: check its condition, or let the server send itself a message instead");
  }

  /** Calls `run` once for each combination of the choices that it meets. */
  forEachOutcome(run: () => void): void {
    const choices: NonNullable<ActorRuntime["choices"]> = [];
    this.choices = choices;
    this.rounds = 0;
    for (let outcomes = 1; ; outcomes++) {
      this.choicesMade = 0;
      this.depth = 0;
      this.valuesSent = 0;
      run();
      while (choices.length > 0 && ++choices[choices.length - 1].picked === choices[choices.length - 1].count)
        choices.pop();
      if (choices.length === 0) return;
      if (outcomes < MOST_OUTCOMES) continue;
      throw pastLimit(
        "too many combinations of choices in one step",
        MOST_OUTCOMES,
        "choose in several messages, or among fewer values",
        this.tables.sites[choices[0].site],
      );
    }
  }

  choose(count: number, site: number): number {
    if (!this.choices) {
      throw new DtgError("model", "a choice in a constructor is not supported", {
        place: this.tables.sites[site],
        remedy: "send self a message, and choose there",
      });
    }
    if (this.choicesMade === this.choices.length) this.choices.push({ picked: 0, count, site });
    return this.choices[this.choicesMade++].picked;
  }

  deadlineFrom(now: number): number {
    return Math.min(now + this.deadline, LATEST_TIME);
  }

  delay(time: number, site: number): void {
    this.delayed = requireTime(time, site);
  }

  send(
    receiver: number,
    selector: number,
    args: readonly number[],
    after: number,
    deadline: number,
    site: number,
  ): void {
    if (receiver < 0) throw new Fault("null-reference", "a message is sent to null", site);
    this.valuesSent += 1 + args.length;
    if (this.valuesSent > MOST_VALUES_SENT) {
      throw pastLimit(
        "too many messages and arguments sent in one step",
        MOST_VALUES_SENT,
        "check that the loop round this send ends",
        this.tables.sites[site],
      );
    }
    this.onSend({ receiver, selector, args, after: requireTime(after, site), deadline, site });
  }
}

function requireTime(time: number, site: number): number {
  if (time >= 0) return time;
  throw new Fault("negative-time", `the time ${time} is negative`, site);
}
