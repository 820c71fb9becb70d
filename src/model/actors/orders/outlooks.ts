// What an actor's local state says about the rest of the instant. It holds no data, so many local states share one.
//
// An actor that can move, and gets no message that is due, does just what its local state leads to. That is found by
// running it alone, so a send that its data rules out does not count. Those are steps of the model, so they meet no
// limit or warning that the whole graph would not. For an actor that may be disturbed, only the code can tell.
import { descends, type Levels } from "../../orders/descent.js";
import { type Footprint, footprintOf, isDue, LocalTable } from "../footprints.js";
import { addTo, type Handler, raise, tally } from "../handlers.js";
import type { Local } from "../local.js";
import { FACTS, type Locals, RANK, WAIT } from "../locals.js";
import type { ActorModel } from "../model.js";
import { messageLevels, newHandler, WrittenHandlers } from "./sends.js";

/** How many of an actor's local states are looked through, before its code is asked instead. */
const LOOK_AHEAD = 32;
/** More messages that are due have too many orders to look through. */
const MOST_PENDING = 4;
const EXACT_ROOM = 8;

/** Of all the ways in which an actor can take its next step. The handler starts only those of other actors. */
export interface Step extends Footprint, Handler {
  /** Whether it is invisible, descends, and causes no fault by itself. */
  readonly mayGoFirst: boolean;
}

export interface Outlook {
  /** Whether it is inside a delay that outlasts the instant. */
  readonly isAsleep: boolean;
  /** Its queue has at least so many free places. */
  readonly room: number;
  /** The work that is due, as its code has it. */
  readonly pending: readonly Handler[];
  /** Given if it can move. */
  readonly step?: Step;
  /** All that it then does if it is left alone, unless that is too much to follow. */
  readonly alone?: Handler;
}

/** Rounded down, so that more states share a choice. */
function roughly(room: number): number {
  return room <= EXACT_ROOM ? room : 2 ** Math.floor(Math.log2(room));
}

export class Outlooks {
  readonly written: WrittenHandlers;
  readonly waiting: LocalTable<Outlook>;
  /** For an actor that can move, whose steps it runs. */
  readonly moving: LocalTable<Outlook>;
  private readonly steps: LocalTable<Step>;
  private readonly levels: Levels;
  private readonly locals: Locals;
  private readonly numbers = new Map<Handler, number>();

  /** `observed` has the positions of each actor's values that a formula reads. */
  constructor(
    private readonly model: ActorModel,
    private readonly observed: readonly (readonly number[])[],
  ) {
    const { system, locals } = model;
    const { length } = system.actors;
    this.locals = locals;
    this.written = new WrittenHandlers(system);
    this.levels = messageLevels(system);
    this.steps = new LocalTable(length, (actor, id) => {
      const step = this.stepOf(locals.read(actor, id));
      return [this.keyOfStep(step), step];
    });
    this.waiting = new LocalTable(length, (actor, id) => this.outlookOf(locals.read(actor, id)));
    this.moving = new LocalTable(length, (actor, id) => {
      const [key, outlook] = this.outlookOf(locals.read(actor, id));
      const step = this.steps.get(actor, id);
      const alone = outlook.pending.length > MOST_PENDING ? undefined : this.runAlone(actor, id);
      return [`${key}/${this.steps.numberOf(actor, id)}/${alone && this.keyOf(alone)}`, { ...outlook, step, alone }];
    });
  }

  private numberOf(handler: Handler): number {
    if (!this.numbers.has(handler)) this.numbers.set(handler, this.numbers.size);
    return this.numbers.get(handler) as number;
  }

  private keyOf({ actor, sends, starts }: Handler): string {
    return `${actor};${[...sends]};${[...starts].map(([handler, count]) => [this.numberOf(handler), count])}`;
  }

  private keyOfStep(step: Step): string {
    const { outcomes, room, openTo, preempts, appendsTo, overtakesAt, mayGoFirst } = step;
    return [outcomes, room, openTo, preempts, appendsTo, overtakesAt, mayGoFirst, this.keyOf(step)].join(";");
  }

  private outlookOf({ actor, pc, wakesIn, queue }: Local): [string, Outlook] {
    const { written } = this;
    const isAsleep = pc !== 0 && wakesIn > 0;
    const room = roughly(this.model.program.actors[actor].type.capacity - queue.length);
    const pending = (isAsleep ? [] : queue.filter(isDue)).map(({ selector }, at) =>
      at === 0 && pc !== 0 ? written.resumed(actor, selector) : (written.started(actor, selector) as Handler),
    );
    return [`${isAsleep};${room};${pending.map((handler) => this.numberOf(handler))}`, { isAsleep, room, pending }];
  }

  private stepOf(before: Local): Step {
    const { actor } = before;
    const handler = newHandler(actor);
    let mayGoFirst = true;
    const footprint = footprintOf(this.model.program, this.locals, before, ({ served, local, fault }, sent) => {
      const due = sent.filter(isDue);
      const started = due
        .filter(({ receiver }) => receiver !== actor)
        .map(({ receiver, selector }) => this.written.started(receiver, selector) as Handler);
      raise(handler.sends, tally(sent.map(({ receiver }) => receiver)));
      raise(handler.starts, tally(started));
      // A delay of no time leaves the message due.
      const lowers = local.pc !== 0 && local.wakesIn === 0 ? [] : [served.selector];
      mayGoFirst &&=
        !fault &&
        descends({ lowers, raises: due.map(({ selector }) => selector) }, this.levels) &&
        this.observed[actor].every((at) => Object.is(local.variables[at], before.variables[at]));
    });
    return { ...footprint, ...handler, room: roughly(footprint.room), mayGoFirst };
  }

  /** Adds up the most that its first step does, its second, and so on. */
  private runAlone(actor: number, start: number): Handler | undefined {
    const { locals } = this;
    const fact = (id: number, which: number): number => locals.factsWith(actor, id)[FACTS * id + which];
    const whole = newHandler(actor);
    let seen = 0;
    for (let ids = [start]; ids.length > 0; ) {
      const [most, next] = [newHandler(actor), new Set<number>()];
      for (const id of ids) {
        const { preempts, sends, starts } = this.steps.get(actor, id);
        if (preempts || ++seen > LOOK_AHEAD) return undefined;
        raise(most.sends, sends);
        raise(most.starts, starts);
        for (const target of locals.targetsOf(actor, id)) next.add(target);
      }
      for (const [receiver, count] of most.sends) addTo(whole.sends, receiver, count);
      for (const [handler, count] of most.starts) addTo(whole.starts, handler, count);
      // With a worse rank it has to wait for those that can move now.
      ids = [...next].filter((id) => fact(id, WAIT) === 0 && fact(id, RANK) <= fact(start, RANK));
    }
    return whole;
  }
}
