// `U=c` and `U[a,b]`, by sweeping the time that remains until b upwards from 0.
//
// Layer r is the set of states from which a path, with r time left, reaches a `base` state through `through` states.
// The two sets are one pair while the window is open (r <= b - a) and another before it opens. `overdue` is the
// layer for all r < 0. A state is in layer r if a transition that takes time *supports* it, by leading into the layer
// that then remains, or if it reaches such a state or a base state in zero time.
//
// Only changes travel: a state that is in the layers from r0 until r1 supports the source of a transition [min,max]
// into it from r0 + min until r1 + max. So intervals cost no more than single durations, and no old layer is kept.
// When the supports and the calendar repeat, so does all that follows, and whole periods are skipped.

import { frontierLength, searchWords } from "../../../wasm/frontier.js";
import { lowestBit } from "../../../wasm/platform/javascript.js";
import { DtgError } from "../../base/errors.js";
import { commonDivisor, quotient, quotientUp } from "../../base/integers.js";
import { formatCount } from "../../base/text.js";
import type { Work } from "../../base/work.js";
import { type Bits, type StateIndex, sameInts, UNBOUNDED } from "../../graph/arrays.js";
import { add, has, members, remove, wordsFor } from "../../graph/bits.js";
import type { Edges } from "../../graph/graph.js";
import type { Kernels } from "../../graph/kernels.js";
import { CalendarQueue } from "./calendar-queue.js";
import type { Job } from "./job.js";
import { type SweepPhase, sweepSetsOf } from "./sweep-sets.js";

export const DEFAULT_WORK_LIMIT = 1_000_000_000;

// What each thing counts for against the work limit. A unit is a few nanoseconds.
const LAYER_WORK = 300;
const TIME_WORK = 100;
const EVENT_WORK = 6;
const STATE_WORK = 4;

/** Receives the layers, for a trace. Times are in the sweep's unit. */
export interface SweepObserver {
  /** The layer from `remaining` on. The array is reused. */
  layer(remaining: number, states: Bits): void;
  /** The layers from `from` to `to` repeat, with this period, those reported from `from` on. */
  repeat(from: number, period: number, to: number): void;
}

export function sweepScratch(states: number): number[] {
  const words = wordsFor(states);
  return [words, words, words, words, searchWords(states), states, searchWords(states), frontierLength(states)];
}

/** The largest unit in which every duration is whole. */
export function timeUnit({ min, max }: Edges): number {
  let unit = 0;
  for (let edge = 0; edge < min.length && unit !== 1; edge++) {
    if (min[edge] !== max[edge]) return 1;
    if (min[edge] !== 0) unit = commonDivisor(min[edge], unit);
  }
  return unit || 1;
}

interface Checkpoint {
  readonly now: number;
  readonly layer: Bits;
  readonly supports: Int32Array;
  readonly everIn: Bits;
  readonly eventCount: number;
  readonly events: ReadonlyMap<number, Int32Array>;
}

class Sweep {
  private readonly calendar = new CalendarQueue();
  private readonly layer: Bits;
  private readonly previous: Bits;
  private readonly supported: Bits;
  /** An unbounded transition gives its support once, for good. */
  private readonly everIn: Bits;
  private readonly supports: Int32Array;
  /** The time that remains is `now + skipped`. */
  private now = 0;
  private skipped = 0;
  private work = 0;

  constructor(
    private readonly kernels: Kernels,
    private readonly job: Job,
    private readonly unit: number,
    private readonly observer: SweepObserver | undefined,
  ) {
    this.layer = job.output as Bits;
    [this.previous, this.supported, this.everIn, , , this.supports] = job.scratch;
    const { overdue } = sweepSetsOf(job.inputs);
    const { offsets, sources, max } = job.edges;
    for (const set of [this.layer, this.previous, this.everIn]) set.set(overdue);
    this.supported.fill(0);
    this.supports.fill(0);
    for (const target of members(overdue)) {
      for (let edge = offsets[target]; edge < offsets[target + 1]; edge++)
        if (max[edge] !== 0) this.support(sources[edge]);
    }
  }

  /** Computes the layers up to `last`. Brent's method finds a period: each checkpoint is kept twice as long. */
  *advance(last: number, { through, base }: SweepPhase<Bits>): Work<void> {
    let checkpoint: Checkpoint | undefined;
    let nextCheckpoint = 4;
    for (let layers = 1; this.now + this.skipped <= last; layers++) {
      this.computeLayer(through, base);
      if (checkpoint && this.repeats(checkpoint)) {
        const period = this.now - checkpoint.now;
        const left = last - this.skipped - this.now;
        const skip = left - (left % period);
        this.observer?.repeat(checkpoint.now + this.skipped, period, this.now + this.skipped + skip);
        this.skipped += skip;
        checkpoint = undefined;
        nextCheckpoint = Infinity;
      } else if (layers === nextCheckpoint) {
        checkpoint = this.checkpoint();
        nextCheckpoint *= 2;
      }
      this.observer?.layer(this.now + this.skipped, this.layer);
      this.now = Math.min(this.calendar.next, last + 1 - this.skipped);
      this.requireWorkLeft();
      yield;
    }
  }

  private computeLayer(through: Bits, base: Bits): void {
    const { kernels, layer, previous, supported, supports } = this;
    const { edges, states, scratch } = this.job;
    const [, , , seeds, open, , found, frontier] = scratch;
    const events = this.calendar.take(this.now);
    for (let at = 0; at < events.length; at++) {
      const event = events[at];
      if (event >= 0) this.support(event);
      else if (--supports[~event] === 0) remove(supported, ~event);
    }
    kernels.intersect(seeds, supported, through, states);
    kernels.unite(seeds, seeds, base, states);
    const size = kernels.existsUntil(
      edges.offsets,
      edges.sources,
      edges.min,
      true,
      through,
      seeds,
      states,
      layer,
      open,
      found,
      frontier,
    );
    for (let word = 0; word < layer.length; word++) {
      for (let changed = layer[word] ^ previous[word]; changed !== 0; changed &= (changed - 1) | 0) {
        this.announce((word << 5) + lowestBit(changed));
      }
      previous[word] = layer[word];
    }
    this.work += LAYER_WORK + 4 * layer.length + size * (STATE_WORK + edges.sources.length / states);
  }

  private support(state: StateIndex): void {
    if (this.supports[state]++ === 0) add(this.supported, state);
  }

  /** Files what follows from a state's entering or leaving the layer: its source, complemented for a loss. */
  private announce(target: StateIndex): void {
    const { calendar, now, unit } = this;
    const { offsets, sources, min, max } = this.job.edges;
    const entered = has(this.layer, target);
    const isFirstEntry = entered && !has(this.everIn, target);
    if (entered) add(this.everIn, target);
    for (let edge = offsets[target], end = offsets[target + 1]; edge < end; edge++) {
      const longest = max[edge];
      if (longest === 0 || (longest === UNBOUNDED && !isFirstEntry)) continue;
      if (entered) calendar.add(now + (min[edge] / unit || 1), sources[edge]);
      else calendar.add(now + longest / unit, ~sources[edge]);
      this.work += EVENT_WORK;
    }
  }

  private checkpoint(): Checkpoint {
    const { now, calendar } = this;
    const [layer, supports, everIn] = [this.layer, this.supports, this.everIn].map((array) => array.slice());
    return { now, layer, supports, everIn, eventCount: calendar.size, events: calendar.snapshot(now) };
  }

  private repeats({ layer, supports, everIn, eventCount, events }: Checkpoint): boolean {
    if (eventCount !== this.calendar.size || !sameInts(layer, this.layer)) return false;
    if (!this.calendar.matches(events, this.now)) return false;
    this.work += supports.length;
    return sameInts(everIn, this.everIn) && sameInts(supports, this.supports);
  }

  private requireWorkLeft(): void {
    const { workLimit, settings } = this.job;
    if (this.work + TIME_WORK * this.calendar.timesEntered <= workLimit) return;
    const bound = settings[0] === settings[1] ? `=${settings[0]}` : `[${settings}]`;
    const reached = formatCount((this.now + this.skipped) * this.unit);
    throw new DtgError(
      "limit",
      `the bound ${bound} needs more than ${formatCount(workLimit)} units of work; they reached time ${reached}`,
      {
        remedy: "raise --work-limit, fold the graph, or use <= or >=, whose cost does not depend on the bound",
      },
    );
  }
}

/** The window of a job in the sweep's unit: the last layer, and the last in which the window is open. */
export function sweepRange({ settings: [from, to] }: Job, unit: number): { last: number; lastOpen: number } {
  const last = quotient(to, unit);
  return { last, lastOpen: last - quotientUp(from, unit) };
}

export function* sweep(kernels: Kernels, job: Job, observer?: SweepObserver): Work<void> {
  const { open, early } = sweepSetsOf(job.inputs);
  const unit = timeUnit(job.edges);
  const { last, lastOpen } = sweepRange(job, unit);
  const layers = new Sweep(kernels, job, unit, observer);
  yield* layers.advance(lastOpen, open);
  yield* layers.advance(last, early);
}
